"""Answering a call from the store, or on another core."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, partial, wraps
from itertools import chain
from typing import Any, Callable, TypeVar, cast

from panelzone.reuse.keys import key_of
from panelzone.reuse.store import Store, in_use, reusing
from panelzone.workers import map_tasks

K = TypeVar("K")
T = TypeVar("T")
Function = TypeVar("Function", bound=Callable[..., Any])

_NOT_THERE = object()
_MOST_IN_A_WORKER = 20_000  # answers


def reused(function: Function) -> Function:
    """For a function of its arguments alone. Like callers share its answer, so none may change it."""

    @wraps(function)
    def answer(*arguments: Any, **named: Any) -> Any:
        store = in_use.get()
        if store is None or not store.enabled:
            return function(*arguments, **named)
        key = (function, key_of((*arguments, *named.items()) if named else arguments))
        found = store.answers.get(key, _NOT_THERE)
        if found is _NOT_THERE:
            found = store.answers[key] = function(*arguments, **named)
        return found

    return cast(Function, answer)


def answer_ahead(function: Any, calls: Iterable[Sequence[Any]], together: int) -> None:
    """Share the calls of a `@reused` function over the cores, so that it has their answers when they are made."""
    store = in_use.get()
    if store is None or not store.enabled:
        return
    kinds = {(function.__wrapped__, key_of(call)): call for call in calls}
    new = [key for key in kinds if key not in store.answers]
    batches = ([kinds[key] for key in new[start : start + together]] for start in range(0, len(new), together))
    answers = map_tasks(partial(_answer_each, function, batch) for batch in batches)
    store.answers.update(zip(new, chain.from_iterable(answers)))


def _answer_each(function: Callable[..., T], calls: Iterable[Sequence[Any]]) -> list[T]:
    if len(_workers_store()) > _MOST_IN_A_WORKER:
        _workers_store.cache_clear()
    with reusing(_workers_store() if in_use.get() is None else None):
        return [function(*call) for call in calls]


@cache
def _workers_store() -> Store:
    """A worker ends with the check that started it."""
    return Store()


class Memo(dict[K, T]):
    """A function of one argument whose repeats cost one dictionary look-up, for work done once for each bar."""

    def __init__(self, compute: Callable[[K], T]) -> None:
        super().__init__()
        self._compute = compute

    def __missing__(self, key: K) -> T:
        value = self[key] = self._compute(key)
        return value
