"""The shapes of bars, and finding the bars near a place."""
