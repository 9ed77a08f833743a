"""Reading an analysis model from the text files of ETABS."""

from panelzone_bim.inputs.analysis.reading import read_analysis

__all__ = ["read_analysis"]
