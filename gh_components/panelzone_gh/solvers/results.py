"""Looking into a report."""

from __future__ import annotations

from typing import Any

from panelzone import scoring
from panelzone.comparison import INPUTS, ModelResult, compare
from panelzone.comparison.inputs import input_named
from panelzone.model import working
from panelzone.model.given.settings import Selector
from panelzone.model.results import SEVERITY, Result
from panelzone.rules.book import choose_rules, find_rules, rules_of
from panelzone.rules.explanation import explanation
from panelzone.settings.selection import matches
from panelzone_bim.language.caveats import open_ended
from panelzone_gh.declaration import Inputs, Outputs, Port, component
from panelzone_gh.host import Call
from panelzone_gh.kinds import NUMBER, TEXT, choice, quantity, wire
from panelzone_gh.solvers.checking import PANEL
from panelzone_gh.solvers.forces import PAIR
from panelzone_gh.wires import REPORT, OneResult

_COLUMNS = {
    "status": ("outcome", "fail, warn, unchecked, accepted or pass."),
    "rule": ("rule", "The id of each one's rule."),
    "place": ("place", "The member or joint, with its storey."),
    "global_id": ("subject", "The GlobalId of the member, or of the column below the joint."),
    "ratio": ("ratio", "Above 1 is beyond the limit. Null where there is none; go by the status."),
    "message": ("message", "The value against its limit, or why it was not checked."),
    "fix": ("fix", "The smallest practical change, or what to supply."),
}


@component(
    "Filter Results",
    PANEL,
    [
        Port("report", REPORT, "To filter.", required=True),
        Port("statuses", choice(*SEVERITY), "Default: all.", many=True),
        Port("rules", TEXT, "Rule ids or groups. Default: all.", many=True),
        Port("names", TEXT, "Of members, with * and ?. Default: any.", many=True),
        Port("storeys", TEXT, "With * and ?. Default: any.", many=True),
        Port("least_ratio", NUMBER, "Leave out passes with a lower ratio."),
    ],
    {"results": "For Explain, the worst first.", **{name: meaning for name, (_, meaning) in _COLUMNS.items()}},
    about="A report's results as lists, the worst first.",
)
def filter_results(call: Call, given: Inputs) -> Outputs:
    rules, selector = (
        {rule.id for rule in choose_rules(given.rules, own=given.report.report.own_rules)},
        Selector(names=given.names, storeys=given.storeys),
    )

    def wanted(result: Result) -> bool:
        return (
            result.rule in rules
            and result.outcome in (given.statuses or SEVERITY)
            and (result.outcome != "pass" or (result.ratio or 0.0) >= (given.least_ratio or 0.0))
            and any(
                matches(selector, result.member.elements, result.member.role, storey)
                for storey in (result.level, result.location.storey)
            )
        )

    found = scoring.worst_first(filter(wanted, given.report.report.results))
    call.host.caption(f"{len(found)} of {len(given.report.report.results)}")
    declared = rules_of(given.report.report)
    columns = {name: [getattr(result, field) for result in found] for name, (field, _) in _COLUMNS.items()}
    return {"results": [OneResult(result, declared[result.rule]) for result in found], **columns}


@component(
    "Explain",
    PANEL,
    [Port("result", wire(OneResult, "Filter Results"), "To explain.", required=True, may_be_empty=True)],
    {
        "working": "The verdict, then each formula, the numbers put in, and where each input came from.",
        "rule": "What the rule measures, its clause and its limit.",
        "symbols": "Of the working's steps.",
        "values": "Their values, in mm, kN, kN·m and MPa.",
    },
    about="The calculation behind a result.",
)
def explain(call: Call, given: Inputs) -> Outputs:
    result = given.result.result
    finding = result.finding
    lines = [
        f"{given.result} ({result.clause})",
        result.message,
        finding.combination and f"Governing combination: {finding.combination}",
        *working.lines(finding.working),
        result.fix,
        result.waiver and f"Accepted by {result.waiver.who}: {result.waiver.reason}",
        result.waiver and open_ended(result.waiver),
    ]
    return {
        "working": "\n".join(filter(None, lines)),
        "rule": "\n".join(
            f"{label}: {text}" for label, text in explanation(given.result.rule or find_rules(result.rule)[0])
        ),
        "symbols": [step.symbol for step in finding.working],
        "values": [float(step.value) for step in finding.working],
    }


def _note(model: ModelResult) -> str:
    return f"{model.note} Give {', '.join(model.missing)} in inputs.".strip() if model.missing else model.note


@component(
    "Compare Models",
    PANEL,
    [
        Port("report", REPORT, "Whose joints to compare.", required=True),
        Port("inputs", PAIR, f'Lines such as "asce_jh = 566 mm", for: {", ".join(INPUTS)}.', many=True),
    ],
    {
        "joints": "Each joint and direction.",
        "demand": "Its joint shear by the edition checked, in kN; null where that was not worked out.",
        "strength": "Its design strength by that edition, in kN.",
        "models": "A branch for each joint, with the models that suit it.",
        "totals": "Each model's strength in kN; null where it lacks an input.",
        "bases": "nominal, design, allowable or gravity. Only a design strength has its φ applied.",
        "notes": "What each model assumes or lacks.",
    },
    about="Joint shear strength by ASCE, ACI, AIJ, AISC and research models. They inform, and decide no status.",
)
def compare_models(call: Call, given: Inputs) -> Outputs:
    report, model = given.report.report, given.report.model
    inputs = {name: quantity(input_named(name).unit).convert(text, name, call) for name, text in given.inputs}
    directions = [each for each in report.structure.joint_directions if model.holds(each.joint.below, each.joint)]
    if not directions:
        call.warn("The model has no joint to compare.")
    shears = {(each.joint, each.direction): each for each in report.results if each.rule == "joint-shear"}
    judged: list[Any] = [shears.get((each.joint, each.direction)) for each in directions]
    found = [compare(direction, inputs) for direction in directions]
    if missing := dict.fromkeys(name for models in found for each in models for name in each.missing):
        call.remark(f"Some models have no total without these inputs: {', '.join(missing)}.")
    return {
        "joints": [f"{report.structure.locations.of(d.joint).name}, direction {d.direction}" for d in directions],
        "demand": [result and result.value for result in judged],
        "strength": [result and result.limit for result in judged],
        "models": call.host.tree([[each.name for each in models] for models in found]),
        "totals": call.host.tree([[each.total for each in models] for models in found]),
        "bases": call.host.tree([[each.basis for each in models] for models in found]),
        "notes": call.host.tree([[_note(each) for each in models] for models in found]),
    }
