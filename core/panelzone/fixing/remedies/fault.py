"""One failure, as a remedy sees it, and the remedies that columns and beams share."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Callable

from panelzone.detailing.designs import BeamDesign, ColumnDesign
from panelzone.detailing.hosts import Host, Lift, Span
from panelzone.fixing import stock
from panelzone.fixing.edits import PLATES, Edits, Knob
from panelzone.fixing.site import Site
from panelzone.model.members import Segment
from panelzone.model.results import Result
from panelzone.rules.runner import segment_key


class Fault:
    """`segment` is the member to change: by default the one that the result is on."""

    def __init__(self, site: Site, result: Result, edits: Edits, segment: Segment | None = None) -> None:
        self.site, self.result, self.edits, self.segment = site, result, edits, segment or result.segment
        self.key, self.stock, self.hints = segment_key(self.segment), site.stock, result.finding.fix_values
        self.group = site.group_of[self.key]
        self.ratio = min(max(result.ratio or 1.0, 1.0), 100.0)

    def on(self, segment: Segment) -> Fault:
        return Fault(self.site, self.result, self.edits, segment)

    def change(self, **values: Any) -> Edits:
        return {Knob(self.group, name): value for name, value in values.items()}

    def redraw(self, part: str) -> Edits:
        return {Knob(self.group, f"redraw_{part}", self.key): True}

    @cached_property
    def place(self) -> tuple[float, float, float]:
        """In the frame of the member to change, unless that is the result's own."""
        return self.seen(place_of(self.result))

    def seen(self, point: Sequence[float]) -> tuple[float, float, float]:
        is_in_beam = self.result.joint and self.segment.role == "beam"
        x, y, z = self.segment.frame.locate(self.result.frame.place(point)) if is_in_beam else point
        return x, y, z

    @cached_property
    def host(self) -> Host | None:
        hosts = self.site.cages.hosts.get(self.key, ())
        if len(hosts) < 2:
            return hosts[0] if hosts else None
        z = self.place[2]
        return min((one for one in hosts if isinstance(one, Span)), key=lambda one: max(one.start - z, z - one.end))

    @cached_property
    def design(self) -> ColumnDesign | BeamDesign | None:
        own = {knob: value for knob, value in self.edits.items() if knob.group == self.group}
        return self.site.cages.design(self.host, self.site.spread(own).members.get(self.key)) if self.host else None

    def is_changed_by(self, after: Edits, more: Edits) -> bool:
        """Whether `more`, which makes the edits into `after`, would alter a cage or a plate."""
        site, groups = self.site, {knob.group for knob in more}
        if any(knob.name in PLATES for knob in more):
            return any(self.edits.get(knob) != after[knob] for knob in more)
        old, new = (
            site.spread({k: v for k, v in one.items() if k.group in groups}).members for one in (self.edits, after)
        )
        keys = [self.key] if self.group in groups else list(new)
        if any(knob.name.startswith("redraw") for knob in more):
            return any(site.cages.parts(old).get(key) != site.cages.parts(new).get(key) for key in keys)
        hosts = ((key, host) for key in keys for host in site.cages.hosts.get(key, ()))
        return any(site.cages.design(host, old.get(key)) != site.cages.design(host, new[key]) for key, host in hosts)


Remedy = Callable[[Fault], Iterable[Edits]]
Remedies = Mapping[str, Sequence[Remedy]]


def place_of(result: Result) -> tuple[float, float, float]:
    """The middle of what is first marked, or else of what is shown."""
    view = result.view
    for mark in result.finding.marks[:1]:
        if mark.points:
            x, y, z = ((min(own) + max(own)) / 2 for own in zip(*mark.points))
            return x, y, z
    return 0.0, 0.0, view.at if view.kind == "section" else (view.low[2] + view.high[2]) / 2


def of_columns(remedy: Callable[[Fault, Lift, ColumnDesign], Iterable[Edits]]) -> Remedy:
    def guarded(fault: Fault) -> Iterable[Edits]:
        host, design = fault.host, fault.design
        return remedy(fault, host, design) if isinstance(host, Lift) and isinstance(design, ColumnDesign) else ()

    return guarded


def of_beams(remedy: Callable[[Fault, Span, BeamDesign], Iterable[Edits]]) -> Remedy:
    def guarded(fault: Fault) -> Iterable[Edits]:
        host, design = fault.host, fault.design
        return remedy(fault, host, design) if isinstance(host, Span) and isinstance(design, BeamDesign) else ()

    return guarded


def setting(**values: Any) -> Remedy:
    return lambda fault: [fault.change(**values)]


def redrawn(part: str) -> Remedy:
    """For a modelled cage that departs from its own pattern, as where one hoop was left out."""
    return lambda fault: [fault.redraw(part)]


def rounded_up(length: float, step: float) -> float:
    return step * math.ceil(length / step - 1e-6)


def closer_pitch(fault: Fault, name: str, pitch: float, part: str = "ties") -> Iterator[Edits]:
    """The pitch that the rule asks for, or else the one that its ratio suggests."""
    is_enough = "pitch" in fault.hints and not fault.hints.keys() & {"diameter", "area", "hoop_area"}
    wanted = fault.hints["pitch"] if is_enough else pitch / fault.ratio
    if wanted >= pitch - 0.5:
        yield fault.redraw(part)
        yield fault.change(**{name: stock.below(fault.stock.pitches, pitch)})
    else:
        yield fault.change(**{name: stock.at_most(fault.stock.pitches, wanted)})


def larger_hoops(fault: Fault, present: float) -> float | None:
    wanted = 0.0 if "pitch" in fault.hints else fault.hints.get("diameter", 0.0)
    sizes = fault.stock.hoops
    return stock.at_least(sizes, wanted) if wanted > present + 0.5 else stock.above(sizes, present)


def first_hoop(fault: Fault) -> Iterator[Edits]:
    if "first_hoop" in fault.hints:
        yield fault.change(first_hoop=fault.hints["first_hoop"])
        yield fault.redraw("ties")


def more_cover(fault: Fault) -> Iterator[Edits]:
    if fault.design and "further_in" in fault.hints:
        cover = rounded_up(fault.design.cover + fault.hints["further_in"] - 0.9, 5)
        yield fault.change(cover=cover)
        yield fault.redraw("bars")


def least_cover(fault: Fault) -> Iterator[Edits]:
    if fault.design and fault.design.cover > fault.segment.options.cover:
        yield fault.change(cover_most=fault.segment.options.cover)


def longer_laps(fault: Fault) -> Iterator[Edits]:
    if "lap" in fault.hints:
        yield fault.change(lap=rounded_up(fault.hints["lap"], 50))


def staggered(fault: Fault) -> Iterator[Edits]:
    yield fault.change(stagger=rounded_up(fault.hints.get("stagger", 600.0), 50))
