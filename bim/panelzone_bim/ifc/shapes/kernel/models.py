"""One body item and its openings as a small IFC file of their own, for the geometry kernel.

Entities are numbered afresh, so that items that are alike give the same text and are meshed once.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.text import text
from panelzone_bim.ifc.problems import Unreadable
from panelzone_bim.ifc.step.records import REFERENCE, StepFile
from panelzone_bim.ifc.step.schemas import nearest_schema
from panelzone_bim.ifc.step.units import Units

_STRING = re.compile(r"(?:'[^']*')+")
_CONTEXT, _AXES, _PLACEMENT = "#3", "#2", "#4"


def kernel_model(step: StepFile, units: Units, item: str, openings: Sequence[tuple[str, Floats]]) -> str:
    """`openings` are body items, each with the matrix from its coordinates to those of `item`."""
    model = _Model(step.schema, units)
    copies = model.copy(step, [item, *(opening for opening, _ in openings)])
    host = model.product("IFCBUILDINGELEMENTPROXY", copies[item], "SolidModel", ",$")
    for opening, matrix in openings:
        cut = model.product(
            "IFCOPENINGELEMENT", model.mapped(copies[opening], matrix), "MappedRepresentation", model.predefined_type
        )
        model.add(f"IFCRELVOIDSELEMENT({model.new_id()},$,$,$,{host},{cut})")
    return model.text()


def _real(value: float) -> str:
    return f"{round(value, 10) + 0.0:.15E}"


class _Model:
    def __init__(self, schema: str, units: Units) -> None:
        self._schema = nearest_schema(schema)
        self.predefined_type = "" if self._schema == "IFC2X3" else ",$"
        self._records = [
            "IFCCARTESIANPOINT((0.,0.,0.))",
            "IFCAXIS2PLACEMENT3D(#1,$,$)",
            f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,{_real(0.001 / units.length)},{_AXES},$)",
            f"IFCLOCALPLACEMENT($,{_AXES})",
        ]
        length = self._unit("LENGTH", "METRE", 1, units.length / 1000)
        angle = self._unit("PLANEANGLE", "RADIAN", 0, units.angle)
        assignment = self.add(f"IFCUNITASSIGNMENT(({length},{angle}))")
        self.add(f"IFCPROJECT({self.new_id()},$,'',$,$,$,$,({_CONTEXT}),{assignment})")

    def add(self, record: str) -> str:
        self._records.append(record)
        return f"#{len(self._records)}"

    def new_id(self) -> str:
        return f"'{len(self._records):022}'"

    def _unit(self, quantity: str, si_name: str, length_power: int, factor: float) -> str:
        base = self.add(f"IFCSIUNIT(*,.{quantity}UNIT.,$,.{si_name}.)")
        measure = self.add(f"IFCMEASUREWITHUNIT(IFC{quantity}MEASURE({factor:.15E}),{base})")
        powers = self.add(f"IFCDIMENSIONALEXPONENTS({length_power},0,0,0,0,0,0)")
        return self.add(f"IFCCONVERSIONBASEDUNIT({powers},.{quantity}UNIT.,'unit',{measure})")

    def copy(self, step: StepFile, items: list[str]) -> dict[str, str]:
        originals = step.closure(items)
        _refuse_cycles(step, originals)
        copies = {original: f"#{number}" for number, original in enumerate(originals, len(self._records) + 1)}
        for original in originals:
            record = _STRING.sub("''", step.records[original])
            self.add(REFERENCE.sub(lambda match: copies.get(match[0], "$"), record) + ")")
        return copies

    def _representation(self, item: str, kind: str) -> str:
        return self.add(f"IFCSHAPEREPRESENTATION({_CONTEXT},'Body','{kind}',({item}))")

    def product(self, entity: str, item: str, kind: str, last_fields: str) -> str:
        shape = self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({self._representation(item, kind)}))")
        return self.add(f"{entity}({self.new_id()},$,$,$,$,{_PLACEMENT},{shape},${last_fields})")

    def mapped(self, item: str, matrix: Floats) -> str:
        def triple(kind: str, values: Floats) -> str:
            return self.add(f"{kind}(({','.join(map(_real, values))}))")

        scales = np.linalg.norm(matrix[:3, :3], axis=0)
        x, y, z = (triple("IFCDIRECTION", axis) for axis in (matrix[:3, :3] / scales).T)
        fields = f"{x},{y},{triple('IFCCARTESIANPOINT', matrix[:3, 3])},{_real(scales[0])},{z}"
        if np.ptp(scales) < 1e-9:
            operator = self.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D({fields})")
        else:
            fields += f",{_real(scales[1])},{_real(scales[2])}"
            operator = self.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM({fields})")
        source = self.add(f"IFCREPRESENTATIONMAP({_AXES},{self._representation(item, 'SolidModel')})")
        return self.add(f"IFCMAPPEDITEM({source},{operator})")

    def text(self) -> str:
        data = "".join(f"#{number}={record};\n" for number, record in enumerate(self._records, 1))
        return (
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n"
            f"FILE_SCHEMA(('{self._schema}'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
        )


def _refuse_cycles(step: StepFile, entities: list[str]) -> None:
    """The kernel would follow one until its stack ran out, which inside Rhino takes Rhino down."""
    try:
        TopologicalSorter({entity: REFERENCE.findall(step.records[entity]) for entity in entities}).prepare()
    except CycleError:
        raise Unreadable(text("its body is a part of itself")) from None
