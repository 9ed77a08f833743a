"""A PNG of sixteen colours, put together from bands that are each compressed once, however many pictures share them.

Pillow takes thirteen times as long over the same pictures, which makes a run with 950 topics 60 % longer.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import NamedTuple

from PIL import Image
from zlib_ng import zlib_ng as zlib  # three times as quick on these pictures, and they come out smaller

_BITS = 4
_BY_PALETTE = 3
_LEVEL = 5
_ZLIB_START, _LAST_BLOCK = b"\x78\x9c", b"\x03\x00"
_ADLER = 65521


class Band(NamedTuple):
    width: int
    height: int
    packed: bytes
    length: int  # before packing
    checksum: int


def to_band(image: Image.Image) -> Band:
    """Of an image in mode P whose width is even."""
    # Each row starts with a zero for "no filter", which is the padding of the row before.
    rows = b"\0" + image.tobytes("raw", "P;4", image.width // 2 + 1)[:-1]
    packer = zlib.compressobj(_LEVEL, wbits=-15)
    return Band(*image.size, packer.compress(rows) + packer.flush(zlib.Z_FULL_FLUSH), len(rows), zlib.adler32(rows))


def to_png(bands: Sequence[Band], palette: bytes) -> bytes:
    """The bands from the top down."""
    size = bands[0].width, sum(band.height for band in bands)
    chunks = (
        b"IHDR" + struct.pack(">2I5B", *size, _BITS, _BY_PALETTE, 0, 0, 0),
        b"PLTE" + palette,
        b"".join([b"IDAT", _ZLIB_START, *(band.packed for band in bands), _LAST_BLOCK, _checksum(bands)]),
        b"IEND",
    )
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def _checksum(bands: Sequence[Band]) -> bytes:
    """As by zlib's adler32_combine, which Python does not offer."""
    high, low = 0, 1
    for band in bands:
        its_high, its_low = divmod(band.checksum, 65536)
        high, low = (high + its_high + band.length * (low - 1)) % _ADLER, (low + its_low - 1) % _ADLER
    return struct.pack(">2H", high, low)
