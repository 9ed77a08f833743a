"""What the model leaves unsaid, as forms, with the one that decides most results first."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from panelzone.errors import InputError
from panelzone.grades.names import folded
from panelzone.grades.steel import parse_steel
from panelzone.loads.analysis.cases import understand
from panelzone.loads.analysis.placed import with_types
from panelzone.loads.occupancy import OCCUPANCIES
from panelzone.model.parts.materials import BAR_DIAMETERS, Steel
from panelzone.model.results import Report
from panelzone.model.text import amount, asked_for, text
from panelzone.model.unknown import Unknown
from panelzone.settings.answers import as_text
from panelzone.settings.details import PRESETS
from panelzone.settings.survey import MaterialUse, survey_materials
from panelzone_bim.app.checker import Checked
from panelzone_bim.language import Voice, fields
from panelzone_bim.language.fields import Field


@dataclass(frozen=True)
class Question:
    id: str
    title: str
    about: str
    fields: tuple[Field, ...] = ()  # with none, the answer is not a setting
    waiting: int = 0  # the unchecked results that ask for it
    needs_file: bool = False
    more: tuple[Field, ...] = ()  # of the same kind, which no result is waiting for


def questions_for(checked: Checked, voice: Voice) -> list[Question]:
    if checked.report is None:
        return list(_about_the_error(checked))
    report = checked.report
    remedies = Counter(result.fix for result in report.results if result.outcome == "unchecked")
    keys = {fix: asked_for(fix) for fix in remedies}
    answered: set[str] = set()

    def question(id: str, title: str, about: str, listed: Iterable[Field], offered: bool = True) -> Iterator[Question]:
        asking = {field: [fix for fix in remedies if keys[fix].intersection(field.keys)] for field in listed}
        weight = {field: sum(map(remedies.__getitem__, fixes)) for field, fixes in asking.items()}
        own = {fix for fixes in asking.values() for fix in fixes}
        answered.update(own)
        first = sorted((field for field in asking if weight[field] or not own), key=lambda field: -weight[field])
        more = tuple(field for field in asking if field not in first)
        if own or (offered and first):
            yield Question(id, title, about, tuple(first), sum(map(remedies.__getitem__, own)), more=more)

    uses, settings = survey_materials(report.structure, report.settings), report.settings
    has_forces, has_schedule = "forces" in checked.kinds, "schedule" in checked.kinds
    found = [
        *question(
            "grades",
            text("Material grades"),
            text("Give the grade behind each material name. What you type replaces what the model says."),
            _grades(uses),
        ),
        *question(
            "details",
            text("Typical details"),
            text("The schedule gives counts, sizes and pitches. The rest comes from your office's standard drawings."),
            _details(settings.details.get("preset", "")),
            has_schedule,
        ),
        *question("schedule", text("How to read the schedule"), "", fields.SCHEDULE, has_schedule),
        *question(
            "substances",
            text("What are these made of?"),
            text("The model does not say, and the shape is only a hint."),
            _substances(uses, report),
        ),
        *question(
            "steel",
            text("Steel that the code does not list"),
            text("The limits on plate slenderness need these two figures."),
            _steel_figures(uses),
        ),
        *question(
            "sizes",
            text("True bar sizes"),
            text("These bars state no size, and may be drawn over their ribs."),
            _bar_sizes(report),
        ),
        *question(
            "analysis",
            text("About the analysis"),
            text("Ask the structural engineer. The answers hold for every column."),
            fields.ANALYSIS if has_forces else (),
        ),
        *question(
            "drawings",
            text("What only the drawings show"),
            text("The answers hold for every member."),
            fields.DRAWINGS,
        ),
        *question("frame", text("The code and the frame"), text("The answers hold for every member."), fields.FRAME),
        *question(
            "floors",
            text("What the floors are used for"),
            text("Without analysis forces, gravity loads are estimated from this."),
            _floors(report, voice),
            not has_forces,
        ),
        *question("units", text("Units of the forces"), "", (fields.FORCE_UNITS,), bool(settings.forces.units)),
        *question("cases", text("Load cases"), "", map(fields.load_case, settings.forces.cases)),
        *_files(remedies, answered, has_forces),
        *_others(report, remedies, answered),
    ]
    return sorted(found, key=lambda one: -one.waiting)


def _about_the_error(checked: Checked) -> Iterator[Question]:
    """Some forces cannot be read at all until the settings say more."""
    if checked.settings and checked.forces is not None and "cases" in asked_for(checked.error):
        unknown, model = [], checked.forces.analysis
        for case in checked.forces.cases:
            try:
                understand(with_types([case], model) if model else [case], checked.settings.forces.cases, model)
            except InputError:
                unknown.append(case.name)
        about = text("The names of these cases do not tell what kind of load they are.")
        if unknown:
            yield Question("cases", text("Load cases"), about, tuple(map(fields.load_case, dict.fromkeys(unknown))), 1)
    elif checked.settings and "table-units" in asked_for(checked.error):
        about = text("The table of forces states no units.")
        yield Question("units", text("Units of the forces"), about, (fields.FORCE_UNITS,), 1)


def _details(preset: str) -> Iterator[Field]:
    """An empty field shows what the preset makes of it."""
    usual = PRESETS.get(preset, {})
    for field in fields.DETAILS:
        key = field.path[-1]
        yield field._replace(blank=field.words_for(as_text(usual[key]))) if key in usual else field


def _by_name(uses: Sequence[MaterialUse]) -> dict[tuple[str, str], list[MaterialUse]]:
    """A name that is on concrete and steel alike cannot be given one grade, so it counts as no name."""
    substances = defaultdict(set)
    for use in uses:
        substances[folded(use.name)].add(use.substance)
    grouped = defaultdict(list)
    for use in uses:
        grouped[use.name if len(substances[folded(use.name)]) == 1 else "", use.substance].append(use)
    return grouped


def _grades(uses: Sequence[MaterialUse]) -> Iterator[Field]:
    for (name, substance), alike in _by_name(uses).items():
        gaps = [use.grade for use in alike if isinstance(use.grade, Unknown)]
        read = ", ".join(dict.fromkeys(use.grade.grade for use in alike if not isinstance(use.grade, Unknown)))
        count = sum(use.elements for use in alike)
        asked = (key for gap in gaps for key in asked_for(gap.remedy))
        yield Field(
            ("materials", name, "grade") if name else ("defaults", substance, "grade"),
            text("“{name}”", name=name) if name else text("Where the model names no material"),
            note=text("{substance}, elements: {count:,}", substance=fields.SUBSTANCES[substance], count=count),
            examples=fields.GRADES[substance],
            blank="" if gaps else text("Read as {grade}", grade=read),
            keys=tuple(key for key in asked if key.startswith("materials." if name else "defaults.")),
            also=(("substance", substance),) if name else (),
        )


def _substances(uses: Sequence[MaterialUse], report: Report) -> Iterator[Field]:
    choices = (*((key, fields.SUBSTANCES[key]) for key in ("concrete", "steel")), ("other", text("Neither: leave out")))
    for name in dict.fromkeys(use.name for use in uses if use.guesses and use.name):
        path = ("materials", name, "substance")
        yield Field(path, text("“{name}”", name=name), choices, keys=(".".join(path),))
    if report.settings.defaults.substance or any(use.guesses for use in uses):
        label = text("Everything else that is a guess")
        yield Field(("defaults", "substance"), label, choices, keys=("defaults.substance",))
    for name, material in report.settings.materials.items():
        if material.substance and not material.material:
            yield Field(("materials", name, "substance"), text("“{name}”", name=name), choices)


def _steel_figures(uses: Sequence[MaterialUse]) -> Iterator[Field]:
    for (name, _), (use, *others) in _by_name(uses).items():
        steel = use.grade
        if not (name and isinstance(steel, Steel)) or others:
            continue
        is_open = steel.ry is None or steel.strength_class is None
        if is_open or not _is_listed(steel.grade):
            keys = ("ry",) if is_open else ()
            also = (("grade", steel.grade),)
            label = text("Expected over specified yield strength")
            yield Field(("materials", name, "ry"), label, examples=("1.1", "1.2"), note=name, keys=keys, also=also)
            classes = tuple((number, str(number)) for number in (400, 490, 570))
            yield Field(("materials", name, "class"), text("Strength class"), classes, note=name, keys=keys, also=also)


def _is_listed(grade: str) -> bool:
    try:
        steel = parse_steel(grade)
    except InputError:
        return False
    return steel.ry is not None and steel.strength_class is not None


def _bar_sizes(report: Report) -> Iterator[Field]:

    bars = report.structure.scene.bars
    for drawn in sorted({*bars.diameter[bars.unsized].round(1).tolist(), *report.settings.bar_sizes}):
        names = [name for name, size in BAR_DIAMETERS.items() if 0.7 * drawn <= size <= 1.03 * drawn]
        yield Field(
            ("bar_sizes", f"{drawn:g} mm"),
            text("Drawn {size} thick", size=amount(drawn, "mm")),
            examples=(*reversed(names), f"{drawn:g} mm"),
            keys=("bar_sizes",),
        )


def _floors(report: Report, voice: Voice) -> Iterator[Field]:
    choices = tuple(
        (one.name, one.chinese if voice.language == "zh-TW" else one.name.replace("-", " ").capitalize())
        for one in OCCUPANCIES
    )
    for name in dict.fromkeys(storey.name for storey in report.structure.scene.storeys if storey.name):
        yield Field(("storeys", name, "occupancy"), name, choices, keys=("occupancy",))


def _files(remedies: Counter[str], answered: set[str], has_forces: bool) -> Iterator[Question]:
    """What only another file can give."""
    forces = [] if has_forces else [fix for fix in remedies if "forces" in asked_for(fix)]
    bars = [fix for fix in remedies if "rebar" in asked_for(fix)]
    answered.update(forces, bars)
    if forces:
        about = text("Add the forces from the analysis, as an ETABS table or a spreadsheet.")
        yield Question("forces", text("Member forces"), about, (), sum(map(remedies.__getitem__, forces)), True)
    if bars:
        about = text("Add the IFC file that holds the bars, or the reinforcement schedule.")
        yield Question("bars", text("Reinforcement"), about, (), sum(map(remedies.__getitem__, bars)), True)


def _others(report: Report, remedies: Counter[str], answered: set[str]) -> Iterator[Question]:
    """What needs a change to the model, or a setting that has no form."""
    reasons = {result.fix: result.finding.message for result in report.results if result.outcome == "unchecked"}
    for number, fix in enumerate(fix for fix in remedies if fix not in answered):
        yield Question(f"other-{number}", reasons[fix], fix, waiting=remedies[fix])
