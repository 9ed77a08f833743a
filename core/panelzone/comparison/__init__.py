"""A joint's shear strength by the models that the 2021 report compares. They inform, and decide no status.

for direction in report.structure.joint_directions:
    for model in compare(direction, {"asce_jh": 566, "asce_bo": 102}):
        print(model.name, model.terms, model.total, model.missing)
"""

from panelzone.comparison.inputs import INPUTS, ModelInput
from panelzone.comparison.models import compare
from panelzone.comparison.results import ModelResult, SpliceForces
from panelzone.comparison.splices import splice_forces

__all__ = ["INPUTS", "ModelInput", "ModelResult", "SpliceForces", "compare", "splice_forces"]
