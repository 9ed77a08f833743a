"""What StartParam and EndParam leave of a swept bar.

Few exporters give them the meaning that IFC does: most write some measure of the whole curve. A bar is cut only where
they can be nothing but the curve's own parameters.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.text import text
from panelzone_bim.ifc.problems import Unreadable
from panelzone_bim.ifc.shapes import arcs
from panelzone_bim.ifc.shapes.affine import Vector
from panelzone_bim.ifc.shapes.geometry import Geometry
from panelzone_bim.ifc.shapes.indexed import point_list, segments_of
from panelzone_bim.ifc.step.records import UNSET, members, typed

CUT = text("these bars are shorter than their curves, as their StartParam and EndParam say")
UNEXPLAINED = text("the EndParam of these bars fits no measure of their curves, and the whole curves were read")
_UNCLEAR = text(
    "its StartParam and EndParam cut its curve short, but where is not clear; export the bar's true centreline"
)
_LENGTH_UNITS = (1.0, 1000.0, 304.8)  # mm; Revit works in feet whatever the file is in
_SAME = 2e-3  # as a share; a faceted arc is a little short
_EXACT = 1e-6


class _Span(NamedTuple):
    """One line or arc of a curve."""

    length: float
    parameter: float  # how far the curve's parameter runs along it, as IFC defines that
    turn: float = 0.0  # radians


def kept_stretch(geometry: Geometry, curve: str, start: str, end: str) -> tuple[tuple[float, float] | None, str]:
    """From where to where the bar runs along its curve, or None for all of it; and what to tell the user."""
    kind = geometry.step.kind(curve)
    first = 0.0 if start == UNSET else float(typed(start)[1])
    last = math.inf if end == UNSET else float(typed(end)[1])
    if not first and (last == math.inf or (last == 1 and kind != "IFCCIRCLE")):
        return None, ""
    spans = list(_spans(geometry, curve))
    distances = [0.0, *itertools.accumulate(span.length for span in spans)]
    is_length = "IFCLENGTHMEASURE" in (typed(start)[0], typed(end)[0])
    parameters = distances if is_length else [0.0, *itertools.accumulate(span.parameter for span in spans)]
    total = parameters[-1]
    if not first and any(math.isclose(last, whole, rel_tol=_SAME) for whole in (total, *_wholes(geometry, spans))):
        return None, ""
    last = total if last == math.inf else last
    if last > total * (1 + _SAME):
        # They are not the curve's parameters, but a start past the first, or an end that is a length, may mean a cut.
        return None, UNEXPLAINED if first > 1 or distances[-1] / 10 < last < distances[-1] else ""
    # Exporters disagree on the parameter within a curve of several pieces, and some take it to run from 0 to 1.
    at_joints = all(np.isclose(parameters, value, rtol=_EXACT, atol=_EXACT).any() for value in (first, last))
    is_plain = (len(spans) == 1 and "SPLINE" not in kind) or (kind == "IFCPOLYLINE" and last > 1)
    if not (0 <= first < last and (is_length or is_plain or at_joints)):
        raise Unreadable(_UNCLEAR)
    near, far = np.interp([first, last], parameters, distances).tolist()
    return (near, far), CUT


def cut_to(points: Floats, stretch: tuple[float, float]) -> Floats:
    """The part of a polyline between two distances along it."""
    distances = np.concatenate([[0.0], np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()])
    kept = [stretch[0], *distances[(distances > stretch[0]) & (distances < stretch[1])], stretch[1]]
    return np.column_stack([np.interp(kept, distances, axis) for axis in points.T])


def _wholes(geometry: Geometry, spans: list[_Span]) -> Iterator[float]:
    """Each way in which exporters measure a whole curve."""
    scales = [1.0, *(geometry.units.length / unit for unit in _LENGTH_UNITS)]
    lines, turn = [span.length for span in spans if not span.turn], sum(span.turn for span in spans)
    yield len(spans)
    yield from (sum(span.length for span in spans) * scale for scale in scales)
    for straight in (len(lines), *(sum(lines) * scale for scale in scales)):
        yield from (straight + turn, straight + math.degrees(turn))


def _spans(geometry: Geometry, reference: str) -> Iterator[_Span]:
    """The curve has been read once already, so it is sound and is no part of itself."""
    step, curves = geometry.step, geometry.bar_curves
    curve = step.entity(reference)
    if curve.kind == "IFCPOLYLINE":
        yield from _lines([geometry.placements.point(point) for point in members(curve.Points)])
    elif curve.kind == "IFCINDEXEDPOLYCURVE":
        points = [(x, y, z) for x, y, z in point_list(step, curve.Points).tolist()]
        for is_arc, corners in segments_of(points, curve.Segments):
            circle = arcs.circle_through(*corners) if is_arc else None
            if circle:
                first, middle, last = corners
                length = _length(arcs.arc_through(first, middle, last, arcs.BAR_STEP))
                yield _Span(length, circle[3] / geometry.units.angle, circle[3])
            else:
                yield from _lines(corners)
    elif curve.kind.endswith("COMPOSITECURVE"):
        for segment in map(step.entity, members(curve.Segments)):
            spans = list(_spans(geometry, segment.ParentCurve))[:: -1 if segment.SameSense == ".F." else 1]
            if segment.get("ParamLength") != UNSET:
                scale = float(segment.ParamLength) / sum(span.parameter for span in spans)
                spans = [span._replace(parameter=span.parameter * scale) for span in spans]
            yield from spans
    elif "SPLINE" in curve.kind:
        knots = [float(knot) for knot in members(curve.Knots)]
        yield _Span(_length(curves.points(reference)), knots[-1] - knots[0])
    elif curve.kind == "IFCTRIMMEDCURVE" and (line := step.entity(curve.BasisCurve)).kind == "IFCLINE":
        length = _length(curves.points(reference))
        yield _Span(length, length / float(step.entity(line.Dir).Magnitude))
    else:
        conic = step.entity(curve.BasisCurve) if curve.kind == "IFCTRIMMEDCURVE" else curve
        points, radius = curves.points(reference), float(conic.Radius if conic.kind == "IFCCIRCLE" else conic.SemiAxis1)
        turn = sum(2 * math.asin(min(chord / (2 * radius), 1.0)) for chord in map(math.dist, points, points[1:]))
        yield _Span(_length(points), turn / geometry.units.angle, turn)


def _lines(points: list[Vector]) -> list[_Span]:
    return [_Span(length, 1.0) for length in map(math.dist, points, points[1:])]


def _length(points: list[Vector]) -> float:
    return sum(map(math.dist, points, points[1:]))
