"""Public reference files that are kept outside the repository."""

import os
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
# Each was written by that commit, and is never regenerated. The oldest is first.
RELEASES = [REPOSITORY / "tests" / "released" / commit for commit in ("d8d1fcd", "f671983", "e8cc831")]
REFERENCE_DATA = Path(os.environ.get("PANELZONE_REFERENCE_DATA", REPOSITORY.parent / "shared"))

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def outside(relative):
    """The path of a reference file or folder. Skips the test if it is absent."""
    path = REFERENCE_DATA / relative
    if not path.exists():
        pytest.skip(f"reference data {relative} is absent; set PANELZONE_REFERENCE_DATA to its folder")
    return path
