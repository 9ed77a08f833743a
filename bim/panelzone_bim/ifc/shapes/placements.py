"""Where things are: points, directions, placements and mapping operators."""

from __future__ import annotations

import math

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import Unreadable, Unsupported
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.affine import IDENTITY, ORIGIN, UNTURNED, Affine, Axes, Vector, X, Y, Z
from panelzone_bim.ifc.shapes.indexed import point_list, segments_of
from panelzone_bim.ifc.step.records import UNSET, Entity, StepFile, members, number_or
from panelzone_bim.ifc.step.schemas import picker, position

_IN_SPACE = picker("IFCAXIS2PLACEMENT3D", "Location", "Axis", "RefDirection")
_IN_PLANE = picker("IFCAXIS2PLACEMENT2D", "Location", "RefDirection")
_LOCAL = picker("IFCLOCALPLACEMENT", "PlacementRelTo", "RelativePlacement")
_LOCAL_ORIGIN = position("IFCCARTESIANTRANSFORMATIONOPERATOR", "LocalOrigin")
_SQUARE = 1e-6  # the cosine of what is a right angle but for rounding


class Placements:
    """Everything is in file units, except that `world` ends in millimetres."""

    def __init__(self, step: StepFile, millimetres: float) -> None:
        self._step = step
        root = (affine.scaled(X, millimetres), affine.scaled(Y, millimetres), affine.scaled(Z, millimetres))
        self._parents: dict[str, tuple[Affine, int]] = {UNSET: ((root, ORIGIN), 0)}
        self._axes: dict[tuple[str, str], Axes] = {(UNSET, UNSET): UNTURNED}
        self._positions: dict[str, Affine] = {UNSET: IDENTITY}
        self._worlds: dict[str, Affine] = {}
        self._operator_axes: dict[tuple[str, ...], Axes] = {}

    def point(self, reference: str, kind: str = "IFCCARTESIANPOINT") -> Vector:
        coordinates = self._step.body(reference, kind)  # its only attribute
        values = coordinates[1:-1].split(",")
        if len(values) == 2:
            return (float(values[0]), float(values[1]), 0.0)
        x, y, z = values
        return (float(x), float(y), float(z))

    def direction(self, reference: str) -> Vector:
        return affine.unit(self.point(reference, "IFCDIRECTION"))

    def position(self, reference: str) -> Affine:
        """An IfcAxis2Placement, in two or three dimensions."""
        position = self._positions.get(reference)
        if position is None:
            kind, _, body = self._step.records[reference].partition("(")
            if kind == "IFCAXIS2PLACEMENT3D":
                location, z, x = _IN_SPACE(body.split(","))
            else:
                (location, x), z = _IN_PLANE(self._step.body(reference, "IFCAXIS2PLACEMENT2D").split(",")), UNSET
            axes = self._axes.get((z, x))
            if axes is None:
                axes = self._axes[z, x] = affine.right_handed(self._optional(z) or Z, self._optional(x))
            position = (axes, self.point(location))
            position = self._positions[reference] = IDENTITY if position == IDENTITY else position
        return position

    def operator(self, reference: str) -> Affine:
        """An IfcCartesianTransformationOperator, which may mirror and scale."""
        others = self._step.body(reference, "IFCCARTESIANTRANSFORMATIONOPERATOR").split(",")
        origin = others.pop(_LOCAL_ORIGIN)
        key = tuple(others)
        axes = self._operator_axes.get(key)
        if axes is None:
            axes = self._operator_axes[key] = self._mapping_axes(self._step.entity(reference))
        return axes, self.point(origin)

    def _mapping_axes(self, operator: Entity) -> Axes:
        scale = number_or(operator.Scale, 1.0)
        scale_y, scale_z = (number_or(operator.get(name), scale) for name in ("Scale2", "Scale3"))
        first, second = self._optional(operator.Axis1), self._optional(operator.Axis2)
        # As IfcBaseAxis has it: in a plane an unset axis follows the other, and in space y stays nearest to Y.
        if "3D" in operator.kind:
            second = second or Y
        elif second and not first:
            first = affine.cross(second, Z)
        x, y, z = affine.right_handed(self._optional(operator.get("Axis3")) or Z, first)
        if second and affine.dot(second, y) < -_SQUARE:
            scale_y = -scale_y
        if not scale * scale_y * scale_z:
            raise Unreadable(text("it is mapped with a scale of zero"))
        axes = (affine.scaled(x, scale), affine.scaled(y, scale_y), affine.scaled(z, scale_z))
        return UNTURNED if axes == UNTURNED else axes

    def _optional(self, reference: str) -> Vector | None:
        return None if reference == UNSET else self.direction(reference)

    def world(self, reference: str) -> Affine:
        """An object placement, from file units to world millimetres."""
        if reference == UNSET:
            return self._parents[UNSET][0]
        # Exporters give each bar a placement of its own, but most of them say the same.
        record = self._step.records[reference]
        world = self._worlds.get(record)
        if world is None:
            parent, relative = self._link(reference)
            outer = (self._parents.get(parent) or self._resolve(parent))[0]
            world = self._worlds[record] = affine.compose(outer, relative)
        return world

    def parent(self, reference: str) -> Affine:
        """The world transform of what this placement is relative to."""
        return self.world(self._link(reference)[0])

    def _resolve(self, reference: str) -> tuple[Affine, int]:
        chain: dict[str, Affine] = {}
        while reference not in self._parents:
            if reference in chain:
                raise Unreadable(text("its placement is relative to itself"))
            parent, chain[reference] = self._link(reference)
            reference = parent
        transform, depth = self._parents[reference]
        if depth + len(chain) >= limits.PLACEMENT_DEPTH:
            raise InputError(
                text(
                    "{name} nests placements deeper than the limit of {limit}.",
                    name=self._step.name,
                    limit=limits.PLACEMENT_DEPTH,
                )
            )
        for link, relative in reversed(chain.items()):
            transform, depth = self._parents[link] = affine.compose(transform, relative), depth + 1
        return transform, depth

    def _link(self, reference: str) -> tuple[str, Affine]:
        """What a placement is relative to, and how."""
        kind, _, body = self._step.records[reference].partition("(")
        if kind == "IFCLOCALPLACEMENT":
            parent, relative = _LOCAL(body.split(","))
            if relative != UNSET:
                return parent, self.position(relative)
        elif kind == "IFCGRIDPLACEMENT":
            entity = self._step.entity(reference)
            return self._on_grid(entity.PlacementLocation, entity.PlacementRefDirection)
        elif kind == "IFCLINEARPLACEMENT" and not body.endswith(UNSET):
            if "4X3" not in self._step.schema:
                # IFC4X1 and 4X2, for which ifcopenshell has no schema, end it with a position in the world.
                return UNSET, self.position(body[body.rindex(",") + 1 :])
            entity = self._step.entity(reference)
            return entity.PlacementRelTo, self.position(entity.CartesianPosition)
        raise Unsupported(text("this {entity}", entity=kind[:60]))

    def _on_grid(self, location: str, facing: str) -> tuple[str, Affine]:
        origin = self._crossing(location)
        axis, _ = members(self._step.entity(location).IntersectingAxes)
        if facing == UNSET:
            _, x = self.grid_line(axis, 0.0)
        elif self._step.kind(facing) == "IFCVIRTUALGRIDINTERSECTION":
            x = affine.minus(self._crossing(facing), origin)
        else:
            x = self.direction(facing)
        for grid in map(self._step.entity, self._step.of_kind("IFCGRID")):
            if any(axis in members(axes) for axes in (grid.UAxes, grid.VAxes, grid.WAxes)):
                return grid.ObjectPlacement, (affine.right_handed(Z, x), origin)
        raise Unreadable(text("it is placed on axes that belong to no grid"))

    def _crossing(self, reference: str) -> Vector:
        crossing = self._step.entity(reference, "IFCVIRTUALGRIDINTERSECTION")
        axes, offsets = crossing.IntersectingAxes, [*map(float, members(crossing.OffsetDistances)), 0.0]
        (a, u), (b, v) = (self.grid_line(axis, offset) for axis, offset in zip(members(axes), offsets))
        x, y, _ = affine.along(a, u, affine.cross(affine.minus(b, a), v)[2] / affine.cross(u, v)[2])
        return (x, y, offsets[2])

    def grid_line(self, axis: str, offset: float) -> tuple[Vector, Vector]:
        """A point on an axis that is moved to its left by `offset`, and its direction."""
        entity = self._step.entity(axis, "IFCGRIDAXIS")
        start, direction = self._straight_line(self._step.entity(entity.AxisCurve))
        direction = affine.scaled(direction, -1.0 if entity.SameSense == ".F." else 1.0)
        return affine.along(start, affine.cross(Z, direction), offset), direction

    def _straight_line(self, curve: Entity) -> tuple[Vector, Vector]:
        sense, points = 1.0, []
        if curve.kind == "IFCTRIMMEDCURVE":
            sense, curve = -1.0 if curve.SenseAgreement == ".F." else 1.0, self._step.entity(curve.BasisCurve)
        if curve.kind == "IFCLINE":
            direction = self.direction(self._step.entity(curve.Dir, "IFCVECTOR").Orientation)
            return self.point(curve.Pnt), affine.scaled(direction, sense)
        if curve.kind == "IFCPOLYLINE":
            points = list(map(self.point, members(curve.Points)))
        elif curve.kind == "IFCINDEXEDPOLYCURVE":
            listed = [(x, y, z) for x, y, z in point_list(self._step, curve.Points).tolist()]
            points = [point for _, corners in segments_of(listed, curve.Segments) for point in corners]
        if points:
            direction = affine.unit(affine.minus(points[-1], points[0]))
            strays = (math.hypot(*affine.cross(affine.minus(point, points[0]), direction)) for point in points)
            if max(strays) <= _SQUARE * math.dist(points[0], points[-1]):
                return points[0], affine.scaled(direction, sense)
        raise Unsupported(text("a grid axis that is not a straight line"))
