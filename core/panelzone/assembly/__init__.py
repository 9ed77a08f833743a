"""Placed solids and bars become members, cages and joints."""

from panelzone.assembly.assembler import Assembly, assemble

__all__ = ["Assembly", "assemble"]
