"""Reading reinforcement schedules from CSV files and workbooks."""

from panelzone_bim.inputs.schedules.reading import read_schedule

__all__ = ["read_schedule"]
