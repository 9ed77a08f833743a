"""Carrying out a round's plan on the archive."""

from __future__ import annotations

from collections import Counter
from datetime import datetime
from functools import partial
from typing import Callable

from panelzone.model.results import Report, Result
from panelzone.model.text import joined, text
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.archive import Archive
from panelzone_bim.bcf.files.decision import is_offered, last_state, marked_as
from panelzone_bim.bcf.files.record import (
    RECORD,
    Record,
    Tracked,
    amend_record,
    has_our_priority,
    record_file,
    track,
)
from panelzone_bim.bcf.files.topic import MARKUP, Topic, split_number
from panelzone_bim.bcf.files.viewpoint import IFC_GUID, MAX_COMPONENTS, Viewpoints, selected_ids
from panelzone_bim.bcf.files.xml import Node, add, clean, node, squeezed, text_of
from panelzone_bim.bcf.rounds import wording
from panelzone_bim.bcf.rounds.planning import WARNING, Plan, tellings
from panelzone_bim.language import VOICES, Voice

_CLOSING = {"fixed": text("Fixed. It now passes:"), "accepted": text("Accepted under a waiver, not fixed.")}

_PARTIAL = text("Written by a partial run, which left out some rules. Faults under those may have no topic.")

_HOW_TO_ACCEPT = text("To accept it, confirm that in `panelzone review`, or add a waiver to the settings.")

VIEWPOINT, SNAPSHOT = "viewpoint.bcfv", "snapshot.png"

# A result as a PNG.
Snapshot = Callable[[Result], bytes]


class Updater:
    def __init__(
        self,
        report: Report,
        archive: Archive,
        *,
        map_coordinates: bool,
        author: str,
        now: datetime,
        voice: Voice,
        snapshot: Snapshot,
    ) -> None:
        self._report = report
        self._archive = archive
        self._viewpoints = Viewpoints(report, version=archive.version, map_coordinates=map_coordinates)
        self._snapshot = snapshot
        self._author = author
        self._now = now
        self._voice = voice
        self._open, self._closed = vocabulary.status_words(archive)
        self._caveat = _PARTIAL if report.left_out else ""
        self._members = Counter(member.id for member in report.structure.members)
        self.viewed_again: list[Result] = []  # the results of the views that were added to earlier topics
        self._forms: dict[tuple[str, bool, str], tuple[Topic, Node]] = {}

    def apply(self, plans: list[Plan]) -> None:
        handed_over = {result for plan in plans for result in plan.handed_over}
        homes = {
            result: text("{title} ({guid})", title=plan.title, guid=plan.guid)
            for plan in (plans if handed_over else ())
            for result in handed_over.intersection(plan.failures)
        }
        for plan in plans:
            topic = plan.topic
            if topic is None:
                self._create(plan)
                continue
            if plan.state == "open":
                self._keep_open(plan, topic)
                self._rank(topic, plan.priority)
            elif plan.state == "moved":
                self._move(topic, [homes[result] for result in plan.handed_over])
            elif plan.state != "undecidable":
                self._close(topic, plan.state, joined("\n", (_CLOSING[plan.state], plan.note)))
            elif not (plan.out_of_scope or vocabulary.is_closed(topic.status)):
                self._say_once(
                    topic, "undecidable", joined("\n", (text("Cannot tell whether this is fixed."), plan.note))
                )
            if (findings := self._tracked(plan)) is not None:
                amend_record(topic, findings=findings)
            self._number(topic, plan)
        changed = [plan.topic for plan in plans if plan.topic and plan.topic.changed]
        changed += [form for form, _ in self._forms.values()]
        words = vocabulary.words_used(changed)
        words["TopicStatuses"] += [self._open, self._closed] * bool(changed)
        vocabulary.allow(self._archive, words)

    def _create(self, plan: Plan) -> None:
        failures, code = plan.failures, self._report.code
        worst, rank = failures[0], plan.priority
        kind = (worst.rule, plan.follows_warning, rank)
        if kind not in self._forms:
            self._forms[kind] = self._form(*kind)
        form, view = self._forms[kind]
        title = squeezed(self._voice.say(plan.title))
        description = self._voice.say(joined("\n", (wording.description(failures, code, plan.grouping), self._caveat)))
        view.set("Guid", guid := guids.view_guid(plan.guid, guids.ViewTag(0, code), clean(f"{title} {description}")))
        form.set_attribute("Guid", plan.guid)
        form.set_title(title, plan.number)
        form.set("Description", description)
        self._archive.opened[plan.guid] = {
            MARKUP: form.markup(),
            RECORD: record_file(Record(self._tracked(plan) or (), priority=rank, number=str(plan.number))),
            VIEWPOINT: partial(self._viewpoints.write, guid, worst, _selection(plan, worst)),
            SNAPSHOT: partial(self._snapshot, worst),
        }

    def _form(self, rule: str, is_warning: bool, rank: str) -> tuple[Topic, Node]:
        """A topic and its view, to be filled in for each new one of a kind. That is far quicker than building XML."""
        topic = Topic.create("", self._archive.version, self._author, self._now)
        topic.set_attribute("TopicStatus", self._open)
        list_sources(topic, self._report)
        for label in (rule, WARNING) if is_warning else (rule,):
            topic.append("labels", node("Label", label))
        topic.set("Priority", rank)
        return topic, list_view(topic, "", VIEWPOINT, SNAPSHOT)

    def _keep_open(self, plan: Plan, topic: Topic) -> None:
        failures, title = plan.failures, plan.title
        description = wording.description(failures, self._report.code, plan.grouping)
        # Whether the run was partial is no change to the finding, and no reason to write the topic anew.
        forms = (description, joined("\n", (description, _PARTIAL)))

        def is_shown(voice: Voice) -> bool:
            return any(self._is_shown(plan, topic, *voice.say_all((title, form))) for form in forms)

        description = forms[bool(self._caveat)]
        said = self._voice.say_all((title, description))
        view, changed = "", False
        if not is_shown(self._voice):
            # A finding that is only told in another language or other units has not changed, and needs no comment.
            changed = not any(map(is_shown, VOICES))
            ours = topic.has_our_wording()
            if ours:
                topic.set_title(squeezed(said[0]), plan.number)
                topic.set("Description", said[1])
            if changed or ours:
                view = self._add_view(plan, topic, squeezed(" ".join(said)))
            if ours and not changed:
                topic.touch(self._author, self._now)
        state = last_state(topic)
        if vocabulary.is_settled(topic.status) or state in ("fixed", "accepted", "moved"):
            lead = {
                "fixed": text("Reopened: it fails again."),
                "accepted": text("Reopened: its waiver has lapsed or was removed, or its member was redrawn."),
                "moved": text("Reopened: its findings are grouped here again."),
            }.get(state, text('Reopened: it was marked "{status}", but it still fails.', status=topic.status))
            offered = vocabulary.is_accepted(topic.status) and is_offered(topic)
            if vocabulary.is_settled(topic.status):
                amend_record(topic, marked=marked_as(topic))
                topic.set_attribute("TopicStatus", self._open)
            words = joined("\n", (lead, _HOW_TO_ACCEPT if offered else "", description))
            self._say(topic, "offered" if offered else "open", words, view)
        elif changed or state not in ("open", "offered"):
            lead = text("Still fails.") if failures[0].outcome == "fail" else text("Still gives a warning.")
            self._say(topic, "open", joined("\n", (lead, description)), view)

    def _rank(self, topic: Topic, ours: str) -> None:
        """A person who has worked on a topic may have agreed with its priority, so that stays too."""
        given = topic.get("Priority")
        if given != ours and has_our_priority(topic) and not (given and topic.is_worked_on()):
            topic.set("Priority", ours)
            amend_record(topic, priority=ours)

    def _number(self, topic: Topic, plan: Plan) -> None:
        """A title that a person wrote without the number stays as it is."""
        shown = split_number(topic.get("Title"))[0]
        if shown != plan.number and (shown or topic.has_our_wording()):
            topic.set_title(topic.title, plan.number)
            topic.touch(self._author, self._now)
        amend_record(topic, number=str(plan.number))

    def _is_shown(self, plan: Plan, topic: Topic, title: str, description: str) -> bool:
        """Whether the topic's latest view is of the finding as it is now."""
        views = topic.our_views()
        if not views:  # a tool has given the views GUIDs of its own
            said = [topic.get("Description"), *(words for _, words in topic.our_comments())]
            return squeezed(description) in squeezed(said[-1])
        if not topic.goes_with(views[-1], title, description):
            return False
        root = topic.viewpoint(views[-1][1]) if plan.grouping != "finding" else None
        if root is None:
            return True
        selected = {squeezed(id) for id in selected_ids(root)}
        return len(selected) >= MAX_COMPONENTS or selected >= {squeezed(r.subject) for r in plan.failures}

    def _add_view(self, plan: Plan, topic: Topic, words: str) -> str:
        """Views are never edited, since tools that have one do not read it again."""
        worst, earlier = plan.failures[0], topic.our_views()
        tag = guids.ViewTag(earlier[-1][0].number + 1 if earlier else 0, self._report.code)
        guid = guids.view_guid(topic.origin, tag, words)
        viewpoint, snapshot = VIEWPOINT, SNAPSHOT
        if {viewpoint, snapshot} & {name.lower() for name in topic.files}:
            viewpoint, snapshot = (name.replace(".", f"-{guid}.") for name in (viewpoint, snapshot))
        list_view(topic, guid, viewpoint, snapshot)
        topic.files[viewpoint] = self._viewpoints.write(guid, worst, _selection(plan, worst))
        topic.later[snapshot] = partial(self._snapshot, worst)
        self.viewed_again.append(worst)
        return guid

    def _close(self, topic: Topic, state: str, words: str) -> None:
        amend_record(topic, marked="")
        if not vocabulary.is_closed(topic.status):
            topic.set_attribute("TopicStatus", self._closed)
            self._say(topic, state, joined("\n", (words, self._caveat)))
        elif state == "accepted" or last_state(topic) != state:
            self._say_once(topic, state, words)

    def _move(self, topic: Topic, homes: list[str]) -> None:
        if homes:
            listed = wording.listing(sorted(set(homes)))
            self._close(topic, "moved", joined("\n", (text("Regrouped, not fixed. It goes on in:"), listed)))

    def _say_once(self, topic: Topic, state: str, words: str) -> None:
        ours = [said for _, said in topic.our_comments()] or [text_of(c, "Comment") for c in topic.items("comments")]
        if not ours or squeezed(ours[-1]) not in (*tellings(words), *tellings(joined("\n", (words, _PARTIAL)))):
            self._say(topic, state, words)

    def _say(self, topic: Topic, state: str, words: str, view: str = "") -> None:
        earlier = topic.our_comments()
        tag = guids.CommentTag(earlier[-1][0].number + 1 if earlier else 0, state)
        topic.add_comment(
            guids.comment_guid(topic.guid, tag, words), self._voice.say(words), self._author, self._now, view
        )

    def _tracked(self, plan: Plan) -> tuple[Tracked, ...] | None:
        findings = []
        for _, result, before in plan.matches:
            if result:
                estimated = result.finding.estimated if result.status == "fail" else bool(before and before.estimated)
                findings.append(track(result, estimated=estimated, shared_id=self._members[result.subject] > 1))
            elif before:
                findings.append(before)
            else:
                return None  # a record that left this one out would let the topic be closed without it
        return tuple(sorted(set(findings)))


def _selection(plan: Plan, worst: Result) -> tuple[str, ...]:
    """A group selects all its members, failing or not: that is how it is known if its record is dropped."""
    return worst.elements if plan.grouping == "finding" else (worst.subject, *(one.subject for one in plan.matches))


def list_sources(topic: Topic, report: Report) -> None:
    for source in report.structure.scene.sources:
        project = {"IfcProject": source.project_id} if IFC_GUID.fullmatch(source.project_id) else {}
        file = topic.append("files", node("File", **project))
        if source.name.strip():
            add(file, "Filename", source.name)


def list_view(topic: Topic, guid: str, viewpoint: str, snapshot: str) -> Node:
    view = topic.append("views", node("ViewPoint", Guid=guid))
    add(view, "Viewpoint", viewpoint)
    add(view, "Snapshot", snapshot)
    return view
