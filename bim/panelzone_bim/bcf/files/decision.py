"""What people have decided about a topic."""

from __future__ import annotations

from datetime import date, datetime, time

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.record import amend_record, read_record
from panelzone_bim.bcf.files.topic import Topic, read_date
from panelzone_bim.bcf.files.xml import text_of
from panelzone_bim.review_round import Comment, Decision

TAGS = {"assignee": "AssignedTo", "due": "DueDate", "priority": "Priority"}


def decision_on(topic: Topic, *, still_fails: bool) -> Decision:
    theirs = [one for one in topic.items("comments") if not guids.comment_tag(one.get("Guid", ""))]
    theirs.sort(key=lambda one: read_date(text_of(one, "Date")))
    comments = (Comment(text_of(one, "Author"), _day(text_of(one, "Date")), text_of(one, "Comment")) for one in theirs)
    return Decision(
        assignee=topic.get("AssignedTo"),
        due=_day(topic.get("DueDate")),
        priority=topic.get("Priority"),
        comments=tuple(comment for comment in comments if comment.words),
        offered=still_fails and is_offered(topic),
        status=topic.status,
        marked=marked_as(topic) if still_fails else "",
    )


def set_field(topic: Topic, field: str, value: str) -> None:
    """One of `TAGS`, which an empty value clears, or the status."""
    if field == "status":
        topic.set_attribute("TopicStatus", value)
        amend_record(topic, marked="")
    elif value:
        topic.set(TAGS[field], _noon(value) if field == "due" else value)
    elif (node := topic.node.find(TAGS[field])) is not None:
        topic.node.remove(node)
        topic.changed = True


def _noon(day: str) -> str:
    """Local noon is the same day for whoever reads it, here or nearby."""
    try:
        parsed = date.fromisoformat(day)
    except ValueError:
        parsed = date.min
    if not 2000 <= parsed.year < 2200:
        raise InputError(text('"{value}" is not a date. Give it as in 2027-03-31.', value=day))
    return datetime.combine(parsed, time(12)).astimezone().isoformat()


def marked_as(topic: Topic) -> str:
    """The status by which a person called it done. It is remembered when Panelzone opens the topic again."""
    if not vocabulary.is_settled(topic.status):
        return read_record(topic).marked if vocabulary.is_open(topic.status) else ""
    return "" if is_closed_by_us(topic) or vocabulary.is_accepted(topic.status) else topic.status


def is_closed_by_us(topic: Topic) -> bool:
    return vocabulary.is_closed(topic.status) and last_state(topic) in ("fixed", "accepted", "moved")


def last_state(topic: Topic) -> str:
    comments = topic.our_comments()
    return comments[-1][0].state if comments else "open"


def is_offered(topic: Topic) -> bool:
    """Whether someone marked it as accepted, which only a waiver can do, and nobody has answered yet."""
    state = last_state(topic)
    return state == "offered" or (vocabulary.is_accepted(topic.status) and state != "accepted")


def _day(stamp: str) -> str:
    """On this machine's calendar, since tools write a local midnight in UTC. Empty if it is no date."""
    moment = read_date(stamp if len(stamp) > 10 else f"{stamp}T12:00")
    return moment.astimezone().date().isoformat() if 1970 < moment.year < 3000 else ""
