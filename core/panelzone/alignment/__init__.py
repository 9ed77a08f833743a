"""Laying an analysis model over a structure, and taking from it what the structure lacks."""

from panelzone.alignment.choosing import align
from panelzone.alignment.overlay import Overlay
from panelzone.alignment.placing import place

__all__ = ["Overlay", "align", "place"]
