import os
import sys
import time
from functools import partial

import pytest

import panelzone_bim
from panelzone import workers
from support.cores import crash_unless_in, on_a_worker
from support.outside import REPOSITORY

SQUARES = [partial(pow, number, 2) for number in range(20)]


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setenv("PANELZONE_CORES", "3")
    monkeypatch.setattr(workers, "_WORTH_STARTING", -1)


def test_another_process_answers_in_order():
    with on_a_worker():
        pid, *squares = workers.map_tasks([os.getpid, *SQUARES])
    assert pid != os.getpid()
    assert squares == [number**2 for number in range(20)]


def test_what_a_worker_has_not_answered_is_done_here(eager):
    assert workers.map_tasks(SQUARES) == [number**2 for number in range(20)]


def test_begun_tasks_are_done_while_the_caller_does_something_else(eager, tmp_path):
    files = [tmp_path / str(number) for number in range(20)]  # more than the workers hold at once
    with workers.other_cores():
        answers = workers.submit([*(file.touch for file in files), *SQUARES])
        deadline = time.monotonic() + 60
        while not all(file.exists() for file in files) and time.monotonic() < deadline:
            time.sleep(0.01)
        assert all(file.exists() for file in files)
        assert answers()[20:] == [number**2 for number in range(20)]


def test_begun_tasks_are_answered_without_workers_and_after_they_have_stopped(eager):
    alone = workers.submit(SQUARES)
    with workers.other_cores():
        cut_short = workers.submit(SQUARES)
    assert alone() == cut_short() == [number**2 for number in range(20)]


def test_a_crash_costs_no_answer():
    with on_a_worker() as answered:
        assert workers.map_tasks([partial(crash_unless_in, os.getpid()), SQUARES[3]]) == [os.getpid(), 9]
    assert not answered


def test_a_task_fails_where_it_was_asked():
    with on_a_worker(), pytest.raises(ValueError, match="seven"):
        workers.map_tasks([partial(int, "seven")])


@pytest.mark.parametrize("executable", ["Rhino.exe", None, "no/such/python"])
def test_all_is_done_here_where_python_cannot_be_started(eager, monkeypatch, executable):
    monkeypatch.setattr(sys, "executable", executable)
    assert set(workers.map_tasks([partial(time.sleep, 0), os.getpid] * 3)) == {None, os.getpid()}


def test_little_work_starts_no_process(monkeypatch):
    monkeypatch.setenv("PANELZONE_CORES", "4")
    monkeypatch.setattr(workers, "_WORTH_STARTING", 60)
    with workers.other_cores() as team:
        workers.map_tasks(SQUARES)
        assert team.workers is None


def test_a_module_beside_the_model_is_not_run(tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    with on_a_worker() as answered:
        workers.map_tasks(SQUARES[:1])
    assert answered


@pytest.mark.parametrize("sample", ["src_encased_h", "rcs_frame"])
def test_a_worker_judges_members_to_the_same_bytes(sample, tmp_path):
    def written(folder):
        report = panelzone_bim.check_files(REPOSITORY / "samples_ifc" / f"{sample}.ifc")
        return panelzone_bim.write_outputs(report, tmp_path / folder, formats="json").files[0].read_bytes()

    alone = written("alone")
    with on_a_worker() as answered:
        assert written("shared") == alone
    assert answered
