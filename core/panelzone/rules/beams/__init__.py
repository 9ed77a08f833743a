"""The rules that only beams have, and the beams' part of those that they share with columns."""
