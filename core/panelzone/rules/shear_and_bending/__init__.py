"""Shear in columns and beams, and bending in beams. What is not known is taken at both of its bounds."""
