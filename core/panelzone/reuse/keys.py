"""What makes two arguments alike."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Iterable
from functools import cache, cached_property
from operator import attrgetter
from typing import Any, Callable, ClassVar, TypeVar, cast

import numpy as np

from panelzone.reuse.store import in_use

T = TypeVar("T")
Kind = TypeVar("Kind", bound=type)


class HashedTuple(tuple[T, ...]):
    """A long tuple of plain values that is often an argument. It is hashed once, and not looked into for a key."""

    def __init__(self, values: Iterable[T]) -> None:
        self._hash = tuple.__hash__(self)

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        # Strings hash differently in another process.
        return HashedTuple, (tuple(self),)


def hashed(values: tuple[T, ...]) -> HashedTuple[T]:
    """Equal values give the very same tuple, which is then quick to compare."""
    store, own = in_use.get(), HashedTuple(values)
    return own if store is None else store.values.setdefault(own, own)


def hashed_once(kind: Kind) -> Kind:
    """For a frozen dataclass that is often part of a key, and is slow to hash."""
    slow = kind.__hash__

    def __hash__(self: Any) -> int:
        try:
            return cast(int, self._hash)
        except AttributeError:
            object.__setattr__(self, "_hash", slow(self))  # type: ignore[call-arg]
            return hash(self)

    for name, method in (("__hash__", __hash__), ("__getstate__", _fields_alone)):
        setattr(kind, name, method)
    return kind


def plain(kind: Kind) -> Kind:
    """For a named tuple that holds no `CacheKeyed` value, list or array at any depth. It is its own key."""
    _KEY_MAKERS[kind] = None
    return kind


def _fields_alone(value: Any) -> dict[str, Any]:
    """What is pickled. Hashes and keys hold only in the process that made them."""
    return {name: field for name, field in vars(value).items() if name not in ("_hash", "cache_key")}


class CacheKeyed:
    """A frozen dataclass whose like copies stand in different places."""

    # The fields that say only where it stands and who it is. A reused function must not read them.
    PLACE: ClassVar[tuple[str, ...]] = ()

    @cached_property
    def cache_key(self) -> Hashable:
        """Equal where every other field is alike."""
        kind: type = type(self)
        return hashed(key_of(_content(kind)(self)))

    __getstate__ = _fields_alone


def key_of(values: Any) -> tuple[Hashable, ...]:
    """Each compares as it does anyway: by content, or by identity if its class has no equality."""
    makers = _KEY_MAKERS
    return tuple([make(value) if (make := makers[type(value)]) else value for value in values])


class _KeyMakers(dict[type, Any]):
    def __missing__(self, kind: type) -> Any:
        make: Callable[[Any], Hashable] | None = None
        if issubclass(kind, CacheKeyed):
            make = attrgetter("cache_key")
        elif issubclass(kind, np.ndarray):
            make = _array_key
        elif hasattr(kind, "wkb"):
            make = _geometry_key
        elif issubclass(kind, (tuple, list)) and kind is not HashedTuple:
            make = key_of
        self[kind] = make
        return make


_KEY_MAKERS = _KeyMakers()


def _array_key(array: Any) -> Hashable:
    return array.dtype.char, array.shape, array.tobytes()


def _geometry_key(geometry: Any) -> Hashable:
    """shapely writes a geometry out each time that it is hashed."""
    store = in_use.get()
    if store is None:
        return cast(bytes, geometry.wkb)
    if id(geometry) not in store.geometries:
        store.geometries[id(geometry)] = geometry, geometry.wkb
    return store.geometries[id(geometry)][1]


@cache
def _content(kind: Any) -> Callable[[Any], tuple[Any, ...]]:
    """Gets a value's class and the fields that count."""
    return attrgetter("__class__", *(field.name for field in dataclasses.fields(kind) if field.name not in kind.PLACE))
