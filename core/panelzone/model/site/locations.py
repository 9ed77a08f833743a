"""Members and joints as they are known on site. These names are for people: keys and settings never use them."""

from __future__ import annotations

from typing import NamedTuple

from panelzone.model.text import text


class Location(NamedTuple):
    role: str  # column, beam or joint
    mark: str  # a joint has its column's
    grid: str  # "B/3", or "B/2-3" for a beam; empty if there is nothing to go by
    on_grid: bool  # and not only nearest to those lines
    storey: str

    @property
    def name(self) -> str:
        """As in "C3 at B/3, 2F"."""
        return self._placed(self.mark)

    @property
    def title(self) -> str:
        """As in "Column C3 at B/3, 2F"."""
        return self._placed(named(self.role, self.mark))

    @property
    def position(self) -> str:
        """As in "B/3" or "near B/3"."""
        return self.grid if self.on_grid or not self.grid else text("near {grid}", grid=self.grid)

    def _placed(self, subject: str) -> str:
        if not (self.grid and self.storey):
            where = self.position or self.storey
            return text("{subject} at {storey}", subject=subject, storey=where) if where else subject
        if self.on_grid:
            return text("{subject} at {grid}, {storey}", subject=subject, grid=self.grid, storey=self.storey)
        return text("{subject} near {grid}, {storey}", subject=subject, grid=self.grid, storey=self.storey)


def along(place: str, direction: str | None) -> str:
    return text("{place}, direction {direction}", place=place, direction=direction) if direction else place


def named(role: str, mark: str) -> str:
    if role == "joint":
        return text("Joint on {name}", name=mark)
    return text("Column {name}", name=mark) if role == "column" else text("Beam {name}", name=mark)
