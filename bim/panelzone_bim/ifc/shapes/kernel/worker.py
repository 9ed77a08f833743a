"""Meshing with ifcopenshell's geometry kernel. Run as a script, it is the child process that may crash or hang.

It imports nothing of Panelzone, so that it starts quickly.
"""

from __future__ import annotations

import os
import pickle
import sys
from typing import Any

READY = "ready"
_ANGULAR_DEFLECTION = 0.13  # radians: at least 48 segments to a circle


def tessellate(model: str) -> tuple[Any, Any] | None:
    """Vertices in metres and triangles of the model's one proxy, or None if the kernel makes nothing of it."""
    import ifcopenshell.geom
    import numpy as np

    settings = ifcopenshell.geom.settings()
    settings.set("mesher-angular-deflection", _ANGULAR_DEFLECTION)
    settings.set("no-normals", True)
    try:
        file = ifcopenshell.file.from_string(model)
        shape = ifcopenshell.geom.create_shape(settings, file.by_type("IfcBuildingElementProxy")[0])
        vertices, faces = np.array(shape.geometry.verts, dtype=float), np.array(shape.geometry.faces, dtype=np.intp)
    except Exception:  # The kernel's errors have no common class.
        return None
    return (vertices.reshape(-1, 3), faces.reshape(-1, 3)) if len(faces) else None


def serve() -> None:
    # The kernel prints, so the answers get a stream of their own.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    models = pickle.load(sys.stdin.buffer)
    import ifcopenshell.geom  # noqa: F401

    def answer(value: object) -> None:
        pickle.dump(value, answers)
        answers.flush()

    answer(READY)
    for model in models:
        answer(tessellate(model))


if __name__ == "__main__":
    serve()
