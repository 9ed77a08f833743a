"""What a component needs of Rhino, and what it has while it is solved."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Literal, Protocol, TypeVar

if TYPE_CHECKING:
    from panelzone.checking import Checker
    from panelzone_gh.shapes import Batch

Level = Literal["remark", "warning", "error"]
Point = tuple[float, float, float]
T = TypeVar("T")

_MOST_KEPT = 4


class Host(Protocol):
    """Lengths cross this boundary in millimetres."""

    def millimetres_per_unit(self) -> float: ...
    def folder(self) -> Path | None: ...
    def is_wired(self, port: str) -> bool: ...
    def run_number(self) -> int: ...
    def is_cancelled(self) -> bool: ...
    def say(self, level: Level, text: str) -> None: ...
    def caption(self, text: str) -> None: ...
    def line_ends(self, curve: Any) -> tuple[Point, Point] | None: ...
    def tree(self, branches: Sequence[Sequence[Any]]) -> Any: ...
    def point(self, point: Sequence[float]) -> Any: ...
    def plane(self, origin: Sequence[float], x_axis: Sequence[float], y_axis: Sequence[float]) -> Any: ...
    def polyline(self, points: Sequence[Sequence[float]]) -> Any: ...
    def mesh(self, batch: Batch) -> Any: ...


def plain(value: Any) -> Any:
    """Without subclasses of text and numbers, which .NET may not know for what they are."""
    if isinstance(value, list):
        return [plain(item) for item in value]
    return str(value) if isinstance(value, str) else float(value) if isinstance(value, float) else value


class Memory:
    """The last few things that one component worked out. It goes when the component does."""

    def __init__(self) -> None:
        self._kept: list[tuple[Any, Any, Any]] = []

    @cached_property
    def checker(self) -> Checker:
        """With it, a slider costs only what it changes."""
        # Not before now: if numpy cannot be imported, a component must still be able to say why.
        from panelzone.checking import Checker

        return Checker()

    def cache(self, key: Any, work: Callable[[], T], version: Any = None) -> T:
        """What `work` gave for an equal key and version, or else what it gives now."""
        found = [entry for entry in self._kept if entry[:2] == (key, version)]
        self._kept = [entry for entry in self._kept if entry[0] != key][1 - _MOST_KEPT :]
        self._kept.append(found[0] if found else (key, version, work()))
        return self._kept[-1][2]


@dataclass
class Call:
    """One solution of one component."""

    host: Host
    memory: Memory = field(default_factory=Memory)
    unit: float | None = None  # millimetres in a plain number, where that is not the document's unit
    messages: list[tuple[Level, str]] = field(default_factory=list)

    def remark(self, text: str) -> None:
        self.messages.append(("remark", text))

    def warn(self, text: str) -> None:
        self.messages.append(("warning", text))
