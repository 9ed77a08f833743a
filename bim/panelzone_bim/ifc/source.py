"""What is remembered of a file between reading it and writing results into a copy."""

from __future__ import annotations

from dataclasses import dataclass, field

from panelzone.geometry.meshes import Floats
from panelzone.model.scene import Source


@dataclass(frozen=True, eq=False)
class IfcSource(Source):
    fingerprint: tuple[int, int] = (0, 0)
    to_scene: Floats | None = None  # (4, 4) from its own world, where it was read with other files
    crs: str = ""  # the name of its map
    owner_history: str = ""  # a reference to one that new entities can share
    data_end: int = 0  # where the ENDSEC after its last entity is
    highest_number: int = 0  # defined or referred to, since a new entity must not answer a dangling reference
    data: bytes | None = field(default=None, repr=False)  # the text of an open model, which has no path to read again
    is_analysis_model: bool = False  # it has an analysis program's lines and no solids
