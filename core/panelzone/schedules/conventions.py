"""Working out what a sheet means by a column's storey and by X, and saying so."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeVar

from panelzone.geometry.meshes import Floats
from panelzone.model.given.schedule import Row
from panelzone.model.members import Segment
from panelzone.model.text import sentences, text
from panelzone.model.unknown import Unknown
from panelzone.schedules.orientation import X_AXES, is_turned, size_fits
from panelzone.schedules.storeys import ENDS, End

T = TypeVar("T", bound=str)
Pairs = Sequence[tuple[Row, Segment]]

WHICH_STOREY = Unknown(
    text("The schedule's storey could be the one at a column's top or the one at its foot."),
    text('Set column_storey = "top" or "foot" under [schedule] in the settings.').asks("column_storey"),
)
WHICH_AXIS = Unknown(
    text("The section sizes do not show which way the schedule's X runs."),
    text('Set x_axis = "x", "y", "local-x" or "local-y" under [schedule] in the settings.').asks("x_axis"),
)
WHICH_END = Unknown(
    text("The schedule does not say which end of a beam is its left."),
    text('Set left_end = "west" or "east" under [schedule] in the settings.').asks("left_end"),
)
_MEANINGS = {
    "top": text("A column's storey in the schedule was taken as the one at its top"),
    "foot": text("A column's storey in the schedule was taken as the one that it stands in"),
    "x": text("The schedule's X was taken as the building's X"),
    "y": text("The schedule's X was taken as the building's Y"),
    "local-x": text("The schedule's X was taken as each column's own x"),
    "local-y": text("The schedule's X was taken as each column's own y"),
}


class Decision(NamedTuple):
    choices: tuple[str, ...]  # several, where it could not be decided
    said: str = ""


def decide_storey(pairs: Mapping[End, Pairs], marked: int, setting: str | None, stated: bool) -> Decision:
    """`pairs` are the rows and the columns that they would be for, each way. `marked` columns bear the rows' marks."""
    scores = {
        end: sum(size_fits(row, segment, False) or size_fits(row, segment, True) for row, segment in pairs[end])
        for end in ENDS
    }
    misfits = {end: len(pairs[end]) - scores[end] for end in ENDS}
    if not any(scores.values()):
        scores, misfits = {end: len(pairs[end]) for end in ENDS}, dict.fromkeys(ENDS, 0)
    worse, better = sorted(ENDS, key=scores.__getitem__)
    if not setting and pairs[worse] and not (stated and better == "foot"):
        # A part of a schedule gains a storey of columns under either reading, just by where it stops.
        left = {end: marked - len({segment for _, segment in pairs[end]}) for end in ENDS}
        is_whole = 4 * left[better] < left[worse]
        by_size = misfits[worse] - misfits[better] > max(misfits[better] / 2, len(pairs[better]) / 50)
        if not (is_whole or by_size):
            return Decision(ENDS)
    return _decide(scores, "column_storey", setting, "foot" if stated else None, lead=1)


def decide_axis(pairs: Pairs, setting: str | None, stated: bool, plan: Floats) -> Decision:
    telling = [(row, each) for row, each in pairs if size_fits(row, each, False) != size_fits(row, each, True)]
    scores = {
        axis: sum(size_fits(row, segment, bool(is_turned(segment, axis, plan))) for row, segment in telling)
        for axis in X_AXES
    }
    if not setting and max(scores["x"], scores["y"]) == max(scores.values()):  # drawings go by the building's axes
        scores = {axis: scores[axis] for axis in ("x", "y")}
    # One column that is turned in the model is a fault to report, not a reason to leave the documented axes.
    return _decide(scores, "x_axis", setting, "x" if stated else None, lead=2)


def _decide(scores: Mapping[T, int], key: str, setting: str | None, documented: str | None, lead: int) -> Decision:
    """The documented choice gives way to one that is `lead` columns better."""
    by_name: dict[str, int] = {str(choice): score for choice, score in scores.items()}
    most = max(by_name.values())
    best = tuple(choice for choice, score in by_name.items() if score == most)
    if setting:
        said = text("{meaning}, as the settings say.", meaning=_MEANINGS[setting])
        doubt = text('More columns would fit with {key} = "{choice}".', key=key, choice=best[0])
        return Decision((setting,), said if setting in best else sentences(said, doubt))
    change = text("To change that, set {key} under [schedule] in the settings.", key=key)
    if documented and most - by_name[documented] < lead:
        said = text("{meaning}, as Panelzone's layout has it.", meaning=_MEANINGS[documented])
        return Decision((documented,), sentences(said, change))
    if len(best) > 1:
        return Decision(best)
    said = text(
        "{meaning}, since that fits more columns: {most} against {other}.",
        meaning=_MEANINGS[best[0]],
        most=most,
        other=max(score for score in by_name.values() if score < most),
    )
    return Decision(best, sentences(said, change))
