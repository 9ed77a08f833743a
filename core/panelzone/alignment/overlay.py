"""The steps of using an analysis model, in order."""

from __future__ import annotations

import math
from dataclasses import replace

from panelzone.alignment.choosing import align
from panelzone.alignment.completing import completed
from panelzone.alignment.fitting import SAME_PLACE
from panelzone.alignment.marks import Places, schedule_places
from panelzone.alignment.notices import on_alignment
from panelzone.alignment.placing import place, place_own
from panelzone.alignment.supplying import supply
from panelzone.analysis_frame import AnalysisSource, analysis_of, build_scene
from panelzone.assembly import assemble
from panelzone.model.given.analysis import AnalysisModel, Placement
from panelzone.model.given.schedule import Schedule, ScheduleMatch
from panelzone.model.given.settings import Settings
from panelzone.model.idealised import is_idealised
from panelzone.model.members import CAGED
from panelzone.model.scene import Notice
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text
from panelzone.schedules import match_schedule


def _built_from(structure: AssembledStructure, model: AnalysisModel) -> AnalysisSource | None:
    """Where the structure is this model's own frame, unmoved, and read back from IFC. It then needs no aligning."""
    members = structure.members
    if not members or not all(is_idealised(member.elements[0]) for member in members):
        return None
    frame = build_scene(model)
    was, now = ({one.element.id: one.bounds.mean(axis=0) for one in scene.solids} for scene in (frame, structure.scene))
    is_same = all(one.id in was and math.dist(was[one.id], now[one.id]) <= SAME_PLACE for one in members)
    return analysis_of(frame) if is_same else None


class Overlay:
    """`settings` have what the analysis model supplies, and `structure` is assembled with them."""

    def __init__(
        self, bare: AssembledStructure, model: AnalysisModel, settings: Settings, rebar: Schedule | None
    ) -> None:
        self._model, self._own = model, analysis_of(bare.scene)
        self._built = self._own or _built_from(bare, model)
        self._fit = None if self._built else align(bare, model, settings.analysis)
        self.structure, self.settings = bare, settings
        match = None if rebar is None else self.match(rebar)
        if (
            rebar is not None
            and match
            and self._own
            and (scene := completed(bare.scene, self._own, self.on(bare), match.rows))
        ):
            self._own, self.structure = analysis_of(scene), assemble(scene, settings)
            match = self.match(rebar)
        placement = self.on(self.structure)
        self.notices = list(on_alignment(bare, placement, self._fit)) if self._fit else []
        self.settings, taken = supply(self.structure, placement, settings, match.grades if match else None)
        self.notices += taken
        if self._own and rebar is None and not len(bare.scene.bars) and any(one.kind in CAGED for one in bare.segments):
            self.notices.append(
                Notice(
                    text("An analysis model has no bars. Give the reinforcement schedule with --rebar.").asks("rebar")
                )
            )
        if self.settings is not settings:
            self.structure = assemble(self.structure.scene, self.settings)

    def on(self, structure: AssembledStructure) -> Placement:
        """Each assembly of the scene has segments of its own."""
        if built := self._own or self._built:
            return place_own(structure, built.model, built.lines)
        assert self._fit
        return place(structure, self._model, self._fit)

    def match(self, rebar: Schedule) -> ScheduleMatch:
        if self._built:
            return match_schedule(self.structure, rebar, self.settings, self._beams_by_label(rebar))
        places, said = schedule_places(self.structure, self.on(self.structure), rebar, self.settings)
        found = match_schedule(self.structure, rebar, self.settings, places)
        return ScheduleMatch(found.rows, found.grades, (*said, *found.notices))

    def _beams_by_label(self, rebar: Schedule) -> Places:
        """The frame's members bear their labels as marks. This finds those that drawings write in other ways."""
        rows = tuple(row for row in rebar.rows if row.role == "beam" and not (row.address.id or row.address.grid))
        told = replace(self.settings, analysis=replace(self.settings.analysis, schedule_labels=True))
        beams = Schedule(rows, tuple(bad for bad in rebar.bad_rows if bad.role == "beam"))
        return schedule_places(self.structure, self.on(self.structure), beams, told)[0]
