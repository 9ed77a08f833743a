"""A PNG of sixteen colours, put together from bands that are each compressed once, however many pictures share them."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image

_BITS = 4
_BY_PALETTE = 3
_LESS_THE_ROW_ABOVE = 2  # PNG's filter "Up"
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
    pixels = np.frombuffer(image.tobytes("raw", "P;4"), dtype=np.uint8).reshape(image.height, -1)
    rows = np.zeros((image.height, pixels.shape[1] + 1), dtype=np.uint8)
    rows[:, 1:] = pixels
    # A row like the one above becomes zeros, which pack smaller and faster.
    repeats = np.flatnonzero((pixels[1:] == pixels[:-1]).all(axis=1)) + 1
    rows[repeats] = 0
    rows[repeats, 0] = _LESS_THE_ROW_ABOVE
    data, packer = rows.tobytes(), zlib.compressobj(6, wbits=-15)
    packed = packer.compress(data) + packer.flush(zlib.Z_FULL_FLUSH)
    return Band(image.width, image.height, packed, len(data), zlib.adler32(data))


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
