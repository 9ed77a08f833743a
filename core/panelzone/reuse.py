"""Working like things out once. This is the only place where keys are made.

A function marked `@reused` is answered from the store whenever all of its arguments are alike. Nothing lists what
"alike" depends on, so nothing can be left off such a list: every argument counts, and so does every field of a
`Signed` argument, apart from those declared to say only where it stands.
"""

from __future__ import annotations

import contextlib
import dataclasses
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from functools import cache, cached_property, partial, wraps
from itertools import chain
from operator import attrgetter
from typing import Any, Callable, ClassVar, TypeVar, cast

import numpy as np

from panelzone.workers import shared

K = TypeVar("K")
T = TypeVar("T")
Kind = TypeVar("Kind", bound=type)
Function = TypeVar("Function", bound=Callable[..., Any])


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


_store: ContextVar[Store | None] = ContextVar("store", default=None)
_NOT_THERE = object()
# Exporters' rounding makes like members differ by this much. It is under the tolerance that the rules allow a length.
NEARLY = 0.03  # mm
_ROUNDED = NEARLY + 0.005
_STEPS = round(NEARLY * 100)
_NEARBY_HUNDREDTHS = sorted(range(-_STEPS, _STEPS + 1), key=abs)
_COARSE = 8.0  # mm; only arrays that agree on this grid are compared
_MOST_COMPARED = 6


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


def answer_ahead(function: Any, calls: Iterable[Sequence[Any]], together: int) -> None:
    """Share the calls of a `@reused` function over the cores, so that it has their answers when they are made."""
    store = _store.get()
    if store is None or not store.enabled:
        return
    kinds = {(function.__wrapped__, _sequence_key(call)): call for call in calls}
    new = [key for key in kinds if key not in store.answers]
    batches = ([kinds[key] for key in new[start : start + together]] for start in range(0, len(new), together))
    answers = shared(partial(_answer_each, function, batch) for batch in batches)
    store.answers.update(zip(new, chain.from_iterable(answers)))


def _answer_each(function: Callable[..., T], calls: Iterable[Sequence[Any]]) -> list[T]:
    with reusing(_workers_store() if _store.get() is None else None):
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
    store, own = _store.get(), HashedTuple(values)
    return own if store is None else store.values.setdefault(own, own)


def like_length(length: float) -> float:
    """To a hundredth of a millimetre, or else the whole number or the earlier length that it is nearly equal to."""
    if (length + _ROUNDED) % 1 <= 2 * _ROUNDED:
        return (length + 0.5) // 1
    store = _store.get()
    if store is None or not math.isfinite(length):
        return round(length, 2)
    hundredths, lengths = round(length * 100), store.lengths
    for step in _NEARBY_HUNDREDTHS:
        if (found := lengths.get(hundredths + step)) is not None:
            return found
    return lengths.setdefault(hundredths, hundredths / 100)


def like_points(points: Any, tolerance: float = NEARLY) -> Any:
    """An earlier array that is nowhere further than this from it, or else itself."""
    store = _store.get()
    if store is None or not points.size:
        return points
    # The odd offset keeps round numbers off the lines of the grid.
    near = store.arrays.setdefault((points.shape, hash(np.floor(points / _COARSE + 0.3127).tobytes())), [])
    for other in near:
        if abs(points - other).max() <= tolerance + 1e-9:
            return other
    near[_MOST_COMPARED - 1 :] = [points]
    return points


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
    """For a named tuple that holds no `Signed` value, list or array at any depth. It is its own key."""
    _KEY_MAKERS[kind] = None
    return kind


def _fields_alone(value: Any) -> dict[str, Any]:
    """What is pickled. Hashes and signatures hold only in the process that made them."""
    return {name: field for name, field in vars(value).items() if name not in ("_hash", "signature")}


class Signed:
    """A frozen dataclass whose like copies stand in different places."""

    # The fields that say only where it stands and who it is. A reused function must not read them.
    PLACE: ClassVar[tuple[str, ...]] = ()

    @cached_property
    def signature(self) -> Hashable:
        """Equal where every other field is alike."""
        kind: type = type(self)
        return hashed(_sequence_key(_content(kind)(self)))

    __getstate__ = _fields_alone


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
        elif hasattr(kind, "wkb"):
            make = _geometry_key
        elif issubclass(kind, (tuple, list)) and kind is not HashedTuple:
            make = _sequence_key
        self[kind] = make
        return make


_KEY_MAKERS = _KeyMakers()


def _array_key(array: Any) -> Hashable:
    return array.dtype.char, array.shape, array.tobytes()


def _geometry_key(geometry: Any) -> Hashable:
    """shapely writes a geometry out each time that it is hashed."""
    store = _store.get()
    if store is None:
        return cast(bytes, geometry.wkb)
    if id(geometry) not in store.geometries:
        store.geometries[id(geometry)] = geometry, geometry.wkb
    return store.geometries[id(geometry)][1]


@cache
def _content(kind: Any) -> Callable[[Any], tuple[Any, ...]]:
    """Gets a value's class and the fields that count."""
    return attrgetter("__class__", *(field.name for field in dataclasses.fields(kind) if field.name not in kind.PLACE))
