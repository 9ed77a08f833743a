"""Pausing the garbage collector, which only costs time while nearly everything that is made stays in use."""

from __future__ import annotations

import contextlib
import gc
from collections.abc import Iterator


@contextlib.contextmanager
def garbage_collector_paused() -> Iterator[None]:
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def never_free(kept: object) -> None:
    """For a process about to end, which gives its memory back at once. Freeing a large model takes seconds."""
    cycle: list[object] = [kept]
    cycle.append(cycle)
    gc.freeze()
