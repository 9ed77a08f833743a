"""Writing a file so that it is either whole or left as it was."""

from __future__ import annotations

import contextlib
import functools
import os
import time
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO, Callable, TypeVar, cast

from panelzone.errors import InputError
from panelzone.model.text import sentences, text

Stamp = tuple[int, ...]  # changes whenever a file does; empty where there is none
Function = TypeVar("Function", bound=Callable[..., Any])
_ATTEMPTS = 4


class ChangedMeanwhile(InputError):
    """Someone else wrote the file after it was read, so writing now would lose their work."""


def stamp_of(path: Path) -> Stamp:
    try:
        found = os.stat(path)
    except OSError:
        return ()
    return found.st_mtime_ns, found.st_size, found.st_ino


def retried(edit: Function) -> Function:
    """For a function that reads a file, changes it and writes it: it starts again if the file changed meanwhile."""

    @functools.wraps(edit)
    def attempt(*arguments: Any, **named: Any) -> Any:
        for _ in range(_ATTEMPTS - 1):
            with contextlib.suppress(ChangedMeanwhile):
                return edit(*arguments, **named)
        return edit(*arguments, **named)

    return cast(Function, attempt)


@contextlib.contextmanager
def replacing(path: Path, as_read: Stamp | None = None) -> Iterator[BinaryIO]:
    """A stream whose bytes take the place of `path` only if the block ends without an error.

    `as_read` is for a file that holds people's work. It must still have that stamp, and the new bytes reach the disk
    before the old ones go.
    """
    temporary = path.with_name(_temporary_name())
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(temporary, "xb") as stream:
            yield stream
            if as_read is not None:
                stream.flush()
                os.fsync(stream.fileno())
        move(temporary, path, as_read)
    except OSError as error:
        problem = text("Cannot write {path}: {cause}.", path=path, cause=error.strerror or error)
        hint = text("Close any program that has it open, or choose another folder.")
        raise InputError(sentences(problem, hint) if isinstance(error, PermissionError) else problem) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def move(source: Path, path: Path, as_read: Stamp | None = None) -> None:
    """Windows refuses while anyone reads either file, as a virus scanner does with each new one, so this waits."""
    for pause in (0.05, 0.2, 0.5, 0):
        if as_read is not None and stamp_of(path) != as_read:
            raise ChangedMeanwhile(text("Another program keeps changing {path}. It was left as it is.", path=path))
        try:
            return os.replace(source, path)
        except PermissionError:
            if not pause:
                raise
            time.sleep(pause)
    return None


def write_atomically(path: Path, data: bytes, as_read: Stamp | None = None) -> None:
    with replacing(path, as_read) as stream:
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
