"""Bending, shear and torsion in a beam. What is not known is taken at both of its bounds."""
