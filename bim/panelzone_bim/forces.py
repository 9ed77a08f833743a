"""A released import. The code is in `panelzone_bim.inputs.forces`."""

from panelzone_bim.inputs.forces import read_forces

__all__ = ["read_forces"]
