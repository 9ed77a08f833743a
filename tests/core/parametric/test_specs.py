import math
from dataclasses import replace

import pytest

from panelzone.errors import InputError
from panelzone.parametric import (
    Beam,
    BeamLine,
    Box,
    Column,
    ColumnCage,
    ColumnLine,
    CrossH,
    HShape,
    JointDetails,
    PlacedBar,
    TShape,
    Tube,
    build_frame,
    build_grid,
    build_joint,
    parse_steel,
)

POST = ((0, 0, 0), (0, 0, 4000))
BEAM = ((0, 0, 4000), (6000, 0, 4000))


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("H700x300x13x24", HShape(700, 300, 13, 24)),
        ("rh-700 × 300 × 13 × 24.5", HShape(700, 300, 13, 24.5)),
        ("ＢＯＸ５００*４００*２２", Box(500, 400, 22)),
        ("□500x500x22", Box(500, 500, 22)),
        ("Φ600x16", Tube(600, 16)),
        ("XH500x200x16x28", CrossH(HShape(500, 200, 16, 28))),
        ("2H500x200x16x28", CrossH(HShape(500, 200, 16, 28))),
        ("H600x200x16x28+H500x200x12x20", CrossH(HShape(600, 200, 16, 28), HShape(500, 200, 12, 20))),
        ("H500x200x16x28+T250x200x12x20", TShape(HShape(500, 200, 16, 28), HShape(250, 200, 12, 20))),
    ],
)
def test_a_section_is_read_from_its_name_and_named_so_that_it_reads_back(text, shape):
    assert parse_steel(text) == shape
    assert parse_steel(str(shape)) == shape


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: parse_steel("H700x300"), "not a steel section"),
        (lambda: parse_steel(""), "not a steel section"),
        (lambda: HShape(100, 100, 10, 50), "too thick"),
        (lambda: parse_steel("XH400x400x13x21"), "run into each other"),
        (lambda: Column(width=math.nan), "Column.width"),
        (lambda: Column(width="800"), "Column.width"),
        (lambda: Column(width=450), "does not fit"),
        (lambda: Column(steel=None, encased=False), "needs a steel section"),
        (lambda: Column(cage=ColumnCage(spiral=True)), "spiral"),
        (lambda: Column(cage=ColumnCage(cover=380)), "no room for hoops"),
        (lambda: Column(cage=ColumnCage(positions=[(450, 0)])), "outside"),
        (lambda: ColumnCage(bar="D24"), "D25"),
        (lambda: ColumnCage(end_pitch=0), "end_pitch"),
        (lambda: ColumnCage(auxiliary_bars=1.5), "whole number"),
        (lambda: ColumnCage(corner_crossties=("north",)), "corner_crossties"),
        (lambda: Beam(steel=None), "width and a depth"),
        (lambda: Beam(steel="BOX500x500x22"), "must be an H"),
        (lambda: Beam(width=250, depth=900), "does not fit"),
        (lambda: JointDetails(omit_bearing_plates=("+x-x",)), "omit_bearing_plates"),
        (lambda: build_joint(faces=("north",)), "face"),
        (lambda: build_joint(beam=Beam(offset=400)), "outside the column"),
        (lambda: build_joint(storey_height=600), "deeper than the storey"),
        (lambda: build_joint(column=Column(cage=ColumnCage(crossties_y=2))), "clear of the steel"),
        (lambda: build_joint(column=Column(cage=ColumnCage(auxiliary_bars=60))), "do not fit"),
        (lambda: ColumnLine((0, 0, 0), (100, 0, 4000)), "not upright"),
        (lambda: BeamLine((0, 0, 0), (6000, 0, 100)), "not level"),
        (lambda: build_frame([]), "at least one column"),
        (lambda: build_frame([POST, POST]), "overlap"),
        (lambda: build_frame([POST], [BEAM, BEAM]), "overlap"),
        (lambda: build_frame([POST], [BEAM], beam=Beam(skew=5)), "draw its line askew"),
        (lambda: build_frame([POST], storey_names=["G"]), "2 different names"),
        (lambda: build_grid(overrides={"C9-Z": Column()}), "matches no member"),
    ],
)
def test_bad_input_is_refused_with_its_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_specs_given_in_other_forms_are_equal_and_hashable():
    loose = Column(width=800, steel="h500x300x16x28", cage=ColumnCage(bar="d25", positions=[[300, 300]]))
    exact = replace(Column(), cage=ColumnCage(positions=(PlacedBar(300.0, 300.0, "D25"),)))
    assert {loose} == {exact}
