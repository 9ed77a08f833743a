"""Beam ends, plates and bars where beams meet a column."""
