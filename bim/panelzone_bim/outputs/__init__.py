"""The files that a check writes."""
