"""A frame of 2 × 2 bays of 8 m, whose middle column carries 64 m² of each floor. Loads are in kgf and metres."""

from dataclasses import replace

import pytest

from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.loads import build_loading
from panelzone.model.given.forces import NO_FORCES
from panelzone.model.given.settings import Settings, StoreySetting
from panelzone.parametric import Beam, Column, build_grid

KGF = 9.80665
COLUMN = 0.8 * 0.8 * 4 * 2400
BEAMS = 4 * 3.6 * 0.5 * 0.7 * 2400
SLAB = 64 * 0.15 * 2400


@pytest.fixture(scope="module")
def frame():
    column, beam = Column(steel=None), Beam(steel=None, width=500, depth=700)
    return assemble(build_grid(x_bays=(8000,) * 2, y_bays=(8000,) * 2, column=column, beam=beam, slab=150), Settings())


def estimate(structure, storeys):
    loading = build_loading(structure, Settings(storeys=storeys), None)
    middle = {segment.level: found for segment, found in loading.estimates.items() if segment.member.name == "C2-B"}
    return loading, middle


def test_loads_gather_downwards(frame):
    office = StoreySetting("office", finishes=100 * KGF / 1e6)
    loading, middle = estimate(frame, {"2F": office, "RF": StoreySetting("roof")})
    assert middle["2F"].dead / KGF == pytest.approx(COLUMN + BEAMS + SLAB, rel=1e-4)
    assert middle["2F"].live / KGF == pytest.approx(64 * 60)
    dead, live = 2 * (COLUMN + BEAMS + SLAB) + 6400, 64 * 300 * (1 - 0.0085 * 64)
    assert middle["1F"].pu / KGF == pytest.approx(max(1.4 * dead, 1.2 * dead + 1.6 * live + 0.5 * 3840), rel=1e-4)
    assert middle["1F"].live / KGF == pytest.approx(live + 3840)
    assert all(loading.of(segment) is NO_FORCES for segment in frame.segments)


def test_the_lowest_columns_carry_everything(frame):
    loading, _ = estimate(frame, {"*": StoreySetting("garage")})
    lowest = [found for segment, found in loading.estimates.items() if segment.level == "1F"]
    assert sum(found.live for found in lowest) / KGF == pytest.approx(2 * 16.8**2 * 500)
    floor = 9 * COLUMN + 12 * 7.2 * 0.35 * 2400 + 16.8**2 * 0.15 * 2400
    assert sum(found.dead for found in lowest) / KGF == pytest.approx(2 * floor, rel=1e-4)


@pytest.mark.parametrize(("use", "load"), [("住宅", 200 * 0.4), ("museum", 400), ("warehouse", 600 * 0.8)])
def test_the_reduction_follows_the_use(frame, use, load):
    assert estimate(frame, {"*": StoreySetting(use)})[1]["1F"].live / KGF == pytest.approx(128 * load)


def test_what_is_left_out_is_said(frame):
    bare = replace(frame, parts=tuple(part for part in frame.parts if part.role != "slab"))
    loading, middle = estimate(bare, {"2F": StoreySetting("office"), "7F": StoreySetting("office")})
    said = "\n".join(notice.message for notice in loading.notices)
    assert middle["2F"].dead / KGF == pytest.approx(COLUMN + BEAMS, rel=1e-4)
    for words in ("estimate", "no slab", "so no live load: RF", "no finishes in the settings: 2F", 'storey "7F"'):
        assert words in said


def test_a_column_on_a_beam_passes_nothing_down(frame):
    segments = tuple(segment for segment in frame.segments if (segment.member.name, segment.level) != ("C2-B", "1F"))
    loading, _ = estimate(replace(frame, segments=segments), {"*": StoreySetting("office")})
    assert "passes no load down from these columns: C2-B (2F)" in loading.notices[-1].message


def test_an_unknown_occupancy_gets_a_suggestion(frame):
    with pytest.raises(InputError, match='storeys.2F.occupancy.*Did you mean "office"'):
        estimate(frame, {"2F": StoreySetting("ofice")})
