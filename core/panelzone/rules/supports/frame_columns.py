"""`frame-column`."""

from __future__ import annotations

from panelzone.model.joints import BeamEnd, JointDirection
from panelzone.model.results import Finding
from panelzone.model.text import text
from panelzone.rules.declaration import Context, rule
from panelzone.rules.strength.joints.judging import panel_mark
from panelzone.rules.verdicts import none_missing


def _frame_beams(along: JointDirection) -> list[BeamEnd]:
    return [end for end in along.moment_ends if end.beam.kind == "rc" and end.beam.resists_earthquake]


@rule(
    "frame-column",
    name="Column under a frame beam",
    title="Seismic beam on a column that is not seismic",
    group="joints",
    subject="joint-direction",
    applies=lambda along: not along.joint.below.options.seismic and bool(_frame_beams(along)),
    applies_to="seismic RC beams that frame into a column set as not seismic; the others have no result",
    measures="Whether the column is part of the moment frame that the beam is in.",
    clause="RC 18.3.1.2",
    limit="a beam of the moment frame frames into columns of that frame",
    partly={"RC 18.3.1.2": "the edge of a wall that a frame beam ends at"},
    needs=("`seismic` and `pinned` in the settings",),
    readings=("It is a warning, since it may be the settings that are at fault.",),
    rests_on=(),
    aspects=(),
)
def frame_column(along: JointDirection, context: Context) -> Finding:
    count = len(_frame_beams(along))
    return none_missing(
        count,
        count,
        text("A beam of the moment frame frames into this column, which is set as not seismic."),
        things=text("beams"),
        otherwise="warn",
        fix=text("Design the column as seismic, or set the beam as pinned or as not seismic."),
        marks=(panel_mark(along, ""),),
    )
