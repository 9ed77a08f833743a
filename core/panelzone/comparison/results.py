"""What a comparison model gives."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

# The bases are not alike: only a design strength has its φ applied, and a gravity limit is not for seismic shear.
Basis = Literal["nominal", "design", "allowable", "gravity"]


@dataclass(frozen=True)
class ModelResult:
    name: str
    terms: tuple[tuple[str, float], ...]  # name and kN, of those that could be worked out
    total: float | None  # kN, the sum of the terms; None while any is wanting
    note: str
    missing: tuple[str, ...] = ()  # the keys of `INPUTS` that it asks for
    basis: Basis = "nominal"


@dataclass(frozen=True)
class SpliceForces:
    """What a splice of the steel would be designed for. These are demands, and no splice is checked against them."""

    name: str
    equation: str  # its number in the 2021 report
    moment: float | None  # kN·m
    shear: float | None  # kN
    note: str
    missing: tuple[str, ...] = ()  # the keys of `INPUTS` that it asks for


class Parts(NamedTuple):
    """A model's terms in N. One that lacks an input or a formula is None."""

    terms: dict[str, float | None]
    note: str = ""
