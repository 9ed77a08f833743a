"""Programs written against a release keep working. The stored surfaces are never edited; a release adds its own."""

import json
import re

from released import surface
from support.outside import REPOSITORY, each_release


def stored(release, name="surface"):
    return json.loads((release / f"{name}.json").read_text("utf-8"))


@each_release
def test_names_take_the_arguments_that_they_took(release):
    today = surface.names()
    for name, released in stored(release)["names"].items():
        now = {argument: (kind, optional) for argument, kind, optional in today[name]}
        by_position = [argument for argument, kind, _ in released if kind == "position"]
        assert [a for a, (kind, _) in now.items() if kind == "position"][: len(by_position)] == by_position, name
        for argument, _, optional in released:
            assert now.pop(argument)[1] >= optional, f"{name} now needs {argument}"
        assert all(optional for _, optional in now.values()), f"{name} needs a new argument"


@each_release
def test_commands_take_the_flags_that_they_took(release):
    today = surface.flags()
    for command, flags in stored(release)["flags"].items():
        for flag, choices in flags.items():
            assert not today[command][flag] or set(choices) <= set(today[command][flag]), f"{command} {flag}"


@each_release
def test_rules_keep_their_ids_and_groups(release):
    assert stored(release)["rules"].items() <= surface.rules().items()


@each_release
def test_classes_keep_their_attributes(release):
    # The first release stored none. Its attributes are all among the second's.
    for name, promised in stored(release).get("attributes", {}).items():
        assert set(promised) <= surface.attributes(surface.resolved(name)), name


@each_release
def test_components_keep_their_ports_and_defaults(release):
    """Saved definitions rely on these. A later release may add to the end of a list, and change nothing."""
    today = surface.ports()
    for name, promised in stored(release, "ports").items():
        for side, ports in promised.items():
            assert today[name][side][: len(ports)] == ports, name


def test_the_surface_holds_all_that_the_manual_shows():
    pages = "".join(path.read_text("utf-8") for path in (REPOSITORY / "README.md", *REPOSITORY.glob("docs/*.md")))
    imports = re.findall(r"^from (panelzone[\w.]*) import (.*)", pages, re.MULTILINE)
    shown = {f"{module}:{name}" for module, listed in imports for name in listed.split(", ")}
    shown |= {":".join(call) for call in re.findall(r"\b(panelzone|panelzone_bim)\.(\w+)\(", pages)}
    assert len(shown) > 15 and shown <= set(surface.names())
    for name, listed in surface.documented_attributes().items():
        assert set(listed) <= surface.attributes(surface.resolved(name)), name
