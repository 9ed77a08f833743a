"""The example definitions, and the model that one of them reads."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from panelzone.parametric import Beam, Column, ColumnCage, JointDetails, build_grid
from panelzone_bim.ifc.export import export_ifc
from panelzone_gh.delivery.canvas import Box, Canvas, Slider
from panelzone_gh.delivery.sources import Source

_MODEL = "src_frame.ifc"
_GREEN = 0x7090D8A0


def example_files(sources: Mapping[str, Source]) -> dict[str, bytes]:
    study = Canvas("rcs_joint_study.ghx", "A steel beam through an RC column, checked as sliders move.", sources)
    _study_results(study, *_study_model(study))
    review = Canvas("check_ifc.ghx", "Checks an IFC model and writes its issues.", sources)
    _review(review)
    return {"rcs_joint_study.ghx": study.content(), "check_ifc.ghx": review.content(), _MODEL: _sample_model()}


def _study_model(canvas: Canvas) -> tuple[dict, dict, dict]:
    """Every component with a slider is told `units`, so that the example works in any Rhino document."""
    canvas.note(
        "The joint is red because its bearing plates are too thin. Drag plate thickness to 16 mm and it turns green.",
        Box(40, 60, 450, 60),
    )
    plates = canvas.place("Bearing Plates", 800, 60, thickness=Slider("plate thickness", 6, 10, 32), units="mm")
    canvas.group("Start here", _GREEN)
    bars = {"corner_spacing": Slider("corner spacing", 90, 210, 350), "joint_pitch": Slider("hoop pitch", 50, 100, 200)}
    cage = canvas.place("Column Cage", 300, 180, units="mm", **bars)
    sizes = {
        "depth": Slider("beam depth", 400, 600, 900),
        "width": Slider("flange width", 150, 200, 300),
        "web": Slider("web", 8, 11, 25),
        "flange": Slider("flange", 12, 17, 40),
    }
    section = canvas.place("Steel Section", 300, 580, units="mm", **sizes)
    grades = canvas.place("Materials", 800, 930, concrete="fc350", steel="SN490B", rebar="SD420W")
    column = canvas.place(
        "Column", 800, 300, cage=cage["cage"], width=Slider("column size", 700, 900, 1200), units="mm"
    )
    beam = canvas.place("Beam", 800, 600, section=section["section"])
    canvas.group("The parts")
    parts = {"column": column["column"], "beam": beam["beam"], "materials": grades["materials"]}
    joint = canvas.place("Joint", 1330, 520, plates=plates["plates"], **parts)
    frame = {"k2": "1.5", "k3": "1.5", "axis2": "x", "brace_spacing": "2000"}
    settings = canvas.place("Settings", 1280, 790, second_order=True, starter_bars=True, units="mm", **frame)
    loads = {"p": ("2400", "800", "300"), "m2": ("20", "10", "0"), "m3": ("40", "20", "520")}
    forces = canvas.place(
        "Member Forces", 1380, 1230, member="C1", storey=("1F", "2F"), cases=("D", "L", "EX"), **loads
    )
    loads = {"p": ("0", "0", "0"), "v2": ("70", "30", "110"), "m3": ("90", "40", "450")}
    on_beam = canvas.place("Member Forces", 1380, 1580, member="B-x", cases=("D", "L", "EX"), **loads)
    canvas.note("Illustrative forces, in kN and kN·m.", Box(1140, 1310, 130, 70))
    canvas.group("The joint and its forces")
    return joint, settings, {"forces": [forces["forces"], on_beam["forces"]]}


def _study_results(canvas: Canvas, joint: dict, settings: dict, forces: dict) -> None:
    given = {"model": joint["model"], "settings": settings["settings"], "forces": forces["forces"]}
    check = canvas.place("Check", 1700, 260, **given)
    canvas.place("Preview", 2040, 60, report=check["report"])
    canvas.show("summary", check["summary"], Box(2040, 640, 960, 150))
    _explain_failures(canvas, check, 2100, 270)
    compare = canvas.place("Compare Models", 2040, 470, report=check["report"])
    canvas.show("models", compare["models"], Box(2380, 450, 300, 85))
    canvas.show("strength in kN", compare["totals"], Box(2380, 545, 300, 85))
    canvas.group("Results")
    thickness = {"parameter": "plates.thickness", "values": ("12", "16", "19", "22")}
    web = {"parameter": "beam.section.web", "start": "8", "stop": "14", "step": "1"}
    ranges = [
        canvas.place("Sweep Range", 1860, y, units="mm", **values)["sweep_range"]
        for y, values in ((1720, thickness), (1900, web))
    ]
    sweep = canvas.place("Sweep", 2560, 1090, ranges=ranges, run=False, **given)
    canvas.show("lightest", sweep["summary"], Box(2780, 1070, 220, 200))
    canvas.group("Set run to True for the lightest joint that passes")


def _explain_failures(canvas: Canvas, check: dict, x: float, y: float) -> None:
    found = canvas.place("Filter Results", x, y, report=check["report"], statuses="fail")
    explained = canvas.place("Explain", x + 240, y - 20, result=found["results"])
    canvas.show("working", explained["working"], Box(x + 420, y - 200, 480, 360))


def _review(canvas: Canvas) -> None:
    canvas.note(
        f"{_MODEL} lies beside this file, and has two faults. Put the path of your own model in its place.",
        Box(40, 60, 300, 60),
    )
    read = canvas.place("Read IFC", 200, 150, paths=_MODEL)
    canvas.group("Start here", _GREEN)
    picked = canvas.place("Pick Members", 620, 150, model=read["model"], names="*")
    settings = canvas.place("Settings", 570, 320, code="tw-src-2021-draft")
    check = canvas.place("Check", 900, 230, model=picked["picked"], settings=settings["settings"])
    canvas.group("Narrow with a name such as C1-A")
    canvas.place("Preview", 1240, 60, report=check["report"])
    _explain_failures(canvas, check, 1300, 270)
    canvas.group("Results")
    export = canvas.place("Export", 1400, 510, report=check["report"], folder="panelzone-out", run=False)
    canvas.show("files", export["files"], Box(1620, 530, 400, 100))
    canvas.group("Set run to True")
    canvas.show("summary", check["summary"], Box(1240, 740, 780, 160))


def _sample_model() -> bytes:
    cage = ColumnCage(auxiliary_bar="D16")
    column = Column(width=900, depth=900, steel="XH500x250x16x28", cage=cage)
    faults = {
        ("C1-A", "1F"): replace(column, cage=replace(cage, middle_pitch=200)),
        ("C2-B", "2F"): replace(column, cage=replace(cage, hook_angle=90)),
    }
    members = {"column": column, "beam": Beam(steel="H500x200x10x16"), "details": JointDetails(doubler=9)}
    scene = build_grid(x_bays=(8000,), y_bays=(7000,), storey_heights=(4200, 3600), overrides=faults, **members)
    with tempfile.TemporaryDirectory() as folder:
        return export_ifc(scene, Path(folder, _MODEL), project="Example SRC frame").read_bytes()
