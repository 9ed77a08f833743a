"""Small frames that pass every rule, and one fault for each rule to put into them."""

from __future__ import annotations

from dataclasses import fields, replace
from typing import Callable, NamedTuple

import numpy as np

from panelzone.model.scene import Element, MaterialData, Solid
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, JointDetails, build_grid
from support.beam_sketch import with_holes
from support.sketch import block, shifted

COLUMNS = ("C1-A", "C2-A", "C3-A")
BEAMS = ("BX1-A", "BX2-A")
STOREYS = ("1F", "2F", "RF")
SETTINGS = '[defaults]\nk2 = 1.5\nk3 = 1.5\nsecond_order = true\naxis2 = "x"\n'
SETTINGS += 'steel_splice = "1000 mm"\nbrace_spacing = "2000 mm"\nstuds = true\nstarter_bars = true\n'
_DEAD_LOAD = 600  # kN
_SWAY = 160  # kN·m, under a shear of 100 kN


class Frame(NamedTuple):
    column: Column
    beam: Beam
    details: JointDetails


_STEEL_BEAM = Beam(steel="H500x200x10x16")
_ENCASED = Column(width=900, depth=900, steel="XH500x250x16x28", cage=ColumnCage(auxiliary_bar="D16"))
_RCS_CAGE = ColumnCage(bar="D32", hoop="D16", auxiliary_bar="D16", corner_spacing=160, first_hoop=30)
_RC_CAGE = ColumnCage(bars_per_corner=1, intermediate_bars=3, auxiliary_bars=0, hoop="D16")
FRAMES = {
    # The sections of samples_ifc/src_passing.ifc.
    "src": Frame(_ENCASED, _STEEL_BEAM, JointDetails(doubler=9)),
    "src-beams": Frame(
        replace(_ENCASED, steel="H500x300x19x32"),
        replace(_STEEL_BEAM, width=550, depth=850, cage=BeamCage(bar="D22")),
        JointDetails(),
    ),
    "rcs": Frame(
        Column(width=900, depth=900, steel=None, cage=_RCS_CAGE),
        Beam(steel="H600x200x11x17"),
        JointDetails(bearing_plate=19, doubler=6),
    ),
    "rc": Frame(
        Column(steel=None, cage=_RC_CAGE),
        Beam(steel=None, width=450, depth=650, cage=BeamCage(top_bars=3, bottom_bars=3, end_pitch=125)),
        JointDetails(),
    ),
}
# Couplers are 1050 and 1650 mm up, and laps in the middle half.
FRAMES["src-spliced"] = FRAMES["src"]._replace(
    column=replace(_ENCASED, steel_splice=1350, cage=replace(_ENCASED.cage, couplers=True, crosstie_far_angle=90))
)
FRAMES["rc-lapped"] = FRAMES["rc"]._replace(
    column=Column(steel=None, cage=replace(_RC_CAGE, lap=1000, splice_stagger=0, middle_pitch=100))
)


class Mutation(NamedTuple):
    """`changes` are fields of the part's spec or of its cage. `load` is the column's dead load in kN."""

    frame: str
    part: str  # column, details, beam, or span for a beam's fault that is reported on the beam and not at its joints
    changes: dict
    status: str = "fail"
    load: float = _DEAD_LOAD
    edit: Callable | None = None  # of the scene, given the beam's name and level, for what no spec can draw
    place: tuple[str, str] | None = None  # the column and storey, for a fault that cannot be made in every one
    sway: float = _SWAY  # the column's earthquake moment in kN·m
    torque: float = 0.0  # the beam's under dead load, in kN·m
    thrust: float = 0.0  # and its axial force, in kN
    settings: str = ""  # for that member


def _column(frame="src", status="fail", load=_DEAD_LOAD, **changes):
    return Mutation(frame, "column", changes, status, load)


def _span(frame="src-beams", status="fail", edit=None, **changes):
    return Mutation(frame, "span", changes, status, edit=edit)


def _with_twin_steel(scene, name, storey):
    """A second section, 300 mm from the first and not tied to it."""
    steel = next(one for one in scene.solids if (one.element.name, one.element.storey) == (f"{name} steel", storey))
    twin = Solid(steel.element._replace(id="0" * 22), tuple(shifted(mesh, 0, -300, 0) for mesh in steel.meshes))
    return replace(scene, solids=(*scene.solids, twin))


def _spread_into_slab(scene, name, level):
    """The two outer top bars go 600 mm from the axis, outside a column of 900."""
    bars = scene.bars
    own = np.flatnonzero(
        [(one.name, one.storey) == (f"{name} top bars", level) for one in map(bars.element_of, range(len(bars)))]
    )
    origin = bars.origin.copy()
    origin[own[origin[own, 1].argsort()[[0, -1]]], 1] = -600, 600
    return replace(scene, bars=replace(bars, origin=origin))


def _drill(scene, name, level):
    """Two holes of 200 mm, 500 apart, at the middle of the beam's concrete."""

    def drilled(solid):
        if (solid.element.name, solid.element.storey) != (name, level):
            return solid
        x, _, z = solid.bounds.mean(axis=0)
        return replace(solid, meshes=(with_holes(solid.meshes[0], [(x - 250, z, 200), (x + 250, z, 200)]),))

    return replace(scene, solids=tuple(map(drilled, scene.solids)))


def _wall_upstairs(scene, name, storey):
    """Against the first column only, over its second storey."""
    wall = Element("1" * 22, "W", "wall", MaterialData(("fc280",)), storey="2F")
    return replace(scene, solids=(*scene.solids, Solid(wall, (block((400, -125, 3200), (4000, 125, 5750)),))))


def _cut_short(scene, name, level):
    """The beam's concrete stops 200 mm short of each column."""

    def cut(solid):
        if (solid.element.name, solid.element.storey) != (name, level):
            return solid
        low, high = solid.bounds
        return Solid(solid.element, (block(low + (200, 0, 0), high - (200, 0, 0)),))

    return replace(scene, solids=tuple(map(cut, scene.solids)))


def _in_steel_frame(scene, name, level):
    frame = Frame(Column(steel="BOX500x500x28", encased=False, filled=False), _STEEL_BEAM, JointDetails())
    return build(frame, overrides={(name, level): Beam(steel="H800x200x14x16")})


# The comments give the fault against its limit, in mm unless they say otherwise.
MUTATIONS = {
    "frame-column": Mutation("rc", "column", {}, "warn", settings="seismic = false"),
    "hoops-under-wall": Mutation(
        "rc", "column", {"middle_pitch": 250}, load=3000, edit=_wall_upstairs, place=("C1-A", "1F")
    ),
    "load-path": Mutation("rc", "span", {}, "unchecked", edit=_cut_short),
    "concrete-strength": _column(concrete="fc245"),  # under 280 kgf/cm²
    "steel-ratio": _column(steel="H400x200x8x13", status="warn"),  # 1 % against 2 %
    "steel-strength": _column(steel_grade="SS400"),  # barred from seismic members
    "width-thickness": _column(steel="XH500x250x16x10"),  # 12.5 against about 10
    "bar-grade": _column("rc", bar_grade="SD490"),  # not a weldable grade
    "flange-share": _span("src", edit=_in_steel_frame),  # 55 % against 70 %
    "floor-concrete": _column("rc", "warn", concrete="fc560")._replace(place=("C2-A", "2F")),  # 350 against 392
    "bar-count": _column("rc", shape="circle", round_bars=5),  # five against six
    "beam-slenderness": _span("rc", "warn", depth=300),  # against 7500/21
    "crack-control": _span("rc", "warn", bottom_bars=2),  # 319 against 248
    "deep-beam": _span("rc", depth=1900, end_pitch=350),  # against 225
    "beam-torsion": _span("rc")._replace(torque=60),  # no side bars
    "drift-detailing": _column("rc", middle_pitch=250)._replace(settings="seismic = false"),  # against 150
    "bar-cover": _column(cover=35),  # against 40
    "bar-flange-clash": _column(intermediate_bars=1),  # a main bar on the beam's axis
    "beam-bar-balance": _span(top_bars=5),  # two bottom bars against two and a half
    "beam-bar-ratio": _span("rc", bar="D13"),  # 0.14 % against 0.36 %
    "beam-hinge-hoops": _span(pitch=190),  # against 8 db = 178
    "beam-openings": _span(edit=_drill),  # against 600 apart
    "beam-size": _span("rc", width=240),  # against 250
    "beam-slab-bars": _span(edit=_spread_into_slab, top_bars=4, anchorage="hooked"),
    "beam-through-bars": _span("rc", bottom_bars=1),  # against two
    "bar-ratio": _column("rc", bar="D19"),  # 0.72 % against 1 %
    "bar-size": _column(bar="D13"),  # against D16
    "bar-spacing-clear": _column(corner_spacing=60),  # under 35 clear against 40
    "bar-spacing-high-axial": _column(auxiliary_bars=1, load=12_000),  # 295 against 200
    "bar-spacing-max": _column(auxiliary_bars=0),  # 589 against 300
    "bar-steel-clearance": _column(steel="XH730x250x16x28"),  # 16 against 25
    "bar-support": _column("rc", crossties_x=0),  # hx near 660 against 350
    "column-size": _column("rc", width=310),  # 0.39 of the longer side against 0.4
    "corner-bars": _column(bars_per_corner=1, status="warn"),  # against three
    "matches-schedule": _column(bar="D22"),  # against the D25 of the unspoilt frame's schedule
    "steel-cover": _column(steel="XH660x250x16x28"),  # 120 against 125
    "corner-crossties": _column(corner_crossties=("+x+y", "-x+y", "-x-y")),
    "hoop-confinement": _column(hoop="D10"),  # 56 % of the area of D13
    "hoop-hooks": _column(hook_angle=90),  # against 135°
    "hoop-pitch": _column(middle_pitch=250),  # against 200
    "hoop-pitch-seismic": _column(middle_pitch=180),  # against 150
    "hoop-ratio": _column(hoop="D10", middle_pitch=400),  # under 0.08 % against 0.1 %
    "cover-ties": _column("rc", cover=110),  # against 100
    "compression-ties": _span("rc", bar="D36", top_bars=6, bottom_bars=4),  # two unheld bars side by side
    "span-hinge-hoops": _span("rc", "warn", bar="D16", pitch=200, end_pitch=90),  # against 6 db = 95
    "beam-axial-hoops": _span("rc")._replace(thrust=2000),  # above 1004 kN
    "hoop-size": _column("rc", hoop="D10", bar="D36"),  # against D13
    "joint-hoops": Mutation("src", "details", {"hoops": False}),
    "beam-bar-continuity": Mutation("src-beams", "beam", {"anchorage": "straight"}),
    "beam-bar-clash": Mutation("src-beams", "beam", {"width": 720}),  # its corner bars in line with the column's
    "diaphragm-strength": Mutation("src", "beam", {"steel": "H500x700x10x50"}, "warn"),  # 700 against 484 and a web
    "joint-depth": Mutation("rc", "column", {"width": 480}, place=("C2-A", "1F")),  # against 508
    "panel-slenderness": _column("src-beams", steel="H500x300x8x32"),  # against 10
    "roof-hooks": Mutation("src", "column", {"roof_cap": 0}, place=("C1-A", "2F")),  # leaves no room for the hooks
    "web-holes": _column(joint_pitch=50, status="warn"),  # half of the beam's web against a third
    "bearing-plate": Mutation("rcs", "details", {"omit_bearing_plates": ("+x-y", "-x-y")}),
    "bearing-plate-thickness": Mutation("rcs", "details", {"bearing_plate": 6}),  # against at least bf/22 = 9.1
    "continuity-plates": Mutation("src", "details", {"continuity_plates": False}),
    "joint-bearing": Mutation("rcs", "beam", {"steel": "H600x200x11x80"}),  # 4.7 times the flange force
    "joint-shear": Mutation("src", "beam", {"steel": "H500x400x16x50"}),  # 6.3 times the flange force
    "joint-type": Mutation("src", "beam", {"embedment": 100}),  # stops 100 short of the steel column
    "moment-share": Mutation("src", "beam", {"steel": "H900x400x20x50"}),  # ten times the moment
    "rcs-end-hoops": _column("rcs", end_pitch=150),  # two layers within 0.4 dj against three
    "rcs-flange-thickness": Mutation("rcs", "beam", {"steel": "H600x200x11x9"}),  # against 11.5
    "splice-place": _column("src-spliced", splice_height=400),  # against 500
    "splice-stagger": _column("src-spliced", splice_stagger=400),  # against 600
    "steel-splice": _column("src-spliced", steel_splice=700)._replace(place=("C2-A", "2F")),  # against 1000
    "lap-length": _column("rc-lapped", lap=500),  # against 33 db
    "lap-hoops": _column("rc-lapped", middle_pitch=180),  # against at most 150
    "crosstie-hooks": _column("rc", crosstie_far_angle=90, alternate_crossties=False),
    "whole-height-hoops": _column()._replace(sway=280),  # 2800 from one end, of 2700 clear
    "base-plate": _column(base_plate=0)._replace(place=("C2-A", "1F")),
    "base-bearing": _column(load=40_000)._replace(place=("C2-A", "1F")),  # a third of it, against 13,000 kN
    "steel-transition": _column("src", "warn", steel_start=600)._replace(place=("C2-A", "1F")),  # against 675
    "steel-battens": _column(steel="H500x200x16x28", steel_offset=(0, 150))._replace(edit=_with_twin_steel),
    "lateral-bracing": _span("src", steel="H500x150x10x16"),  # 2000 against about 1500
    "amplified-axial": _column(load=40_000),  # above the squash load
    "beam-bending": _span("src", steel="H250x125x6x9"),  # 286 kN·m against about 100
    "beam-shear": _span("rc", stirrup="D10", pitch=290, end_pitch=290),  # 90 kN against about 240
    "column-shear": _column("rc", hoop="D10", end_pitch=400, middle_pitch=400, crossties_x=0),  # under Av,min
    "column-strength": _column(load=40_000),  # above the squash load
    "strong-column": Mutation("src", "beam", {"steel": "H900x400x20x50"}),
}


# Rules that have nothing to say of the unspoilt frames, and those of columns that judge beams as well.
ONLY_WHEN_SPOILT = {
    "frame-column",
    "hoops-under-wall",
    "load-path",
    "flange-share",
    "deep-beam",
    "drift-detailing",
    "beam-openings",
    "beam-slab-bars",
    "steel-battens",
    "steel-transition",
}
BEAM_MUTATIONS = {
    "bar-cover": _span(cover=35),  # against 40
    "bar-flange-clash": _span(steel="H760x200x10x16"),  # the stirrups lie in the flanges
    "bar-size": _span(bar="D13"),  # against D16
    "bar-spacing-clear": _span("rc", top_bars=8),  # 20 against 26.7
    "bar-steel-clearance": _span(steel="H720x200x10x16"),  # stirrups 12 clear against 25
    "bar-support": _span("rc", top_bars=4),  # two unheld bars side by side
    "concrete-strength": _span("rc", concrete="fc245"),  # under 280 kgf/cm²
    "corner-bars": _span(top_bars=1),
    "hoop-pitch": _span(pitch=440),  # against h/2 = 425
    "hoop-ratio": _span(stirrup="D10", pitch=300),  # 0.086 % against 0.1 %
    "hoop-size": _span("rc", stirrup="D10", bar="D36"),  # against D13
    "steel-cover": _span(steel="H620x200x10x16"),  # 115 against 125
}
ONLY_WHEN_SPOILT |= {"cover-ties", "compression-ties", "span-hinge-hoops", "beam-axial-hoops"}


def build(frame, **overrides):
    """One line of two bays and two storeys."""
    return build_grid(
        x_bays=(8000, 8000), y_bays=(), storey_heights=(3200, 3200), footings=True, **frame._asdict(), **overrides
    )


def mutated(mutation, name, storey):
    """The scene with the fault in one column's storey, or in one beam or joint at the top of that storey."""
    frame = FRAMES[mutation.frame]
    spec = _changed(frame.beam if mutation.part == "span" else getattr(frame, mutation.part), mutation.changes)
    key = (name, storey if mutation.part == "column" else level_above(storey))
    scene = build(frame, **{"joint_overrides" if mutation.part == "details" else "overrides": {key: spec}})
    return mutation.edit(scene, *key) if mutation.edit else scene


def level_above(storey):
    return STOREYS[STOREYS.index(storey) + 1]


def _changed(spec, changes):
    own = {field.name for field in fields(spec)}
    of_cage = {name: value for name, value in changes.items() if name not in own}
    spec = replace(spec, **{name: value for name, value in changes.items() if name in own})
    return replace(spec, cage=replace(spec.cage, **of_cage)) if of_cage else spec


def write_forces(path, dead_loads=None, sways=None, torques=None, thrusts=None):
    """Light forces on every member. `dead_loads` gives some (column, storey) another dead load."""
    lines = ["member,storey,case,P [kN],V2 [kN],V3 [kN],M2 [kN-m],M3 [kN-m],T [kN-m]"]
    for storey in STOREYS[:-1]:
        for name in COLUMNS:
            dead = (dead_loads or {}).get((name, storey), _DEAD_LOAD)
            sway = (sways or {}).get((name, storey), _SWAY)
            cases = (f"D,{dead},0,0,20,20", "L,200,0,0,10,10", f"EX,50,100,0,0,{sway}", "EY,50,0,100,160,0")
            lines += [f"{name},{storey},{case},0" for case in cases]
        for name in BEAMS:
            torque = (torques or {}).get((name, storey), 0)
            thrust = (thrusts or {}).get((name, storey), 0)
            cases = (f"D,{thrust},60,0,0,80,{torque}", "L,0,25,0,0,30,0", "EX,0,40,0,0,160,0", "EY,0,0,0,0,0,0")
            lines += [f"{name},{level_above(storey)},{case}" for case in cases]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path
