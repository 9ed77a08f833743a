"""Stacks of columns, the beams that frame in, and the clear heights between."""
