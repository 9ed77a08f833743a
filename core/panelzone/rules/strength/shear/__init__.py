"""Shear in a column, and the formulas and trials that a beam's shear shares with it."""
