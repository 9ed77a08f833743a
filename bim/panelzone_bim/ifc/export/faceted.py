"""Bodies given by their faces."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from panelzone.geometry.meshes import Floats, Mesh
from panelzone.geometry.prisms import Prism
from panelzone.geometry.triangulation import Face
from panelzone_bim.ifc.export.step_file import StepFile, refs

FACETED_KINDS = {"brep": "Brep", "surface": "SurfaceModel", "triangulated": "Tessellation", "polygonal": "Tessellation"}


def faceted_item(step: StepFile, style: str, mesh: Mesh) -> str:
    if style == "triangulated":
        triangles = refs(_indexes(face) for face in mesh.faces.tolist())
        return step.add(f"IFCTRIANGULATEDFACESET({step.point_list(mesh.vertices)},$,.T.,{triangles},$)")
    faces = _prism_faces(mesh) if isinstance(mesh, Prism) else [[face] for face in mesh.faces.tolist()]
    if style == "polygonal":
        indexed = refs(_indexed_face(step, face) for face in faces)
        return step.add(f"IFCPOLYGONALFACESET({step.point_list(mesh.vertices)},.T.,{indexed},$)")
    shell = _faces(step, mesh.vertices, faces)
    if style == "surface":
        return step.add(f"IFCFACEBASEDSURFACEMODEL(({step.add(f'IFCCONNECTEDFACESET({shell})')}))")
    return step.add(f"IFCFACETEDBREP({step.add(f'IFCCLOSEDSHELL({shell})')})")


def _prism_faces(prism: Prism) -> list[Face]:
    outer, count = len(prism.profile.outer), len(prism.profile.points)
    loops = [loop for loop in (list(range(outer)), list(range(count - 1, outer - 1, -1))) if loop]
    sides: list[Face] = [[[i, j, j + count, i + count]] for i, j in prism.profile.edges]
    return [[loop[::-1] for loop in loops], [[i + count for i in loop] for loop in loops], *sides]


def _indexes(loop: Iterable[int]) -> str:
    return refs(str(index + 1) for index in loop)


def _indexed_face(step: StepFile, face: Face) -> str:
    if len(face) == 1:
        return step.add(f"IFCINDEXEDPOLYGONALFACE({_indexes(face[0])})")
    return step.add(f"IFCINDEXEDPOLYGONALFACEWITHVOIDS({_indexes(face[0])},{refs(map(_indexes, face[1:]))})")


def _faces(step: StepFile, vertices: Floats, faces: Sequence[Face]) -> str:
    points = [step.point(vertex) for vertex in vertices.tolist()]
    written = []
    for face in faces:
        loops = [step.add(f"IFCPOLYLOOP({refs(points[i] for i in loop)})") for loop in face]
        bounds = [step.add(f"IFCFACE{'' if i else 'OUTER'}BOUND({loop},.T.)") for i, loop in enumerate(loops)]
        written.append(step.add(f"IFCFACE({refs(bounds)})"))
    return refs(written)
