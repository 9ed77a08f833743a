"""Where things are: points, directions, placements and mapping operators."""

from __future__ import annotations

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import Unreadable, Unsupported
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.affine import IDENTITY, ORIGIN, UNTURNED, Affine, Axes, Vector, X, Y, Z
from panelzone_bim.ifc.step.records import UNSET, StepFile, members, number_or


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
        values = self._step.body(reference, kind)[1:-1].split(",")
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
            fields = self._step.body(reference, "IFCAXIS2PLACEMENT").split(",")
            key = (fields[1], fields[2]) if len(fields) == 3 else (UNSET, fields[1])
            axes = self._axes.get(key)
            if axes is None:
                axes = self._axes[key] = affine.right_handed(self._optional(key[0]) or Z, self._optional(key[1]))
            position = (axes, self.point(fields[0]))
            position = self._positions[reference] = IDENTITY if position == IDENTITY else position
        return position

    def operator(self, reference: str) -> Affine:
        """An IfcCartesianTransformationOperator, which may mirror and scale."""
        x, y, origin, *others = self._step.body(reference, "IFCCARTESIANTRANSFORMATIONOPERATOR").split(",")
        key = (x, y, *others)
        axes = self._operator_axes.get(key)
        if axes is None:
            axes = self._operator_axes[key] = self._mapping_axes(x, y, others)
        return axes, self.point(origin)

    def _mapping_axes(self, first: str, second: str, others: list[str]) -> Axes:
        scale = number_or(others[0], 1.0)
        plane_and_uneven = len(others) == 2 and others[1][0] not in "#$"
        third, scales = (UNSET, others[1:]) if plane_and_uneven else ([*others, UNSET][1], others[2:])
        scale_y, scale_z = (number_or(field, scale) for field in [*scales, UNSET, UNSET][:2])
        x, y, z = affine.right_handed(self._optional(third) or Z, self._optional(first))
        if second != UNSET and affine.dot(self.direction(second), y) < 0:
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
        kind, fields = self._step.entity(reference)
        if kind == "IFCLOCALPLACEMENT" and fields[1] != UNSET:
            return fields[0], self.position(fields[1])
        if kind == "IFCGRIDPLACEMENT":
            return self._on_grid(fields[-2], fields[-1])
        if kind == "IFCLINEARPLACEMENT" and fields[-1] != UNSET:
            return fields[0] if len(fields) == 3 else UNSET, self.position(fields[-1])
        raise Unsupported(text("this {entity}", entity=kind[:60]))

    def _on_grid(self, location: str, facing: str) -> tuple[str, Affine]:
        origin = self._crossing(location)
        if facing != UNSET and self._step.kind(facing) == "IFCVIRTUALGRIDINTERSECTION":
            x: Vector | None = affine.minus(self._crossing(facing), origin)
        else:
            x = self._optional(facing)
        axis = members(self._step.fields(location)[0])[0]
        for grid in self._step.of_kind("IFCGRID"):
            fields = self._step.fields(grid)
            if any(axis in members(axes) for axes in fields[7:10]):
                return fields[5], (affine.right_handed(Z, x), origin)
        raise Unreadable(text("it is placed on axes that belong to no grid"))

    def _crossing(self, reference: str) -> Vector:
        axes, distances = self._step.fields(reference, "IFCVIRTUALGRIDINTERSECTION")
        offsets = [*map(float, members(distances)), 0.0]
        (a, u), (b, v) = (self._grid_line(axis, offset) for axis, offset in zip(members(axes), offsets))
        x, y, _ = affine.along(a, u, affine.cross(affine.minus(b, a), v)[2] / affine.cross(u, v)[2])
        return (x, y, offsets[2])

    def _grid_line(self, axis: str, offset: float) -> tuple[Vector, Vector]:
        _, curve, same_sense = self._step.fields(axis, "IFCGRIDAXIS")
        kind, fields = self._step.entity(curve)
        if kind == "IFCPOLYLINE" and len(members(fields[0])) == 2:
            start, end = map(self.point, members(fields[0]))
            direction = affine.unit(affine.minus(end, start))
        elif kind == "IFCLINE":
            start, direction = self.point(fields[0]), self.direction(self._step.fields(fields[1], "IFCVECTOR")[0])
        else:
            raise Unsupported(text("a grid axis that is not a straight line"))
        left = affine.cross(Z, direction)
        return affine.along(start, left, -offset if same_sense == ".F." else offset), direction
