"""What people have decided about a topic."""

from __future__ import annotations

from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.topic import Topic, read_date
from panelzone_bim.bcf.files.xml import text_of
from panelzone_bim.review_round import Comment, Decision


def decision_on(topic: Topic | None, *, still_fails: bool) -> Decision:
    if topic is None:
        return Decision()
    theirs = [one for one in topic.items("comments") if not guids.comment_tag(one.get("Guid", ""))]
    theirs.sort(key=lambda one: read_date(text_of(one, "Date")))
    comments = (Comment(text_of(one, "Author"), _day(text_of(one, "Date")), text_of(one, "Comment")) for one in theirs)
    return Decision(
        assignee=topic.get("AssignedTo"),
        due=_day(topic.get("DueDate")),
        priority=topic.get("Priority"),
        comments=tuple(comment for comment in comments if comment.words),
        offered=still_fails and is_offered(topic),
    )


def is_offered(topic: Topic) -> bool:
    """Whether someone marked it as accepted, which only a waiver can do, and nobody has answered yet."""
    ours = topic.our_comments()
    state = ours[-1][0].state if ours else "open"
    return state == "offered" or (vocabulary.is_accepted(topic.status) and state != "accepted")


def _day(stamp: str) -> str:
    """On this machine's calendar, since tools write a local midnight in UTC. Empty if it is no date."""
    moment = read_date(stamp if len(stamp) > 10 else f"{stamp}T12:00")
    return moment.astimezone().date().isoformat() if 1970 < moment.year < 3000 else ""
