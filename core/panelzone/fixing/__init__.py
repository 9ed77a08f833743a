"""Finding the least change that clears each failure, and proving it with the same rules."""
