"""A model's members, bars and joints as Rhino geometry."""

from __future__ import annotations

from typing import Any

from panelzone.assembly import assemble
from panelzone.reader import Member, Section, Structure
from panelzone.reader.conversion import convert
from panelzone_bim.outputs.coloured_model import NO_VERDICT
from panelzone_gh.declaration import Inputs, Outputs, Port, component
from panelzone_gh.host import Call
from panelzone_gh.kinds import COUNT
from panelzone_gh.solvers.reading import PANEL
from panelzone_gh.wires import MODEL, OPTIONS, Options

_UNKNOWN = "unknown"


def _structure(call: Call, given: Inputs) -> Structure:
    model = given.model
    settings = (given.settings or Options()).over(model.settings)
    whole = call.memory.cache((model.scene, settings), lambda: assemble(model.scene, settings))
    joints = [joint for joint in whole.joints if model.holds(joint.below, joint)]
    return convert(whole, settings, (each.member for each in whole.segments if model.holds(each)), joints)


def _mesh(call: Call, mesh: Any) -> Any:
    from compas.geometry import Polyhedron

    from panelzone_gh.shapes import Batch

    vertices, faces = mesh.to_vertices_and_faces()
    near_origin = [[a - b for a, b in zip(vertex, vertices[0])] for vertex in vertices]
    return call.host.mesh(Batch(NO_VERDICT, [(Polyhedron(near_origin, faces), vertices[:1])], faceted=True))


def _described(section: Section) -> str:
    stretch = f"from {section.start:g} to {section.end:g} mm{', varying' if section.varies else ''}"
    return f"{section.material} {section.name} {stretch}"


def _bar_outputs(call: Call, members: tuple[Member, ...], most: int) -> Outputs:
    host, bars = call.host, [member.bars for member in members]
    if (count := sum(map(len, bars))) > most:
        call.warn(f"The {count:,} bars are left out. Raise most_bars, or pick members.")
        bars = [() for _ in members]
    scale = host.millimetres_per_unit()
    return {
        "bars": host.tree([[host.polyline(bar.centreline.points) for bar in own] for own in bars]),
        "bar_roles": host.tree([[bar.role for bar in own] for own in bars]),
        "bar_diameters": host.tree([[bar.diameter / scale for bar in own] for own in bars]),
        "bar_grades": host.tree([[bar.grade or _UNKNOWN for bar in own] for own in bars]),
    }


@component(
    "Deconstruct",
    PANEL,
    [
        Port("model", MODEL, "To take apart. A picked joint brings its members.", required=True),
        Port("settings", OPTIONS, "Needed only where they say what a material is."),
        Port("most_bars", COUNT, "With more bars than this, none is given.", 10_000),
    ],
    {
        "structure": "All of this as panelzone.read_structure gives it, in mm, for scripts and compas.json_dumps.",
        "name": "Of each member: the columns, and then the beams.",
        "global_id": "Of each member.",
        "role": "Of each member: column or beam.",
        "kind": "Of each member, such as src or rc.",
        "storey": "That a column starts in, or that a beam carries.",
        "plane": "At the start of each member, with z along it.",
        "axis": "Of each member.",
        "sections": "A branch for each member: its concrete and then its steel, stretch by stretch.",
        "grades": "Of each section.",
        "concrete": "A branch of meshes for each member.",
        "steel": "A branch of meshes for each member.",
        "bars": "A branch of centrelines for each member.",
        "bar_roles": "Of each bar, such as main, hoop or crosstie.",
        "bar_diameters": "Of each bar, in the document's units.",
        "bar_grades": "Of each bar.",
        "joint_plane": "At the underside of each joint.",
        "joint_members": "A branch for each joint: the indexes of its members, from the column below.",
        "plates": "A branch of meshes for each joint.",
        "notices": "What could not be read, or was set aside.",
    },
    about="Takes a model apart into columns, beams, bars and joints, as Rhino geometry. It checks nothing.",
)
def deconstruct(call: Call, given: Inputs) -> Outputs:
    host, structure = call.host, _structure(call, given)
    members, joints = (*structure.columns, *structure.beams), structure.joints
    if not members:
        call.warn("No column or beam was found. See notices.")
    host.caption(f"{len(members)} members, {len(joints)} joints")
    places = {member: place for place, member in enumerate(members)}
    fields = {"name": "name", "global_id": "id", "role": "role", "kind": "kind", "storey": "level"}
    return {
        "structure": structure,
        **{port: [getattr(member, field) for member in members] for port, field in fields.items()},
        "plane": [host.plane(*member.frame) for member in members],
        "axis": [host.polyline([member.axis.start, member.axis.end]) for member in members],
        "sections": host.tree([[_described(each) for each in member.sections] for member in members]),
        "grades": host.tree([[each.grade or _UNKNOWN for each in member.sections] for member in members]),
        **{
            material: host.tree([[_mesh(call, m) for m in member.meshes if m.name == material] for member in members])
            for material in ("concrete", "steel")
        },
        **_bar_outputs(call, members, given.most_bars),
        "joint_plane": [host.plane(*joint.frame) for joint in joints],
        "joint_members": host.tree([[places[member] for member in joint.members] for joint in joints]),
        "plates": host.tree([[_mesh(call, plate.mesh) for plate in joint.plates] for joint in joints]),
        "notices": list(structure.notices),
    }
