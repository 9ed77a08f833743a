"""Frames with no bars, and the schedule rows and typical details that go with them."""

from __future__ import annotations

from dataclasses import replace

from panelzone import check, parse_settings
from panelzone.model.given.schedule import Address, BarGroup, BeamRow, BeamZone, ColumnRow, Hoops, Schedule
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.parametric import Beam, Column, JointDetails, build_grid

D10, D13, D16, D22, D25, D32 = (BAR_DIAMETERS[f"D{size}"] for size in (10, 13, 16, 22, 25, 32))
DEFAULTS = {"rebar": "SD420W", "k2": 1.5, "k3": 1.5, "second_order": True, "axis2": "x"}
DEFAULTS |= {"steel_splice": "1000 mm", "brace_spacing": "2000 mm"}
DETAILS = {
    "column_cover": "40 mm",
    "beam_cover": "40 mm",
    "layer_gap": "30 mm",
    "outer_bars": "x",
    "hook_angle": 135,
    "hook_tail": "code",
    "crosstie_hook_angle": 90,
    "alternate_crossties": True,
    "corner_bars": 3,
    "corner_spacing": "90 mm",
    "face_bars": "spread",
    "flange_clearance": "25 mm",
    "extra_bars": "bundled",
    "auxiliary_bar": "D16",
    "auxiliary_spacing": "200 mm",
    "beam_bar_spacing": "65 mm",
    "crossties": "alternate",
    "side_bars": "code",
    "beam_crossties": "alternate",
    "corner_ties": True,
    "first_hoop": "50 mm",
    "confined_length": "code",
    "first_stirrup": "50 mm",
    "beam_end_zone": "code",
    "spiral_turns": 1.5,
    "joint_hoops": "confined",
    "joint_crossties": True,
    "column_splice": "coupler",
    "column_splice_at": "middle",
    "beam_splice": "none",
    "top_splice_at": "middle",
    "bottom_splice_at": "L/4",
    "splice_stagger": "600 mm",
    "lap_length": "52 db",
    "roof_hooks": True,
    "beam_anchorage": "through",
    "end_bars_reach": "L/3",
    "middle_bars_stop": "L/8",
}
ANY = Address("a test")


def layers(*counts, size=D25):
    return tuple((BarGroup(count, size),) for count in counts)


def zone(top, bottom, pitch, size=D25):
    return BeamZone(layers(*top, size=size), layers(*bottom, size=size), Hoops(D13, pitch))


def column_row(total, faces, size=D25, hoop=D13, **more):
    given = {"end_hoops": Hoops(hoop, 100), "middle_hoops": Hoops(hoop, 150), "even": True, **more}
    return ColumnRow(ANY, bars=(BarGroup(total, size),), faces=faces, **given)


RC_COLUMN = Column(steel=None, cage=None, roof_cap=0)
RC_BEAM = Beam(steel=None, width=450, depth=700, cage=None)
STEEL_BEAM = Beam(steel="H500x200x10x16")
RC_ROW = column_row(16, (5, 5), hoop=D16, crossties=(3, 3))
BEAM_ROW = BeamRow(ANY, zones=(zone((4, 2), (3,), 100), zone((2,), (4,), 200), zone((4,), (3,), 100)))
SRC_ROW = column_row(12, (4, 4), hoop=D16, even=False, joint_hoops=Hoops(D16, 100), short_ties=(0, 0))
SRC_BEAM_ROW = BeamRow(ANY, zones=(zone((4,), (2,), 100, D22), zone((2,), (2,), 150, D22), zone((4,), (2,), 100, D22)))
# A column, a beam, and their rows.
FRAMES = {
    "rc": (RC_COLUMN, RC_BEAM, RC_ROW, BEAM_ROW),
    "round": (replace(RC_COLUMN, shape="circle", width=900), RC_BEAM, column_row(16, None, hoop=D16), BEAM_ROW),
    "src": (Column(900, 900, steel="XH500x250x16x28", cage=None), STEEL_BEAM, SRC_ROW, None),
    "box": (
        Column(1000, 1000, steel="BOX500x500x25", cage=None, steel_offset=(60, 0), roof_cap=0),
        replace(STEEL_BEAM, offset=40),
        replace(SRC_ROW, bars=(BarGroup(16, D25),), faces=(5, 5), short_ties=(1, 1)),
        None,
    ),
    "src-beams": (
        Column(900, 900, steel="H500x300x19x32", cage=None),
        replace(STEEL_BEAM, width=650, depth=850, cage=None),
        SRC_ROW,
        SRC_BEAM_ROW,
    ),
    "rcs": (
        replace(RC_COLUMN, width=900, depth=900, roof_cap=150),
        Beam(steel="H600x200x11x17"),
        column_row(16, (5, 5), D32, D16, crossties=(3, 3)),
        None,
    ),
}


def frame(kind, **grid):
    column, beam = FRAMES[kind][:2]
    grid = {
        "x_bays": (7000, 7000),
        "y_bays": () if kind == "src-beams" else (6000,),
        "storey_heights": (4000, 3600),
        "column": column,
        "beam": beam,
        "details": JointDetails(doubler=9, bearing_plate=19),
        **grid,
    }
    return build_grid(**grid)


def schedule_for(scene, column_row, beam_row=None, **by_name):
    """A row for each concrete member, by its id. A keyword is a member's name and storey, as C1_A_2F."""
    rows = []
    for element in (solid.element for solid in scene.solids):
        row = {"column": column_row, "beam": beam_row}.get(element.category)
        row = by_name.get(f"{element.name}_{element.storey}".replace("-", "_"), row)
        if row and "".join(element.material.names).startswith("fc"):
            rows.append(replace(row, address=Address(f"row {len(rows) + 1}", id=element.id, stated=True)))
    return Schedule(tuple(rows))


def settings_with(details=DETAILS, **more):
    return parse_settings({"defaults": DEFAULTS, "details": details, "schedule": {"left_end": "west"}, **more})


def checked(kind, details=DETAILS, column=None, beam=None, scene=None, **options):
    scene = scene or frame(kind)
    rebar = schedule_for(scene, column or FRAMES[kind][2], beam or FRAMES[kind][3])
    return check(scene, settings_with(details), rebar=rebar, **options)


def statuses(report, rule):
    return {result.status for result in report.results if result.rule == rule}
