"""Columns, beams, plates and slabs as IFC products."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from panelzone.detailing.placing import global_id, turned
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Mesh
from panelzone.geometry.prisms import Prism, moved_mesh
from panelzone.model.scene import Element, Solid
from panelzone_bim.ifc.export.extrusions import Extrusions, plates_of
from panelzone_bim.ifc.export.faceted import FACETED_KINDS, faceted_item
from panelzone_bim.ifc.export.project import Contents
from panelzone_bim.ifc.export.step_file import label

_CLASSES = {
    "column": "IFCCOLUMN",
    "beam": "IFCBEAM",
    "member": "IFCMEMBER",
    "plate": "IFCPLATE",
    "slab": "IFCSLAB",
    "wall": "IFCWALL",
    "footing": "IFCFOOTING",
    "accessory": "IFCDISCRETEACCESSORY",
}
_PROXY = "IFCBUILDINGELEMENTPROXY"
# By category and whether it is steel.
_MISLEADING = {
    ("column", False): _PROXY,
    ("column", True): "IFCMEMBER",
    ("beam", False): "IFCSLAB",
    ("beam", True): _PROXY,
    ("plate", True): "IFCCOLUMN",
}
_LAST_ATTRIBUTE_IN_2X3 = {"IFCSLAB": ",$", "IFCFOOTING": ",.NOTDEFINED.", _PROXY: ",$"}
_TYPED = ("IFCCOLUMN", "IFCBEAM", "IFCPLATE")
# Concrete is see-through, so that a viewer shows the steel and the bars.
_COLOURS = {True: ("0.35,0.45,0.6", "0."), False: ("0.75,0.75,0.72", "0.6")}


class SolidWriter:
    def __init__(self, project: Contents, solids: Sequence[Solid]) -> None:
        self._project, self._step = project, project.step
        self._style = project.step.encoding.members
        self._extrusions = Extrusions(project.step)
        self._types: dict[tuple[str, str], str] = {}
        self._tools = [s for s in solids if self._style == "cut" and _is_steel(s) and s.element.category != "plate"]
        self._tool_bounds = np.array([tool.bounds for tool in self._tools]).reshape(-1, 2, 3)

    def write(self, solid: Solid) -> None:
        step, element, first = self._step, solid.element, solid.meshes[0]
        origin = first.frame.origin if isinstance(first, Prism) else first.vertices[0]
        frame = CoordinateSystem(origin, turned(math.degrees(math.atan2(solid.x_axis[1], solid.x_axis[0]))))
        floor, height = self._project.floor_of(element)
        placement = step.placement(floor, step.axes(origin - (0, 0, height), frame.axes))
        meshes = [_in_frame(mesh, frame) for mesh in solid.meshes]
        if self._style in ("multi-solid", "welded"):
            meshes = [piece for mesh in meshes for piece in (plates_of(mesh) if isinstance(mesh, Prism) else [mesh])]
        if self._style == "welded" and len(meshes) > 1:
            self._assembly(element, placement, meshes)
            return
        ifc_class = _CLASSES.get(element.category, _PROXY)
        if step.encoding.misleading_classes:
            ifc_class = _MISLEADING.get((element.category, _is_steel(solid)), ifc_class)
        self._product(ifc_class, element, placement, self._body(meshes, self._tools_in(solid, frame)))

    def _product(self, ifc_class: str, element: Element, placement: str, body: str, contain: bool = True) -> str:
        rest = _LAST_ATTRIBUTE_IN_2X3.get(ifc_class, "") if self._step.is_2x3 else ",$"
        product = self._project.product(ifc_class, element, placement, body, rest, contain)
        if element.type_name and ifc_class in _TYPED:
            key = (ifc_class, element.type_name)
            if key not in self._types:
                root = self._project.root(element.type_name)
                self._types[key] = self._step.add(f"{ifc_class}TYPE({root},$,$,$,$,$,.NOTDEFINED.)")
            self._project.give_type(product, self._types[key])
        return product

    def _assembly(self, element: Element, placement: str, meshes: Sequence[Mesh]) -> None:
        """The assembly keeps the member's id and name."""
        whole = self._project.product("IFCELEMENTASSEMBLY", element, placement, "", ",.FACTORY.,.NOTDEFINED.")
        plates = []
        for number, mesh in enumerate(meshes, 1):
            id, name = global_id(f"{element.id}/{number}"), f"{element.name} plate {number}"
            part, within = element._replace(id=id, name=name, type_name=""), self._step.axes()
            body = self._body([mesh], [])
            plates.append(self._product("IFCPLATE", part, self._step.placement(placement, within), body, contain=False))
        self._project.aggregate(whole, plates)

    def _tools_in(self, solid: Solid, frame: CoordinateSystem) -> list[Prism]:
        """The steel members that run into this concrete."""
        if not self._tools or _is_steel(solid):
            return []
        low, high = solid.bounds
        meets = ((self._tool_bounds[:, 0] < high - 1) & (self._tool_bounds[:, 1] > low + 1)).all(axis=1)
        meshes = (_in_frame(mesh, frame) for index in np.flatnonzero(meets) for mesh in self._tools[index].meshes)
        return [mesh for mesh in meshes if isinstance(mesh, Prism)]

    def _body(self, meshes: Sequence[Mesh], tools: list[Prism]) -> str:
        step, style = self._step, self._style
        prisms = [mesh for mesh in meshes if isinstance(mesh, Prism)]
        if style not in FACETED_KINDS and len(prisms) < len(meshes):
            style = "surface" if step.is_2x3 else "triangulated"
        if style in FACETED_KINDS:
            kind, items = FACETED_KINDS[style], [faceted_item(step, style, mesh) for mesh in meshes]
        elif style == "clipped":
            kind, items = "Clipping", [self._extrusions.clipped(prism) for prism in prisms]
        else:
            kind, items = "CSG" if tools else "SweptSolid", [self._extrusions.cut(prism, tools) for prism in prisms]
        for item, prism in zip(items, prisms):
            step.add(f"IFCSTYLEDITEM({item},({self._colour(prism.is_steel)}),$)")
        if style == "mapped":
            kind, items = "MappedRepresentation", [step.mapped_item(step.representation_map(kind, items), (0, 0, 0))]
        return step.representation(kind, items)

    def _colour(self, is_steel: bool) -> str:
        step, (rgb, transparency) = self._step, _COLOURS[is_steel]
        colour = step.shared(f"IFCCOLOURRGB($,{rgb})")
        rendering = step.shared(f"IFCSURFACESTYLERENDERING({colour},{transparency},$,$,$,$,$,$,.NOTDEFINED.)")
        style = step.shared(f"IFCSURFACESTYLE({label('Steel' if is_steel else 'Concrete')},.BOTH.,({rendering}))")
        return step.shared(f"IFCPRESENTATIONSTYLEASSIGNMENT(({style}))") if step.is_2x3 else style


def _is_steel(solid: Solid) -> bool:
    return isinstance(solid.meshes[0], Prism) and solid.meshes[0].is_steel


def _in_frame(mesh: Mesh, frame: CoordinateSystem) -> Mesh:
    return moved_mesh(mesh, frame.axes.T, -frame.origin @ frame.axes.T)
