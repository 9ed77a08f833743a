"""A copy of the issues with one topic for each problem, which is as many as a designer wants to be sent."""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timezone
from pathlib import Path

from panelzone.model.results import Report
from panelzone.model.text import joined, text
from panelzone.problems import PRIORITIES
from panelzone_bim.atomic import retried, stamp_of
from panelzone_bim.bcf.api import AUTHOR, own_archive
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.archive import Archive, read_archive, write_archive
from panelzone_bim.bcf.files.decision import TAGS, decision_on, set_field
from panelzone_bim.bcf.files.sent import SENT, Sent, comment_key, read_sent, write_sent
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.bcf.files.xml import Node, text_of
from panelzone_bim.bcf.rounds.planning import Plan, plan_round
from panelzone_bim.bcf.rounds.updating import Snapshot, Updater
from panelzone_bim.language import Voice


@retried
def write_handout(report: Report, issues: Path, path: Path, snapshot: Snapshot, voice: Voice) -> None:
    """`issues` is up to date. The last handout, at `path`, is carried on, so that problems that are gone are closed.

    People's own issues and those on warnings go in as they are.
    """
    found, now = stamp_of(issues), datetime.now(timezone.utc)
    working, handout = read_archive(issues), own_archive(report, path)
    if handout is None or handout.version != working.version:
        handout = Archive.empty(working.version)
    sent, parts = read_sent(working), defaultdict(list)
    plans = plan_round(report, working, None)
    already_whole = {plan.rule_tag for plan in plans if plan.grouping == "problem" and plan.state != "moved"}
    for plan in plans:
        if plan.topic and not (plan.follows_warning or plan.rule_tag in already_whole):
            parts[plan.rule_tag].append(plan)
    handout.files = {name: data for name, data in working.files.items() if name != SENT}
    handout.topics = {guid: topic for guid, topic in handout.topics.items() if guid in sent}
    wholes = [plan for plan in plan_round(report, handout, "problem") if plan.rule_tag in parts]
    for whole in wholes:
        whole.number = next(part.number.whole for part in parts[whole.rule_tag] if part.number)
    Updater(report, handout, map_coordinates=False, author=AUTHOR, now=now, voice=voice, snapshot=snapshot).apply(
        wholes
    )
    for guid, files in handout.opened.items():
        handout.add(
            Topic(guid, {name: one() if callable(one) else one for name, one in files.items()}, handout.version)
        )
    handout.opened.clear()
    for whole in wholes:
        problem = sent.setdefault(whole.guid, Sent())
        problem.number = str(whole.number)
        if open_parts := [part for part in parts[whole.rule_tag] if part.state in ("open", "undecidable")]:
            _gather(
                handout.topics[whole.guid], sorted(open_parts, key=lambda part: part.number or ()), problem, now, voice
            )
    gathered = {part.guid for listed in parts.values() for part in listed}
    handout.topics.update((guid, topic) for guid, topic in working.topics.items() if guid not in gathered)
    vocabulary.allow(handout, vocabulary.words_used(list(handout.topics.values())))
    write_sent(working, sent)
    write_archive(working, issues, found)
    write_archive(handout, path)


def _gather(whole: Topic, parts: Sequence[Plan], sent: Sent, now: datetime, voice: Voice) -> None:
    """A person and a date that the parts share are the problem's. If they differ, a comment says who has what."""
    topics = {str(part.number): part.topic for part in parts if part.topic}
    decisions = {number: decision_on(topic, still_fails=False) for number, topic in topics.items()}
    sent.topics = [topic.guid for topic in topics.values()]
    for name in TAGS:
        values = {getattr(decision, name) for decision in decisions.values()}
        value = min(values) if len(values) == 1 else ""
        if name == "priority":
            value = next((word for word in PRIORITIES if word in values), max(values))
        if value != getattr(decision_on(whole, still_fails=False), name):
            set_field(whole, name, value)
            whole.touch(AUTHOR, now)
        sent.note(name, value)
    known = {comment.get("Guid", "").lower() for comment in whole.items("comments")}
    for comment, on in _comments(topics):
        guid = sent.comments.setdefault(comment_key(comment), guids.plain_guid(f"{whole.guid}|{comment_key(comment)}"))
        if guid not in known:
            known.add(guid)
            told = _retold(whole.append("comments", copy.deepcopy(comment)), guid, on if len(on) < len(topics) else ())
            sent.comments[comment_key(told)] = guid
            whole.touch(AUTHOR, now)
    shares = defaultdict(list)
    for part in parts:
        decision = decisions[str(part.number)]
        shares[decision.assignee, decision.due].append(f"{part.number} {voice.say(_place(part))}")
    lines = [
        joined(": ", (joined(", ", (who, due and text("due {date}", date=due))), joined("; ", places)))
        for (who, due), places in sorted(shares.items())
        if who or due
    ]
    note = joined("\n", [text("Parts of this problem are assigned:"), *lines])
    guid = guids.comment_guid(whole.guid, guids.CommentTag(0, "note"), note)
    if len(shares) > 1 and guid not in known:
        whole.add_comment(guid, voice.say(note), AUTHOR, now)


def _place(part: Plan) -> str:
    return part.results[0].place if len(part.results) == 1 else ""


def _comments(topics: dict[str, Topic]) -> list[tuple[Node, list[str]]]:
    """Each thing that people said, once, with the titles of the topics on which they said it."""
    found: dict[str, tuple[Node, list[str]]] = {}
    for topic in topics.values():
        for comment in topic.items("comments"):
            if text_of(comment, "Comment") and not guids.comment_tag(comment.get("Guid", "")):
                found.setdefault(comment_key(comment), (comment, []))[1].append(topic.get("Title"))
    return list(found.values())


def _retold(comment: Node, guid: str, only_on: Sequence[str]) -> Node:
    comment.set("Guid", guid)
    comment[:] = [part for part in comment if part.tag != "Viewpoint"]
    comment.find("Comment").text = "\n".join([text_of(comment, "Comment"), *(f"→ {title}" for title in only_on)])
    return comment
