"""Allowances for how models are drawn, which reading and checking share."""

# In mm. Exporters round coordinates, so a length drawn at its limit must not miss it by a hair.
LENGTH_TOLERANCE = 0.05

# The share of a length at which its section is cut. Splices, stiffeners and mesh edges often lie at the very middle.
NEAR_MIDDLE = 0.47
