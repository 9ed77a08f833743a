"""The centrelines and sizes of bars, however they were exported."""
