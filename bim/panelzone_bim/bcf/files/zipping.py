"""Writing a zip file of many small entries.

The bytes are `zipfile`'s. That writes each header twice and seeks between, which for a topic's five entries takes
longer than compressing them. Entries are dated 1980, so that the same content gives the same bytes.
"""

from __future__ import annotations

import errno
import os
import struct
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import BinaryIO, Callable, Union

from panelzone.workers import submit

_VERSION, _ZIP64_VERSION = 20, 45
_STORED, _DEFLATED = 0, 8
_FOLDER, _FILE = 0x10, 0x20
UTF8_FLAG = 0x800
_FIRST_DAY = 33
_MOST_ENTRIES, _MOST_BYTES = 0xFFFF, 0xFFFFFFFF  # that the original format can count
_ALREADY_PACKED = ("/", ".png", ".jpg", ".jpeg")
_SHARED = struct.Struct("<5H3L2H")  # the fields that an entry's header and its line in the directory both have
_ENTRIES_IN_A_TASK, _MOST_WAITING = 1000, 3

# A file's bytes, or what makes them when its turn comes, so that large ones are never all in memory.
Content = Union[bytes, Callable[[], bytes]]


def write_zip(stream: BinaryIO, entries: Iterable[tuple[str, Content]]) -> None:
    """A name that ends in a slash is a folder's."""
    directory, at = [], 0
    for name, data, deflated in _compressed(iter(entries)):
        method, packed = (_STORED, data) if deflated is None else (_DEFLATED, deflated)
        encoded, flags = name.encode(), 0 if name.isascii() else UTF8_FLAG
        if at + len(packed) >= _MOST_BYTES - 0x20000:  # twice what is ever read back
            raise OSError(errno.EFBIG, os.strerror(errno.EFBIG))
        sizes = len(packed), len(data), len(encoded), 0
        shared = _SHARED.pack(_VERSION, flags, method, 0, _FIRST_DAY, zlib.crc32(data), *sizes)
        place = struct.pack("<3H2L", 0, 0, 0, _FOLDER if name.endswith("/") else _FILE, at)
        directory.append(b"".join((b"PK\1\2", shared[:2], shared, place, encoded)))
        at += stream.write(b"".join((b"PK\3\4", shared, encoded, packed)))
    count, size = len(directory), stream.write(b"".join(directory))
    if count > _MOST_ENTRIES:
        stream.write(struct.pack("<4sQ2H2L4Q", b"PK\6\6", 44, *[_ZIP64_VERSION] * 2, 0, 0, count, count, size, at))
        stream.write(struct.pack("<4sLQL", b"PK\6\7", 0, at + size, 1))
    stream.write(struct.pack("<4s4H2LH", b"PK\5\6", 0, 0, *[min(count, _MOST_ENTRIES)] * 2, size, at, 0))


def _compressed(entries: Iterator[tuple[str, Content]]) -> Iterator[tuple[str, bytes, bytes | None]]:
    """Each entry with its deflated bytes, if it is worth that. Other cores work on them while later ones are made."""
    waiting: deque[tuple[list[tuple[str, bytes]], Callable[[], list[list[bytes | None]]]]] = deque()
    while True:
        batch = [(name, data() if callable(data) else data) for name, data in islice(entries, _ENTRIES_IN_A_TASK)]
        if batch:
            wanted = [None if name.lower().endswith(_ALREADY_PACKED) else data for name, data in batch]
            waiting.append((batch, submit([partial(_deflated, wanted)])))
        elif not waiting:
            return
        if not batch or len(waiting) > _MOST_WAITING:
            done, answers = waiting.popleft()
            yield from ((*entry, deflated) for entry, deflated in zip(done, answers()[0]))


def _deflated(contents: list[bytes | None]) -> list[bytes | None]:
    return [None if data is None else zlib.compress(data)[2:-4] for data in contents]  # without zlib's own wrapping
