"""A joint or a frame from its parts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Callable, NamedTuple

from panelzone.errors import InputError
from panelzone.model.scene import Notice, Scene
from panelzone.parametric import BeamLine, ColumnLine, JointDetails, build_frame, build_joint, steel_weight
from panelzone.parametric.specs.joints import FACES
from panelzone_gh.declaration import UNITS, Inputs, Outputs, Part, Port, component, part_port
from panelzone_gh.host import Call
from panelzone_gh.kinds import FLAG, LENGTH, LINE, NUMBER, TEXT, choice
from panelzone_gh.solvers import members
from panelzone_gh.solvers.members import PANEL, Graded, Grades, by_default, with_grades
from panelzone_gh.wires import Model

_SHARED = (
    part_port("plates", members.bearing_plates, "Default: an unwired Bearing Plates."),
    part_port("details", members.joint_details, "Default: an unwired Joint Details."),
    part_port("materials", members.materials, f"Default: {members.DEFAULT_GRADES}."),
)
_OUTPUTS = {"model": "For Check and Sweep.", "weight": "Of all its steel and bars, in kg."}


class Plan(NamedTuple):
    """All that a scene is built from. Equal plans give equal scenes."""

    builder: Callable[..., Scene]
    arguments: tuple[tuple[str, Any], ...]
    assumed: tuple[str, ...]

    def build(self) -> Scene:
        scene = self.builder(**dict(self.arguments))
        notices = [Notice(members.assumption(self.assumed))] if self.assumed else []
        return replace(scene, notices=(*notices, *scene.notices))


def model_of(part: Part) -> Model:
    return Model(part.component.name.lower(), part.value.build(), recipe=part)


def _present(call: Call, part: Part) -> Outputs:
    model = model_of(part)
    for notice in model.scene.notices:
        call.remark(notice.message)
    return {"model": model, "weight": float(steel_weight(model.scene).total)}


def _plan(builder: Callable[..., Scene], used: Sequence[Graded], shared: Grades, **arguments: Any) -> Plan:
    sets = (shared, *(member.grades for member in used if member.grades))
    assumed = tuple(dict.fromkeys(grade for grades in sets for grade in grades.assumed))
    return Plan(builder, tuple(arguments.items()), assumed)


def _details(call: Call, given: Inputs, grades: Grades) -> JointDetails:
    plates = given.plates or by_default(members.bearing_plates, call)
    return replace(
        given.details or by_default(members.joint_details, call),
        bearing_plate=plates.bearing_plate,
        omit_bearing_plates=plates.omit_bearing_plates,
        plate_grade=grades.steel,
    )


def _build_joint(*, faces: tuple[tuple[str, Any], ...], **arguments: Any) -> Scene:
    return build_joint(faces=dict(faces), **arguments)


@component(
    "Joint",
    PANEL,
    [
        part_port("column", members.column, "Default: an unwired Column."),
        part_port("beam", members.beam, "Default: an unwired Beam."),
        *_SHARED,
        part_port("beam_y", members.beam, "The beam on the y faces. Default: as beam."),
        Port("faces", choice(*FACES), "The column's faces that have a beam.", ("+x", "-x"), many=True),
        Port("storey_height", LENGTH, "Below and above the joint.", 4000.0),
        Port("bay", LENGTH, "From this column's centre to the next one's.", 9000.0),
        Port("roof", FLAG, "No column stands on the joint.", False),
        UNITS,
    ],
    _OUTPUTS,
    _present,
    about="One joint on the origin: column C1 in storeys 1F and 2F, with beams B+x, B-x, B+y or B-y.",
)
def joint(call: Call, given: Inputs) -> Plan:
    grades = given.materials or by_default(members.materials, call)
    column, beam = given.column or by_default(members.column, call), given.beam or by_default(members.beam, call)
    beams = {face: given.beam_y or beam if "y" in face else beam for face in given.faces}
    if given.beam_y and not {"+y", "-y"} & set(beams):
        call.warn("beam_y is not built, since faces has neither +y nor -y.")
    return _plan(
        _build_joint,
        (column, *beams.values()),
        grades,
        column=with_grades(column, grades),
        faces=tuple((face, with_grades(member, grades)) for face, member in beams.items()),
        details=_details(call, given, grades),
        above=not given.roof,
        storey_height=given.storey_height,
        bay=given.bay,
    )


def _per_line(values: Sequence[Any], lines: Sequence[Any], name: str, default: Any) -> Sequence[Any]:
    if len(values) <= 1:
        return [values[0] if values else default] * len(lines)
    if len(values) != len(lines):
        raise InputError(f"{name} has {len(values)} items for {len(lines)} lines. Give one, or one for each line.")
    return values


@component(
    "Frame",
    PANEL,
    [
        Port("column_lines", LINE, "Upright, on the columns' centres, over any storeys.", many=True, required=True),
        Port("beam_lines", LINE, "Level, along the tops of the beams, over any bays.", many=True),
        part_port("column", members.column, "One, or one for each line. Default: an unwired Column.", many=True),
        part_port("beam", members.beam, "One, or one for each line. Default: an unwired Beam.", many=True),
        *_SHARED,
        Port("column_names", TEXT, "One for each line, for forces and settings. Default: numbered.", many=True),
        Port("beam_names", TEXT, "One for each line. Default: numbered.", many=True),
        Port("rotation", NUMBER, "Of the columns, in degrees anticlockwise: one, or one for each line.", many=True),
        Port("slab", LENGTH, "Thickness of the slabs. Steel beams lie under them.", 0.0),
        UNITS,
    ],
    _OUTPUTS,
    _present,
    about="A frame on Rhino lines, with a joint wherever a beam meets a column. Storeys are 1F, 2F and so on to RF.",
)
def frame(call: Call, given: Inputs) -> Plan:
    grades = given.materials or by_default(members.materials, call)
    columns = _per_line(given.column, given.column_lines, "column", by_default(members.column, call))
    beams = _per_line(given.beam, given.beam_lines, "beam", by_default(members.beam, call))
    specs = {member: with_grades(member, grades) for member in {*columns, *beams}}
    column_lines = zip(
        given.column_lines,
        columns,
        _per_line(given.column_names, given.column_lines, "column_names", ""),
        _per_line(given.rotation, given.column_lines, "rotation", 0.0),
    )
    beam_lines = zip(given.beam_lines, beams, _per_line(given.beam_names, given.beam_lines, "beam_names", ""))
    return _plan(
        build_frame,
        (*columns, *beams),
        grades,
        columns=tuple(ColumnLine(a, b, specs[member], name, turn) for (a, b), member, name, turn in column_lines),
        beams=tuple(BeamLine(a, b, specs[member], name) for (a, b), member, name in beam_lines),
        column=specs[columns[0]],  # the slabs take its concrete
        details=_details(call, given, grades),
        slab=given.slab,
    )
