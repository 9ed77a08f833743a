import numpy as np
import pytest

from panelzone.geometry.boxes import BoxIndex, close_pairs, corners, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.vectors import axes_along


@pytest.mark.parametrize("count", [0, 50, 5001])
def test_an_index_finds_what_testing_every_box_finds(count):
    chance = np.random.default_rng(count)
    lows = chance.uniform(-3e4, 3e4, (count, 3))
    boxes = np.stack([lows, lows + chance.exponential(1500, (count, 3))], axis=1)
    index = BoxIndex(boxes)
    for low in chance.uniform(-3e4, 3e4, (30, 3)):
        high = low + chance.exponential(8000, 3)
        touching = ((boxes[:, 0] <= high + 25) & (boxes[:, 1] >= low - 25)).all(axis=1)
        assert index.touching(np.array([low, high]), 25).tolist() == np.flatnonzero(touching).tolist()


def test_world_bounds_go_round_the_eight_corners():
    frame = CoordinateSystem(np.array([5.0, -7.0, 9.0]), axes_along(np.array([1.0, -2.0, 3.0])))
    points = frame.to_world(corners((-1, 2, 30), (4, 9, -6)))
    assert world_bounds(frame, (-1, 2, 30), (4, 9, -6)) == pytest.approx(np.array([points.min(0), points.max(0)]))


@pytest.mark.parametrize("count", [10, 200])
def test_close_pairs(count):
    points = np.arange(count)[:, None] * np.array([100.0, 0.0, 50.0])
    points[7] = points[2] + (3, -3, 3)
    assert close_pairs(points, 3.0) == [(2, 7)]
