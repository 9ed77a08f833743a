"""The Panelzone_Check property sets of one file, as STEP statements."""

from __future__ import annotations

import math
import uuid
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from panelzone.model.laid_out import bars_from
from panelzone.model.members import Member
from panelzone.model.results import SEVERITY, Report, Result
from panelzone.model.scene import Element
from panelzone_bim.ifc.source import IfcSource
from panelzone_bim.ifc.step.text import quote
from panelzone_bim.language.caveats import open_ended
from panelzone_bim.language.measures import is_count, measure

SET_NAME = "Panelzone_Check"
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, SET_NAME)
_GUID_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
_LISTS = {"FailedRules": "fail", "WarnedRules": "warn", "UncheckedRules": "unchecked"}


def check_statements(
    report: Report, source: IfcSource, source_index: int, highest: int, numbers: Mapping[str, int] | None = None
) -> list[str]:
    """Numbered from `highest` + 1. `numbers` are the elements', by GlobalId, where they were not read from the file."""
    writer = Statements(highest)
    groups = _checked_elements(report, source_index)
    owner = source.owner_history or (writer.owner_history() if groups and "2X3" in source.schema else "$")
    uses: Counter[str] = Counter()
    for member, elements, results, bars in groups:
        # Entity numbers change when a file is saved again, and GlobalIds may repeat.
        uses[elements[0].id] += 1
        seed = f"{source.project_id}|{elements[0].id}|{uses[elements[0].id]}"
        worst = _worst_by_rule(results)
        listed = writer.properties(_summary(member, results, report, bars))
        properties = ",".join([listed, *(writer.of_rule(worst[rule]) for rule in sorted(worst))])
        objects = ",".join(f"#{numbers[element.id] if numbers else element.number}" for element in elements)
        added = writer.add(f"IFCPROPERTYSET({_guid('set', seed)},{owner},'{SET_NAME}',$,({properties}))")
        writer.add(f"IFCRELDEFINESBYPROPERTIES({_guid('link', seed)},{owner},$,$,({objects}),{added})")
    return writer.statements()


def _checked_elements(report: Report, source_index: int) -> list[tuple[Member, list[Element], list[Result], str]]:
    """Elements that share their results. One steel column may be in several members, and gets one set for all."""
    results: dict[Member, list[Result]] = defaultdict(list)
    for result in report.results:
        for member in (result.member, *result.beams):
            results[member].append(result)
    elements = {member: dict.fromkeys(member.elements) for member in results}
    for segment in report.structure.segments:
        if segment.member in results:
            elements[segment.member].update(dict.fromkeys(segment.elements))
    owners: dict[int, tuple[Element, dict[Member, None]]] = {}
    for member, parts in elements.items():
        for element in parts:
            if element.source == source_index:
                owners.setdefault(element.number, (element, {}))[1][member] = None
    groups: dict[tuple[Member, ...], list[Element]] = defaultdict(list)
    for _, (element, members) in sorted(owners.items()):
        groups[tuple(members)].append(element)
    sources = bars_from(report.structure)
    return [
        (
            members[0],
            group,
            [each for member in members for each in results[member]],
            max(map(sources.__getitem__, members)),
        )
        for members, group in groups.items()
    ]


def _summary(member: Member, results: Sequence[Result], report: Report, bars: str) -> Iterator[tuple[str, str]]:
    worst = max(results, key=_gravity)
    yield "Status", _label(worst.outcome)
    if report.left_out:
        yield "Scope", _label("partial")
        yield "RulesLeftOut", f"IFCTEXT({quote(', '.join(report.left_out))})"
    yield "Edition", _label(report.code)
    locations = report.structure.locations
    yield "Place", f"IFCTEXT({quote(locations.of(member).name)})"
    yield "WorstPlace", f"IFCTEXT({quote(worst.place)})"
    if locations.notes:
        yield "PlaceNote", f"IFCTEXT({quote(' '.join(locations.notes))})"
    yield "BarsFrom", _label(bars)
    if preset := max(result.details_preset for result in results):
        yield "DetailsPreset", _label(preset)
    by_outcome: dict[str, list[Result]] = defaultdict(list)
    for result in results:
        by_outcome[result.outcome].append(result)
    for name, outcome in _LISTS.items():
        rules = sorted({result.rule for result in by_outcome[outcome]})
        yield name, f"IFCTEXT({quote(', '.join(rules))})"
    ratios = [result.ratio for result in by_outcome["pass"] + by_outcome["fail"] if result.ratio is not None]
    yield from _numbers({"WorstRatio": max(ratios, default=None)})


def _of_rule(worst: Result) -> Iterator[tuple[str, str]]:
    rule = worst.rule
    yield f"{rule}.Status", _label(worst.outcome)
    yield from _numbers({f"{rule}.Value": worst.value, f"{rule}.Limit": worst.limit})
    if is_count(worst) and worst.value:
        yield f"{rule}.Count", _label(measure(worst))
    if worst.waiver and open_ended(worst.waiver):
        yield f"{rule}.Note", f"IFCTEXT({quote(open_ended(worst.waiver))})"
    if worst.unit:
        yield f"{rule}.Unit", _label(worst.unit)


def _worst_by_rule(results: Iterable[Result]) -> dict[str, Result]:
    worst: dict[str, Result] = {}
    for result in results:
        if result.rule not in worst or _gravity(result) > _gravity(worst[result.rule]):
            worst[result.rule] = result
    return worst


def _gravity(result: Result) -> tuple[int, float]:
    return SEVERITY[result.outcome], round(result.ratio or 0.0, 6)


def _label(text: str) -> str:
    return f"IFCLABEL({quote(text)})"


def _numbers(values: dict[str, float | None]) -> Iterator[tuple[str, str]]:
    """As plain reals beside a unit, since a viewer would read a measure in the project's own units."""
    for name, value in values.items():
        if value is not None and math.isfinite(value):
            yield name, f"IFCREAL({f'{round(value, 6) + 0.0:.6f}'.rstrip('0')})"


def _guid(purpose: str, seed: str) -> str:
    number = uuid.uuid5(_NAMESPACE, f"{purpose}|{seed!a}").int
    return "'" + "".join(_GUID_DIGITS[number >> shift & 63] for shift in range(126, -1, -6)) + "'"


class Statements:
    def __init__(self, highest: int) -> None:
        self._highest = highest
        self._references: dict[str, str] = {}
        self._of_rule: dict[tuple[str, int, int], str] = {}

    def add(self, entity: str) -> str:
        """A property that many members have in common is written once."""
        return self._references.setdefault(entity, f"#{self._highest + len(self._references) + 1}")

    def properties(self, values: Iterable[tuple[str, str]]) -> str:
        return ",".join(self.add(f"IFCPROPERTYSINGLEVALUE({quote(name)},$,{value},$)") for name, value in values)

    def of_rule(self, worst: Result) -> str:
        key = (worst.rule, id(worst.finding), id(worst.waiver))  # like members share their findings
        if key not in self._of_rule:
            self._of_rule[key] = self.properties(_of_rule(worst))
        return self._of_rule[key]

    def owner_history(self) -> str:
        organisation = self.add("IFCORGANIZATION($,'Panelzone',$,$,$)")
        person = self.add("IFCPERSON($,'Unknown',$,$,$,$,$,$)")
        user = self.add(f"IFCPERSONANDORGANIZATION({person},{organisation},$)")
        application = self.add(f"IFCAPPLICATION({organisation},'1','{SET_NAME}','{SET_NAME}')")
        return self.add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,0)")

    def statements(self) -> list[str]:
        return [f"{reference}={entity};" for entity, reference in self._references.items()]
