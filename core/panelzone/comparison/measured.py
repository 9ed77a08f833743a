"""The comparison models' inputs that the joint's own bars give."""

from __future__ import annotations

from contextlib import suppress

from panelzone.model.joints import JointDirection
from panelzone.model.parts.cage import Layer, Tie
from panelzone.model.parts.sections import axis
from panelzone.model.unknown import CannotCheck, Unknown, known


def measured_inputs(direction: JointDirection) -> dict[str, float]:
    """ash, s, fyh and mcd, as far as they could be read."""
    found: dict[str, float] = {}
    column, along = direction.joint.below, axis(direction.direction)
    with suppress(CannotCheck):
        places = [(bar.x, bar.y)[along] for bar in column.main_bars_at(column.clear)]
        if len(set(places)) > 1:
            found["mcd"] = max(places) - min(places)
    layers = joint_layers(direction)
    if layers:
        found["ash"] = min(_area_along(layer, along) for layer in layers)
        heights = [layer.z for layer in layers]
        found["s"] = max((b - a for a, b in zip(heights, heights[1:])), default=direction.joint.depth)
        with suppress(CannotCheck):
            found["fyh"] = min(known(tie.grade).fy for layer in layers for tie in layer.pattern.ties)
    return found


def joint_layers(direction: JointDirection) -> list[Layer]:
    """The hoop layers within the depth of this direction's beams."""
    if isinstance(direction.joint.layers, Unknown):
        return []
    bottom, top = min(end.bottom for end in direction.ends), max(end.top for end in direction.ends)
    return sorted((layer for layer in direction.joint.layers if bottom <= layer.z <= top), key=lambda layer: layer.z)


def _area_along(layer: Layer, along: int) -> float:
    """The perimeter hoop's two sides, in however many pieces it is made, and the crossties along the shear."""
    perimeter = min((tie.area for tie in layer.pattern.of_role("hoop", "spiral")), default=0.0)
    inner = layer.pattern.of_role("crosstie", "inner-hoop")
    return 2 * perimeter + sum(tie.area * _legs_across_middle(tie, along) for tie in inner)


def _legs_across_middle(tie: Tie, along: int) -> int:
    return sum(
        leg[along] * leg[along + 2] < 0 and abs(leg[along + 2] - leg[along]) > abs(leg[3 - along] - leg[1 - along])
        for leg in tie.legs
    )
