"""A PNG whose lower part is compressed once. Like members share a picture, and differ only in the name over it."""

from __future__ import annotations

import struct
import zlib

import numpy as np
from PIL import Image


class Picture:
    def __init__(self, image: Image.Image, palette: bytes) -> None:
        rows = _rows(image)
        self._size, self._palette = image.size, palette
        self._packed, self._checksum = _deflated(rows, zlib.Z_FINISH), zlib.adler32(rows)

    def png(self, heading: Image.Image) -> bytes:
        """With more rows of the same width and palette over it."""
        rows, (width, height) = _rows(heading), self._size
        checksum = struct.pack(">I", _adler_of_both(zlib.adler32(rows), self._checksum, (width + 1) * height))
        chunks = (
            b"IHDR" + struct.pack(">2I5B", width, height + heading.height, 8, 3, 0, 0, 0),  # 8 bits, by palette
            b"PLTE" + self._palette,
            b"IDAT\x78\x5e" + _deflated(rows, zlib.Z_FULL_FLUSH) + self._packed + checksum,
            b"IEND",
        )
        framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
        return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def _rows(image: Image.Image) -> bytes:
    """Each starts with its filter, which is none."""
    return np.pad(np.asarray(image), ((0, 0), (1, 0))).tobytes()


def _adler_of_both(first: int, second: int, second_length: int) -> int:
    """zlib's adler32_combine, which Python does not offer."""
    (high, low), (second_high, second_low) = divmod(first, 65536), divmod(second, 65536)
    return (high + second_high + second_length * (low - 1)) % 65521 << 16 | (low + second_low - 1) % 65521


def _deflated(data: bytes, ending: int) -> bytes:
    packer = zlib.compressobj(3, wbits=-15)
    return packer.compress(data) + packer.flush(ending)
