import json
from dataclasses import replace

from panelzone.model.working import Step
from panelzone_bim.outputs.results_json import results_document, write_results
from panelzone_bim.review_round import ReviewRound, RoundEntry
from support.outside import each_release
from support.rounds import A1, B1, B2, UNCHECKED, frame, gap, renamed, report, waiver


def names(value, path=""):
    """Every name in a document, with its path."""
    if isinstance(value, dict):
        return {found for name, item in value.items() for found in {f"{path}.{name}", *names(item, f"{path}.{name}")}}
    return {found for item in value for found in names(item, path)} if isinstance(value, list) else set()


def test_members_joints_and_results_are_as_built():
    document = results_document(report({A1: 450, B1: 400, B2: UNCHECKED}, waivers=[waiver(400)]))
    assert (document["format"], document["code"], document["verdict"]) == (1, "tw-src-2021-draft", "fail")
    assert document["summary"] == {"pass": 5, "accepted": 1, "unchecked": 1, "warn": 0, "fail": 1}
    assert document["counts"] == {"bars": len(frame().scene.bars), "members": 16, "joints": 8}
    column = next(member for member in document["members"] if (member["name"], member["level"]) == A1)
    assert (column["role"], column["kind"], column["size"], column["main_bars"]) == ("column", "src", [800, 800], 12)
    (joint,) = (joint for joint in document["joints"] if joint["column"] == column["id"])
    assert [(way["direction"], len(way["beams"])) for way in joint["directions"]] == [("x", 1), ("y", 1)]
    results = {result["outcome"]: result for result in document["results"]}
    failed = results["fail"]
    assert (failed["subject"], failed["value"], failed["limit"], failed["ratio"]) == (column["id"], 450, 300, 1.5)
    assert (failed["direction"], failed["terms"], failed["fix"]) == (None, {"s": 450}, "Add a bar.")
    assert document["workings"][failed["working"]][0]["value"] == 450
    assert (results["accepted"]["status"], results["accepted"]["waiver"]["who"]) == ("fail", "structural engineer")
    assert len(document["workings"]) == 3  # the five that pass share one


def test_the_file_is_strict_utf8_json_and_the_same_each_time(tmp_path):
    odd = replace(gap(400), value=float("nan"), ratio=float("inf"), working=(Step("s", float("inf"), "", "", ""),))
    name = '柱 "1"\n\x00\ud800'
    for file in ("a.json", "b.json"):
        write_results(report({(name, "1F"): odd}, structure=renamed(name)), tmp_path / file)
    text = (tmp_path / "a.json").read_text("utf-8")
    assert "柱" in text and "NaN" not in text and "Infinity" not in text
    assert json.loads(text)["summary"]["fail"] == 4
    assert text == (tmp_path / "b.json").read_text("utf-8")


@each_release
def test_every_name_of_format_1_is_still_written(release):
    review_round = ReviewRound((RoundEntry("new", "guid", "title"),))
    document = results_document(report({A1: 450, B1: 400}, waivers=[waiver(400)]), review_round)
    assert names(json.loads((release / "results.json").read_text("utf-8"))) <= names(document)
