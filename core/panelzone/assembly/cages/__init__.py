"""Longitudinal bars, ties and hoop layers, from centrelines."""
