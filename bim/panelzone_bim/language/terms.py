"""The words for values that results hold as identifiers. In English most are the identifiers themselves."""

from panelzone.model.text import text

OUTCOMES = {
    "fail": text("fail"),
    "warn": text("warn"),
    "unchecked": text("unchecked"),
    "accepted": text("accepted"),
    "pass": text("pass"),
}
IN_FORCE_STATUSES = {**OUTCOMES, "not-required": text("not-required")}
VERDICTS = {**OUTCOMES, "incomplete": text("incomplete"), "nothing-checked": text("nothing-checked")}
ROLES = {"column": text("column"), "beam": text("beam"), "joint": text("joint")}
KINDS = {
    "src": text("src"),
    "rcs": text("rcs"),
    "rc": text("rc"),
    "steel": text("steel"),
    "filled-tube": text("filled-tube"),
    "encased-filled-tube": text("encased-filled-tube"),
}
ROUND_STATES = {
    "new": text("new"),
    "still-open": text("still open"),
    "reopened": text("reopened"),
    "fixed": text("fixed"),
    "accepted": text("accepted"),
    "undecidable": text("undecidable"),
}
PRIORITIES = {"Critical": text("Critical"), "High": text("High"), "Normal": text("Normal"), "Low": text("Low")}


def priority_word(priority: str) -> str:
    """Other tools have words of their own, which stay as they are."""
    return PRIORITIES.get(priority, priority)
