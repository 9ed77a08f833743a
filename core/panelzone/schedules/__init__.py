"""Putting a schedule's rows on a structure's members, and describing members as rows."""

from panelzone.schedules.describing import row_of, schedule_of
from panelzone.schedules.matching import match_schedule

__all__ = ["match_schedule", "row_of", "schedule_of"]
