"""When a round begins, and what is kept of each."""
