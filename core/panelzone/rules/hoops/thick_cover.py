"""Ties that keep thick cover from falling off in an earthquake."""

from __future__ import annotations

import numpy as np
import shapely

from panelzone.codes.rc_2023.detailing import COVER_TIE_PITCH, THICKEST_PLAIN_COVER
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Layer, LayerPattern
from panelzone.model.parts.sections import Section
from panelzone.model.results import Finding
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import hoop_geometry
from panelzone.rules.hoops.hoop_geometry import Gap
from panelzone.rules.verdicts import at_most, exceeds
from panelzone.rules.wording import bare_length


@rule(
    "cover-ties",
    name="Ties in thick cover",
    title="Thick cover without ties",
    group="hoops",
    subject="segment",
    applies=lambda segment: scope.is_seismic_caged(segment) and segment.kind == "rc",
    applies_to="seismic RC columns whose hoops have more than 100 mm of cover",
    measures="The length over which no hoop lies within 100 mm of every face, in the joint above too.",
    clause="RC 18.4.5.7",
    limit="at most 300 mm",
    covers=("RC 18.4.5.7",),
    needs=(scope.NEEDS_HOOPS,),
    readings=("Cover is taken from the middle of each face. A column with no hoops in the model gets no result.",),
    rests_on=("cover", "zones"),
    aspects=("cover", "hoops"),
)
def cover_ties(segment: Segment, context: Context) -> Finding | None:
    cage = known(segment.cage)
    layers = [*cage.layers, *(cage.joint_layers if segment.span[1] >= segment.clear else ())]
    return in_thick_cover(segment, layers, "RC 18.4.5.7")


def in_thick_cover(segment: Segment, layers: list[Layer], clause: str) -> Finding | None:
    """None if no hoop lies deep."""
    covers = {pattern: _cover(pattern, segment.outer_section) for pattern in {layer.pattern for layer in layers}}
    deep = [layer for layer in layers if exceeds(covers[layer.pattern], THICKEST_PLAIN_COVER, "mm")]
    if not deep:
        return None
    places = [min(segment.span[0], layers[0].z), *(one.z for one in layers if one not in deep), layers[-1].z]
    low, high, layer = max(
        ((low, high, one) for low, high in zip(places, places[1:]) for one in deep if low <= one.z <= high),
        key=lambda found: round(found[1] - found[0]),
    )
    gap, working = Gap(low, high, (layer,), "", segment.role == "beam"), Working()
    cover = working.given("cover", covers[layer.pattern], "mm")
    return at_most(
        working.given("s", gap.pitch, "mm"),
        working.given("s_max", COVER_TIE_PITCH, "mm", clause),
        "mm",
        text(
            "The hoops have {cover} of cover, with no tie in it for {pitch}, {where}, against a limit of 300 mm.",
            cover=amount(cover, "mm"),
            pitch=amount(gap.pitch, "mm"),
            where=gap.where,
        ),
        working=working,
        clause=clause,
        fix=text("Add hoops with at most 100 mm of cover, at 300 mm or less."),
        fix_values={"pitch": COVER_TIE_PITCH},
        bars=layer.bars,
        view=views.segment_section(segment, layer.z),
        marks=(hoop_geometry.tie_mark(layer.pattern.hoops[0], layer.z, bare_length(cover)),),
    )


@reused
def _cover(pattern: LayerPattern, section: Section) -> float:
    """On the face that has most."""
    corners = shapely.get_coordinates(section.outline.simplify(1.0))
    middles = shapely.points((corners[:-1] + corners[1:]) / 2)
    gaps = [shapely.distance(middles, shapely.linestrings(tie.plan)) - tie.diameter / 2 for tie in pattern.hoops]
    return float(np.min(gaps, axis=0).max())
