"""Reports whose findings a test dictates, on a real frame of four columns and two storeys."""

from dataclasses import replace
from functools import cache

from panelzone.assembly import assemble
from panelzone.model.editions import DRAFT
from panelzone.model.given.settings import Selector, Settings, Waiver
from panelzone.model.results import Finding, Mark, Report
from panelzone.model.scene import Source
from panelzone.model.working import Working
from panelzone.parametric import build_grid
from panelzone.rules.declaration import rule
from panelzone.rules.runner import run_rules
from panelzone.rules.verdicts import at_most
from panelzone.waivers import apply_waivers
from panelzone_bim import bcf
from panelzone_bim.language import ENGLISH
from panelzone_bim.outputs.drawing import Drawings

A1, A2, B1, B2 = ("C1-A", "1F"), ("C1-A", "2F"), ("C2-B", "1F"), ("C2-B", "2F")
UNCHECKED = Finding("unchecked", "The column has no bars in the model.", fix="Model them.")
SOURCE = Source("frame.ifc", project_id="0M6o7Znnv7hxsbWgeu7oQq")
EVERY_COLUMN = Selector(roles=("column",))


@cache
def frame(prefix="", bay=8000, spanning=False, shift=0.0):
    """`prefix` stands for a new export: it changes every GlobalId."""
    scene = build_grid(x_bays=(bay,), y_bays=(7000,), storey_heights=(4000, 4000), spanning=spanning)

    def exported(solid):
        meshes = tuple(replace(mesh, vertices=mesh.vertices + shift) for mesh in solid.meshes)
        element = solid.element._replace(id=prefix + solid.element.id[len(prefix) :])
        return replace(solid, element=element, meshes=meshes)

    bars = replace(scene.bars, origin=scene.bars.origin + shift)
    return assemble(replace(scene, solids=tuple(map(exported, scene.solids)), bars=bars, sources=(SOURCE,)), Settings())


@cache
def gap(value):
    """A gap that may be at most 300 mm."""
    working = Working()
    working.given("s", value, "mm")
    marks = (Mark("dimension", ((-150, 300, 1000), (150, 300, 1000)), "gap"),)
    return at_most(value, 300, "mm", f"The gap is {value} mm.", fix="Add a bar.", working=working, marks=marks)


def _declared(subject):
    return rule(
        "gap",
        name="Test rule",
        title="Bars too far apart",
        group="bars",
        subject=subject,
        applies=lambda found: getattr(found, "role", "column") == "column",
        applies_to="",
        measures="",
        clause="SRC 4.3.3",
        limit="",
        needs=(),
    )(lambda found, context: gap(250))


def report(values=None, *, structure=None, code=DRAFT, waivers=(), subject="segment", selected=True):
    """`values` gives a gap or a finding by (name, storey[, direction]); None is no result. The others pass."""
    structure = structure or frame()
    results = []
    for result in run_rules(structure, [_declared(subject)] * selected, code):
        value = (values or {}).get((result.member.name, result.level, *filter(None, [result.direction])), 250)
        if value is not None:
            finding = value if isinstance(value, Finding) else gap(value)
            results.append(replace(result, finding=finding, in_force=finding.status))
    waived, notices = apply_waivers(results, waivers)
    return Report(code, structure, Settings(), waived, notices, ("gap",) * selected)


def waiver(value=None, selector=EVERY_COLUMN, **fields):
    return Waiver("gap", selector, "Shown adequate by test", "structural engineer", value, **fields)


def without(name):
    """The frame with one column line taken out."""
    whole = frame()
    members = tuple(member for member in whole.members if member.name != name)
    return replace(
        whole, members=members, segments=tuple(segment for segment in whole.segments if segment.member in members)
    )


def renamed(name):
    """The frame with every member given this name."""
    whole = frame()
    members = {member: replace(member, name=name) for member in whole.members}
    segments = tuple(replace(segment, member=members[segment.member]) for segment in whole.segments)
    return replace(whole, members=tuple(members.values()), segments=segments)


def write_bcf(checked, path, voice=ENGLISH, **options):
    return bcf.write_bcf(checked, path, Drawings(checked, voice=voice).png, voice=voice, **options)
