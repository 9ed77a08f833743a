"""BCF issues that live across review rounds."""

from panelzone_bim.bcf.api import check_previous, compare_round, write_bcf
from panelzone_bim.bcf.files.archive import VERSIONS
from panelzone_bim.bcf.files.guids import GROUPINGS

__all__ = ["GROUPINGS", "VERSIONS", "check_previous", "compare_round", "write_bcf"]
