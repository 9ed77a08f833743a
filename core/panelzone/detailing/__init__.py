"""Bars laid out in a member."""
