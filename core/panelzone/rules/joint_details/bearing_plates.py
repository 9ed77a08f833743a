"""The plates that a steel beam needs where it enters an RC column."""

from __future__ import annotations

from collections.abc import Sequence

from panelzone.model.editions import DRAFT
from panelzone.model.joints import JointDirection, PlateSlot
from panelzone.model.parts.sections import across, axis
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, text
from panelzone.model.unknown import CannotCheck
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import none_missing


@rule(
    "bearing-plate",
    name="Face bearing plates",
    title="Face bearing plates missing",
    group="joints",
    subject="joint-direction",
    applies=lambda along: along.kind == "rcs",
    applies_to="RCS joints",
    measures="The number of face bearing plates missing.",
    clause={DRAFT: "Draft 8.6(1)"},
    limit={
        DRAFT: "one on each side of the web at each column face that a steel beam enters; warns if the far end of an "
        "exterior joint has none"
    },
    needs=("the steel beams and their plates",),
    readings=("A plate must reach both flanges, the web and the flange tips, and lie at the face, each within 20 mm.",),
    rests_on=(),
    aspects=("plates", "beams", "connections"),
)
def bearing_plate(along: JointDirection, context: Context) -> Finding:
    slots = along.bearing_slots
    missing = [slot for slot in slots if slot.entered and slot.plate is None]
    if not missing and 2 * sum(1 for end in along.ends if end.steel_section) != sum(slot.entered for slot in slots):
        raise CannotCheck(
            text("A steel beam here is not an H with an upright web."), text("Check its bearing plates by hand.")
        )
    is_required = bool(missing)
    missing = missing or [slot for slot in slots if slot.plate is None]
    required = sum(slot.entered for slot in slots) if is_required else len(slots)
    working = Working()
    working.given("required", required, "", text("Draft 8.6(1)"))
    working.given("missing", len(missing))
    shown = missing[0] if missing else slots[0]
    width, height = (
        shown.high[axis(across(along.direction))] - shown.low[axis(across(along.direction))],
        shown.high[2] - shown.low[2],
    )
    label = text(
        "plate {size} missing",
        size=joined(" × ", (amount(side, "mm", bare=True, decimals=0) for side in (width, height))),
    )
    return none_missing(
        len(missing),
        required,
        _message(along, missing, required, is_required),
        working=working,
        otherwise="fail" if is_required else "warn",
        fix=text(
            "Weld a {width} × {height} plate between the flanges at each of those places, flush with the "
            "column's face.",
            width=amount(width, "mm", bare=True, decimals=0),
            height=amount(height, "mm", decimals=0),
        ),
        fix_values={"plates_to_add": len(missing)},
        view=views.joint_section(along.joint, (shown.low[2] + shown.high[2]) / 2),
        marks=tuple(Mark("box", (slot.low, slot.high), label) for slot in missing),
        things=text("plates"),
    )


def _message(along: JointDirection, missing: Sequence[PlateSlot], required: int, is_required: bool) -> str:
    if not missing:
        return text("All {required} face bearing plates are in place.", required=required)
    by_face = ([slot for slot in missing if slot.sense == sense] for sense in (-1, 1))
    places = joined("; ", (_place(along, slots) for slots in by_face if slots))
    if not is_required:
        return text("The far end of the beam has no plates for the concrete strut to bear on: {places}.", places=places)
    if len(missing) == 1:
        return text("1 of {required} face bearing plates is missing: {places}.", required=required, places=places)
    return text(
        "{count} of {required} face bearing plates are missing: {places}.",
        count=len(missing),
        required=required,
        places=places,
    )


def _place(along: JointDirection, slots: Sequence[PlateSlot]) -> str:
    """The slots are those of one face."""
    face = ("+" if slots[0].sense > 0 else "-") + along.direction
    side = ("+" if slots[0].side > 0 else "-") + across(along.direction)
    place = (
        text("the {face} face, on both sides of the web", face=face)
        if len(slots) > 1
        else text("the {face} face, on the {side} side of the web", face=face, side=side)
    )
    shortfall = next((slot.shortfall for slot in slots if slot.shortfall), "")
    return text("{place} (the plate there {shortfall})", place=place, shortfall=shortfall) if shortfall else place
