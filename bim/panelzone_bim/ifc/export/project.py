"""The project, its units and its storeys, and the relationships that tie elements to them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from panelzone.detailing.placing import global_id
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.idealised import is_idealised
from panelzone.model.scene import Element, MaterialData, Storey
from panelzone_bim.ifc.export.options import LENGTH_UNITS, MapConversion
from panelzone_bim.ifc.export.step_file import StepFile, label, real, refs

_METRE = "IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)"
_PASCAL = "IFCSIUNIT(*,.PRESSUREUNIT.,$,.PASCAL.)"
_RADIAN = "IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)"
_SI_PREFIXES = {"mm": ".MILLI.", "cm": ".CENTI.", "m": "$"}
_IMPERIAL = {"in": "INCH", "ft": "FOOT"}
Floor = tuple[str, str, float]  # a storey or a building: its reference, its placement and its height


class Contents:
    """Products, and the relationships that tie them to their storeys, types and materials."""

    def __init__(self, step: StepFile, name: str) -> None:
        self.step = step
        self._name = name
        self._rooted = 0
        self._contents: dict[str, list[str]] = defaultdict(list)
        self.products: dict[str, str] = {}  # each one's reference, by GlobalId
        self._materials: dict[MaterialData, list[str]] = defaultdict(list)
        self._typed: dict[str, list[str]] = defaultdict(list)
        self._building: Floor = ("$", "$", 0.0)
        self._storeys: dict[str, Floor] = {}

    def root(self, name: str = "", id: str = "") -> str:
        """The four attributes that every rooted entity starts with."""
        if not id:
            self._rooted += 1
            id = global_id(f"{self._name}/{self._rooted}")
        return f"{label(id)},{self.step.owner},{label(name)},$"

    def floor_of(self, element: Element) -> tuple[str, float]:
        """The placement that the element is placed in, and its height."""
        return self._storeys.get(element.storey, self._building)[1:]

    def product(
        self, ifc_class: str, element: Element, placement: str, body: str, rest: str, contain: bool = True
    ) -> str:
        """`rest` is whatever follows the tag, with its leading comma."""
        shape = self.step.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))") if body else "$"
        head = f"{self.root(element.name, element.id)},{label(element.type_name)}"
        product = self.step.add(f"{ifc_class}({head},{placement},{shape},{label(element.tag)}{rest})")
        if contain:
            self._contents[self._storeys.get(element.storey, self._building)[0]].append(product)
        if element.material.names:
            self._materials[element.material].append(product)
        # A property set holds one mark, and a beam from an analysis model has one for each of its lines.
        for number, mark in enumerate(element.marks if is_idealised(element) else (), 1):
            self.give_properties(product, f"Panelzone_Label{number}", {"Mark": f"IFCLABEL({label(mark or ' ')})"})
        self.products[element.id] = product
        return product

    def contain(self, product: str) -> None:
        self._contents[self._building[0]].append(product)

    def aggregate(self, whole: str, parts: Sequence[str]) -> None:
        if parts:
            self.step.add(f"IFCRELAGGREGATES({self.root()},{whole},{refs(parts)})")

    def give_type(self, product: str, product_type: str) -> None:
        self._typed[product_type].append(product)

    def give_properties(self, product: str, name: str, values: Mapping[str, str]) -> None:
        singles = (self.step.shared(f"IFCPROPERTYSINGLEVALUE('{key}',$,{value},$)") for key, value in values.items())
        properties = self.step.add(f"IFCPROPERTYSET({self.root(name)},{refs(singles)})")
        self.step.add(f"IFCRELDEFINESBYPROPERTIES({self.root()},({product}),{properties})")

    def finish(self) -> None:
        step = self.step
        for container, products in self._contents.items():
            step.add(f"IFCRELCONTAINEDINSPATIALSTRUCTURE({self.root()},{refs(products)},{container})")
        for product_type, products in self._typed.items():
            step.add(f"IFCRELDEFINESBYTYPE({self.root()},{refs(products)},{product_type})")
        for data, products in self._materials.items():
            materials = [self._material(name, data) for name in data.names]
            material = materials[0] if len(materials) == 1 else step.add(f"IFCMATERIALLIST({refs(materials)})")
            step.add(f"IFCRELASSOCIATESMATERIAL({self.root()},{refs(products)},{material})")

    def _material(self, name: str, data: MaterialData) -> str:
        step = self.step
        entity = f"IFCMATERIAL({label(name or ' ')}{step.since_ifc4(',$,$')})"
        strengths = {"CompressiveStrength": data.fc, "YieldStress": data.fy, "UltimateStress": data.fu}
        if step.is_2x3 or not any(strengths.values()):
            return step.shared(entity)
        material, kind = step.add(entity), "Concrete" if data.fc else "Steel"
        values = (
            step.shared(
                f"IFCPROPERTYSINGLEVALUE('{key}',$,IFCPRESSUREMEASURE({real(value * 1e6, 3)}),{step.shared(_PASCAL)})"
            )
            for key, value in strengths.items()
            if value
        )
        step.add(f"IFCMATERIALPROPERTIES('Pset_Material{kind}',$,{refs(values)},{material})")
        return material


class Project(Contents):
    def __init__(
        self,
        step: StepFile,
        name: str,
        storeys: Sequence[Storey],
        site: CoordinateSystem,
        conversion: MapConversion | None,
    ) -> None:
        super().__init__(step, name)
        if step.is_2x3:
            step.owner = _owner_history(step)
        self.model_context = model = step.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{step.axes()},$)")
        step.context = step.add(
            f"IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,{model},$,.MODEL_VIEW.,$)"
        )
        project = step.add(f"IFCPROJECT({self.root(name)},$,$,$,({model}),{_units(step)})")
        on_site = step.placement("$", step.axes(site.origin, site.axes))
        land = step.add(f"IFCSITE({self.root('Site')},$,{on_site},$,$,.ELEMENT.,$,$,$,$,$)")
        self.building_placement = in_building = step.placement(on_site, step.axes())
        building = step.add(f"IFCBUILDING({self.root('Building')},$,{in_building},$,$,.ELEMENT.,$,$,$)")
        self._building = (building, in_building, 0.0)
        self._storeys = {storey.name: self._storey(storey, in_building) for storey in storeys}
        for whole, parts in ((project, [land]), (land, [building]), (building, [s[0] for s in self._storeys.values()])):
            self.aggregate(whole, parts)
        if conversion:
            self._georeference(conversion, model, land)

    def _storey(self, storey: Storey, parent: str) -> Floor:
        step = self.step
        placement = step.placement(parent, step.axes((0, 0, storey.elevation)))
        attributes = f"{self.root(storey.name)},$,{placement},$,$,.ELEMENT.,{step.length(storey.elevation)}"
        return step.add(f"IFCBUILDINGSTOREY({attributes})"), placement, storey.elevation

    def _georeference(self, conversion: MapConversion, model: str, site: str) -> None:
        """The map is in metres. IFC2X3 has only buildingSMART's property sets for it."""
        step, angle = self.step, math.radians(conversion.rotation)
        lengths = {"Eastings": conversion.eastings, "Northings": conversion.northings}
        lengths["OrthogonalHeight"] = conversion.height
        ratios = {"XAxisAbscissa": math.cos(angle), "XAxisOrdinate": math.sin(angle)}
        ratios["Scale"] = conversion.scale * LENGTH_UNITS[step.encoding.unit] / 1000
        if step.is_2x3:
            values = {key: f"IFCLENGTHMEASURE({real(value / 1000, 8)})" for key, value in lengths.items()}
            values.update({key: f"IFCREAL({real(value, 15)})" for key, value in ratios.items()})
            self.give_properties(site, "ePSet_MapConversion", values)
            labels = {"Name": f"IFCLABEL({label(conversion.crs or ' ')})", "MapUnit": "IFCIDENTIFIER('METRE')"}
            self.give_properties(site, "ePSet_ProjectedCRS", labels)
            return
        crs = step.add(f"IFCPROJECTEDCRS({label(conversion.crs or ' ')},$,$,$,$,$,{step.shared(_METRE)})")
        numbers = [*(real(value / 1000, 8) for value in lengths.values()), *(real(v, 15) for v in ratios.values())]
        step.add(f"IFCMAPCONVERSION({model},{crs},{','.join(numbers)})")


def _owner_history(step: StepFile) -> str:
    organisation = step.add("IFCORGANIZATION($,'Panelzone',$,$,$)")
    person = step.add("IFCPERSON($,'Unknown',$,$,$,$,$,$)")
    user = step.add(f"IFCPERSONANDORGANIZATION({person},{organisation},$)")
    application = step.add(f"IFCAPPLICATION({organisation},'Unspecified','Panelzone','Panelzone')")
    return step.add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,0)")


def _units(step: StepFile) -> str:
    unit = step.encoding.unit
    if unit in _SI_PREFIXES:
        length = step.shared(f"IFCSIUNIT(*,.LENGTHUNIT.,{_SI_PREFIXES[unit]},.METRE.)")
    else:
        factor = f"IFCLENGTHMEASURE({real(LENGTH_UNITS[unit] / 1000)}),{step.shared(_METRE)}"
        length = _converted_unit(step, 1, "LENGTHUNIT", _IMPERIAL[unit], factor)
    angle = step.add(_RADIAN)
    if step.encoding.angle_unit == "degree":
        factor = f"IFCPLANEANGLEMEASURE({real(math.pi / 180, 18)}),{angle}"
        angle = _converted_unit(step, 0, "PLANEANGLEUNIT", "DEGREE", factor)
    return step.add(f"IFCUNITASSIGNMENT(({length},{step.add('IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.)')},{angle}))")


def _converted_unit(step: StepFile, length_exponent: int, kind: str, name: str, factor: str) -> str:
    exponents = step.add(f"IFCDIMENSIONALEXPONENTS({length_exponent},0,0,0,0,0,0)")
    return step.add(
        f"IFCCONVERSIONBASEDUNIT({exponents},.{kind}.,'{name}',{step.add(f'IFCMEASUREWITHUNIT({factor})')})"
    )
