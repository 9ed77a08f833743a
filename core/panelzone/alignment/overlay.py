"""The steps of using an analysis model, in order."""

from __future__ import annotations

from panelzone.alignment.choosing import align
from panelzone.alignment.marks import schedule_places
from panelzone.alignment.notices import on_alignment
from panelzone.alignment.placing import place
from panelzone.alignment.supplying import supply
from panelzone.assembly import assemble
from panelzone.model.given.analysis import AnalysisModel, Placement
from panelzone.model.given.schedule import Schedule, ScheduleMatch
from panelzone.model.given.settings import Settings
from panelzone.model.structure import Structure
from panelzone.schedules import match_schedule


class Overlay:
    """`settings` have what the analysis model supplies, and `structure` is assembled with them."""

    def __init__(self, bare: Structure, model: AnalysisModel, settings: Settings, rebar: Schedule | None) -> None:
        self._model, self._fit = model, align(bare, model, settings.analysis)
        self.structure, self.settings = bare, settings
        placement = self.on(bare)
        self.notices = list(on_alignment(bare, placement, self._fit))
        grades = None if rebar is None else self.match(rebar).grades
        self.settings, taken = supply(bare, placement, settings, grades)
        self.notices += taken
        if self.settings is not settings:
            self.structure = assemble(bare.scene, self.settings)

    def on(self, structure: Structure) -> Placement:
        """Each assembly of the scene has segments of its own."""
        return place(structure, self._model, self._fit)

    def match(self, rebar: Schedule) -> ScheduleMatch:
        places, said = schedule_places(self.structure, self.on(self.structure), rebar, self.settings)
        found = match_schedule(self.structure, rebar, self.settings, places)
        return ScheduleMatch(found.rows, found.grades, (*said, *found.notices))
