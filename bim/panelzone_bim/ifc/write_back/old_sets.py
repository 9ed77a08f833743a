"""Taking an earlier run's property sets out of a file's bytes, whatever program has saved it since."""

from __future__ import annotations

import re

from panelzone_bim.ifc.step.records import REFERENCE, StepFile
from panelzone_bim.ifc.write_back.check_sets import SET_NAME
from panelzone_bim.ifc.write_back.splicing import spliced

_LIST = re.compile(rb"'[^']*'|\((\s*#\d+\s*(?:,\s*#\d+\s*)*)\)")
_MAY_HOLD_SETS = ("PROPERT", "REL", "TYPE", "STYLE")


def without_old_sets(data: bytes | bytearray, name: str) -> bytes:
    doomed, holders = _ours(StepFile(bytearray(data), name))
    return spliced(data, name, doomed, holders, lambda _, said: _LIST.sub(lambda found: _pruned(found, doomed), said))


def _ours(step: StepFile) -> tuple[set[str], set[str]]:
    """The entities to drop, and those of others that list one of our sets."""
    sets = {each for each, record in step.records_of("IFCPROPERTYSET") if SET_NAME in record}
    sets = {each for each in sets if step.text(step.entity(each).Name) == SET_NAME}
    properties = {each for one in sets for each in REFERENCE.findall(step.entity(one).HasProperties)}
    ours = sets | properties
    links, holders, shared = set(), set(), set()
    kinds = (kind for kind in step.kinds if any(word in kind for word in _MAY_HOLD_SETS))
    for reference, record in step.referring_to(ours, *kinds):
        if reference in sets:
            continue
        used = REFERENCE.findall(record)
        shared.update(properties.intersection(used))
        definitions = REFERENCE.findall(step.entity(reference).get("RelatingPropertyDefinition"))
        if definitions and sets.issuperset(definitions):
            links.add(reference)
        elif not sets.isdisjoint(used):
            holders.add(reference)
    return (ours - shared) | links, holders


def _pruned(found: re.Match[bytes], doomed: set[str]) -> bytes:
    if not found[1]:
        return found[0]
    kept = [entry for entry in found[1].split(b",") if entry.strip().decode() not in doomed]
    return b"(" + b",".join(kept) + b")" if kept else b"$"
