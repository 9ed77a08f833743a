"""`floor-concrete`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from panelzone.codes.rc_2023.slabs import WEAK_FLOOR, confined_floor_strength
from panelzone.model.framed import Framed
from panelzone.model.members import Segment
from panelzone.model.parts.materials import KGF_PER_CM2, Concrete
from panelzone.model.parts.sections import across
from panelzone.model.results import Finding
from panelzone.model.text import sentences, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import attempt, in_both_units, section_mark
from panelzone.rules.strength.columns.column_strength import column_strength
from panelzone.rules.strength.joints.parts import confined_faces
from panelzone.rules.verdicts import at_least, exceeds

_WEAKEST = 210 * KGF_PER_CM2  # that any structural concrete may be (RC 19.2.1)


def _floor_concretes(subject: Framed) -> list[Concrete | Unknown]:
    """Of the slabs and the beams that the column stands on."""
    column = subject.segment
    if column.role != "column" or column.kind != "rc":
        return []
    foot = subject.ends[0]
    beams = [] if foot.is_below else [end.beam for along in foot.directions for end in along.ends]
    return [*column.floor.concretes, *(beam.concrete for beam in beams if beam.kind != "steel")]


@rule(
    "floor-concrete",
    name="Column load through the floor",
    title="Floor concrete too weak for the column on it",
    group="materials",
    subject="framed",
    applies=lambda subject: bool(_floor_concretes(subject)),
    applies_to="RC columns that stand on a concrete floor",
    measures="The strength of the weakest slab or beam under the column.",
    clause="RC 15.5",
    limit="at least 0.7 of the column's fc, unless the column's concrete is placed through the floor and 600 mm round "
    "it, or the column holds its forces with the floor's",
    covers=("RC 15.5",),
    needs=("the grades of the column, the beams and the slab", "where the floor is weaker: `puddled`, or forces"),
    readings=(
        "A slab with no grade is taken to be cast with its beams. Between wide beams on four sides, the floor counts "
        "at 0.75 of the column's fc and 0.35 of its own.",
        "A weaker floor warns until `puddled` is set.",
    ),
    uses_forces=True,
    aspects=("concrete",),
)
def floor_concrete(subject: Framed, context: Context) -> Finding:
    column, grades, working = subject.segment, _floor_concretes(subject), Working()
    own = known(column.at(0.0).concrete)
    least = working.step("fc_min", "0.7 × fc", WEAK_FLOOR * working.given("fc", own.fc, "MPa", own.source), "MPa")
    if column.options.puddled:
        return Finding("pass", text("The settings say that the column's concrete is placed through the floor."))
    stated = [grade for grade in grades if isinstance(grade, Concrete)]
    if not stated and not exceeds(least, _WEAKEST):
        return Finding("pass", text("Any structural concrete has 0.7 of this column's strength."))
    floor = min(stated, key=lambda grade: grade.fc) if stated else known(grades[0])
    working.given("fc_floor", floor.fc, "MPa", floor.source)
    message: str = text(
        "The floor under the column is of {floor}, against 0.7 of the column's, {least}.",
        floor=in_both_units(floor.fc),
        least=in_both_units(least),
    )
    finding = at_least(
        floor.fc,
        least,
        "MPa",
        message,
        otherwise="warn",
        working=working,
        fix=text("Place the column's concrete through the floor and 600 mm round it, and set `puddled`.").asks(
            "puddled"
        ),
        view=views.segment_elevation(column, -300.0, 300.0),
        marks=(section_mark(column, column.outer_section, floor.grade, 0.0),),
    )
    if finding.status == "pass":
        return finding
    f_c = confined_floor_strength(f_column=own.fc, f_floor=floor.fc) if _is_confined(subject) else floor.fc
    weaker = replace(own, fc=min(f_c, own.fc), source="RC 15.5.1")
    loaded = attempt(partial(column_strength.check, _made_of(column, weaker), context))
    assert loaded is not None
    message = sentences(message, text("With {fc} in the column:", fc=in_both_units(weaker.fc)), loaded.message)
    if column.options.puddled is None:
        return replace(finding, message=message)
    if loaded.status == "fail":
        return replace(finding, status="fail", message=message)
    return replace(loaded, message=message, clause="RC 15.5.1")


def _made_of(column: Segment, concrete: Concrete) -> Segment:
    return column.at(0.0).variant(concrete=concrete)


def _is_confined(subject: Framed) -> bool:
    """By concrete beams on four sides, each over three quarters of the column's width (RC 15.5.1(c))."""
    directions = subject.ends[0].directions
    return len(directions) == 2 and all(
        confined_faces(
            tuple(end for end in along.ends if end.beam.kind != "steel" and end.beam.clear >= end.top - end.bottom),
            along.joint.below.outer_section.extent(across(along.direction)),
        )
        == 2
        for along in directions
    )
