"""Loads: forces from an analysis, their combinations, and the codes' load tables."""

from panelzone.loads import bridge, building
from panelzone.loads.analysis.combinations import Combination, Envelope, combine, envelope, load_combinations
from panelzone.loads.analysis.table import ForceTable
from panelzone.loads.loading import build_loading, combine_forces
from panelzone.loads.tables import TABLES, LoadTable, load_table

__all__ = [
    "TABLES",
    "Combination",
    "Envelope",
    "ForceTable",
    "LoadTable",
    "bridge",
    "build_loading",
    "building",
    "combine",
    "combine_forces",
    "envelope",
    "load_combinations",
    "load_table",
]
