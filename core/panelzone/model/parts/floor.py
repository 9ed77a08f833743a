"""The concrete floor that is cast with a beam, or that a column stands on."""

from __future__ import annotations

from typing import NamedTuple

from panelzone.model.parts.materials import Concrete, Rebar
from panelzone.model.unknown import Unknown
from panelzone.reuse import plain


class SlabBar(NamedTuple):
    """One that runs along a beam, where it crosses a column's face."""

    beside: float  # how far outside the web it lies
    height: float  # above the beam's underside
    area: float
    grade: Rebar | Unknown


@plain
class Floor(NamedTuple):
    is_modelled: bool = False  # the model has slabs at its level, so a beam with none beside it has none
    concretes: tuple[Concrete | Unknown, ...] = ()  # of the slabs that a column stands on
    # The rest are of a beam.
    thickness: float = 0.0
    top: float = 0.0  # the slab's, above the beam's underside
    overhangs: tuple[float, ...] = ()  # on each side that has slab: to its edge, or half-way to the next beam
    bars: tuple[SlabBar, ...] = ()
