import pytest

from panelzone.rules import runner


@pytest.fixture(autouse=True, scope="session")
def unforeseen_errors_surface():
    """In use, an error inside a rule leaves it unchecked. In a test it must not pass for a missing input."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(runner, "UNFORESEEN", ())
        yield


@pytest.fixture(autouse=True, scope="session")
def one_core():
    """The tests already fill the cores. Those of the workers ask for more."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PANELZONE_CORES", "1")
        yield
