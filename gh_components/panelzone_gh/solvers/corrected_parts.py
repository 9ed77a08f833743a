"""The parts of a joint or a frame, made again with the changes that Fix found."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from panelzone.fixing.result import Change
from panelzone.fixing.specs import corrected
from panelzone.model.members import Segment
from panelzone.parametric.specs.columns import CORNERS
from panelzone_gh.declaration import Component, Part
from panelzone_gh.host import Call
from panelzone_gh.solvers import members
from panelzone_gh.variants import varied

_MAKERS = {"column": members.column, "beam": members.beam, "beam_y": members.beam}
_OF_PLATES = ("bearing_plate", "omit_bearing_plates")


def corrected_parts(recipe: Part, changes: Sequence[Change], call: Call) -> dict[str, Any]:
    """By the input of Joint or Frame that each is for. A part takes the changes of all its members."""
    quiet, given = Call(call.host), recipe.arguments
    parts: dict[str, Any] = {}
    for port, maker in _MAKERS.items():
        if port not in given or (port == "beam_y" and not given[port]):
            continue
        wired = given[port] if isinstance(given[port], tuple) else (given[port],)
        made = []
        for number, part in enumerate(wired or (None,)):
            own = [one for one in changes if any(_source(at, recipe) == (port, number) for at in one.segments)]
            made.append(_member(part or maker.make(quiet, maker.defaults), own, quiet))
        parts[port] = tuple(made) if isinstance(given[port], tuple) else made[0]
    plates, details = (
        given[port] or maker.make(quiet, maker.defaults)
        for port, maker in (("plates", members.bearing_plates), ("details", members.joint_details))
    )
    both = replace(details.value, **{name: getattr(plates.value, name) for name in _OF_PLATES})
    wanted = reduce(corrected, changes, both)
    inputs = {"thickness": wanted.bearing_plate, "omit": tuple(wanted.omit_bearing_plates)}
    parts["plates"] = members.bearing_plates.make(quiet, {**plates.arguments, **inputs})
    rest = replace(wanted, **{name: getattr(details.value, name) for name in _OF_PLATES})
    parts["details"] = _giving(details, details.value, rest, quiet)
    return parts


def _source(segment: Segment, recipe: Part) -> tuple[str, int]:
    """The input that a member was made from, and which item of it."""
    given, middle = recipe.arguments, segment.frame.to_world(np.array([0.0, 0.0, segment.clear / 2]))
    if "faces" in given:
        is_along_y = segment.role == "beam" and abs(middle[1]) > abs(middle[0])
        return "beam_y" if is_along_y and given["beam_y"] else segment.role, 0
    if len(given[segment.role]) < 2:
        return segment.role, 0
    starts, ends = np.array(given[f"{segment.role}_lines"], dtype=float).transpose(1, 0, 2)
    along = ends - starts
    shares = np.clip(((middle - starts) * along).sum(axis=1) / (along**2).sum(axis=1), 0, 1)
    return segment.role, int(np.linalg.norm(starts + shares[:, None] * along - middle, axis=1).argmin())


def _member(part: Part, changes: Sequence[Change], call: Call) -> Part:
    spec = part.value.spec
    wanted = reduce(corrected, changes, spec)
    if wanted == spec:
        return part
    maker: Component = members.column_cage if part.component is members.column else members.beam_cage
    cage = part.arguments["cage"] or maker.make(call, maker.defaults)
    if wanted.cage != spec.cage:
        part = varied(part.component, part, {("cage",): _giving(cage, spec.cage, wanted.cage, call)}, call)
    return part if part.value.spec == wanted else replace(part, value=part.value._replace(spec=wanted), is_amended=True)


def _giving(part: Part, old: Any, new: Any, call: Call) -> Part:
    """The part with the value `new`. Its inputs change to match, so that Sweep can start from it."""
    changed = {name: value for name, value in vars(new).items() if value != getattr(old, name)}
    inputs = {name: value for name, value in changed.items() if name in part.arguments}
    if "corner_crossties" in inputs:
        inputs["corner_crossties"] = set(inputs["corner_crossties"]) == set(CORNERS)
    made = part.component.make(call, {**part.arguments, **inputs}) if len(inputs) == len(changed) else part
    return made if made.value == new else replace(made, value=new, is_amended=True)
