"""The joints of the worked values, and a short way to judge one."""

from dataclasses import replace

import numpy as np

from panelzone import check
from panelzone.model.given.forces import Demands, Loading
from panelzone.model.given.settings import MemberOptions, MemberSetting, Selector, Settings
from panelzone.parametric import Beam, Column, ColumnCage, build_joint
from panelzone.rules.book import find_rules
from panelzone.rules.runner import run_rules

STRENGTH_RULES = ("joint-shear", "joint-bearing", "bearing-plate-thickness", "rcs-flange-thickness")
FC = 350 * 0.0980665
ROOT_FC = 350**0.5 * 0.0980665  # √fc taken in kgf/cm², in MPa
MNS = 325 * (300 * 24 * 676 + 13 * 652**2 / 4)  # H700x300x13x24 in SN490B

SRC = Column(cage=ColumnCage(auxiliary_bars=0))
RC = Column(width=900, depth=900, steel=None, cage=ColumnCage(auxiliary_bars=0))
BARE_RC = replace(RC, cage=None)  # quicker, where the bars do not matter
STEEL_BEAM = Beam(steel="H700x300x13x24")
EXTERIOR = ("+x",)


def report_of(settings=None, code=None, **joint):
    return check(build_joint(**joint), settings, code=code, select=STRENGTH_RULES)


def result_of(rule, settings=None, code=None, **joint):
    """The rule's result along x, or None."""
    return along_x(report_of(settings, code, **joint).results, rule)


def along_x(results, rule):
    found = [result for result in results if (result.rule, result.direction) == (rule, "x")]
    assert len(found) <= 1
    return found[0] if found else None


def with_options(**options):
    return Settings(defaults=MemberOptions(**options))


def for_members(*names, **options):
    return Settings(members=(MemberSetting(Selector(names=names), options),))


def demands(p=(0.0,), v2=None, seismic=True):
    """A combination for each axial force, in N."""
    blank = np.full(len(p), np.nan)
    shear = blank if v2 is None else np.array(v2, dtype=float)
    names = tuple(f"U{n + 1}" for n in range(len(p)))
    return Demands(names, np.full(len(p), seismic), np.array(p, dtype=float), shear, blank, blank, blank)


def loaded_result(rule, column_forces=None, beam_forces=None, **joint):
    report = report_of(**joint)
    by_role = {"column": column_forces, "beam": beam_forces}
    loading = Loading(
        {segment: by_role[segment.role] for segment in report.structure.segments if by_role[segment.role]}
    )
    return along_x(run_rules(report.structure, find_rules(rule), report.code, loading), rule)
