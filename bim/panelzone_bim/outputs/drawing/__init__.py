"""Sections and elevations of findings, to scale, with the fault marked."""

from panelzone_bim.outputs.drawing.drawings import Drawings

__all__ = ["Drawings"]
