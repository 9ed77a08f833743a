"""Writing a scene as IFC, plainly or in the encodings that other programs export.

from panelzone.parametric import build_joint
from panelzone_bim.ifc_export import MapConversion, export_ifc, split_scene

scene = build_joint()
export_ifc(scene, "joint.ifc")
export_ifc(scene, "tekla.ifc", schema="IFC2X3", bars="tekla", members="welded", rotation=30)

steel, concrete, bars = split_scene(scene)
export_ifc(steel, "steel.ifc", unit="m", map_conversion=MapConversion(eastings=5000, rotation=20))
"""

from panelzone_bim.ifc.export.exporter import export_ifc
from panelzone_bim.ifc.export.options import BAR_STYLES, MEMBER_STYLES, MapConversion
from panelzone_bim.ifc.export.scene_edits import split_scene

__all__ = ["BAR_STYLES", "MEMBER_STYLES", "MapConversion", "export_ifc", "split_scene"]
