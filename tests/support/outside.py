"""Public reference files that are kept outside the repository."""

import os
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
RELEASED = REPOSITORY / "tests" / "released" / "d8d1fcd"  # written by that commit, and never regenerated
REFERENCE_DATA = Path(os.environ.get("PANELZONE_REFERENCE_DATA", REPOSITORY.parent / "shared"))


def outside(relative):
    """The path of a reference file or folder. Skips the test if it is absent."""
    path = REFERENCE_DATA / relative
    if not path.exists():
        pytest.skip(f"reference data {relative} is absent; set PANELZONE_REFERENCE_DATA to its folder")
    return path
