"""From the model that the rules use to the public one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from panelzone.assembly import assemble
from panelzone.assembly.solids.pieces import Geometry
from panelzone.errors import InputError
from panelzone.geometry.boxes import bounds_of
from panelzone.geometry.meshes import Mesh
from panelzone.geometry.prisms import extrude, rectangle
from panelzone.grades import steel_of
from panelzone.model import joints, members, structure
from panelzone.model.given.settings import Settings
from panelzone.model.scene import Element, Scene
from panelzone.reader.bars import bars_of
from panelzone.reader.geometry import axis_of, frame_of, mesh_of
from panelzone.reader.objects import Bar, Joint, Member, Plate, Structure, later
from panelzone.reader.sections import grade_name, sections_of

_SAME_BOX = 0.1


def read_structure(scene: Scene, settings: Settings | None = None) -> Structure:
    """The columns, beams and joints of a scene from `read_ifc` or `panelzone.parametric`. No rule is run."""
    if not isinstance(scene, Scene):
        raise InputError(f"read_structure takes a Scene, such as read_ifc gives, not {type(scene).__name__}.")
    if not isinstance(settings, (Settings, type(None))):
        raise InputError(f"settings must come from load_settings or parse_settings, not {type(settings).__name__}.")
    settings = settings or Settings()
    assembled = assemble(scene, settings)
    return convert(assembled, settings, assembled.members, assembled.joints)


def convert(
    assembled: structure.AssembledStructure,
    settings: Settings,
    some_members: Iterable[members.Member],
    some_joints: Sequence[joints.Joint],
) -> Structure:
    """These members and joints, and the members of those joints."""
    converter = Converter(assembled, settings)
    wanted = {*some_members, *(member for joint in some_joints for member in _members_at(joint))}
    made = {member: converter.member(member) for member in assembled.members if member in wanted}
    return Structure(
        columns=tuple(member for member in made.values() if member.role == "column"),
        beams=tuple(member for member in made.values() if member.role == "beam"),
        joints=tuple(converter.joint(joint, tuple(made[each] for each in _members_at(joint))) for joint in some_joints),
        notices=tuple(dict.fromkeys(str(notice.message) for notice in (*assembled.scene.notices, *assembled.notices))),
    )


def _members_at(joint: joints.Joint) -> tuple[members.Member, ...]:
    segments = (joint.below, joint.above, *(end.beam for _, end in joint.ends))
    return tuple(dict.fromkeys(segment.member for segment in segments if segment))


class Converter:
    def __init__(self, assembled: structure.AssembledStructure, settings: Settings) -> None:
        self._bars, self._settings, self._geometry = assembled.scene.bars, settings, Geometry()
        self._parts: dict[Element, list[structure.Part]] = defaultdict(list)
        self.segments: dict[members.Member, list[members.Segment]] = defaultdict(list)
        self._hosted: dict[members.Member, list[int]] = defaultdict(list)
        for part in assembled.parts:
            self._parts[part.solid.element].append(part)
        for segment in assembled.segments:
            self.segments[segment.member].append(segment)
        for bar, host in enumerate(assembled.bar_hosts.tolist()):
            if host >= 0:
                self._hosted[assembled.members[host]].append(bar)

    def _parts_of(self, elements: Iterable[Element]) -> list[structure.Part]:
        return [part for element in dict.fromkeys(elements) for part in self._parts[element]]

    def member(self, member: members.Member) -> Member:
        segments, parts = self.segments[member], self._parts_of(member.elements)
        made: Member = Member(
            id=member.id,
            name=member.name,
            role=member.role,
            kind=member.kind,
            level=str(member.level),
            sections=later(sections_of, self._geometry, member, segments, parts, self._settings),
            grades=later(lambda: _grades(made)),
            frame=later(frame_of, member.frame),
            axis=later(axis_of, member.frame, member.length),
            meshes=later(_meshes, parts),
            bars=later(self.bars, member),
        )
        return made

    def bars(self, member: members.Member) -> tuple[Bar, ...]:
        return bars_of(self._bars, member, self.segments[member], self._hosted[member], self._settings)

    def joint(self, joint: joints.Joint, its_members: tuple[Member, ...] = ()) -> Joint:
        its_members = its_members or tuple(map(self.member, _members_at(joint)))
        column, frame = joint.below.member, later(frame_of, joint.frame)
        return Joint(column.id, column.name, str(joint.level), frame, its_members, later(self._plates, joint))

    def _plates(self, joint: joints.Joint) -> tuple[Plate, ...]:
        steel = [part.solid for part in self._parts_of(joint.elements) if part.substance == "steel"]
        items = [(solid.element, mesh) for solid in steel for mesh in solid.meshes if len(mesh.faces)]
        boxes = np.array([bounds_of(joint.frame.to_local(mesh.vertices)) for _, mesh in items])
        plates, used = [], set()
        for plate in joint.plates:
            misfits = abs(boxes - [plate.low, plate.high]).max(axis=(1, 2))
            outside = np.maximum(boxes[:, 0] - plate.low, plate.high - boxes[:, 1]).max(axis=1)
            # A plate that is fused into a member has no mesh of its own, and is given as its box.
            is_fused = misfits.min() > _SAME_BOX
            element, mesh = items[outside.argmin() if is_fused else misfits.argmin()]
            used.add(mesh)
            shape = later(mesh_of, _box(joint, plate) if is_fused else mesh, "steel")
            plates.append(Plate(element.id, element.name, plate.thickness, grade_name(plate.steel), shape))
        # The rules take some plates as a part of the section that they are welded to.
        of_members = {element for member in _members_at(joint) for element in member.elements}
        for solid in (solid for solid in steel if solid.element not in of_members):
            for mesh in (mesh for mesh in solid.meshes if mesh not in used):
                if (piece := self._geometry.piece(solid, [mesh])) and piece.form.is_flat:
                    element, thickness = solid.element, round(piece.form.size[0], 2)
                    grade = grade_name(steel_of(element, self._settings))
                    plates.append(Plate(element.id, element.name, thickness, grade, later(mesh_of, mesh, "steel")))
        return tuple(plates)


def _box(joint: joints.Joint, plate: joints.Plate) -> Mesh:
    (x0, y0, z0), (x1, y1, z1) = plate.low, plate.high
    origin = joint.frame.to_world([(x0 + x1) / 2, (y0 + y1) / 2, z0])
    return extrude(rectangle(x1 - x0, y1 - y0), origin, joint.frame.axes, z1 - z0)


def _meshes(parts: Sequence[structure.Part]) -> tuple[Any, ...]:
    return tuple(mesh_of(mesh, part.substance) for part in parts for mesh in part.solid.meshes if len(mesh.faces))


def _grades(member: Member) -> dict[str, tuple[str | None, ...]]:
    found: dict[str, dict[str | None, None]] = {"concrete": {}, "steel": {}}
    for section in member.sections:
        found[section.material][section.grade] = None
    found["bars"] = dict.fromkeys(bar.grade for bar in member.bars)
    return {material: tuple(grades) for material, grades in found.items()}
