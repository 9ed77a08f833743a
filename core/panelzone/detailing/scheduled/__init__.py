"""Cages laid out from schedule rows, in the concrete of a model."""
