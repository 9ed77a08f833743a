"""Collecting solids and bars into a scene."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from panelzone.detailing.placing import BarCollector, global_id
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Prism
from panelzone.model.scene import Element, MaterialData, Notice, Scene, Solid, Storey


class SceneParts(BarCollector):
    def __init__(self) -> None:
        super().__init__()
        self._solids: list[Solid] = []
        self._notices: dict[Notice, None] = {}
        self._keys: Counter[str] = Counter()

    def element(self, name: str, storey: str, category: str, material: str, type_name: str = "") -> Element:
        """Its id follows from its name and storey, so it outlives changes of size."""
        key = f"{storey}/{name}"
        self._keys[key] += 1
        names = (material,) if material else ()
        return Element(global_id(f"{key}/{self._keys[key]}"), name, category, MaterialData(names), type_name, storey)

    def add_solid(self, element: Element, body: Prism | tuple[Prism, ...], x_axis: Floats) -> None:
        x, y, z = x_axis.tolist()
        self._solids.append(Solid(element, body if isinstance(body, tuple) else (body,), (x, y, z)))

    def notice(self, message: str) -> None:
        self._notices[Notice(message)] = None

    def scene(self, storeys: Sequence[Storey]) -> Scene:
        return Scene(tuple(self._solids), self.bars(), tuple(storeys), notices=tuple(self._notices))
