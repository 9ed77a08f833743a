"""Short columns, columns under walls that stop, and the columns of frame beams."""

from dataclasses import replace

import pytest

from panelzone import check, parse_settings
from support.force_rows import force_table
from support.moved import SOUND, SPAN, STOREY, one_bay, with_block
from support.strength import KGF

FRAME = SOUND["rc", "usual"]
FACE, CLEAR = FRAME.column.width / 2, STOREY - FRAME.beam.depth
TENTH = FRAME.column.width * FRAME.column.depth * 350 * KGF / 1e4  # Ag fc/10 in kN


def walled(*heights, material="fc280", thickness=200, middle_pitch=150):
    column = replace(
        FRAME.column, cage=replace(FRAME.column.cage, middle_pitch=middle_pitch, end_pitch=100, hoop="D13")
    )
    scene = one_bay(FRAME._replace(column=column))
    for bottom, top in heights:
        scene = with_block(scene, "W", "wall", material, (FACE, 0, bottom), (SPAN - FACE, thickness, top))
    return scene


def judged(rule, scene, p=None, **settings):
    rows = [{"member": "C1-A", "storey": "1F", "case": "1.2D+1.0E", "P": p, "V2": 0, "V3": 0}]
    settings = parse_settings({"defaults": {"axis2": "x"}, **settings})
    results = check(scene, settings, select=rule, forces=force_table(rows) if p else None).results
    return next((r for r in results if (r.member.name, r.segment.level) == ("C1-A", "1F")), None)


def test_a_short_column_takes_its_end_moments_over_the_free_height():
    whole, short = (judged("column-shear", scene, 2000) for scene in (walled(), walled((0, CLEAR - 400))))
    assert (whole.status, short.status, short.terms["hn"]) == ("pass", "fail", 400)
    assert short.terms["Vu"] == pytest.approx(whole.terms["Vu"] * CLEAR / 400)


def test_under_a_hanging_wall_the_column_hinges_whatever_the_beam_brings():
    terms = judged("column-shear", walled((900, CLEAR)), 2000).terms
    assert (terms["hn"], terms["Mct"]) == (900, pytest.approx(terms["Mcb"]))


def test_masonry_withholds_the_pass_and_does_not_fail():
    result = judged("column-shear", walled((0, CLEAR - 400), material="Brick"), 2000)
    assert (result.status, "masonry" in result.message) == ("unchecked", True)


@pytest.mark.parametrize(("pitch", "status"), [(100, "pass"), (150, "fail")])
def test_the_end_zones_hoops_go_on_past_the_walls_edge(pitch, status):
    """Five D13 legs give 635 mm², against 0.09 s 720 × 350/4200: 540 at 100 and 810 at 150."""
    assert judged("hoop-confinement", walled(middle_pitch=pitch), 2000).status == "pass"
    assert judged("hoop-confinement", walled((0, 900), middle_pitch=pitch), 2000).status == status


UPSTAIRS = (STOREY, STOREY + CLEAR)


@pytest.mark.parametrize(
    ("options", "p", "status"),
    [
        ({}, TENTH + 1, "fail"),
        ({}, TENTH, "pass"),
        ({}, None, "unchecked"),
        ({"middle_pitch": 100}, TENTH + 1, "pass"),
        ({"thickness": 150}, TENTH + 1, "warn"),
    ],
)
def test_a_column_under_a_wall_that_stops_is_confined_throughout(options, p, status):
    assert judged("hoops-under-wall", walled(UPSTAIRS, **options), p).status == status


@pytest.mark.parametrize(
    "heights", [(), (UPSTAIRS, (0, CLEAR)), ((STOREY, STOREY + 900),)], ids=["none", "both", "sill"]
)
def test_a_wall_that_goes_on_down_or_is_only_a_sill_asks_nothing(heights):
    assert judged("hoops-under-wall", walled(*heights), 2 * TENTH) is None


def test_a_wall_that_stands_on_the_columns_head_loads_every_storey():
    scene = with_block(walled(), "W", "wall", "fc280", (-FACE, -125, 2 * STOREY), (SPAN, 125, 3 * STOREY))
    assert judged("hoops-under-wall", scene, 2 * TENTH).status == "fail"


@pytest.mark.parametrize(("names", "status"), [(["C1-A"], "warn"), (["C1-A", "BX1-A"], None), (["BX1-A"], None)])
def test_a_frame_beam_needs_a_frame_column(names, status):
    result = judged("frame-column", walled(), members=[{"names": names, "seismic": False}])
    assert (result and result.status) == status
