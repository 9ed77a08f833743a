"""Results and reports as COMPAS JSON. They are stored with their public attributes, and without their model."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar, NoReturn

from panelzone.errors import InputError
from panelzone.serialisation import Serialisable, as_tuples


class NotStored(InputError, AttributeError):
    pass


class Storable(Serialisable):
    """What is loaded is an instance of the class, with the attributes in `_stored` and those that follow from them."""

    _package = "panelzone"
    _stored: ClassVar[tuple[str, ...]]

    @property
    def __data__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._stored}

    @classmethod
    def __from_data__(cls, data: Mapping[str, Any]) -> Any:
        if not isinstance(data, Mapping):
            raise InputError(f"The JSON of a {cls.__name__} must hold its fields by name.")
        return _load(cls, as_tuples(dict(data)))


def _load(kind: type, values: dict[str, Any]) -> Any:
    loaded: Any = object.__new__(_loaded_class(kind))
    vars(loaded).update(values)
    return loaded


@cache
def _loaded_class(kind: type) -> type:
    return type(kind.__name__, (_Loaded, kind), {})


class _Loaded:
    def __getattribute__(self, name: str) -> Any:
        """Stored values come before the class's properties, which would look in the model."""
        values = object.__getattribute__(self, "__dict__")
        return values[name] if name in values else object.__getattribute__(self, name)

    def __getattr__(self, name: str) -> NoReturn:
        raise NotStored(
            f"A {type(self).__name__} that was loaded from JSON has no `{name}`, since its model is not stored. "
            "Check the model again."
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (type(self).__bases__[1], vars(self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"
