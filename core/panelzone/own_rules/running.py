"""Running own rules on the public reader's members and joints.

They may read names and places, so no answer is reused, and they run in this process, in order.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from panelzone.model.given.settings import Settings
from panelzone.model.members import CAGED, Member, Segment
from panelzone.model.results import Finding, Result
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.own_rules.finding import described
from panelzone.reader.conversion import Converter
from panelzone.rules.declaration import Context, Rule
from panelzone.rules.doubts import doubts_on, withheld
from panelzone.rules.runner import Target, judge_afresh
from panelzone.schedule_check import with_sources


def run_own_rules(structure: AssembledStructure, settings: Settings, rules: Sequence[Rule], code: str) -> list[Result]:
    """A member has one result, at its first storey, however many it runs through."""
    reader = _Reader(structure, settings)
    found: list[Result] = []
    targets = [Target("segment", its[0], its[0], None, None) for its in reader.segments.values() if its]
    targets += [Target("joint", joint, joint.below, joint, None) for joint in structure.joints]
    for rule in rules:
        results: dict[bool, list[Result]] = defaultdict(list)
        for target in (target for target in targets if target.kind in rule.subjects):
            reader.has_given_bars = False
            asked = replace(rule, check=partial(_ask, rule, reader, target))
            if result := judge_afresh(structure, asked, target, code):
                results[reader.has_given_bars].append(replace(result, neighbours=reader.others(target)))
        # Only an answer that looked at the bars rests on the typical details that they were laid out with.
        found += with_sources(results[True], structure, [rule])
        found += with_sources(results[False], structure, [replace(rule, rests_on=())])
    return found


class _Reader(Converter):
    """Gives no bars of a member whose cage is missing, since "every bar is..." would be true of it."""

    has_given_bars = False

    def bars(self, member: Member) -> Any:
        self.has_given_bars = True
        for segment in self.segments[member]:
            if segment.kind in CAGED and not any(one.main_bars for one in known(segment.cage).bar_sets):
                raise CannotCheck(segment.no_main_bars, text("Model its main bars through the joints."))
        return super().bars(member)

    def others(self, target: Target) -> tuple[Segment, ...]:
        """The other storeys of its members, which the rule sees too."""
        own = target.segments
        return tuple(one for segment in own for one in self.segments[segment.member] if one not in own)


def _ask(rule: Rule, reader: _Reader, target: Target, _: Any, context: Context) -> Finding | None:
    subject = reader.joint(target.joint) if target.joint else reader.member(target.segment.member)
    try:
        finding = _as_finding(rule, rule.check(subject, context))
    except CannotCheck:
        raise
    except (Exception, SystemExit) as error:
        reason = text("The office's rule stopped here ({error}).", error=described(error))
        raise CannotCheck(reason, text("Mend the rule's code, or check this by hand.")) from error
    for other in reader.others(target) if finding else ():
        assert finding
        if isinstance(other.doubt, Unknown):
            raise CannotCheck(other.doubt.reason, other.doubt.remedy)
        finding = replace(withheld(finding, doubts_on(rule, other), other), view=None, marks=())
    return finding


def _as_finding(rule: Rule, answer: Any) -> Finding | None:
    if answer is None or isinstance(answer, Finding):
        return answer
    if not isinstance(answer, (bool, np.bool_)):
        raise TypeError(f"it returned {answer!r:.60}, and not at_least, at_most, True, False or None")
    return Finding("pass", text("The office's rule is met.")) if answer else Finding("fail", rule.title)
