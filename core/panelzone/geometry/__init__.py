"""Cuts, section properties, prisms and boxes. Nothing here is engineering."""
