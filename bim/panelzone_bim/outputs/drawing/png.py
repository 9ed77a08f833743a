"""A PNG of sixteen colours, put together from bands that are each compressed once, however many pictures share them."""

from __future__ import annotations

import struct
import zlib
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Callable, NamedTuple

import numpy as np
from PIL import Image

_BITS = 4
_BY_PALETTE = 3
_LESS_THE_ROW_ABOVE = 2  # PNG's filter "Up"
_ZLIB_START, _LAST_BLOCK = b"\x78\x9c", b"\x03\x00"
_ADLER = 65521
_THREADS, _MOST_WAITING = 3, 16


class Band(NamedTuple):
    width: int
    height: int
    packed: bytes
    length: int  # before packing
    checksum: int


def to_band(image: Image.Image) -> Band:
    """Of an image in mode P whose width is even."""
    return _packed(image.size, _rows(image))


def to_bands(images: Iterable[Image.Image]) -> Iterator[Band]:
    """The same, compressed on other cores while the next images are made.

    zlib lets other threads run, so no second process is needed, and it works alike on every system and inside Rhino.
    """
    waiting: deque[Callable[[], Band]] = deque()
    with ThreadPoolExecutor(_THREADS) as pool:
        for image in images:
            pack = partial(_packed, image.size, _rows(image))
            try:
                waiting.append(pool.submit(pack).result)
            except RuntimeError:  # no thread can be started
                waiting.append(pack)
            if len(waiting) > _MOST_WAITING:
                yield waiting.popleft()()
        yield from (band() for band in waiting)


def _rows(image: Image.Image) -> bytes:
    """Each starts with its filter."""
    pixels = np.frombuffer(image.tobytes("raw", "P;4"), dtype=np.uint8).reshape(image.height, -1)
    rows = np.zeros((image.height, pixels.shape[1] + 1), dtype=np.uint8)
    rows[:, 1:] = pixels
    # A row like the one above becomes zeros, which pack smaller and faster.
    repeats = np.flatnonzero((pixels[1:] == pixels[:-1]).all(axis=1)) + 1
    rows[repeats] = 0
    rows[repeats, 0] = _LESS_THE_ROW_ABOVE
    return rows.tobytes()


def _packed(size: tuple[int, int], rows: bytes) -> Band:
    packer = zlib.compressobj(6, wbits=-15)
    return Band(*size, packer.compress(rows) + packer.flush(zlib.Z_FULL_FLUSH), len(rows), zlib.adler32(rows))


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
