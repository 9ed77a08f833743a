from dataclasses import replace

import pytest

from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.loads import ForceTable, build_loading
from panelzone.model.given.forces import NO_FORCES
from panelzone.model.given.settings import ForceSettings, Settings, StoreySetting
from panelzone.model.scene import Storey
from panelzone.parametric import build_grid


@pytest.fixture(scope="module")
def frame():
    """Columns C1-A and C2-A stand on 1F and 2F; beam BX1-A carries 2F and RF."""
    return assemble(build_grid(x_bays=(9000,), y_bays=()), Settings())


@pytest.fixture(scope="module")
def spanning():
    return assemble(build_grid(x_bays=(9000,), y_bays=(), spanning=True), Settings())


def segment_of(structure, name, level):
    return next(segment for segment in structure.segments if (segment.member.name, segment.level) == (name, level))


def table(*rows, etabs=""):
    """Rows of member, storey and a P that 1.4D makes `1.4 P`."""
    made = ForceTable.from_rows({"member": name, "storey": storey, "case": "D", "P": p} for name, storey, p in rows)
    return replace(made, labels=tuple(label._replace(etabs=bool(etabs), role=etabs) for label in made.labels))


def load(structure, forces, **settings):
    return build_loading(structure, Settings(forces=ForceSettings(**settings)), forces)


def dead_loads(loading):
    return {
        (segment.member.name, segment.level): round(found.p.max() / 1.4) for segment, found in loading.demands.items()
    }


def said(loading):
    return "\n".join(notice.message for notice in loading.notices)


def test_nothing_given_says_nothing(frame):
    loading = load(frame, None)
    assert (loading.notices, loading.estimates, loading.of(frame.segments[0])) == ((), {}, NO_FORCES)


def test_a_name_goes_with_the_storey_that_it_stands_in(frame):
    found = load(frame, table(("c1-a ", "1f", 10), ("C1-A", "2F", 20), ("BX1-A", "2F", 30)))
    assert dead_loads(found) == {("C1-A", "1F"): 10, ("C1-A", "2F"): 20, ("BX1-A", "2F"): 30}


def test_any_element_of_a_member_names_it(frame):
    concrete, steel = segment_of(frame, "C1-A", "1F").member.elements[:2]
    rows = [{"member": concrete.id, "case": "D", "P": 10}, {"member": steel.id, "storey": "1F", "case": "L", "P": 10}]
    (segment, found), *others = load(frame, ForceTable.from_rows(rows)).demands.items()
    assert (segment, found.p.max(), others) == (segment_of(frame, "C1-A", "1F"), pytest.approx(28), [])


def test_a_name_in_several_storeys_is_ambiguous(frame):
    with pytest.raises(InputError, match="ambiguous.*Add a storey"):
        load(frame, table(("C1-A", "", 10)))


def test_two_columns_of_one_name_are_ambiguous(frame):
    alike = replace(frame, segments=tuple(replace(s, member=replace(s.member, name=s.role)) for s in frame.segments))
    with pytest.raises(InputError, match=r"ambiguous.*forces\.labels"):
        load(alike, table(("column", "1F", 10)))


def test_a_tall_member_takes_rows_without_a_storey_everywhere(spanning):
    member = segment_of(spanning, "C1-A", "1F").member.id
    assert dead_loads(load(spanning, table((member, "", 10)))) == {("C1-A", "1F"): 10, ("C1-A", "2F"): 10}
    assert dead_loads(load(spanning, table((member, "2F", 10)))) == {("C1-A", "2F"): 10}


def test_etabs_names_a_column_by_its_top_and_a_beam_by_its_floor(frame):
    columns, beams = table(("C1-A", "2F", 20), ("C1-A", "RF", 10), etabs="column"), [("BX1-A", "2F", 5)]
    found = load(frame, ForceTable.joined([columns, table(*beams, etabs="beam")]))
    assert dead_loads(found) == {("C1-A", "1F"): 20, ("C1-A", "2F"): 10, ("BX1-A", "2F"): 5}
    assert 'storey at its top: "2F/C1-A" was matched to the column that stands on "1F"' in said(found)


def test_an_export_one_storey_off_is_refused_until_it_is_mapped(frame):
    forces = table(("C1-A", "1F", 20), ("C1-A", "2F", 10), etabs="column")
    with pytest.raises(InputError, match="one storey off"):
        load(frame, forces)
    for storeys in ({"1F": "2F", "2F": "RF"}, {"1F": "above 1F", "2F": "above 2F"}):
        assert dead_loads(load(frame, forces, storeys=storeys)) == {("C1-A", "1F"): 20, ("C1-A", "2F"): 10}


def test_a_column_through_a_mezzanine_takes_both_its_storeys(frame):
    first, *upper = frame.scene.storeys
    mezzanine = replace(frame, scene=replace(frame.scene, storeys=(first, Storey("MF", 2000), *upper)))
    found = load(mezzanine, table(("C1-A", "MF", 30), ("C1-A", "2F", 20), etabs="column"))
    assert {1.4 * 30, 1.4 * 20} <= set(found.of(segment_of(frame, "C1-A", "1F")).p)


def test_labels_and_storeys_are_mapped(frame):
    labels = {"C7": "C1-A", "Story2/C8": segment_of(frame, "C2-A", "2F").member.id}
    forces = table(("C7", "Story1", 20), ("C8", "Story2", 10), etabs="column")
    found = load(frame, forces, labels=labels, storeys={"Story1": "2F"})
    assert dead_loads(found) == {("C1-A", "1F"): 20, ("C2-A", "2F"): 10}
    with pytest.raises(InputError, match='forces.storeys.*no storey "2FL".*"2F"'):
        load(frame, forces, storeys={"Story1": "2FL"})


def test_what_is_left_over_is_listed(frame):
    found = load(frame, table(("C1-A", "1F", -10), ("C1-A", "1F", -12), ("C9", "1F", 1), ("C1-A", "9F", 1)))
    for words in (
        "2 unmatched force rows fit no member of the model: 1F/C9, 9F/C1-A",
        "no storey named 9F",
        "no earthquake case",
        "no live load case",
        "Check the sign of P",
        "enveloped, not added",
    ):
        assert words in said(found)
    bare = next(notice for notice in found.notices if "match these columns" in notice.message)
    assert len(bare.elements) == 3


def test_a_table_that_matches_nothing_is_no_error(frame):
    assert load(frame, table(("C9", "", 1))).demands == load(frame, table()).demands == {}


def test_bridge_groups_come_with_their_warning(frame):
    assert "SRC code excludes bridges" in said(load(frame, table(("C1-A", "1F", 10)), combinations="bridge"))


def test_columns_under_a_garage_keep_their_whole_live_load(frame):
    effects = {"D": 100, "L": 10, "E": 50}
    rows = [{"member": "C1-A", "storey": s, "case": case, "P": p} for s in ("1F", "2F") for case, p in effects.items()]
    settings = Settings(forces=ForceSettings(live_load_exception=True), storeys={"2F": StoreySetting("garage")})
    found = build_loading(frame, settings, ForceTable.from_rows(rows))
    assert [found.of(segment_of(frame, "C1-A", level)).p.max() for level in ("1F", "2F")] == [180, 175]
