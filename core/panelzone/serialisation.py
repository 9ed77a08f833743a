"""What `compas.json_dumps` and `json_loads` ask of an object, without importing COMPAS, which takes a second."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any, ClassVar

from panelzone.errors import InputError


class Serialisable:
    """For a dataclass. Users keep what it writes, so it names a public package and never the class's own module."""

    _package: ClassVar[str]

    @property
    def __dtype__(self) -> str:
        return f"{self._package}/{type(self).__name__}"

    @property
    def __data__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _field_names(self)}

    @classmethod
    def __from_data__(cls, data: Mapping[str, Any]) -> Any:
        if not isinstance(data, Mapping):
            raise InputError(f"The JSON of a {cls.__name__} must hold its fields by name.")
        if unknown := sorted(set(data) - set(_field_names(cls))):
            raise InputError(f"A {cls.__name__} has no field {unknown[0]!r}. A later Panelzone may have written this.")
        try:
            return cls(**{name: as_tuples(value) for name, value in data.items()})
        except TypeError as error:
            raise InputError(f"The JSON of a {cls.__name__} is incomplete or damaged: {error}.") from None

    def __jsondump__(self, minimal: bool = False) -> dict[str, Any]:
        return {"dtype": self.__dtype__, "data": self.__data__}

    @classmethod
    def __jsonload__(cls, data: Mapping[str, Any], guid: str | None = None, name: str | None = None) -> Any:
        return cls.__from_data__(data)


def _field_names(kind: Any) -> list[str]:
    return [field.name for field in dataclasses.fields(kind)]


def as_tuples(value: Any) -> Any:
    """JSON gives lists where tuples were."""
    if isinstance(value, list):
        return tuple(map(as_tuples, value))
    return {key: as_tuples(item) for key, item in value.items()} if isinstance(value, dict) else value
