"""Demand against strength, in members and joints."""
