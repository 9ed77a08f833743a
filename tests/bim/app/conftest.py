import pytest

from support.app import App, model


@pytest.fixture
def start(tmp_path):
    """Starts the app on one folder, as often as a test likes."""
    apps = []

    def started():
        for earlier in apps:
            earlier.session.close()
        (tmp_path / "project").mkdir(exist_ok=True)
        apps.append(App(tmp_path / "project"))
        return apps[-1]

    yield started
    apps[-1].session.close()


@pytest.fixture
def app(start):
    """With C1-A and C2-A failing on hoops at 200 mm."""
    started = start()
    started.add("frame.ifc", model(200, 200))
    return started
