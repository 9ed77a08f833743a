"""Shear in columns."""
