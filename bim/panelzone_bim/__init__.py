"""Files in and out: IFC, BCF, force tables, reports and the command line.

The names in `__all__` are public.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from panelzone.lazy import lazy_exports

if TYPE_CHECKING:
    from panelzone_bim.checking import check_files
    from panelzone_bim.fixing import fix_files
    from panelzone_bim.ifc import read_ifc
    from panelzone_bim.ifc.export import export_ifc
    from panelzone_bim.inputs.analysis import read_analysis
    from panelzone_bim.inputs.forces import read_forces
    from panelzone_bim.inputs.models import read_model
    from panelzone_bim.inputs.schedules import read_schedule
    from panelzone_bim.inputs.settings_file import load_settings
    from panelzone_bim.inspection import inspect_files
    from panelzone_bim.outputs.cages import write_cages
    from panelzone_bim.outputs.schedule_workbook import write_rebar_schedule
    from panelzone_bim.outputs.writing import Outputs, write_outputs
    from panelzone_bim.starter_settings import write_starter_settings

__all__ = [
    "Outputs",
    "check_files",
    "export_ifc",
    "fix_files",
    "inspect_files",
    "load_settings",
    "read_analysis",
    "read_forces",
    "read_ifc",
    "read_model",
    "read_schedule",
    "write_cages",
    "write_outputs",
    "write_rebar_schedule",
    "write_starter_settings",
]

__getattr__ = lazy_exports(
    __name__,
    {
        "Outputs": "outputs.writing",
        "check_files": "checking",
        "export_ifc": "ifc.export",
        "fix_files": "fixing",
        "inspect_files": "inspection",
        "load_settings": "inputs.settings_file",
        "read_analysis": "inputs.analysis",
        "read_forces": "inputs.forces",
        "read_ifc": "ifc",
        "read_model": "inputs.models",
        "read_schedule": "inputs.schedules",
        "write_cages": "outputs.cages",
        "write_outputs": "outputs.writing",
        "write_rebar_schedule": "outputs.schedule_workbook",
        "write_starter_settings": "starter_settings",
    },
)
