"""Forces from an analysis: their cases, their combinations and the members that they belong to."""
