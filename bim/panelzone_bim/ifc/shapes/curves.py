"""IFC curves as polylines, in file units."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Union

import numpy as np

from panelzone.model.text import text
from panelzone.reuse import Memo
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import Unreadable, Unsupported
from panelzone_bim.ifc.shapes import affine, arcs
from panelzone_bim.ifc.shapes.affine import Vector
from panelzone_bim.ifc.shapes.indexed import point_list, segments_of
from panelzone_bim.ifc.shapes.placements import Placements
from panelzone_bim.ifc.step.records import Entity, StepFile, flat, members, typed
from panelzone_bim.ifc.step.units import Units

_SAME_POINT = 0.01  # mm
_WIDEST_GAP = 5.0  # mm, between the segments of a composite curve
_SAMPLES_PER_SPAN = 12
_DEGREE = math.radians(1)
_Trimming = tuple[tuple[Union[Vector, float], ...], int]  # a point or a parameter for each end, and the sense


class _Gap(Unreadable):
    pass


class Curves:
    def __init__(self, step: StepFile, placements: Placements, units: Units, facet: float) -> None:
        self._step = step
        self._placements = placements
        self._units = units
        self._facet = facet
        self._budget = 0
        self._trimmings: Memo[tuple[str, ...], _Trimming] = Memo(lambda key: self._trimming(*key))
        self._bends: Memo[Any, list[Vector]] = Memo(lambda key: _bend(*key, facet=facet))
        self.tolerance = _SAME_POINT / units.length

    def points(self, reference: str) -> list[Vector]:
        self._budget = limits.CURVE_POINTS
        try:
            points = self._curve(reference, self._units.angle, 0)
        except _Gap:
            # Some exporters trim in degrees and declare radians, or the reverse. Only the true unit closes the gaps.
            points = self._curve(reference, 1.0 if self._units.angle == _DEGREE else _DEGREE, 0)
        return arcs.without_repeats(points, self.tolerance)

    def indexed(self, points: Sequence[Vector], segments: str) -> list[Vector]:
        path: list[Vector] = []
        for is_arc, corners in segments_of(points, segments):
            if is_arc:
                first, middle, last = corners
                corners = arcs.arc_through(first, middle, last, self._facet)
            path += corners
        return path

    def _curve(self, reference: str, angle: float, depth: int) -> list[Vector]:
        curve = self._step.entity(reference)
        kind = curve.kind
        if kind == "IFCPOLYLINE":
            points = list(map(self._placements.point, members(curve.Points)))
        elif kind == "IFCTRIMMEDCURVE":
            trimming = self._trimmings[curve.Trim1, curve.Trim2, curve.SenseAgreement, curve.MasterRepresentation]
            points = self._trimmed(self._step.entity(curve.BasisCurve), trimming, angle)
        elif kind == "IFCINDEXEDPOLYCURVE":
            listed = point_list(self._step, curve.Points).tolist()
            points = self.indexed([(x, y, z) for x, y, z in listed], curve.Segments)
        elif kind in ("IFCCOMPOSITECURVE", "IFC2DCOMPOSITECURVE"):
            points = self._composite(members(curve.Segments), angle, depth)
        elif kind in ("IFCCIRCLE", "IFCELLIPSE"):
            points = arcs.arc(*self._conic(curve), 0.0, math.tau, self._facet)
        elif kind.endswith("BSPLINECURVEWITHKNOTS"):
            points = self._spline(curve)
        else:
            raise Unsupported(kind[:60])
        self._budget -= len(points)
        if self._budget < 0:
            raise Unreadable(text("a curve has more than {limit:,} points", limit=limits.CURVE_POINTS))
        return points

    def _composite(self, segments: list[str], angle: float, depth: int) -> list[Vector]:
        if depth >= limits.NESTING:
            raise Unreadable(text("its curve is a part of itself"))
        path: list[Vector] = []
        for index, segment in enumerate(map(self._step.entity, segments)):
            if not segment.kind.endswith("COMPOSITECURVESEGMENT"):
                raise Unsupported(segment.kind[:60])
            piece = self._curve(segment.ParentCurve, angle, depth + 1)
            if segment.SameSense == ".F.":
                piece.reverse()
            if path and not math.dist(path[-1], piece[0]) <= self.tolerance:
                self._turn_to_meet(path, piece, may_turn_path=index == 1)
            path += piece
        return path

    def _turn_to_meet(self, path: list[Vector], piece: list[Vector], *, may_turn_path: bool) -> None:
        """Sense flags are often wrong, so the ends that meet decide."""
        gap, turn_path, turn_piece = min(
            (math.dist(path[0 if turn_path else -1], piece[-1 if turn_piece else 0]), turn_path, turn_piece)
            for turn_path in {False, may_turn_path}
            for turn_piece in (False, True)
        )
        if not gap * self._units.length <= _WIDEST_GAP:
            raise _Gap(text("the segments of its curve do not meet"))
        if turn_path:
            path.reverse()
        if turn_piece:
            piece.reverse()
        if gap * self._units.length < 1:
            piece[0] = path[-1]

    def _conic(self, conic: Entity) -> tuple[Vector, Vector, Vector]:
        (x, y, _), centre = self._placements.position(conic.Position)
        first, second = (conic.Radius,) * 2 if conic.kind == "IFCCIRCLE" else (conic.SemiAxis1, conic.SemiAxis2)
        return centre, affine.scaled(x, float(first)), affine.scaled(y, float(second))

    def on_line(self, line: Entity, trims: Sequence[Vector | float]) -> list[Vector]:
        vector = self._step.entity(line.Dir, "IFCVECTOR")
        start, heading = self._placements.point(line.Pnt), self._placements.direction(vector.Orientation)
        return [t if isinstance(t, tuple) else affine.along(start, heading, t * float(vector.Magnitude)) for t in trims]

    def _trimmed(self, basis: Entity, trimming: _Trimming, angle: float) -> list[Vector]:
        trims, sense = trimming
        if basis.kind == "IFCLINE":
            return self.on_line(basis, trims)
        if basis.kind not in ("IFCCIRCLE", "IFCELLIPSE"):
            raise Unsupported(text("a trimmed {entity}", entity=basis.kind[:60]))
        centre, u, v = self._conic(basis)
        if isinstance(trims[0], tuple) or isinstance(trims[1], tuple):
            trims = tuple(_angle_of(t, centre, u, v) / angle if isinstance(t, tuple) else t for t in trims)
        x, y, z = centre
        return [(x + dx, y + dy, z + dz) for dx, dy, dz in self._bends[u, v, trims, sense, angle]]

    def _trimming(self, first: str, last: str, sense: str, master: str) -> _Trimming:
        trims = tuple(self._trim(field, master == ".PARAMETER.") for field in (first, last))
        return trims, -1 if sense == ".F." else 1

    def _trim(self, field: str, prefer_parameter: bool) -> Vector | float:
        choices = sorted(members(field), key=lambda choice: choice.startswith("#") == prefer_parameter)
        return self._placements.point(choices[0]) if choices[0].startswith("#") else float(typed(choices[0])[1])

    def _spline(self, spline: Entity) -> list[Vector]:
        from scipy.interpolate import BSpline

        degree = int(spline.Degree)
        controls = np.array([self._placements.point(point) for point in members(spline.ControlPointsList)])
        repeats = [int(count) for count in flat(spline.KnotMultiplicities)]
        if not 0 < degree < 20 or min(repeats) < 1 or sum(repeats) != len(controls) + degree + 1:
            raise Unreadable(text("the knots of its spline do not fit its points"))
        knots = np.repeat(np.array(flat(spline.Knots), dtype=float), repeats)
        weights = np.array(members(spline.get("WeightsData")) or ["1"] * len(controls), dtype=float)[:, None]
        spans = np.unique(knots[degree:-degree])
        samples = (len(spans) - 1) * (_SAMPLES_PER_SPAN if degree > 1 else 1) + 1
        at = np.interp(np.linspace(0, len(spans) - 1, samples), np.arange(len(spans)), spans)
        weighted = BSpline(knots, np.hstack([controls * weights, weights]), degree)(at)
        return [(x, y, z) for x, y, z in (weighted[:, :3] / weighted[:, 3:]).tolist()]


def _bend(u: Vector, v: Vector, trims: Any, sense: int, angle: float, *, facet: float) -> list[Vector]:
    """A trimmed circle or ellipse about the origin."""
    if angle == 1.0 and max(map(abs, trims)) > 2.01 * math.tau:
        angle = _DEGREE
    sweep = (sense * (trims[1] - trims[0]) * angle) % math.tau
    return arcs.arc(affine.ORIGIN, u, v, trims[0] * angle, sense * (sweep if sweep > 1e-9 else math.tau), facet)


def _angle_of(point: Vector, centre: Vector, u: Vector, v: Vector) -> float:
    offset = affine.minus(point, centre)
    return math.atan2(affine.dot(offset, v) / affine.dot(v, v), affine.dot(offset, u) / affine.dot(u, u))
