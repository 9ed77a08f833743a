"""Where answers are kept."""

from __future__ import annotations

import contextlib
import copy
import gc
from collections.abc import Hashable, Iterator
from contextvars import ContextVar
from typing import Any


class Store:
    """Answers worked out so far. It may serve scene after scene. One that is not `enabled` keeps nothing."""

    def __init__(self, *, enabled: bool = True) -> None:
        self.enabled = enabled
        self.answers: dict[Hashable, Any] = {}
        self.values: dict[Hashable, Any] = {}
        self.lengths: dict[int, float] = {}
        self.arrays: dict[Hashable, list[Any]] = {}
        self.geometries: dict[int, tuple[Any, bytes]] = {}

    def __len__(self) -> int:
        return len(self.answers) + len(self.geometries)


in_use: ContextVar[Store | None] = ContextVar("store", default=None)


@contextlib.contextmanager
def reusing(store: Store | None = None) -> Iterator[None]:
    """Within this, `@reused` functions keep their answers in `store`: by default the one in use, or else a new one."""
    chosen = next((one for one in (store, in_use.get()) if one is not None), Store())
    token = in_use.set(chosen)
    try:
        yield
    finally:
        in_use.reset(token)


@contextlib.contextmanager
def for_a_while() -> Iterator[None]:
    """Earlier answers serve within this, but the new ones are forgotten at its end, and their memory freed."""
    earlier = in_use.get()
    store = Store() if earlier is None else copy.copy(earlier)
    store.answers, store.values, store.geometries = dict(store.answers), dict(store.values), dict(store.geometries)
    store.arrays = {key: list(arrays) for key, arrays in store.arrays.items()}
    with reusing(store):
        yield
    del store
    gc.collect(0)  # a check pauses the collector, so all that it made is still in this generation
