"""Reading member forces from CSV and XLSX files."""

from panelzone_bim.inputs.forces.reading import read_forces

__all__ = ["read_forces"]
