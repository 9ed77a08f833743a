"""Refusing numbers that a load formula has no meaning for."""

from __future__ import annotations

from panelzone.errors import InputError
from panelzone.model.text import text

_LARGEST = 1e15


def positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < _LARGEST:
            raise InputError(text("The {name} must be a finite number above zero.", name=name.replace("_", " ")))


def not_negative(**values: float) -> None:
    for name, value in values.items():
        if not 0 <= value < _LARGEST:
            raise InputError(text("The {name} must be a finite number, zero or more.", name=name.replace("_", " ")))
