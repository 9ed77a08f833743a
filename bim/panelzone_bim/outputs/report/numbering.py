"""Storing each distinct thing once."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, Callable


class Numbered:
    """A list that other data refers to by position."""

    def __init__(self) -> None:
        self.items: list[Any] = []
        self._numbers: dict[Hashable, int] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._numbers

    def add(self, key: Hashable, item: Any) -> int:
        return self.number(key, lambda: item)

    def number(self, key: Hashable, make: Callable[..., Any], *arguments: Any) -> int:
        """The position of the item with this key. The first time, it is `make(*arguments)`."""
        number = self._numbers.get(key)
        if number is None:
            item = make(*arguments)
            number = self._numbers[key] = len(self.items)
            self.items.append(item)
        return number
