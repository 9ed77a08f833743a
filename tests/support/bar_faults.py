"""For the rules whose faults no parametric frame can hold: a sound detail and a spoilt one, drawn point by point."""

import numpy as np

from support.bar_frame import Frame, bundled, curved_hook, secondary, wide
from support.beam_sketch import BeamSketch, u_stirrup, zoned


def cut_off(pitch=200, reach=1900):
    """Two top bars run through, and two more stop this far from each column."""
    sketch = BeamSketch().corners().stirrups(zoned(middle=pitch, zone=1000))
    return sketch.run([(-60, 330), (60, 330)], end=reach).run([(-60, 330), (60, 330)], start=7000 - reach)


def sway(shear):
    """Factored rows: a shear in kN all along, and moments that hog at the ends and sag in the middle."""
    places = np.linspace(0, 7000, 15)
    moments = 60 - 400 * (places / 3500 - 1) ** 2
    rows = (
        {"station": z, "P": 0.0, "V2": shear * 1e3, "M3": m * 1e6} for z, m in zip(places.tolist(), moments.tolist())
    )
    return [{"member": "B", "case": "1.2D+1.0E", **row} for row in rows]


# Each gives the sound and the spoilt sketch, the spoilt one's status, and any rows of forces.
DRAWN_FAULTS = {
    "beam-bar-embedment": lambda: (Frame(), Frame(root=100, root_hooked=False), "fail", None),
    "starter-bars": lambda: (Frame(), Frame(starter=300), "fail", None),
    "bar-cranks": lambda: (Frame(), Frame(crank=2), "fail", None),
    "hook-bends": lambda: (curved_hook(152.4), curved_hook(100), "warn", None),
    "bar-bundles": lambda: (bundled(1500, 2520), bundled(1500, 2500), "fail", None),
    "integrity-bars": lambda: (secondary(), secondary(stirrup=u_stirrup(102, 185)), "fail", None),
    "beam-bars-outside-core": lambda: (wide(150), wide(), "fail", None),
    "bar-cut-offs": lambda: (cut_off(100), cut_off(300), "fail", sway(400)),
}
