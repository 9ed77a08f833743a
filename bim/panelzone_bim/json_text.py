"""Writing JSON."""

from __future__ import annotations

import json
from typing import Any

import orjson


def to_json(value: Any, *, exact: bool = False) -> bytes:
    """Compact UTF-8. What is not valid Unicode becomes "?", or if `exact` an escape that strict readers refuse."""
    try:
        return orjson.dumps(value, default=_plain)
    except TypeError:  # orjson refuses such names, and whole numbers of more than 64 bits
        written = json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
        return written.encode("utf-8", "backslashreplace" if exact else "replace")


def _plain(value: Any) -> Any:
    """orjson takes neither named tuples nor numpy's floats."""
    if isinstance(value, (tuple, float)):
        return list(value) if isinstance(value, tuple) else float(value)
    raise TypeError(type(value))
