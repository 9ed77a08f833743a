"""Writing JSON."""

from __future__ import annotations

import json
from typing import Any

import orjson


def to_json(value: Any) -> bytes:
    """Compact UTF-8. A name that is not valid Unicode gets a question mark for each character at fault."""
    try:
        return orjson.dumps(value, default=_plain)
    except TypeError:  # orjson refuses such names, and whole numbers of more than 64 bits
        return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode("utf-8", "replace")


def _plain(value: Any) -> Any:
    """orjson takes neither named tuples nor numpy's floats."""
    if isinstance(value, (tuple, float)):
        return list(value) if isinstance(value, tuple) else float(value)
    raise TypeError(type(value))
