"""Doubts for whatever is in a member or a joint and that no rule follows."""
