"""Checked models for the tests of the drawings and of report.html."""

import base64
import json
import re
import zlib
from dataclasses import replace
from functools import cache

import panelzone
from panelzone.model.given.settings import Selector, Settings, Waiver
from panelzone.model.scene import Source
from panelzone.parametric import Column, ColumnCage, JointDetails, build_grid, build_joint

HOSTILE = '</script><img src=x onerror=alert(1)> & "柱" {{ 7*7 }}\x07'
SPARSE = Column(cage=ColumnCage(auxiliary_bars=0))
RC = Column(width=900, depth=900, steel=None, cage=ColumnCage(auxiliary_bars=0))
FRAME_RULES = ("bar-spacing-max", "corner-crossties", "bar-cover", "column-strength", "joint-shear")


def first(report, rule):
    return next(result for result in report.results if result.rule == rule)


@cache
def column_report(column=SPARSE):
    return panelzone.check(build_joint(column=column), select=("bar-spacing-max", "bar-cover", "width-thickness"))


@cache
def rcs_report():
    """The bearing plates at the -x face are missing."""
    scene = build_joint(column=RC, details=JointDetails(omit_bearing_plates=("-x",)))
    return panelzone.check(scene, select=("bearing-plate", "joint-shear", "joint-bearing"))


@cache
def frame_report(code=None):
    """Four columns in two storeys.

    At 1F all lack their auxiliary bars. At 2F, C1-A lacks its corner crossties, and C2-B has 25 mm of cover under a
    waiver. C2-A has a name that tries to be markup.
    """
    overrides = {(name, "1F"): SPARSE for name in ("C1-A", "C1-B", "C2-A", "C2-B")}
    overrides["C1-A", "2F"] = Column(cage=ColumnCage(corner_crossties=()))
    overrides["C2-B", "2F"] = Column(cage=ColumnCage(cover=25))
    scene = build_grid(x_bays=(8000,), y_bays=(7000,), storey_heights=(4000, 4000), overrides=overrides)
    solids = tuple(
        replace(solid, element=solid.element._replace(name=HOSTILE)) if solid.element.name == "C2-A" else solid
        for solid in scene.solids
    )
    waiver = Waiver("bar-cover", Selector(names=("C2-B",)), f"Indoors {HOSTILE}", "structural engineer", value=25)
    scene = replace(scene, solids=solids, sources=(Source(HOSTILE),))
    return panelzone.check(scene, Settings(waivers=(waiver,)), code=code, select=FRAME_RULES)


def unpacked(path, name):
    packed = re.search(f'id="pack-{name}">([^<]*)<', path.read_text(encoding="utf-8")).group(1)
    return json.loads(zlib.decompress(base64.b64decode(packed)))
