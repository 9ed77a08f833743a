"""What every output must say, so that it does not look better than it is."""

from __future__ import annotations

from panelzone.model.given.settings import Waiver
from panelzone.model.results import Report
from panelzone.model.scene import Notice
from panelzone.model.text import asked_for, joined, text


def partial_run(report: Report) -> str:
    """Empty for a run of every rule."""
    if not report.left_out:
        return ""
    return text(
        "Partial run: {run} of {total} rules. A pass says nothing of the rules that were left out.",
        run=len(report.rules),
        total=len(report.rules) + len(report.left_out),
    )


def on_preset(name: str) -> str:
    """Empty for results that rest on no preset of typical details."""
    if not name:
        return ""
    return text(
        'Results on bars from the schedule rest on the "{name}" preset of typical details, not on the office\'s own '
        "drawings.",
        name=name,
    )


def open_ended(waiver: Waiver) -> str:
    """Empty for a waiver that states the value that it accepts."""
    return "" if waiver.value is not None else text("The waiver gives no value, so it holds even if this gets worse.")


def accepter(waiver: Waiver) -> str:
    """Who accepted it, and when if that is known."""
    return joined(", ", (waiver.who, waiver.date)) if waiver.date else waiver.who


def needs_decision(notice: Notice) -> bool:
    return bool(asked_for(notice.message))


def ranked_notices(report: Report) -> list[Notice]:
    """First those that need a decision. Then those about what the user gave, and last how the model was sorted."""
    scene, sorting = set(report.structure.scene.notices), set(report.structure.notices)
    return sorted(report.notices, key=lambda one: (not needs_decision(one), one in sorting, one in scene))
