"""Gravity loads on columns, estimated from the model."""
