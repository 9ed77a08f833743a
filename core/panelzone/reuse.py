"""Working like things out once. This is the only place where keys are made.

A function marked `@reused` is answered from the store whenever all of its arguments are alike. Nothing lists what
"alike" depends on, so nothing can be left off such a list: every argument counts, and so does every field of a
`Signed` argument, apart from those declared to say only where it stands.
"""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Hashable, Iterator
from contextvars import ContextVar
from functools import cache, cached_property, wraps
from operator import attrgetter
from typing import Any, Callable, ClassVar, TypeVar, cast

import numpy as np

T = TypeVar("T")
Function = TypeVar("Function", bound=Callable[..., Any])


class Store:
    """Answers worked out so far. It may serve scene after scene. One that is not `enabled` keeps nothing."""

    def __init__(self, *, enabled: bool = True) -> None:
        self.enabled = enabled
        self.answers: dict[Hashable, Any] = {}
        self.values: dict[Hashable, Any] = {}

    def __len__(self) -> int:
        return len(self.answers)


_store: ContextVar[Store | None] = ContextVar("store", default=None)
_NOT_THERE = object()


@contextlib.contextmanager
def reusing(store: Store | None = None) -> Iterator[None]:
    """Within this, `@reused` functions keep their answers in `store`: by default the one in use, or else a new one."""
    chosen = next((one for one in (store, _store.get()) if one is not None), Store())
    token = _store.set(chosen)
    try:
        yield
    finally:
        _store.reset(token)


def reused(function: Function) -> Function:
    """For a function of its arguments alone. Like callers share its answer, so none may change it."""

    @wraps(function)
    def answer(*arguments: Any, **named: Any) -> Any:
        store = _store.get()
        if store is None or not store.enabled:
            return function(*arguments, **named)
        key = (function, _sequence_key((*arguments, *named.items()) if named else arguments))
        found = store.answers.get(key, _NOT_THERE)
        if found is _NOT_THERE:
            found = store.answers[key] = function(*arguments, **named)
        return found

    return cast(Function, answer)


class HashedTuple(tuple[T, ...]):
    """A long tuple of plain values that is often an argument. It is hashed once, and not looked into for a key."""

    @cached_property
    def _hash(self) -> int:
        return tuple.__hash__(self)

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        # Strings hash differently in another process.
        return HashedTuple, (tuple(self),)


def hashed(values: tuple[T, ...]) -> HashedTuple[T]:
    """Equal values give the very same tuple, which is then quick to compare."""
    store, own = _store.get(), HashedTuple(values)
    return own if store is None else store.values.setdefault(own, own)


class Signed:
    """A frozen dataclass whose like copies stand in different places."""

    # The fields that say only where it stands and who it is. A reused function must not read them.
    PLACE: ClassVar[tuple[str, ...]] = ()

    @cached_property
    def signature(self) -> Hashable:
        """Equal where every other field is alike."""
        kind: type = type(self)
        return hashed(_sequence_key(_content(kind)(self)))


def key_of(value: Any) -> Hashable:
    """Values compare as they do anyway: by content, or by identity if their class has no equality."""
    make = _KEY_MAKERS[type(value)]
    return make(value) if make else value


def _sequence_key(values: Any) -> tuple[Hashable, ...]:
    makers = _KEY_MAKERS
    return tuple([make(value) if (make := makers[type(value)]) else value for value in values])


class _KeyMakers(dict[type, Any]):
    def __missing__(self, kind: type) -> Any:
        make: Callable[[Any], Hashable] | None = None
        if issubclass(kind, Signed):
            make = attrgetter("signature")
        elif issubclass(kind, np.ndarray):
            make = _array_key
        elif issubclass(kind, (tuple, list)) and kind is not HashedTuple:
            make = _sequence_key
        self[kind] = make
        return make


_KEY_MAKERS = _KeyMakers()


def _array_key(array: Any) -> Hashable:
    return array.dtype.char, array.shape, array.tobytes()


@cache
def _content(kind: Any) -> Callable[[Any], tuple[Any, ...]]:
    """Gets a value's class and the fields that count."""
    return attrgetter("__class__", *(field.name for field in dataclasses.fields(kind) if field.name not in kind.PLACE))
