"""Copying a frozen dataclass with some fields changed."""

from __future__ import annotations

import dataclasses
from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dataclasses import replace as replace
else:

    def replace(value: Any, /, **changes: Any) -> Any:
        """As `dataclasses.replace`, which sets each field in turn and takes five times as long."""
        kind, state = type(value), value.__dict__
        names = _plain_fields(kind)
        if not names.issuperset(changes) or not names:
            return dataclasses.replace(value, **changes)
        copy = object.__new__(kind)
        own = copy.__dict__
        own.update(state, **changes)
        for cached in state.keys() - names if len(state) > len(names) else ():
            del own[cached]
        return copy


@cache
def _plain_fields(kind: Any) -> frozenset[str]:
    """None if making one does more than set them."""
    return frozenset(() if hasattr(kind, "__post_init__") else (field.name for field in dataclasses.fields(kind)))
