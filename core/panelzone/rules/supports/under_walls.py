"""`hoops-under-wall`."""

from __future__ import annotations

import dataclasses

from panelzone.codes.rc_2023.detailing import UNDER_WALL_SHARE
from panelzone.model.members import Segment
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import high_axial
from panelzone.rules.hoops.whole_height import between_zones
from panelzone.rules.verdicts import at_most, exceeds

_STRUCTURAL = 200.0  # thinner walls are often partitions


@rule(
    "hoops-under-wall",
    name="Confinement under a wall that stops",
    title="Column under a wall not confined over its whole height",
    group="hoops",
    subject="segment",
    applies=lambda segment: segment.kind == "rc" and segment.options.seismic and segment.wall_above > 0,
    applies_to="seismic RC columns in every storey below a concrete wall that stops",
    measures="The hoops between the end zones, and the axial load under earthquake.",
    clause="RC 18.4.5.6(a)",
    limit="if Pu is above Ag fc/10, the end zones' pitch and Ash hold all the way up",
    partly={"RC 18.4.5.6": "the hoops that go on into the wall and the footing"},
    needs=(scope.NEEDS_HOOPS, "the walls, and Pu"),
    readings=(
        "A wall stops if it stands on the column, or meets it over a storey's height and not in the storey below. "
        "One under 200 mm thick may be a partition, and only warns.",
        "Pu is the whole factored load in a combination with E, and is not amplified for overstrength.",
    ),
    uses_forces=True,
    rests_on=("cover", "zones", "ties", "positions", "hooks"),
    aspects=("concrete", "hoops", "length"),
)
def hoops_under_wall(segment: Segment, context: Context) -> Finding | None:
    load = high_axial.axial_load(segment, context, with_earthquake=True)
    pu = None if isinstance(load, Unknown) else load.pu
    is_high = pu is not None and (
        high_axial.is_high_strength(segment) or pu > high_axial.rc_threshold(segment, Working())
    )
    hoops = between_zones(segment, pu if is_high else None)
    if hoops is None or (hoops.status == "pass" and pu is not None):
        return hoops
    why = text("A wall {thickness} thick stops above this column.", thickness=amount(segment.wall_above, "mm"))
    if isinstance(load, Unknown):
        raise CannotCheck(sentences(why, load.reason), load.remedy)
    working = Working()
    area, f_c = working.given("Ag", segment.outer_section.area, "mm²"), known(segment.concrete).fc
    limit = UNDER_WALL_SHARE * area * working.given("fc", f_c, "MPa")
    working.step("Pu_limit", "0.1 × Ag × fc", limit, "kN", "RC 18.4.5.6")
    working.given("Pu", load.pu, "kN", load.combination)
    forces = {"pu": amount(load.pu / 1e3, "kN"), "limit": amount(limit / 1e3, "kN")}
    if not exceeds(load.pu, limit):
        message = sentences(why, text("Pu = {pu} is within {limit}.", **forces))
        view = views.segment_elevation(segment, 0.0, segment.clear)
        return at_most(load.pu, limit, "kN", message, working=working, combination=load.combination, view=view)
    return dataclasses.replace(
        hoops,
        status="warn" if hoops.status == "fail" and exceeds(_STRUCTURAL, segment.wall_above, "mm") else hoops.status,
        message=sentences(why, text("Pu = {pu} is above {limit}.", **forces), hoops.message),
        fix=sentences(text("Carry the end zones' hoops over the whole height."), hoops.fix),
        working=(*working.steps, *hoops.working),
        combination=load.combination,
    )
