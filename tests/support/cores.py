"""Making the workers do the work, however little there is."""

import contextlib
import os
import time

import pytest

from panelzone import workers


@contextlib.contextmanager
def on_a_worker():
    """Within this every shared task is sent to a worker, and waited for. Gives a list that gains each one answered."""
    answered, take = [], workers._Worker.take

    def take_and_wait(worker, job):
        task, deadline = job.work, time.monotonic() + 60
        assert take(worker, job)
        while worker._jobs and worker._process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.005)
        if job.work is not task:
            answered.append(task)
        return True

    with pytest.MonkeyPatch.context() as patch, workers.other_cores():
        patch.setenv("PANELZONE_CORES", "2")
        patch.setattr(workers, "_WORTH_STARTING", -1)
        patch.setattr(workers._Worker, "take", take_and_wait)
        patch.setattr(workers, "_meanwhile", lambda work: work())
        yield answered


def crash_unless_in(pid):
    return pid if os.getpid() == pid else os._exit(1)
