"""Curves, profiles, placements and meshes."""
