"""Bars that Tekla draws over their ribs, with no Size: a 25 mm bar as 29 mm, and a 13 mm one as 15 mm."""

import re

import openpyxl
import pytest

import panelzone
import panelzone_bim
from panelzone import InputError
from panelzone.assembly.bars.sizes import least_size
from panelzone.parametric import Column, ColumnCage, build_frame

TRUE_SIZES = {"bar_sizes": {"29 mm": "D25", "15 mm": "12.7 mm"}}


def exports(folder, side):
    """With its Size properties, and as Tekla writes it without them."""
    cage = ColumnCage(bar="D25", bars_per_corner=1, intermediate_bars=2, auxiliary_bars=0)
    column = Column(width=side, depth=side, steel=None, cage=cage)
    scene = build_frame([((0, 0, 0), (0, 0, 3000))], column=column)
    sized = panelzone_bim.export_ifc(scene, folder / "sized.ifc", bars="tekla")
    bare = re.sub(r"\bD(13|25)\b", "", sized.read_text()).replace("'Panelzone'", "'Tekla Structures'")
    (folder / "bare.ifc").write_text(bare)
    return panelzone_bim.read_ifc(sized), panelzone_bim.read_ifc(folder / "bare.ifc")


def statuses(scene, settings=None):
    return {
        result.rule: result.status
        for result in panelzone.check(scene, panelzone.parse_settings(settings or {})).results
    }


# Twelve bars hold 6080 mm² as D25 and 7926 mm² as drawn. One per cent of the columns is 4900, 7225 and 9025 mm².
@pytest.mark.parametrize(
    ("side", "truly", "without_size"), [(700, "pass", "pass"), (850, "fail", "unchecked"), (950, "fail", "fail")]
)
def test_only_a_result_that_the_ribs_decide_is_unchecked(tmp_path, side, truly, without_size):
    sized, bare = exports(tmp_path, side)
    true, found = statuses(sized), statuses(bare)
    assert (true["bar-ratio"], found["bar-ratio"]) == (truly, without_size)
    assert [rule for rule, status in true.items() if status == "fail" and found[rule] in ("pass", "warn")] == []


def test_cover_that_only_the_ribs_take_away_is_no_failure(tmp_path):
    sized, bare = exports(tmp_path, 700)
    assert (statuses(sized)["bar-cover"], statuses(bare)["bar-cover"]) == ("pass", "unchecked")
    assert statuses(bare, {"defaults": {"cover": "50 mm"}})["bar-cover"] == "fail"


def test_the_remedy_can_be_followed_and_gives_the_true_results(tmp_path):
    sized, bare = exports(tmp_path, 850)
    (result,) = panelzone.check(bare, select=iter(["bar-ratio"])).results
    assert "29 mm" in result.message and result.in_force == "unchecked"
    drawn, size = re.search(r'\[bar_sizes\].*"(.+)" = "(.+)"', result.fix).groups()
    assert statuses(bare, {"bar_sizes": {drawn: size}})["bar-ratio"] == "fail"
    assert statuses(bare, {"bar_sizes": {"29 mm": "29 mm"}})["bar-ratio"] == "pass"
    assert statuses(bare, TRUE_SIZES) == statuses(sized)


def test_a_setting_leaves_bars_that_have_a_size_alone(tmp_path):
    sized, _ = exports(tmp_path, 700)
    report = panelzone.check(sized, panelzone.parse_settings({"bar_sizes": {"25.4 mm": "D22"}}))
    assert report.structure.scene.bars.diameter.max() == 25.4
    assert any("[bar_sizes] has an entry for 25.4 mm" in notice.message for notice in report.notices)


@pytest.mark.parametrize(("drawn", "least"), [(12, 9.53), (14, 12), (19, 15.9), (29, 25), (37, 32), (3, 3)])
def test_the_least_size_is_a_standard_one(drawn, least):
    assert least_size(drawn) == least


@pytest.mark.parametrize(
    ("entries", "said"),
    [
        ({"29": "D25"}, "needs a unit"),
        ({"28": {"6": "D25"}}, "Write each entry like"),
        ({"25 mm": "D29"}, "a little less"),
        ({"29 mm": "D13"}, "a little less"),
        ({"29 mm": "D26"}, "D26"),
        ({"29 mm": "D25", "29mm": "D22"}, "two sizes"),
    ],
)
def test_a_wrong_entry_is_refused(entries, said):
    with pytest.raises(InputError, match=said):
        panelzone.parse_settings({"bar_sizes": entries})


def test_the_workbook_does_not_list_drawn_sizes(tmp_path):
    exports(tmp_path, 700)
    for name, config, totals in (("a", None, 0), ("b", panelzone.parse_settings(TRUE_SIZES), 12)):
        path = panelzone_bim.write_rebar_schedule(tmp_path / "bare.ifc", tmp_path / f"{name}.xlsx", config=config)
        (row,) = panelzone_bim.read_schedule(path).rows
        notes = [cell for (cell,) in openpyxl.load_workbook(path).worksheets[-1].values]
        assert (row.total, any("[bar_sizes]" in note for note in notes)) == (totals, not totals)
