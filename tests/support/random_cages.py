"""Random RC frames with rows and typical details. All are roomy enough that a careful fixer could build them."""

from __future__ import annotations

import random
from dataclasses import replace
from typing import NamedTuple

from panelzone.model.given.schedule import BarGroup, BeamRow, BeamZone, Hoops
from panelzone.model.scene import Scene
from support.scheduled import ANY, D13, D16, D22, D25, DETAILS, RC_BEAM, RC_COLUMN, column_row, frame, layers


class Case(NamedTuple):
    scene: Scene
    rows: dict  # by name and storey, as `schedule_for` takes them
    details: dict


def random_case(seed):
    rng = random.Random(seed)
    details = {
        **DETAILS,
        "column_cover": f"{rng.choice((40, 50))} mm",
        "beam_cover": f"{rng.choice((40, 50))} mm",
        "crosstie_hook_angle": rng.choice((90, 135)),
        "outer_bars": rng.choice("xy"),
        "beam_crossties": "alternate",
        "column_splice": rng.choice(("none", "coupler", "lap")),
        "beam_splice": rng.choice(("none", "none", "coupler")),
        "bottom_splice_at": "middle",
        "splice_stagger": "600 mm",
        "lap_length": "50 db",
        "beam_anchorage": rng.choice(("through", "through", "hooked")),
    }
    lower = rng.choice((800, 900, 1000)), rng.choice((800, 900))
    upper = tuple(side - rng.choice((0, 0, 50, 100)) for side in lower)
    columns = {"1F": lower, "2F": upper}
    widths = {axis: rng.choice((400, 500, 600, 700, 950)) for axis in "XY"}
    depths = {axis: rng.choice((700, 800)) for axis in "XY"}
    y_bays = rng.choice(((), (6500,)))
    names = [f"{n}-{row}" for row in "AB"[: 1 + len(y_bays)] for n in (1, 2, 3)]
    overrides, rows, size = {}, {}, rng.choice((D22, D25))
    for name, (storey, (width, depth)) in ((name, pair) for name in names for pair in columns.items()):
        overrides[f"C{name}", storey] = replace(RC_COLUMN, width=width, depth=depth)
        rows[f"C{name}_{storey}"] = _column(rng)
    for axis, name in [("X", name) for name in names if name[0] != "3"] + [
        ("Y", name) for name in names[: 3 * len(y_bays)]
    ]:
        flush = (upper[axis == "X"] - widths[axis]) / 2 * (widths[axis] == 400)
        overrides[f"B{axis}{name}"] = replace(RC_BEAM, width=widths[axis], depth=depths[axis], offset=flush)
        for storey in ("2F", "RF"):
            rows[f"B{axis}{name}_{storey}"] = _beam(rng, min(widths[axis], 600), size)
    scene = frame("rc", x_bays=(7500, 7000), y_bays=y_bays, storey_heights=(5200, 4800), overrides=overrides)
    return Case(scene, {key.replace("-", "_"): row for key, row in rows.items()}, details)


def _column(rng):
    x, y = rng.randint(6, 7), rng.randint(5, 6)
    hoops = {"end_hoops": Hoops(D16, 100), "middle_hoops": Hoops(D16, 100)}
    return column_row(
        2 * (x + y) - 4,
        (x, y),
        rng.choice((D25, D25, D22)),
        crossties=(y - 2, x - rng.choice((2, 2 + x // 7))),
        **hoops,
    )


def _beam(rng, width, size):
    most, sets = (width - 100) // 70, 1 if width < 500 else 2

    def face():
        count = rng.randint(2 + sets, most)
        return layers(count, *[rng.randint(2, count)] * (rng.random() < 0.3), size=size)

    zones = tuple(BeamZone(face(), face(), Hoops(D13, pitch, sets)) for pitch in (100, 150, 100))
    return BeamRow(ANY, zones=zones, side_bars=rng.choice((None, BarGroup(2, D13))))
