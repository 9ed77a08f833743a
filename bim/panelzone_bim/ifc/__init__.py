"""Reading IFC files, and writing results into copies of them."""

from panelzone_bim.ifc.reading import read_ifc
from panelzone_bim.ifc.write_back.checked_copy import checked_names, write_checked_ifc

__all__ = ["checked_names", "read_ifc", "write_checked_ifc"]
