"""The cages of a building as designs, and its bars once some of those are changed.

A schedule's cages are laid out whole. Of a modelled cage, only the parts that a change touches are drawn again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple, Union

import numpy as np

from panelzone.detailing.beams.main_bars import add_side_bars
from panelzone.detailing.beams.sections import BeamSection
from panelzone.detailing.beams.stirrups import add_stirrups
from panelzone.detailing.bending import BarPath
from panelzone.detailing.builder import add_cages
from panelzone.detailing.designs import BeamDesign, ColumnDesign
from panelzone.detailing.hosts import Host, Lift, Span
from panelzone.detailing.placing import BarCollector, BentBars, global_id
from panelzone.detailing.scheduled.cages import Designs, bar_element, has_bars, joined_bars
from panelzone.detailing.scheduled.hosts import find_lifts, find_spans, is_boxlike
from panelzone.fixing import describing
from panelzone.fixing.edits import Values, edited_beam, edited_column
from panelzone.geometry.boxes import connected_groups
from panelzone.geometry.meshes import Floats
from panelzone.model import laid_out
from panelzone.model.given.schedule import BeamRow, ColumnRow
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.scene import Bars, Element
from panelzone.model.site.grids import plan_axes
from panelzone.model.structure import AssembledStructure
from panelzone.rules.runner import SegmentKey, segment_key
from panelzone.schedules import row_of
from panelzone.schedules.orientation import starts_west

Design = Union[ColumnDesign, BeamDesign]
Changed = Mapping[SegmentKey, Values]
# Bars from a schedule take usual values for the details that are not set, and their results say so by this name.
PROPOSED = "proposed"
_PARTS = {"main bars": "main", "top bars": "main", "bottom bars": "main", "auxiliary bars": "thin", "side bars": "thin"}
_OVERHANG = 100.0


class Drawn(NamedTuple):
    bars: Bars  # those that are kept, and then those that are added
    removed: dict[SegmentKey, dict[str, list[int]]]  # by part, as indexes into the modelled bars
    added: dict[Element, tuple[SegmentKey, str]]  # the member and the part of each new element
    kept: int  # how many


class Cages:
    def __init__(self, structure: AssembledStructure, modelled: int, scheduled: Designs | None) -> None:
        """The first `modelled` bars of the structure's scene are the model's own."""
        self._structure, self._plan = structure, plan_axes(structure)
        self.modelled = some_bars(structure.scene.bars, np.arange(len(structure.scene.bars)) < modelled)
        self.segments = {segment_key(one): one for one in structure.segments}
        self.designs: dict[Host, Design] = {}
        self.hosts: dict[SegmentKey, list[Host]] = defaultdict(list)
        self._keys: dict[Host, SegmentKey] = {}
        self._sections: dict[Span, BeamSection] = {}
        self._edited: dict[tuple[Host, frozenset[object]], Design] = {}
        self.tags: dict[SegmentKey, str] = {}
        laid: list[tuple[Host, Design]] = [*scheduled.columns.items(), *scheduled.beams.items()] if scheduled else []
        for host, design in laid:
            assert scheduled
            segment = scheduled.segments[host]
            details = scheduled.details[segment]
            self._add(host, design, segment)
            self.tags[segment_key(segment)] = laid_out.tag((), PROPOSED if details.assumed else details.preset)
        self.scheduled = frozenset(self.hosts)
        self.assumed = {key for own in scheduled.details.values() for key in own.assumed} if scheduled else set()
        rest = [one for key, one in self.segments.items() if key not in self.scheduled and isinstance(one.cage, Cage)]
        self._describe([one for one in rest if one.kind in CAGED and not one.doubt and has_bars(one)])
        self._parts = {segment_key(one): self._modelled_parts(one) for one in rest} if modelled else {}
        self._sharing = self._share_bars()

    def _add(self, host: Host, design: Design, segment: Segment) -> None:
        self.designs[host], self._keys[host] = design, segment_key(segment)
        self.hosts[segment_key(segment)].append(host)

    def _describe(self, segments: Iterable[Segment]) -> None:
        rows = {one: row for one in segments if describing.is_whole(row := row_of(one))}
        columns = {
            one: row
            for one, row in rows.items()
            if isinstance(row, ColumnRow) and (row.round or is_boxlike(one.outer_section)) and not one.taper
        }
        lifts = find_lifts(self._structure, columns) if columns else {}
        above = {lift.above for lift in lifts.values()}
        self._foot_joints = {segment_key(one) for one, lift in lifts.items() if lift.on_joint}
        for segment, lift in lifts.items():
            design = describing.column_design(segment, lift, columns[segment])
            lifts[segment] = lift if lift in above else _anchored_as_modelled(segment, lift, design)
            self._add(lifts[segment], design, segment)
        beams = {one: row for one, row in rows.items() if isinstance(row, BeamRow)}
        found = defaultdict(list)
        for span, (segment, _, _) in find_spans(self._structure, beams, lifts).items() if beams else ():
            is_own = span.start > -_OVERHANG and span.end < segment.clear + _OVERHANG
            found[segment].append((span, describing.beam_design(segment, span) if is_own else None))
        for segment, spans in found.items():
            for span, described in spans if all(one for _, one in spans) else ():
                assert described
                self._add(span, described[0], segment)
                self._sections[span] = described[1]

    def _modelled_parts(self, segment: Segment) -> dict[str, list[int]]:
        cage, parts = segment.cage, defaultdict[str, set[int]](set)
        assert isinstance(cage, Cage)
        spans = [host for host in self.hosts.get(segment_key(segment), ()) if isinstance(host, Span)]
        for layer in (*cage.layers, *cage.loose_ties, *cage.joint_layers):
            if segment.role == "column":
                is_own = layer.z >= 0 or segment_key(segment) in self._foot_joints
                parts["ties" if 0 <= layer.z < segment.clear else "joint"].update(layer.bars if is_own else ())
            elif any(_reaches(span, layer.z) for span in spans):
                parts["ties"].update(layer.bars)
        for bar in (bar for found in cage.bar_sets for bar in found.bars if not bar.of_wall):
            parts["main" if bar.main else "thin"].update(bar.bars)
        for line in cage.lines:
            parts["thin" if line.row == "side" else "main"].update(line.bars)
        parts["thin"] -= parts["main"]
        return {part: segment.bars[sorted(bars)].tolist() for part, bars in parts.items()}

    def _share_bars(self) -> dict[SegmentKey, frozenset[SegmentKey]]:
        """For each modelled member, those whose main bars must be drawn again with its own."""
        keys, owners = list(self._parts), dict[int, int]()
        numbers = {key: number for number, key in enumerate(keys)}
        links = [
            (owners.setdefault(bar, n), n) for n, key in enumerate(keys) for bar in self._parts[key].get("main", ())
        ]
        for host, key in self._keys.items():
            if isinstance(host, Lift) and host.above in self._keys and key in numbers:
                links.append((numbers[key], numbers[self._keys[host.above]]))
        groups = (frozenset(keys[n] for n in group) for group in connected_groups(len(keys), sorted(set(links))))
        return {key: group for group in groups for key in group}

    def is_turned(self, key: SegmentKey) -> bool:
        return not starts_west(self.segments[key], self._plan)

    def design(self, host: Host, values: Values | None) -> Design:
        old = self.designs[host]
        if not values:
            return old
        if (asked := (host, frozenset(values.items()))) not in self._edited:
            if isinstance(host, Lift):
                assert isinstance(old, ColumnDesign)
                self._edited[asked] = edited_column(host, old, values)
            else:
                assert isinstance(old, BeamDesign)
                self._edited[asked] = edited_beam(host, old, values, self.is_turned(self._keys[host]))
        return self._edited[asked]

    def parts(self, changed: Changed) -> dict[SegmentKey, set[str]]:
        """What changes in each member: its ties, those of its joint, its thin bars, its main bars."""
        parts: dict[SegmentKey, set[str]] = defaultdict(set)
        for key, values in changed.items():
            own = {
                part
                for host in self.hosts.get(key, ())
                for part in _parts(self.designs[host], self.design(host, values))
            }
            if key not in self.scheduled and key in self.hosts:
                own |= {part for part in ("ties", "joint") if f"redraw_{part}" in values}
                own |= {"main", "thin", "ties"} if "redraw_bars" in values else set()
            if own:
                parts[key] |= own
            for other in self._sharing.get(key, ()) if "main" in own else ():
                parts[other] |= {"main"} if self.segments[key].role == "column" else {"main", "thin", "ties"}
        return parts

    def draw(self, changed: Changed, only: Collection[SegmentKey] | None = None) -> Drawn:
        """With `only`, new bars are laid out just in those members."""
        parts = {key: own for key, own in self.parts(changed).items() if key not in self.scheduled}
        collector = _Collector(self, parts)
        for keys in (self.scheduled, parts):
            wanted = {host for key in keys if only is None or key in only for host in self.hosts[key]}
            alike = (host for host, key in self._keys.items() if (key in self.scheduled) == (keys is self.scheduled))
            designs = {host: self.design(host, changed.get(self._keys[host])) for host in alike if wanted}
            columns = {host: design for host, design in designs.items() if isinstance(host, Lift)}
            beams = {}
            for span, design in designs.items():
                if isinstance(span, Span) and isinstance(design, BeamDesign):
                    if keys is self.scheduled or "main" in parts.get(self._keys[span], ()):
                        beams[span] = design
                    elif span in wanted:
                        add_stirrups(collector, collector.element, span, design, self._sections[span])
                        add_side_bars(collector, collector.element, span, design, self._sections[span])
            if wanted:
                add_cages(collector, columns, beams, collector.element, None if only is None and not parts else wanted)  # type: ignore[arg-type]
        removed = {key: {part: self._parts[key].get(part, []) for part in sorted(own)} for key, own in parts.items()}
        kept = np.ones(len(self.modelled), dtype=bool)
        kept[[bar for own in removed.values() for bars in own.values() for bar in bars]] = False
        return Drawn(
            joined_bars(some_bars(self.modelled, kept), collector.bars()), removed, collector.added, int(kept.sum())
        )

    def element(self, host: Host, what: str, grade: str, part: str) -> Element:
        key = self._keys[host]
        segment = self.segments[key]
        if key in self.scheduled:
            return bar_element(segment, what, grade)._replace(tag=self.tags[key])
        element, basis = bar_element(segment, what, grade), laid_out.basis_of(segment, self.modelled)
        like = self._parts[key].get("ties" if part in ("ties", "joint") else "main", [])[:1]
        if like and not grade.startswith("SD"):
            element = element._replace(material=self.modelled.element_of(like[0]).material)
        # The count tells it from the bars of an earlier fix, some of which may stay.
        id = global_id(f"{element.id}/{part}/{len(self.modelled)}")
        return element._replace(id=id, tag=laid_out.tag(*basis) if basis else "")

    def part_of(self, host: Host, what: str, origins: Floats) -> list[tuple[str, Floats]]:
        if what in _PARTS or isinstance(host, Span):
            return [(_PARTS.get(what, "ties"), origins)]
        heights = host.frame.to_local(origins)[:, 2]
        in_foot = (heights < -0.01) & (self._keys[host] in self._foot_joints)
        in_head = heights >= host.clear - 0.01
        return [("ties", origins[(heights >= -0.01) & ~in_head]), ("joint", origins[in_foot | in_head])]

    def key_of(self, host: Host) -> SegmentKey:
        return self._keys[host]


class _Collector(BarCollector):
    """Of a modelled cage, it takes only the parts that are drawn again."""

    def __init__(self, cages: Cages, parts: Mapping[SegmentKey, Collection[str]]) -> None:
        super().__init__()
        self._cages, self._parts = cages, parts
        self._asked: dict[Element, tuple[Host, str, str]] = {}
        self._elements: dict[tuple[Host, str, str, str], Element] = {}
        self.added: dict[Element, tuple[SegmentKey, str]] = {}

    def element(self, host: Host, what: str, grade: str) -> Element:
        """A ticket, since the element depends on the part, and so on where the bars go."""
        ticket = Element(what, grade, number=id(host))
        self._asked[ticket] = host, what, grade
        return ticket

    def add_bars(self, element: Element, path: BarPath, axes: Floats, origins: Floats) -> None:
        host, what, grade = self._asked[element]
        key = self._cages.key_of(host)
        is_whole = key in self._cages.scheduled
        for part, places in (
            [(_PARTS.get(what, "ties"), origins)] if is_whole else self._cages.part_of(host, what, origins)
        ):
            if len(places) and (is_whole or part in self._parts.get(key, ())):
                if (asked := (host, what, grade, part)) not in self._elements:
                    self._elements[asked] = self._cages.element(*asked)
                    self.added[self._elements[asked]] = key, part
                super().add_bars(self._elements[asked], path, axes, places)


def some_bars(bars: Bars, kept: np.ndarray) -> Bars:
    """Without the elements that are left with no bar."""
    if kept.all():
        return bars
    used, numbers = np.unique(bars.element[kept], return_inverse=True)
    arrays = {name: getattr(bars, name)[kept] for name in ("shape", "origin", "diameter")}
    return (
        replace(bars, **arrays, element=numbers, elements=[bars.elements[n] for n in used.tolist()])
        if len(used)
        else BentBars()
    )


def _reaches(span: Span, z: float) -> bool:
    first, last = (one.stirrups_enter if one else 0.0 for one in span.supports)
    return span.start - first <= z <= span.end + last


def _anchored_as_modelled(segment: Segment, lift: Lift, design: ColumnDesign) -> Lift:
    """Bars that are drawn again go as far into the footing as the model's do."""
    ends = [line.ends[0] for line in segment.cage.lines] if isinstance(segment.cage, Cage) else []
    lowest = min(ends, key=lambda end: end.tip, default=None)
    if lift.on_joint or lowest is None or lowest.tip >= lift.start:
        return lift
    is_hooked = lowest.form != "straight"
    return replace(lift, start=round(lowest.tip - design.cover * is_hooked, 1), on_joint=is_hooked)


def _parts(old: Design, new: Design) -> set[str]:
    def differs(*names: str) -> bool:
        return any(getattr(old, name) != getattr(new, name) for name in names)

    if old is new or old == new:
        return set()
    if isinstance(old, BeamDesign):
        assert isinstance(new, BeamDesign)
        bars = [[(*zone[:2], zone.stirrups and zone.stirrups.sets) for zone in one.zones] for one in (old, new)]
        ends = ("end_bars_reach", "middle_bars_stop", "anchorage", "top_splices", "bottom_splices")
        if bars[0] != bars[1] or differs("cover", "stirrup", "layer_gap", "side_inset", *ends):
            return {"main", "thin", "ties"}
        is_tied = differs("zones", "hooks", "crossties", "side_ties", "first_stirrups", "end_zones")
        return {part for part, is_in in (("thin", differs("side_bars")), ("ties", is_tied)) if is_in}
    assert isinstance(new, ColumnDesign)
    main, thin = (
        [{bar for bar in one.positions or () if bar.main == kind} for one in (old, new)] for kind in (True, False)
    )
    if main[0] != main[1] or differs("cover", "hoop", "bars", "faces") or old.grouping[:-1] != new.grouping[:-1]:
        return {"main", "thin", "ties", "joint"}
    is_unhooked = bool(thin[0] - thin[1]) and (old.tying.crossties != (0, 0) or any(old.tying.short_ties))
    zones = ("end_hoops", "middle_hoops", "first_hoop", "end_zone", "closer", "spiral_turns")
    found = {
        "main": differs("splices", "roof_hooks"),
        "thin": thin[0] != thin[1] or differs("grouping"),
        "ties": differs(*zones, "hooks") or is_unhooked or old.tying != new.tying._replace(in_joint=old.tying.in_joint),
        "joint": differs("joint_hoops", "hooks") or old.tying[:5] != new.tying[:5],
    }
    return {part for part, is_in in found.items() if is_in}
