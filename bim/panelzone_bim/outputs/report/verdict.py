"""The headline of the report, and the sentences under it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from panelzone.model.results import Report
from panelzone.model.text import joined, text
from panelzone_bim.language.caveats import on_preset, partial_run
from panelzone_bim.outputs.report.words import counted


def headline(verdict: str, counts: Mapping[str, int], *, partial: bool, problems: int = 0) -> str:
    if verdict == "fail":
        checks = text("1 check fails") if counts["fail"] == 1 else text("{count:,} checks fail", count=counts["fail"])
        return (
            text("{problems}: {checks}", problems=counted(problems, "problem"), checks=checks) if problems else checks
        )
    if verdict == "nothing-checked":
        return text("Nothing could be checked")
    if verdict == "incomplete":
        return text("Incomplete: no failure in what was checked")
    if partial:
        return text("Partial run: no failure under the rules that were run")
    if counts["warn"]:
        return text("No check fails, with {warnings}", warnings=counted(counts["warn"], "warning"))
    return text("No check fails")


def qualifications(report: Report, unchecked: int) -> Iterator[str]:
    failures, unread = report.failures, len(report.structure.scene.unread)
    if failures:
        failing = Counter(
            "joint" if joint else segment.role for joint, segment in {(r.joint, r.segment) for r in failures}
        )
        *others, last = (counted(failing[noun], noun) for noun in ("column", "joint", "beam") if failing[noun])
        if others:
            yield text("On {others} and {last}.", others=joined(", ", others), last=last)
        else:
            yield text("On {subjects}.", subjects=last)
    elif report.verdict == "nothing-checked":
        yield text("This is not a pass.")
    draft_only = sum(result.in_force in ("pass", "warn", "not-required") for result in failures)
    if draft_only == 1:
        yield text("1 of the failures arises only under the draft.")
    elif draft_only:
        yield text("{count:,} of the failures arise only under the draft.", count=draft_only)
    if unchecked:
        yield text("{checks} could not be made.", checks=counted(unchecked, "check"))
    if report.lacks_beams:
        yield text("No joint was checked, since the model has no beams. If they are in another file, add it.")
    if unread:
        yield text("{elements} could not be read.", elements=counted(unread, "element"))
    yield partial_run(report)
    yield on_preset(report.details_preset)
