"""Worse is never better: as a beam leaves its support, or a wall grows against a column, no run comes clean again.

By default a seeded sample of the frames is tried. `PANELZONE_TRIALS=12` tries them all.
"""

import os
import random
from dataclasses import replace

import pytest

from panelzone import parse_settings
from panelzone.checking import Checker
from support.moved import SOUND, SPAN, STOREY, moved, one_bay, with_block
from support.sketch import Sketch, block, h_shape, rectangle

TRIALS = int(os.environ.get("PANELZONE_TRIALS", 1))
SETTINGS = parse_settings({"defaults": {"k2": 1.5, "k3": 1.5, "axis2": "x", "brace_spacing": "1500 mm", "studs": True}})
CLEAN, UNSUPPORTED, FAILED = range(3)


def states(scenes, **options):
    checker = Checker()
    found = []
    for scene in scenes:
        results = checker.check(scene, SETTINGS, **options).results
        is_loose = any(result.rule == "load-path" for result in results)
        found.append(FAILED if any(result.status == "fail" for result in results) else int(is_loose))
    return found


def assert_never_better(found):
    """A failure may give way only to a member that is reported as having no support."""
    first = next((step for step, state in enumerate(found) if state != CLEAN), None)
    assert found[0] == CLEAN and first is not None and CLEAN not in found[first:], found


def is_beam(element, middle):
    return element.name.startswith("B") and not element.name.startswith("Base")


def is_beyond_first_column(element, middle):
    return is_beam(element, middle) or middle[0] > SPAN / 2


def sides(frame):
    solids = one_bay(frame).solids
    column = max(
        solid.bounds[1, 1]
        for solid in solids
        if solid.element.name.startswith("C1") and solid.element.category == "column"
    )
    return column, max(solid.bounds[1, 1] for solid in solids if solid.element.category == "beam")


def offsets(frame):
    column, beam = sides(frame)
    steps = (0, column - beam, column, column + beam - 30, column + beam - 5, column + beam + 30, 3 * column)
    return [moved(one_bay(frame), is_beam, (0, step, 0)) for step in steps]


def gaps(frame):
    column, _ = sides(frame)
    steps = (0, 60, 290, column + 20, 2 * column + 60, 2 * column + 400, 3000)
    return [moved(one_bay(frame), is_beyond_first_column, (step, 0, 0)) for step in steps]


def skews(frame):
    """About the far column, so that the beam swings off the near one."""
    steps = (0, 2, 3.5, 5, 7, 12, 40)
    return [moved(one_bay(frame), is_beyond_first_column, turn=step, about=(SPAN, 0, 0)) for step in steps]


def frames(name, kinds=("rc", "src", "rcs", "tube")):
    keys = [key for key in SOUND if key[0] in kinds]
    return random.Random(name).sample(keys, min(TRIALS, len(keys)))


@pytest.mark.parametrize(
    ("sweep", "key"), [(sweep, key) for sweep in (offsets, gaps, skews) for key in frames(sweep.__name__)]
)
def test_a_beam_that_leaves_its_column(sweep, key):
    assert_never_better(states(sweep(SOUND[key])))


@pytest.mark.parametrize("key", frames("width", ["rc"]))
def test_a_beam_that_grows_wider_than_its_column(key):
    frame = SOUND[key]
    widths = (frame.beam.width, *(share * frame.column.width for share in (2.6, 4.6)))
    scenes = [one_bay(frame._replace(beam=replace(frame.beam, width=width))) for width in widths]
    assert_never_better(states(scenes))


@pytest.mark.parametrize("key", frames("skew", ["rc"]))
def test_a_beam_keeps_its_column_at_any_skew(key):
    for turn in (25, 44, 70):
        scene = moved(one_bay(SOUND[key]), is_beyond_first_column, turn=turn)
        structure = Checker().check(scene, SETTINGS, select="load-path").structure
        assert (len(structure.joints), [one.loose_ends for one in structure.segments if one.loose_ends]) == (4, []), (
            turn
        )


def walled(frame, height, slit=0.0):
    face, _ = sides(frame)
    return with_block(one_bay(frame), "W", "wall", "fc280", (face + slit, -100, 0), (SPAN - face - slit, 100, height))


def column_shears(scenes):
    checker = Checker()
    results = (checker.check(scene, SETTINGS, select="column-shear").results for scene in scenes)
    return [next(r for r in found if (r.member.name, r.level) == ("C1-A", "1F")) for found in results]


@pytest.mark.parametrize("key", frames("wall"))
def test_a_wall_that_grows_and_a_slit_that_closes(key):
    frame = SOUND[key]
    clear = column_shears([one_bay(frame)])[0].segment.clear
    taller = [walled(frame, height) for height in (100, 700, 1400, clear - 900, clear - 400, clear - 100)]
    tighter = [walled(frame, clear - 100, slit) for slit in (200, 50, 20, 5, 0)]
    for scenes in (taller, tighter):
        found = [("pass", "unchecked", "fail").index(result.status) for result in column_shears(scenes)]
        assert found == sorted(found) and found[0] < found[-1] == 2, found


@pytest.mark.parametrize("side", [400, 600, 900])
def test_an_outer_diaphragm_of_any_width_keeps_its_joint(side):
    for width in (100, 290, 350, 700, 1500):
        for levels, status in (((3382, 3982), "pass"), ((3982,), "fail")):
            tube = rectangle(side, side).difference(rectangle(side - 50, side - 50))
            sketch = Sketch().steel(tube, 8000).concrete(rectangle(side - 50, side - 50), 8000)
            edge = side / 2 + width
            sketch.beam("G", edge, 6000, h_shape(618, 200, 11, 18))
            for z in levels:
                sketch.solid(f"D{z}", "plate", "SN490B", block((-edge, -edge, z), (edge, edge, z + 18)))
            assert sketch.result("continuity-plates").status == status, (width, levels)


def boxes(scene, category):
    return [solid.bounds for solid in scene.solids if solid.element.category == category]


def is_held(scene):
    """By boxes alone: each beam's end is by a column, and each column stands on a column or a footing."""

    def near(point, others, reach):
        return any(((low - reach <= point) & (point <= high + reach)).all() for low, high in others)

    columns = boxes(scene, "column")
    ends = [(x, *((low + high) / 2)[1:]) for low, high in boxes(scene, "beam") for x in (low[0], high[0])]
    feet = [((*((low + high) / 2)[:2], low[2] - 450), (low, high)) for low, high in columns]
    under = columns + boxes(scene, "footing")
    return all(near(end, columns, 700) for end in ends) and all(near(foot, under, 700) for foot, _ in feet)


@pytest.mark.parametrize("seed", range(6 * TRIALS))
def test_moving_turning_or_deleting_one_support(seed):
    rng = random.Random(seed)
    scene = one_bay(SOUND[rng.choice(list(SOUND))])
    x = rng.choice((0, SPAN))
    low, high = rng.choice(((-3000, 0), (0, STOREY), (0, 3 * STOREY), (-3000, 3 * STOREY)))
    by = rng.choice((None, (rng.uniform(-2500, 2500), rng.uniform(1500, 3000), 0), (0, rng.uniform(0, 3000), 0)))

    def chosen(element, middle):
        return not is_beam(element, middle) and abs(middle[0] - x) < 1500 and low < middle[2] < high

    changed = moved(scene, chosen, by, rng.choice((0, rng.uniform(0, 90))), (x, 0, 0))
    assert is_held(scene)
    assert is_held(changed) or states([changed]) != [CLEAN], (x, low, high, by)


def test_a_beam_that_overlaps_only_a_tubes_wall_makes_a_joint_and_fails():
    assert states([offsets(SOUND["tube", "large"])[3]], select="joint-type") == [FAILED]
