"""Sections and elevations of findings, to scale, with the fault marked."""

from panelzone_bim.outputs.drawing.drawings import MOST_DRAWINGS, Drawings

__all__ = ["MOST_DRAWINGS", "Drawings"]
