"""Settings and Check."""

from __future__ import annotations

from dataclasses import replace

from panelzone import parse_settings, scoring
from panelzone.loads.schemes import STRENGTH_SCHEMES
from panelzone.model.editions import DISCLAIMER, DRAFT, EDITIONS, NOT_COVERED
from panelzone.model.given.settings import Answer
from panelzone.model.results import Report
from panelzone.settings.answers import as_text, written_values
from panelzone.settings.details import PRESETS
from panelzone_bim.inputs.rule_files import load_rules
from panelzone_bim.inputs.settings_file import load_settings
from panelzone_bim.language.caveats import on_preset, partial_run
from panelzone_gh.criteria import Criteria
from panelzone_gh.declaration import UNITS, Inputs, Outputs, Port, component
from panelzone_gh.host import Call
from panelzone_gh.kinds import FLAG, LENGTH, NUMBER, PATH, TEXT, choice
from panelzone_gh.solvers.forces import CASE_TYPES, EXCEPTION, joined
from panelzone_gh.solvers.reading import read_once, remark_on
from panelzone_gh.wires import FORCES, MODEL, OPTIONS, REBAR, Checked, Model, OneResult, Options

PANEL = "4 Check"
_MOST_LINES = 12
_MEMBER_PORTS = (
    Port("k2", NUMBER, "Effective length factor for bending about analysis axis 2. There is no default."),
    Port("k3", NUMBER, "Likewise about axis 3."),
    Port("axis2", choice("x", "y"), "The column's axis along which analysis axis 2 lies."),
    Port("second_order", FLAG, "The supplied moments include second-order effects. Default: False."),
    Port("seismic", FLAG, "False drops SRC chapter 9 and RC chapter 18. Default: True."),
    Port("ductility", choice("high", "moderate"), "For the draft's plate slenderness limits. Default: high."),
    Port("cover", LENGTH, "The least cover to bars. Default: 40 mm."),
    Port("aggregate", LENGTH, "The largest aggregate. Default: 20 mm."),
    *(Port(name, TEXT, "The grade where an IFC model states none.") for name in ("concrete", "steel", "rebar")),
)
_BRACES = Port(
    "brace_spacing", LENGTH, "Of the braces that hold both flanges of steel beams, if they are not modelled."
)
_STARTERS = Port("starter_bars", FLAG, "Column bars are anchored in footings that are not modelled. Default: False.")
CHECK_PORTS = (
    Port("settings", OPTIONS, "Default: the panelzone.toml beside an IFC model, else the 2021 draft."),
    Port("forces", FORCES, "Without them, the rules that need them are unchecked.", many=True),
    Port("select", TEXT, "Only these rule ids or groups. Default: all.", many=True),
    Port("ignore", TEXT, "Not these rule ids or groups.", many=True),
    Port("strict", FLAG, "Anything unchecked makes the ratio 999, and is no pass.", False),
)


@component(
    "Settings",
    PANEL,
    [
        Port("path", PATH, "A settings file to start from. Default: the panelzone.toml beside an IFC model."),
        Port("code", choice(*EDITIONS), f"The edition. Default: {DRAFT}."),
        *_MEMBER_PORTS,
        Port("combinations", choice(*STRENGTH_SCHEMES), "The load combinations. Default: src."),
        Port("live_load_exception", FLAG, f"{EXCEPTION} Default: False."),
        CASE_TYPES,
        UNITS,
        _BRACES,
        Port("details_preset", choice(*PRESETS), "Typical details for a schedule's cages, where the file gives none."),
        _STARTERS,
    ],
    {"settings": "For Check and Sweep."},
    about="What the model cannot say. A wired input replaces the settings file's default; an unwired one leaves it.",
)
def settings(call: Call, given: Inputs) -> Outputs:
    wired = {name: value for name, value in vars(given).items() if value is not None}
    members = {
        port.name: f"{wired[port.name]} mm" if port.kind is LENGTH else wired[port.name]
        for port in (*_MEMBER_PORTS, _BRACES, _STARTERS)
        if port.name in wired
    }
    forces: dict[str, object] = {name: wired[name] for name in ("combinations", "live_load_exception") if name in wired}
    details = {"preset": given.details_preset} if given.details_preset else {}
    parsed = parse_settings({"defaults": members, "forces": {"cases": dict(given.case_types)}})
    others = written_values({"forces": forces, "details": details})
    options = Options(
        base=load_settings(given.path) if given.path else None,
        code=given.code,
        members={name: getattr(parsed.defaults, name) for name in members},
        forces=forces,
        cases=parsed.forces.cases,
        details=details,
        answers=(*parsed.answers, *(Answer(path, as_text(value)) for path, value in others.items())),
    )
    return {"settings": options}


def criteria_of(call: Call, given: Inputs) -> Criteria:
    forces = call.memory.cache("forces", lambda: joined(given.forces), given.forces)
    return Criteria((given.settings or Options()).over(given.model.settings), forces, given.select, given.ignore)


def narrowed(report: Report, model: Model) -> Report:
    if not model.picks:
        return report
    return replace(report, results=tuple(each for each in report.results if model.holds(each.segment, each.joint)))


def scope_lines(given: Inputs) -> list[str]:
    """What the user left out, without which a pass would say too much."""
    return [
        *(["Only what was picked is reported."] if given.model.picks else []),
        *([f"Only these rules were run: {', '.join(given.select)}."] if given.select else []),
        *([f"These rules were ignored: {', '.join(given.ignore)}."] if given.ignore else []),
    ]


def _summary(report: Report, given: Inputs) -> str:
    troubled = [result for result in scoring.worst_first(report.results) if result.outcome != "pass"]
    lines = [f"{report.verdict.upper()}: {scoring.tally(report) or 'no results'}", *scope_lines(given)]
    lines += filter(None, [partial_run(report), on_preset(report.details_preset)])
    lines += [f"{OneResult(each)}. {each.message} {each.fix}".strip() for each in troubled[:_MOST_LINES]]
    if len(troubled) > _MOST_LINES:
        lines.append(f"And {len(troubled) - _MOST_LINES} more: see Filter Results.")
    if any("--" in each.fix for each in troubled):
        lines.append(
            "Here, --forces is this component's forces input, --rebar its rebar input, and --code is that of Settings."
        )
    if any("`preset =" in each.fix for each in troubled):
        lines.append("Here, the preset is the details_preset input of Settings.")
    lines += report.structure.locations.notes
    return "\n".join([*lines, f"{EDITIONS[report.code]}.", f"Not covered: {'; '.join(NOT_COVERED)}.", DISCLAIMER])


@component(
    "Check",
    PANEL,
    [
        Port("model", MODEL, "To check.", required=True),
        *CHECK_PORTS,
        Port("rebar", REBAR, "Members with no bars take theirs from it, and the rest are compared with it."),
        Port(
            "rules",
            PATH,
            "Python files of your office's own rules. They are run, so wire only those that you trust.",
            many=True,
        ),
    ],
    {
        "report": "For Preview, Filter Results, Compare Models and Export.",
        "verdict": "pass, fail, incomplete (no failure, but something is unchecked) or nothing-checked.",
        "ratio": "The worst ratio, for Galapagos: above 1 if anything fails, and 999 if nothing was checked. "
        "Warnings and waived results are left out, and so are unchecked ones unless strict is on.",
        "summary": "The verdict and the worst results, as text.",
        "notices": "What else to know of the model, the settings and the forces.",
    },
    about="Checks a model against Taiwan's SRC code or its 2021 draft.",
)
def check(call: Call, given: Inputs) -> Outputs:
    model, rules = given.model, read_once(call, given.rules, load_rules) if given.rules else ()
    criteria = criteria_of(call, given)._replace(rebar=given.rebar and given.rebar.schedule, rules=rules)
    whole = call.memory.cache((model.scene, criteria), lambda: criteria.check(model.scene, call.memory.checker))
    report = narrowed(whole, model)
    call.host.caption(f"{report.verdict} (partial)" if report.left_out else report.verdict)
    if report.failures:
        call.warn(f"Fails {', '.join(scoring.rules_with(report, 'fail'))}.")
    if report.verdict == "nothing-checked":
        call.warn("Nothing could be checked. See summary and notices.")
    elif unchecked := scoring.left_unchecked(report):
        call.warn(f"Unchecked{'' if given.strict else ', and not in the ratio'}: {', '.join(unchecked)}.")
    if warned := scoring.rules_with(report, "warn"):
        call.warn(f"Warnings, which are not in the ratio: {', '.join(warned)}.")
    for line in filter(None, (*scope_lines(given), on_preset(report.details_preset))):
        call.remark(line)
    return {
        "report": Checked(model, criteria.forces, whole, report, criteria.rebar),
        "verdict": report.verdict,
        "ratio": scoring.worst_ratio(report, strict=given.strict),
        "summary": _summary(report, given),
        "notices": remark_on(call, report.notices),
    }
