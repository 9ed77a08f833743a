"""Writing a zip file. Entries are dated 1980, so that the same content gives the same bytes."""

from __future__ import annotations

import errno
import os
import zipfile
from collections.abc import Iterable
from typing import BinaryIO, Callable, Union

UTF8_FLAG = 0x800
_WINDOWS, _FOLDER, _FILE = 0, 0x10, 0x20
_MOST_BYTES = 2**32  # twice what is ever read back
_ALREADY_PACKED = ("/", ".png", ".jpg", ".jpeg")

# A file's bytes, or what makes them when its turn comes, so that large ones are never all in memory.
Content = Union[bytes, Callable[[], bytes]]


def write_zip(stream: BinaryIO, entries: Iterable[tuple[str, Content]]) -> None:
    """A name that ends in a slash is a folder's."""
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in entries:
            info = zipfile.ZipInfo(name)
            info.create_system, info.external_attr = _WINDOWS, _FOLDER if name.endswith("/") else _FILE
            method = zipfile.ZIP_STORED if name.lower().endswith(_ALREADY_PACKED) else zipfile.ZIP_DEFLATED
            archive.writestr(info, content() if callable(content) else content, method)
            if info.header_offset + info.compress_size >= _MOST_BYTES:
                raise OSError(errno.EFBIG, os.strerror(errno.EFBIG))
