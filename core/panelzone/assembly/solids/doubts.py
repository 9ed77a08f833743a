"""What an element that could not be read leaves in doubt."""

from __future__ import annotations

from collections.abc import Sequence

from panelzone.geometry.boxes import BoxIndex, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.grades import substance_of
from panelzone.model.given.settings import Settings
from panelzone.model.joints import Joint
from panelzone.model.members import Segment
from panelzone.model.parts.doubt import Aspect, Doubt
from panelzone.model.scene import Element, Unread
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_FRAME_CLASSES = ("column", "beam", "member", "plate")
_STOCK_LENGTH = 12_000.0
_MEND = text("Mend that element in the authoring tool, or leave it out of the export.")


class Doubts:
    def __init__(self, unread: Sequence[Unread], settings: Settings) -> None:
        self._unread = [item for item in unread if _matters(item, settings)]
        self._placed = [item for item in self._unread if item.bounds is not None]
        self._index = BoxIndex([_reach(item.element, item.bounds) for item in self._placed if item.bounds is not None])
        self._pipes = [item for item in unread if item.element.category == "duct" and item.bounds is not None]
        self._pipe_index = BoxIndex([item.bounds for item in self._pipes if item.bounds is not None])

    def about_pipes(self, subject: Segment | Joint, span: tuple[float, float] | None = None) -> list[Doubt]:
        """Over its whole length, or else this span."""
        if not self._pipes:
            return []
        is_joint = isinstance(subject, Joint)
        segment, length = (subject.below, subject.depth) if isinstance(subject, Joint) else (subject, subject.clear)
        x, y = (extent / 2 for extent in segment.outer_section.size)
        start, end = span or (0.0, length)
        near = self._pipe_index.touching(world_bounds(subject.frame, (-x, -y, start), (x, y, end))).tolist()
        ids = tuple(self._pipes[number].element.id for number in near)
        if not ids or segment.concrete_section is None:
            return []
        reason = text("A pipe that could not be read may pass through the concrete here.")
        aspects: tuple[Aspect, ...] = ("panel",) if is_joint else ("concrete", "cover")
        return [Doubt(reason, _MEND, aspects, elements=ids, failures_stand=True)]

    def about_bars(self, frame: CoordinateSystem, low: Sequence[float], high: Sequence[float]) -> Unknown | None:
        return self._first(frame, low, high, ("bar",), (), 0.0)

    def about_column(
        self, frame: CoordinateSystem, low: Sequence[float], high: Sequence[float], levels: Sequence[str]
    ) -> Unknown | None:
        """An unread column may be this one's steel or its concrete."""
        return self._first(frame, low, high, ("column", "member", "proxy"), levels, 0.0)

    def about_joint(
        self, frame: CoordinateSystem, low: Sequence[float], high: Sequence[float], levels: Sequence[str]
    ) -> Unknown | None:
        return self._first(frame, low, high, (*_FRAME_CLASSES, "proxy", "accessory"), levels, 150.0)

    def _first(
        self,
        frame: CoordinateSystem,
        low: Sequence[float],
        high: Sequence[float],
        classes: Sequence[str],
        levels: Sequence[str],
        margin: float,
    ) -> Unknown | None:
        if not self._unread:
            return None
        near = [
            self._placed[number] for number in self._index.touching(world_bounds(frame, low, high), margin).tolist()
        ]
        anywhere = [item for item in self._unread if item.bounds is None and _may_be_on(item.element, levels)]
        item = next((item for item in near + anywhere if item.element.category in classes), None)
        if item is None:
            return None
        element = item.element
        what = f"{element.name} ({element.id})" if element.name else element.id
        return Unknown(
            text("{what} could not be read ({reason}) and may belong here.", what=what, reason=item.reason),
            _MEND,
        )


def _reach(element: Element, bounds: Floats) -> Floats:
    """A bar of which only a point is left could have run a stock length up or down from it."""
    is_point = element.category == "bar" and (bounds[1] - bounds[0]).max() < 100
    return bounds + [[0, 0, -_STOCK_LENGTH], [0, 0, _STOCK_LENGTH]] if is_point else bounds


def _matters(item: Unread, settings: Settings) -> bool:
    element = item.element
    substance = substance_of(element, settings)
    if element.category in ("proxy", "accessory"):
        # With neither a material nor a place, it would put the whole model in doubt for a piece of furniture.
        return substance in ("steel", "concrete") or (substance is None and item.bounds is not None)
    return element.category == "bar" or (element.category in _FRAME_CLASSES and substance != "other")


def _may_be_on(element: Element, levels: Sequence[str]) -> bool:
    # A column may span many storeys above the one that holds it.
    return not levels or not element.storey or element.category == "column" or element.storey in levels
