"""Running the geometry kernel in a child process, so that a crash or a hang in it costs one body item."""

from __future__ import annotations

import contextlib
import pickle
import queue
import threading
from collections.abc import Generator, Iterator, Sequence
from typing import Any

from panelzone.geometry.meshes import Mesh
from panelzone.model.text import text
from panelzone.workers import cores, start_python
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.shapes.kernel import worker

_START_SECONDS = 120.0
_WORTH_A_CHILD = 20  # models
_CRASHED = text("the geometry kernel crashed on it")


def tessellate(models: Sequence[str]) -> Iterator[Mesh | str]:
    """For each one-item model, its mesh in metres or the reason that there is none."""
    count = max(1, min(cores(), len(models) // _WORTH_A_CHILD))
    with contextlib.ExitStack() as stack:
        lanes = [stack.enter_context(contextlib.closing(_lane(models[first::count]))) for first in range(count)]
        for index in range(len(models)):
            yield next(lanes[index % count])


def _lane(models: Sequence[str]) -> Generator[Mesh | str, None, None]:
    done = 0
    while done < len(models):
        before = done
        with contextlib.closing(_in_child(models[done:])) as outcomes:
            for outcome in outcomes:
                done += 1
                yield outcome
        if done == before:
            break
    for model in models[done:]:
        yield _outcome(worker.tessellate(model))


def _outcome(answer: Any) -> Mesh | str:
    if isinstance(answer, str):
        return answer
    return Mesh(*answer) if answer else text("the geometry kernel could not build its body")


def _in_child(models: Sequence[str]) -> Generator[Mesh | str, None, None]:
    """Ends after the model that stops the child, and gives nothing if the child cannot start."""
    child = start_python(worker.__file__)
    if child is None:
        return
    answers: queue.Queue[Any] = queue.Queue()
    threading.Thread(target=_converse, args=(child, models, answers), daemon=True).start()
    try:
        if _next(answers, _START_SECONDS) != worker.READY:
            return
        for _ in models:
            answer = _next(answers, limits.KERNEL_SECONDS)
            yield _outcome(answer)
            if isinstance(answer, str):
                return
    finally:
        child.kill()
        child.wait()


def _next(answers: queue.Queue[Any], seconds: float) -> Any:
    try:
        return answers.get(timeout=seconds)
    except queue.Empty:
        return text("the geometry kernel did not finish it in {seconds:g} s", seconds=seconds)


def _converse(child: Any, models: Sequence[str], answers: queue.Queue[Any]) -> None:
    with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError), child.stdout:
        with child.stdin:
            pickle.dump(list(models), child.stdin)
        while True:
            answers.put(pickle.load(child.stdout))
    answers.put(_CRASHED)
