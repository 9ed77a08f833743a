"""Write the sample models, the list of their faults, and the passing sample's forces and settings.

python samples_ifc/make_samples.py [FOLDER]
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from panelzone.model.editions import DRAFT, EDITIONS
from panelzone.model.scene import Scene
from panelzone.parametric import (
    Beam,
    BeamCage,
    Bracket,
    Column,
    ColumnCage,
    CoverPlates,
    FlangeCut,
    Haunch,
    JointDetails,
    SidePlates,
    build_grid,
)
from panelzone_bim.atomic import write_atomically
from panelzone_bim.ifc_export import export_ifc

X_BAYS = (8000.0, 8000.0)
Y_BAYS = (7000.0,)
HEIGHTS = (4200.0, 3600.0)
STOREYS = ("1F", "2F", "RF")
GRID: dict[str, Any] = {"x_bays": X_BAYS, "y_bays": Y_BAYS, "storey_heights": HEIGHTS, "footings": True}
STEEL_BEAM = Beam(steel="H500x200x10x16")


class Fault(NamedTuple):
    rule: str
    member: str  # for a joint, the column below it
    level: str
    cause: str
    direction: str | None = None
    status: str = "fail"
    editions: tuple[str, ...] = tuple(EDITIONS)


class Sample(NamedTuple):
    scene: Scene
    faults: tuple[Fault, ...] = ()
    encoding: tuple[tuple[str, str], ...] = ()


def with_cage(column: Column, **changes: Any) -> Column:
    assert column.cage
    return replace(column, cage=replace(column.cage, **changes))


def src_passing() -> Sample:
    """The steel alone outweighs two beams at the roof, and no two bars are over 200 mm apart."""
    column = Column(width=900, depth=900, steel="XH500x250x16x28", cage=ColumnCage(auxiliary_bar="D16"))
    return Sample(build_grid(column=column, beam=STEEL_BEAM, details=JointDetails(doubler=9), **GRID))


def src_no_bars() -> Sample:
    """The passing frame as most models come, with its bars in a schedule."""
    column = Column(width=900, depth=900, steel="XH500x250x16x28", cage=None)
    return Sample(build_grid(column=column, beam=STEEL_BEAM, details=JointDetails(doubler=9), **GRID))


def src_encased_h(revised: bool = False) -> Sample:
    """One frame line, since an H has too little strength about its weak axis for moment beams.

    Its revision, for the second round of a meeting, has the beams' faults put right.
    """
    column = Column(width=900, depth=900, steel="H500x300x19x32", cage=ColumnCage(auxiliary_bar="D16"))
    beam = Beam(steel="H500x200x10x16", width=550, depth=850, cage=BeamCage(bar="D22"))
    overrides = {
        ("C1-A", "1F"): with_cage(column, auxiliary_bars=0),
        ("C3-A", "2F"): with_cage(column, corner_crossties=("+x+y", "-x+y", "-x-y")),
        ("BX1-A", "2F"): replace(beam, cage=BeamCage(bar="D22", pitch=200)),
        ("BX2-A", "RF"): replace(beam, cage=BeamCage(bar="D22", anchorage="straight")),
    }
    if revised:
        del overrides["BX1-A", "2F"], overrides["BX2-A", "RF"]
    scene = build_grid(column=column, beam=beam, overrides=overrides, **{**GRID, "y_bays": ()})
    faults = (
        Fault("bar-spacing-max", "C1-A", "1F", "no auxiliary bars"),
        Fault("bar-spacing-high-axial", "C1-A", "1F", "no auxiliary bars", editions=(DRAFT,)),
        Fault("corner-crossties", "C3-A", "2F", "none at one corner", editions=(DRAFT,)),
        Fault("beam-hinge-hoops", "BX1-A", "2F", "stirrups at 200 mm all along"),
        *(Fault("beam-bar-continuity", name, "RF", "bars of BX2-A not hooked", "x") for name in ("C2-A", "C3-A")),
    )
    return Sample(scene, faults[:3] if revised else faults)


def src_encased_box() -> Sample:
    column = Column(width=850, depth=850, steel="BOX500x500x22", cage=ColumnCage(hoop="D16", auxiliary_bar="D16"))
    overrides = {
        ("C1-B", "1F"): with_cage(column, middle_pitch=200),
        ("C3-A", "1F"): with_cage(column, hook_angle=90),
    }
    bare = {("C2-A", "2F"): JointDetails(continuity_plates=False)}
    faults = (
        Fault("hoop-pitch-seismic", "C1-B", "1F", "hoops at 200 mm between the end zones"),
        Fault("hoop-hooks", "C3-A", "1F", "90° hooks"),
        *(Fault("continuity-plates", "C2-A", "2F", "no diaphragms", direction) for direction in "xy"),
    )
    scene = build_grid(column=column, beam=STEEL_BEAM, overrides=overrides, joint_overrides=bare, **GRID)
    return Sample(scene, faults, (("schema", "IFC2X3"), ("bars", "tekla"), ("members", "welded")))


def src_bracket_frame() -> Sample:
    """Every beam is spliced to brackets. Along x they have side plates and cut flanges, and along y haunches."""
    cage = ColumnCage(bar="D29", hoop="D19", auxiliary_bar="D16", corner_spacing=190, couplers=True, splice_height=1650)
    column = Column(width=1000, depth=1000, steel="BOX600x600x32", steel_grade="SN490C", cage=cage, steel_splice=1200)
    bracket = Bracket(length=1600, steel="H600x250x14x25", grade="SN490C")
    plain = Beam(steel="H600x250x12x22", bracket=bracket)
    wings = SidePlates(width=50, length=500, taper=200)
    beam = replace(plain, side_plates=wings, flange_cut=FlangeCut(start=600, length=450, depth=40))
    overrides: dict[Any, Any] = {
        **{f"C{line}-A": replace(column, steel_offset=(0, -25)) for line in (1, 2, 3)},
        **{f"BX{line}-A": replace(beam, offset=-25) for line in (1, 2)},
        **{(f"BY{line}-A", "2F"): replace(plain, haunch=Haunch(depth=250, length=750)) for line in (1, 2, 3)},
        **{(f"BY{line}-A", "RF"): replace(plain, cover_plates=CoverPlates(thickness=12)) for line in (1, 2, 3)},
        ("C1-B", "2F"): with_cage(replace(column, steel_splice=400), splice_height=350, splice_stagger=0),
        ("BX2-B", "2F"): replace(beam, side_plates=replace(wings, width=120)),
    }
    details = JointDetails(plate_grade="SN490C")
    bare = {("C1-B", "2F"): replace(details, continuity_plates=False)}
    faults = (
        *(Fault("bar-flange-clash", name, "2F", "side plates of BX2-B too wide", "x") for name in ("C2-B", "C3-B")),
        *(Fault("diaphragm-strength", name, "2F", "the same plates", "x", "warn") for name in ("C2-B", "C3-B")),
        Fault("width-thickness", "BX2-B bracket", "2F", "the same plates"),
        *(Fault("continuity-plates", "C1-B", "2F", "no diaphragms", direction) for direction in "xy"),
        *(Fault(rule, "C1-B", "2F", "every bar coupled 200 mm up") for rule in ("splice-place", "splice-stagger")),
        Fault("steel-splice", "C1-B", "2F", "the steel spliced 400 mm up"),
    )
    parts: dict[str, Any] = {"column": column, "beam": beam, "details": details, "slab": 150}
    return Sample(build_grid(overrides=overrides, joint_overrides=bare, **parts, **GRID), faults)


def filled_tube() -> Sample:
    column = Column(steel="PIPE650x22", encased=False)
    overrides = {("C1-A", "1F"): replace(column, concrete="fc245"), ("C3-B", "2F"): replace(column, steel="PIPE650x12")}
    faults = (
        Fault("concrete-strength", "C1-A", "1F", "245 kgf/cm² fill", editions=(DRAFT,)),
        Fault("width-thickness", "C3-B", "2F", "a 12 mm wall", editions=(DRAFT,)),
    )
    scene = build_grid(column=column, beam=STEEL_BEAM, overrides=overrides, slab=150, **GRID)
    return Sample(scene, faults, (("schema", "IFC4X3"), ("unit", "m")))


def rcs_frame() -> Sample:
    """Beams pass through the columns. The middle bars of each face would meet a flange, so they stop short."""
    cage = ColumnCage(bar="D32", hoop="D16", auxiliary_bar="D16", corner_spacing=160, first_hoop=30)
    column = Column(width=900, depth=900, steel=None, cage=cage)
    details = JointDetails(bearing_plate=19, doubler=6)
    joints = {
        ("C2-A", "RF"): replace(details, doubler=0),
        ("C1-A", "2F"): replace(details, omit_bearing_plates=("+x",)),
        ("C2-B", "2F"): replace(details, bearing_plate=6),
        ("C3-B", "2F"): replace(details, omit_bearing_plates=("+x",)),
    }
    draft = {"editions": (DRAFT,)}
    faults = (
        Fault("joint-shear", "C2-A", "RF", "no doublers", "x", **draft),
        Fault("bearing-plate", "C1-A", "2F", "no plates where the beam enters", "x", **draft),
        Fault("bearing-plate", "C3-B", "2F", "no plates at the beam's far end", "x", "warn", **draft),
        *(Fault("bearing-plate-thickness", "C2-B", "2F", "6 mm plates", direction, **draft) for direction in "xy"),
    )
    beam = Beam(steel="H600x200x11x17")
    return Sample(build_grid(column=column, beam=beam, details=details, joint_overrides=joints, **GRID), faults)


SAMPLES = {
    make.__name__: make
    for make in (src_passing, src_no_bars, src_encased_h, src_encased_box, src_bracket_frame, filled_tube, rcs_frame)
}

PASSING_SETTINGS = """\
# Settings for src_passing.ifc. The forces in src_passing.forces.csv are illustrative, not from an analysis.

[defaults]
k2 = 1.5              # effective length factors of a sway frame
k3 = 1.5
second_order = true   # the moments include second-order effects
axis2 = "x"           # the forces' axis 2 is each column's local x
steel_splice = "1000 mm"    # above the floor; the model only cuts the steel at each storey
brace_spacing = "2000 mm"   # the braces to the beams are not modelled
"""
TYPICAL_DETAILS = """\
starter_bars = true         # the drawings carry the bars on into the footings
rebar = "SD420W"

[details]
column_cover = "40 mm"
hook_angle = 135
hook_tail = "code"
crosstie_hook_angle = 135
corner_bars = 3
corner_spacing = "90 mm"
flange_clearance = "25 mm"
auxiliary_bar = "D16"
auxiliary_spacing = "200 mm"
corner_ties = true
first_hoop = "50 mm"
confined_length = "code"
joint_hoops = "confined"
joint_crossties = true
column_splice = "coupler"
column_splice_at = "middle"
splice_stagger = "600 mm"
roof_hooks = true

# This frame's beams are steel. Concrete ones need these too.
beam_cover = "40 mm"
layer_gap = "30 mm"
outer_bars = "x"
beam_bar_spacing = "65 mm"
beam_crossties = "alternate"
first_stirrup = "50 mm"
beam_end_zone = "code"
beam_splice = "none"
beam_anchorage = "through"
end_bars_reach = "L/3"
middle_bars_stop = "L/8"
"""
REBAR_SCHEDULE = """\
Storey,Mark,Size X (mm),Size Y (mm),Main bars,Bars X,Bars Y,End hoops (mm),Middle hoops (mm),Ties X,Ties Y
1F~2F,"C1-A, C2-A, C3-A",900,900,12-D25,4,4,D13@100,D13@150,2,2
1F~2F,"C1-B, C2-B, C3-B",900,900,12-D25,4,4,D13@100,D13@150,2,2
"""
FLOOR_LOADS = {"D": 8.0, "L": 3.0}  # kN/m²
STOREY_SHEAR = 110.0  # kN in each column, for each floor above it


Cases = dict[str, tuple[float, ...]]  # P, V2, V3, M2 and M3 in each load case


def column_forces(line: int, row: str, storey: int) -> Cases:
    """Gravity by tributary area, and sway with contraflexure at mid-height."""
    floors = len(HEIGHTS) - storey
    area = (1.0 if line == 2 else 0.5) * X_BAYS[0] * Y_BAYS[0] / 2e6
    shear = STOREY_SHEAR * floors
    moment = shear * HEIGHTS[storey] / 2e3
    return {
        **{case: (load * area * floors, 0, 0, 4 * load, 4 * load) for case, load in FLOOR_LOADS.items()},
        "EX": ((line - 2) * 0.4 * moment, shear, 0, 0, moment),
        "EY": ((0.4 if row == "B" else -0.4) * moment, 0, shear, moment, 0),
    }


def beam_forces(along: str, storey: int) -> Cases:
    """At the ends of a fixed beam that carries a strip 2 m wide and takes the sway of its own direction."""
    segment = (X_BAYS if along == "X" else Y_BAYS)[0] / 1e3
    moment = STOREY_SHEAR * (len(HEIGHTS) - storey) * HEIGHTS[storey] / 2e3
    return {
        **{case: (0, load * segment, 0, 0, load * segment**2 / 6) for case, load in FLOOR_LOADS.items()},
        **{f"E{axis}": (0, 2 * moment / segment, 0, 0, moment) if axis == along else (0,) * 5 for axis in "XY"},
    }


def passing_forces() -> Iterator[str]:
    yield "member,storey,case,P [kN],V2 [kN],V3 [kN],M2 [kN-m],M3 [kN-m]"
    for storey, row, line in product(range(len(HEIGHTS)), "AB", (1, 2, 3)):
        members = [(f"C{line}-{row}", STOREYS[storey], column_forces(line, row, storey))]
        beams = "X" * (line < 3) + "Y" * (row == "A")
        members += [(f"B{along}{line}-{row}", STOREYS[storey + 1], beam_forces(along, storey)) for along in beams]
        for name, level, cases in members:
            for case, forces in cases.items():
                yield ",".join([name, level, case, *(f"{force:.1f}" for force in forces)])


ETABS_SETTINGS = """\
# Settings for src_passing.ifc with src_passing.e2k and src_passing.etabs9.csv, which are invented.

[defaults]
k2 = 1.5
k3 = 1.5
second_order = true
steel_splice = "1000 mm"
brace_spacing = "2000 mm"

[analysis]
rotation = 90   # the frame is symmetric, and would also fit at 270
"""
ETABS_HEAD = """\
$ An invented model in the layout of ETABS 9. ETABS did not write it.

$ CONTROLS
  UNITS  "TON"  "M"

$ STORIES - IN SEQUENCE FROM TOP
  STORY "STORY2"  HEIGHT 3.6
  STORY "STORY1"  HEIGHT 4.2
  STORY "BASE"  ELEV 0

$ MATERIAL PROPERTIES
  MATERIAL  "C350"  DESIGNTYPE "CONCRETE"  FY 42000  FC 3500  FYS 42000
  MATERIAL  "SN490B"  DESIGNTYPE "STEEL"  FY 33000  FU 50000

$ FRAME SECTIONS
  FRAMESECTION  "C90X90"  MATERIAL "C350"  SHAPE "Rectangular"  D 0.9  B 0.9
  FRAMESECTION  "H500"  MATERIAL "SN490B"  SHAPE "I/Wide Flange"  D 0.5  B 0.2  TF 0.016  TW 0.01
"""
TONNE = 9.80665  # kN


def etabs_sample() -> tuple[str, str]:
    """The passing frame and its forces as ETABS 9 would hold them. Its X is the IFC model's Y, and its Y is -X."""
    points = {(line, row): number for number, (line, row) in enumerate(product((1, 2, 3), "AB"), 1)}
    beams = [("X", points[line, row], points[line + 1, row]) for line, row in points if line < 3]
    beams += [("Y", points[line, "A"], points[line, "B"]) for line in (1, 2, 3)]
    model = [ETABS_HEAD, "$ POINT COORDINATES"]
    model += [f'  POINT "{n}"  {7 * (row == "B")} {8 * (3 - line)}' for (line, row), n in points.items()]
    model += ["", "$ LINE CONNECTIVITIES", *(f'  LINE  "C{n}"  COLUMN  "{n}"  "{n}"  1' for n in points.values())]
    model += [f'  LINE  "B{n}"  BEAM  "{start}"  "{end}"  0' for n, (_, start, end) in enumerate(beams, 1)]
    model += ["", "$ LINE ASSIGNS"]
    tables = {role: [f"Story,{role},Load,Loc,P,V2,V3,T,M2,M3"] for role in ("Column", "Beam")}

    def add(role: str, label: str, storey: int, section: str, length: float, cases: Cases) -> None:
        model.append(f'  LINEASSIGN  "{label}"  "STORY{storey + 1}"  SECTION "{section}"  ANG  0')
        stations = (0.0, length / 1e3) if role == "Column" else (0.0, length / 2e3, length / 1e3)
        for (case, (p, v2, v3, m2, m3)), station in product(cases.items(), stations):
            if role == "Column":
                v2, v3, m2, m3 = v3, v2, m3, m2
            name = {"D": "DEAD", "L": "LIVE", "EX": "EY", "EY": "EX"}[case]
            forces = (f"{force / TONNE + 0.0:.2f}" for force in (-p, v2, v3, 0, m2, m3))
            tables[role].append(",".join([f"STORY{storey + 1}", label, name, f"{station:g}", *forces]))

    for storey, height in enumerate(HEIGHTS):
        for (line, row), n in points.items():
            add("Column", f"C{n}", storey, "C90X90", height - 500, column_forces(line, row, storey))
        for n, (along, _, _) in enumerate(beams, 1):
            add("Beam", f"B{n}", storey, "H500", (X_BAYS if along == "X" else Y_BAYS)[0], beam_forces(along, storey))
    model += ["", "  END", "$ END OF MODEL FILE", ""]
    return "\n".join(model), "\n".join([*tables["Column"], "", *tables["Beam"], ""])


def write_samples(folder: Path) -> None:
    faults = {}
    samples = {name: make() for name, make in SAMPLES.items()} | {"src_encased_h_rev2": src_encased_h(revised=True)}
    for name, sample in samples.items():
        encoding: dict[str, Any] = dict(sample.encoding)
        export_ifc(sample.scene, folder / f"{name}.ifc", project=name.removesuffix("_rev2"), **encoding)
        faults[f"{name}.ifc"] = [fault._asdict() for fault in sample.faults]
    texts = {
        "faults.json": json.dumps(faults, indent=2, ensure_ascii=False) + "\n",
        "src_passing.forces.csv": "\n".join(passing_forces()) + "\n",
        "src_passing.toml": PASSING_SETTINGS,
        **dict(zip(("src_passing.e2k", "src_passing.etabs9.csv"), etabs_sample())),
        "src_passing.etabs9.toml": ETABS_SETTINGS,
        "src_no_bars.rebar.csv": REBAR_SCHEDULE,
        "src_no_bars.toml": PASSING_SETTINGS.replace("src_passing.ifc", "src_no_bars.ifc") + TYPICAL_DETAILS,
    }
    for name, text in texts.items():
        write_atomically(folder / name, text.encode("utf-8"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write the sample models.")
    parser.add_argument("folder", type=Path, nargs="?", default=Path(__file__).parent)
    write_samples(parser.parse_args().folder)
