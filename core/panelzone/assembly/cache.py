"""What assembly has worked out, all of it keyed by content."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from panelzone.assembly.bars.library import BarLibrary
from panelzone.assembly.cages.layers import LayerReader
from panelzone.assembly.solids.pieces import Geometry


@dataclass(eq=False)
class AssemblyCache:
    """One scene's like members share it, and so may scenes that differ only a little."""

    geometry: Geometry = field(default_factory=Geometry)
    bars: BarLibrary = field(default_factory=BarLibrary)
    layers: LayerReader = field(default_factory=LayerReader)
    cages: dict[Hashable, Any] = field(default_factory=dict)
    bar_sections: dict[Hashable, Any] = field(default_factory=dict)
    joint_bars: dict[Hashable, Any] = field(default_factory=dict)
    joints: dict[int, Any] = field(default_factory=dict)
    signatures: dict[Hashable, int] = field(default_factory=dict)

    def signature(self, *parts: Hashable) -> int:
        """A small number that stands for these parts, so that later look-ups need not hash them again."""
        return self.signatures.setdefault(parts, len(self.signatures))
