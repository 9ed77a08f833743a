"""The search for the least change that clears some failures.

It asks for trials and is sent their outcomes, so that the searches of a whole building can share each reading of it.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Generator, Hashable, Iterator, Sequence
from itertools import count
from typing import NamedTuple, Optional

from panelzone.fixing.edits import BAR_DETAILS, MAIN_BARS, PITCHES, Edits, merged
from panelzone.fixing.remedies import remedies
from panelzone.fixing.remedies.fault import place_of
from panelzone.fixing.site import Site
from panelzone.model.results import Result
from panelzone.rules.runner import UNFORESEEN, segment_key


class Effort(NamedTuple):
    """How many trials one set of failures may have."""

    in_all: int
    once_served: int  # to find something lighter


THOROUGH, QUICK = Effort(24, 12), Effort(10, 2)
_WORTH_TRYING = 0.985  # of the weight of what serves
_LEAST_GAIN = 0.08  # of what a failure lacks; a step that gains less leads nowhere
_PAIRED = (
    "auxiliary",
    "layers",
    "closer",
    "side_bar",
    "top",
    "bottom",
    "end_zone",
)  # these mean nothing without their partners
_NEW_LEGS = ("hoop", "joint_hoop", "crossties", "crossties_x", "crossties_y", "joint_crossties", "sets", "end_sets")


def key_of(result: Result) -> Hashable:
    """The same in every assembly of the building."""
    return result.rule, segment_key(result.segment), result.joint and result.level, result.direction


class Outcome(NamedTuple):
    failures: Sequence[Result]  # round the change, old and new
    harms: Sequence[Result]  # those that fail or are unchecked, and were not
    objection: str = ""  # why it may not be made, whatever the rules say


class Found(NamedTuple):
    edits: Edits
    cleared: Sequence[Result]
    blocked: dict[Hashable, Outcome | None]  # by failure: a trial that cleared it and was refused, if any did


Rank = tuple[bool, float, int]
Searching = Generator[Edits, Outcome, Optional[Edits]]


class Search:
    def __init__(self, site: Site, made: Edits, failures: Sequence[Result], effort: Effort) -> None:
        """`made` are the edits with which the failures were found."""
        self._site, self._made, self.failures, self._effort = site, made, failures, effort
        self._tried: dict[frozenset[object], Outcome] = {frozenset(): Outcome(failures, ())}

    def run(self) -> Generator[Edits, Outcome, Found]:
        """All of the failures at once; or else as many as can be, a rule at a time."""
        open_to = [one for one in self.failures if remedies(self._site, one, self._made)]
        edits = (yield from self._least(open_to, {})) if open_to else None
        if edits is None and len(open_to) > 1:
            cleared: list[Result] = []
            for rule in dict.fromkeys(one.rule for one in open_to):
                own = [one for one in open_to if one.rule == rule]
                for some in [own, *([one] for one in own if 1 < len(own) <= 4)]:
                    found = None if some == open_to else (yield from self._least([*cleared, *some], edits or {}))
                    if found is not None:
                        edits, cleared = found, [*cleared, *some]
                        if some is own:
                            break
        left = set(map(key_of, self._tried[frozenset((edits or {}).items())].failures))
        blocked = {key: self._refusal(key) for key in map(key_of, open_to) if key in left}
        return Found(edits or {}, [one for one in self.failures if key_of(one) not in left], blocked)

    def _refusal(self, key: Hashable) -> Outcome | None:
        refused = (one for one in self._tried.values() if one.harms or one.objection)
        clearing = (one for one in refused if key not in map(key_of, one.failures))
        return min(clearing, key=lambda one: len(one.harms), default=None)

    def _least(self, goals: Sequence[Result], start: Edits) -> Searching:
        """Straight to something that serves, and then through whatever is lighter."""
        wanted, order, seen = set(map(key_of, goals)), count(), set()
        best: tuple[Rank, Edits] | None = None
        waiting: list[tuple[tuple[object, ...], int, Edits, Sequence[Result]]] = [((), next(order), start, ())]
        trials, depths = self._effort.in_all, dict[frozenset[object], int]()
        while waiting and trials:
            _, _, edits, earlier = heapq.heappop(waiting)
            frozen = frozenset(edits.items())
            if frozen in seen or not self._can_draw(edits) or (best and not _is_better(self._rank(edits), best[0])):
                continue
            seen.add(frozen)
            if frozen not in self._tried:
                self._tried[frozen], trials = (yield edits), trials - 1
            outcome, steps = self._tried[frozen], depths.get(frozen, 0)
            faults = [*(one for one in outcome.failures if key_of(one) in wanted), *outcome.harms]
            if not faults and not outcome.objection:
                best, trials = (self._rank(edits), edits), trials if best else self._effort.once_served
                waiting += [((), next(order), one, ()) for one in _without_each(edits, start) if steps > 1]
                waiting = [(self._rank(one), number, one, rest) for _, number, one, rest in waiting]
                heapq.heapify(waiting)
            elif not outcome.objection and (not earlier or _has_gained(earlier, faults)):
                for choice, child in enumerate(self._children(edits, faults)):
                    urgency = self._rank(child) if best else (_moves_main_bars(child), bool(choice), len(faults))
                    heapq.heappush(waiting, (urgency, next(order), child, faults))
                    depths.setdefault(frozenset(child.items()), steps + 1)
        return best[1] if best else None

    def _children(self, edits: Edits, faults: Sequence[Result]) -> Iterator[Edits]:
        """The first remedy of every failure together; then that with each other remedy in turn."""
        now = merged(self._made, edits)
        options = [own for one in faults if (own := remedies(self._site, one, now))]
        # Each remedy in the main bars is reckoned from the same bars, so two at once would count twice.
        worst: dict[int, list[Edits]] = {}
        for own in sorted((own for own in options if _moves_main_bars(own[0])), key=lambda own: -self._rank(own[0])[1]):
            worst.setdefault(next(iter(own[0])).group, own)
        # The ties that a member needs depend on its main bars, and wait for them.
        options = [*worst.values(), *(own for own in options if next(iter(own[0])).group not in worst)]
        if options:
            yield merged(edits, *(own[0] for own in options))
        for other in (other for own in options for other in own[1:]):
            if any(knob.name in _NEW_LEGS for knob in other) and not worst:
                # Other legs call for other pitches, which their own trial will tell.
                groups = {knob.group for knob in other}
                yield merged({k: v for k, v in edits.items() if k.name not in PITCHES or k.group not in groups}, other)
            else:
                yield merged(edits, *(own[0] for own in options if own and other not in own), other)

    def _can_draw(self, edits: Edits) -> bool:
        return math.isfinite(self._rank(edits)[1])

    def _rank(self, edits: Edits) -> Rank:
        groups = {knob.group for knob in edits}
        made = {knob: value for knob, value in self._made.items() if knob.group in groups}
        try:
            added = self._site.kilograms(merged(made, edits)) - self._site.kilograms(made)
        except UNFORESEEN:  # one cage that cannot be laid out must not cost the fixes of all the others
            added = math.inf
        return _moves_main_bars(edits), abs(added), sum(knob.name in BAR_DETAILS for knob in edits)


def _moves_main_bars(edits: Edits) -> bool:
    return any(knob.name in MAIN_BARS for knob in edits)


def _without_each(edits: Edits, start: Edits) -> Iterator[Edits]:
    """An early step may have been made needless by a later one."""
    for knob in edits:
        if knob not in start and not knob.name.startswith(("redraw", *_PAIRED)):
            yield {other: value for other, value in edits.items() if other != knob}


def _is_better(rank: Rank, best: Rank) -> bool:
    return rank[0] < best[0] or (rank[0] == best[0] and rank[1] < _WORTH_TRYING * best[1])


def _has_gained(earlier: Sequence[Result], faults: Sequence[Result]) -> bool:
    """Whether some failure has gone, has moved on to another place, or has come nearer to its limit."""
    now = {key_of(one): one for one in faults}
    for old in earlier:
        new = now.get(key_of(old))
        if new is None or new.unit != old.unit or max(abs(a - b) for a, b in zip(place_of(old), place_of(new))) > 100:
            return True
        if old.ratio and new.ratio and old.ratio - new.ratio >= _LEAST_GAIN * (old.ratio - 1):
            return True
        if old.value != new.value and not (old.ratio and new.ratio):
            return True
    return False
