"""A joint's shear strength by the code and by each comparison model, for one chart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from panelzone.comparison import ModelResult, SpliceForces, compare, splice_forces
from panelzone.comparison.splices import said_forces
from panelzone.model.joints import JointDirection
from panelzone.model.results import Report, Result
from panelzone.model.text import amount, joined, sentences, text
from panelzone_bim.language import Voice
from panelzone_bim.outputs.report.numbering import Numbered

MOST_CHARTS = 150  # past this, only a joint with a fault gets one
LEFT_OUT = -1
SHEAR_RULES = ("joint-shear", "joint-bearing")


class Comparisons:
    def __init__(self, report: Report, voice: Voice) -> None:
        self._voice = voice
        self.charts, self.notes = Numbered(), Numbered()
        self._directions = {(along.joint, along.direction): along for along in report.structure.joint_directions}
        self._checks: dict[object, list[Result]] = defaultdict(list)
        for result in report.results:
            if result.rule in SHEAR_RULES and result.unit == "kN" and result.limit is not None:
                self._checks[result.joint, result.direction].append(result)

    def number(self, result: Result) -> int | None:
        """The position of the chart that explains a result in joint shear. Ask for the worst results first."""
        if result.rule not in SHEAR_RULES or result.joint is None or result.direction is None:
            return None
        along, checks = self._directions[result.joint, result.direction], self._checks[result.joint, result.direction]
        # Like joints may stand at the two ends of a beam whose splices are not alike.
        spliced = splice_forces(along) if any(end.beam.splices for end in along.ends) else ()
        key = (result.joint.cache_key, result.direction, spliced, *((check.value, check.limit) for check in checks))
        if result.status not in ("fail", "warn") and key not in self.charts and len(self.charts.items) >= MOST_CHARTS:
            return LEFT_OUT
        chart = self.charts.number(key, self._chart, along, checks)
        return chart if self.charts.items[chart] else None

    def _chart(self, along: JointDirection, checks: Sequence[Result]) -> dict[str, Any] | None:
        models = compare(along)
        if not models:
            return None
        demand = max((result.value or 0.0 for result in checks), default=None)
        return {
            "demand": demand and [demand, self._voice.say(amount(demand, "kN"))],
            "code": [self._row(text("Code: {rule}", rule=r.rule), "design", r.limit, r.clause) for r in checks],
            "models": [
                *(self._row(m.name, m.basis, m.total, _note(m), m.terms) for m in sorted(models, key=_lacks_total)),
                *(self._row(s.name, "", None, _splice_note(s)) for s in splice_forces(along) if s.moment is not None),
            ],
        }

    def _row(
        self, name: str, basis: str, total: float | None, note: str, terms: Sequence[tuple[str, float]] = ()
    ) -> list[Any]:
        say, parts = self._voice.say, ""
        if total and len(terms) > 1:
            added = " + ".join(f"{say(term)} {say(amount(force, 'kN', bare=True))}" for term, force in terms)
            parts = say(text("{terms} {unit}.", terms=added, unit=self._voice.convert(total, "kN")[1]))
        bar = None if total is None else [round(total, 1), say(amount(total, "kN"))]
        return [say(name), basis, bar, parts, self.notes.number(note, say, note)]


def _lacks_total(model: ModelResult) -> bool:
    return model.total is None


def _note(model: ModelResult) -> str:
    if not model.missing:
        return model.note
    return text("Needs inputs that `panelzone joint` takes: {inputs}.", inputs=joined(", ", model.missing))


def _splice_note(splice: SpliceForces) -> str:
    forces = text(
        "Design forces at the splice, not a strength: {forces} (report eq. {equation}).",
        forces=said_forces(splice),
        equation=splice.equation,
    )
    return sentences(forces, splice.note)
