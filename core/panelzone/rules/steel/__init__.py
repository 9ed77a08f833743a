"""A member's steel: its proportions, its bracing, and where it ends."""
