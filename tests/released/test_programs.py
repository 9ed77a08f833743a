"""Programs written against a release keep working. The stored surfaces are never edited; a release adds its own."""

import json
from pathlib import Path

import pytest

import panelzone
import panelzone_bim
from released import surface

RELEASES = [json.loads(path.read_text("utf-8")) for path in sorted(Path(__file__).parent.glob("*/surface.json"))]
ATTRIBUTES = {
    panelzone.Report: "code verdict results failures draft_changes worst_ratio notices rules structure",
    panelzone.Result: "key rule title clause status outcome in_force subject level direction place elements value "
    "limit unit ratio message fix terms",
    panelzone_bim.Outputs: "files",
}


@pytest.mark.parametrize("release", RELEASES)
def test_names_take_the_arguments_that_they_took(release):
    today = surface.names()
    for name, released in release["names"].items():
        now = {argument: (kind, optional) for argument, kind, optional in today[name]}
        by_position = [argument for argument, kind, _ in released if kind == "position"]
        assert [a for a, (kind, _) in now.items() if kind == "position"][: len(by_position)] == by_position, name
        for argument, _, optional in released:
            assert now.pop(argument)[1] >= optional, f"{name} now needs {argument}"
        assert all(optional for _, optional in now.values()), f"{name} needs a new argument"


@pytest.mark.parametrize("release", RELEASES)
def test_commands_take_the_flags_that_they_took(release):
    today = surface.flags()
    for command, flags in release["flags"].items():
        for flag, choices in flags.items():
            assert not today[command][flag] or set(choices) <= set(today[command][flag]), f"{command} {flag}"


@pytest.mark.parametrize("release", RELEASES)
def test_rules_keep_their_ids_and_groups(release):
    assert release["rules"].items() <= surface.rules().items()


@pytest.mark.parametrize("kind", ATTRIBUTES)
def test_results_keep_their_attributes(kind):
    assert set(ATTRIBUTES[kind].split()) <= surface.attributes(kind)
