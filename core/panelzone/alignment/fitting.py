"""Every way of turning and moving an analysis model that puts many of its columns on the structure's.

Turns come from the directions in which each model's members run. For each, every pair of column heads votes for the
move that would join them, and the moves with most votes are refined and scored.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.given.analysis import AnalysisModel
from panelzone.model.structure import AssembledStructure

OFFSET = 800.0  # mm in plan: analysis lines lie on the grid, and real members flush with a face
RISE = 1000.0  # mm in height: a storey may be at the slab, the finish or the beams' centres
SAME_TURN = 5.0  # degrees
SAME_PLACE = 1500.0
_LEVEL = 250.0
_CELL = 1000.0
_MOST_PAIRS = 150_000
_FEWEST_VOTERS = 40
_MOST_CELLS = 2000
_MOVES_PER_TURN = 16
_NEIGHBOURS = np.array(list(itertools.product((-1, 0, 1), repeat=3)))


class Fit(NamedTuple):
    """Turn the analysis model anticlockwise about its origin, then move that to `origin`."""

    rotation: float  # degrees
    origin: Floats
    matched: int = 0  # columns

    def turned(self, vectors: ArrayLike) -> Floats:
        cos, sin = math.cos(math.radians(self.rotation)), math.sin(math.radians(self.rotation))
        return np.asarray(vectors, dtype=float) @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])

    def moved(self, points: ArrayLike) -> Floats:
        return self.turned(points) + self.origin

    def is_turned_by(self, rotation: float) -> bool:
        return abs((self.rotation - rotation + 180) % 360 - 180) <= SAME_TURN


class Fitter:
    def __init__(self, structure: AssembledStructure, model: AnalysisModel) -> None:
        from scipy.spatial import cKDTree

        self._structure, self._model = structure, model
        self.ours = _heads(structure)
        self.theirs = np.array([max(one.start, one.end, key=_height) for one in model.lines if one.role == "column"])
        self._tree = cKDTree(self.ours)

    @property
    def most(self) -> int:
        """The columns that a perfect fit would match."""
        return min(len(self.ours), len(self.theirs))

    def fits(self, rotation: float | None = None) -> list[Fit]:
        """The distinct ones, best first. Without `rotation`, at every likely one."""
        turns = (
            self._turns()
            if rotation is None
            else [turn for turn in self._turns() if Fit(turn, _ZERO).is_turned_by(rotation)]
        )
        voted = [each for turn in turns or [rotation or 0.0] for each in self._voted(turn)]
        least = max(fit.matched for fit in voted) / 2
        middle = self.theirs.mean(axis=0)
        distinct: list[Fit] = []
        for fit in sorted((self.refined(fit) for fit in voted if fit.matched >= least), key=lambda fit: -fit.matched):
            if not any(
                other.is_turned_by(fit.rotation) and math.dist(fit.moved(middle), other.moved(middle)) < SAME_PLACE
                for other in distinct
            ):
                distinct.append(fit)
        return distinct

    def refined(self, fit: Fit) -> Fit:
        for reach in (2.0, 1.0):
            theirs, ours = self.pairs(fit, reach)
            if len(ours):
                fit = fit._replace(origin=np.median(self.ours[ours] - fit.turned(self.theirs[theirs]), axis=0))
        return fit._replace(matched=len(self.pairs(fit)[1]))

    def is_level(self, fit: Fit) -> bool:
        """Whether every floor is at the same height in both, and not merely within reach."""
        theirs, ours = self.pairs(fit)
        heights = self.theirs[theirs, 2]
        apart = abs(self.ours[ours, 2] - heights - fit.origin[2])
        return all(apart[heights == height].min() <= _LEVEL for height in set(heights.tolist()))

    def pairs(self, fit: Fit, reach: float = 1.0) -> tuple[Ints, Ints]:
        """The indexes of their columns and of ours that lie together, each at most once."""
        moved = fit.moved(self.theirs)
        nearest = self._tree.query(moved)[1]
        apart = self.ours[nearest] - moved
        near = np.flatnonzero((np.hypot(*apart[:, :2].T) <= reach * OFFSET) & (abs(apart[:, 2]) <= reach * RISE))
        ours, first = np.unique(nearest[near], return_index=True)
        return near[first], ours

    def _turns(self) -> list[float]:
        ours = [
            one.frame.axes[2] * one.clear if one.role == "beam" else one.frame.axes[0] * 1000
            for one in self._structure.segments
        ]
        theirs = [
            np.subtract(one.end, one.start) if one.role == "beam" else Fit(one.angle, _ZERO).turned([1000, 0, 0])
            for one in self._model.lines
        ]
        turns: list[float] = []
        for own, other in itertools.product(_directions(ours, self.ours, 8), _directions(theirs, self.theirs, 3)):
            if all(abs((own - other - turn + 45) % 90 - 45) > 0.3 for turn in turns):
                turns.append(round(own - other, 3) % 90)
        return [turn + quarter for turn in turns for quarter in (0, 90, 180, 270)]

    def _voted(self, rotation: float) -> Iterator[Fit]:
        """The most popular moves, each with its votes as `matched`."""
        ours, theirs = self.ours, Fit(rotation, _ZERO).turned(self.theirs)
        voters = max(_MOST_PAIRS // max(len(ours), len(theirs)), _FEWEST_VOTERS)
        chosen = np.random.default_rng(0).permutation(self.most)[:voters]
        ours, theirs = (ours[chosen], theirs) if len(ours) < len(theirs) else (ours, theirs[chosen])
        moves = (ours[:, None] - theirs).reshape(-1, 3)
        cells = ((moves - moves.min(axis=0)) // _CELL).astype(np.int64) + 1
        _, across, up = cells.max(axis=0) + 2
        strides = np.array([across * up, up, 1])
        keys, first, counts = np.unique(cells @ strides, return_index=True, return_counts=True)
        full = np.argsort(-counts, kind="stable")[:_MOST_CELLS]
        around = keys[full, None] + _NEIGHBOURS @ strides
        found = np.searchsorted(keys, around).clip(max=len(keys) - 1)
        votes = np.where(keys[found] == around, counts[found], 0).sum(axis=1)
        order = np.argsort(-votes, kind="stable")
        votes, moves = votes[order], moves[first[full[order]]]
        for _ in range(_MOVES_PER_TURN):
            if len(votes):
                yield Fit(rotation, moves[0], int(votes[0]))
                apart = np.linalg.norm(moves - moves[0], axis=1) > SAME_PLACE
                votes, moves = votes[apart], moves[apart]


_ZERO = np.zeros(3)


def _height(point: Sequence[float]) -> float:
    return point[2]


def _heads(structure: AssembledStructure) -> Floats:
    """Where each storey of a column ends: at the top of its beams, if it has any."""
    depths = {joint.below: joint.depth for joint in structure.joints if joint.place == "head"}
    columns = [one for one in structure.segments if one.role == "column"]
    return np.array([one.frame.to_world([0, 0, one.clear + depths.get(one, 0.0)]) for one in columns])


def _directions(members: Sequence[Floats], heads: Floats, most: int) -> list[float]:
    """The commonest, in degrees from 0 to 90: of members, and of the lines between neighbouring columns."""
    from scipy.spatial import cKDTree

    plan = heads[np.unique((heads[:, :2] / 500).round(), axis=0, return_index=True)[1], :2]
    between = plan[cKDTree(plan).query(plan, k=[min(2, len(plan))])[1][:, 0]] - plan
    vectors = np.vstack([np.array(members)[:, :2], between / 100])
    angles, weights = np.degrees(np.arctan2(vectors[:, 1], vectors[:, 0])) % 90, np.hypot(*vectors.T)
    found: list[float] = []
    least = weights.sum() / 1000
    while len(found) < most and weights.sum() > least:
        bins = (angles * 20).round().astype(int) % 1800
        own = bins == np.bincount(bins, weights).argmax()
        found.append(float(angles[own][weights[own].argmax()]))
        others = abs((angles - found[-1] + 45) % 90 - 45) > 1
        angles, weights = angles[others], weights[others]
    return found
