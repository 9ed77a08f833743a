"""The bars, plates and pitches that a fix may use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from panelzone.model.given.settings import FixSettings
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.rules.strength.joints.web import STOCK_PLATES

USUAL = FixSettings(
    bars=tuple(BAR_DIAMETERS[name] for name in ("D13", "D16", "D19", "D22", "D25", "D29", "D32", "D36")),
    hoops=tuple(BAR_DIAMETERS[name] for name in ("D10", "D13", "D16", "D19")),
    plates=tuple(float(one) for one in STOCK_PLATES if one <= 60),
    pitches=tuple(float(one) for one in range(75, 451) if one % 25 == 0 or (one % 10 == 0 and one < 200)),
)
_SAME_SIZE = 0.3  # a D25 is 25 mm in some models, and 25.4 in others


def stock_of(settings: FixSettings) -> FixSettings:
    return replace(settings, **{name: own for name, own in vars(USUAL).items() if not getattr(settings, name)})


def at_least(sizes: Sequence[float], least: float) -> float | None:
    return next((size for size in sizes if size >= least - _SAME_SIZE), None)


def above(sizes: Sequence[float], size: float) -> float | None:
    return at_least(sizes, size + 3 * _SAME_SIZE)


def at_most(sizes: Sequence[float], most: float) -> float | None:
    return next((size for size in reversed(sizes) if size <= most + _SAME_SIZE), None)


def below(sizes: Sequence[float], size: float) -> float | None:
    return at_most(sizes, size - 3 * _SAME_SIZE)
