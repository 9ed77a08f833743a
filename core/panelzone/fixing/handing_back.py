"""From what the searches found to the changes that are handed back, and what is left."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from panelzone.fixing import wording
from panelzone.fixing.cages import PROPOSED, some_bars
from panelzone.fixing.edits import MAIN_BARS, Edits, merged
from panelzone.fixing.remedies import has_remedy
from panelzone.fixing.result import PROPOSAL, Change, Fixes, Item, Kind, Left, Revised
from panelzone.fixing.rows import Rows
from panelzone.fixing.search import Found, Outcome, key_of
from panelzone.fixing.site import Built, Site, plate_weight
from panelzone.model.members import CAGED
from panelzone.model.results import Report, Result
from panelzone.model.scene import Bars, Notice
from panelzone.model.text import joined, phrase, sentences, text
from panelzone.parametric.quantities import DENSITY, bar_volume
from panelzone.rules.open_details import segments_of
from panelzone.rules.runner import SegmentKey, segment_key
from panelzone.schedules.describing import mark_of

# The rules' advice that is about a grade or a size, by the names in `fix_values`.
_OF_SECTIONS = {
    *("fc", "fy", "fyh", "fyr", "fys", "steel_area", "width", "depth", "effective_depth", "narrower_by", "short_side"),
    *("least_width", "column_depth", "size_x", "size_y", "enlarge_by", "embedment", "steel_moment", "column_moment"),
    *("flange_thickness", "web_thickness", "wall_thickness", "plate_thickness", "strength_factor", "plate_area"),
}
_OF_GRADES = ("bar-grade", "steel-strength", "flange-share", "steel-cover", "joint-shear", "joint-bearing")


def fixes(
    site: Site,
    found: Sequence[Found],
    blocked: Mapping[Hashable, Outcome | None],
    rows: Rows,
    built: Built,
    reports: tuple[Report, Report, Report],
    chosen: Collection[str],
) -> Fixes:
    """`reports` are the first, that of the cages as they are handed back but unchanged, and the last."""
    (before, start, after), edits = reports, merged(*(one.edits for one in found))
    fixed = {segment_key(one): one for one in after.structure.segments}
    removed = {bar for parts in built.drawn.removed.values() for bars in parts.values() for bar in bars}
    undecided = {key_of(one) for one in start.failures} - {key_of(one) for one in before.failures}
    changes = tuple(_changes(site, found, edits, built, reports))
    return Fixes(
        before,
        after,
        built.scene,
        changes,
        tuple(_left(site, one, blocked, key_of(one) in undecided) for one in after.failures if one.rule in chosen),
        tuple(Revised(old, new, fixed[key]) for key, old, new in rows.revised(edits)),
        rows.schedule(edits),
        tuple(sorted(removed)),
        range(built.drawn.kept, len(built.scene.bars)),
        *built.plating,
        notices=(Notice(PROPOSAL), *_on_open_details(site), *_on_unverified(changes)),
    )


def _on_unverified(changes: Sequence[Change]) -> Iterator[Notice]:
    if waiting := [one for change in changes for one in change.unverified]:
        said = text(
            "Checks that no longer fail, but cannot pass until missing forces or grades are given: {count}.",
            count=len(waiting),
        )
        yield Notice(said, tuple(dict.fromkeys(one.subject for one in waiting)))


def _on_open_details(site: Site) -> Iterator[Notice]:
    if ids := tuple(dict.fromkeys(key[0] for key, tag in site.cages.tags.items() if PROPOSED in tag)):
        said = text(
            "The schedule and the settings leave some details open. The proposed cages have usual values for them, and "
            "pass only if they are built as drawn: {names}.",
            names=joined(", ", (f"`{key}`" for key in sorted(site.cages.assumed))),
        )
        yield Notice(said, ids)


def _changes(
    site: Site, found: Sequence[Found], edits: Edits, built: Built, reports: tuple[Report, Report, Report]
) -> Iterator[Change]:
    (before, start, after), spread, cages = reports, site.spread(edits), site.cages
    parts, fixed = cages.parts(spread.members), {segment_key(one): one for one in after.structure.segments}
    keys: dict[int, list[SegmentKey]] = defaultdict(list)
    for key in dict.fromkeys((*parts, *(key for key, _, _ in spread.joints))):
        keys[site.group_of[key]].append(key)
    # A failure is told as the first report had it, and with the change that was made for it.
    first = {key_of(one): one for report in (start, before) for one in report.failures}
    failing, was = set(map(key_of, after.failures)), {key_of(one): one.status for one in start.results}
    owners = {key_of(one): {knob.group for knob in its.edits} for its in found for one in its.cleared}
    gone = {**{key_of(one): one for its in found for one in its.cleared}, **first}
    now = {key_of(one): one for one in after.results}
    cleared, warnings = defaultdict(list), defaultdict(list)
    for name, result in gone.items():
        if name not in failing:
            cleared[_group_for(site, result, owners.get(name, keys.keys()) & keys.keys())].append(result)
    for result in after.results:
        if result.outcome == "warn" and was.get(key_of(result)) != "warn":
            warnings[_group_for(site, result, keys)].append(result)
    redrawn = _redrawn_weights(built, cages.modelled)
    for group, own in sorted(keys.items()):
        items: list[Item] = []
        kilograms, values = 0.0, _values(edits, group)
        for key in own:
            for host in cages.hosts.get(key, ()) if key in parts else ():
                old, new = cages.designs[host], cages.design(host, spread.members.get(key))
                items += wording.cage_items(host, old, new, cages.is_turned(key))
                if key in cages.scheduled or "main" in parts[key]:
                    kilograms += site.weight(host, new) - site.weight(host, old)
            kilograms += 0.0 if "main" in parts.get(key, ()) else redrawn.get(key, 0.0)
        is_edited, joints = bool(items), {key: its for key, its in spread.joints.items() if key[0] in own}
        for joint, its in joints.items():
            plating = site.plates.plating({joint: its})
            items += wording.plate_items(site.plates.joints[joint], its, plating)
            kilograms += plate_weight(plating)
        drawn_again = {part for key in own if key not in cages.scheduled for part in parts.get(key, ())}
        kind: Kind = "ties" if is_edited or values else "redrawn"
        segments = tuple(cages.segments[key] for key in own)
        yield Change(
            mark_of(segments[0]),
            segments[0].level,
            "main-bars" if values.keys() & set(MAIN_BARS) else "plates" if joints else kind,
            segments,
            tuple(fixed[key] for key in own),
            tuple(dict.fromkeys((*items, *wording.redrawn_items(drawn_again)))),
            tuple(cleared[group]),
            round(kilograms, 2),
            tuple(warnings[group]),
            tuple(one for old in cleared[group] if (one := now.get(key_of(old))) and one.status == "unchecked"),
            values,
        )


def _values(edits: Edits, group: int) -> dict[str, Any]:
    """Where its joints differ, the heaviest of their plates."""
    own = [(knob.name, value) for knob, value in edits.items() if knob.group == group]
    return dict(sorted(own, key=lambda pair: (pair[0], math.prod(pair[1]) if pair[0] == "doubler" else pair[1])))


def _group_for(site: Site, result: Result, among: Collection[int]) -> int:
    own = sorted(segments_of(result), key=lambda one: one.member not in result.beams)
    groups = (site.group_of.get(segment_key(one), -1) for one in own)
    return next((group for group in groups if group in among), min(among, default=-1))


def _redrawn_weights(built: Built, modelled: Bars) -> dict[SegmentKey, float]:
    """What was added to each modelled cage, less what was taken out."""
    bars, numbers, weights = built.scene.bars, defaultdict(list), {}
    for number, element in enumerate(bars.elements):
        if element in built.drawn.added:
            numbers[built.drawn.added[element][0]].append(number)
    for key, parts in built.drawn.removed.items():
        gone = np.isin(np.arange(len(modelled)), [bar for own in parts.values() for bar in own])
        added = bar_volume(some_bars(bars, np.isin(bars.element, numbers[key])))
        weights[key] = (added - bar_volume(some_bars(modelled, gone))) * DENSITY
    return weights


def _left(site: Site, result: Result, blocked: Mapping[Hashable, Outcome | None], was_undecided: bool) -> Left:
    key, refusal = segment_key(result.segment), blocked.get(key_of(result))
    if key in site.locked:
        blocker: str = text("The settings lock this member.")
    elif not has_remedy(result):
        blocker = text("No change to the cages or the joint plates clears this.")
    elif refusal and refusal.objection:
        blocker = sentences(text("A change was found, and is not made."), refusal.objection)
    elif refusal:
        harm = refusal.harms[0]
        said = (
            text(
                "The change that clears it brings a failure: {title}, {place}.",
                title=phrase(harm.title),
                place=harm.place,
            )
            if harm.status == "fail"
            else text(
                "The change that clears it leaves something unchecked: {title}, {place}.",
                title=phrase(harm.title),
                place=harm.place,
            )
        )
        blocker = sentences(said, harm.message)
    elif result.segment.kind in CAGED and key not in site.cages.hosts and not result.joint:
        blocker = text("Its cage is too irregular or too incomplete to be drawn again.")
    else:
        blocker = text("None of the changes that were tried, with the bars, plates and pitches in stock, is enough.")
    if was_undecided:
        blocker = sentences(text("It fails with the usual values of details that the schedule leaves open."), blocker)
    is_proposed = result.fix and (result.rule in _OF_GRADES or result.finding.fix_values.keys() & _OF_SECTIONS)
    note = text("This changes the analysis, so it is only proposed, and has not been applied or checked.")
    return Left(result, blocker, sentences(result.fix, note) if is_proposed else "")
