"""A run that is stopped leaves earlier outputs whole and no temporary file, and says why."""

import builtins
import errno
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from panelzone_bim.ifc.export import export_ifc
from support.bcf_files import markups
from support.command import Run, complaint, contents, results_in, run
from support.mutations import MUTATIONS, mutated

OUTPUTS = ("issues.bcf", "results.json", "model.checked.ifc", "report.html", "schedule.xlsx")
CHECK = ("check", "model.ifc", "--out", "out", "--formats", "bcf,json,ifc,html,xlsx")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture(scope="module")
def first_round(tmp_path_factory):
    """The outputs for one model, beside a later model with another fault, so that every output would change."""
    folder = tmp_path_factory.mktemp("first")
    model = export_ifc(mutated(MUTATIONS["corner-crossties"], "C2-A", "1F"), folder / "model.ifc")
    assert run("check", model, "--out", folder / "out", *CHECK[-2:]).code == 1
    export_ifc(mutated(MUTATIONS["hoop-hooks"], "C1-A", "2F"), model)
    return folder


@pytest.fixture
def out(first_round, tmp_path, monkeypatch):
    shutil.copytree(first_round, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "out"


@pytest.fixture
def changed(first_round, out):
    """Gives the outputs that differ from the first round's, once it is sure that no file came or went."""

    def names():
        before, after = contents(first_round), contents(out.parent)
        assert set(after) == set(before)
        return {Path(name).name for name in before if after[name] != before[name]}

    return names


def start(preamble):
    script = f"import sys\n{preamble}\nfrom panelzone_bim.cli import main\nsys.exit(main())"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([sys.executable, "-B", "-c", script, *CHECK], encoding="utf-8", errors="replace", **pipes)


def finish(process):
    try:
        printed = process.communicate(timeout=120)
    finally:
        process.kill()
    return Run(process.returncode, *printed)


def os_error(number):
    return OSError(number, os.strerror(number))


def test_an_undisturbed_run_changes_every_output(changed):
    assert run(*CHECK).code == 1
    assert changed() == set(OUTPUTS)


@posix_only
def test_a_disk_that_fills_in_the_middle_of_each_file(changed):
    done = finish(start("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"))
    assert (done.code, done.out, changed()) == (2, "", set())
    assert os.strerror(errno.EFBIG) in complaint(done)
    lines = complaint(done).splitlines()
    assert all(any(name in line for name in OUTPUTS) for line in lines), lines


def refuse_new_files(monkeypatch, folder, number):
    def refusing(real):
        def opening(file, *arguments, **options):
            if isinstance(file, (str, os.PathLike)):
                path = Path(file).resolve()
                if path == folder.resolve() or (path.parent == folder.resolve() and not path.exists()):
                    raise os_error(number)
            return real(file, *arguments, **options)

        return opening

    monkeypatch.setattr(builtins, "open", refusing(builtins.open))
    monkeypatch.setattr(os, "open", refusing(os.open))
    # On Windows, tempfile takes a refusal for a name in use and tries the next.
    monkeypatch.setattr(tempfile, "TMP_MAX", 1)


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EACCES, errno.EROFS], ids=errno.errorcode.get)
def test_a_folder_that_is_full_or_read_only_is_refused_in_one_line(out, changed, monkeypatch, number):
    with monkeypatch.context() as patch:
        refuse_new_files(patch, out, number)
        done = run(*CHECK)
    assert (done.code, done.out, changed()) == (2, "", set())
    (line,) = complaint(done).splitlines()
    assert "out" in line.replace(":", " ").split()


@pytest.mark.parametrize("locked", OUTPUTS)
def test_an_output_locked_by_a_viewer_is_named_and_the_others_are_written(out, changed, monkeypatch, locked):
    real = os.replace

    def replace(source, target):
        if Path(target).name == locked:
            raise os_error(errno.EACCES)
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)
    done = run(*CHECK)
    assert (done.code, changed()) == (2, set(OUTPUTS) - {locked})
    (line,) = (line for line in complaint(done).splitlines() if locked in line)
    assert "Close" in line


# The child says when it reaches the chosen step and waits there, so that the signal never comes early or late.
PAUSE = """
import os, signal, time
signal.signal(signal.SIGINT, signal.default_int_handler)

def pause():
    print("paused", flush=True)
    for _ in range(6000):
        time.sleep(0.01)
"""
WHILE_READING = """
import panelzone_bim.checking as checking
read = checking.read_model
checking.read_model = lambda paths, progress: read(paths, lambda stage, done, total: "{}" in stage and pause())
"""
WHILE_WRITING = """
replace = os.replace
os.replace = lambda source, target: pause() if os.path.basename(target) == "{}" else replace(source, target)
"""


def interrupted(step):
    process = start(PAUSE + step)
    reached = process.stdout.readline()
    process.send_signal(signal.SIGINT)
    done = finish(process)
    assert (reached, done.code, done.out) == ("paused\n", 130, ""), done.err
    (line,) = complaint(done).splitlines()
    assert "Interrupted" in line


@posix_only
@pytest.mark.parametrize("stage", ["Reading", "Placing"])
def test_ctrl_c_while_reading(changed, stage):
    interrupted(WHILE_READING.format(stage))
    assert changed() == set()


@posix_only
def test_ctrl_c_while_writing_the_first_output(changed):
    interrupted(WHILE_WRITING.format("model.checked.ifc"))
    assert changed() == set()


@posix_only
def test_ctrl_c_while_writing_a_later_output_and_running_again(out, changed):
    interrupted(WHILE_WRITING.format("report.html"))
    assert changed() == {"model.checked.ifc", "issues.bcf", "results.json"}
    assert {result["rule"] for result in results_in(out)["results"] if result["status"] == "fail"} == {"hoop-hooks"}
    topics = len(markups(out / "issues.bcf"))
    assert run(*CHECK).code == 1
    assert changed() == set(OUTPUTS)
    assert len(markups(out / "issues.bcf")) == topics == 2
