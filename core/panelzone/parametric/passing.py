"""A joint of each kind that fails no rule, to start a study from."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from panelzone.errors import InputError
from panelzone.parametric.specs.beams import Beam, BeamCage
from panelzone.parametric.specs.columns import Column, ColumnCage
from panelzone.parametric.specs.joints import JointDetails


def passing_joint(kind: str) -> dict[str, Any]:
    """Arguments for `build_joint`. Rules that need forces or a footing stay unchecked until those are given.

    The kinds are "src", "src-beams", "encased-box", "filled-tube", "rcs", "rc" and "steel".
    """
    steel_beam, plain = Beam(steel="H500x200x10x16"), JointDetails()
    src = Column(width=900, depth=900, steel="XH500x250x16x28", cage=ColumnCage(auxiliary_bar="D16"))
    rc_cage = ColumnCage(bars_per_corner=1, intermediate_bars=4, auxiliary_bars=0, hoop="D16")
    rcs_cage = ColumnCage(bar="D32", corner_spacing=160, auxiliary_bar="D16", hoop="D16", first_hoop=30)
    joints = {
        "src": (src, steel_beam, JointDetails(doubler=9)),
        "src-beams": (
            replace(src, steel="H500x300x19x32"),
            replace(steel_beam, width=550, depth=850, cage=BeamCage(bar="D22")),
            plain,
        ),
        "encased-box": (replace(src, steel="BOX500x500x25"), steel_beam, plain),
        "filled-tube": (Column(steel="BOX600x600x25", encased=False), steel_beam, plain),
        "rcs": (replace(src, steel=None, cage=rcs_cage), steel_beam, JointDetails(end_hoops=3)),
        "rc": (
            replace(src, steel=None, cage=rc_cage),
            Beam(steel=None, width=500, depth=700, cage=BeamCage(3, 3, end_pitch=100, crossties=True)),
            plain,
        ),
        "steel": (Column(steel="BOX600x600x28", encased=False, filled=False), steel_beam, plain),
    }
    if kind not in tuple(joints):
        raise InputError(f"A kind of joint must be one of {', '.join(joints)}, not {kind!r}.")
    return dict(zip(("column", "beam", "details"), joints[kind]))
