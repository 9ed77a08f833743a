"""Writing a file so that it is either whole or left as it was."""

from __future__ import annotations

import contextlib
import os
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from panelzone.errors import InputError
from panelzone.model.text import sentences, text


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose bytes take the place of `path` only if the block ends without an error."""
    temporary = path.with_name(_temporary_name())
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(temporary, "xb") as stream:
            yield stream
        os.replace(temporary, path)
    except OSError as error:
        problem = text("Cannot write {path}: {cause}.", path=path, cause=error.strerror or error)
        hint = text("Close any program that has it open, or choose another folder.")
        raise InputError(sentences(problem, hint) if isinstance(error, PermissionError) else problem) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def write_atomically(path: Path, data: bytes) -> None:
    with replacing(path) as stream:
        stream.write(data)


def check_writable(folder: Path) -> None:
    """Raise `InputError` unless a file can be made in the folder, or in the nearest one above it that exists."""
    try:
        # One plain open: on Windows, tempfile retries almost for ever in a protected folder (CPython issue 66305).
        probe = next((path for path in (folder, *folder.parents) if path.exists()), folder) / _temporary_name()
        open(probe, "xb").close()
    except OSError as error:
        raise InputError(
            text("Cannot write into {folder}: {cause}.", folder=folder, cause=error.strerror or error)
        ) from error
    with contextlib.suppress(OSError):
        probe.unlink()


def _temporary_name() -> str:
    return f".{uuid.uuid4().hex[:12]}.tmp"
