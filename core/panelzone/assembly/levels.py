"""Naming heights by the model's storeys."""

from __future__ import annotations

from bisect import bisect_left

from panelzone.model.scene import FLOOR_ZONE, Storey


class Levels:
    def __init__(self, storeys: tuple[Storey, ...]) -> None:
        self._storeys = sorted(storeys, key=lambda storey: storey.elevation)
        self._distinct = list({storey.elevation: storey for storey in reversed(self._storeys)}.values())[::-1]
        self._half_ways = [(a.elevation + b.elevation) / 2 for a, b in zip(self._distinct, self._distinct[1:])]
        self.has_storeys = len(storeys) > 1

    def floor_near(self, z: float) -> float | None:
        """The elevation of the floor at about this height, if there is one."""
        nearest = self._nearest(z)
        return nearest.elevation if nearest and abs(nearest.elevation - z) <= FLOOR_ZONE else None

    def floors_within(self, low: float, high: float) -> list[float]:
        """The elevations of the floors well clear of both heights."""
        return sorted({s.elevation for s in self._storeys if low + FLOOR_ZONE < s.elevation < high - FLOOR_ZONE})

    def carried_at(self, z: float) -> str:
        """The storey whose floor a beam with its top here carries."""
        nearest = self._nearest(z)
        return nearest.name if nearest else height_label(z)

    def standing_in(self, foot: float, clear: float) -> str:
        """The storey that a column stands in."""
        if not self._storeys:
            return height_label(foot)
        under = [storey for storey in self._storeys if storey.elevation <= foot + min(clear / 2, FLOOR_ZONE)]
        return (under[-1] if under else self._storeys[0]).name

    def _nearest(self, z: float) -> Storey | None:
        return self._distinct[bisect_left(self._half_ways, z)] if self._distinct else None


def height_label(z: float) -> str:
    return f"{round(z / 1000, 2) + 0.0:+.2f} m"


def told_apart(name: str, z: float, taken: set[str]) -> str:
    """The name, with its height added if the same member has used it already."""
    label = f"{name} ({height_label(z)})" if name in taken else name
    taken.add(label)
    return label
