"""Finding the swept bodies that are other bodies moved, so that only one of each is read.

Exporters write each bar of a set in full. Two bodies are alike if their records say the same but for the numbers that
they refer to, and all their points differ by one translation. Whatever is in doubt is left to be read by itself.
"""

from __future__ import annotations

import contextlib
import itertools
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats, Ints
from panelzone_bim.ifc.shapes.affine import Vector
from panelzone_bim.ifc.step.index import Index
from panelzone_bim.ifc.step.reals import reals

_DISKS = ("IFCSWEPTDISKSOLID", "IFCSWEPTDISKSOLIDPOLYGONAL")
_OTHER, _PART, _CONTEXT, _POINT, _POINT_LIST = range(5)
_PLACING = (_POINT, _POINT_LIST)
_ROLES = {
    # Moving all the points of one of these moves it, and does nothing else.
    _PART: (
        "IFCPRODUCTDEFINITIONSHAPE", "IFCSHAPEREPRESENTATION", *_DISKS, "IFCINDEXEDPOLYCURVE", "IFCPOLYLINE",
        "IFCCOMPOSITECURVE", "IFCCOMPOSITECURVESEGMENT", "IFCTRIMMEDCURVE", "IFCCIRCLE", "IFCLINE", "IFCVECTOR",
        "IFCDIRECTION", "IFCAXIS2PLACEMENT3D",
    ),
    _POINT: ("IFCCARTESIANPOINT",),
    _POINT_LIST: ("IFCCARTESIANPOINTLIST3D",),
    _CONTEXT: ("IFCGEOMETRICREPRESENTATIONCONTEXT", "IFCGEOMETRICREPRESENTATIONSUBCONTEXT"),
}  # fmt: skip
_AT_THE_ORIGIN = b"IFCCIRCLE($"
_DEEPEST = 10  # from a shape to the centre of a bend is eight
_BATCH = 1000  # bodies
_MOST_TEXT = 20_000  # bytes for each body of a batch, on average


class Copy(NamedTuple):
    original: str
    source: Vector  # a point of the original
    target: Vector  # and the same point of the copy

    def moved(self, point: Vector) -> Vector:
        (x, y, z), (_, (a, b, c), (u, v, w)) = point, self
        return (x - a + u, y - b + v, z - c + w)


def likeness(points: Floats, grid: float) -> bytes:
    """The same for points that are alike to within 1 / `grid`."""
    return (np.rint(points * grid) + 0.0).tobytes()


def find_copies(index: Index, grid: float) -> dict[str, Copy]:
    """By reference: of products' whole shapes, and of the swept disks in those that are no copies."""
    finder, disks = _Finder(index, grid), index.rows_of(*_DISKS)
    if len(disks):
        finder.compare(index.rows_of("IFCPRODUCTDEFINITIONSHAPE"))
        finder.compare(disks[~finder.in_a_copy[disks]])
    return finder.copies


class _Finder:
    def __init__(self, index: Index, grid: float) -> None:
        self._index, self._grid = index, grid
        self._roles = np.full(len(index) + 1, _OTHER, np.uint8)  # the last is for what is missing
        for role, kinds in _ROLES.items():
            self._roles[index.rows_of(*kinds)] = role
        self._patterns: dict[bytes, int] = defaultdict(itertools.count().__next__)
        self._originals: dict[tuple[bytes, bytes], tuple[str, Vector]] = {}
        self.copies: dict[str, Copy] = {}
        self.in_a_copy = np.zeros(len(index), bool)

    def compare(self, bodies: Ints) -> None:
        for first in range(0, len(bodies), _BATCH):
            with contextlib.suppress(ValueError):  # a damaged number is reported when its body is read
                self._compare(bodies[first : first + _BATCH])

    def _compare(self, bodies: Ints) -> None:
        rows, owners = self._parts(bodies)
        has_points = np.isin(self._roles[rows], _PLACING)
        if not has_points.any():
            return
        points, counts = self._points(rows[has_points])
        sizes = np.bincount(owners[has_points], counts, len(bodies)).astype(np.intp)
        point_ends, part_ends = sizes.cumsum(), np.bincount(owners, minlength=len(bodies)).cumsum()
        firsts = points.take(point_ends - sizes, axis=0, mode="clip")
        forms = _pieces(likeness(points - firsts.repeat(sizes, axis=0), self._grid), point_ends * points.strides[0])
        said = self._said(rows, counts)
        keys = zip(_pieces(said.tobytes(), part_ends * said.strides[0]), forms)
        is_copy = []
        for body, key, (x, y, z) in zip(self._index.references(bodies), keys, firsts.tolist()):
            original, source = self._originals.setdefault(key, (body, (x, y, z)))
            is_copy.append(original != body and bool(key[1]))
            if is_copy[-1]:
                self.copies[body] = Copy(original, source, (x, y, z))
        self.in_a_copy[rows[np.array(is_copy)[owners]]] = True

    def _parts(self, bodies: Ints) -> tuple[Ints, Ints]:
        """The rows that make up each body in turn, and whose each is. One with a part of any other class has none."""
        rows, owners = [bodies], [np.arange(len(bodies))]
        is_plain, budget = np.ones(len(bodies), bool), _MOST_TEXT * _BATCH
        for _ in range(_DEEPEST):
            roles = self._roles[rows[-1]]
            is_plain[owners[-1][roles == _OTHER]] = False
            budget -= self._index.sizes(rows[-1][is_plain[owners[-1]] & (roles != _CONTEXT)]).sum()
            if budget < 0:  # parts that are shared, or are parts of themselves, could multiply without end
                raise ValueError("too large")
            leads_on = is_plain[owners[-1]] & (roles == _PART)
            parts, counts = self._index.referred_to(rows[-1][leads_on])
            rows.append(parts)
            owners.append(owners[-1][leads_on].repeat(counts))
            if not len(parts):
                break
        is_plain[owners[-1]] = False
        all_rows, all_owners = np.concatenate(rows), np.concatenate(owners)
        order = np.argsort(all_owners, kind="stable")
        order = order[is_plain[all_owners[order]]]
        return all_rows[order], all_owners[order]

    def _said(self, rows: Ints, point_counts: Ints) -> Ints:
        """For each row, all that it says other than where its points are: its role, and a number."""
        roles, numbers = self._roles[rows], rows.copy()  # a context is like only itself
        patterns = self._index.patterns(rows[roles == _PART])
        if any(pattern.startswith(_AT_THE_ORIGIN) for pattern in set(patterns)):
            raise ValueError("not placed by a point")
        numbers[roles == _PART] = np.fromiter(map(self._patterns.__getitem__, patterns), np.intp)
        numbers[np.isin(roles, _PLACING)] = point_counts
        return np.column_stack([roles, numbers])

    def _points(self, rows: Ints) -> tuple[Floats, Ints]:
        """Of points and lists of them, and how many each has."""
        lists = [each[each.index(b"(") : each.rindex(b")")] for each in self._index.texts(rows)]
        values, lengths = reals(lists)
        counts = np.array([each.count(b")") or 1 for each in lists])
        if (lengths != 3 * counts).any():
            raise ValueError("not all in space")
        return values.reshape(-1, 3), counts


def _pieces(whole: bytes, ends: Ints) -> list[bytes]:
    bounds = [0, *ends.tolist()]
    return [whole[start:end] for start, end in zip(bounds, bounds[1:])]
