"""Sharing work with Python processes on the other cores.

They are started afresh, as on Windows, and never import the caller's script, as `multiprocessing` would. Nothing waits
for them: what they have not answered when the tasks run out is done here. So the answers are the same where they are
slow, crash, or cannot be started, as inside Rhino.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any, Callable, TypeVar

from panelzone.garbage_collector import garbage_collector_paused

T = TypeVar("T")

_MOST_CORES = 4
_WORTH_STARTING = 0.4  # seconds of work done so far; a worker needs about twice that for its imports
_AHEAD = 3  # tasks that a worker holds, so that it is not idle while one is done here
_USUAL_TASK = 0.05  # seconds
# Python would also look in the current folder, which holds whatever came with the model. An embeddable one would
# ignore PYTHONPATH.
_SERVE = (
    "import os, sys; sys.path[:] = os.environ['PYTHONPATH'].split(os.pathsep); "
    "from panelzone.workers import serve; serve()"
)


def cores() -> int:
    """How many may be used. PANELZONE_CORES sets it."""
    chosen = os.environ.get("PANELZONE_CORES", "")
    present = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(int(chosen), 1) if chosen.isdecimal() else min(present, _MOST_CORES)


def start_python(*arguments: str) -> Any:
    """A process with our modules and with pipes to and from it, or None if none can be started."""
    # Inside Rhino and in frozen programs, `sys.executable` is the host application.
    if not Path(sys.executable or "").name.lower().startswith("python") or getattr(sys, "frozen", False):
        return None
    modules = os.pathsep.join(filter(None, map(str, sys.path)))
    try:
        return subprocess.Popen(
            [sys.executable, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": modules, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None


class _Job:
    def __init__(self, task: Callable[[], Any]) -> None:
        self.task = task
        self.work = task  # a worker's reply takes its place
        self.is_wanted = False

    def finish(self) -> Any:
        self.is_wanted = True
        answer = self.work()
        self.work = lambda: answer
        return answer


class _Worker:
    def __init__(self, process: Any) -> None:
        self._process = process
        self._jobs: deque[_Job] = deque()  # those of one that has crashed stay, so it is given no more
        self._outbox, self._lock = _outbox(process.stdin), threading.Lock()
        threading.Thread(target=self._listen, daemon=True).start()

    def take(self, job: _Job) -> bool:
        with self._lock:
            if len(self._jobs) >= _AHEAD:
                return False
            message = pickle.dumps(job.task, pickle.HIGHEST_PROTOCOL)
            self._jobs.append(job)
            self._outbox.put(message)
            return True

    def _listen(self) -> None:
        for reply in _messages(self._process.stdout):
            if reply:
                self._jobs[0].work = partial(pickle.loads, reply)
            self._jobs.popleft()

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._outbox.put(None)


class _Team:
    def __init__(self) -> None:
        self.workers: list[_Worker] | None = None

    def start(self) -> list[_Worker]:
        self.workers = []
        with contextlib.suppress(RuntimeError):  # no thread can be started
            for process in filter(None, (start_python("-c", _SERVE) for _ in range(cores() - 1))):
                self.workers.append(_Worker(process))
        return self.workers

    def take(self, job: _Job) -> bool:
        return any(worker.take(job) for worker in self.workers or ())

    def hand_out(self, jobs: list[_Job]) -> None:
        """Each as soon as a worker has room for it."""
        for job in jobs:
            while self.workers and not job.is_wanted and not self.take(job):
                time.sleep(_USUAL_TASK / 4)

    def stop(self) -> None:
        workers, self.workers = self.workers, []
        for worker in workers or ():
            worker.stop()


_team: ContextVar[_Team | None] = ContextVar("team", default=None)


@contextlib.contextmanager
def other_cores() -> Iterator[_Team]:
    """Workers that are started within this serve until it ends."""
    team = _team.get()
    if team is not None:
        yield team
        return
    team = _Team()
    token = _team.set(team)
    try:
        yield team
    finally:
        _team.reset(token)
        team.stop()


def map_tasks(tasks: Iterable[Callable[[], T]]) -> list[T]:
    """Each task's answer, in order. A task can be pickled, changes nothing, and should take 20 to 100 ms."""
    jobs, start = [], time.perf_counter()
    with other_cores() as team:
        for task in tasks:
            jobs.append(_Job(task))
            if team.workers is None and time.perf_counter() - start > _WORTH_STARTING:
                team.start()
            if not team.take(jobs[-1]):
                jobs[-1].finish()
        return _answers(jobs)


def submit(tasks: Iterable[Callable[[], T]]) -> Callable[[], list[T]]:
    """As `map_tasks`, but it returns at once, with a function that gives the answers.

    Within `other_cores`, the workers get on with the tasks while the caller does something else.
    """
    jobs, team = list(map(_Job, tasks)), _team.get()
    if team and team.workers is None and len(jobs) * _USUAL_TASK > 2 * _WORTH_STARTING:
        team.start()
    if team and team.workers:
        _meanwhile(partial(team.hand_out, jobs))
    return partial(_answers, jobs)


def get_ready(task: Callable[[], Any]) -> None:
    """Within `other_cores`, start the workers now and have each do this, so that their imports cost no wait."""
    team = _team.get()
    for worker in team.start() if team and team.workers is None else ():
        worker.take(_Job(task))


def _answers(jobs: list[_Job]) -> list[Any]:
    # From the end, since the workers answer from the start.
    return [job.finish() for job in reversed(jobs)][::-1]


def _meanwhile(work: Callable[[], None]) -> None:
    with contextlib.suppress(RuntimeError):  # no thread can be started
        threading.Thread(target=work, daemon=True).start()


def _outbox(stream: Any) -> queue.SimpleQueue[bytes | None]:
    """What is put in it is sent by a thread, since a pipe holds little. None closes it."""
    messages: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()

    def send() -> None:
        with contextlib.suppress(OSError), stream:
            for message in iter(messages.get, None):
                stream.write(len(message).to_bytes(8, "big") + message)
                stream.flush()

    threading.Thread(target=send, daemon=True).start()
    return messages


def _messages(stream: Any) -> Iterator[bytes]:
    with contextlib.suppress(OSError), stream:
        while len(head := stream.read(8)) == 8:
            size = int.from_bytes(head, "big")
            message = stream.read(size)
            if len(message) < size:
                return
            yield message


def serve() -> None:
    """A worker's whole life. It gives an empty reply to a task that fails, which then fails where it was asked."""
    replies, sys.stdout = _outbox(sys.stdout.buffer), sys.stderr
    for message in _messages(sys.stdin.buffer):
        try:
            with garbage_collector_paused():
                replies.put(pickle.dumps(pickle.loads(message)(), pickle.HIGHEST_PROTOCOL))
        except Exception:
            replies.put(b"")
    os._exit(0)
