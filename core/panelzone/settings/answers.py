"""The settings value by value, as they were written."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

Path = tuple[str, ...]

_NOT_ANSWERS = ("format", "answers", "members", "waivers")  # the last two say in each entry who gave it
_GRADES = (("concrete",), ("steel",), ("rebar",), ("hoops",))  # which, like a material, may be given as a grade alone


def written_values(settings: Mapping[str, Any]) -> dict[Path, Any]:
    """All but the entries of [[members]] and [[waivers]]."""
    return dict(leaves({key: value for key, value in settings.items() if key not in _NOT_ANSWERS}))


def leaves(value: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from leaves(inner, (*path, str(key)))
    else:
        is_grade = (len(path), path[0]) == (2, "materials") or path[1:] in _GRADES
        yield (*path, "grade") if is_grade else path, value


def as_text(value: Any) -> str:
    if isinstance(value, (list, tuple)):
        return ", ".join(map(as_text, value))
    return str(value).lower() if isinstance(value, bool) else str(value)
