"""A released import. The code is in `panelzone_bim.ifc.export`."""

from panelzone_bim.ifc.export import BAR_STYLES, MEMBER_STYLES, MapConversion, export_ifc, split_scene

__all__ = ["BAR_STYLES", "MEMBER_STYLES", "MapConversion", "export_ifc", "split_scene"]
