"""Fix."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from panelzone import scoring
from panelzone.errors import InputError
from panelzone.fixing.fixer import fix as find_fixes
from panelzone.fixing.result import PROPOSAL, Fixes
from panelzone.model.scene import Notice
from panelzone.model.text import sentences
from panelzone_bim.inputs.rule_files import load_rules
from panelzone_bim.language import ENGLISH
from panelzone_bim.outputs.fixes.words import in_a_line, proposal_in_each_language, totals
from panelzone_gh.criteria import Criteria
from panelzone_gh.declaration import Inputs, Outputs, Part, Port, component
from panelzone_gh.host import Call
from panelzone_gh.solvers import checking
from panelzone_gh.solvers.corrected_parts import corrected_parts
from panelzone_gh.solvers.reading import read_once
from panelzone_gh.wires import MODEL, Checked, Model, Scheduled

_SPEC = "corrected, for the input of that name on another Joint or Frame."


@component(
    "Fix",
    checking.PANEL,
    [
        Port("model", MODEL, "To correct. The whole model is corrected, whatever was picked.", required=True),
        *(port for port in checking.check.inputs if port.name not in ("model", "strict")),
    ],
    {
        "fixed": "The model with the changes made, for Check and Deconstruct.",
        "report": "The check of that model, for Preview, Filter Results and Export.",
        "changes": "One line for each change.",
        "left": "One line for each failure that is left for the engineer, with what blocks it.",
        "weight": "Of the steel and bars that are added, in kg.",
        "column": f"The column, {_SPEC}",
        "beam": f"The beam, {_SPEC}",
        "beam_y": f"The beam on the y faces, {_SPEC}",
        "plates": f"The bearing plates, {_SPEC}",
        "details": f"The joint details, {_SPEC}",
        "schedule": "The revised schedule, if one was given.",
        "summary": "The totals, as text.",
    },
    about="Proposes the least change that clears each failure, for the engineer of record to review.",
)
def fix(call: Call, given: Inputs) -> Outputs:
    model, rules = given.model, read_once(call, given.rules, load_rules) if given.rules else ()
    criteria = checking.criteria_of(call, given)._replace(rebar=given.rebar and given.rebar.schedule, rules=rules)
    fixes = call.memory.cache((model.scene, criteria), lambda: _fixes(call, model, criteria))
    fixed = call.memory.cache((model, "fixed"), lambda: _fixed(model, fixes), fixes)
    report, proposals = checking.narrowed(fixes.after, fixed), proposal_in_each_language(ENGLISH)
    call.host.caption(f"{len(fixes.changes)} proposed, {len(fixes.left)} left")
    for line in (*proposals, *checking.scope_lines(given)):
        call.remark(line)
    if fixes.after.failures:
        call.warn(f"Still fails {', '.join(scoring.rules_with(fixes.after, 'fail'))}. See left.")
    if unchecked := scoring.left_unchecked(report):
        call.warn(f"Unchecked, and so neither fixed nor proved: {', '.join(unchecked)}.")
    return {
        "fixed": fixed,
        "report": Checked(fixed, criteria.forces, fixes.after, report, fixes.schedule),
        "changes": list(map(in_a_line, fixes.changes)),
        "left": list(_left(fixes)),
        "weight": float(fixes.kilograms),
        **(_parts(call, model.recipe, fixes, criteria) if model.recipe else {}),
        "schedule": fixes.schedule and Scheduled(fixes.schedule),
        "summary": "\n".join([totals(fixes, len(fixes.before.failures), len(fixes.after.failures)), *proposals]),
    }


def _fixes(call: Call, model: Model, criteria: Criteria) -> Fixes:
    def stop_if_asked(stage: str, done: int, total: int) -> None:
        if call.host.is_cancelled():
            raise InputError("Stopped with Escape.")

    keywords = {name: value for name, value in criteria._asdict().items() if name != "settings"}
    return find_fixes(model.scene, criteria.settings, progress=stop_if_asked, **keywords)


def _fixed(model: Model, fixes: Fixes) -> Model:
    """Its notice goes into every report on it."""
    if not fixes.changes:
        return model
    scene = replace(fixes.scene, notices=tuple(dict.fromkeys((Notice(PROPOSAL), *fixes.scene.notices))))
    return replace(model, name=f"{model.name}, fixed", scene=scene, recipe=None, fixed=(model, fixes))


def _left(fixes: Fixes) -> Iterator[str]:
    return (sentences(f"{result.rule}: {result.place}.", blocker, proposal) for result, blocker, proposal in fixes.left)


def _parts(call: Call, recipe: Part, fixes: Fixes, criteria: Criteria) -> Outputs:
    """They are built and checked too, since one spec serves many members and cannot say everything."""
    parts = corrected_parts(recipe, fixes.changes, call)
    if fixes.changes:
        rebuilt = recipe.component.make(Call(call.host), {**recipe.arguments, **parts}).value
        report = call.memory.cache((rebuilt, criteria), lambda: criteria.check(rebuilt.build(), call.memory.checker))
        left = {result.key for result in fixes.after.failures}
        if still := sorted({result.rule for result in report.failures if result.key not in left}):
            call.warn(f"Built again from the corrected parts, it fails {', '.join(still)}. Use the fixed output.")
    return {port: list(part) if isinstance(part, tuple) else part for port, part in parts.items()}
