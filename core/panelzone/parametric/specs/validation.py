"""Checks on a spec's fields. Each stores the value in its plain form, so that equal specs are equal and hashable."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from numbers import Real
from typing import Any, NoReturn

from panelzone.errors import InputError
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.serialisation import Serialisable

LONGEST = 1e6  # mm
_MOST = 200


class Spec(Serialisable):
    _package = "panelzone.parametric"


def store(spec: object, field: str, value: Any) -> None:
    object.__setattr__(spec, field, value)


def refuse(spec: object, field: str, wanted: str) -> NoReturn:
    raise InputError(f"{type(spec).__name__}.{field} must be {wanted}, not {getattr(spec, field)!r}.")


def number(value: Any, what: str, least: float = -LONGEST, most: float = LONGEST) -> float:
    if isinstance(value, bool) or not isinstance(value, (float, int, Real)) or not least <= float(value) <= most:
        raise InputError(f"{what} must be a number from {least:,.10g} to {most:,.10g}, not {value!r}.")
    return float(value)


def numbers(spec: object, *fields: str, least: float = 1.0, most: float = LONGEST, optional: bool = False) -> None:
    for field in fields:
        value = getattr(spec, field)
        if value is not None or not optional:
            store(spec, field, number(value, f"{type(spec).__name__}.{field}", least, most))


def counts(spec: object, *fields: str, least: int = 0, optional: bool = False) -> None:
    numbers(spec, *fields, least=least, most=_MOST, optional=optional)
    for field in fields:
        value = getattr(spec, field)
        if value is not None:
            if value != math.floor(value):
                refuse(spec, field, "a whole number")
            store(spec, field, int(value))


def choice(spec: object, field: str, allowed: Collection[Any]) -> None:
    if getattr(spec, field) not in tuple(allowed):
        refuse(spec, field, "one of " + ", ".join(map(str, allowed)))


def flags(spec: object, *fields: str) -> None:
    for field in fields:
        choice(spec, field, (True, False))


def texts(spec: object, *fields: str, optional: bool = False) -> None:
    for field in fields:
        if not isinstance(getattr(spec, field), (str, type(None)) if optional else str):
            refuse(spec, field, "text")


def bar_sizes(spec: object, *fields: str) -> None:
    for field in fields:
        if isinstance(getattr(spec, field), str):
            store(spec, field, getattr(spec, field).strip().upper())
        choice(spec, field, BAR_DIAMETERS)


def listed(value: Any, what: str) -> tuple[Any, ...]:
    """The items of a list; a lone text counts as a list of one."""
    if isinstance(value, str):
        return (value,)
    if not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list, not {value!r}.")
    return tuple(value)


def choices(spec: object, field: str, allowed: Collection[str]) -> None:
    store(spec, field, listed(getattr(spec, field), f"{type(spec).__name__}.{field}"))
    if any(value not in tuple(allowed) for value in getattr(spec, field)):
        refuse(spec, field, "a list from " + ", ".join(allowed))


def instance(value: Any, kind: type, what: str) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be a {kind.__name__}, not {value!r}.")
