"""Carrying one round's topics into the next."""
