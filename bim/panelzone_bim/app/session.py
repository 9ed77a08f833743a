"""Keeping the results in step with the folder. Checking runs in the background; outputs are made when wanted."""

from __future__ import annotations

import contextlib
import hashlib
import logging
import secrets
import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Callable

from panelzone.errors import InputError
from panelzone.model.results import Report, Result
from panelzone.model.text import joined, text
from panelzone.rules.declaration import Rule
from panelzone.workers import other_cores
from panelzone_bim.app.checker import Checked, ProjectChecker
from panelzone_bim.app.project import Project
from panelzone_bim.app.rounds.series import is_new_building, models_of, note_round, set_aside_archive
from panelzone_bim.atomic import Stamp, stamp_of
from panelzone_bim.bcf.api import standing, write_bcf
from panelzone_bim.language import LANGUAGES, UNIT_SYSTEMS, Voice
from panelzone_bim.outputs.drawing import Drawings
from panelzone_bim.review_round import Decision, ReviewRound

_PAUSE = 1.0  # seconds before topics are written, in which the page gets the processor
_QUIET = 5.0  # seconds between looks at whether the round's record is behind


class _Superseded(Exception):
    """The results being written are already out of date."""


class Run:
    """One check, and what has been made from it so far."""

    def __init__(self, inputs: Any, checked: Checked) -> None:
        self.id = secrets.token_hex(4)
        self.inputs = inputs
        self.checked = checked
        self.written: Voice | None = None  # the voice in which its topics were written
        self.problem = ""  # why they could not be
        self.made: dict[str, tuple[Any, Any]] = {}
        self.files: list[str] = [name for name, _ in inputs[1:]] if inputs else []
        self.stranger: list[str] = []  # its models, if they are of another building and nobody has agreed to that

    @property
    def report(self) -> Report:
        if self.checked.report is None:
            raise InputError(self.checked.error or text("Add a model first."))
        return self.checked.report

    @cached_property
    def results(self) -> dict[str, Result]:
        return {result.key: result for result in self.report.results}

    @cached_property
    def basis(self) -> str:
        """Stands for the faults and their values, so that nobody accepts a value that they have not seen."""
        faults = [(r.key, r.value, r.limit) for r in self.report.results if r.status in ("fail", "warn")]
        return hashlib.sha256(ascii(faults).encode()).hexdigest()[:16]

    def kept(self, name: str, key: Any, make: Any) -> Any:
        """What `make` gives, made again only when `key` changes."""
        held = self.made.get(name)
        if held is None or held[0] != key:
            held = self.made[name] = key, make()
        return held[1]


class Session:
    def __init__(self, project: Project, rules: Sequence[Rule] = ()) -> None:
        self.project = project
        self.writing = threading.RLock()  # held while outputs are made
        self.editing = threading.Lock()  # held while the settings are changed
        self.progress: tuple[str, int, int] = ("", 0, 1)
        self.notices: tuple[str, ...] = ()  # of archives that were set aside
        # Writes the round's record: all of it if told so, and otherwise as much as it can spare the time for.
        self.recorder: Callable[[Run, bool], None] = lambda run, whole: None
        self._reviewed: Run | None = None  # the last with results, which the round's record is of
        self._agreed: list[str] = []
        self._checker = ProjectChecker(project, rules)
        self._run = Run(None, Checked())
        self._changed = threading.Condition()
        self._closed = False
        self._ours: Stamp = ()
        self._drawn: tuple[Any, Drawings] | None = None
        self._worker = threading.Thread(target=self._work, daemon=True)
        self._worker.start()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        self._worker.join(5)

    @property
    def voice(self) -> Voice:
        notes = self.project.notes()
        language, units = notes.get("language"), notes.get("units")
        return Voice(language if language in LANGUAGES else "en", units if units in UNIT_SYSTEMS else "si")

    def current(self, patience: float | None = 0) -> Run | None:
        """The run of the files as they are now. None if it is not done within so many seconds."""
        with self._changed:
            if self._is_stale():
                self._changed.notify_all()
            return self._run if self._changed.wait_for(lambda: not self._is_stale(), patience) else None

    def finished(self) -> Run:
        run = self.current(None)
        assert run is not None
        return run

    @contextlib.contextmanager
    def with_topics(self) -> Iterator[Run]:
        """The current run, once issues.bcf has a topic for each of its failures."""
        while True:
            run = self.finished()
            with self.writing:
                if run is self._run:
                    self._write_topics(run)
                    yield run
                    return

    def begin_other_building(self, run: Run) -> None:
        with self._changed:
            self._agreed, run.inputs = run.stranger, None
            self._changed.notify_all()

    def record(self, *, whole: bool = True) -> None:
        """Bring the kept results and minutes of this round up to date. A failure is shown, and stops nothing."""
        with self.writing:
            run = self._reviewed
            if run and models_of(run.report) == self.project.notes().get("checked"):
                try:
                    self.recorder(run, whole)
                except Exception as error:
                    words = text("The record of this round could not be kept. {why}", why=fault(error))
                    self.notices += () if words in self.notices else (words,)

    def open_topics(self, run: Run, warnings: Sequence[Result]) -> None:
        """A warning has no topic until someone assigns it or comments on it."""
        write_bcf(run.report, self.project.issues, self.drawings(run).png, voice=self.voice, warnings=warnings)
        self.mark_ours()

    def mark_ours(self) -> None:
        """issues.bcf, as it now is, has every topic. If another program changes it, they are looked over again."""
        self._ours = stamp_of(self.project.issues)

    def standing(self, run: Run) -> ReviewRound:
        path, before = self.project.issues, self.project.notes().get("before")
        return run.kept("standing", stamp_of(path), lambda: standing(run.report, path, before))

    def note_decisions(self, run: Run, before: ReviewRound, made: Mapping[str, Decision]) -> None:
        """Spares reading a large archive again for the few topics that were just changed."""
        entries = (
            replace(entry, decision=made[entry.topic]) if entry.topic in made else entry for entry in before.entries
        )
        self.mark_ours()
        run.made["standing"] = self._ours, replace(before, entries=tuple(entries))

    def drawings(self, run: Run) -> Drawings:
        """Hold `writing` while using them."""
        # Accepting a finding makes a new run, and changes no drawing.
        shown = self.voice, run.report.structure, [result.finding for result in run.report.results]
        if self._drawn is None or self._drawn[0] != shown:
            self._drawn = shown, Drawings(run.report, voice=shown[0])
        return self._drawn[1]

    def _inputs(self) -> Any:
        """Changes whenever anything that a check reads does."""
        folder, notes = self.project.folder, self.project.notes()
        names = (notes.get("settings", "panelzone.toml"), *self.project.in_use())
        return [(name, stamp_of(folder / name)) for name in names]

    def _is_stale(self) -> bool:
        return not self._closed and self._inputs() != self._run.inputs

    def _work(self) -> None:
        while not self._closed:
            with self._changed:
                is_owed = self._run.checked.report and not (self._run.written or self._run.problem)
                self._changed.wait_for(lambda: self._closed or self._is_stale(), _PAUSE if is_owed else _QUIET)
            if self._is_stale():
                self._check()
            elif not self._closed:
                if is_owed:
                    self._try_topics(self._run, yielding=True)
                else:
                    self.record(whole=False)

    def _check(self) -> None:
        inputs = self._inputs()
        self.progress = (text("Checking"), 0, 1)
        if self._run.inputs and inputs[1:] != self._run.inputs[1:]:
            self._try_topics(self._run)  # the next round is told from these
            self.notices = ()
        try:
            checked = self._checker.check(lambda *progress: setattr(self, "progress", progress))
        except Exception as error:  # the page must hear of it, and the next check must run
            checked = Checked(error=fault(error))
        run = Run(inputs, checked)
        with self.writing:
            if checked.report:
                try:
                    self._take_up(run)
                except Exception as error:
                    run.problem = fault(error)
            with self._changed:
                self._run = run
                self._changed.notify_all()

    def _take_up(self, run: Run) -> None:
        project, models = self.project, models_of(run.report)
        if models != project.notes().get("checked"):
            self.record()  # this may be the end of the round
            if models != self._agreed and is_new_building(project, run.report):
                names = joined(", ", (source.name for source in run.report.structure.scene.sources))
                words = text("{names} seems to be another building than the one under review.", names=names)
                run.checked, run.stranger = Checked(error=words), models
                return
        note_round(project, run.report, run.files)
        self._reviewed, self._agreed = run, []
        if set_aside_archive(project, run.report):
            self._write_topics(run)  # or the page would show no decisions

    def _try_topics(self, run: Run, *, yielding: bool = False) -> None:
        try:
            with self.writing, contextlib.suppress(_Superseded):
                if run.checked.report and not run.written:
                    self._write_topics(run, yielding=yielding)
        except Exception as error:
            run.problem = fault(error)

    def _write_topics(self, run: Run, *, yielding: bool = False) -> None:
        path, voice, drawings = self.project.issues, self.voice, self.drawings(run)
        if run.written == voice and stamp_of(path) == self._ours:
            return

        def snapshot(result: Result) -> bytes:
            if yielding and (self._closed or self._is_stale()):
                raise _Superseded
            return drawings.png(result)

        note_round(self.project, run.report, run.files)
        previous = set_aside_archive(self.project, run.report)
        prepare = None if yielding else drawings.prepare  # which cannot be broken off
        with other_cores():
            written = write_bcf(run.report, path, snapshot, previous=previous, voice=voice, prepare=prepare)
        self.notices += written.notices
        run.written, run.problem = voice, ""
        self.mark_ours()


def fault(error: Exception) -> str:
    if isinstance(error, InputError):
        return error.args[0]
    logging.getLogger(__name__).debug("Unexpected error", exc_info=error)
    if isinstance(error, MemoryError):
        return text("Error: ran out of memory. Split the model by storeys, or use a larger machine.")
    return text(
        "Error: a fault in Panelzone stopped the run ({kind}: {detail}).", kind=type(error).__name__, detail=str(error)
    )
