"""A joint or a frame from a few parameters, as the same placed solids and bars that a model file gives.

Specs are frozen, in millimetres and degrees. Change one with `dataclasses.replace`:

    from dataclasses import replace
    from panelzone.parametric import (
        Beam, BeamCage, Bracket, Column, ColumnCage, JointDetails, SidePlates, build_grid, build_joint
    )

    src = Column()  # 800 × 800 round H500x300x16x28 with its web along x, 12 D25, two auxiliary bars a face
    scene = build_joint(column=src, beam=Beam(steel="H700x300x13x24"), faces=("+x", "-x"), bay=9000)

    rc = Column(width=900, depth=900, steel=None, cage=ColumnCage(auxiliary_bars=0))
    scene = build_joint(column=rc, faces=("+x",), details=JointDetails(omit_bearing_plates=("-x",)))

    encased_box = replace(src, steel="BOX500x500x22")
    filled_tube = Column(steel="PIPE600x16", encased=False)
    src_beam = Beam(width=550, depth=950, cage=BeamCage(top_bars=2, bottom_bars=2))
    rc_beam = Beam(steel=None, width=500, depth=700)
    spliced = Beam(bracket=Bracket(steel="H700x350x16x28", grade="SN490C"), side_plates=SidePlates(width=75))
    edge_column = replace(encased_box, width=900, depth=900, steel_offset=(0, 50))

    sparse = replace(src, cage=replace(src.cage, auxiliary_bars=0))
    scene = build_grid(x_bays=(9000, 9000), y_bays=(8000,), storey_heights=(4000, 4000),
                       column=src, overrides={("C2-A", "1F"): sparse})

Storeys are 1F, 2F and so on, and the highest is RF. `build_joint` names its column C1 in both storeys and its beams
B+x, B-x, B+y and B-y. What is asked for is built even where it breaks a rule; `panelzone.check` says so.
"""

from panelzone.parametric.builders import build_frame, build_grid, build_joint, grid_lines
from panelzone.parametric.passing import passing_joint
from panelzone.parametric.quantities import SteelWeight, steel_weight
from panelzone.parametric.specs.beam_ends import Bracket, CoverPlates, FlangeCut, Haunch, SidePlates
from panelzone.parametric.specs.beams import Beam, BeamCage
from panelzone.parametric.specs.columns import Column, ColumnCage, PlacedBar
from panelzone.parametric.specs.joints import JointDetails
from panelzone.parametric.specs.lines import BeamLine, ColumnLine
from panelzone.parametric.specs.steel_shapes import Box, CrossH, HShape, TShape, Tube, parse_steel

__all__ = [
    "Beam",
    "BeamCage",
    "BeamLine",
    "Box",
    "Bracket",
    "Column",
    "ColumnCage",
    "ColumnLine",
    "CoverPlates",
    "CrossH",
    "FlangeCut",
    "HShape",
    "Haunch",
    "JointDetails",
    "PlacedBar",
    "SidePlates",
    "SteelWeight",
    "TShape",
    "Tube",
    "build_frame",
    "build_grid",
    "build_joint",
    "grid_lines",
    "parse_steel",
    "passing_joint",
    "steel_weight",
]
